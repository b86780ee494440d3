"""What the user has made, and has neither saved nor given up. It trusts only screen and disk."""

import soundfile

from morphviz.files.documents import LESSON, WORKSPACE, read_document
from morphviz.teaching.lessons import read_lesson, save_lesson
from morphviz.workspace.format import read_workspace


class Ledger:
    def __init__(self, user, folder):
        self._user, self._folder = user, folder
        self._files = {}  # the saved workspaces and lessons, which are never overwritten
        self._opened = []  # lessons as they were before any edit
        self._off_screen = []  # workspaces with work, which only a lesson may keep for later
        self._takes = set()

    def audit(self, before, lesson_before, answers, is_edit):
        """After a step. `answers` are its questions, each with the button or the path."""
        for path in set(self._folder.glob("saved-*.json")) - set(self._files):
            is_lesson = read_document(path, WORKSPACE, LESSON)[0] == LESSON
            self._files[path] = read_lesson(path) if is_lesson else read_workspace(path)
        discarded = " ".join(question for question, answer in answers if answer == "Discard")
        is_open = self._user.window.isVisible()
        lesson = self._user.controllers.classroom.lesson if is_open else None
        if not is_edit and lesson != lesson_before:
            is_safe = lesson_before in (None, *self._opened) or self._is_on_disk(lesson_before)
            assert is_safe or "unsaved steps" in discarded, "a lesson has gone"
            self._opened.append(lesson)

        self._off_screen += [before] if before.recording.work and not is_edit else []
        holders = [self._user.workspace] if is_open else []
        for held in filter(None, (*self._files.values(), lesson, lesson_before)):
            holders += [step.workspace for step in held.steps] if hasattr(held, "steps") else [held]
        self._off_screen = [
            workspace
            for workspace in self._off_screen
            if workspace.recording.name not in discarded
            and not any(
                workspace.recording.work.items() <= other.recording.work.items()
                for other in holders
            )
        ]
        assert lesson or not self._off_screen, f"{self._off_screen[0].recording.work} has gone"

        gone = {take for take in self._takes if not take.exists()}
        saved = [path for question, path in answers if question == "Save take" and path != "Cancel"]
        assert len(gone) <= len(saved) or "left unsaved" in discarded, f"{gone} has gone"
        assert all(soundfile.info(path).frames for path in saved)
        self._takes = (self._takes - gone) | set(self._user.controllers.takes.unsaved)

    def _is_on_disk(self, lesson):
        """Compared as stored, since a user's detector is another object each time it is read."""
        save_lesson(copy := self._folder / "lesson.json", lesson)
        return copy.read_bytes() in [path.read_bytes() for path in self._files]
