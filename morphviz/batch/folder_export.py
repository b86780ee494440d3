"""A whole folder's contours with their corrections, and its tables by label."""

import re
from collections import defaultdict
from collections.abc import Iterator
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
from morphviz.files.textgrid import find_textgrid, read_textgrid
from morphviz.workspace.by_label import pitch_header, pitch_rows, tier_beside

_FORMATS = "pitch", "csv"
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
    for outcome in track_files(list(sounds), settings, progress=progress):
        if (result := outcome.result) is None:
            errors.append(outcome.error)
            continue
        notes += (_OPTIONS.sub(".", note) for note in result.notes)
        try:
            notes += [write_tracked(targets[kind][outcome.path], result, kind) for kind in _FORMATS]
            counts.append(len(result.corrections.stretches))
            for tier, rows in _rows_by_tier(result, sounds[outcome.path]):
                tables[tier] += rows
        except MorphvizError as error:
            errors.append(str(error))
    places = {Path(str(n)): Path(f"by-{_as_name(tier)}.csv") for n, tier in enumerate(tables)}
    taken = {path: target.relative_to(output) for path, target in targets["csv"].items()}
    files = targets_in(output, taken | places, "csv", lambda _: None)
    for place, rows in zip(places, tables.values(), strict=True):
        notes.append(write_table(files[place], pitch_header(False, 0), rows))
    return Exported(len(counts), sum(counts), [*errors, *filter(None, notes)])


def _rows_by_tier(result: Tracked, place: Path) -> Iterator[tuple[str, list[list[object]]]]:
    labels, track = find_textgrid(result.sound), result.pitch
    assert isinstance(track, Track)
    tiers = read_textgrid(labels, result.duration) if labels else ()
    for name in dict.fromkeys(tier.name.strip().casefold() for tier in tiers):
        tier = tier_beside(result.sound, name, result.duration)
        yield name, list(pitch_rows(place.as_posix(), tier, track, result.corrections))


def _as_name(tier: str) -> str:
    return "".join(letter if letter.isalnum() else "-" for letter in tier[:40]) or "tier"
