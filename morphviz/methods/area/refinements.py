"""What we add to the paper's method: a low-pass, a voicing decision, and the other polarity."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from morphviz.detectors.declare import Curve, stage
from morphviz.detectors.parts.front_end import per_frame
from morphviz.detectors.parts.periods import Periods
from morphviz.dsp import RATE, filters
from morphviz.methods.area import stages
from morphviz.methods.area.parameters import needs_irregularity, tries_both

_SWITCH_MARGIN = 0.02  # keeps the marks on one side of the waveform where both are steady


@stage(
    "Low-pass",
    "$s(n)$, low-passed at $1.8 · Fmax$ and averaged over $0.7 / Fmax$",
    when=lambda settings: settings["low_pass"],
)
def low_passed(signal: Curve, *, fmax: float) -> Curve:
    """Weakens the formants, whose ripple splits the first lobe and adds lobes that rival it."""
    smooth = filters.low_pass(signal.values, 1.8 * fmax / RATE)
    return signal.like(uniform_filter1d(smooth, round(0.7 * RATE / fmax) | 1))


@stage(
    "Irregularity",
    r"$J = mean of |ln \frac{T}{neighbouring T}|$ over 30 ms, each at most 0.3",
    when=needs_irregularity,
)
def irregularity(periods: Periods, signal: Curve) -> Curve:
    """The marks of a voice are evenly spaced. Those of noise or of the wrong lobes are not."""
    frames = per_frame(signal)
    return frames.like(uniform_filter1d(periods.sampled(frames.times, stages.WORST)[1], 3))


other_areas = stages.areas.reading(
    "lobes",
    "other_sign",
    "prominent",
    "content",
    name="other_areas",
    title="Other areas",
    when=tries_both,
)
other_periods = stages.periods.reading(
    "other_areas", name="other_periods", title="Other periods", when=tries_both
)
other_irregularity = irregularity.reading(
    "other_periods",
    "signal",
    name="other_irregularity",
    title="Other irregularity",
    when=tries_both,
)


@stage("Polarity switch", "1 where the other polarity's $J$ is lower by 0.02", when=tries_both)
def switched(irregularity: Curve, other_irregularity: Curve) -> Curve:
    """Each frame takes the side of the waveform whose marks are steadier around it."""
    gain = uniform_filter1d(irregularity.values - other_irregularity.values, 3)
    return irregularity.like((gain > _SWITCH_MARGIN).astype(np.float64))


@stage("Estimate", "$F0 = 1 / T$ of the period that holds the frame", unit="Hz")
def raw_contour(
    signal: Curve,
    periods: Periods,
    irregularity: Curve | None,
    other_periods: Periods | None,
    other_irregularity: Curve | None,
    switched: Curve | None,
    *,
    steady_only: bool,
    tolerance: float,
) -> Curve:
    """A frame is voiced if it lies between two marks, unless those are too irregular."""
    frames = per_frame(signal)
    pitch = periods.sampled(frames.times)[0]
    if irregularity is None:
        return frames.like(pitch)
    unrest = irregularity.values
    if switched and other_periods and other_irregularity:
        pitch = np.where(switched.values, other_periods.sampled(switched.times)[0], pitch)
        unrest = np.where(switched.values, other_irregularity.values, unrest)
    return frames.like(np.where(unrest <= tolerance, pitch, np.nan) if steady_only else pitch)
