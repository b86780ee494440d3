"""A table that shows a `Sheet`, and a job's progress."""

import math
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QProgressBar, QTableView, QWidget

from morphviz.detectors.declare import Role
from morphviz.engine.jobs import Job
from morphviz.gui.controllers.folder_sheets import Sheet, text_of
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import button, named, row, tip

Index = QModelIndex | QPersistentModelIndex

_STRONGEST_SHADE = 0.75
_POLL_MS = 100
_ROLES = Qt.ItemDataRole
_DISPLAY, _TIP, _FONT = _ROLES.DisplayRole, _ROLES.ToolTipRole, _ROLES.FontRole
_ALIGNMENT, _BACKGROUND = _ROLES.TextAlignmentRole, _ROLES.BackgroundRole


class _Model(QAbstractTableModel):
    """Only the cells in view are ever made, so a thousand rows cost no more than twenty."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session, self.sheet = session, Sheet()
        self._limits = 0.0, 0.0
        self._bold = QFont()
        self._bold.setBold(True)

    def show(self, sheet: Sheet) -> None:
        values = (value for each in sheet.rows for value in each.values)
        errors = [value for value in values if isinstance(value, float) and value >= 0]
        self.beginResetModel()
        # On a logarithmic scale, so that small errors differ visibly too
        self._limits = math.log1p(min(errors, default=0)), math.log1p(max(errors, default=0))
        self.sheet = sheet
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.sheet.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.sheet.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _TIP and section < len(self.sheet.tips):
            return tip(self.sheet.tips[section])
        is_heading = role == _DISPLAY and orientation is Qt.Orientation.Horizontal
        return self.sheet.headings[section] if is_heading else None

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        shown, (low, high) = self.sheet.rows[index.row()], self._limits
        value = shown.values[index.column()]
        if role == _DISPLAY:
            return text_of(value)
        if role == _TIP:
            return tip(shown.tip or text_of(shown.values[0]))
        if role == _ALIGNMENT and index.column():
            return Qt.AlignmentFlag.AlignCenter
        if role == _FONT and shown.sound == self._session.workspace.recording.path:
            return self._bold if shown.time is None else None
        if role == _BACKGROUND and isinstance(value, float) and value >= 0 and high > low:
            share = (math.log1p(value) - low) / (high - low)
            return self._session.theme.colour(Role.UPPER, _STRONGEST_SHADE * share)
        return None


class SheetTable(QTableView):
    """To be read, with one cell picked by a double click or by Enter."""

    picked = Signal(QModelIndex)

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._model = _Model(session, self)
        self.setModel(self._model)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.doubleClicked.connect(self.picked)

    @property
    def sheet(self) -> Sheet:
        return self._model.sheet

    def show_sheet(self, sheet: Sheet) -> None:
        """The current cell stays with its row, and the scroll bar where it is."""
        at, before, scrolled = self.currentIndex(), self.sheet, self.verticalScrollBar().value()
        name, column = before.rows[at.row()].values[0] if at.isValid() else None, at.column()
        self._model.show(sheet)
        self._fit_columns()
        for place, shown in enumerate(sheet.rows):
            if shown.values[0] == name:
                self.setAutoScroll(False)
                self.setCurrentIndex(self._model.index(place, column))
                self.setAutoScroll(True)
        self.verticalScrollBar().setValue(scrolled)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Not the table's `activated`, which some desktops send on a single click.
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.picked.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Digits and letters are the window's keys here too."""

    def _fit_columns(self) -> None:
        """By the headings, since Qt would measure every cell. The names get the rest."""
        sheet, measure = self.sheet, self.fontMetrics().horizontalAdvance
        widths = []
        for column, heading in enumerate(sheet.headings[1:], 1):
            texts = (each.values[column] for each in sheet.rows)
            longest = max((text for text in texts if isinstance(text, str)), key=len, default="")
            widths.append(max(map(measure, (*heading.split("\n"), longest, "100.0"))) + 14)
        rest = max(self.viewport().width() - sum(widths), measure("Recording") + 40)
        for column, width in enumerate((rest, *widths)):
            self.setColumnWidth(column, width)


class JobBar(QWidget):
    """Progress and Cancel, in view while the job runs."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._job: Job | None = None
        self._bar = named(QProgressBar(), "Progress")
        self.cancel = button("Cancel", self.stop)
        self.setLayout(row(self._bar, self.cancel, stretch=self._bar))
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._follow)
        session.jobs.changed.connect(self._follow)
        self.hide()

    def watch(self, job: Job | None) -> None:
        self._job = job
        self._poll.start()
        self._follow()

    def stop(self) -> None:
        if self._job:
            self._job.cancel()

    def _follow(self) -> None:
        self.setVisible(self._job in self._session.jobs.running)
        self._bar.setValue(round(100 * self._job.progress) if self._job else 0)
        if self.isHidden():
            self._poll.stop()
