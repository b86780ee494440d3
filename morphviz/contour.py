"""Pitch over time: what a detector finds, and what it is scored against."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

GROSS = 0.2  # a pitch that is further from the true one than this share is wrong
_TIE_S = 1e-9
_LOWEST_HZ, _HIGHEST_HZ = 10, 4000  # the highest that sound at 8 kHz holds


def is_right(found: float, true: float) -> bool:
    """Whether a pitch is within 20 % of the true one, or both are unvoiced."""
    return math.isnan(found) if math.isnan(true) else abs(found - true) <= GROSS * true


def impossible_pitch(f0: NDArray[np.floating]) -> str | None:
    """A warning for a contour with values that no voice has, as a user's detector may give."""
    if not len(odd := f0[(f0 > 0) & ((f0 < _LOWEST_HZ) | (f0 > _HIGHEST_HZ))]):
        return None
    typical = float(np.sort(odd)[len(odd) // 2])
    return (
        f"The contour has an impossible pitch, such as {typical:,.{0 if typical > 10 else 3}f} Hz, "
        f"in {len(odd)} of its {len(f0)} frames; a detector must give Hz, "
        f"from {_LOWEST_HZ} to {_HIGHEST_HZ}."
    )


@dataclass(frozen=True, eq=False)
class Track:
    """A pitch contour: `times` in seconds, and `f0` in Hz with NaN where unvoiced."""

    times: NDArray[np.float64]
    f0: NDArray[np.float64]
    # False for a line through the pauses, such as a stylised PitchTier.
    has_voicing: bool = field(default=True, kw_only=True, repr=False)

    @property
    def doubt(self) -> NDArray[np.float64] | None:
        """Each frame's chance of being wrong, from 0 to 1, if it was asked for."""
        return None


@dataclass(frozen=True, eq=False)
class Reference(Track):
    """The pitch that is taken as true. Frames where `sure` is false are not scored."""

    sure: NDArray[np.bool_]
    name: str = ""
    is_estimate: bool = False  # another detector stands in for the truth
    notes: tuple[str, ...] = ()  # warnings from reading it
    moved_s: float = 0.0  # what the reader has added to the file's times by itself


def scored_frames(
    track: Track, reference: Reference, start: float = -np.inf, end: float = np.inf
) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.float64]]:
    """The times that count from `start` to `end`, and the true and the found pitch there."""
    part = slice(reference.times.searchsorted(start), reference.times.searchsorted(end, "right"))
    sure = reference.sure[part]
    times, true = reference.times[part][sure], reference.f0[part][sure]
    found = estimate_at(track, times)
    # A contour that holds no voicing does not claim that the other's pauses are voiced.
    counts = (reference.has_voicing | ~np.isnan(found) | np.isnan(true)) & (
        track.has_voicing | ~np.isnan(true) | np.isnan(found)
    )
    return times[counts], true[counts], found[counts]


def estimate_at(track: Track, times: NDArray[np.float64]) -> NDArray[np.float64]:
    """The contour at other times: linear between close voiced values, else the nearer one."""
    if not len(track.times):
        return np.full(len(times), np.nan)
    after = np.minimum(np.searchsorted(track.times, times), len(track.times) - 1)
    before = np.maximum(after - 1, 0)
    a, b = track.f0[..., before], track.f0[..., after]
    since, until = times - track.times[before], track.times[after] - times
    nearer = np.where(since <= until + _TIE_S, a, b)
    weight = np.clip(since / np.maximum(since + until, _TIE_S), 0, 1)
    return np.where(np.abs(a - b) < GROSS * np.minimum(a, b), a + weight * (b - a), nearer)
