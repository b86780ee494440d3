"""Labels from a Praat TextGrid."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from morphviz.errors import MorphvizError
from morphviz.files.paths import PathLike, beside
from morphviz.files.praat import CHRONOLOGICAL, PraatFile, PraatText, open_praat_or_text


class Interval(NamedTuple):
    """A labelled stretch, in seconds. A point has `start == end`."""

    start: float
    end: float
    label: str


@dataclass(frozen=True)
class Tier:
    name: str
    intervals: tuple[Interval, ...]


def read_textgrid(path: PathLike) -> tuple[Tier, ...]:
    """Every tier, from the long, short, chronological or binary layout."""
    path = Path(path)
    file = open_praat_or_text(path)
    if isinstance(file, str):
        raise MorphvizError(f"{path.name} is not a Praat TextGrid.")
    if file.kind not in ("TextGrid", CHRONOLOGICAL):
        raise MorphvizError(f"{path.name} is a Praat {file.kind}, not a TextGrid.")
    file.time(), file.time()
    if isinstance(file, PraatText) and file.kind == CHRONOLOGICAL:
        return _interleaved_tiers(file)
    return tuple(_tier(file) for _ in range(file.count())) if file.exists() else ()


def find_textgrid(sound_path: PathLike) -> Path | None:
    return next(beside(sound_path, [".TextGrid", ".Textgrid"]), None)


def _tier(file: PraatFile) -> Tier:
    name, has_points = _heading(file)
    return Tier(name, tuple(sorted(_interval(file, has_points) for _ in range(file.count()))))


def _interleaved_tiers(file: PraatText) -> tuple[Tier, ...]:
    headings = [_heading(file) for _ in range(file.count())]
    found: list[list[Interval]] = [[] for _ in headings]
    while not file.is_finished:
        number = file.count()
        if not 1 <= number <= len(headings):
            raise file.damaged(f"there is no tier {number}")
        found[number - 1].append(_interval(file, headings[number - 1][1]))
    return tuple(Tier(name, tuple(rows)) for (name, _), rows in zip(headings, found, strict=True))


def _heading(file: PraatFile) -> tuple[str, bool]:
    """A tier's name, and whether it holds points."""
    kind, name = file.text(1), file.text()
    if kind not in ("IntervalTier", "TextTier"):
        raise file.damaged(f"{kind[:30]!r} is no kind of tier")
    file.time(), file.time()
    return name, kind == "TextTier"


def _interval(file: PraatFile, is_point: bool) -> Interval:
    start = file.time()
    end = start if is_point else file.time()
    if end < start:
        raise file.damaged(f"the interval at {start:g} s ends before it starts")
    return Interval(start, end, file.text())
