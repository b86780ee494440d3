"""The takes that are not saved yet.

A take stays on disk until the user saves or discards it, so opening another file loses nothing.
"""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.engine.jobs import Job
from morphviz.errors import MorphvizError
from morphviz.files.takes import discard_take, save_take
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.dialogs.questions import CANCEL, DISCARD, SAVE, Questions
from morphviz.gui.session import Session
from morphviz.workspace.work_store import WorkStore, copy_work, delete_work, open_store

_KEEP = "Keep for next time"


class Takes(QObject):
    changed = Signal()
    saved = Signal(
        object, object
    )  # the take's path, and the WorkStore of the sound that replaces it
    closing = Signal()  # takes are about to be deleted, so nothing may go on reading them

    def __init__(self, session: Session, ask: Questions, preferences: Preferences) -> None:
        super().__init__(session)
        self._session, self._ask, self._preferences = session, ask, preferences
        self.unsaved: list[Path] = []
        self.saved_as: dict[Path, Path] = {}
        session.opened.connect(self._remember_unless_a_take)

    @property
    def is_open_take_unsaved(self) -> bool:
        return self._session.workspace.recording.path in self.unsaved

    def add(self, *takes: Path) -> None:
        self.unsaved += takes
        for take in takes:  # a name is free again once its take is saved
            self.saved_as.pop(take, None)
        self.changed.emit()

    def lasting(self, recording: Path) -> Path | None:
        """Where a recording will stay. A take is saved first, unless the user cancels."""
        if recording in self.unsaved:
            return self.saved_as[recording] if self.save(recording) else None
        return self.saved_as.get(recording, recording)

    def save(self, take: Path) -> bool:
        session, kinds = self._session, {".wav": "WAV", ".flac": "FLAC"}
        if not (path := self._ask.save("Save take", self._preferences.folder / take.stem, kinds)):
            return False
        sound = session.loaded and session.loaded.sound
        channel = sound.channel if sound and sound.path == take else None

        def write(_: Job) -> WorkStore:
            save_take(take, path)
            copy_work(take, path)
            return open_store(path, channel)

        def move(store: WorkStore) -> None:
            self.saved_as[take] = path
            self.saved.emit(take, store)
            self._preferences.remember(path)
            self.discard([take])
            session.informed.emit(f"Saved {path.name}.")

        return session.jobs.complete(f"Saving {path.name}", write, move)

    def save_open(self) -> None:
        if take := self._session.workspace.recording.path:
            self.lasting(take)

    def may_close(self) -> bool:
        if not self.unsaved:
            return True
        question = f"{count_in_words(self.unsaved)} would be left unsaved."
        answer = self._ask.choice(question, [SAVE, _KEEP, DISCARD, CANCEL])
        if answer == SAVE:
            return all(self.save(take) for take in list(self.unsaved))
        if answer == DISCARD:
            self.closing.emit()
            self.discard(list(self.unsaved))
        return answer != CANCEL

    def discard(self, takes: list[Path]) -> None:
        for take in takes:
            self.unsaved.remove(take)
            try:
                discard_take(take)
                delete_work(take)
            except MorphvizError as error:
                self._session.noticed.emit(str(error))
        self.changed.emit()

    def _remember_unless_a_take(self) -> None:
        recording = self._session.workspace.recording.path
        if recording and not self._session.is_live and not self.is_open_take_unsaved:
            self._preferences.remember(recording)


def count_in_words(takes: list[Path]) -> str:
    return "One take" if len(takes) == 1 else f"{len(takes)} takes"
