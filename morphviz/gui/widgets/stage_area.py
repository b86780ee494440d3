"""The stages: over time on the left, and of the cursor's frame on the right."""

from collections import Counter
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QScrollArea, QSplitter, QVBoxLayout, QWidget

from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import label
from morphviz.gui.widgets.map_panel import MapPanel
from morphviz.gui.widgets.stage_panel import StagePanel
from morphviz.scene.arrangement import lettered, letters, stacks, with_x_axis
from morphviz.scene.scene import Column, Placed, Scene
from morphviz.workspace.pages import COMPARE, PanelChoice

_LEAST_WIDTH, _LEAST_HEIGHT = 220, 58  # of a panel at scale 1. A column with more scrolls.
_FIXED_SHARE = 1  # of a panel's height, for its header
_MOST_STACKED, _MOST_UNDER_A_MAP = 4, 2


class _Stack(QScrollArea):
    """A column of panels."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(_LEAST_WIDTH)
        inside = QWidget()
        self.rows = QVBoxLayout(inside)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setSpacing(0)
        self.setWidget(inside)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore()  # the arrows step the cursor


class StageArea(QSplitter):
    picked = Signal(object)  # the PanelChoice that is explained, exported or played
    menu_wanted = Signal(object)
    cell_chosen = Signal(object, object)  # a map's PanelChoice, and its Cell
    arranged = Signal(bool, int)  # whether `full_width` has panels, and the most in a column

    def __init__(self, session: Session) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._session = session
        self.panels: dict[PanelChoice, StagePanel] = {}
        self.current: PanelChoice | None = None
        self._to_focus: PanelChoice | None = None
        self._is_lettered = False
        self.is_presenting = False
        self._arrangement: list[tuple[PanelChoice, Column, int]] | None = None
        self._columns = {column: _Stack() for column in Column}
        self.full_width = self._columns[Column.FULL]  # for the layout to put above the columns
        for index, column in enumerate((Column.LEFT, Column.RIGHT)):
            self.addWidget(self._columns[column])
            self.setStretchFactor(index, 1)
        self._nothing = label("Every panel is hidden. View ▸ Panels brings them back.")
        self._nothing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._columns[Column.LEFT].rows.addWidget(self._nothing)
        self.setChildrenCollapsible(False)
        self.setSizes([5500, 4500])
        session.scene_ready.connect(self._draw)

    def pick(self, shown: PanelChoice | None) -> None:
        self.current = shown
        self._mark_current()
        self.picked.emit(shown)

    def focus_on(self, shown: PanelChoice) -> None:
        """A panel that is on its way."""
        self._to_focus = shown

    def set_lettered(self, is_lettered: bool) -> None:
        """A lesson's text names the panels (a), (b), …, as a figure does."""
        if is_lettered != self._is_lettered:
            self._is_lettered = is_lettered
            if scene := self._session.current_scene:
                self._draw(scene)

    def _draw(self, scene: Scene) -> None:
        named = letters(scene.panels) if self._is_lettered else {}
        if self.is_presenting:
            scene = _stacked(_under_a_map(scene, self.current))
        with_axis, theme = with_x_axis(stacks(scene.panels)), self._session.theme
        arrangement = [
            (p.shown, p.column, 2 * (p.height + _FIXED_SHARE) + (p.shown in with_axis))
            for p in scene.panels
        ]
        if arrangement != self._arrangement:
            self._arrange(scene, arrangement)
        for placed in scene.panels:
            panel, has_x_axis = self.panels[placed.shown], placed.shown in with_axis
            panel.setMinimumHeight(
                round(_LEAST_HEIGHT * theme.scale) + has_x_axis * theme.line_height
            )
            panel.draw(lettered(placed.plot, named.get(placed.shown, "")), scene, has_x_axis)

    def _arrange(self, scene: Scene, arrangement: list[tuple[PanelChoice, Column, int]]) -> None:
        self._arrangement = arrangement
        titles = {placed.shown: placed.plot.title for placed in scene.panels}
        focus, loses_focus = self.window().focusWidget(), False
        for shown in [shown for shown in self.panels if shown not in titles]:
            gone = self.panels.pop(shown)
            if focus and gone.isAncestorOf(focus):
                focus.clearFocus()  # or Qt hands it, and so the arrows, to the sidebar's preset
                loses_focus = True
            gone.hide()
            gone.deleteLater()
        for shown, column, stretch in arrangement:
            if shown not in self.panels:
                panel = self.panels[shown] = self._new_panel(shown, titles[shown])
                panel.picked.connect(self._pick_sender)
                panel.menu_wanted.connect(self.menu_wanted)
            self._columns[column].rows.removeWidget(self.panels[shown])
            self._columns[column].rows.addWidget(self.panels[shown], stretch)
            self.panels[shown].show()
        self._nothing.setVisible(not arrangement)
        used = {column for _, column, _ in arrangement} or {Column.LEFT}
        rows = Counter(column for _, column, _ in arrangement)
        most = max(rows[Column.LEFT], rows[Column.RIGHT], not arrangement)
        self.arranged.emit(Column.FULL in used, int(most))
        for column, stack in self._columns.items():
            stack.setVisible(column in used)
            stack.rows.activate()
        if self._to_focus in self.panels:
            self.pick(self._to_focus)
            self._to_focus, loses_focus = None, True
        if self.current not in self._session.workspace.visible_panels():  # it may be on its way
            active = scene.request.workspace.detector
            tallest = max(
                scene.panels, key=lambda p: (p.height, p.shown.detector == active), default=None
            )
            self.pick(tallest.shown if tallest else None)
        self._mark_current()
        if loses_focus and self.current in self.panels:
            self.panels[self.current].setFocus()

    def _new_panel(self, shown: PanelChoice, title: str) -> StagePanel:
        if not shown.over:
            return StagePanel(self._session, shown, title)
        panel = MapPanel(self._session, shown, title)
        panel.chosen.connect(self.cell_chosen)
        return panel

    def _mark_current(self) -> None:
        for shown, panel in self.panels.items():
            panel.picked_mark.setVisible(shown == self.current)

    def _pick_sender(self) -> None:
        if isinstance(panel := self.sender(), StagePanel):
            workspace, detector = self._session.workspace, panel.shown.detector
            if workspace.page == COMPARE and detector in workspace.detectors:
                self._session.update(replace(workspace, detector=detector))  # the sliders follow
            self.pick(panel.shown)


def _under_a_map(scene: Scene, picked: PanelChoice | None) -> Scene:
    """In large type, a column under a map has room for two panels: the picked and the tallest."""
    if not any(placed.column is Column.FULL for placed in scene.panels):
        return scene
    kept: list[Placed] = []
    for stack in stacks(scene.panels):
        ranked = sorted(stack, key=lambda placed: (placed.shown != picked, -placed.height))
        kept += stack if stack[0].column is Column.FULL else ranked[:_MOST_UNDER_A_MAP]
    return replace(scene, panels=tuple(p for p in scene.panels if any(p is each for each in kept)))


def _stacked(scene: Scene) -> Scene:
    """A few plots in large type go in one column, since half the width cuts their names short."""
    workspace = scene.request.workspace
    if len(scene.panels) + workspace.shows_contour + workspace.shows_diagram > _MOST_STACKED:
        return scene
    in_order = sorted(scene.panels, key=lambda placed: placed.column.value)
    panels = (replace(p, column=Column.LEFT) if p.column is Column.RIGHT else p for p in in_order)
    return replace(scene, panels=tuple(panels))
