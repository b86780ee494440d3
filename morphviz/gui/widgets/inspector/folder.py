"""The table of a folder: recordings against detectors."""

import math
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDialog, QHeaderView, QTableWidgetItem, QWidget

from morphviz.batch.folder_scores import FolderTable, name_of, title_of
from morphviz.batch.folders import Folder
from morphviz.batch.pool import Outcome
from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.basics import button, column, label, row, tip
from morphviz.gui.widgets.inspector.causes import CausesDialog
from morphviz.gui.widgets.inspector.tables import (
    JobBar,
    ResultTable,
    ScoreCell,
    limits_of,
    measure_chooser,
)
from morphviz.scoring.measures import ErrorCounts

_OUTCOME = Qt.ItemDataRole.UserRole


class FolderDialog(QDialog):
    def __init__(self, controllers: Controllers, window: QWidget) -> None:
        super().__init__()  # with a parent it would stay on top of the recording that it opens
        session = self._session = controllers.session
        scores = self._scores = controllers.folder_scores
        self._controllers, self._window = controllers, window
        self._stale: list[bool] = []  # for each column
        self.measure = measure_chooser()
        self.table = ResultTable("Scores of the folder")
        self.causes: CausesDialog | None = None
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        self.about, self.bar = label(faint=True), JobBar(session)
        again = button("Score again", scores.score, "With the present settings")
        self.export = button("Export CSV…", scores.export, "Every measure of every recording")
        by_cause = button(
            "By cause…", self._total, "Total this detector's failures by their causes"
        )
        top = row(self.measure, None, by_cause, again, self.export)
        column(self, top, self.table, self.about, self.bar, stretch=self.table)
        self.resize(1040, 540)
        self.measure.activated.connect(self._fill)
        self.table.picked.connect(self._pick)
        scores.table_changed.connect(self._fill)
        scores.failed.connect(self.about.setText)
        session.changed.connect(self._follow)
        session.jobs.changed.connect(self._follow)

    def present(self, folder: Path) -> None:
        self.setWindowTitle(f"Scores of {folder.name}".replace("[*]", "[*][*]"))
        self.show()
        self.raise_()
        self._fill()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.bar.stop()
            if self.causes:
                self.causes.close()

    def _stale_columns(self) -> list[bool]:
        shown, now = self._scores.table.last, self._scores.columns()
        return [settings not in now for settings in shown.columns] if shown else []

    def _follow(self) -> None:
        self.export.setEnabled(self._scores.can_export)
        if self.isVisible() and self._stale != self._stale_columns():
            self._fill()

    def _fill(self) -> None:
        shown = self._scores.table.last or FolderTable(Folder(None, ()), ())
        rewritten = self._scores.changed_sounds
        outcomes = [Outcome(o.path) if o.path in rewritten else o for o in shown.outcomes]
        self.bar.watch(self._scores.table.job)
        measure, table, theme = self.measure.currentData(), self.table, self._session.theme
        self._stale = self._stale_columns()

        def errors(error_counts: list[ErrorCounts] | None) -> list[float]:
            """A score under settings that have changed since is not shown."""
            return [
                getattr(error_counts[place], measure) if error_counts and not is_stale else math.nan
                for place, is_stale in enumerate(self._stale)
            ]

        scored = [list(outcome.result.error_counts) for outcome in outcomes if outcome.result]
        limits = limits_of([error for error_counts in scored for error in errors(error_counts)])
        pooled = errors(
            [sum(error_counts, ErrorCounts()) for error_counts in zip(*scored, strict=True)]
        )
        titles = [title_of(column) for column in shown.columns]
        totals = [ScoreCell(error, limits, theme).text() for error in pooled]
        for place, error_counts in enumerate(zip(*scored, strict=True)):
            if (count := sum(bool(counts.frames) for counts in error_counts)) < len(scored):
                totals[place] += f" (of {count})"  # a tool's file is missing beside some sounds
        table.setSortingEnabled(False)
        table.setColumnCount(1 + len(titles))
        table.setRowCount(len(shown.outcomes))
        table.setHorizontalHeaderLabels(
            [f"Recording\n{len(scored)} pooled", *map("\n".join, zip(titles, totals, strict=True))]
        )
        for index, outcome in enumerate(outcomes):
            name, result = QTableWidgetItem(shown.name(outcome)), outcome.result
            name.setData(_OUTCOME, index)
            name.setToolTip(
                tip(" ".join(result.notes if result else [outcome.error]) or name.text())
            )
            table.setItem(index, 0, name)
            for place, error in enumerate(errors(list(result.error_counts) if result else None), 1):
                table.setItem(index, place, ScoreCell(error, limits, theme))
        table.setSortingEnabled(True)
        self.export.setEnabled(self._scores.can_export)
        failed = [outcome.error for outcome in outcomes if outcome.error]
        changed = [title for title, is_stale in zip(titles, self._stale, strict=True) if is_stale]
        whose = "The settings" if all(self._stale) else f"The settings of {', '.join(changed)}"
        names = min(rewritten).name if len(rewritten) == 1 else f"{len(rewritten)} recordings"
        self.about.setText(
            (f"{whose} have changed, so score again. " if changed else "")
            + (f"The files of {names} have changed, so score again. " if rewritten else "")
            + "A double click opens a recording at that detector's worst failure."
            + (f" {len(failed)} could not be scored: {failed[0]}" if failed else "")
        )

    def _pick(self, index: QModelIndex) -> None:
        if index.isValid() and (shown := self._scores.table.last):
            outcome = shown.outcomes[index.siblingAtColumn(0).data(_OUTCOME)]
            self._window.raise_()
            self._window.activateWindow()
            self._controllers.inspection.open_at(outcome.path, self._detector_in(index.column()))

    def _detector_in(self, place: int) -> str:
        """In the column of the recordings, or in none, it is the window's."""
        shown, workspace = self._scores.table.last, self._session.workspace
        if shown and place > 0:
            return name_of(shown.columns[place - 1])
        imported, sound = workspace.imported, workspace.recording.path
        beside = imported.choice.for_folder(sound) if imported and sound else None
        return beside.name if beside else workspace.detector

    def _total(self) -> None:
        self._scores.total_by_cause(self._detector_in(self.table.currentColumn()))
        self.causes = self.causes or CausesDialog(self._controllers, self, self._window)
        self.causes.present()
