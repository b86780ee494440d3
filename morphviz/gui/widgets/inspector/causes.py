"""One detector's failures in a whole folder, totalled by cause."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDialog, QHeaderView, QTableWidgetItem, QWidget

from morphviz.batch.folder_scores import FolderCauses, name_of, title_of
from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.basics import column, label
from morphviz.gui.widgets.inspector.tables import JobBar, ResultTable
from morphviz.scoring.findings import totals

_HEADINGS = ("What the sound does", "Failures", "Wrong frames", "Share %", "The worst")


class CausesDialog(QDialog):
    def __init__(self, controllers: Controllers, parent: QWidget, window: QWidget) -> None:
        super().__init__(parent)
        self._controllers, self._window = controllers, window
        self._causes = controllers.folder_scores.causes
        self.table = ResultTable("Failures by cause")
        self.table.setColumnCount(len(_HEADINGS))
        self.table.setHorizontalHeaderLabels(_HEADINGS)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setStretchLastSection(True)
        self.about, self.bar = label(faint=True), JobBar(controllers.session)
        column(self, self.table, self.about, self.bar, stretch=self.table)
        self.resize(700, 420)
        self.table.picked.connect(self._pick)
        controllers.folder_scores.causes_changed.connect(self._fill)

    def present(self) -> None:
        self.show()
        self.raise_()
        self.bar.watch(self._causes.job)
        self._fill()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.bar.stop()

    def _fill(self) -> None:
        shown = self._causes.current
        rows = totals(shown.places) if shown else []
        self.table.setRowCount(len(rows))
        for index, total in enumerate(rows):
            assert shown
            worst = shown.worst(total.cause)
            place = f"{shown.places[worst].name}, {worst.start:.2f} s"
            numbers = f"{total.stretches}", f"{total.frames}", f"{total.share:.1f}"
            for at, text in enumerate((total.cause.value.capitalize(), *numbers, place)):
                cell = QTableWidgetItem(text)
                if 0 < at <= len(numbers):
                    cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self.table.setItem(index, at, cell)
        self.about.setText(self._about(shown))
        if shown:
            title = f"Causes of {title_of(shown.column)}"
            self.setWindowTitle(title.replace("[*]", "[*][*]"))

    def _about(self, shown: FolderCauses | None) -> str:
        if shown is None:
            return (
                "The settings or the files have changed, so total again."
                if self._causes.last
                else ""
            )
        return f"Of {shown.recordings} recordings. A double click goes to the worst of a cause."

    def _pick(self, index: QModelIndex) -> None:
        if shown := self._causes.current:
            worst = shown.worst(totals(shown.places)[index.row()].cause)
            self._window.raise_()
            self._window.activateWindow()
            self._controllers.inspection.open_at(
                shown.places[worst], name_of(shown.column), worst.time
            )
