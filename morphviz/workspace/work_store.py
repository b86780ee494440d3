"""Where one sound's work is read and saved. Reading never writes, and saving never drops work.

The work lies beside the sound, or in the user's data folder if it cannot be written there. That
folder also notes where each sound was last worked on, so that the work follows a sound that moves.
"""

import hashlib
import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from itertools import count
from pathlib import Path

import platformdirs

from morphviz.errors import MorphvizError
from morphviz.files.atomic import atomic_write, folder_locked, remove_old_drafts
from morphviz.files.digests import file_digest, samples_digest
from morphviz.files.documents import NewerVersion
from morphviz.files.paths import cause_of, is_file, stamp
from morphviz.files.sound import Sound, open_sound
from morphviz.workspace.work import SoundKey, Work, merged
from morphviz.workspace.work_file import (
    WORK_SUFFIX,
    Entry,
    SetAside,
    read_entries,
    work_file_of,
    write_entries,
)

_SAME_LENGTH_S = 0.001


class WorkStore:
    """It stays with the sound as that was when it was opened, whatever becomes of the file."""

    def __init__(self, sound: Sound) -> None:
        self.sound, self._stamp = sound, stamp(sound.path)
        self.key = SoundKey(file_digest(sound.path), sound.channel)
        self._home = self._find_home()  # the path beside which the work lies
        self._duration = round(sound.duration, 6)  # now, since streaming may correct a header's
        self.notes: list[str] = []  # reading and saving add to them
        self.is_channel_by_work = False  # and not the one that seems to have the voice
        self._has_saved = False
        self._followed: Path | None = None  # the sound's earlier path, where its work still lies

    def read(self) -> Entry | None:
        entry, self._followed = self._entry_at(self._home, self.notes), None
        if entry is None:
            for path, found in self._elsewhere():
                if not _is_still_at(path, found.sound):
                    self._followed = path
                    self._note(
                        f"{self.sound.path.name} has the work that was done on it as {path}."
                    )
                    return found
        return entry

    def unused(self) -> list[SetAside]:
        """The work on other versions of the sound, and on copies of it."""
        earlier = (
            SetAside(f"before {self.sound.path.name} was changed{self._lengths(entry)}", entry.work)
            for entry in reversed(self._entries())
            if entry.sound.digest != self.key.digest and not self._is_ours(entry)
        )
        home = self._home.absolute()
        converted = (
            SetAside(f"the earlier {path.name}{self._lengths(entry)}", entry.work)
            for path in _without_sound(home.parent, stamp(home.parent))
            if path.stem == home.stem
            for entry in reversed(_readable(work_file_of(path), []))
            if entry.sound.digest != self.key.digest and not self._is_ours(entry)
        )
        copies = (SetAside(f"the copy {path}", entry.work) for path, entry in self._elsewhere())
        return [each for each in (*earlier, *converted, *copies) if each.work]

    def worked_channels(self) -> dict[int, Work]:
        same = (entry for entry in self._entries() if entry.sound.digest == self.key.digest)
        return {entry.sound.channel: entry.work for entry in same if entry.work}

    def update(self, change: Callable[[Entry], Entry]) -> Entry:
        """Save what `change` makes of the present entry. No other window saves in between."""
        sound = self._home
        if not self._has_saved:
            self._has_saved = True
            remove_old_drafts(sound.parent)
        with folder_locked(sound.parent):
            own = Entry(self.key, self._duration, self._samples)
            present = self.read() or own
            samples = own.samples or present.samples
            entry = replace(change(present), sound=own.sound, samples=samples, base=None)
            beside, private = _files_of(sound)
            try:
                self._put(beside, entry)
                outdated = [private]
            except MorphvizError as error:
                base = (self._entry_in(beside, []) or own).work
                self._put_private(private, replace(entry, base=base), error)
                outdated = []
            for file in (*outdated, *(_files_of(self._followed) if self._followed else ())):
                self._remove_from(file)
        with suppress(OSError, MorphvizError):  # it only helps to find a sound that has moved
            if _last_place(self.key) != sound.absolute():
                _place_file(self.key).parent.mkdir(parents=True, exist_ok=True)
                with atomic_write(_place_file(self.key)) as place:
                    place.write(os.fsencode(sound.absolute()))
        return entry

    def check_sound(self) -> None:
        """Note it if the file no longer holds the sound that was opened."""
        path = self.sound.path
        if stamp(path) not in (self._stamp, None) and not _is_still_at(path, self.key):
            self._note(
                f"{path.name} has changed since it was opened. The window still shows the earlier "
                "sound, and your work stays with that; open the file again to see the new one."
            )

    def _find_home(self) -> Path:
        """A link and its target are one sound, so the one that has work on it serves both."""
        path, real = self.sound.path, Path(os.path.realpath(self.sound.path))
        names = (p for p in (path, real, _last_place(self.key)) if p)
        same = (name for name in names if os.path.realpath(name) == str(real))
        return next((name for name in same if any(map(is_file, _files_of(name)))), path)

    @cached_property
    def _samples(self) -> str | None:
        with suppress(MorphvizError):
            return samples_digest(self.sound) if stamp(self.sound.path) == self._stamp else None
        return None

    def _is_ours(self, entry: Entry) -> bool:
        if entry.sound.channel != self.key.channel or entry.sound == self.key:
            return entry.sound == self.key
        is_as_long = abs(entry.duration - self._duration) < _SAME_LENGTH_S
        return is_as_long and entry.samples is not None and entry.samples == self._samples

    def _lengths(self, entry: Entry) -> str:
        """The sign that the work's times may no longer fit."""
        then, now = f"{entry.duration:.2f}", f"{self._duration:.2f}"
        return "" if then == now else f" ({then} s long then, {now} s now)"

    def _entries(self) -> list[Entry]:
        return [entry for file in _files_of(self._home) for entry in _readable(file, [])]

    def _entry_in(self, file: Path, notes: list[str]) -> Entry | None:
        return next(filter(self._is_ours, _readable(file, notes)), None)

    def _entry_at(self, sound: Path, notes: list[str]) -> Entry | None:
        beside, private = (self._entry_in(file, notes) for file in _files_of(sound))
        if not (beside and private):
            return beside or private
        work, displaced = merged(private.base or Work(), private.work, beside.work)
        set_aside = *beside.set_aside, *private.set_aside, SetAside("the sound's folder", displaced)
        kept = tuple(each for each in dict.fromkeys(set_aside) if each.work)
        return replace(private, work=work, set_aside=kept)

    def _elsewhere(self) -> Iterator[tuple[Path, Entry]]:
        """Where this sound was last worked on, and beside it under a name that no sound has now."""
        sound = self._home.absolute()
        paths = _last_place(self.key), *_without_sound(sound.parent, stamp(sound.parent))
        for path in dict.fromkeys(paths):
            if path and path != sound and (entry := self._entry_at(path, [])):
                yield path, entry

    def _put(self, file: Path, entry: Entry) -> None:
        try:
            entries = read_entries(file)
        except MorphvizError as error:
            if not _is_damaged(file, error):
                raise
            self._note(f"The damaged {file.name} is kept as {_set_aside(file).name}.")
            entries = ()
        write_entries(file, [*(other for other in entries if not self._is_ours(other)), entry])

    def _put_private(self, file: Path, entry: Entry, refusal: MorphvizError) -> None:
        name = self.sound.path.name
        with suppress(OSError):  # writing says why
            file.parent.mkdir(parents=True, exist_ok=True)
        try:
            self._put(file, entry)
        except MorphvizError as error:
            raise MorphvizError(f"Your work on {name} is not saved: {_cause(error)}.") from None
        self._note(
            f"Your work on {name} is saved in {file.parent}, and not beside the sound: "
            f"{_cause(refusal)}."
        )

    def _remove_from(self, file: Path) -> None:
        with suppress(OSError, MorphvizError):
            entries = read_entries(file)
            if not (others := [entry for entry in entries if not self._is_ours(entry)]):
                file.unlink()
            elif len(others) < len(entries):
                write_entries(file, others)

    def _note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)


def open_store(path: Path, channel: int | None = None) -> WorkStore:
    """Unless a channel is named, work on another one outranks the guess of where the voice is."""
    store = WorkStore(guessed := open_sound(path, channel))
    others = [number for number in store.worked_channels() if 1 <= number <= guessed.channels]
    if channel is None and others and guessed.channel not in others:
        store = WorkStore(open_sound(path, min(others)))
        store.is_channel_by_work = True
        store.sound.note(f"has your work on channel {min(others)}, so that one is used.")
    return store


def copy_work(take: Path, saved: Path) -> None:
    """To the same sound in another file, channel by channel."""
    for channel in WorkStore(open_sound(take, 1)).worked_channels():
        if entry := WorkStore(open_sound(take, channel)).read():
            WorkStore(open_sound(saved, channel)).update(partial(_instead, entry))


def delete_work(take: Path) -> None:
    for file in _files_of(take):
        with suppress(OSError):
            file.unlink()


def work_stamps(sounds: Iterable[Path]) -> dict[Path, Hashable]:
    """Each changes when that sound's work does."""
    has_private = any(_data_folder().glob(f"*{WORK_SUFFIX}"))
    return {
        sound: (stamp(work_file_of(sound)), stamp(_files_of(sound)[1]) if has_private else None)
        for sound in sounds
    }


def _instead(entry: Entry, _present: Entry) -> Entry:
    return entry


def _files_of(sound: Path) -> tuple[Path, Path]:
    """Beside the sound, and in the user's data folder."""
    place = os.fsencode(Path(os.path.realpath(sound.parent), sound.name))
    name = f"{sound.name[:40]}-{hashlib.sha256(place).hexdigest()[:16]}"
    return work_file_of(sound), work_file_of(_data_folder() / name)


def _data_folder() -> Path:
    return platformdirs.user_data_path("morphviz", appauthor=False) / "work"


def _place_file(sound: SoundKey) -> Path:
    return _data_folder() / "places" / sound.digest


def _last_place(sound: SoundKey) -> Path | None:
    try:
        place = _place_file(sound).read_bytes()
    except OSError:
        return None
    path = Path(os.fsdecode(place))
    return path if path.name and b"\0" not in place else None


def _is_still_at(path: Path, sound: SoundKey) -> bool:
    try:
        return file_digest(path) == sound.digest
    except MorphvizError:
        return False


@lru_cache(maxsize=16)
def _without_sound(folder: Path, _stamp: Hashable) -> tuple[Path, ...]:
    """The paths of the sounds that have gone from a folder and left their work behind."""
    try:
        names = set(os.listdir(folder))  # noqa: PTH208
    except OSError:
        return ()
    worked = {name.removesuffix(WORK_SUFFIX) for name in names if name.endswith(WORK_SUFFIX)}
    return tuple(folder / name for name in sorted(worked - names) if name.strip("."))


def _readable(file: Path, notes: list[str]) -> tuple[Entry, ...]:
    try:
        return read_entries(file)
    except MorphvizError as error:
        if (note := f"{error} The work in it is not used, and the file is kept.") not in notes:
            notes.append(note)
        return ()


def _is_damaged(file: Path, error: MorphvizError) -> bool:
    """A file of a newer version, or one that only another user may read, is whole."""
    return not isinstance(error, NewerVersion) and is_file(file) and os.access(file, os.R_OK)


def _set_aside(file: Path) -> Path:
    names = (file.with_name(f"{file.name}.damaged{f'-{n}' * (n > 1)}") for n in count(1))
    try:
        return file.rename(next(name for name in names if not os.path.lexists(name)))
    except OSError as error:
        raise MorphvizError(f"{file} was not saved: {cause_of(error)}.") from None


def _cause(error: MorphvizError) -> str:
    """Without the advice to choose another folder, which nobody is asked for here."""
    return str(error).split(" was not saved: ")[-1].split("; ")[0].removesuffix(".")
