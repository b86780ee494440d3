"""A sweep's errors as the rows of a table, and as JSON."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from morphviz.detectors.declare import Setting, Switch
from morphviz.scoring.measures import MEASURES, ErrorCounts
from morphviz.scoring.outcomes import Outcome
from morphviz.sweeps.errors import Counts, Errors, lowest
from morphviz.sweeps.files import PITCH_EDGES, SweptFile, SweptFiles
from morphviz.sweeps.frames import FrameOutcomes
from morphviz.sweeps.grid import Grid, Point
from morphviz.sweeps.standard import REFERENCE, Standard
from morphviz.workspace.reference_choice import STAND_IN

_POOLED = "(all, pooled)"
_CHANGED = "changed"


class Table(NamedTuple):
    header: list[str]
    rows: Iterator[list[object]]


def of_one_recording(errors: Errors, name: str, standard: Standard) -> SweptFiles:
    file = SweptFile(Path(name), standard.kind, standard.name, errors.counts, None, ())
    return SweptFiles(errors, (file,))


def best_point(swept: SweptFiles) -> Point | None:
    index = None if swept.is_own else lowest(swept.pooled.ffe)
    return None if index is None else swept.pooled.grid.points[index]


def numbers(counts: ErrorCounts, is_own: bool) -> dict[str, float]:
    """Against the detector's own contour, a difference is a change and no error."""
    return {_CHANGED: counts.ffe} if is_own else counts.measures()


def error_table(swept: SweptFiles) -> Table:
    """A row for each point: pooled, if there are several files, and then for each file."""
    grid, measures = swept.pooled.grid, [_CHANGED] if swept.is_own else list(MEASURES)
    parts: list[tuple[str, str, Counts]] = [
        (str(f.path), f.standard, f.counts) for f in swept.files
    ]
    if len(parts) > 1:
        parts.insert(0, (_POOLED, swept.standard, swept.pooled.counts))

    def rows() -> Iterator[list[object]]:
        for name, against, counts in parts:
            for row, each in sorted(counts.items()):
                values = (
                    axis.parameter.text(value) if isinstance(axis.parameter, Switch) else value
                    for axis, value in zip(grid.axes, grid.points[row], strict=True)
                )
                scores = (round(value, 3) for value in numbers(each, swept.is_own).values())
                yield [name, grid.detector.name, *values, *scores, each.frames, against]

    names = [axis.name for axis in grid.axes]
    return Table(["file", "detector", *names, *measures, "frames", "against"], rows())


def frame_table(frames: FrameOutcomes, names: Mapping[Outcome, str], against: str) -> Table:
    """A row for each frame, with its outcome at each value."""
    (axis,), reference = frames.grid.axes, frames.reference
    words = np.array([names[outcome] for outcome in Outcome], object)
    columns = zip(reference.times.tolist(), reference.f0.tolist(), frames.outcomes.T, strict=True)
    rows = ([round(time, 6), round(f0, 3), *words[found], against] for time, f0, found in columns)
    values = (f"{axis.name}={axis.parameter.text(value)}" for value in axis.values)
    return Table(["time_s", "reference_hz", *values, "against"], rows)


def pitch_table(swept: SweptFiles) -> Table:
    """A row for each value and each band of the pitch that has frames."""
    (axis,), hertz = swept.pooled.grid.axes, (2**PITCH_EDGES).round(1).tolist()
    voiced, wrong = swept.voiced_and_wrong
    rows: Iterator[list[object]] = (
        [
            axis.parameter.text(axis.values[row]),
            *hertz[band : band + 2],
            int(voiced[row, band]),
            int(wrong[row, band]),
            swept.standard,
        ]
        for row, band in np.argwhere(voiced)
    )
    verb = _CHANGED if swept.is_own else "wrong"
    return Table([axis.name, "from_hz", "to_hz", "voiced_frames", verb, "against"], rows)


def as_json(swept: SweptFiles) -> dict[str, Any]:
    grid, best = swept.pooled.grid, best_point(swept)

    def scores(counts: ErrorCounts) -> dict[str, object]:
        known = dict.fromkeys(MEASURES, math.nan) | numbers(counts, swept.is_own)
        return {k: None if math.isnan(v) else v for k, v in known.items()} | {
            "frames": counts.frames
        }

    def against(is_estimate: bool) -> str:
        return STAND_IN if is_estimate else REFERENCE

    def point(row: int) -> dict[str, object]:
        files = [
            {
                "file": str(f.path),
                **scores(f.counts[row]),
                "against": against(f.against != REFERENCE),
            }
            for f in swept.files
        ]
        return {
            **_named(grid, grid.points[row]),
            **scores(swept.pooled.counts[row]),
            "files": files,
        }

    return {
        "detector": grid.detector.name,
        "against": against(swept.is_estimate),
        "best": best and _named(grid, best),
        "points": [point(row) for row in sorted(swept.pooled.counts)],
    }


def _named(grid: Grid, point: Point) -> dict[str, Setting]:
    return {axis.name: value for axis, value in zip(grid.axes, point, strict=True)}
