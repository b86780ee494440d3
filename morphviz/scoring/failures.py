"""Where a contour is wrong, and in which way."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from morphviz.contour import GROSS, Reference, Track, scored_frames
from morphviz.dsp import FRAME_RATE, Array

_BRIDGED_S = 0.035  # wrong frames of one kind that lie this close are one failure
_NEARBY_S = 0.15


class Kind(Enum):
    """The ways in which a frame can be wrong."""

    HALVING = "halving"
    DOUBLING = "doubling"
    GROSS = "other gross error"
    MISSED = "missed voicing"
    FALSE = "false voicing"


@dataclass(frozen=True, eq=False)
class WrongFrames:
    """Frames of the reference that have one kind of error. NaN is unvoiced."""

    kind: Kind
    times: Array
    true: Array
    found: Array


@dataclass(frozen=True, eq=False)
class Failure(WrongFrames):
    """One stretch of wrong frames."""

    start: float
    end: float
    nearby: Reference | None = None  # the reference here and a little way to both sides

    @property
    def middle(self) -> int:
        """The index of the frame that stands for the stretch."""
        return len(self.times) // 2


def wrong_frames(
    track: Track, reference: Reference, start: float = -np.inf, end: float = np.inf
) -> list[WrongFrames]:
    """The frames that FFE counts, by kind. A kind that does not occur is left out."""
    times, true, found = scored_frames(track, reference, start, end)
    gross = np.abs(found - true) > GROSS * true
    halving = np.abs(2 * found - true) <= GROSS * true
    doubling = np.abs(found / 2 - true) <= GROSS * true
    masks = {
        Kind.HALVING: halving,
        Kind.DOUBLING: doubling,
        Kind.GROSS: gross & ~halving & ~doubling,
        Kind.MISSED: np.isnan(found) & ~np.isnan(true),
        Kind.FALSE: np.isnan(true) & ~np.isnan(found),
    }
    return [WrongFrames(kind, times[m], true[m], found[m]) for kind, m in masks.items() if m.any()]


def find_failures(track: Track, reference: Reference) -> list[Failure]:
    """Stretches of one kind of error, the longest first."""
    steps = np.diff(reference.times)
    step = float(np.median(steps)) if len(steps) else 1 / FRAME_RATE
    failures = []
    for wrong in wrong_frames(track, reference):
        breaks = np.flatnonzero(np.diff(wrong.times) > max(_BRIDGED_S, 1.5 * step)) + 1
        for low, high in zip([0, *breaks], [*breaks, len(wrong.times)], strict=True):
            times = wrong.times[low:high]
            start, end = max(float(times[0]) - step / 2, 0), float(times[-1]) + step / 2
            true, found = wrong.true[low:high], wrong.found[low:high]
            nearby = _between(reference, start - _NEARBY_S, end + _NEARBY_S)
            failures.append(Failure(wrong.kind, times, true, found, start, end, nearby))
    return sorted(failures, key=lambda failure: (-len(failure.times), failure.start))


def _between(reference: Reference, start: float, end: float) -> Reference:
    part = slice(*reference.times.searchsorted([start, end]))
    columns = reference.times[part], reference.f0[part], reference.sure[part]
    return Reference(*columns, is_estimate=reference.is_estimate)
