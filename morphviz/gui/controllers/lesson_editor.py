"""A teacher's changes to the open lesson, with undo, and the question before they are lost."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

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

_NEW_LESSON = Lesson("My lesson", "", ())


@dataclass(frozen=True)
class _Revision:
    lesson: Lesson
    shown: int  # the step on screen
    ticked: frozenset[int] = frozenset()


class LessonEditor(QObject):
    changed = Signal()

    def __init__(
        self,
        session: Session,
        ask: Questions,
        saver: Saver,
        classroom: Classroom,
        playback: Playback,
    ) -> None:
        super().__init__(session)
        self._session, self._ask, self._saver, self._classroom = session, ask, saver, classroom
        self._playback = playback
        self.history: History[_Revision] = History()
        self.shows_list = False
        self.ticked: frozenset[int] = frozenset()
        self._file: Path | None = None  # where the lesson is offered to be saved
        self._stored: Lesson | None = None  # as it was opened or saved
        self._edited: Lesson | None = None
        self._being_typed: Lesson | None = None  # as it would be if the step dialog were accepted
        classroom.changed.connect(self._follow)

    @property
    def lesson(self) -> Lesson:
        """The open one, or else an empty one."""
        return self._classroom.lesson or _NEW_LESSON

    @property
    def unsaved(self) -> Lesson | None:
        return self._being_typed or (None if self._edited == self._stored else self._edited)

    @property
    def chosen(self) -> list[int]:
        """The steps that a command is for: the ticked ones, or else the one on screen."""
        return sorted(self.ticked or {self._classroom.index}) if self.lesson.steps else []

    @property
    def can_delete(self) -> bool:
        """A lesson needs at least one step."""
        return len(self.chosen) < len(self.lesson.steps)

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
            self.show_list(False)

    def may_leave(self) -> bool:
        if self.unsaved is None:
            return True
        answer = self._ask.choice("The lesson has unsaved steps.", [SAVE, DISCARD, CANCEL])
        return answer == DISCARD or (answer == SAVE and self.save())

    def save(self) -> bool:
        lesson = self._classroom.lesson
        if path := lesson and self._saver.save_lesson(lesson, self._file):
            self._stored, self._file = lesson, path
            self.changed.emit()
        return path is not None

    def mark_unsaved(self) -> None:
        """The open lesson has come from a draft, and no file of the user's holds it."""
        self._stored = None
        self.show_list(True)

    def show_list(self, is_shown: bool) -> None:
        self.shows_list = is_shown
        self.changed.emit()

    def tick(self, steps: Iterable[int]) -> None:
        self.ticked = frozenset(steps)
        self.changed.emit()

    def rename(self, title: str) -> None:
        self._reword(replace(self.lesson, title=title), "title")

    def summarise(self, summary: str) -> None:
        self._reword(replace(self.lesson, summary=summary), "summary")

    def add_step(self) -> None:
        self._playback.stop()  # or the picture would move on behind the dialog
        if not self._saver.lasting(self._session.workspace):
            return
        now = self._session.workspace
        detector = now.on_page.detector
        main = tuple((detector.name, p.name) for p in detector.parameters if p.main)
        blank = Step("", "", "", "", main, now)
        place = self._classroom.index + 1
        if answer := self._ask_for_step(blank, slice(place, place)):
            self._insert([answer[0]], "added")

    def take_steps(self, steps: Sequence[Step]) -> None:
        """From another lesson."""
        if steps:
            self._insert([replace(step, is_main=False) for step in steps], "taken over")

    def change_step(self) -> None:
        step, index, session = self._classroom.step, self._classroom.index, self._session
        self._playback.stop()
        if not (answer := step and self._ask_for_step(step, slice(index, index + 1))):
            return
        step, takes_picture = answer
        if takes_picture := takes_picture and bool(self._saver.lasting(session.workspace)):
            step = replace(step, workspace=session.workspace)
        self._revise(replace(self._now, lesson=self._with([step], slice(index, index + 1))))
        self._announce(f"The step {'has this' if takes_picture else 'keeps its'} picture.")

    def delete(self) -> None:
        if self.can_delete:
            self._keep([index for index in self._indices if index not in self.chosen])

    def keep_ticked(self) -> None:
        if self.ticked and self.can_delete:
            self._keep(self.chosen)

    def duplicate(self) -> None:
        """The copies follow the last of their originals."""
        if chosen := self.chosen:
            copies = [replace(self.lesson.steps[index], is_main=False) for index in chosen]
            self._insert(copies, "duplicated", chosen[-1] + 1)

    def move(self, steps: Sequence[int], before: int) -> None:
        """Put these steps together in front of another, or at the end."""
        others = [index for index in self._indices if index not in steps]
        place = sum(index < before for index in others)
        order = [*others[:place], *steps, *others[place:]]
        if order != list(self._indices):
            self._reorder(order, frozenset(map(order.index, self.ticked)))
            self._announce(f"{_count(len(steps))} moved.")

    def shift(self, direction: int) -> None:
        """The chosen steps one place up (−1) or down (1)."""
        if chosen := self.chosen:
            self.move(chosen, chosen[0] - 1 if direction < 0 else chosen[-1] + 2)

    def undo(self) -> None:
        if self.history.can_undo:
            self._adopt(self.history.undo(self._now))

    def redo(self) -> None:
        if self.history.can_redo:
            self._adopt(self.history.redo(self._now))

    @property
    def _now(self) -> _Revision:
        return _Revision(self.lesson, self._classroom.index, self.ticked)

    @property
    def _indices(self) -> range:
        return range(len(self.lesson.steps))

    def _with(self, new: Sequence[Step], replaced: slice) -> Lesson:
        steps = list(self.lesson.steps)
        steps[replaced] = new
        return replace(self.lesson, steps=tuple(steps))

    def _ask_for_step(self, step: Step, replaced: slice) -> tuple[Step, bool] | None:
        """What is typed counts as unsaved meanwhile, so that the lesson's draft has it."""

        def note(typed: Step | None) -> None:
            self._being_typed = self._with([typed], replaced) if typed else None
            self.changed.emit()

        try:
            return ask_for_step(self._ask.window, step, self._session, note)
        finally:
            note(None)

    def _reword(self, lesson: Lesson, gesture: str) -> None:
        if lesson.steps:
            self._revise(replace(self._now, lesson=lesson), gesture)

    def _insert(self, new: Sequence[Step], verb: str, place: int | None = None) -> None:
        """By default, after the step on screen. The last new step is shown."""
        steps = self.lesson.steps
        place = min(self._classroom.index + 1, len(steps)) if place is None else place
        self._revise(_Revision(self._with(new, slice(place, place)), place + len(new) - 1))
        self._announce(f"{_count(len(new))} {verb}.")

    def _keep(self, kept: list[int]) -> None:
        deleted = len(self.lesson.steps) - len(kept)
        self._reorder(kept)
        self._announce(f"{_count(deleted)} deleted.")

    def _reorder(self, order: list[int], ticked: frozenset[int] = frozenset()) -> None:
        """The step on screen stays there. If it is left out, the one after it follows."""
        shown = min((index for index in order if index >= self._classroom.index), default=order[-1])
        lesson = replace(self.lesson, steps=tuple(self.lesson.steps[index] for index in order))
        self._revise(_Revision(lesson, order.index(shown), ticked))

    def _revise(self, revision: _Revision, gesture: Hashable = None) -> None:
        if self._classroom.lesson:
            self.history.record(self._now, gesture)
        self._adopt(revision)

    def _adopt(self, revision: _Revision) -> None:
        self._edited, self.ticked = revision.lesson, revision.ticked
        self._classroom.revise(revision.lesson, revision.shown)

    def _announce(self, news: str) -> None:
        self._session.informed.emit(f"{news} Ctrl+Z undoes it." if self.history.can_undo else news)

    def _follow(self) -> None:
        """Any lesson but the edited one has come from a file."""
        if self._classroom.lesson is not self._edited:
            self._stored = self._edited = self._classroom.lesson
            self.history, self._file, self.ticked = History(), None, frozenset()
        self.changed.emit()


def _count(steps: int) -> str:
    return "One step is" if steps == 1 else f"{steps} steps are"
