"""Writes tracked recordings, each to a file of its own. The window and `track` share this."""

import os
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from pathlib import Path

from morphviz.batch.recordings import Tracked
from morphviz.contour import Track
from morphviz.errors import MorphvizError
from morphviz.files.exports import contour_lines, marks_lines, write_lines
from morphviz.files.paths import cause_of

SUFFIXES = {
    "csv": ".csv",
    "pitch": ".Pitch",
    "pitchtier": ".PitchTier",
    "pointprocess": ".PointProcess",
}


def targets_in(
    folder: Path, sounds: Mapping[Path, Path], format: str, warn: Callable[[str], None]
) -> dict[Path, Path]:
    """A file for each sound, at its place. Names are compared in one case, as some disks do."""
    wanted = {
        sound: folder / place.parent / (place.stem + SUFFIXES[format])
        for sound, place in sounds.items()
    }
    reserved, taken = set(map(_identity, wanted.values())), set(map(_identity, sounds))
    reserved |= taken
    for sound, target in wanted.items():
        if _identity(target) in taken:
            numbered = (target.with_stem(f"{target.stem}-{number}") for number in count(2))
            wanted[sound] = next(t for t in numbered if _identity(t) not in reserved)
            reserved.add(_identity(wanted[sound]))
            warn(f"{sound} goes to {wanted[sound]}, because the name {target.name} is taken.")
        taken.add(_identity(wanted[sound]))
    _make_folder(folder)
    return wanted


def write_tracked(target: Path, result: Tracked, format: str) -> str | None:
    """Returns a note if a reference of that name had to be kept."""
    _make_folder(target.parent)
    return write_lines(target, lines_of(result, format))


def lines_of(result: Tracked, format: str) -> Iterator[str]:
    if isinstance(result.pitch, Track):
        return contour_lines(result.pitch, result.duration, format)
    return marks_lines(result.pitch, result.duration)


def _identity(path: Path) -> str:
    return os.path.realpath(path).casefold()


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise MorphvizError(f"The folder {folder} cannot be made: {cause_of(error)}.") from None
