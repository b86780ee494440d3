"""Opening whatever the user brings, and saving workspaces and lessons."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from morphviz.errors import MorphvizError
from morphviz.files.documents import LESSON, SUFFIX, WORKSPACE, read_document
from morphviz.gui import dialogs
from morphviz.gui.classroom import Classroom
from morphviz.gui.lesson_editor import ask_for_step
from morphviz.gui.opener import Opener
from morphviz.gui.preferences import Preferences
from morphviz.gui.session import Session
from morphviz.gui.takes import Takes
from morphviz.model.exhibits import VOICE_LAB
from morphviz.model.lessons import read_lesson, save_lesson
from morphviz.model.loading import with_companions
from morphviz.model.workspace import ReferenceChoice, Workspace
from morphviz.model.workspace_format import read_workspace, save_workspace

_REFERENCE_SUFFIXES = (".csv", ".tsv", ".txt", ".f0", ".pitch", ".pitchtier", ".pointprocess")
_REFERENCES = "References (*.csv *.tsv *.txt *.f0 *.Pitch *.PitchTier *.PointProcess)"


class Documents:
    def __init__(self, window: QWidget, session: Session, preferences: Preferences) -> None:
        self._window, self._session, self._preferences = window, session, preferences
        self.asks_questions = True  # false where nobody could answer
        self.opener = Opener(session)
        self.takes = Takes(window, session, self.opener, preferences)
        self.classroom = Classroom(session, self.opener)
        self.opener.step_needed.connect(self._ask_for_step)
        self.takes.saved.connect(self.classroom.relocate)
        session.opened.connect(self._remember_recording)

    def ask_to_open(self) -> None:
        kinds = f"Sound, workspaces and lessons ({dialogs.SOUNDS} *{SUFFIX})"
        if path := self._ask("Open", kinds):
            self.open(path)

    def open(self, path: Path) -> None:
        """A sound, a workspace, a lesson, a reference or a TextGrid."""
        path, suffix = path.absolute(), path.suffix.lower()
        self._session.cleared.emit()
        if suffix == SUFFIX:
            self._open_document(path)
        elif suffix in _REFERENCE_SUFFIXES:
            self.opener.choose_reference(ReferenceChoice("file", path))
        elif suffix == ".textgrid":
            self.opener.open_labels(path)
        else:
            self.opener.open(with_companions(self._session.workspace.with_recording(path)))

    def open_workspace(self, workspace: Workspace) -> None:
        """A recording that has moved is asked for."""
        lost = workspace.recording
        if lost and not lost.exists():
            found = self._ask(f"Where is {lost.name} now?", f"Sound ({dialogs.SOUNDS})")
            if found is None:
                self._session.noticed.emit(f"The workspace needs {lost}, which is not there.")
                self.opener.failed.emit()
                return
            workspace = workspace.moved_to(found)
        self.opener.open(workspace)

    def choose_channel(self, channel: int) -> None:
        self._session.cleared.emit()
        self.opener.open(replace(self._session.workspace, channel=channel))

    def open_voice_lab(self) -> None:
        workspace = self._session.workspace
        if workspace.recording:
            self.opener.open(workspace.with_recording(None).with_page(VOICE_LAB.name))
        else:
            self._session.turn_to(VOICE_LAB.name)

    def ask_for_reference(self) -> bool:
        if path := self._ask("Open a reference", _REFERENCES):
            self.opener.choose_reference(ReferenceChoice("file", path))
        return path is not None

    def ask_for_labels(self) -> None:
        if path := self._ask("Open labels", "Praat TextGrid (*.TextGrid)"):
            self.opener.open_labels(path)

    def ask_for_folder(self, title: str) -> Path | None:
        return dialogs.ask_folder(self._window, title, self._preferences.folder)

    def save_workspace(self) -> None:
        if not self._has_lasting_recording():
            return
        recording = self._session.workspace.recording
        if path := self._ask_to_save("workspace", recording.stem if recording else "voice"):
            with self._saving(path):
                save_workspace(path, self._session.workspace)

    def begin_lesson(self, path: Path) -> None:
        try:
            lesson = read_lesson(path)
        except MorphvizError as error:
            self._session.noticed.emit(str(error))
            return
        if self.may_leave_lesson():
            self.classroom.begin(lesson)
            self._preferences.remember(path)

    def end_lesson(self) -> None:
        if self.may_leave_lesson():
            self.classroom.end()

    def edit_step(self, is_new: bool) -> None:
        classroom = self.classroom
        if self._has_lasting_recording():
            index = classroom.index if classroom.lesson else 0
            workspace = self._session.workspace
            if revised := ask_for_step(self._window, classroom.lesson, index, workspace, is_new):
                classroom.revise(*revised)

    def delete_step(self) -> None:
        lesson, index = self.classroom.lesson, self.classroom.index
        if lesson and len(lesson.steps) > 1:
            steps = lesson.steps[:index] + lesson.steps[index + 1 :]
            self.classroom.revise(replace(lesson, steps=steps), max(index - 1, 0))
            self.classroom.advance(0)

    def save_lesson(self) -> bool:
        lesson = self.classroom.lesson
        if lesson and (path := self._ask_to_save("lesson", "lesson")):
            with self._saving(path):
                save_lesson(path, lesson)
                self.classroom.is_unsaved = False
        return not self.classroom.is_unsaved

    def may_leave_lesson(self) -> bool:
        if not self.classroom.is_unsaved:
            return True
        answers = ["Save…", "Discard", "Cancel"]
        answer = dialogs.ask_choice(self._window, "The lesson has unsaved steps.", answers)
        return answer == "Discard" or (answer == "Save…" and self.save_lesson())

    def _open_document(self, path: Path) -> None:
        try:
            if read_document(path, WORKSPACE, LESSON)[0] == LESSON:
                self.begin_lesson(path)
            else:
                self.open_workspace(read_workspace(path))
                self._preferences.remember(path)
        except MorphvizError as error:
            self._session.noticed.emit(str(error))

    def _has_lasting_recording(self) -> bool:
        """A file must not point to a take, which is deleted once it is saved or discarded."""
        recording = self._session.workspace.recording
        if self._session.is_live:
            self._session.noticed.emit("Stop the recording first.")
            return False
        return not (recording and self.takes.is_open_take_unsaved) or self.takes.save(recording)

    def _ask(self, title: str, kinds: str) -> Path | None:
        return dialogs.ask_open(self._window, title, self._preferences.folder, kinds)

    def _ask_to_save(self, what: str, stem: str) -> Path | None:
        kinds = {SUFFIX: f"morphviz {what}"}
        return dialogs.ask_save(
            self._window, f"Save {what}", self._preferences.folder / stem, kinds
        )

    @contextmanager
    def _saving(self, path: Path) -> Iterator[None]:
        try:
            yield
        except MorphvizError as error:
            self._session.noticed.emit(str(error))
        else:
            self._preferences.remember(path)
            self._session.informed.emit(f"Saved {path.name}.")

    def _ask_for_step(self, choice: ReferenceChoice) -> None:
        if not self.asks_questions:
            self._session.noticed.emit("The reference has no times; give --step SECONDS.")
        elif step := dialogs.ask_step(self._window):
            self.opener.choose_reference(replace(choice, step=step))
        self._session.changed.emit()

    def _remember_recording(self) -> None:
        recording = self._session.workspace.recording
        if recording and not self._session.is_live and not self.takes.is_open_take_unsaved:
            self._preferences.remember(recording)
