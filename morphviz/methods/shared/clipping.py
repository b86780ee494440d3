"""What `morph-time` and `autoc` have in common, so that only their thresholds differ."""

import numpy as np

from morphviz.dsp import HOP, Array, frames
from morphviz.dsp.clipping import CLIPPERS, centre_clip
from morphviz.dsp.morphology import dilation
from morphviz.plugin import (
    Axis,
    Cause,
    Choice,
    Curve,
    Frames,
    Number,
    Panel,
    Probe,
    peak_layers,
    stage,
)

CLIP_RATIO = Number(
    name="clip_ratio",
    label="Clip ratio",
    help="Scales the thresholds. At 0 nothing is clipped; at 1 they touch the peaks.",
    default=0.68,
    refined=0.4,
    low=0,
    high=1,
    step=0.01,
    main=True,
)
CLIPPER = Choice(
    name="clipper",
    label="Clipper",
    help="A sample beyond a threshold is kept, has the threshold subtracted, or becomes ±1.",
    default="subtract",
    options=CLIPPERS,
    main=True,
)
_FAIR_SHARES = 0.15, 0.5  # of the samples; clipping that leaves this many is not suspected
_FADED_SHARE = 0.15  # a pulse that a hard edge cuts in two would shift the peak by 1 % or more


@stage(
    "Clipping level",
    "$L = ratio · min(p₁, p₃)$, where $p₁$ and $p₃$ are $max |s|$ in the first and last third",
)
def clip_level(low_passed: Curve, *, clip_ratio: float, frame_periods: float, fmin: float) -> Curve:
    """One level serves a whole frame, so it cannot follow a voice that swells or fades."""
    third = frames.frame_length(frame_periods, fmin) // 3
    tallest = dilation(np.abs(low_passed.values), third | 1)
    centres = np.arange(0, len(tallest), HOP)
    first, last = (tallest.take(centres + side, mode="clip") for side in (-third, third))
    return low_passed.per_frame(clip_ratio * np.minimum(first, last))


@stage("Conventional clipping", "$c(n)$ = what $s(n)$ has beyond $±L$, else 0   (Fig. 3b)")
def conventional(low_passed: Curve, clip_level: Curve, *, clipper: str) -> Curve:
    """The middle 10 ms of each conventionally clipped frame, joined into one waveform."""
    level = clip_level.values[clip_level.indices(low_passed.times)]
    return low_passed.like(centre_clip(low_passed.values, -level, level, clipper))


def faded(clipped: Array) -> Array:
    """One frame or many, as they are correlated."""
    result: Array = clipped * frames.soft_edges(clipped.shape[-1], _FADED_SHARE)
    return result


@stage(
    "Autocorrelation",
    r"$r(τ) = \frac{Σ c(n) · c(n + τ)}{Σ c(n)²}$, with the frame's ends faded",
    x=Axis.PERIOD,
)
def autocorrelation(clipped_frame: Frames, *, fmin: float) -> Frames:
    """The clipped frame matches itself best when it is shifted by one period."""
    r = frames.autocorrelation(faded(clipped_frame.values), frames.lag_count(fmin))
    return clipped_frame.over_lags(r)


def clipping_cause(probe: Probe, true: float) -> Cause | None:
    """Blames the clip ratio if gentler clipping finds the pitch, or harder clipping does."""
    ratio, clipped = probe.settings["clip_ratio"], probe.row("clipped_frame")
    if clipped is None:
        return None
    left = np.count_nonzero(clipped) / len(clipped)
    if _FAIR_SHARES[0] <= left <= _FAIR_SHARES[1]:
        return None
    other, verdict = (ratio / 2, "few") if left < _FAIR_SHARES[0] else ((1 + ratio) / 2, "many")
    if not probe.mends_nearby(true, clip_ratio=round(other, 2)):
        return None
    text = (
        f"Clipping leaves {100 * left:.0f} % of the samples, too {verdict}: "
        f"a {'lower' if other < ratio else 'higher'} ratio finds the true {1000 / true:.1f} ms."
    )
    return Cause(text, "clipped_frame", "clip_ratio")


AUTOCORRELATION_PANEL = Panel(
    "autocorrelation",
    "Autocorrelation",
    peak_layers("correlation r(τ)", "autocorrelation"),
    x=Axis.PERIOD,
    y="r(τ)",
    limits=(-1, 1),
    also=("peak",),
    height=3,
)
