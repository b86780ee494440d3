"""The ending of a detector that finds pitch marks."""

import math

import numpy as np

from morphviz.detectors.declare import Cause, Curve, Layer, Marks, Number, Probe, Role, Stage, stage
from morphviz.detectors.declare.cause import Explainer
from morphviz.detectors.declare.part import Default, Part
from morphviz.detectors.parts.ending import (
    Decider,
    checked_source,
    own_cause,
    own_decision,
    with_median,
)
from morphviz.detectors.parts.front_end import SILENCE
from morphviz.detectors.parts.handles import threshold_line
from morphviz.detectors.parts.periods_ending import MOST_IRREGULAR, Periods, marks, periods_ending
from morphviz.detectors.parts.pitch_ending import explain, is_in_range, verdict, voicing_panel
from morphviz.dsp.frames import within_range
from morphviz.errors import MorphvizError

_TOLERANCE = Number(
    "tolerance",
    help="A frame is unvoiced if its periods differ from their neighbours by more than this share.",
    default=MOST_IRREGULAR,
    refined=0.2,
    low=0,
    high=MOST_IRREGULAR,
    step=0.01,
)


def marks_ending(
    pulses: Stage,
    *,
    cause: Explainer | None = None,
    decision: Decider | None = None,
    **defaults: Default,
) -> Part:
    """From `Marks`, one a period, to the contour and the pitch marks that agree with it.

    Silent frames and those with irregular periods become unvoiced, and a median follows.
    `cause(probe, true)` is asked when the marks are wrong. A keyword sets the default of `silence`,
    `tolerance` or `median`: one value, or a pair for the presets `paper` and `refined`.
    """
    name, own = checked_source("marks_ending", pulses).name, own_cause(cause)

    def causes(probe: Probe, true: float) -> Cause | None:
        return own(probe, true) or _marks_cause(probe, true, name)

    usual = periods_ending(periods).panel
    voicing = voicing_panel(
        Layer("irregularity", "irregularity", Role.DERIVED),
        threshold_line("tolerance", "tolerance"),
    )
    part = Part(
        "marks_ending",
        (periods.reading(name), irregularity, raw_contour, marks.reading("raw_contour", "periods")),
        (SILENCE, _TOLERANCE),
        (usual["marks"], usual["periods"], voicing),
        marks="marks",
    )
    return with_median(
        part,
        own_decision(decision, lambda probe: verdict(probe, _period_pitch(probe))),
        lambda probe, true: explain(probe, true, _period_pitch(probe), causes),
    ).with_defaults(defaults)


@stage("Periods", "$T$ is the distance between two marks, from $1/Fmax$ to $1/Fmin$", unit="Hz")
def periods(pulses: Marks, *, fmin: float, fmax: float) -> Periods:
    """Each period also notes by how much it differs from the two beside it."""
    if not isinstance(pulses, Marks):
        raise MorphvizError("marks_ending needs a stage that returns Marks(times, values).")
    every = Periods.from_marks(np.unique(pulses.times))
    found = every.where(is_in_range(every.values, fmin, fmax))
    return found.like(within_range(found.values, fmin, fmax))


@stage("Irregularity", "mean of $|ln(T / T′)|$ over 30 ms, for the neighbours $T′$")
def irregularity(periods: Periods, level: Curve) -> Curve:
    """The marks of a voice are evenly spaced, and those of noise are not."""
    return periods.irregularity(level)


@stage("Voicing decision", "$F0 = 1 / T$ where the frame is loud and steady enough", unit="Hz")
def raw_contour(
    periods: Periods, irregularity: Curve, level: Curve, *, silence: float, tolerance: float
) -> Curve:
    """A frame is voiced if it lies between two marks, unless it is silent or they are irregular."""
    is_voiced = (level.values > silence) & (irregularity.values <= tolerance)
    return level.like(np.where(is_voiced, periods.sampled(level.times)[0], np.nan))


def _period_pitch(probe: Probe) -> float:
    return probe.get("periods", Periods).at(probe.time)[0]


def _marks_cause(probe: Probe, true: float, source: str) -> Cause | None:
    """Compares the distance of the two marks around the frame with the true period."""
    if probe.at("level") <= probe.settings["silence"]:
        return None
    if math.isnan(true):
        irregular, most = probe.at("irregularity"), probe.settings["tolerance"]
        # The last period of a run counts as irregular too, for want of a neighbour.
        pitches = probe.get("periods", Periods).between(probe.time - 0.02, probe.time + 0.02).values
        is_uneven = (np.abs(np.diff(np.log(pitches))) > most / 2).any()
        if not (is_uneven and probe.mends(true, tolerance=most / 2)):
            return None
        passes = "lets all pass" if most >= MOST_IRREGULAR else "lets them pass"
        text = f"The marks are irregular ({irregular:.2f}), but a tolerance of {most:g} {passes}."
        return Cause(text, "irregularity", "tolerance")
    times = probe.get(source, Marks).times
    before, after = times[times <= probe.time], times[times > probe.time]
    gap = 1000 * (after.min(initial=np.inf) - before.max(initial=-np.inf))
    if gap > 2000 / probe.settings["fmin"]:
        return Cause(f"No two marks enclose the true period of {1000 / true:.1f} ms.", source)
    fault = "a mark is missing" if gap > 1000 / true else "one is spurious"
    return Cause(f"The marks are {gap:.1f} ms apart, not {1000 / true:.1f}: {fault}.", source)
