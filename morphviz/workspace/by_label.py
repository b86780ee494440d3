"""Tables by label: the pitch of each labelled interval, and the errors under each label.

An interval is measured as Praat measures a Pitch, so that the two can be used side by side.
"""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from morphviz.contour import Reference, Track
from morphviz.dsp import FRAME_RATE, Array
from morphviz.errors import MorphvizError
from morphviz.files.textgrid import Interval, Tier, find_textgrid, read_textgrid
from morphviz.scoring.measures import MEASURES, ErrorCounts, count_errors
from morphviz.workspace.corrections import Corrections

MOST_POINTS = 1000

_STEP_S = 1 / FRAME_RATE
_TIE_S = 1e-9
_OVERHANG_S = 0.1  # a lossy format changes a sound's length by less than this
_COLUMNS = ["file", "label", "start_s", "end_s", "voiced", "mean_hz", "median_hz", "min_hz"]
_COLUMNS += ["max_hz", "range_st", "corrected"]


def tier_beside(sound: Path, name: str, duration: float, labels: Path | None = None) -> Tier:
    """The tier of that name, in any letter case, from `labels` or else the sound's TextGrid."""
    if (path := labels or find_textgrid(sound)) is None:
        raise MorphvizError(f"{sound.name} has no labels; put {sound.stem}.TextGrid beside it.")
    tiers = read_textgrid(path, duration)
    if (found := tier_named(tiers, name)) is None:
        names = ", ".join(repr(tier.name) for tier in tiers)
        existing = f"its tiers are {names}" if tiers else "it has no tiers at all"
        raise MorphvizError(f"{sound.name}: {path.name} has no tier {name!r}; {existing}.")
    return found


def tier_named(tiers: Sequence[Tier], name: str) -> Tier | None:
    """In any letter case, but the very name comes first."""
    alike = [t for t in tiers if _plain(t.name).casefold() == _plain(name).casefold()]
    return next((tier for tier in alike if tier.name == name), alike[0] if alike else None)


def tier_notes(tier: Tier, sound_name: str, duration: float) -> list[str]:
    """Warnings about labels that would leave a table empty or wrong."""
    intervals, subject = _labelled(tier), f"{sound_name}: the tier {tier.name!r}"
    if not intervals:
        return [f"{subject} has no labels."]
    if (end := max(interval.end for interval in intervals)) > duration + _OVERHANG_S:
        return [
            f"{subject} has labels up to {end:.2f} s but the sound lasts {duration:.2f} s; "
            "check that they belong together."
        ]
    return []


def require_intervals(tier: Tier, sound_name: str) -> None:
    if tier.intervals and all(start == end for start, end, _ in tier.intervals):
        raise MorphvizError(
            f"{sound_name}: the tier {tier.name!r} has points, which hold no frames to score; "
            "choose a tier of intervals."
        )


def pitch_header(has_doubt: bool, points: int) -> list[str]:
    places = [f"point_{number}_hz" for number in range(1, points + 1)]
    return [*_COLUMNS, *(["doubt"] if has_doubt else []), *places]


def pitch_rows(
    file: Path | str, tier: Tier, track: Track, corrections: Corrections, points: int = 0
) -> Iterator[list[object]]:
    """A row under `pitch_header` for each labelled interval. NaN is a value that does not exist.

    `track` is the detector's contour of the whole recording, every 10 ms, and may have doubt.
    """
    is_corrected, _ = corrections.of(range(len(track.f0)))
    f0, doubt = corrections.over(track).f0, track.doubt
    averaged = [is_corrected] if doubt is None else [is_corrected, doubt * ~is_corrected]
    for start, end, label in _labelled(tier):
        times, weights = _pieces(start, end, len(f0))
        pitch = _pitch_at(f0, times)
        voiced = ~np.isnan(pitch)
        mean = np.average(pitch[voiced], weights=weights[voiced]) if voiced.any() else math.nan
        median, low, high = _median_and_extremes(f0, start, end) if end > start else [mean] * 3
        frames = np.clip(np.rint(times / _STEP_S).astype(int), 0, len(f0) - 1)
        places = start + (np.arange(points) + 0.5) * (end - start) / max(points, 1)
        yield [
            file,
            label,
            *_rounded([start, end], 6),
            *_rounded([np.average(voiced, weights=weights)], 4),
            *_rounded([mean, median, low, high, 12 * math.log2(high / low)], 3),
            *_rounded([np.average(values[frames], weights=weights) for values in averaged], 4),
            *_rounded(_pitch_at(f0, places).tolist(), 3),
        ]


def errors_by_label(track: Track, reference: Reference, tier: Tier) -> dict[str, ErrorCounts]:
    """A frame on the border of two intervals counts for the later one."""
    frames: dict[str, list[int]] = defaultdict(list)
    for start, end, label in _labelled(tier):
        frames[label] += range(*reference.times.searchsorted([start - _TIE_S, end - _TIE_S]))

    def part(kept: list[int]) -> Reference:
        times, f0, sure = reference.times[kept], reference.f0[kept], reference.sure[kept]
        return replace(reference, times=times, f0=f0, sure=sure)

    return {label: count_errors(track, part(sorted(kept))) for label, kept in frames.items()}


def pooled_by_label(recordings: Iterable[dict[str, ErrorCounts]]) -> list[tuple[str, ErrorCounts]]:
    """The label with the most wrong frames comes first."""
    pooled: dict[str, ErrorCounts] = defaultdict(ErrorCounts)
    for errors in recordings:
        for label, counts in errors.items():
            pooled[label] += counts
    return sorted(pooled.items(), key=lambda pair: (-pair[1].wrong, pair[0]))


def error_table(
    detector: str, errors: dict[str, ErrorCounts]
) -> tuple[list[str], list[list[object]]]:
    """A header with the keys of `evaluate --json`, and a row for each label."""
    rows: list[list[object]] = [
        [detector, label, *_rounded(list(counts.measures().values()), 3), counts.frames]
        for label, counts in pooled_by_label([errors])
    ]
    return ["detector", "label", *MEASURES, "frames"], rows


def _plain(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip())


def _labelled(tier: Tier) -> list[Interval]:
    plain = (interval._replace(label=_plain(interval.label)) for interval in tier.intervals)
    return [interval for interval in plain if interval.label]


def _pieces(start: float, end: float, frame_count: int) -> tuple[Array, Array]:
    """The middles and lengths of the half frames in an interval. In each, the pitch is a line."""
    first, last = np.clip([2 * FRAME_RATE * start, 2 * FRAME_RATE * end], -2, 2 * frame_count)
    inner = np.arange(math.ceil(first), math.floor(last) + 1) / (2 * FRAME_RATE)
    inner = inner[(inner > start + _TIE_S) & (inner < end - _TIE_S)]
    edges = np.concatenate([[start], inner, [end]])
    return (edges[:-1] + edges[1:]) / 2, np.diff(edges) if end > start else np.ones(1)


def _pitch_at(f0: Array, times: Array, interpolates: bool = True) -> Array:
    """Linear between two voiced frames, and else the nearer frame's."""

    def of(frames: Array) -> Array:
        exists = (frames >= 0) & (frames < len(f0))
        return np.where(exists, f0[np.clip(frames, 0, len(f0) - 1).astype(int)], np.nan)

    places = times / _STEP_S + 1  # Praat's arithmetic, so that a tie goes to the same frame
    phase = places - np.floor(places)
    before, after = of(np.floor(places) - 1), of(np.floor(places))
    nearer, line = np.where(phase < 0.5, before, after), before + phase * (after - before)
    return np.where(np.isnan(line), nearer, line) if interpolates else nearer


def _median_and_extremes(f0: Array, start: float, end: float) -> list[float]:
    """Of the frames whose centres lie inside. With none, the extremes are those at the ends."""
    inside = f0[max(math.ceil(start / _STEP_S), 0) : max(math.floor(end / _STEP_S) + 1, 0)]
    values = inside if len(inside) else _pitch_at(f0, np.array([start, end]), interpolates=False)
    if not len(values := values[~np.isnan(values)]):
        return [math.nan] * 3
    return [float(np.median(values)) if len(inside) else math.nan, values.min(), values.max()]


def _rounded(values: Sequence[float], digits: int) -> list[float]:
    return [round(float(value), digits) for value in values]
