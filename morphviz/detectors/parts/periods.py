"""What the detectors that find single periods share: frames and marks from periods, and hiss."""

from dataclasses import dataclass

import numpy as np

from morphviz.detectors.declare import (
    Curve,
    Layer,
    Marks,
    Number,
    Panel,
    Points,
    Probe,
    Role,
    Segments,
    Style,
    stage,
)
from morphviz.detectors.parts.front_end import per_frame
from morphviz.detectors.parts.median import contour as median_contour
from morphviz.dsp import FRAME_RATE, HOP, Array

HISS = Number(
    name="hiss",
    label="Hiss threshold",
    help="With more zero crossings than this, only a near-exact repetition counts as voiced.",
    default=3000,
    low=500,
    high=8000,
    step=50,
    unit="crossings/s",
)

_SAME_PITCH = 0.2


@stage("Crossing rate", "Z = zero crossings in 40 ms / 40 ms", unit="1/s")
def crossing_rate(signal: Curve) -> Curve:
    """Hiss crosses zero far more often than a voice: white noise does 4000 times a second."""
    negative = signal.values < 0
    crosses = np.zeros(len(negative), np.uint8)
    np.not_equal(negative[1:], negative[:-1], out=crosses[1:])
    return per_frame(signal, frame_means(crosses, 4) * (HOP * FRAME_RATE))


def frame_means(values: Array, hops: int) -> Array:
    """The mean of a waveform's values over an even number of hops around each frame's centre."""
    starts = np.arange(0, len(values), HOP)
    sums = np.add.reduceat(values, starts)
    kernel, centred = np.ones(hops), slice(hops // 2 - 1, hops // 2 - 1 + len(sums))
    counts = np.minimum(len(values) - starts, HOP)
    means: Array = np.convolve(sums, kernel)[centred] / np.convolve(counts, kernel)[centred]
    return means


@dataclass(frozen=True, eq=False)
class Periods(Segments):
    """Single periods in order, none overlapping, each with its pitch in Hz."""

    mismatches: Array  # how unlike its neighbours each one is; 0 is a perfect repetition

    def holding(self, times: Array) -> Array:
        """The row of the period that holds each time, or −1."""
        rows = self.times.searchsorted(times, "right") - 1
        return np.where(times < np.append(self.ends, -np.inf)[rows], rows, -1)

    def sampled(self, times: Array, worst: float = np.inf) -> tuple[Array, Array]:
        """Pitch and mismatch at each time: NaN and `worst` outside every period."""
        rows = self.holding(times)
        return np.append(self.values, np.nan)[rows], np.append(self.mismatches, worst)[rows]


@stage("Pitch marks", "the ends of the periods that are within 20 % of the contour", unit="Hz")
def marks(raw_contour: Curve, periods: Periods, spare: Periods | None, *, median: int) -> Marks:
    """One mark a period. Where the first set of periods has a gap, the second fills it."""
    contour = median_contour.function(raw_contour, median=median)
    assert isinstance(contour, Curve)
    kept = [_agreeing(contour, periods)]
    if spare is not None:
        spare = _agreeing(contour, spare)
        # Half a period of clearance, or two marks of one pulse would stand side by side.
        clearance = (spare.ends - spare.times) / 2
        begun = kept[0].times.searchsorted(spare.ends + clearance)
        kept.append(spare.where(begun == kept[0].ends.searchsorted(spare.times - clearance)))
    both = kept[0].followed_by(kept[1:])
    times, rows = np.unique(np.concatenate([both.times, both.ends]), return_index=True)
    return Marks(times, np.tile(both.values, 2)[rows])


def _agreeing(contour: Curve, periods: Periods) -> Periods:
    pitch = contour.values[contour.indices((periods.times + periods.ends) / 2)]
    return periods.where(np.abs(periods.values - pitch) < _SAME_PITCH * pitch)


def after_median(probe: Probe, decision: str) -> str:
    """A frame's decision in words, with what the median then made of it."""
    before, after = probe.at("raw_contour"), probe.at("contour")
    if np.isnan(before) != np.isnan(after):
        return f"{'unvoiced' if np.isnan(after) else 'voiced'} by the median; before it, {decision}"
    if abs(before - after) > _SAME_PITCH * after:
        return f"{decision}; the median replaced {before:.0f} Hz"
    return decision


HISS_PANEL = Panel(
    "crossing_rate",
    "Crossing rate",
    (
        Layer("Z", "crossing_rate"),
        Layer("hiss", lambda p: Points(y=[p.settings["hiss"]]), Role.THRESHOLD, Style.LEVEL),
    ),
    y="crossings/s",
    limits=(0, HISS.high),
    wide=True,
    optional=True,
)
