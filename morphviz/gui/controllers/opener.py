"""The one way to replace the workspace, and the guard of the user's unsaved work."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from morphviz.engine.stress import Stress
from morphviz.files.sound import Sound
from morphviz.gui.controllers.recording_loader import RecordingLoader
from morphviz.gui.controllers.saver import Saver
from morphviz.gui.controllers.takes import Takes
from morphviz.gui.dialogs.questions import CANCEL, DISCARD, SAVE, Questions
from morphviz.gui.session import Session
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.recording import USER_WORK, Recording
from morphviz.workspace.state import Workspace

_RETRY_MS = 500


class WorkspaceOpener(QObject):
    """Work is unsaved unless a file, the next workspace or the open lesson holds it."""

    failed = Signal()  # a workspace was opened, and its recording could not be read

    def __init__(self, session: Session, ask: Questions, saver: Saver, takes: Takes) -> None:
        super().__init__(session)
        self._session, self._ask, self.saver, self._takes = session, ask, saver, takes
        self._loader = RecordingLoader(session, self._fail)
        self._discarded: list[Workspace] = []  # what the user has just agreed to lose
        # The workspaces that a lesson keeps off screen, once the given one is on it
        self.kept_beside: Callable[[Workspace], list[Workspace]] = lambda _: []
        self.opening_stress = Stress()  # a new recording has none, but for a lesson step's
        session.replaced.connect(self._check_afterwards)
        takes.saved.connect(self._follow_take)
        takes.closing.connect(self._loader.stop)

    @property
    def is_opening(self) -> bool:
        return self._loader.awaited is not None

    def on(self, recording: Recording) -> Workspace:
        """The same settings and panels, with another recording."""
        return replace(self._session.workspace.opened_on(recording), stress=self.opening_stress)

    def open(self, workspace: Workspace, rereads: bool = True, is_agreed: bool = False) -> bool:
        """False if the user cancels. The open workspace stays until the new one can be shown.

        With `is_agreed`, the caller has asked `may_lose` already.
        """
        if self._session.is_live:
            self._session.noticed.emit("Stop the recording first.")
            return False
        if not (is_agreed or self.may_open(workspace)):
            return False
        if moved := self._takes.saved_as.get(workspace.recording.path or Path()):
            workspace = workspace.with_recording_changed(path=moved)  # the answer was to save it
        self._loader.open(workspace, rereads)
        return True

    def open_live(self, workspace: Workspace, loaded: LoadedRecording) -> None:
        """Show the microphone. Ask `may_open` before it starts."""
        self._loader.stop()
        self._session.open(workspace, loaded)

    def at_hand(self) -> list[Workspace]:
        """Every workspace that the user can see, or get back to."""
        now, awaited = self._session.workspace, self._loader.awaited
        return [now, *self.kept_beside(now), *([awaited] if awaited else [])]

    def may_open(self, workspace: Workspace) -> bool:
        return self.may_lose(self.at_hand(), [workspace, *self.kept_beside(workspace)])

    def may_lose(self, leaving: Sequence[Workspace], staying: Sequence[Workspace] = ()) -> bool:
        lost = self._unsaved(leaving, staying)
        if lost and not self._settle(lost, [SAVE, DISCARD, CANCEL]):
            return False
        self._discarded = lost
        return True

    def _unsaved(
        self, leaving: Sequence[Workspace], staying: Sequence[Workspace]
    ) -> list[Workspace]:
        lost: list[Workspace] = []
        for workspace in leaving:
            holders = (*staying, *self.saver.stored, *lost)
            made = workspace.recording
            if made.work and not any(other.recording.holds_work_of(made) for other in holders):
                lost.append(workspace)
        return lost

    def _settle(self, lost: list[Workspace], answers: list[str]) -> bool:
        kinds = " and ".join(
            dict.fromkeys(USER_WORK[name] for w in lost for name in w.recording.work)
        )
        sounds = " and ".join(dict.fromkeys(w.recording.name for w in lost))
        question = f"Your {kinds} on {sounds} are not saved. A workspace keeps them."
        answer = self._ask.choice(question, answers)
        return answer == DISCARD or (answer == SAVE and all(map(self.saver.save_workspace, lost)))

    def _fail(self, workspace: Workspace) -> None:
        self._discarded = []
        self._check_afterwards(workspace)
        self.failed.emit()

    def _check_afterwards(self, before: Workspace) -> None:
        """Ask about work that has had no question, such as that done while a file was loading."""
        discarded, self._discarded = self._discarded, []

        def check() -> None:
            while lost := self._unsaved([before], [*self.at_hand(), *discarded]):
                if self._session.is_live:
                    QTimer.singleShot(_RETRY_MS, self, check)  # nothing can be saved just now
                    return
                if not self._session.loaded or self._settle(lost, [SAVE, DISCARD]):
                    return

        if before.recording.work:
            QTimer.singleShot(0, self, check)

    def _follow_take(self, take: Path, sound: Sound) -> None:
        session = self._session
        if session.workspace.recording.path == take and session.loaded:
            is_read = session.loaded.sound is not None
            session.rename(sound.path, replace(session.loaded, sound=sound))
            if not is_read:
                self._loader.open(session.workspace)
