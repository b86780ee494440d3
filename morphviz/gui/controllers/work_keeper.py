"""Saves the user's work as it is made, and takes in what another window has saved.

It saves on the GUI thread, before the next key is handled. So no work is ever on its way to the
disk, and a window that is killed loses none.
"""

from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.errors import MorphvizError
from morphviz.gui.session import Session
from morphviz.workspace.corrections import Corrections
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.marks import UserMarks
from morphviz.workspace.opening_work import keeps_work, opening_work
from morphviz.workspace.state import Workspace
from morphviz.workspace.work import Work, merged
from morphviz.workspace.work_file import Entry, SetAside
from morphviz.workspace.work_store import WorkStore

_OTHER_WINDOW = "another window"


@dataclass(eq=False)
class _Visit:
    """One opening of a recording."""

    workspace: Workspace  # as it was last seen
    is_step: bool = False
    store: WorkStore | None = None  # None for a lesson's step, an example or the microphone
    saved: Entry | None = None  # as it was last read or written
    is_unsaved: bool = False  # the user has changed the work, and no file holds the change
    displaced: list[SetAside] = field(default_factory=list)  # for the next save to keep
    unused: list[SetAside] = field(default_factory=list)
    answered: set[str] = field(default_factory=set)
    told: set[str] = field(default_factory=set)

    @property
    def work(self) -> Work:
        return self.workspace.recording.work

    @property
    def saved_work(self) -> Work:
        return self.saved.work if self.saved else Work()

    def keep(self, given_up: SetAside) -> None:
        """For the menu alone, and not for the bar, as the user has just decided against it."""
        self.displaced.append(given_up)
        self.answered.add(given_up.key)

    def merged_with(self, entry: Entry) -> Work:
        work, displaced = merged(self.saved_work, self.work, entry.work)
        self.displaced += [SetAside(_OTHER_WINDOW, displaced)] if displaced else []
        return work

    def save(self) -> Work:
        """Returns the work with that of other windows in it."""

        def change(entry: Entry) -> Entry:
            work = self.merged_with(entry)
            set_aside = tuple(dict.fromkeys((*entry.set_aside, *self.displaced)))
            answered = tuple(sorted({*entry.answered, *self.answered}))
            return replace(entry, work=work, set_aside=set_aside, answered=answered)

        assert self.store
        self.saved = self.store.update(change)
        self.is_unsaved, self.displaced = False, []
        return self.saved.work


class WorkKeeper(QObject):
    offers_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._now = _Visit(session.workspace)
        self._left: list[_Visit] = []  # those with unsaved work, until the window closes
        self._file_revision = 0
        self.offers: list[SetAside] = []  # work that is set aside, and would add something
        session.changed.connect(self._follow)

    @property
    def is_on_step(self) -> bool:
        return self._now.is_step

    @property
    def open_offer(self) -> SetAside | None:
        """The first that the user has not answered."""
        answered = {*self._now.answered, *(self._now.saved.answered if self._now.saved else ())}
        return next((offer for offer in self.offers if offer.key not in answered), None)

    def open(
        self, workspace: Workspace, loaded: LoadedRecording, is_step: bool = False, origin: str = ""
    ) -> None:
        """Show a workspace with the work that belongs to its recording."""
        if self._now.is_unsaved:
            self._now.workspace = self._session.workspace
            self._left.append(self._now)
        recording = workspace.recording
        store = loaded.store if keeps_work(recording.path) and not is_step else None
        visit = self._resumed(workspace, is_step, store)
        if visit and (visit.store or not store):
            recording = recording.with_work(visit.work)
        elif store:
            # Marks that were made while the microphone ran have had no file until now.
            brought = recording.with_work(visit.work) if visit else recording
            work, saved, displaced, unused = opening_work(brought, store, origin)
            visit = _Visit(workspace, False, store, saved, bool(visit), displaced, unused)
            recording = recording.with_work(work)
        self._now = visit or _Visit(workspace, is_step)
        recording = replace(recording, work_made_on=store.key) if store else recording
        self._now.workspace, self._now.store = replace(workspace, recording=recording), store
        self._session.open(self._now.workspace, loaded)
        self._save() if self._now.is_unsaved else self._list_offers()

    def follow_take(self, take: Path, store: WorkStore) -> None:
        """A take has been saved, and its work has gone with it."""
        for visit in (self._now, *self._left):
            if visit.workspace.recording.path == take:
                visit.workspace = visit.workspace.with_recording_changed(path=store.sound.path)
                visit.store = store

    def answer(self, offer: SetAside, is_taken: bool) -> None:
        visit, session = self._now, self._session
        visit.answered.add(offer.key)
        if is_taken:
            if replaced := visit.work.colliding_with(offer.work):
                visit.keep(SetAside("before other work took its place", replaced))
            session.edit(session.workspace.with_work(visit.work.overlaid(offer.work)))
        elif visit.saved:  # with no work of the user's, there is no file to note the answer in
            self._save()
        self._list_offers()

    def secure(self) -> bool:
        """Save what a workspace has brought, before that file is written over."""
        visit = self._now
        if visit.store and (visit.displaced or visit.work != visit.saved_work):
            return self._save()
        return True

    def note_stored(self, *workspaces: Workspace) -> None:
        """A workspace's or a lesson's file holds these now."""
        held = [(each.recording.path, each.recording.work) for each in workspaces]
        for visit in (self._now, *self._left):
            if not visit.store and (visit.workspace.recording.path, visit.work) in held:
                visit.is_unsaved = False
        self._left = [visit for visit in self._left if visit.is_unsaved]

    def unsaved(self) -> list[Workspace]:
        """The work that no file holds, after another try at saving it."""
        self._now.workspace, lost = self._session.workspace, []
        for visit in (*self._left, self._now):
            if visit.is_unsaved and visit.store:
                self._save(visit)
            lost += [visit.workspace] if visit.is_unsaved and visit.work else []
        self._left = [visit for visit in self._left if visit.is_unsaved]
        return lost

    def _resumed(
        self, workspace: Workspace, is_step: bool, store: WorkStore | None
    ) -> _Visit | None:
        """An earlier visit with unsaved work. A lesson brings back that on its steps itself."""
        wanted = workspace.recording
        for visit in reversed(self._left):
            is_same = (visit.workspace.recording.path, visit.is_step) == (wanted.path, is_step)
            if visit.store and (not store or visit.store.key != store.key):
                continue
            if is_same and (wanted.work == visit.work or not (wanted.work or is_step)):
                self._left.remove(visit)
                return visit
        return None

    def _follow(self) -> None:
        visit, session = self._now, self._session
        before, visit.workspace = visit.work, session.workspace
        is_changed = visit.work != before
        is_looked_at = self._file_revision != session.request.file_revision
        self._file_revision = session.request.file_revision
        visit.is_unsaved = visit.is_unsaved or is_changed
        if visit.store and is_changed and (cleared := _cleared(before, visit.work)):
            visit.keep(SetAside("before you removed it all", cleared))
        if visit.store and visit.is_unsaved and (is_changed or is_looked_at):
            self._save()
        elif visit.store and is_looked_at:
            self._reread(visit, visit.store)

    def _reread(self, visit: _Visit, store: WorkStore) -> None:
        store.check_sound()
        if entry := store.read():
            work, visit.saved = visit.merged_with(entry), entry
            self._show(visit, work)
        self._list_offers()

    def _save(self, visit: _Visit | None = None) -> bool:
        visit = visit or self._now
        if visit.store is None:
            return False
        if visit.saved and visit.store.read() is None:  # its file has gone, so all is new again
            visit.saved = None
        try:
            self._show(visit, visit.save())
        except MorphvizError as error:
            visit.is_unsaved = True
            self._session.noticed.emit(f"{error} The window keeps it, and will try again.")
        self._list_offers()
        return not visit.is_unsaved

    def _show(self, visit: _Visit, work: Work) -> None:
        """Earlier states get another window's changes too, or undo would take those back."""
        before = visit.work
        if work != before:
            visit.workspace = visit.workspace.with_work(work)
            if visit is self._now:
                self._session.rework(
                    cache(lambda then: work if then == before else merged(before, then, work)[0])
                )

    def _list_offers(self) -> None:
        visit = self._now
        kept = *visit.displaced, *(visit.saved.set_aside if visit.saved else ()), *visit.unused
        self.offers = [offer for offer in dict.fromkeys(kept) if offer.work - visit.work]
        self.offers_changed.emit()
        for note in visit.store.notes if visit.store else ():
            if note not in visit.told:
                visit.told.add(note)
                self._session.noticed.emit(note)


def _cleared(before: Work, now: Work) -> Work:
    """What one key has wiped out. Undo ends with the next recording, so this is kept."""
    had_marks = len(before.marks.periods) + len(before.marks.unvoiced) > 1
    marks = before.marks if had_marks and not now.marks else UserMarks()
    corrections, confirmed = (
        then if len(then.stretches) > 1 and not left else Corrections()
        for then, left in ((before.corrections, now.corrections), (before.confirmed, now.confirmed))
    )
    return Work(marks, corrections, confirmed)
