"""The middle of the window: messages above, the plots on the left and the sidebar on the right."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.bars import Banner
from morphviz.gui.widgets.basics import column, row
from morphviz.gui.widgets.diagram import Diagram
from morphviz.gui.widgets.inspector.folder import FolderSplitter
from morphviz.gui.widgets.inspector.pane import InspectorPane
from morphviz.gui.widgets.map_chooser import MapChooser
from morphviz.gui.widgets.microphone_bar import MicrophoneBar
from morphviz.gui.widgets.offers import DropOffer, RangeOffer, WorklistOffer, WorkOffer
from morphviz.gui.widgets.presentation import larger_font
from morphviz.gui.widgets.recording_area import RecordingArea
from morphviz.gui.widgets.sidebar.lesson_pane import LessonPane
from morphviz.gui.widgets.sidebar.side import Side
from morphviz.gui.widgets.sidebar.sidebar import Sidebar
from morphviz.gui.widgets.stage_area import StageArea
from morphviz.gui.widgets.stale_overlay import StaleOverlay
from morphviz.gui.widgets.step_list import StepList
from morphviz.workspace.pages import PanelChoice

SIDEBAR_WIDTH = 320
_MAP_SHARES = 8000, 6000, 4000, 3700  # of 10,000, over no row of stages, over one, …
_OVER_A_MAP = [2400, 7600]  # the heights of the contour, and of all that lies under it
_CHECKING_HEIGHT, _ANY_HEIGHT = 170, 16_777_215  # of the waveform; Qt's own largest
_PRESENTED_WIDTH = 345  # of the sidebar, before it grows with the type


class Layout(QWidget):
    def __init__(self, controllers: Controllers) -> None:
        super().__init__()
        session = self._session = controllers.session
        self._classroom, self._appearance = controllers.classroom, controllers.appearance
        self._folder_scores = controllers.folder_scores
        self.microphone_bar = MicrophoneBar(controllers)
        self.banner, self.diagram = Banner(session), Diagram(session)
        self.range_offer, self.drop_offer = RangeOffer(controllers), DropOffer(controllers)
        self.work_offer, self.worklist_offer = WorkOffer(controllers), WorklistOffer(controllers)
        self.recording, self.stages = RecordingArea(session), StageArea(session)
        self.inspector, self.lesson_pane = InspectorPane(controllers), LessonPane(controllers)
        self.sidebar = Sidebar(session, self.inspector, controllers.editing.ask_for_noise)
        self._side = Side(controllers.classroom, self.lesson_pane, self.sidebar)
        self.step_list = StepList(controllers)
        self._before_presenting: dict[QSplitter, QByteArray] = {}

        below, plots = QWidget(), QWidget()
        column(below, self.diagram, self.stages, stretch=self.stages, margin=0).setSpacing(1)
        self._columns = below
        self._panels = _splitter(Qt.Orientation.Vertical, {self.stages.full_width: 1, below: 1})
        self.stages.full_width.hide()
        self._stage_rows = 1
        self._without_map: QByteArray | None = None  # the heights before a map took its share
        self.map_chooser = MapChooser(session, controllers.maps, self.recording)
        down = _splitter(Qt.Orientation.Vertical, {self.recording: 3000, self._panels: 7000})
        column(plots, down, margin=0)
        self.stale_overlay = StaleOverlay(session, plots)
        self.folder = FolderSplitter(controllers, plots, self.recording.contour)
        across = _splitter(
            Qt.Orientation.Horizontal, {self.folder: 1000, self._side: SIDEBAR_WIDTH}
        )
        across.setStretchFactor(0, 1)
        offers = self.worklist_offer, self.work_offer, self.range_offer, self.drop_offer
        self._bars = self.microphone_bar, self.banner, *offers
        middle = row(self.step_list, across, stretch=across)
        whole = column(self, *self._bars, middle, margin=0)
        whole.setSpacing(0)
        whole.setStretchFactor(middle, 1)
        self.splitters = {"across": across, "down": down, "stages": self.stages}
        self.splitters["side"] = self.sidebar

        session.changed.connect(self._follow)
        self.stages.picked.connect(self._explain)
        self.recording.candidate_clicked.connect(controllers.corrector.take_candidate)
        self.diagram.stage_clicked.connect(controllers.navigation.show_stage)
        controllers.navigation.stage_shown.connect(self._show_stage)
        controllers.inspection.wanted.connect(self._show_inspector)
        self.stages.arranged.connect(self._make_room_for_map)
        self.stages.cell_chosen.connect(controllers.maps.choose)
        controllers.maps.opened.connect(self.stages.focus_on)
        controllers.classroom.changed.connect(self._clear_the_view)
        controllers.classroom.changed.connect(self._letter)
        controllers.inspection.parameter_blamed.connect(self.sidebar.reveal)
        controllers.appearance.presenting.connect(self._present)

    def _follow(self) -> None:
        workspace = self._session.workspace
        if not workspace.shows_contour and self.focusWidget() is self.recording.contour:
            self.stages.setFocus()  # or a tab bar would get it, and with it the arrow keys
        self.recording.setVisible(workspace.shows_contour)
        self._columns.setVisible(bool(self._stage_rows) or workspace.shows_diagram)
        # A limit, so that the divider is back in its place afterwards. It is not set on the
        # splitter, which works out its own limits anew whenever its panels change.
        is_low = (
            workspace.display.checking and workspace.shows_contour and not workspace.shows_diagram
        )
        self._columns.setMaximumHeight(
            round(_CHECKING_HEIGHT * self._session.theme.scale) if is_low else _ANY_HEIGHT
        )

    def _letter(self) -> None:
        self.stages.set_lettered(self._classroom.step is not None)

    def _explain(self, shown: PanelChoice | None, stage: str = "") -> None:
        self.sidebar.explanation.explain(self._session.workspace, shown, stage)

    def _show_stage(self, shown: PanelChoice | None, stage: str) -> None:
        self.stages.pick(shown)
        self._explain(shown, stage)

    def _show_inspector(self) -> None:
        self._side.setCurrentWidget(self.sidebar)
        self.sidebar.tabs.show()  # a presentation has hidden it
        self.sidebar.tabs.setCurrentWidget(self.inspector)

    def _make_room_for_map(self, has_map: bool, stage_rows: int) -> None:
        down = self.splitters["down"]
        is_other = stage_rows != self._stage_rows or self._without_map is None
        self._stage_rows = stage_rows
        self._columns.setVisible(bool(stage_rows) or self._session.workspace.shows_diagram)
        if has_map and is_other:
            share = _MAP_SHARES[min(stage_rows, len(_MAP_SHARES) - 1)]
            self._panels.setSizes([share, 10_000 - share])
        if has_map and self._without_map is None:
            self._without_map = down.saveState()
            down.setSizes(_OVER_A_MAP)
        elif not has_map and self._without_map is not None:
            down.restoreState(self._without_map)
            self._without_map = None

    def _clear_the_view(self) -> None:
        if self._appearance.is_presenting:
            self._folder_scores.close()

    def _present(self, is_on: bool, scale: float) -> None:
        has_map = self._without_map is not None
        self._make_room_for_map(False, self._stage_rows)  # so that the heights without it are kept
        across, down = self.splitters["across"], self.splitters["down"]
        side = round(_PRESENTED_WIDTH * scale)
        self.sidebar.tabs.setVisible(not is_on)
        self._side.set_presenting(is_on)
        self.stages.is_presenting = self.diagram.is_presenting = is_on
        for part in (self._side, *self._bars, self.stale_overlay):
            part.setFont(larger_font(scale))
        if is_on:
            if not self._before_presenting:  # and not just another size of type
                self._before_presenting = {s: s.saveState() for s in (across, down)}
                down.setSizes([4400, 5600])  # the contour's legend takes more of its height
            across.setSizes([across.width() - side, side])
        else:
            while self._before_presenting:
                QSplitter.restoreState(*self._before_presenting.popitem())
        self._make_room_for_map(has_map, self._stage_rows)


def _splitter(orientation: Qt.Orientation, sizes: dict[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setSizes(list(sizes.values()))
    return splitter
