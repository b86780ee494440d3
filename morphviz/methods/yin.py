"""YIN, a baseline.

A. de Cheveigné and H. Kawahara, "YIN, a Fundamental Frequency Estimator for Speech and Music"
(2002).
"""

from dataclasses import replace

import numpy as np

from morphviz.detectors.declare import (
    Axis,
    Cause,
    Detector,
    Frames,
    Layer,
    Number,
    Panel,
    Points,
    Probe,
    Role,
    Style,
    stage,
)
from morphviz.detectors.parts import framing, peak_causes, peaks
from morphviz.detectors.parts.front_end import FMAX, FMIN, levels, signal
from morphviz.detectors.parts.median import MEDIAN, MEDIAN_PANEL, contour
from morphviz.detectors.parts.path import PATH_PANEL, PATH_PARAMETERS, path
from morphviz.dsp import RATE, frames

_TINY = np.finfo(np.float32).tiny
_CLEAR_DIP = 0.7  # as 1 − d′

PARAMETERS = (
    Number(
        name="dip",
        label="Dip threshold",
        help="The first dip under this is the period, so that a deeper one at a multiple loses.",
        default=0.1,
        low=0,
        high=1,
        step=0.01,
        main=True,
        when=peaks.decides_alone,
    ),
    replace(
        peaks.VOICING,
        help="A frame is voiced if 1 − d′ at its dip reaches this.",
        default=0.5,
        refined=0.4,
        main=True,
    ),
    FMIN,
    FMAX,
    replace(framing.SILENCE, default=0.1, refined=0.05),
    peaks.QUIET_COST,
    replace(framing.CUTOFF, default=1000),
    replace(framing.FRAME_PERIODS, refined=2),
    *PATH_PARAMETERS,
    replace(peaks.OCTAVE_COST, default=0.05),
    MEDIAN,
)


@stage("Difference", "$d(τ) = mean of (s(n) − s(n + τ))²$ over the frame, against its power")
def difference(frame: Frames, *, fmin: float) -> Frames:
    """A periodic frame less a copy that is shifted by one period leaves nothing."""
    lags, length = peaks.lag_count(fmin), len(frame.x)
    squares = np.square(frame.values)
    # A shift of τ leaves τ samples at each end without a partner.
    unpaired = np.zeros((len(squares), lags), np.float32)
    unpaired[:, 1:] = np.cumsum(squares[:, : lags - 1] + squares[:, :-lags:-1], axis=1)
    unpaired /= np.maximum(squares.sum(axis=1, keepdims=True), _TINY)
    total = np.maximum(2 - unpaired - 2 * frames.autocorrelation(frame.values, lags), 0)
    pairs = length - np.arange(lags, dtype=np.float32)
    return peaks.over_periods(frame.times, total * (length / pairs))


@stage("Normalised difference", r"$d′(τ) = \frac{d(τ)}{mean of d(1) … d(τ)}$, and $d′(0) = 1$")
def normalised(difference: Frames) -> Frames:
    """Dividing by the mean so far removes the dip at τ = 0 and lifts those of the formants."""
    d = difference.values[:, 1:]
    means = np.cumsum(d, axis=1) / np.arange(1, d.shape[1] + 1, dtype=np.float32)
    values = np.ones_like(difference.values)
    np.divide(d, means, out=values[:, 1:], where=means > 0)
    return difference.like(values)


@stage("Periodicity", "$1 − d′(τ)$")
def periodicity(normalised: Frames) -> Frames:
    """Turned over, the dips are peaks like those of the other detectors."""
    return normalised.like(1 - normalised.values)


@stage("First dip", "$T$ = the first dip with $d′ < threshold$, else the deepest", unit="ms")
def peak(periodicity: Frames, *, dip: float, fmin: float, fmax: float) -> peaks.Peaks:
    """Every multiple of the period dips too, so the first that is deep enough is taken."""
    lags, heights = frames.all_peaks(periodicity.values, *peaks.search_lags(fmin, fmax))
    # Dips that are deep enough tie, and a tie goes to the first.
    first = np.arange(len(lags)), np.minimum(heights, 1 - dip).argmax(axis=1)
    lags, heights = np.where(heights[first] > -np.inf, (lags[first], heights[first]), np.nan)
    return peaks.Peaks(periodicity.times, lags * 1000 / RATE, heights)


def _threshold_cause(probe: Probe, true: float) -> Cause | None:
    """Blames the dip threshold if it stopped at an earlier dip, or passed the true one by."""
    found = peak_causes.true_peak(probe, true, "periodicity")
    if found is None or not peaks.decides_alone(probe.settings):
        return None
    chosen, dip = peaks.peak_at_cursor(probe), probe.settings["dip"]
    (period, height, _), taken, depth = found, chosen.values[0], 1 - chosen.heights[0]
    the_true = f"the true one at {period:.1f} ms ({1 - height:.2f})"
    if taken < period and depth < dip and probe.mends(true, dip=max(depth - 0.01, 0)):
        text = f"The dip at {taken:.1f} ms ({depth:.2f}) is under {dip:g} and precedes {the_true}."
    elif taken > period and probe.mends(true, dip=min(max(1.01 - height, 0), 1)):
        text = f"The dip at {taken:.1f} ms ({depth:.2f}) wins, as {the_true} is not under {dip:g}."
    else:
        return None
    return Cause(text, "peak", "dip")


_CUE = peak_causes.Cue(
    "periodicity",
    _CLEAR_DIP,
    _threshold_cause,
    noun="dip",
    shown=lambda h: f"{1 - h:.2f}",
    measure="depth",
)

PANELS = (
    framing.LOW_PASS_PANEL,
    Panel(
        "periodicity",
        "Periodicity over time",
        (Layer("periodicity 1−d′(τ)", "periodicity", Role.DERIVED, Style.IMAGE),),
        y=Axis.PERIOD,
        height=3,
        wide=True,
    ),
    peaks.voicing_panel("level", "level"),
    PATH_PANEL,
    MEDIAN_PANEL,
    Panel("frame", "Frame", (Layer("signal s(n)", "frame"),), x=Axis.FRAME_TIME),
    Panel(
        "difference",
        "Difference",
        (Layer("difference d(τ)", "difference"),),
        Axis.PERIOD,
        "d(τ)",
        (0, 4),
    ),
    Panel(
        "normalised",
        "Normalised",
        (
            peaks.SEARCH_RANGE,
            Layer("normalised d′(τ)", "normalised"),
            Layer(
                "threshold",
                lambda probe: Points(y=[probe.settings["dip"]]),
                Role.THRESHOLD,
                Style.LEVEL,
                when=peaks.decides_alone,
                drags="dip",
            ),
            Layer("dip", lambda p: peaks.chosen_period(p, "normalised"), Role.PITCH, Style.DOTS),
        ),
        x=Axis.PERIOD,
        y="d′(τ)",
        limits=(0, 2.5),
        also=("peak",),
        height=3,
    ),
)

DETECTOR = Detector(
    name="yin",
    title="YIN",
    summary="The first deep dip of the normalised difference (de Cheveigné and Kawahara).",
    parameters=PARAMETERS,
    stages=(
        levels,
        signal,
        framing.low_passed,
        framing.level,
        framing.frame,
        difference,
        normalised,
        periodicity,
        peak,
        peaks.unvoiced,
        peaks.candidates.reading("periodicity"),
        path,
        peaks.raw_contour,
        contour,
    ),
    panels=PANELS,
    decision=peaks.decision,
    explain=lambda probe, true: peak_causes.explain(probe, true, _CUE),
)
