"""The error against one or two parameters, swept again whenever anything else changes."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.batch.folders import ScanFolder
from morphviz.batch.sweeps import Excerpt, RunSweep
from morphviz.bugs import explain
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session
from morphviz.scoring.sweeps import Point, Sweep

Ranges = Mapping[str, tuple[float, float] | None]  # the swept parameters; a switch has no range


class Sweeps(QObject):
    wanted = Signal()
    changed = Signal()
    failed = Signal(str)

    def __init__(self, session: Session, ask: Questions) -> None:
        super().__init__(session)
        self._session, self._ask = session, ask
        self._ranges: Ranges = {}  # none while nobody looks
        self.folder: Path | None = None  # None is the open recording
        self._scanned = session.latest(self._scan, self._notice_scan, self._fail)
        self.swept = session.latest(self._sweeping, self.changed.emit, self._fail)
        session.scene_ready.connect(self._follow)

    @property
    def is_possible(self) -> bool:
        return self.folder is not None or (self._session.is_read and self._session.has_reference)

    def choose(self, ranges: Ranges) -> None:
        """Choosing a parameter again also takes up a sweep that was cancelled."""
        self._ranges = ranges
        self.swept.clear()
        self._follow()

    def ask_for_folder(self) -> None:
        self.folder = self._ask.folder("Sweep over a folder") or self.folder

    def adopt(self, point: Point) -> None:
        if (swept := self.swept.current) and point in swept.sweep.scores:
            workspace, name = self._session.workspace, swept.sweep.settings.detector.name
            self._session.edit(workspace.with_values(name, swept.sweep.changes(point)))

    def _scan(self) -> ScanFolder | None:
        revision = self._session.request.file_revision
        return ScanFolder(self.folder, revision) if self.folder and self._ranges else None

    def _sweeping(self) -> RunSweep | None:
        session, settings = self._session, self._session.workspace.active
        if not self._ranges or not self._ranges.keys() <= settings.keys():
            return None
        parameters = tuple(map(settings.detector.parameter, self._ranges))
        sweep = Sweep(settings, parameters, {n: r for n, r in self._ranges.items() if r})
        folder, analysed, view = self._scanned.last, session.analysed, session.workspace.view
        if self.folder:
            return RunSweep.of(folder, sweep) if folder and folder.path == self.folder else None
        if not (analysed and analysed.reference and view and session.is_read):
            return None
        return RunSweep.of(Excerpt(analysed.signal, analysed.reference, view.selection), sweep)

    def _notice_scan(self) -> None:
        self.swept.check()
        if self._scanned.current:
            self._follow()

    def _follow(self) -> None:
        session, swept = self._session, self.swept.current
        self._scanned.start()
        if not session.is_current or session.is_dragging:
            return
        now = tuple(session.workspace.active.get(name) for name in self._ranges)
        if swept and not self.folder and now not in swept.sweep.points:
            self.swept.clear()
        self.swept.start()

    def _fail(self, error: Exception) -> None:
        self.failed.emit(explain(error))
