"""Reads a workspace's recording in the background. A failure leaves the open one."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from morphviz.engine.jobs import Job
from morphviz.errors import MorphvizError
from morphviz.gui.session import Session
from morphviz.workspace.loading import LoadedRecording, growing_signal
from morphviz.workspace.opening_work import opening_work
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span
from morphviz.workspace.work_store import WorkStore, open_store

Show = Callable[[LoadedRecording], None]


class RecordingLoader:
    def __init__(self, session: Session, on_failure: Callable[[], None]) -> None:
        self._session, self._on_failure = session, on_failure
        self._pending: Job | None = None  # has shown nothing yet
        self._loading: Job | None = None  # is on screen, and still growing

    @property
    def is_waiting(self) -> bool:
        return self._pending is not None

    def open(self, workspace: Workspace, show: Show, rereads: bool = True) -> None:
        """`show` gets the first of the sound that there is to see."""
        session, now, wanted = self._session, self._session.workspace.recording, workspace.recording
        if self._pending:
            self._pending.abandon()
            self._pending = None
        is_same = (wanted.path, wanted.channel) == (now.path, now.channel)
        loaded = session.loaded
        if not rereads and is_same and loaded and (loaded.sound or not wanted.path):
            show(loaded)
            return
        name = wanted.name if wanted.path else "the voice lab"
        self._pending = session.jobs.start(
            f"Loading {name}", lambda job: self._read(job, workspace, show)
        )

    def stop(self) -> None:
        for job in (self._pending, self._loading):
            if job:
                job.abandon()
        self._pending = self._loading = None

    def _read(self, job: Job, workspace: Workspace, show: Show) -> None:
        if workspace.recording.path is None:
            job.deliver(self._arrive, job, show, LoadedRecording())
            job.deliver(self._finish, workspace.notes)
            return
        try:
            store = open_store(workspace.recording.path, workspace.recording.channel)
            opening_work(workspace.recording, store)  # the GUI thread will find its files cached
            self._read_sound(job, workspace, show, store)
        except Exception as error:
            job.deliver(self._session.jobs.report_failure, error)
            job.deliver(self._give_up, job)

    def _read_sound(self, job: Job, workspace: Workspace, show: Show, store: WorkStore) -> None:
        def in_view() -> Span | None:
            view = (self._session.workspace if job is self._loading else workspace).view
            return view.detail if view else None

        sound, is_first, was_cut, notes = store.sound, True, False, workspace.notes
        for signal, share in growing_signal(sound, in_view, lambda: job.is_cancelled):
            job.progress = share
            if is_first and job.is_cancelled:
                job.deliver(self._give_up, job)
                return
            loaded = LoadedRecording(sound, signal, sound.duration, store=store)
            if is_first and signal.is_complete and workspace.recording.reference.kind == "file":
                loaded = _with_reference(workspace, loaded)
                notes += loaded.reference.notes if loaded.reference else ()
            job.deliver(self._arrive, job, show, loaded)
            is_first, was_cut = False, job.is_cancelled
        cut = f"Loading was cancelled, so only the first {signal.duration:.0f} s are open."
        job.deliver(self._finish, [*sound.notes, *([cut] if was_cut else []), *notes])

    def _arrive(self, job: Job, show: Show, loaded: LoadedRecording) -> None:
        session = self._session
        if job is self._loading and session.loaded:
            session.set_loaded(replace(session.loaded, signal=loaded.signal))
            return
        if self._loading:
            self._loading.abandon()
        self._pending, self._loading = None, job
        show(loaded)

    def _finish(self, notes: list[str]) -> None:
        self._loading = None
        for note in notes:
            self._session.noticed.emit(note)

    def _give_up(self, job: Job) -> None:
        if job is self._pending:
            self._pending = None
            self._on_failure()


def _with_reference(workspace: Workspace, loaded: LoadedRecording) -> LoadedRecording:
    """So that the first picture has it. After a failure, `References` tries again and says why."""
    with suppress(MorphvizError):
        return loaded.with_reference(workspace.searched_reference)
    return loaded
