"""The table of a folder: what is left to check in it, its scores, or its failures by cause."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from morphviz.batch.folder_scores import ScoreFolder, TotalCauses, name_of, write_scores
from morphviz.batch.folders import Column, Folder, FolderTable, ScanFolder
from morphviz.batch.pool import Outcome
from morphviz.batch.worklist import ListDoubts, ToCheck
from morphviz.bugs import explain
from morphviz.engine.jobs import Job
from morphviz.engine.tasks import Latest
from morphviz.errors import MorphvizError
from morphviz.gui.controllers import folder_sheets as sheets
from morphviz.gui.controllers.exports import Exports
from morphviz.gui.controllers.folder_sheets import Sheet
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session
from morphviz.workspace.tracks import TrackChoice

WORKLIST, CAUSES = "worklist", "causes"  # any other view is the name of an error measure


class FolderScores(QObject):
    """The worklist follows the settings by itself. Scores take longer, and wait to be asked."""

    changed = Signal()
    view_changed = Signal()

    def __init__(self, session: Session, ask: Questions, exports: Exports) -> None:
        super().__init__(session)
        self._session, self._ask, self._exports = session, ask, exports
        self.path: Path | None = None  # None while the table is closed
        self.view = ""  # empty until the folder has been scanned
        self.order: tuple[int, bool] | None = None  # a column, and whether it falls
        self._scored_tracks: tuple[TrackChoice, ...] = ()
        self._totalled = self._failure = ""
        self._is_due = False  # the view is to be computed, once the folder has been scanned
        self._worked: dict[Path, ToCheck] = {}  # rows that are newer than the worklist's
        self._shown_for: object = None
        self._folder = session.latest(self._scan, self._notice_scan, self._fail)
        self.table = session.latest(self._scoring, self.changed.emit, self._fail)
        self.causes = session.latest(self._totalling, self.changed.emit, self._fail)
        self.worklist = session.latest(self._listing, self._follow, self._fail)
        session.changed.connect(self._follow)

    @property
    def job(self) -> Job | None:
        return self._shown.job

    @property
    def can_export(self) -> bool:
        return self.table.current is not None and not self.table.is_running

    @property
    def is_outdated(self) -> bool:
        """The view waits to be computed again."""
        shown = self._shown
        is_stale = self.view != WORKLIST and shown.last is not None and shown.current is None
        return is_stale or shown.is_stopped

    @property
    def _shown(self) -> Latest[Any]:
        results: dict[str, Latest[Any]] = {WORKLIST: self.worklist, CAUSES: self.causes}
        return results.get(self.view, self.table)

    def sheet(self) -> Sheet:
        sheet = self._sheet()
        if self.order and self.order[0] < len(sheet.headings):
            sheet = replace(sheet, rows=sheets.sorted_by(sheet.rows, *self.order))
        return replace(sheet, about=self._failure or sheet.about)

    def columns(self) -> tuple[Column, ...]:
        workspace = self._session.workspace
        ours = (name for name in workspace.detectors if not workspace.recording.contour(name))
        return (*(workspace.settings[name] for name in ours), *self._tracks())

    def ask_for_folder(self) -> None:
        if folder := self._ask.folder("Open a folder"):
            self.open(folder)

    def open(self, folder: Path, view: str = "") -> None:
        """By default on its scores if most of its sounds have a reference, or on the worklist."""
        self.close()
        self._session.update(replace(self._session.workspace, folder=folder.absolute()))
        self.path, self.view = folder.absolute(), view
        self.view_changed.emit()  # first, as making widgets is slow while a thread is busy
        self.compute_again()

    def open_afterwards(self, folder: Path) -> None:
        """Once the workspace is there that is being opened, and that would undo the layout."""
        self._session.opened.connect(
            lambda: self.open(folder), Qt.ConnectionType.SingleShotConnection
        )

    def close(self) -> None:
        self.path, self.view, self.order, self._worked = None, "", None, {}
        for result in (self._folder, self.table, self.causes, self.worklist):
            result.clear()
        self.view_changed.emit()

    def show(self, view: str, detector: str = "") -> None:
        """`detector` is the one whose failures are totalled; by default, the window's."""
        if {view, self.view} & {WORKLIST, CAUSES}:
            self.order = None
        self.view, self._totalled = view, detector or self._own_detector()
        if view == CAUSES or not (view == WORKLIST or self.table.last):
            self.compute_again()
        self._failure = ""
        self._follow()
        self.view_changed.emit()

    def sort_by(self, column: int) -> None:
        """Rising, then falling, then as at first."""
        orders = [(column, False), (column, True), None]
        self.order = orders[orders.index(self.order) + 1 if self.order in orders[:2] else 0]
        self.changed.emit()

    def compute_again(self) -> None:
        """Only the files that have changed, unless the settings have."""
        self._scored_tracks, self._failure, self._is_due = self._tracks(), "", True
        self._session.look_at_files()

    def export(self) -> None:
        table, scan = self.table.current, self._scan()
        if not (table and scan):
            return

        def write(path: Path) -> None:
            if changed := table.changed_in(scan.run()):
                raise MorphvizError(
                    f"{path.name} was not saved: the files of {min(changed).name} have changed, "
                    "so score again."
                )
            write_scores(path, table)

        part = "" if table.is_complete else "-partial"
        self._exports.table(f"{table.folder.name}{part}-scores", write)

    def _sheet(self) -> Sheet:
        folder = self._folder.last
        if folder is None or not folder.sounds:
            return Sheet(about=f"{folder.name} holds no sound files." if folder else "")
        if self.view == WORKLIST:
            return self._worklist_sheet(folder)
        if self.view == CAUSES:
            outdated = "The settings or the files have changed, so score again."
            causes = self.causes.current
            return (
                sheets.causes_sheet(causes) if causes else Sheet(about=outdated * self.is_outdated)
            )
        if (table := self.table.last) is None:
            return Sheet()
        return sheets.scores_sheet(table, self.view, self.columns(), table.changed_in(folder))

    def _worklist_sheet(self, folder: Folder) -> Sheet:
        workspace = self._session.workspace
        table = self.worklist.last or FolderTable[ToCheck](folder, (workspace.active,))
        outcomes = (
            Outcome(each.path, self._worked[each.path])
            if each.result and self._is_newer(each.path, each.result)
            else each
            for each in table.outcomes
        )
        is_current = table.columns == (workspace.active,) and not workspace.imported
        sheet = sheets.worklist_sheet(replace(table, outcomes=tuple(outcomes)), is_current)
        refusal = "Another tool's contour has no worklist; turn to a detector."
        return replace(sheet, about=refusal) if workspace.imported else sheet

    def _is_newer(self, path: Path, listed: ToCheck) -> bool:
        return path in self._worked and self._worked[path].doubts is listed.doubts

    def _own_detector(self) -> str:
        workspace = self._session.workspace
        imported, sound = workspace.imported, workspace.recording.path
        beside = imported.choice.for_folder(sound) if imported and sound else None
        return beside.name if beside else workspace.detector

    def _tracks(self) -> tuple[TrackChoice, ...]:
        recording = self._session.workspace.recording
        beside = (c.choice.for_folder(recording.path or Path()) for c in recording.contours)
        return tuple(dict.fromkeys(filter(None, beside)))

    def _scan(self) -> ScanFolder | None:
        revision = self._session.request.file_revision
        return (
            ScanFolder(self.path, revision, self._scored_tracks, self._folder.last)
            if self.path
            else None
        )

    def _scoring(self) -> ScoreFolder | None:
        folder = self._folder.last
        return ScoreFolder(folder, self.columns(), self.table.last) if folder else None

    def _totalling(self) -> TotalCauses | None:
        if not (self._totalled and (folder := self._folder.last)):
            return None
        column = next((each for each in self.columns() if name_of(each) == self._totalled), None)
        return None if column is None else TotalCauses(folder, column)

    def _listing(self) -> ListDoubts | None:
        folder, workspace = self._folder.last, self._session.workspace
        if folder is None or self.view != WORKLIST or workspace.imported:
            return None
        return ListDoubts(folder, folder.work_stamps, workspace.active, self.worklist.last)

    def _notice_scan(self) -> None:
        if self._is_due and (folder := self._folder.current):
            self._is_due = False
            if not self.view:
                has_references = 2 * len(folder.with_references) >= len(folder.sounds)
                self.view = "ffe" if has_references else WORKLIST
                self.view_changed.emit()
            self._shown.resume()
        for result in (self.table, self.causes, self.worklist):
            result.check()
        self._shown_for = None
        self._follow()

    def _follow(self) -> None:
        """The open recording's row follows its work at once, with no look at the files."""
        if self.path is None:
            return
        session, listed = self._session, self.worklist.last
        self._folder.start()
        if not session.is_dragging:
            self.worklist.start()
        recording, sound = session.workspace.recording, session.loaded and session.loaded.sound
        state = (
            listed,
            recording.path,
            recording.work,
            self.columns(),
            session.workspace.active,
            session.theme,
        )
        if state == self._shown_for:
            return
        self._shown_for = state
        outcomes = listed.outcomes if listed and sound else ()
        for row in (each.result for each in outcomes if each.path == recording.path):
            if row and sound and recording.path and row.doubts.channel == sound.channel:
                self._worked[recording.path] = ToCheck.of(row.doubts, recording.work, row.notes)
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._failure = explain(error)
        self.changed.emit()
