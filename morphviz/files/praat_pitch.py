"""Praat's Pitch, PitchTier, Manipulation and PointProcess, alone or in a Collection."""

from collections.abc import Callable
from functools import partial

import numpy as np

from morphviz.contour import Reference, Track
from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.limits import HIGHEST_HZ, LONGEST_HOURS, LONGEST_S, LOWEST_HZ
from morphviz.files.pitch_points import (
    NO_VOICING,
    are_stylised,
    from_corners,
    from_marks,
    from_points,
)
from morphviz.files.praat import COLLECTION, PraatFile, start_to_remove
from morphviz.files.textgrid import read_tiers


def read_praat_pitch(file: PraatFile, duration: float | None, is_ours: bool = False) -> Reference:
    """With the sound's `duration`, a part that kept its times is moved to start at 0.

    A PitchTier that `is_ours` has a point for each voiced frame, however few those are.
    """
    readers: dict[str, Callable[[PraatFile, float, float], Track]] = {
        "Pitch": _pitch,
        "PitchTier": partial(_pitch_tier, may_be_stylised=not is_ours),
        "Manipulation": _manipulation,
        "PointProcess": _point_process,
    }
    found: list[tuple[str, Track, float]] = []
    for kind in file.objects():
        if kind in readers:
            start, end = file.time(), file.time()
            _check_times(file, np.array([start, end]))
            track = readers[kind](file, start, end)
            found.append((kind, track, start_to_remove(start, end, duration)))
        elif file.kind == COLLECTION:  # a TextGrid
            file.time(), file.time(), read_tiers(file)
    if not found:
        raise MorphvizError(
            f"{file.name} is a Praat {file.kind}, which holds no pitch; "
            "use a Pitch, a PitchTier, a Manipulation or a PointProcess."
        )
    kind, track, shift = min(found, key=lambda each: list(readers).index(each[0]))
    notes = []
    if len(found) > 1:
        notes.append(f"{file.name} holds {len(found)} contours; its first {kind} is used.")
    if not track.has_voicing:
        notes.append(f"{file.name} {NO_VOICING}")
    if shift:
        notes.append(
            f"{file.name} starts at {shift:g} s and is as long as the sound, so it is shifted "
            "to start at 0."
        )
    return Reference(
        track.times - shift,
        track.f0,
        np.ones(len(track.times), bool),
        file.name,
        notes=tuple(notes),
        moved_s=-shift,
        has_voicing=track.has_voicing,
    )


def _pitch(file: PraatFile, start: float, end: float) -> Track:
    frames, step, first, ceiling = file.count(), file.time(), file.time(), file.number()
    file.count(2)
    if not frames or first + step <= first:
        raise file.damaged("it has no frames, or no step between them")
    f0 = np.array([_chosen_candidate(file) for _ in range(frames)])
    _check_times(file, np.array([first, first + step * frames]))
    return Track(first + step * np.arange(frames), _voiced(file, f0, ceiling))


def _chosen_candidate(file: PraatFile) -> float:
    """A frame is its intensity, then pairs of frequency and strength, the chosen one first."""
    file.number()
    pairs = [file.number() for _ in range(2 * file.count())]
    return pairs[0] if pairs else 0


def _pitch_tier(file: PraatFile, start: float, end: float, may_be_stylised: bool = True) -> Track:
    points = np.array([(file.time(), file.number()) for _ in range(file.count())]).reshape(-1, 2)
    times, first = np.unique(points[:, 0], return_index=True)
    _check_times(file, times)
    f0 = _voiced(file, points[first, 1])
    is_line = may_be_stylised and are_stylised(times) and not np.isnan(f0).any()
    return (from_corners if is_line else from_points)(times, f0, start, end)


def _manipulation(file: PraatFile, start: float, end: float) -> Track:
    """It holds a Sound, a PointProcess and a PitchTier, each of which may be absent."""
    if file.exists():
        sizes = []
        for _ in ("time", "channel"):  # each axis has its ends, a count, a step and a first value
            file.skip_numbers(2)
            sizes.append(file.count())
            file.skip_numbers(2)
        file.skip_numbers(sizes[0] * sizes[1])
    if file.exists():
        file.skip_numbers(2)
        file.skip_numbers(file.count())
    if not file.exists():
        raise MorphvizError(f"{file.name} is a Praat Manipulation without a PitchTier.")
    file.skip_numbers(2)
    return _pitch_tier(file, start, end)


def _voiced(file: PraatFile, values: Array, ceiling: float = np.inf) -> Array:
    f0 = np.where((values > 0) & (values < ceiling), values, np.nan)
    if len(odd := f0[(f0 < LOWEST_HZ) | (f0 > HIGHEST_HZ)]):
        raise MorphvizError(f"{file.name} has the value {odd[0]:g}, which is not a pitch in Hz.")
    return f0


def _point_process(file: PraatFile, start: float, end: float) -> Track:
    marks = np.unique([file.time() for _ in range(file.count())])
    _check_times(file, marks)
    return from_marks(marks, start, end)


def _check_times(file: PraatFile, times: Array) -> None:
    if np.abs(times).max(initial=0) > LONGEST_S + 1:
        raise MorphvizError(f"{file.name} has times beyond the limit of {LONGEST_HOURS} hours.")
    if np.any(np.diff(times) < 0):
        raise file.damaged("its times run backwards")
