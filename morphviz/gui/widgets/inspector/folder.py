"""The table of a folder, beside the plots that it opens."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QComboBox, QSizePolicy, QSplitter, QWidget

from morphviz.detectors import DEFAULT_DETECTOR
from morphviz.gui.controllers import Controllers
from morphviz.gui.controllers.folder_scores import CAUSES, WORKLIST
from morphviz.gui.keys import native
from morphviz.gui.widgets.basics import button, column, label, named, row, tip
from morphviz.gui.widgets.inspector.tables import JobBar, SheetTable
from morphviz.scoring.measures import MEASURES

_VIEWS = {
    WORKLIST: "To check",
    **{name: MEASURES[name] for name in ("ffe", "gpe", "vde", "fpe")},
    CAUSES: "Failures by cause",
}
_KEYS = "Ctrl+N opens the next recording. Ctrl+Return marks this one as done first."
_FEWER_DOUBTS = "Consensus (key 5) mostly leaves fewer doubts."
_LIST_WIDTH, _TABLE_HEIGHT = 375, 230


class FolderPane(QWidget):
    opened = Signal()  # a recording of the worklist, whose contour should get the keys

    def __init__(self, controllers: Controllers) -> None:
        super().__init__(accessibleName="The folder")
        session, folder = controllers.session, controllers.folder_scores
        self._session, self._folder, self._worklist = session, folder, controllers.worklist
        self.view = named(QComboBox(), "What the table shows", by_tab=True)
        for view, title in _VIEWS.items():
            self.view.addItem(title, view)
        self.view.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.view.setMinimumContentsLength(8)
        self.table = SheetTable(session, "The folder's recordings")
        self.title, self.about = label(bold=True, wraps=False), label()
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._keys, self.bar = label(faint=True), JobBar(session)
        self.again = button("Score again", folder.compute_again, "With the present settings")
        self.export = button("Export…", self._export)
        close = button("Close", folder.close)
        top = row(self.title, self.view, self.export, close, stretch=self.title)
        foot = row(self.about, self.again, stretch=self.about)
        column(self, top, self.table, foot, self._keys, self.bar, stretch=self.table, margin=4)
        self.view.activated.connect(self._choose)
        self.table.picked.connect(self._pick)
        self.table.horizontalHeader().sectionClicked.connect(folder.sort_by)
        folder.changed.connect(self.fill)
        folder.view_changed.connect(self.fill)
        session.jobs.changed.connect(self._follow_jobs)
        session.opened.connect(self._show_open_row)

    def fill(self) -> None:
        folder, sheet, header = self._folder, self._folder.sheet(), self.table.horizontalHeader()
        self.title.setText(folder.path.name if folder.path else "")
        self.title.setToolTip(tip(str(folder.path)))
        self.view.setCurrentIndex(self.view.findData(folder.view))
        self.table.show_sheet(sheet)
        self.about.setText(sheet.about)
        is_best = self._session.workspace.detector == DEFAULT_DETECTOR
        self._keys.setText(native(_KEYS if is_best else f"{_KEYS} {_FEWER_DOUBTS}"))
        self._keys.setVisible(folder.view == WORKLIST)
        header.setSortIndicatorShown(folder.order is not None)
        if folder.order:
            falling, rising = Qt.SortOrder.DescendingOrder, Qt.SortOrder.AscendingOrder
            header.setSortIndicator(folder.order[0], falling if folder.order[1] else rising)
        self._follow_jobs()

    def _follow_jobs(self) -> None:
        folder, is_list = self._folder, self._folder.view == WORKLIST
        if folder.path:
            self.bar.watch(folder.job)
            self.again.setVisible(folder.is_outdated)
            self.export.setEnabled(is_list or folder.can_export)
            what = "contour, with its corrections" if is_list else "measure of every recording"
            self.export.setToolTip(f"Every {what}")

    def _show_open_row(self) -> None:
        sound, table = self._session.workspace.recording.path, self.table
        rows = (n for n, shown in enumerate(table.sheet.rows) if shown.sound == sound)
        if self._folder.view != CAUSES and (place := next(rows, None)) is not None:
            table.setCurrentIndex(table.model().index(place, max(table.currentIndex().column(), 0)))

    def _choose(self) -> None:
        self._folder.show(self.view.currentData(), self._detector_in(self.table.currentIndex()))

    def _export(self) -> None:
        (self._worklist if self._folder.view == WORKLIST else self._folder).export()

    def _pick(self, index: QModelIndex) -> None:
        self._worklist.open_row(self.table.sheet.rows[index.row()], self._detector_in(index))
        if self._folder.view == WORKLIST:
            self.opened.emit()

    def _detector_in(self, index: QModelIndex) -> str:
        detectors = self.table.sheet.detectors
        return detectors[index.column()] if detectors and index.isValid() else ""


class FolderSplitter(QSplitter):
    """The narrow worklist lies to the left of the plots, and the wide scores above them."""

    def __init__(self, controllers: Controllers, plots: QWidget, contour: QWidget) -> None:
        super().__init__(childrenCollapsible=False)
        self._controllers, self._contour = controllers, contour
        self.pane: FolderPane | None = None  # made on first use, which keeps the start quick
        self.addWidget(plots)
        controllers.folder_scores.view_changed.connect(self._follow)

    def _follow(self) -> None:
        folder = self._controllers.folder_scores
        if self.pane is None and folder.path:
            self.insertWidget(0, pane := FolderPane(self._controllers))
            self.pane = pane
            self.setStretchFactor(1, 1)
            pane.opened.connect(self._contour.setFocus)
            pane.hide()
            pane.fill()
        if self.pane is None:
            return
        is_list = folder.view in (WORKLIST, "")
        direction = Qt.Orientation.Horizontal if is_list else Qt.Orientation.Vertical
        is_new = self.pane.isHidden() or direction != self.orientation()
        if folder.path is None and self.pane.isAncestorOf(self.window().focusWidget()):
            self._contour.setFocus()  # or a tab bar would get it, and with it the arrow keys
        self.pane.setVisible(folder.path is not None)
        if is_new:
            self.setOrientation(direction)
            own, whole = (_LIST_WIDTH, self.width()) if is_list else (_TABLE_HEIGHT, self.height())
            self.setSizes([own, whole - own])
