"""Saving workspaces and lessons."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path

from morphviz.errors import MorphvizError
from morphviz.files.documents import LESSON, SUFFIX, WORK, read_document
from morphviz.files.examples import RESOURCES
from morphviz.files.paths import stamp
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.controllers.takes import Takes
from morphviz.gui.controllers.work_keeper import WorkKeeper
from morphviz.gui.dialogs.questions import CANCEL, DISCARD, SAVE, Questions
from morphviz.gui.session import Session
from morphviz.teaching.lessons import Lesson, save_lesson
from morphviz.workspace.format import save_workspace
from morphviz.workspace.state import Workspace
from morphviz.workspace.work_file import WORK_SUFFIX

_REPLACE = "Replace"


class Saver:
    def __init__(
        self,
        session: Session,
        ask: Questions,
        preferences: Preferences,
        takes: Takes,
        keeper: WorkKeeper,
    ) -> None:
        self._session, self._ask, self._preferences = session, ask, preferences
        self._takes, self._keeper = takes, keeper
        self.file: Path | None = None  # the open workspace's
        self._stamp: Hashable = None

    def note_open(self, file: Path | None) -> None:
        self.file = None if file is None or file.is_relative_to(RESOURCES) else file.absolute()
        self._stamp = self.file and stamp(self.file)

    def save_workspace(self) -> None:
        """To the open file, if there is one."""
        path = self.file
        if path and stamp(path) not in (self._stamp, None):
            question = f"{path.name} has been changed by another window or program."
            answer = self._ask.choice(question, ["Save as…", _REPLACE, CANCEL])
            if answer == CANCEL:
                return
            path = path if answer == _REPLACE else None
        self.save_workspace_as(path)

    def save_workspace_as(self, path: Path | None = None) -> None:
        if path := self._save_workspace(self._session.workspace, path):
            self.note_open(path)

    def save_lesson(self, lesson: Lesson, file: Path | None) -> Path | None:
        stem = file.with_suffix("") if file else self._preferences.folder / lesson.stem
        path = self._ask_for_path("lesson", stem)
        content = [step.workspace for step in lesson.steps]
        return self._save(path, lambda path: save_lesson(path, lesson), content) if path else None

    def may_close(self) -> bool:
        """Only work on examples and lessons' steps, or on a full disk, can be unsaved."""
        if not (lost := self._keeper.unsaved()):
            return True
        parts = (f"{each.recording.name} ({each.recording.work.summary})" for each in lost)
        question = f"Your work on {' and '.join(parts)} is not saved. A workspace keeps it."
        answer = self._ask.choice(question, [SAVE, DISCARD, CANCEL])
        return answer == DISCARD or (answer == SAVE and all(map(self._save_workspace, lost)))

    def lasting(self, workspace: Workspace) -> Workspace | None:
        """A file must not point to a take, which is deleted once it is saved or discarded."""
        if self._session.is_live:
            self._session.noticed.emit("Stop the recording first.")
            return None
        if workspace.recording.path is None:
            return workspace
        is_open = workspace is self._session.workspace
        path = self._takes.lasting(workspace.recording.path)
        workspace = self._session.workspace if is_open else workspace
        return workspace.with_recording_changed(path=path) if path else None

    def _save_workspace(self, workspace: Workspace, path: Path | None = None) -> Path | None:
        if not (lasting := self.lasting(workspace)):
            return None
        stem = self._preferences.folder / lasting.recording.stem
        path = path or self._ask_for_path(
            "workspace", self.file.with_suffix("") if self.file else stem
        )
        if path is None or not self._may_become_workspace(path):
            return None
        if not self._keeper.secure() and path.absolute() == self.file:
            return None
        return self._save(path, lambda path: save_workspace(path, lasting), [lasting])

    def _may_become_workspace(self, path: Path) -> bool:
        with suppress(MorphvizError):
            is_lesson = read_document(path, LESSON, WORK)[0] == LESSON
            holds = "a lesson" if is_lesson else "the work on a recording"
            self._session.noticed.emit(f"{path.name} holds {holds}; choose another name.")
            return False
        return True

    def _ask_for_path(self, what: str, stem: Path) -> Path | None:
        path = self._ask.save(f"Save {what}", stem, {SUFFIX: f"morphviz {what}"})
        if path and path.name.lower().endswith(WORK_SUFFIX):
            self._session.noticed.emit(
                f"{path.name} is the name of a sound's work; choose another."
            )
            return None
        return path

    def _save(
        self, path: Path, write: Callable[[Path], None], content: list[Workspace]
    ) -> Path | None:
        if not self._session.jobs.complete(f"Saving {path.name}", lambda _: write(path)):
            return None
        self._keeper.note_stored(*content)
        self._preferences.remember(path)
        self._session.informed.emit(f"Saved {path.name}.")
        return path
