"""Reads a workspace's recording in the background. A failure leaves the open one."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from morphviz.engine.jobs import Job
from morphviz.errors import MorphvizError
from morphviz.files.sound import Sound, open_sound
from morphviz.gui.session import Session
from morphviz.workspace.loading import LoadedRecording, growing_signal
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span


class RecordingLoader:
    def __init__(self, session: Session, on_failure: Callable[[Workspace], None]) -> None:
        self._session, self._on_failure = session, on_failure
        self._pending: Job | None = None  # has shown nothing yet
        self._loading: Job | None = None  # is on screen, and still growing
        self.awaited: Workspace | None = None  # that of the pending job

    def open(self, workspace: Workspace, rereads: bool = True) -> None:
        session, now, wanted = self._session, self._session.workspace.recording, workspace.recording
        if self._pending:
            self._pending.abandon()
            self._pending = self.awaited = None
        is_same = (wanted.path, wanted.channel) == (now.path, now.channel)
        loaded = session.loaded
        if not rereads and is_same and loaded and (loaded.sound or not wanted.path):
            session.open(workspace, loaded)
            return
        name = wanted.name if wanted.path else "the voice lab"
        self.awaited = workspace
        self._pending = session.jobs.start(
            f"Loading {name}", lambda job: self._read(job, workspace)
        )

    def stop(self) -> None:
        for job in (self._pending, self._loading):
            if job:
                job.abandon()
        self._pending = self._loading = self.awaited = None

    def _read(self, job: Job, workspace: Workspace) -> None:
        if workspace.recording.path is None:
            job.deliver(self._arrive, job, workspace, LoadedRecording())
            job.deliver(self._finish, workspace.notes)
            return
        try:
            self._read_sound(
                job, workspace, open_sound(workspace.recording.path, workspace.recording.channel)
            )
        except Exception as error:
            job.deliver(self._session.jobs.report_failure, error)
            job.deliver(self._give_up, job)

    def _read_sound(self, job: Job, workspace: Workspace, sound: Sound) -> None:
        def in_view() -> Span | None:
            view = (self._session.workspace if job is self._loading else workspace).view
            return view.detail if view else None

        is_first, was_cut, notes = True, False, workspace.notes
        for signal, share in growing_signal(sound, in_view, lambda: job.is_cancelled):
            job.progress = share
            if is_first and job.is_cancelled:
                job.deliver(self._give_up, job)
                return
            loaded = LoadedRecording(sound, signal, duration=sound.duration)
            if is_first and signal.is_complete and workspace.recording.reference.kind == "file":
                loaded = _with_reference(workspace, loaded)
                notes += loaded.reference.notes if loaded.reference else ()
            job.deliver(self._arrive, job, workspace, loaded)
            is_first, was_cut = False, job.is_cancelled
        cut = f"Loading was cancelled, so only the first {signal.duration:.0f} s are open."
        job.deliver(self._finish, [*sound.notes, *([cut] if was_cut else []), *notes])

    def _arrive(self, job: Job, workspace: Workspace, loaded: LoadedRecording) -> None:
        session = self._session
        if job is self._loading and session.loaded:
            session.set_loaded(replace(session.loaded, signal=loaded.signal))
            return
        if self._loading:
            self._loading.abandon()
        self._pending, self._loading, self.awaited = None, job, None
        session.open(workspace, loaded)

    def _finish(self, notes: list[str]) -> None:
        self._loading = None
        for note in notes:
            self._session.noticed.emit(note)

    def _give_up(self, job: Job) -> None:
        if job is self._pending and (workspace := self.awaited):
            self._pending = self.awaited = None
            self._on_failure(workspace)


def _with_reference(workspace: Workspace, loaded: LoadedRecording) -> LoadedRecording:
    """So that the first picture has it. After a failure, `References` tries again and says why."""
    with suppress(MorphvizError):
        return loaded.with_reference(workspace.searched_reference)
    return loaded
