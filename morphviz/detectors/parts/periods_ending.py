"""The ending of a detector that finds single periods: their pitch a frame, and their marks."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.ndimage import uniform_filter1d

from morphviz.contour import GROSS
from morphviz.detectors.declare import (
    Axis,
    Curve,
    Layer,
    Marks,
    Panel,
    Points,
    Probe,
    Role,
    Segments,
    Stage,
    Style,
    stage,
)
from morphviz.detectors.declare.cause import Explainer
from morphviz.detectors.declare.part import Default, Part
from morphviz.detectors.parts.ending import (
    Decider,
    checked_source,
    contour,
    own_cause,
    own_decision,
    with_median,
)
from morphviz.detectors.parts.handles import PERIOD_LIMITS
from morphviz.dsp import Array
from morphviz.errors import MorphvizError

MOST_IRREGULAR = 0.3  # also that of a frame with no period; a greater change is no more telling


def periods_ending(
    periods: Stage,
    spare: Stage | None = None,
    cause: Explainer | None = None,
    decision: Decider | None = None,
    **defaults: Default,
) -> Part:
    """From `Periods` to the contour and the pitch marks that agree with it.

    Where `periods` have a gap, the `spare` ones fill it, if that stage is switched on.
    `cause(probe, true)` is asked when the frame was wrong before the median. The keyword `median`
    sets that default: one value, or a pair for the presets `paper` and `refined`.
    """
    names = [checked_source("periods_ending", each).name for each in (periods, spare) if each]
    stages = raw_contour.reading("signal", *names), marks.reading("raw_contour", *names)
    panels = (
        Panel(
            "marks",
            "Pitch marks",
            (Layer("signal s(n)", "signal"), Layer("marks", _rules, Role.PITCH, Style.RULE)),
            also=tuple(names),
        ),
        Panel(
            periods.name,
            "Periods",
            (
                Layer("mark to mark", partial(_bars, periods.name), Role.PITCH, Style.BARS),
                PERIOD_LIMITS,
            ),
            y=Axis.PERIOD,
            limits=lambda settings: (0, 1000 / settings["fmin"]),
            optional=True,
        ),
    )
    part = Part("periods_ending", stages, (), panels, marks="marks")
    return with_median(part, own_decision(decision, _decision), own_cause(cause)).with_defaults(
        defaults
    )


@dataclass(frozen=True, eq=False)
class Periods(Segments):
    """Single periods in order, none overlapping, each with its pitch in Hz."""

    mismatches: Array  # how unlike its neighbours each one is; 0 is a perfect repetition

    @classmethod
    def from_marks(cls, times: Array) -> "Periods":
        """From each mark to the next. A mismatch is the mean |ln(T / T′)| for both neighbours."""
        T = np.diff(times)
        changes = np.full(len(T) + 1, MOST_IRREGULAR)
        changes[1:-1] = np.minimum(np.abs(np.diff(np.log(T))), MOST_IRREGULAR)
        return cls(times[:-1], 1 / T, times[1:], (changes[:-1] + changes[1:]) / 2)

    def irregularity(self, frames: Curve) -> Curve:
        """The mean mismatch over the 30 ms around each frame, from 0 to 0.3."""
        mean = uniform_filter1d(self.sampled(frames.times, MOST_IRREGULAR)[1], 3)
        return frames.like(np.minimum(mean, MOST_IRREGULAR))  # rounding must not carry it further

    def at(self, time: float) -> tuple[float, float]:
        """Pitch and mismatch at one time: NaN and infinity outside every period."""
        (pitch,), (mismatch,) = self.sampled(np.array([time]))
        return float(pitch), float(mismatch)

    def holding(self, times: Array) -> Array:
        """The row of the period that holds each time, or −1."""
        rows = self.times.searchsorted(times, "right") - 1
        return np.where(times < np.append(self.ends, -np.inf)[rows], rows, -1)

    def sampled(self, times: Array, worst: float = np.inf) -> tuple[Array, Array]:
        """Pitch and mismatch at each time: NaN and `worst` outside every period."""
        rows = self.holding(times)
        return np.append(self.values, np.nan)[rows], np.append(self.mismatches, worst)[rows]


@stage("Estimate", "$F0 = 1 / T$ of the period that holds the frame", unit="Hz")
def raw_contour(signal: Curve, periods: Periods, spare: Periods | None = None) -> Curve:
    """A frame is voiced if it lies in a period."""
    if not isinstance(periods, Periods):
        raise MorphvizError("periods_ending needs Periods, such as Periods.from_marks(times).")
    frames = signal.per_frame()
    first, second = (each.sampled(frames.times)[0] for each in (periods, spare or periods))
    return frames.like(np.where(np.isnan(first), second, first))


@stage("Pitch marks", "the ends of the periods that are within 20 % of the contour", unit="Hz")
def marks(
    raw_contour: Curve, periods: Periods, spare: Periods | None = None, *, median: int
) -> Marks:
    """One mark a period. A second set of periods, if there is one, fills the gaps."""
    smooth = contour.function(raw_contour, median=median)
    assert isinstance(smooth, Curve)
    kept = [_agreeing(smooth, periods)]
    if spare is not None:
        spare = _agreeing(smooth, spare)
        # Half a period of clearance, or two marks of one pulse would stand side by side.
        clearance = (spare.ends - spare.times) / 2
        begun = kept[0].times.searchsorted(spare.ends + clearance)
        kept.append(spare.where(begun == kept[0].ends.searchsorted(spare.times - clearance)))
    both = kept[0].followed_by(kept[1:])
    times, rows = np.unique(np.concatenate([both.times, both.ends]), return_index=True)
    return Marks(times, np.tile(both.values, 2)[rows])


def _agreeing(contour: Curve, periods: Periods) -> Periods:
    pitch = contour.values[contour.indices((periods.times + periods.ends) / 2)]
    return periods.where(np.abs(periods.values - pitch) < GROSS * pitch)


def period_in_words(pitch: float) -> str:
    return f"voiced: a period of {1000 / pitch:.1f} ms" if pitch > 0 else "unvoiced: no period"


def _decision(probe: Probe) -> str:
    return period_in_words(probe.at("raw_contour"))


def _bars(name: str, probe: Probe) -> Points:
    found = probe.get(name, Periods)
    return Points(found.times, 1000 / found.values, found.ends)


def _rules(probe: Probe) -> Points:
    return Points(probe.get("marks", Marks).times)
