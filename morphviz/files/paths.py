"""Opening a user's file, and finding the files that belong to a recording."""

import glob
import os
import stat
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from morphviz.errors import MorphvizError

PathLike = str | os.PathLike[str]

# These pick the sounds out of a folder. A file that is named opens whatever its suffix.
SOUND_SUFFIXES = (
    *(".wav", ".wave", ".rf64", ".w64", ".bwf", ".flac", ".aif", ".aiff", ".aifc", ".caf"),
    *(".au", ".snd", ".sph", ".nist", ".ogg", ".oga", ".opus", ".mp3", ".m4a", ".aac", ".wma"),
    *(".amr", ".3gp", ".webm", ".weba", ".mka", ".mkv", ".mp4", ".mov"),
)


@contextmanager
def reading(path: Path) -> Iterator[BinaryIO]:
    """Open a file. Whatever the system refuses becomes a sentence that names it."""
    name = path.name or path
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise MorphvizError(f"{name} is a folder; choose a file in it.")
        if not stat.S_ISREG(mode):
            raise MorphvizError(f"{name} is a pipe or a device; save its contents as a file first.")
        with path.open("rb") as file:
            yield file
    except (FileNotFoundError, NotADirectoryError):
        raise MorphvizError(f"{name} does not exist; check the name and the folder.") from None
    except OSError as error:
        raise MorphvizError(f"{name} cannot be read: {cause_of(error)}.") from None


# Path's own methods raise for a name that is too long or out of reach; these two say no.
is_file, is_folder = os.path.isfile, os.path.isdir


def stamp(path: Path) -> Hashable:
    """Changes whenever the file's contents do, and is None while there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def cause_of(error: OSError) -> str:
    cause = error.strerror or str(error)
    return cause[:1].lower() + cause[1:]


def beside(sound_path: PathLike, suffixes: Iterable[str]) -> Iterator[Path]:
    """The files that share a recording's stem, in the order of `suffixes`."""
    sound = Path(sound_path)
    for suffix in suffixes:
        for spelling in dict.fromkeys((suffix, suffix.lower(), suffix.upper())):
            candidate = sound.parent / (sound.stem + spelling)
            if candidate != sound and is_file(candidate):
                yield candidate


def matching(path: Path) -> list[Path]:
    """What * and ? in a path stand for, since the shells of Windows leave that to the program."""
    if os.path.lexists(path) or not {"*", "?"} & set(str(path)):
        return [path]
    found = glob.glob(str(path).replace("[", "[[]"))  # noqa: PTH207
    return sorted(map(Path, found)) or [path]
