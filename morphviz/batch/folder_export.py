"""A whole folder's contours with their corrections, and its tables by label."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from morphviz.batch.contour_files import targets_in, write_tracked
from morphviz.batch.folders import find_sounds
from morphviz.batch.recordings import Tracked, track_files
from morphviz.contour import Track
from morphviz.detectors.declare import Settings
from morphviz.engine.jobs import Progress
from morphviz.errors import MorphvizError
from morphviz.files.exports import write_table
from morphviz.files.textgrid import Tier, find_textgrid, read_textgrid
from morphviz.workspace.by_label import (
    pitch_header,
    pitch_rows,
    tier_named,
    tier_notes,
)

_FORMATS = "pitch", "csv"
_MOST_NAMES = 3
_OPTIONS = re.compile(r"(: give|;) --.*")  # advice for the command line, and not for the window


class Exported(NamedTuple):
    recordings: int
    corrections: int
    problems: list[str]  # the files that were left out, and then the warnings


def export_folder(folder: Path, output: Path, settings: Settings, progress: Progress) -> Exported:
    """NAME.Pitch and NAME.csv for each sound, and by-TIER.csv for each tier of the TextGrids."""
    sounds = {sound: sound.relative_to(folder) for sound in find_sounds(folder)}
    errors: list[str] = []
    notes: list[str | None] = []
    targets = {format: targets_in(output, sounds, format, notes.append) for format in _FORMATS}
    tables: dict[str, list[list[object]]] = defaultdict(list)
    counts = []
    tiers_of: dict[Path, list[str]] = {}
    for outcome in track_files(list(sounds), settings, progress=progress):
        if (result := outcome.result) is None:
            errors.append(outcome.error)
            continue
        notes += (_OPTIONS.sub(".", note) for note in result.notes)
        try:
            notes += [write_tracked(targets[kind][outcome.path], result, kind) for kind in _FORMATS]
            counts.append(len(result.corrections.stretches))
            place, track = sounds[outcome.path], result.pitch
            assert isinstance(track, Track)
            tiers = _tiers_of(result)
            tiers_of[place] = list(tiers)
            for name, tier in tiers.items():
                tables[name] += pitch_rows(place.as_posix(), tier, track, result.corrections)
                notes += tier_notes(tier, place.name, result.duration)
        except MorphvizError as error:
            errors.append(str(error))
    places = {Path(str(n)): Path(f"by-{_as_name(tier)}.csv") for n, tier in enumerate(tables)}
    taken = {path: target.relative_to(output) for path, target in targets["csv"].items()}
    files = targets_in(output, taken | places, "csv", lambda _: None)
    for place, rows in zip(places, tables.values(), strict=True):
        notes.append(write_table(files[place], pitch_header(False, 0), rows))
    return Exported(len(counts), sum(counts), [*errors, *_left_out(tiers_of), *filter(None, notes)])


def _tiers_of(result: Tracked) -> dict[str, Tier]:
    labels = find_textgrid(result.sound)
    tiers = read_textgrid(labels, result.duration) if labels else ()
    names = dict.fromkeys(tier.name.strip().casefold() for tier in tiers)
    return {name: tier for name in names if (tier := tier_named(tiers, name))}


def _left_out(tiers_of: Mapping[Path, list[str]]) -> Iterator[str]:
    """A table that silently lacks some recordings would bias the statistics made from it."""
    every = dict.fromkeys(name for tiers in tiers_of.values() for name in tiers)
    alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for sound, tiers in sorted(tiers_of.items()):
        alike[tuple(sorted(tiers))].append(sound.as_posix())
    for own, sounds in alike.items():
        if lacking := [repr(name) for name in every if name not in own]:
            more = len(sounds) - _MOST_NAMES
            names = ", ".join(sounds[:_MOST_NAMES]) + (f" and {more} more" if more > 0 else "")
            cause = f"the tiers there are {', '.join(map(repr, own))}" if own else "no TextGrid"
            yield f"No rows by {', '.join(lacking)} for {names}: {cause}."


def _as_name(tier: str) -> str:
    return "".join(letter if letter.isalnum() else "-" for letter in tier[:40]) or "tier"
