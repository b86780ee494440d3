"""A folder at once: its recordings against the detectors, each with its present settings."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.batch.folder_scores import Column, ScoreFolder, TotalCauses, name_of
from morphviz.batch.folders import ScanFolder
from morphviz.bugs import explain
from morphviz.errors import MorphvizError
from morphviz.gui.controllers.exports import Exports
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session
from morphviz.workspace.tracks import TrackChoice


class FolderScores(QObject):
    started = Signal(object)  # the folder
    table_changed = Signal()
    causes_changed = Signal()
    failed = Signal(str)  # not for the window's banner, which lies behind the table

    def __init__(self, session: Session, ask: Questions, exports: Exports) -> None:
        super().__init__(session)
        self._session, self._ask, self._exports = session, ask, exports
        self._path: Path | None = None
        self._scored_tracks: tuple[TrackChoice, ...] = ()
        self._totalled = ""
        self._once_scanned: Callable[[], None] | None = None
        self._folder = session.latest(self._scan, self._notice_scan, self._fail)
        self.table = session.latest(self._scoring, self.table_changed.emit, self._fail)
        self.causes = session.latest(self._totalling, self.causes_changed.emit, self._fail)
        session.changed.connect(self._folder.start)

    @property
    def can_export(self) -> bool:
        return self.table.current is not None and not self.table.is_running

    @property
    def changed_sounds(self) -> set[Path]:
        table, now = self.table.last, self._folder.last
        return table.changed_in(now) if table and now else set()

    def columns(self) -> tuple[Column, ...]:
        workspace = self._session.workspace
        ours = (name for name in workspace.detectors if not workspace.recording.contour(name))
        return (*(workspace.settings[name] for name in ours), *self._tracks())

    def ask_for_folder(self) -> None:
        if folder := self._ask.folder("Score a folder"):
            self.score(folder)

    def score(self, folder: Path | None = None) -> None:
        """By default, the last one again."""
        self._path, self._scored_tracks = folder or self._path, self._tracks()
        self.table.clear()
        self._folder.clear()
        self._once_scanned = self.table.restart
        self._session.update(replace(self._session.workspace, folder=self._path))
        self._session.look_at_files()
        self.started.emit(self._path)

    def total_by_cause(self, name: str) -> None:
        """Explain every failure of one column."""
        self._totalled = name
        self.causes.restart()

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
            table.write(path)

        part = "" if table.is_complete else "-partial"
        self._exports.table(f"{table.folder.name}{part}-scores", write)

    def _tracks(self) -> tuple[TrackChoice, ...]:
        recording = self._session.workspace.recording
        beside = (c.choice.for_folder(recording.path or Path()) for c in recording.contours)
        return tuple(dict.fromkeys(filter(None, beside)))

    def _scan(self) -> ScanFolder | None:
        revision = self._session.request.file_revision
        return ScanFolder(self._path, revision, self._scored_tracks) if self._path else None

    def _scoring(self) -> ScoreFolder | None:
        return ScoreFolder(folder, self.columns()) if (folder := self._folder.last) else None

    def _totalling(self) -> TotalCauses | None:
        if not (self._totalled and (folder := self._folder.last)):
            return None
        column = next((each for each in self.columns() if name_of(each) == self._totalled), None)
        return None if column is None else TotalCauses(folder, column)

    def _notice_scan(self) -> None:
        if self._once_scanned and self._folder.current:
            action, self._once_scanned = self._once_scanned, None
            action()
        self.table.check()
        self.causes.check()
        self.table_changed.emit()

    def _fail(self, error: Exception) -> None:
        self.failed.emit(explain(error))
