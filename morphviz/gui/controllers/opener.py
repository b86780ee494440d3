"""The one way to replace the workspace."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.gui.controllers.recording_loader import RecordingLoader
from morphviz.gui.controllers.saver import Saver
from morphviz.gui.controllers.takes import Takes
from morphviz.gui.controllers.work_keeper import WorkKeeper
from morphviz.gui.session import Session
from morphviz.teaching.lessons import Step
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.work import Work
from morphviz.workspace.work_store import WorkStore


class WorkspaceOpener(QObject):
    """It asks nothing, since the `WorkKeeper` has the work on whatever was open."""

    failed = Signal()  # a workspace was opened, and its recording could not be read

    def __init__(self, session: Session, keeper: WorkKeeper, saver: Saver, takes: Takes) -> None:
        super().__init__(session)
        self._session, self._keeper, self._saver = session, keeper, saver
        self._loader = RecordingLoader(session, self.failed.emit)
        self.step: Step | None = None  # of the open lesson
        takes.saved.connect(self._follow_take)
        takes.closing.connect(self._loader.stop)

    @property
    def is_opening(self) -> bool:
        return self._loader.is_waiting

    def on(self, recording: Recording) -> Workspace:
        """The same settings and panels, with another recording, and what a lesson's step needs."""
        opened, step = self._session.workspace.opened_on(recording), self.step
        if not (step and step.workspace.recording.path):
            return opened
        needs_reference = opened.needs_reference or step.needs_reference
        return replace(opened, stress=step.workspace.stress, needs_reference=needs_reference)

    def open(
        self,
        workspace: Workspace,
        rereads: bool = True,
        is_step: bool = False,
        file: Path | None = None,
        then: Callable[[], None] | None = None,
    ) -> bool:
        """The open workspace stays until the new one can be shown. False while recording.

        The work on a lesson's step is not the sound's. `file` is the workspace's own. `then` is
        called once it is open.
        """
        if self._session.is_live:
            self._session.noticed.emit("Stop the recording first.")
            return False

        def show(loaded: LoadedRecording) -> None:
            self._saver.note_open(file)
            self._keeper.open(workspace, loaded, is_step, file.name if file else "")
            if then:
                then()

        self._loader.open(workspace, show, rereads)
        return True

    def open_channel(self, workspace: Workspace) -> None:
        """Each channel has its own work."""
        is_step = self._keeper.is_on_step
        workspace = workspace if is_step else workspace.with_work(Work())
        self.open(workspace, is_step=is_step)

    def open_live(self, workspace: Workspace, loaded: LoadedRecording) -> None:
        self._loader.stop()
        self._saver.note_open(None)
        self._keeper.open(workspace, loaded)

    def _follow_take(self, take: Path, store: WorkStore) -> None:
        session, sound = self._session, store.sound
        self._keeper.follow_take(take, store)
        if session.workspace.recording.path == take and session.loaded:
            is_read = session.loaded.sound is not None
            session.rename(sound.path, replace(session.loaded, sound=sound, store=store))
            if not is_read:
                self.open(session.workspace)
