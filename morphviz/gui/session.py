"""The window's state. Widgets change the workspace here, and draw the scenes that come back."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from morphviz.engine.tasks import Latest, Task
from morphviz.gui.jobs import Jobs
from morphviz.gui.theme import Theme
from morphviz.gui.worker import Worker
from morphviz.scene.held_back import while_asking
from morphviz.scene.scene import Request, Scene
from morphviz.teaching.lessons import Step
from morphviz.workspace.history import History
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import View
from morphviz.workspace.work import Work

T = TypeVar("T")


class Session(QObject):
    changed = Signal()  # the workspace, or what is loaded
    replaced = Signal(object)  # the workspace that has gone; sent before anything else hears of it
    opened = Signal()  # another workspace, once all have followed the change
    scene_ready = Signal(object)
    pointed = Signal(object)  # where the crosshair is
    drag_began = Signal(str)  # a parameter of the page, as its line in a plot begins to be dragged
    scene_failed = Signal()  # what is on screen is out of date
    noticed = Signal(str)  # a warning or an error, as one sentence
    cleared = Signal()  # earlier warnings no longer apply
    informed = Signal(str)  # that something went well

    def __init__(self, parent: QObject, workspace: Workspace) -> None:
        super().__init__(parent)
        self.workspace = workspace
        self.loaded: LoadedRecording | None = None
        self.scene: Scene | None = None
        self.theme = Theme()
        self.history: History[Workspace] = History()
        self.jobs = Jobs(self)
        self.idle_jobs = Jobs(self)  # work that nobody has asked for, or waits for
        self.worker = Worker(self)
        self.is_live = False
        self.is_marking = False
        self.request = Request(workspace)
        self.has_failed = False  # to compute a scene for the last request that was answered
        self.asking: Step | None = None  # a step whose question hides a part of each scene
        self._drag: object = None
        self._asked = self._answered = self._fresh_from = 0
        self._is_answer_final = True
        self._followed: list[Latest[Any]] = []
        self.changed.connect(self._check_results)
        self.scene_ready.connect(self._check_results)
        self.worker.composed.connect(self._receive)
        self.worker.failed.connect(self._fail)
        self.jobs.failed.connect(self.noticed)
        self.jobs.changed.connect(self._tell_jobs)

    @property
    def is_current(self) -> bool:
        """The newest request has been answered."""
        return self._answered == self._asked

    @property
    def current_scene(self) -> Scene | None:
        """The scene on screen, if it shows the workspace as it is."""
        return self.scene if self.is_current and not self.has_failed else None

    @property
    def is_read(self) -> bool:
        """The whole sound is there."""
        loaded = self.loaded
        return loaded is not None and loaded.signal.is_complete

    @property
    def analysed(self) -> LoadedRecording | None:
        """The signal and the reference as they are scored now, once a scene has brought them."""
        scene = self.scene
        is_fresh = scene and scene.request.analysed_as == self.request.analysed_as
        return scene.recording if scene and is_fresh else None

    @property
    def is_settled(self) -> bool:
        return self.is_current and self._is_answer_final and not self.jobs.running

    @property
    def is_dragging(self) -> bool:
        return self._drag is not None

    @property
    def has_reference(self) -> bool:
        return self.scene is not None and self.scene.recording.reference is not None

    def open(self, workspace: Workspace, loaded: LoadedRecording) -> None:
        """For `WorkKeeper` alone. No scene of the last workspace is used from now on."""
        before, self.workspace = self.workspace, workspace
        self.loaded, self.history, self.scene = loaded, History(), None
        self._fresh_from = self._asked + 1
        self.ask(is_view_only=False)
        self.replaced.emit(before)
        self.changed.emit()
        self.opened.emit()

    def rename(self, path: Path, loaded: LoadedRecording) -> None:
        """The same sound under another name: a take has ended, or has been saved."""
        self.loaded = loaded
        made_on = loaded.store.key if loaded.store else None
        self._adopt(self.workspace.with_recording_changed(path=path, work_made_on=made_on))

    def set_loaded(self, loaded: LoadedRecording, workspace: Workspace | None = None) -> None:
        """More of the same recording, or its reference or labels."""
        self.loaded = loaded
        self.update(workspace or self.workspace)

    def update(self, workspace: Workspace) -> None:
        """A change that undo passes over, such as the view."""
        now, new = self.workspace.recording, workspace.recording
        assert (new.path, new.work) == (now.path, now.work), "use `edit` or `open`"
        self._adopt(workspace)

    def edit(self, workspace: Workspace) -> None:
        """A change that can be undone. A whole drag is one step."""
        assert workspace.recording.path == self.workspace.recording.path, "use `open`"
        if workspace != self.workspace:
            self.history.record(self.workspace, self._drag)
            self._adopt(workspace)

    def rework(self, change: Callable[[Work], Work]) -> None:
        """A change of the work that is not this user's, and that undo therefore leaves."""

        def changed(state: Workspace) -> Workspace:
            return state.with_work(change(state.recording.work))

        self.history.revise(changed)
        self._adopt(changed(self.workspace))

    def turn_to(self, page: str) -> None:
        self.update(self.workspace.with_page(page))

    def move(self, change: Callable[[View], View]) -> None:
        if self.workspace.view and self.scene:
            view = change(self.workspace.view).within(self.scene.recording.duration)
            self.update(replace(self.workspace, view=view))

    def set_dragging(self, is_dragging: bool) -> None:
        self._drag = object() if is_dragging else None
        self.ask(holds_axes=is_dragging)
        self.changed.emit()

    def set_marking(self, is_marking: bool) -> None:
        self.is_marking = is_marking
        self.changed.emit()

    def hold_back(self, asking: Step | None) -> None:
        if asking is not self.asking:
            self.asking = asking
            self.ask()

    def undo(self) -> None:
        if self.history.can_undo:
            self._restore(self.history.undo(self.workspace))

    def redo(self) -> None:
        if self.history.can_redo:
            self._restore(self.history.redo(self.workspace))

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.changed.emit()
        if self.scene and not self.has_failed:
            self.scene_ready.emit(self.scene)

    def ask(self, **changes: Any) -> None:
        """Request a scene. `changes` set fields of `Request`, for later requests too."""
        loaded, workspace = self.loaded or LoadedRecording(), self.workspace
        # An estimate is not read again at every step of a drag, so the last one serves until then.
        has_reference = loaded.reference_of == workspace.searched_reference or self.is_dragging
        if not has_reference:
            loaded = replace(loaded, reference=None)
        if loaded.tiers_of != workspace.recording.labels:
            loaded = replace(loaded, tiers=())
        self.request = replace(self.request, workspace=workspace, recording=loaded, **changes)
        if self.loaded:
            self._asked += 1
            self.worker.submit(self._asked, self.request)
        self._tell_jobs()

    def look_at_files(self) -> None:
        """Files may have changed on disk, so whatever rests on them is checked."""
        self.ask(file_revision=self.request.file_revision + 1)
        self.changed.emit()

    def latest(
        self,
        wanted: Callable[[], Task[T] | None],
        on_change: Callable[[], None],
        on_failure: Callable[[Exception], None] | None = None,
    ) -> Latest[T]:
        """A background result that is checked for staleness after every change."""
        latest = Latest(self.jobs, wanted, on_change, on_failure)
        self._followed.append(latest)
        return latest

    def close(self) -> None:
        self.loaded = None
        self._fresh_from = self._asked + 1
        self.jobs.stop()
        self.idle_jobs.stop()
        self.worker.stop()

    def _check_results(self) -> None:
        for latest in self._followed:
            latest.check()

    def _adopt(self, workspace: Workspace) -> None:
        before, self.workspace = self.workspace, workspace
        if workspace.page != before.page or workspace.detectors != before.detectors:
            self._fresh_from = self._asked + 1
        self.ask(is_view_only=self.request.is_view_only and workspace.active is before.active)
        self.changed.emit()

    def _restore(self, state: Workspace) -> None:
        now, state = self.workspace, self.workspace.with_edits_of(state)
        # Go to the page whose sliders move, so that an undo is never invisible.
        moved = [name for name in now.settings if now.settings[name] != state.settings[name]]
        if moved and now.on_page.detector.name not in moved and now.detector not in moved:
            now = now.with_page(moved[0])
        self._adopt(now.with_edits_of(state))

    def _receive(self, number: int, scene: Scene) -> None:
        # During a drag the next request is always on its way. Waiting for it would show nothing,
        # so only a scene older than the one on screen, or of another page or sound, is stale.
        if number < max(self._answered, self._fresh_from):
            return
        scene = while_asking(scene, self.asking) if self.asking else scene
        self._answered, self._is_answer_final, self.scene = number, scene.is_final, scene
        self.has_failed = False
        if self.workspace.view is None:
            self.workspace = replace(self.workspace, view=scene.view)
        self.scene_ready.emit(scene)
        self._tell_jobs()

    def _tell_jobs(self) -> None:
        is_busy = self.is_dragging or not self.is_current
        self.jobs.set_busy(is_busy)
        self.idle_jobs.set_busy(is_busy or bool(self.jobs.running))

    def _fail(self, number: int, message: str) -> None:
        if number < max(self._answered, self._fresh_from):
            return
        self._answered, self._is_answer_final, self.has_failed = number, True, True
        self._tell_jobs()
        self.scene_failed.emit()
        self.noticed.emit(message)
