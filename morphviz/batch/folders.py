"""The recordings of a folder, with stamps that tell when their files have changed."""

import os
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from morphviz.engine.jobs import Progress
from morphviz.engine.tasks import Task
from morphviz.errors import MorphvizError
from morphviz.files.examples import EXAMPLES
from morphviz.files.paths import SOUND_SUFFIXES, PathLike, cause_of, stamp
from morphviz.files.references import find_trusted_reference
from morphviz.workspace.tracks import TrackChoice


@dataclass(frozen=True)
class SoundFiles:
    """A sound and the files beside it. It equals another only while none of them has changed."""

    path: Path
    reference: Path | None
    stamps: tuple[Hashable, ...]

    @classmethod
    def of(cls, path: Path, tracks: Iterable[TrackChoice] = ()) -> "SoundFiles":
        contours = [choice.file_for(path) for choice in tracks]
        reference = find_trusted_reference(path, contours)
        stamps = tuple(file and stamp(file) for file in (path, reference, *contours))
        return cls(path, reference, stamps)


@dataclass(frozen=True)
class Folder:
    path: Path | None  # None is the synthetic examples
    sounds: tuple[SoundFiles, ...]

    @property
    def name(self) -> str:
        return self.path.name if self.path else "the synthetic examples"

    @property
    def with_references(self) -> list[Path]:
        return [sound.path for sound in self.sounds if sound.reference]


@dataclass(frozen=True)
class ScanFolder(Task[Folder]):
    """Cheap, and run again for each `revision`. Its result is the key of the costly tasks."""

    is_of_recording = False

    path: Path | None
    revision: int = 0
    tracks: tuple[TrackChoice, ...] = ()  # other tools' contours beside each sound

    def steps(self, progress: Progress) -> Iterator[Folder]:
        paths = find_sounds(self.path) if self.path else [each.path for each in EXAMPLES]
        sounds = []
        for path in paths:
            sounds.append(SoundFiles.of(path, self.tracks))
            progress(len(sounds) / len(paths))
        yield Folder(self.path, tuple(sounds))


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
