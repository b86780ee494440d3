"""The recordings of a folder, with stamps that tell when their files have changed."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Generic, TypeVar

from morphviz.batch.pool import Outcome
from morphviz.detectors.declare import Settings
from morphviz.engine.jobs import Progress
from morphviz.engine.tasks import Task
from morphviz.errors import MorphvizError
from morphviz.files.companions import with_neighbours
from morphviz.files.examples import EXAMPLES
from morphviz.files.paths import SOUND_SUFFIXES, PathLike, cause_of, stamp
from morphviz.files.references import find_trusted_reference
from morphviz.workspace.tracks import TrackChoice
from morphviz.workspace.work_store import work_stamps

T = TypeVar("T")
Column = Settings | TrackChoice  # the detectors come first


@dataclass(frozen=True)
class SoundFiles:
    """A sound and the files beside it. It equals another only while none of them has changed."""

    path: Path
    reference: Path | None
    stamps: tuple[Hashable, ...]

    @classmethod
    def of(
        cls, path: Path, tracks: Iterable[TrackChoice] = (), is_alone: bool = False
    ) -> "SoundFiles":
        contours = [choice.file_for(path) for choice in tracks]
        reference = None if is_alone else find_trusted_reference(path, contours)
        stamps = tuple(file and stamp(file) for file in (path, reference, *contours))
        return cls(path, reference, stamps)


@dataclass(frozen=True)
class Folder:
    path: Path | None  # None is the synthetic examples
    sounds: tuple[SoundFiles, ...]
    # Apart from the sounds' own, because no score depends on the user's work
    work_stamps: Mapping[Path, Hashable] = field(default_factory=dict, compare=False)

    @property
    def name(self) -> str:
        return self.path.name if self.path else "the synthetic examples"

    @property
    def paths(self) -> list[Path]:
        return [sound.path for sound in self.sounds]

    @property
    def with_references(self) -> list[Path]:
        """Our own exports are none."""
        return [sound.path for sound in self.sounds if sound.reference]

    def name_of(self, sound: Path) -> str:
        return "/".join(sound.parts[len((self.path or sound.parent).parts) :])


@dataclass(frozen=True, eq=False)
class FolderTable(Generic[T]):
    """A result for each sound of a folder, as far as they have come."""

    folder: Folder
    columns: tuple[Column, ...]
    outcomes: tuple[Outcome[T], ...] = ()
    is_complete: bool = False

    @property
    def lacking(self) -> list[Path]:
        known = {outcome.path for outcome in self.outcomes}
        return [path for path in self.folder.paths if path not in known]

    def changed_in(self, now: Folder) -> set[Path]:
        """The sounds whose files have changed, come or gone since."""
        return {sound.path for sound in set(self.folder.sounds) ^ set(now.sounds)}

    def with_rows_of(
        self, earlier: "FolderTable[T] | None", with_same_work: bool = False
    ) -> "FolderTable[T]":
        """With the earlier results that still hold."""
        if earlier is None or earlier.columns != self.columns:
            return self
        changed, then = earlier.changed_in(self.folder), earlier.folder.work_stamps
        if with_same_work:
            changed |= {
                path for path, now in self.folder.work_stamps.items() if then.get(path) != now
            }
        kept = (each for each in earlier.outcomes if each.result and each.path not in changed)
        return replace(self, outcomes=tuple(kept))

    def filled(self, outcomes: Iterable[Outcome[T]]) -> Iterator["FolderTable[T]"]:
        yield (table := self)
        for outcome in outcomes:
            yield (table := replace(table, outcomes=(*table.outcomes, outcome)))
        yield replace(table, is_complete=True)


@dataclass(frozen=True)
class ScanFolder(Task[Folder]):
    """Cheap, and run again for each `revision`. Its result is the key of the costly tasks."""

    is_of_recording = False

    path: Path | None
    revision: int = 0
    tracks: tuple[TrackChoice, ...] = ()  # other tools' contours beside each sound
    earlier: Folder | None = field(default=None, compare=False)

    def steps(self, progress: Progress) -> Iterator[Folder]:
        paths = find_sounds(self.path) if self.path else [each.path for each in EXAMPLES]
        sounds, accompanied = [], with_neighbours(paths)
        for path in paths:
            sounds.append(SoundFiles.of(path, self.tracks, path not in accompanied))
            progress(len(sounds) / len(paths))
        now, earlier = Folder(self.path, tuple(sounds), work_stamps(paths)), self.earlier
        # The same object, since the keys of tasks are compared at every change in the window
        yield (
            earlier if earlier and (now, now.work_stamps) == (earlier, earlier.work_stamps) else now
        )


def find_sounds(folder: PathLike) -> list[Path]:
    """The sound files in a folder and below it, by name. Hidden ones are left out."""

    def refuse(error: OSError) -> None:
        if Path(error.filename) == Path(folder):
            raise MorphvizError(f"{folder} cannot be read: {cause_of(error)}.")

    found: list[Path] = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += (Path(parent, name) for name in names if not name.startswith("."))
    return sorted(path for path in found if path.suffix.lower() in SOUND_SUFFIXES)
