"""The recordings that a command is given, and what it says about each."""

from collections.abc import Iterable
from pathlib import Path

from morphviz.batch.folders import find_sounds
from morphviz.errors import MorphvizError
from morphviz.files.paths import is_folder


def expand(given: Iterable[Path]) -> dict[Path, Path]:
    """Each recording once, with its place inside the folder that it was found in."""
    found: dict[Path, tuple[Path, Path]] = {}
    for path in given:
        is_searched = is_folder(path)
        sounds = find_sounds(path) if is_searched else [path]
        if not sounds:
            raise MorphvizError(f"{path} has no sound files in it.")
        for sound in sounds:
            place = sound.relative_to(path) if is_searched else Path(sound.name)
            found.setdefault(sound.absolute(), (sound, place))
    return dict(found.values())


def located(sentence: str, *paths: Path | None) -> str:
    """Give the folder too, if the sentence starts with the name of one of these files."""
    for path in paths:
        if path and sentence.startswith((f"{path.name} ", f"{path.name},", f"{path.name}:")):
            return str(path) + sentence.removeprefix(path.name)
    return sentence
