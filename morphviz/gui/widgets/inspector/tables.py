"""A table that shows a `Sheet`, and a job's progress."""

import math
from itertools import zip_longest

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QFont, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QProgressBar, QTableWidget, QTableWidgetItem, QWidget

from morphviz.detectors.declare import Role
from morphviz.engine.jobs import Job
from morphviz.gui.controllers.folder_sheets import Row, Sheet, text_of
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import button, named, row, tip

_STRONGEST_SHADE = 0.75
_POLL_MS = 100


class SheetTable(QTableWidget):
    """To be read, with one cell picked by a double click or by Enter.

    Only the rows in view get cells. A model in Python would be simpler, but Qt asks it several
    times a cell while it paints, and each time would wait for a busy thread to let go of the GIL.
    """

    picked = Signal(QModelIndex)

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session, self.sheet = session, Sheet()
        self._limits = 0.0, 0.0  # of the errors, on the logarithmic scale of their shades
        self._widths: list[int] = []
        self.setAccessibleName(name)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.doubleClicked.connect(self.picked)
        self.verticalScrollBar().valueChanged.connect(self._fill_view)

    def show_sheet(self, sheet: Sheet) -> None:
        """The current cell stays with its row."""
        at, column = self.currentRow(), self.currentColumn()
        name = self.sheet.rows[at].values[0] if 0 <= at < len(self.sheet.rows) else None
        values = (value for shown in sheet.rows for value in shown.values)
        errors = [value for value in values if isinstance(value, float) and value >= 0]
        self._limits = math.log1p(min(errors, default=0)), math.log1p(max(errors, default=0))
        self.sheet = sheet
        self.setColumnCount(len(sheet.headings))
        self.setRowCount(len(sheet.rows))
        for place, (heading, about) in enumerate(zip_longest(sheet.headings, sheet.tips)):
            self.setHorizontalHeaderItem(place, item := QTableWidgetItem(heading))
            item.setToolTip(tip(about) if about else "")
        self._widths = [self._width_of(place) for place in range(1, len(sheet.headings))]
        self._fit()
        place = next((n for n, shown in enumerate(sheet.rows) if shown.values[0] == name), -1)
        if place != at:
            self.setAutoScroll(False)
            self.setCurrentCell(place, column)
            self.setAutoScroll(True)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Not the table's `activated`, which some desktops send on a single click.
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.picked.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Digits and letters are the window's keys here too."""

    def _width_of(self, column: int) -> int:
        texts = (shown.values[column] for shown in self.sheet.rows)
        longest = max((text for text in texts if isinstance(text, str)), key=len, default="")
        lines = *self.sheet.headings[column].split("\n"), longest, "100.0"
        return max(map(self.fontMetrics().horizontalAdvance, lines)) + 14

    def _fit(self) -> None:
        """The names get the width that is left."""
        least = 16 * self.fontMetrics().averageCharWidth()
        rest = max(self.viewport().width() - sum(self._widths), least)
        for column, width in enumerate((rest, *self._widths)):
            self.setColumnWidth(column, width)
        self._fill_view()

    def _fill_view(self) -> None:
        first = max(self.rowAt(0), 0)
        count = self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        for place, shown in enumerate(self.sheet.rows[first : first + count], first):
            for column in range(len(shown.values)):
                self.setItem(place, column, self._cell(shown, column))

    def _cell(self, shown: Row, column: int) -> QTableWidgetItem:
        value, (low, high) = shown.values[column], self._limits
        cell = QTableWidgetItem(text_of(value))
        cell.setToolTip(tip(shown.tip or text_of(shown.values[0])))
        if column:
            cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        elif shown.time is None and shown.sound == self._session.workspace.recording.path:
            bold = QFont()
            bold.setBold(True)
            cell.setFont(bold)
        if isinstance(value, float) and value >= 0 and high > low:
            share = (math.log1p(value) - low) / (high - low)
            cell.setBackground(self._session.theme.colour(Role.UPPER, _STRONGEST_SHADE * share))
        return cell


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
