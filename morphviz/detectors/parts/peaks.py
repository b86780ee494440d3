"""From a curve over the period to a pitch a frame: the peak, the voicing decision, or the path."""

from dataclasses import dataclass

import numpy as np

from morphviz.detectors.declare import (
    Curve,
    Frames,
    Layer,
    Marks,
    Number,
    Points,
    Probe,
    Role,
    Style,
    stage,
)
from morphviz.detectors.parts.handles import SEARCH_RANGE
from morphviz.detectors.parts.path import Candidates, uses_path
from morphviz.dsp import RATE, Array, frames
from morphviz.dsp.frames import within_range

_CANDIDATES = 5
_QUIET_DB = -15
_NEUTRAL_MS = 5  # the octave cost is zero at 200 Hz

VOICING = Number(
    name="voicing",
    label="Voicing threshold",
    help="A frame is voiced if its peak reaches this.",
    default=0.3,
    low=0,
    high=1,
    step=0.01,
)
QUIET_COST = Number(
    name="quiet_cost",
    label="Quiet cost",
    help="Raises the voicing threshold in faint frames, by this for every 10 dB under −15 dB.",
    default=0,
    refined=0.3,
    low=0,
    high=1,
    step=0.01,
)
OCTAVE_COST = Number(
    name="octave_cost",
    label="Octave cost",
    help="Weakens a candidate by this for each octave down, as multiples of a period match too.",
    default=0,
    low=0,
    high=0.3,
    step=0.01,
    when=uses_path,
)


@dataclass(frozen=True, eq=False)
class Peaks(Marks):
    """The period in ms that each frame chose by itself. Both columns are NaN if it found none."""

    heights: Array

    def at(self, time: float) -> tuple[float, float]:
        """Period and height in the frame that is centred on `time`; NaN if it was skipped."""
        rows = np.flatnonzero(np.abs(self.times - time) < 1e-3)
        if not len(rows):
            return np.nan, np.nan
        return float(self.values[rows[0]]), float(self.heights[rows[0]])


def search_columns(curve: Frames, fmin: float, fmax: float) -> tuple[int, int]:
    """The first and last column in which a peak is sought, of a curve over periods in ms."""
    low, high = curve.x.searchsorted(1000 / fmax, "right") - 1, curve.x.searchsorted(1000 / fmin)
    return max(int(low), 1), max(int(high), 1)


def periods_at(curve: Frames, columns: Array) -> Array:
    """The periods in ms at places between a curve's columns."""
    periods: Array = np.interp(columns, np.arange(len(curve.x)), curve.x)
    return periods


def octaves_down(curve: Frames) -> Array:
    """How many octaves each column of a curve over periods lies under 200 Hz."""
    periods = np.maximum(curve.x, 1000 / RATE).astype(np.float32)
    octaves: Array = np.log2(periods / _NEUTRAL_MS)
    return octaves


@stage("Peak", r"$T$ = the highest peak with $\frac{1}{Fmax} ≤ τ ≤ \frac{1}{Fmin}$", unit="ms")
def peak(salience: Frames, *, fmin: float, fmax: float) -> Peaks:
    """The highest peak in the search range, placed between samples by a parabola."""
    columns, heights = frames.highest_peaks(salience.values, *search_columns(salience, fmin, fmax))
    return Peaks(salience.times, periods_at(salience, columns), heights)


@stage(
    "Voicing threshold", r"$threshold + quiet cost · \frac{q}{10 dB}$, for a level $q$ under −15 dB"
)
def unvoiced(level: Curve, *, voicing: float, quiet_cost: float) -> Curve:
    """The height that a peak needs to be voiced. The quiet cost raises it in faint frames."""
    decibels = 20 * np.log10(np.maximum(level.values, 1e-3, dtype=np.float64))
    return level.like(voicing + quiet_cost * np.maximum(_QUIET_DB - decibels, 0) / 10)


@stage(
    "Candidates", "$strength = peak height$ $+ octave cost · log₂(F0 / 200 Hz)$", "Hz", uses_path
)
def candidates(salience: Frames, *, octave_cost: float, fmin: float, fmax: float) -> Candidates:
    """The five strongest peaks of each frame, among which the path chooses."""
    strength = salience.values - octave_cost * octaves_down(salience)
    search = search_columns(salience, fmin, fmax)
    columns, strengths = frames.several_peaks(strength, *search, _CANDIDATES)
    pitches = within_range(1000 / periods_at(salience, columns), fmin, fmax)
    return Candidates.from_table(salience.times, pitches, strengths)


@stage("Voicing decision", "$F0 = 1 / T$ where the peak reaches the voicing threshold", unit="Hz")
def raw_contour(
    peak: Peaks, unvoiced: Curve, path: Curve | None, *, fmin: float, fmax: float
) -> Curve:
    """Each frame decides by itself, unless the best path decides for all of them."""
    if path is not None:
        return path
    voiced = peak.where(peak.heights >= unvoiced.values[unvoiced.indices(peak.times)])
    return unvoiced.filled(voiced.times, within_range(1000 / voiced.values, fmin, fmax))


def peak_at_cursor(probe: Probe) -> tuple[float, float]:
    return probe.get("peak", Peaks).at(probe.time)


def chosen_period(probe: Probe, curve: str) -> Points | None:
    """Where the period that was taken, or else the refused peak, lies on a frame's curve."""
    if (row := probe.row(curve)) is None:
        return None
    pitch = probe.at("raw_contour")
    periods = np.array([peak_at_cursor(probe)[0] if np.isnan(pitch) else 1000 / pitch])
    return Points(periods, np.interp(periods, probe.get(curve, Frames).x, row))


def peak_layers(label: str, curve: str, noun: str = "peak") -> tuple[Layer, Layer, Layer, Layer]:
    """The search range, a frame's curve over periods, the voicing threshold and the chosen peak."""
    return (
        SEARCH_RANGE,
        Layer(label, curve),
        Layer(
            "threshold",
            lambda p: Points(y=[p.at("unvoiced")]),
            Role.THRESHOLD,
            Style.LEVEL,
            drags="voicing",
        ),
        Layer(noun, lambda p: chosen_period(p, curve), Role.PITCH, Style.DOTS),
    )
