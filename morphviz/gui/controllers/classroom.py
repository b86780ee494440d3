"""The open lesson: which step is on, on whose recording, and what is kept until it ends."""

from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.files.examples import RESOURCES
from morphviz.gui.controllers.microphone import Microphone
from morphviz.gui.controllers.opener import WorkspaceOpener
from morphviz.gui.controllers.playback import Playback
from morphviz.gui.controllers.takes import Takes
from morphviz.gui.session import Session
from morphviz.teaching.lessons import Lesson, Step, neighbouring_lesson
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.work import Work
from morphviz.workspace.work_store import WorkStore


@dataclass(frozen=True)
class _Kept:
    """What is off screen, and can be gone back to. So a clicker is never met by a question."""

    before: Workspace | None = None  # the picture that the lesson took the place of
    own: Workspace | None = None  # the class's own recording, as it was last seen
    steps: tuple[tuple[Step, Workspace], ...] = ()  # those on which the user has worked


class Classroom(QObject):
    changed = Signal()

    def __init__(
        self,
        session: Session,
        opener: WorkspaceOpener,
        microphone: Microphone,
        takes: Takes,
        playback: Playback,
    ) -> None:
        super().__init__(session)
        self._session, self._opener, self._microphone = session, opener, microphone
        self._playback = playback
        self.lesson: Lesson | None = None
        self.index = 0
        self.uses_own = False
        self._is_answered = self._has_run = False
        self._kept = _Kept()
        self._showing: Step | None = None  # the step whose own recording is on screen
        self._awaited: tuple[Workspace, Step] | None = None  # and one that is still being read
        self._taught_on: Path | None = None  # the own recording that a step was last shown on
        opener.failed.connect(self.changed)
        session.replaced.connect(self._notice_replacement)
        takes.saved.connect(self._follow_take)
        playback.swept.connect(self._notice_run)

    @property
    def step(self) -> Step | None:
        return self.lesson.steps[self.index] if self.lesson else None

    @property
    def is_asking(self) -> bool:
        """The step's question is open, and its text and some of its picture are held back."""
        return bool(self.step and self.step.question) and not self._is_answered

    @property
    def waits_to_run(self) -> bool:
        """The step has an animation that the class has yet to see."""
        step, session = self.step, self._session
        if step is None or self._has_run or self.is_asking or self.is_away or session.is_live:
            return False
        return step.is_animated and session.workspace.page == step.workspace.page

    @property
    def has_own(self) -> bool:
        return self._kept_now().own is not None

    @property
    def own_in_use(self) -> Workspace | None:
        return self._kept_now().own if self.uses_own else None

    @property
    def is_away(self) -> bool:
        """Another sound than the step's is on screen, so the text may not fit the picture."""
        step, now = self.step, self._session.workspace
        if (
            step is None
            or self._opener.is_opening
            or now.recording.path == step.workspace.recording.path
        ):
            return False
        return not (step.workspace.recording.path and self._is_own(now))

    def begin(
        self,
        lesson: Lesson,
        index: int = 0,
        own: Workspace | None = None,
        is_answered: bool = False,
    ) -> None:
        """With `own`, the lesson starts on that recording."""
        now = self._session.workspace
        if self.lesson is None:
            before = now.with_work(Work()) if self._is_own(now) else now
            self._kept, self.uses_own = replace(self._kept, before=before), self._session.is_live
        if own:
            self._kept, self.uses_own = replace(self._kept, own=own), True
        self._show(lesson, index, is_answered)

    def end(self) -> None:
        """Back to the picture from before, on the class's own recording if that is in use."""
        self._microphone.stop()
        kept, now = self._kept_now(), self._session.workspace
        back = kept.before or now
        if kept.own and (self.uses_own or kept.own.recording.path == back.recording.path):
            is_same = kept.own.recording.path == back.recording.path
            back = (back if is_same else back.opened_on(Recording())).on_recording_of(kept.own)
        elif back.view is None and back.recording.path is None:  # the window opened with the lesson
            back = back.on_recording_of(now)
        self._kept = _Kept(own=kept.own and kept.own.with_work(Work()))
        self._showing = self._awaited = None
        self._turn_to(None, 0)
        self._opener.open(back, rereads=False)
        self.changed.emit()

    def go_to(self, index: int, is_answered: bool = False) -> None:
        if self.lesson and 0 <= index < len(self.lesson.steps):
            self._show(self.lesson, index, is_answered)

    def advance(self, steps: int) -> None:
        """A click forward (1) or back (−1), or the step afresh (0).

        A question takes a click, and so does an animation, once its picture is there.
        """
        if self._turns_question(steps):
            self._is_answered, self._has_run = steps > 0, False
            self._hold_back()
            self.changed.emit()
        elif steps > 0 and self.waits_to_run and not self._opener.is_opening:
            self._playback.sweep()
        elif neighbour := self.lesson_beyond(steps):
            self._show(neighbour, 0 if steps > 0 else len(neighbour.steps) - 1, steps < 0)
        else:
            self.go_to(self.index + steps, steps < 0 if steps else self._is_answered)

    def can_advance(self, steps: int) -> bool:
        is_inside = self.lesson and 0 <= self.index + steps < len(self.lesson.steps)
        stays = self._turns_question(steps) or (steps > 0 and self.waits_to_run)
        return bool(is_inside or stays or self.lesson_beyond(steps))

    def lesson_beyond(self, steps: int) -> Lesson | None:
        """The bundled lessons follow one another, so that a clicker serves for a whole hour."""
        if self.lesson is None or 0 <= self.index + steps < len(self.lesson.steps):
            return None
        return neighbouring_lesson(self.lesson, steps)

    def use_own(self, uses_own: bool) -> None:
        self.uses_own = uses_own and self.has_own
        self.advance(0)

    def revise(self, lesson: Lesson, index: int) -> None:
        """The teacher's changed copy of the lesson. A picture that is still the step's stays."""
        now, old, step = self._session.workspace, self.step, lesson.steps[index]
        is_same = old is not None and step.workspace is old.workspace
        kept = self._kept_now()
        if not (is_same or step.workspace is now):
            if old:  # the change stands even if its picture cannot be opened
                self._kept = kept
                self._turn_to(lesson, index)
            self.begin(lesson, index, is_answered=True)
            return
        self.uses_own = self.uses_own and old is not None
        if not is_same and self._gives_own_to(lesson):
            kept, self.uses_own = replace(kept, own=None), False
        if self._awaited and is_same:
            self._awaited = self._awaited[0], step
        elif self._showing or not is_same:
            steps = tuple(pair for pair in kept.steps if pair[0] is not self._showing)
            kept, self._showing = replace(kept, steps=steps), step
        self._kept = kept
        self._turn_to(lesson, index)
        self._is_answered = True  # the author sees what was typed
        self._hold_back()
        self.changed.emit()

    def _gives_own_to(self, lesson: Lesson) -> bool:
        """Whether the own recording on screen was opened only to make a step of it.

        That is how a lesson on several of the teacher's recordings is written, and its other steps
        must keep theirs. A recording that the lesson is being taught on stays the class's own.
        """
        now = self._session.workspace
        if not self._is_own(now):
            return False
        sounds = {step.workspace.recording.path for step in lesson.steps} - {now.recording.path}
        is_taught_on = self._taught_on == now.recording.path
        return not self.uses_own or (not is_taught_on and any(map(_is_users, sounds)))

    def _turns_question(self, steps: int) -> bool:
        has_question = self.step is not None and self.step.question is not None
        return has_question and steps == (-1 if self._is_answered else 1)

    def _hold_back(self) -> None:
        self._session.hold_back(self.step if self.is_asking and not self.is_away else None)

    def _show(self, lesson: Lesson, index: int, is_answered: bool = False) -> None:
        session, step = self._session, lesson.steps[index]
        if not (self.uses_own and step.workspace.recording.path):
            self._microphone.stop()  # the take is kept, as the class's own recording
        was, kept = (self.lesson, self.index), self._kept_now()
        self._kept = kept  # now, because what counts as the class's own depends on the lesson
        was_answered, self._is_answered = self._is_answered, is_answered
        self._turn_to(lesson, index)
        session.cleared.emit()
        own = kept.own if self.uses_own else None
        self._taught_on = own.recording.path if own else None
        if own and step.workspace.recording.path not in (None, own.recording.path):
            picture, self._awaited = step.on(own), None
        else:
            worked = next((w for other, w in kept.steps if other == step), step.workspace)
            picture = step.workspace.with_work(worked.recording.work)
            self._awaited = picture, step
        if session.is_live:
            session.update(picture)
        elif not self._opener.open(picture, rereads=False, is_step=self._awaited is not None):
            self._turn_to(*was)
            self._is_answered = was_answered
        if not self._opener.is_opening:  # or else once the picture is there
            self._hold_back()
        self.changed.emit()

    def _turn_to(self, lesson: Lesson | None, index: int) -> None:
        self.lesson, self.index, self._has_run = lesson, index, False
        self._opener.step = self.step

    def _is_own(self, workspace: Workspace) -> bool:
        """A step may have been made of the class's own recording, which it then still is."""
        path, steps = workspace.recording.path, self.lesson.steps if self.lesson else ()
        if self._kept.own and self._kept.own.recording.path == path:
            return True
        return _is_users(path) and all(step.workspace.recording.path != path for step in steps)

    def _becomes_own(self, opened: Workspace) -> bool:
        """A sound that the user opens does, unless it is that of the step on screen."""
        path, step = opened.recording.path, self.step
        return _is_users(path) and not (step and step.workspace.recording.path == path)

    def _kept_now(self, on_screen: Workspace | None = None) -> _Kept:
        """With what has been done to the picture on screen."""
        kept, now, step = self._kept, on_screen or self._session.workspace, self._showing
        if step:
            others = tuple(pair for pair in kept.steps if pair[0] != step)
            is_worked = now.recording.work != step.workspace.recording.work
            return replace(kept, steps=(*others, (step, now)) if is_worked else others)
        return replace(kept, own=now) if self._is_own(now) else kept

    def _notice_replacement(self, before: Workspace) -> None:
        self._hold_back()
        if self.lesson is None:
            return
        now, awaited = self._session.workspace, self._awaited
        self._kept = self._kept_now(before)
        self._showing, self._awaited = awaited[1] if awaited and awaited[0] == now else None, None
        # A file that is opened, or a take that is made, carries the lesson on.
        if self._becomes_own(now):
            self._kept, self.uses_own = replace(self._kept, own=now), True
        self.changed.emit()

    def _notice_run(self) -> None:
        if self.waits_to_run:
            self._has_run = True
            self.changed.emit()

    def _follow_take(self, take: Path, store: WorkStore) -> None:
        before, own = (
            kept.with_recording_changed(path=store.sound.path)
            if kept and kept.recording.path == take
            else kept
            for kept in (self._kept.before, self._kept.own)
        )
        self._kept = replace(self._kept, before=before, own=own)
        self._taught_on = store.sound.path if self._taught_on == take else self._taught_on


def _is_users(sound: Path | None) -> bool:
    return sound is not None and not sound.is_relative_to(RESOURCES)
