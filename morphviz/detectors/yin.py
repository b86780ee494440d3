"""YIN, a baseline.

A. de Cheveigné and H. Kawahara, "YIN, a Fundamental Frequency Estimator for Speech and Music"
(2002).
"""

from dataclasses import replace

import numpy as np

from morphviz.detectors.declare import (
    Axis,
    Curve,
    Detector,
    Frames,
    Layer,
    Number,
    Panel,
    Points,
    Role,
    Style,
    stage,
)
from morphviz.detectors.parts import framing, peaks
from morphviz.detectors.parts.front_end import FMAX, FMIN, levels, signal
from morphviz.detectors.parts.median import MEDIAN, MEDIAN_PANEL, contour
from morphviz.detectors.parts.path import PATH_PANEL, PATH_PARAMETERS, path
from morphviz.dsp import RATE, frames

_TINY = np.finfo(np.float32).tiny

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
        default=0.6,
        refined=0.45,
        main=True,
    ),
    FMIN,
    FMAX,
    framing.SILENCE,
    peaks.QUIET_COST,
    replace(framing.CUTOFF, default=1000),
    framing.FRAME_PERIODS,
    *PATH_PARAMETERS,
    replace(peaks.OCTAVE_COST, default=0.05),
    MEDIAN,
)


@stage("Difference", "d(τ) = mean of (s(n) − s(n + τ))² over the frame, against its power")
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


@stage("Normalised difference", "d′(τ) = d(τ) / mean of d(1) … d(τ), and d′(0) = 1")
def normalised(difference: Frames) -> Frames:
    """Dividing by the mean so far removes the dip at τ = 0 and lifts those of the formants."""
    d = difference.values[:, 1:]
    means = np.cumsum(d, axis=1) / np.arange(1, d.shape[1] + 1, dtype=np.float32)
    values = np.ones_like(difference.values)
    np.divide(d, means, out=values[:, 1:], where=means > 0)
    return difference.like(values)


@stage("Periodicity", "1 − d′(τ)")
def periodicity(normalised: Frames) -> Frames:
    """Turned over, the dips are peaks like those of the other detectors."""
    return normalised.like(1 - normalised.values)


@stage("First dip", "T = the first dip with d′ < threshold, else the deepest", unit="ms")
def peak(periodicity: Frames, *, dip: float, fmin: float, fmax: float) -> peaks.Peaks:
    """Every multiple of the period dips too, so the first that is deep enough is taken."""
    low, high = peaks.search_lags(fmin, fmax)
    left, middle, right = (periodicity.values[:, low + i : high + 1 + i] for i in (-1, 0, 1))
    offsets, heights = frames.vertex(left, middle, right, (middle > left) & (middle >= right))
    # Dips that are deep enough tie, and a tie goes to the first.
    first = np.fmax(np.minimum(heights, 1 - dip), -np.inf).argmax(axis=1)
    rows = np.arange(len(first))
    periods = (low + first + offsets[rows, first]) * 1000 / RATE
    return peaks.Peaks(periodicity.times, periods, heights[rows, first])


PANELS = (
    framing.LOW_PASS_PANEL,
    Panel(
        "periodicity",
        "Periodicity over time",
        (Layer("1 − d′(τ)", "periodicity", Role.DERIVED, Style.IMAGE),),
        y=Axis.PERIOD,
        height=3,
        wide=True,
    ),
    peaks.voicing_panel("level", "level"),
    PATH_PANEL,
    MEDIAN_PANEL,
    Panel("frame", "Frame", (Layer("s(n)", "frame"),), x=Axis.FRAME_TIME),
    Panel("difference", "Difference", (Layer("d(τ)", "difference"),), Axis.PERIOD, "d(τ)", (0, 4)),
    Panel(
        "normalised",
        "Normalised",
        (
            peaks.SEARCH_RANGE,
            Layer("d′(τ)", "normalised"),
            Layer(
                "threshold",
                lambda probe: Points(y=[probe.settings["dip"]]),
                Role.THRESHOLD,
                Style.LEVEL,
                when=peaks.decides_alone,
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
)
