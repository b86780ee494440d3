"""Changes that undo takes back: parameters, a noise, the user's marks and a lesson's steps."""

from dataclasses import replace

from morphviz.engine.noises import read_noise
from morphviz.gui.controllers.lesson_editor import LessonEditor
from morphviz.gui.dialogs.questions import SOUNDS, Questions
from morphviz.gui.session import Session
from morphviz.workspace.marks import UserMarks

_MARK_REACH_S = 0.0003


class Editing:
    def __init__(self, session: Session, ask: Questions, lesson_editor: LessonEditor) -> None:
        self._session, self._ask, self._lesson = session, ask, lesson_editor

    @property
    def can_undo(self) -> bool:
        return self._session.history.can_undo or self._lesson.history.can_undo

    @property
    def can_redo(self) -> bool:
        return self._session.history.can_redo or self._lesson.history.can_redo

    def undo(self) -> None:
        is_lesson_later = self._lesson.history.newest > self._session.history.newest
        (self._lesson if is_lesson_later else self._session).undo()

    def redo(self) -> None:
        (self._session if self._session.history.can_redo else self._lesson).redo()

    def reset_parameters(self) -> None:
        workspace = self._session.workspace
        self._session.edit(workspace.with_reset(workspace.on_page.detector.name))

    def ask_for_noise(self) -> None:
        """The stress changes only once the file has been read."""
        if not (path := self._ask.file("Open a noise", f"Sounds ({SOUNDS})")):
            return
        session = self._session

        def add(_: object) -> None:
            stress = session.workspace.stress.with_noise_from(path)
            session.edit(replace(session.workspace, stress=stress))
            session.look_at_files()  # it may be the same name, with other contents

        session.jobs.start("Reading the noise", lambda _: read_noise(path), add, purpose="noise")

    def toggle_marking(self) -> None:
        self._session.set_marking(not self._session.is_marking)

    def mark_cursor(self) -> None:
        if view := self._session.workspace.view:
            self._mark(self._session.workspace.recording.marks.toggled(view.cursor, _MARK_REACH_S))

    def mark_unvoiced(self) -> None:
        view = self._session.workspace.view
        if view and view.selection:
            self._mark(self._session.workspace.recording.marks.with_unvoiced(view.selection))
        else:
            self._session.noticed.emit("First drag over the unvoiced stretch on the contour.")

    def clear_marks(self) -> None:
        view, marks = self._session.workspace.view, self._session.workspace.recording.marks
        self._mark(marks.cleared(view.selection) if view and view.selection else UserMarks())

    def _mark(self, marks: UserMarks) -> None:
        self._session.edit(self._session.workspace.with_recording_changed(marks=marks))
