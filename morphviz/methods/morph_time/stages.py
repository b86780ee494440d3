"""The stages of `morph-time`, in the order of the paper's Fig. 1 and 2."""

import math
from collections.abc import Callable

import numpy as np

from morphviz.dsp import Array, frames, morphology
from morphviz.dsp.clipping import centre_clip
from morphviz.dsp.filters import running_median
from morphviz.methods.shared import clipping
from morphviz.plugin import RATE, Axis, Curve, Frames, Levels, stage

ADVISED_PERIODS = 1.5

_CLEAR_PEAK = 0.5
_STEADYING_FRAMES = 5


@stage(
    "Element length",
    "$M(i) ≈ 1.5 · T₀(i)$, in steps of half an octave",
    unit="samples",
    when=lambda settings: settings["follow_pitch"],
)
def element(low_passed: Curve, *, M: int, frame_periods: float, fmin: float, fmax: float) -> Curve:
    """The unclipped autocorrelation gives a first period T₀. Where none is clear, M stays."""
    cut = low_passed.frames(
        low_passed.per_frame().times, frames.frame_length(frame_periods, fmin) / RATE
    )
    r = frames.autocorrelation(cut.values, frames.lag_count(fmin))
    periods, heights = frames.highest_peaks(r, *frames.search_lags(fmin, fmax))
    stepped = 2 ** (np.rint(2 * np.log2(ADVISED_PERIODS * periods)) / 2)
    lengths = np.where(heights >= _CLEAR_PEAK, stepped, M).astype(np.intp) | 1
    return low_passed.per_frame(running_median(lengths, _STEADYING_FRAMES))


def _filtered(
    operator: Callable[[Array, int], Array], s: Curve, M: int, element: Curve | None
) -> Curve:
    """Filter with M, or give each 10 ms the result of the filter with its own length."""
    if element is None:
        return s.like(operator(s.values, M))
    lengths = element.values[element.indices(s.times)]
    result = np.empty_like(s.values)
    for length in set(element.values.tolist()):
        np.copyto(result, operator(s.values, length), where=lengths == length)
    return s.like(result)


@stage("Negative threshold", "$f(n) = φ(s) = ξ(γ(s))$   (eq. 5, 7)")
def open_close(low_passed: Curve, element: Curve | None, *, M: int) -> Curve:
    """The opening removes peaks narrower than M, so f(n) runs along the troughs."""
    return _filtered(morphology.open_close, low_passed, M, element)


@stage("Positive threshold", "$g(n) = ψ(s) = γ(ξ(s))$   (eq. 6, 8)")
def close_open(low_passed: Curve, element: Curve | None, *, M: int) -> Curve:
    """The closing fills valleys narrower than M, so g(n) runs along the peaks."""
    return _filtered(morphology.close_open, low_passed, M, element)


@stage("Scaled negative threshold", "$ratio · f(n)$")
def lower(open_close: Curve, *, clip_ratio: float) -> Curve:
    """f(n) itself touches the troughs, so it is scaled down to let them through."""
    return open_close.like(clip_ratio * open_close.values)


@stage("Scaled positive threshold", "$ratio · g(n)$")
def upper(close_open: Curve, *, clip_ratio: float) -> Curve:
    """g(n) itself touches the peaks, so it is scaled down to let them through."""
    return close_open.like(clip_ratio * close_open.values)


@stage("Clipped by f", "what $s(n)$ has below $ratio · f$, else 0   (Fig. 2d)")
def clipped_by_f(low_passed: Curve, lower: Curve, *, clipper: str) -> Curve:
    """What the negative threshold lets through: the deepest troughs of each period."""
    return low_passed.like(centre_clip(low_passed.values, lower.values, math.inf, clipper))


@stage("Clipped by g", "what $s(n)$ has above $ratio · g$, else 0   (Fig. 2f)")
def clipped_by_g(low_passed: Curve, upper: Curve, *, clipper: str) -> Curve:
    """What the positive threshold lets through: the tallest peaks of each period."""
    return low_passed.like(centre_clip(low_passed.values, -math.inf, upper.values, clipper))


@stage("Clipped by both", "$c(n) = s(n) clipped by f$ $+ s(n) clipped by g$   (Fig. 2b)")
def clipped(low_passed: Curve, lower: Curve, upper: Curve, *, clipper: str) -> Curve:
    """Only the main peaks of each period are left, even where the voice swells or fades."""
    return low_passed.like(centre_clip(low_passed.values, lower.values, upper.values, clipper))


@stage("Threshold gap", r"$\frac{g − f}{peak-to-peak range of loud frames}$")
def gap(open_close: Curve, close_open: Curve, levels: Levels) -> Curve:
    """The thresholds lie far apart in voiced speech and meet in a pause."""
    width = close_open.per_frame().values - open_close.per_frame().values
    return open_close.per_frame(width / (2 * levels.swing))


@stage("Clipped frame", "$c(n)$ around the frame's centre", x=Axis.FRAME_TIME)
def clipped_frame(
    clipped: Curve, gap: Curve, *, silence: float, frame_periods: float, fmin: float
) -> Frames:
    """A frame holds more than two of the longest periods. It is skipped if the gap is small."""
    times = gap.times[gap.values > silence]
    return clipped.frames(times, frames.frame_length(frame_periods, fmin) / RATE)


STAGES = (
    element,
    open_close,
    close_open,
    lower,
    upper,
    clipped_by_f,
    clipped_by_g,
    clipped,
    clipping.clip_level,
    clipping.conventional,
    gap,
    clipped_frame,
    clipping.autocorrelation,
)
