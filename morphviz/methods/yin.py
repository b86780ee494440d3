"""YIN, a baseline.

A. de Cheveigné and H. Kawahara, "YIN, a Fundamental Frequency Estimator for Speech and Music"
(2002).
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from morphviz.dsp import Array, frames
from morphviz.plugin import (
    RATE,
    Axis,
    Candidates,
    Cause,
    Detector,
    Frames,
    Layer,
    Number,
    Panel,
    Peaks,
    Probe,
    Role,
    Style,
    front_end,
    peak_ending,
    peak_layers,
    stage,
    threshold_line,
)

_TINY = np.finfo(np.float32).tiny
_SAME_PERIOD = 0.07


@stage(
    "Difference",
    "$d(τ) = mean of (s(n) − s(n + τ))²$ over the frame, against its power",
    x=Axis.PERIOD,
)
def difference(frame: Frames, *, fmin: float) -> Frames:
    """A periodic frame less a copy that is shifted by one period leaves nothing."""
    lags, length = frames.lag_count(fmin), len(frame.x)
    squares = np.square(frame.values)
    # A shift of τ leaves τ samples at each end without a partner.
    unpaired = np.zeros((len(squares), lags), np.float32)
    unpaired[:, 1:] = np.cumsum(squares[:, : lags - 1] + squares[:, :-lags:-1], axis=1)
    unpaired /= np.maximum(squares.sum(axis=1, keepdims=True), _TINY)
    total = np.maximum(2 - unpaired - 2 * frames.autocorrelation(frame.values, lags), 0)
    pairs = length - np.arange(lags, dtype=np.float32)
    return frame.over_lags(total * (length / pairs))


@stage(
    "Normalised difference",
    r"$d′(τ) = \frac{d(τ)}{mean of d(1) … d(τ)}$, and $d′(0) = 1$",
    x=Axis.PERIOD,
)
def normalised(difference: Frames) -> Frames:
    """Dividing by the mean so far removes the dip at τ = 0 and lifts those of the formants."""
    d = difference.values[:, 1:]
    means = np.cumsum(d, axis=1) / np.arange(1, d.shape[1] + 1, dtype=np.float32)
    values = np.ones_like(difference.values)
    np.divide(d, means, out=values[:, 1:], where=means > 0)
    return difference.like(values)


@stage("Periodicity", "$1 − d′(τ)$", x=Axis.PERIOD)
def periodicity(normalised: Frames) -> Frames:
    """Turned over, the dips are peaks like those of the other detectors."""
    return normalised.like(1 - normalised.values)


def _raw_lags(difference: Frames, times: Array, lags: Array) -> Array:
    """The dips of d′ at these lags, placed on d. Dividing by the mean shifts a dip (step 5)."""
    return frames.nearest_minima(difference.values, difference.times.searchsorted(times), lags)


@stage("First dip", "$T$ = the first dip with $d′ < threshold$, else the deepest", unit="ms")
def peak(periodicity: Frames, difference: Frames, *, dip: float, fmin: float, fmax: float) -> Peaks:
    """Every multiple of the period dips too, so the first that is deep enough is taken. A parabola
    through the raw difference d places it between samples.
    """
    lags, heights = frames.all_peaks(periodicity.values, *frames.search_lags(fmin, fmax))
    # Dips that are deep enough tie, and a tie goes to the first.
    first = np.arange(len(lags)), np.minimum(heights, 1 - dip).argmax(axis=1)
    lags, heights = np.where(heights[first] > -np.inf, (lags[first], heights[first]), np.nan)
    lags = _raw_lags(difference, periodicity.times, lags)
    return Peaks(periodicity.times, lags * 1000 / RATE, heights)


@stage(
    "Candidates",
    "$strength = 1 − d′$ $+ octave cost · log₂(F0 / 200 Hz)$",
    unit="Hz",
    when=lambda settings: not _decides_alone(settings),
)
def candidates(
    periodicity: Frames, difference: Frames, *, octave_cost: float, fmin: float, fmax: float
) -> Candidates:
    """The five strongest dips of each frame, each placed on the raw difference d."""
    usual = _ENDING.stage["candidates"].function
    found = usual(periodicity, octave_cost=octave_cost, fmin=fmin, fmax=fmax)
    assert isinstance(found, Candidates)
    lags = _raw_lags(difference, found.times, RATE / found.values)
    return found.like(frames.within_range(RATE / lags, fmin, fmax))


def _decides_alone(settings: Mapping[str, Any]) -> bool:
    return not settings["viterbi"]


def _threshold_cause(probe: Probe, true: float) -> Cause | None:
    """Blames the dip threshold if it stopped at an earlier dip, or passed the true one by."""
    row, settings = probe.row("periodicity"), probe.settings
    if row is None or not _decides_alone(settings):
        return None
    lags, heights = frames.all_peaks(
        row[None], *frames.search_lags(settings["fmin"], settings["fmax"])
    )
    heights[np.abs(lags * true / RATE - 1) > _SAME_PERIOD] = -np.inf
    period, height = float(lags.take(heights.argmax())) * 1000 / RATE, float(heights.max())
    if height == -np.inf:
        return None
    taken, taken_height = probe.get("peak", Peaks).at(probe.time)
    if abs(taken / period - 1) <= _SAME_PERIOD:
        return None
    depth, dip = 1 - taken_height, settings["dip"]
    the_true = f"the true one at {period:.1f} ms ({1 - height:.2f})"
    if taken < period and depth < dip and probe.mends(true, dip=max(depth - 0.01, 0)):
        text = f"The dip at {taken:.1f} ms ({depth:.2f}) is under {dip:g} and precedes {the_true}."
    elif taken > period and probe.mends(true, dip=min(max(1.01 - height, 0), 1)):
        text = f"The dip at {taken:.1f} ms ({depth:.2f}) wins, as {the_true} is not under {dip:g}."
    else:
        return None
    return Cause(text, "peak", "dip")


_FRONT = front_end(silence=(0.1, 0.05), cutoff=1000, frame_periods=(2.4, 2))
_ENDING = peak_ending(
    periodicity,
    strength=False,
    cause=_threshold_cause,
    clear=0.7,
    noun="dip",
    shown=lambda height: f"{1 - height:.2f}",
    voicing=(0.5, 0.4),
    octave_cost=0.05,
)
_SEARCH_RANGE, _NORMALISED, _, _DIP = peak_layers("normalised d′(τ)", "normalised", "dip")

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
        when=_decides_alone,
    ),
    replace(
        _ENDING.parameter("voicing"), help="A frame is voiced if 1 − d′ at its dip reaches this."
    ),
)

PANELS = (
    _FRONT.panel["low_passed"],
    Panel(
        "periodicity",
        "Periodicity over time",
        (Layer("periodicity 1−d′(τ)", "periodicity", Role.DERIVED, Style.IMAGE),),
        y=Axis.PERIOD,
        height=3,
        wide=True,
    ),
    *(_ENDING.panel[name] for name in ("raw_contour", "path", "contour")),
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
            _SEARCH_RANGE,
            _NORMALISED,
            replace(threshold_line("threshold", "dip"), when=_decides_alone),
            _DIP,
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
    stages=(_FRONT, difference, normalised, periodicity, peak, candidates, _ENDING),
    panels=PANELS,
    panels_in_order=True,
)
