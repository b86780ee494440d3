"""Saving workspaces and lessons, and knowing which work is safe in a file."""

from collections.abc import Callable, Sequence
from pathlib import Path

from morphviz.files.documents import SUFFIX
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.controllers.takes import Takes
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session
from morphviz.teaching.lessons import Lesson, save_lesson
from morphviz.workspace.format import save_workspace
from morphviz.workspace.state import Workspace


class Saver:
    def __init__(
        self, session: Session, ask: Questions, preferences: Preferences, takes: Takes
    ) -> None:
        self._session, self._ask, self._preferences, self._takes = session, ask, preferences, takes
        self._files: dict[Path | None, list[Workspace]] = {}

    @property
    def stored(self) -> list[Workspace]:
        """The workspaces that are known to be in a file."""
        return [workspace for content in self._files.values() for workspace in content]

    def note_stored(self, path: Path | None, content: Sequence[Workspace]) -> None:
        """What a file held before is forgotten. None stands for the command line's files."""
        self._files[path and path.absolute()] = [w for w in content if w.recording.work]

    def save_workspace(self, workspace: Workspace | None = None) -> bool:
        """By default, the open one."""
        if not (lasting := self.lasting(workspace or self._session.workspace)):
            return False
        stem = self._preferences.folder / lasting.recording.stem
        return bool(self._save("workspace", stem, lambda p: save_workspace(p, lasting), [lasting]))

    def save_lesson(self, lesson: Lesson, file: Path | None) -> Path | None:
        stem = file.with_suffix("") if file else self._preferences.folder / lesson.stem
        content = [step.workspace for step in lesson.steps]
        return self._save("lesson", stem, lambda path: save_lesson(path, lesson), content)

    def lasting(self, workspace: Workspace) -> Workspace | None:
        """A file must not point to a take, which is deleted once it is saved or discarded."""
        if self._session.is_live:
            self._session.noticed.emit("Stop the recording first.")
            return None
        if workspace.recording.path is None:
            return workspace
        path = self._takes.lasting(workspace.recording.path)
        return workspace.with_recording_changed(path=path) if path else None

    def _save(
        self, what: str, stem: Path, write: Callable[[Path], None], content: list[Workspace]
    ) -> Path | None:
        path = self._ask.save(f"Save {what}", stem, {SUFFIX: f"morphviz {what}"})
        if not path or not self._session.jobs.complete(
            f"Saving {path.name}", lambda _: write(path)
        ):
            return None
        self.note_stored(path, content)
        self._preferences.remember(path)
        self._session.informed.emit(f"Saved {path.name}.")
        return path
