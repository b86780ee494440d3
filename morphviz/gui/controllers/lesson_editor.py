"""A teacher's changes to the open lesson, with undo, and the question before they are lost."""

from dataclasses import replace
from pathlib import Path

from morphviz.files.examples import RESOURCES
from morphviz.gui.controllers.classroom import Classroom
from morphviz.gui.controllers.playback import Playback
from morphviz.gui.controllers.saver import Saver
from morphviz.gui.dialogs.lesson_step import ask_for_step
from morphviz.gui.dialogs.questions import CANCEL, DISCARD, SAVE, Questions
from morphviz.gui.session import Session
from morphviz.teaching.lessons import Lesson, Step
from morphviz.workspace.history import History
from morphviz.workspace.state import Workspace


class LessonEditor:
    def __init__(
        self,
        session: Session,
        ask: Questions,
        saver: Saver,
        classroom: Classroom,
        playback: Playback,
    ) -> None:
        self._session, self._ask, self._saver, self._classroom = session, ask, saver, classroom
        self._playback = playback
        self.history: History[tuple[Lesson, int]] = History()
        self._file: Path | None = None  # where the lesson is offered to be saved
        self._stored: Lesson | None = None  # as it was opened or saved
        self._edited: Lesson | None = None
        classroom.changed.connect(self._follow)

    @property
    def can_delete(self) -> bool:
        return self._classroom.lesson is not None and len(self._classroom.lesson.steps) > 1

    def begin(
        self, lesson: Lesson, file: Path | None, index: int = 0, own: Workspace | None = None
    ) -> None:
        if self.may_leave():
            self._classroom.begin(lesson, index, own)
            if self._classroom.lesson is lesson and file and not file.is_relative_to(RESOURCES):
                self._file = file

    def end(self) -> None:
        if self.may_leave():
            self._classroom.end()

    def may_leave(self) -> bool:
        if self._edited == self._stored:
            return True
        answer = self._ask.choice("The lesson has unsaved steps.", [SAVE, DISCARD, CANCEL])
        return answer == DISCARD or (answer == SAVE and self.save())

    def save(self) -> bool:
        lesson = self._classroom.lesson
        if path := lesson and self._saver.save_lesson(lesson, self._file):
            self._stored, self._file = lesson, path
        return path is not None

    def add_step(self) -> None:
        self._playback.stop()  # or the picture would move on behind the dialog
        if not self._saver.lasting(self._session.workspace):
            return
        lesson, now = self._classroom.lesson or Lesson("My lesson", "", ()), self._session.workspace
        detector = now.on_page.detector
        main = tuple((detector.name, p.name) for p in detector.parameters if p.main)
        blank = Step("", "", "", "", main, now)
        if answer := ask_for_step(self._ask.window, lesson.title, blank, self._session):
            title, step, _ = answer
            place = min(self._classroom.index + 1, len(lesson.steps))
            steps = (*lesson.steps[:place], step, *lesson.steps[place:])
            self._revise(replace(lesson, title=title, steps=steps), place, "The step is added.")

    def change_step(self) -> None:
        lesson, index, session = self._classroom.lesson, self._classroom.index, self._session
        if lesson is None:
            return
        self._playback.stop()
        answer = ask_for_step(self._ask.window, lesson.title, lesson.steps[index], session)
        if answer is None:
            return
        title, step, takes_picture = answer
        if takes_picture:
            if not self._saver.lasting(session.workspace):
                return
            step = replace(step, workspace=session.workspace)
        steps = (*lesson.steps[:index], step, *lesson.steps[index + 1 :])
        news = "The step has this picture now." if takes_picture else "The step keeps its picture."
        self._revise(replace(lesson, title=title, steps=steps), index, news)

    def delete_step(self) -> None:
        lesson, index = self._classroom.lesson, self._classroom.index
        if lesson and self.can_delete:
            steps = lesson.steps[:index] + lesson.steps[index + 1 :]
            self._revise(replace(lesson, steps=steps), max(index - 1, 0), "The step is deleted.")
            self._classroom.advance(0)

    def undo(self) -> None:
        if (lesson := self._classroom.lesson) and self.history.can_undo:
            self._restore(*self.history.undo((lesson, self._classroom.index)))

    def redo(self) -> None:
        if (lesson := self._classroom.lesson) and self.history.can_redo:
            self._restore(*self.history.redo((lesson, self._classroom.index)))

    def _revise(self, lesson: Lesson, index: int, news: str) -> None:
        if before := self._classroom.lesson:
            self.history.record((before, self._classroom.index))
            news += " Ctrl+Z undoes it."
        self._edited = lesson
        self._classroom.revise(lesson, index)
        self._session.informed.emit(news)

    def _restore(self, lesson: Lesson, index: int) -> None:
        self._edited = lesson
        self._classroom.revise(lesson, index)
        self._classroom.advance(0)

    def _follow(self) -> None:
        """Any lesson but the edited one has come from a file."""
        if self._classroom.lesson is not self._edited:
            self._stored = self._edited = self._classroom.lesson
            self.history, self._file = History(), None
