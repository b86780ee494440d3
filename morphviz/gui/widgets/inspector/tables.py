"""The parts of a table of results: shaded cells of scores, and a job's progress."""

import math

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QProgressBar, QTableWidget, QTableWidgetItem, QWidget

from morphviz.detectors.declare import Role
from morphviz.engine.jobs import Job
from morphviz.gui.session import Session
from morphviz.gui.theme import Theme
from morphviz.gui.widgets.basics import button, named, row
from morphviz.scoring.measures import MEASURES

ERRORS = ("ffe", "gpe", "vde", "fpe")

_STRONGEST_SHADE = 0.75
_POLL_MS = 100


def measure_chooser() -> QComboBox:
    box = named(QComboBox(), "Measure")
    for name in ERRORS:
        box.addItem(MEASURES[name], name)
    return box


class ResultTable(QTableWidget):
    """To be read, with one cell picked by a double click or by Enter."""

    picked = Signal(QModelIndex)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.doubleClicked.connect(self.picked)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Not the table's `activated`, which some desktops send on a single click.
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.picked.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)


class ScoreCell(QTableWidgetItem):
    """An error, the more shaded the nearer it is to the highest. It sorts as a number."""

    def __init__(self, error: float, limits: tuple[float, float], theme: Theme) -> None:
        super().__init__("–" if math.isnan(error) else f"{error:.1f}")
        self.error = error
        self.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        low, high = (math.log1p(limit) for limit in limits)  # small errors differ visibly too
        if error >= 0 and high > low:
            share = (math.log1p(error) - low) / (high - low)
            self.setBackground(theme.colour(Role.UPPER, _STRONGEST_SHADE * share))

    def __lt__(self, other: QTableWidgetItem) -> bool:
        theirs = other.error if isinstance(other, ScoreCell) else math.nan
        return self.error < theirs or (math.isnan(self.error) and not math.isnan(theirs))


def limits_of(errors: list[float]) -> tuple[float, float]:
    known = [error for error in errors if not math.isnan(error)]
    return min(known, default=0), max(known, default=0)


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
