"""Frames of pitch from sources that list only the voiced moments.

Scores count frames, so the unvoiced stretches need frames too.
"""

import math

import numpy as np

from morphviz.contour import Track
from morphviz.dsp import FRAME_RATE, Array

LONGEST_PERIOD_S = 0.025
NO_VOICING = "has a few points that are joined by lines; it holds no voicing, so none is scored."

_STEP_S = 1 / FRAME_RATE
_FRAME_STEPS_S = 0.001, 0.05
_GRID_TOLERANCE = 0.15  # of a step: times are often rounded
_USUAL_GAPS = 2.5  # a gap this many times the usual one is a pause
_EDGE_S = 1e-6
_LEAST_NEIGHBOURS = 2 / 3  # of the gaps, where points were taken from frames or periods


def from_points(times: Array, f0: Array, start: float, end: float) -> Track:
    """Pitch points, with unvoiced frames in the long gaps and out to `start` and `end`."""
    step = frame_step(times)
    if step is None:
        return _interpolated(times, f0, start, end)
    before = max(math.floor((times[0] - start + _EDGE_S) / step), 0)
    after = max(math.floor((end - times[-1] - _EDGE_S) / step), 0)
    places = before + np.concatenate([[0], np.cumsum(np.rint(np.diff(times) / step))]).astype(int)
    frames = np.arange(places[-1] + after + 1)
    beyond = frames - np.clip(frames, places[0], places[-1])
    values = np.full(len(frames), np.nan)
    values[places] = f0
    return Track(np.interp(frames, places, times) + beyond * step, values)


def are_stylised(times: Array) -> bool:
    """Whether points are the corners of a line, and not one for each voiced frame or period."""
    gaps = np.diff(times)
    if not len(gaps):
        return len(times) == 1
    if gaps.max() <= _FRAME_STEPS_S[1]:
        return False
    step = frame_step(times)
    neighbours = gaps <= (1.5 * step if step else LONGEST_PERIOD_S)
    usual = np.quantile(gaps, 0.25)
    if usual <= _FRAME_STEPS_S[1]:  # a stray point must not hide a coarse grid
        neighbours |= np.abs(gaps - usual) <= _GRID_TOLERANCE * usual
    return bool(neighbours.mean() < _LEAST_NEIGHBOURS)


def from_corners(times: Array, f0: Array, start: float, end: float) -> Track:
    """As Praat reads a PitchTier: straight lines between the points, and level beyond them."""
    frames = _frames(min(start, times[0]), max(end, times[-1] + 2 * _EDGE_S))
    return Track(frames, np.interp(frames, times, f0), has_voicing=False)


def frames_in_gaps(times: Array, end: float) -> Array:
    """Times every 10 ms wherever `times` leave a stretch out, from 0 to `end`."""
    step = float(np.median(np.diff(times))) if len(times) > 1 else _STEP_S
    frames = _frames(0, max(end, times[-1]))
    missing: Array = frames[~np.isin(frames, times)]
    return missing[_surrounding_gaps(times, missing) > 1.5 * step]


def from_marks(marks: Array, start: float, end: float) -> Track:
    """One mark a period: each frame gets the pitch of the period that it lies in."""
    frames = _frames(start, end)
    periods = _surrounding_gaps(marks, frames)
    return Track(frames, np.where(periods <= LONGEST_PERIOD_S, 1 / periods, np.nan))


def frame_step(times: Array) -> float | None:
    """The step of the frames that the points were taken from, if they lie on such a grid."""
    gaps = np.diff(times)
    if not len(gaps):
        return _STEP_S if len(times) else None
    single = gaps[gaps < 1.5 * gaps.min()]
    step = float(single.mean())
    if len(single) < len(gaps) / 2 or not _FRAME_STEPS_S[0] * 0.99 <= step <= _FRAME_STEPS_S[1]:
        return _STEP_S if _are_multiples(gaps, _STEP_S, _EDGE_S) and step < 3 * _STEP_S else None
    # Over a long pause a rounded step drifts, so only the short gaps are held to the grid.
    return step if _are_multiples(gaps[gaps < 10 * step], step, _GRID_TOLERANCE * step) else None


def _are_multiples(gaps: Array, step: float, tolerance: float) -> bool:
    return bool(np.all(np.abs(gaps - np.maximum(np.rint(gaps / step), 1) * step) <= tolerance))


def _interpolated(times: Array, f0: Array, start: float, end: float) -> Track:
    frames = _frames(start, end)
    if not len(times):
        return Track(frames, np.full(len(frames), np.nan))
    longest = max(LONGEST_PERIOD_S, _USUAL_GAPS * float(np.median(np.diff(times))))
    gaps = np.minimum(*(_surrounding_gaps(times, frames + side) for side in (-_EDGE_S, _EDGE_S)))
    return Track(frames, np.where(gaps <= longest, np.interp(frames, times, f0), np.nan))


def _frames(start: float, end: float) -> Array:
    first = math.ceil((start - _EDGE_S) * FRAME_RATE)
    return np.arange(first, max(math.ceil((end - _EDGE_S) * FRAME_RATE), first + 1)) / FRAME_RATE


def _surrounding_gaps(points: Array, times: Array) -> Array:
    gaps = np.concatenate([[np.inf], np.diff(points), [np.inf]])
    surrounding: Array = gaps[np.searchsorted(points, times, side="right")]
    return surrounding
