"""A copy of the lesson that has unsaved changes, so that a crash does not lose them.

A draft is an ordinary lesson file in the user's data folder. The window that writes it holds a
lock beside it, so a draft whose lock can be taken was left behind.
"""

import time
import uuid
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QLockFile

from morphviz.errors import MorphvizError
from morphviz.files.documents import SUFFIX
from morphviz.files.paths import cause_of
from morphviz.gui.controllers.documents import Documents
from morphviz.gui.controllers.lesson_editor import LessonEditor
from morphviz.gui.dialogs.questions import DISCARD, Questions
from morphviz.gui.session import Session
from morphviz.teaching.lessons import Lesson, lesson_heading, read_lesson, save_lesson
from morphviz.workspace.format import Permit

_OPEN, _LATER = "Open", "Later"


class LessonDrafts:
    def __init__(
        self,
        session: Session,
        ask: Questions,
        editor: LessonEditor,
        documents: Documents,
        permit: Permit,
    ) -> None:
        self._session, self._ask, self._editor = session, ask, editor
        self._documents, self._permit = documents, permit
        self._folder = user_data_path("morphviz", appauthor=False) / "drafts"
        name = f"Lesson {time.strftime('%Y-%m-%d %H.%M.%S')} {uuid.uuid4().hex[:8]}{SUFFIX}"
        self._path = self._folder / name
        self._lock = _lock_of(self._path)
        self._drafted: Lesson | None = None
        self._has_failed = False
        editor.changed.connect(self._follow)

    def offer_recovered(self) -> None:
        """Newest first, until one is opened."""
        for draft in sorted(self._folder.glob(f"*{SUFFIX}"), reverse=True):
            lock = _lock_of(draft)
            if draft == self._path or not lock.tryLock(0):
                continue
            try:
                if self._offer(draft):
                    return
            except MorphvizError as error:
                self._session.noticed.emit(f"{error} It is a lesson's draft, in {self._folder}.")
            finally:
                lock.unlock()

    def discard(self) -> None:
        """The changes are saved, undone or given up."""
        if self._drafted:
            _delete(self._path)
            self._lock.unlock()
            self._drafted = None

    def _offer(self, draft: Path) -> bool:
        question = f"The lesson “{lesson_heading(draft)[0]}” has unsaved changes from last time."
        answer = self._ask.choice(question, [_OPEN, DISCARD, _LATER])
        if answer == DISCARD:
            _delete(draft)
        elif answer == _OPEN:
            before = self._editor.lesson
            self._documents.open_lesson(read_lesson(draft, self._permit))
            if self._editor.lesson is not before:
                self._editor.mark_unsaved()
                if not self._has_failed:  # this window's own draft holds it now
                    _delete(draft)
        return answer == _OPEN

    def _follow(self) -> None:
        lesson = self._editor.unsaved
        if lesson is None:
            self.discard()
        elif lesson is not self._drafted:
            self._write(lesson)

    def _write(self, lesson: Lesson) -> None:
        self._drafted, had_failed = lesson, self._has_failed
        try:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            save_lesson(self._path, lesson)
            self._has_failed = False
        except (OSError, MorphvizError) as error:
            self._has_failed = True
            if not had_failed:
                cause = (
                    f"{self._folder}: {cause_of(error)}." if isinstance(error, OSError) else error
                )
                self._session.noticed.emit(f"Save the lesson, as no draft can be kept. {cause}")


def _lock_of(draft: Path) -> QLockFile:
    lock = QLockFile(str(draft.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # it is stale once its process has ended, and never by age
    return lock


def _delete(draft: Path) -> None:
    with suppress(OSError):  # then it is offered once more, which loses nothing
        draft.unlink()
