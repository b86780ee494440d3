"""The open lesson: which step is on, on whose recording, and what is kept until it ends."""

from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.engine.stress import Stress
from morphviz.files.examples import RESOURCES
from morphviz.files.sound import Sound
from morphviz.gui.controllers.microphone import Microphone
from morphviz.gui.controllers.opener import WorkspaceOpener
from morphviz.gui.controllers.playback import Playback
from morphviz.gui.controllers.takes import Takes
from morphviz.gui.session import Session
from morphviz.teaching.lessons import Lesson, Step, neighbouring_lesson
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace


@dataclass(frozen=True)
class _Kept:
    """What is off screen, and can be gone back to. So a clicker is never met by a question."""

    before: Workspace | None = None  # the picture that the lesson took the place of
    own: Workspace | None = None  # the class's own recording, as it was last seen
    steps: tuple[tuple[Step, Workspace], ...] = ()  # those on which the user has worked

    @property
    def workspaces(self) -> list[Workspace]:
        return [w for w in (self.before, self.own, *(w for _, w in self.steps)) if w]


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
        opener.kept_beside = self._kept_beside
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

    def begin(self, lesson: Lesson, index: int = 0, own: Workspace | None = None) -> None:
        """With `own`, the lesson starts on that recording."""
        now = self._session.workspace
        if self.lesson is None:
            before = now.without_work() if self._is_own(now) else now
            self._kept, self.uses_own = replace(self._kept, before=before), self._session.is_live
        if own:
            self._kept, self.uses_own = replace(self._kept, own=own), True
        self._show(lesson, index)

    def end(self) -> bool:
        """Back to the picture from before, on the class's own recording if that is in use."""
        self._microphone.stop()
        kept, now = self._kept_now(), self._session.workspace
        back = kept.before or now
        if kept.own and (self.uses_own or kept.own.recording.path == back.recording.path):
            is_same = kept.own.recording.path == back.recording.path
            back = (back if is_same else back.opened_on(Recording())).on_recording_of(kept.own)
        elif back.view is None and back.recording.path is None:  # the window opened with the lesson
            back = back.on_recording_of(now)
        if not self._opener.may_lose([now, *kept.workspaces], [back]):
            return False
        self._kept = _Kept(own=kept.own and kept.own.without_work())
        self._showing = self._awaited = None
        self._turn_to(None, 0)
        self._opener.open(back, rereads=False, is_agreed=True)
        self.changed.emit()
        return True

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
        """The teacher's changed copy of the lesson. The picture stays as it is."""
        now, old, kept = self._session.workspace, self.step, self._kept_now()
        step = lesson.steps[index]
        if (
            kept.own and kept.own.recording.path == step.workspace.recording.path
        ):  # now it is the lesson's
            kept = replace(kept, own=None)
        if step.workspace is now or (old and self._showing and step.workspace is old.workspace):
            steps = tuple(pair for pair in kept.steps if pair[0] is not self._showing)
            kept, self._showing = replace(kept, steps=steps), step
        self._kept = kept
        self._turn_to(lesson, index)
        self.uses_own = self.uses_own and self._is_own(now)
        self._is_answered = True  # the author sees what was typed
        self._hold_back()
        self.changed.emit()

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
        if self.uses_own and kept.own and step.workspace.recording.path:
            picture, self._awaited = step.on(kept.own), None
        else:
            worked = next((w for other, w in kept.steps if other == step), step.workspace)
            picture = step.workspace.with_work_of(worked.recording)
            self._awaited = picture, step
        if session.is_live:
            session.update(picture)
        elif not self._opener.open(picture, rereads=False):
            self._turn_to(*was)
            self._is_answered = was_answered
        if not self._opener.is_opening:  # or else once the picture is there
            self._hold_back()
        self.changed.emit()

    def _turn_to(self, lesson: Lesson | None, index: int) -> None:
        self.lesson, self.index, self._has_run = lesson, index, False
        picture = self.step.workspace if self.step else None
        self._opener.opening_stress = (
            picture.stress if picture and picture.recording.path else Stress()
        )

    def _is_own(self, workspace: Workspace) -> bool:
        recording, steps = workspace.recording.path, self.lesson.steps if self.lesson else ()
        if recording is None or recording.is_relative_to(RESOURCES):
            return False
        return all(step.workspace.recording.path != recording for step in steps)

    def _kept_now(self, on_screen: Workspace | None = None) -> _Kept:
        """With what has been done to the picture on screen."""
        kept, now, step = self._kept, on_screen or self._session.workspace, self._showing
        if step:
            others = tuple(pair for pair in kept.steps if pair[0] != step)
            is_worked = now.recording.work != step.workspace.recording.work
            return replace(kept, steps=(*others, (step, now)) if is_worked else others)
        return replace(kept, own=now) if self._is_own(now) else kept

    def _kept_beside(self, workspace: Workspace) -> list[Workspace]:
        if self.lesson is None:
            return []
        kept = self._kept_now()
        kept = replace(kept, own=workspace) if self._is_own(workspace) else kept
        return [*kept.workspaces, *(step.workspace for step in self.lesson.steps)]

    def _notice_replacement(self, before: Workspace) -> None:
        self._hold_back()
        if self.lesson is None:
            return
        now, awaited = self._session.workspace, self._awaited
        self._kept = self._kept_now(before)
        self._showing, self._awaited = awaited[1] if awaited and awaited[0] is now else None, None
        # A file that is opened, or a take that is made, carries the lesson on.
        self.uses_own = self.uses_own or self._is_own(now)
        self.changed.emit()

    def _notice_run(self) -> None:
        if self.waits_to_run:
            self._has_run = True
            self.changed.emit()

    def _follow_take(self, take: Path, sound: Sound) -> None:
        before, own = (
            kept.with_recording_changed(path=sound.path)
            if kept and kept.recording.path == take
            else kept
            for kept in (self._kept.before, self._kept.own)
        )
        self._kept = replace(self._kept, before=before, own=own)
