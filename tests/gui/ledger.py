"""What the user has made, and has neither saved nor given up. It trusts only screen and disk."""

import json

import soundfile

from morphviz.files.documents import LESSON, WORKSPACE, read_document
from morphviz.files.examples import RESOURCES
from morphviz.teaching.lessons import save_lesson
from morphviz.workspace.work import Work
from morphviz.workspace.work_file import read_entries, work_file_of


class Ledger:
    def __init__(self, user, folder):
        self._user, self._folder = user, folder
        self._opened = []  # lessons as they were before any edit
        self._made = {}  # by sound, the work that must lie beside it
        self._unsaved = {}  # by name, what was made on an example or on a lesson's step
        self._takes = set()

    def audit(self, before, lesson_before, answers, is_edit):
        """After a step. `answers` are its questions, each with the button or the path."""
        discarded = " ".join(question for question, answer in answers if answer == "Discard")
        is_open = self._user.window.isVisible()
        lesson = self._user.controllers.classroom.lesson if is_open else None
        if not is_edit and lesson != lesson_before:
            is_safe = lesson_before in (None, *self._opened) or self._is_on_disk(lesson_before)
            assert is_safe or "unsaved steps" in discarded, "a lesson has gone"
            self._opened.append(lesson)

        was, now = before.recording, self._user.workspace.recording
        if is_edit and was.path == now.path and was.work != now.work:
            steps = [step.workspace.recording.path for step in lesson.steps] if lesson else []
            is_own = now.path and not now.path.is_relative_to(RESOURCES)
            if is_own and (now.path not in steps or now.work in _saved(now.path)):
                self._made[now.path] = now.work
            else:
                self._unsaved[now.name] = now.work
        if not is_open:
            asked = " ".join(question for question, _ in answers)
            stored = [work for path in self._files for work in _work_in(path)]
            for name, work in self._unsaved.items():
                assert not work or name in asked or work in stored, f"{work} has gone"

        gone = {take for take in self._takes if not take.exists()}
        saved = [path for question, path in answers if question == "Save take" and path != "Cancel"]
        assert len(gone) <= len(saved) or "left unsaved" in discarded, f"{gone} has gone"
        assert all(soundfile.info(path).frames for path in saved)
        for take in gone & set(self._made):
            work = self._made.pop(take)
            if saved:
                self._made[self._user.controllers.takes.saved_as[take]] = work
        for sound, work in self._made.items():
            assert any(not work - each for each in _saved(sound)) or not work, f"{work} has gone"
        self._takes = (self._takes - gone) | set(self._user.controllers.takes.unsaved)

    @property
    def _files(self):
        return list(self._folder.glob("saved-*[0-9].json"))  # and not a saved take's work

    def _is_on_disk(self, lesson):
        """Compared as stored, since a user's detector is another object each time it is read."""
        save_lesson(copy := self._folder / "lesson.json", lesson)
        return json.loads(copy.read_bytes()) in [json.loads(f.read_bytes()) for f in self._files]


def _saved(sound):
    return [entry.work for entry in read_entries(work_file_of(sound))]


def _work_in(path):
    kind, node = read_document(path, WORKSPACE, LESSON)
    stored = [step["workspace"] for step in node["steps"].elements()] if kind == LESSON else [node]
    return map(Work.from_json, stored)
