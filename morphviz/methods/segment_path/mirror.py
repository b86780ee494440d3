"""The second pass, over the time-reversed signal, and the choice between the two passes.

Reversal turns downward crossings into upward ones and a segment's end into its start. The graph's
costs are the same in both directions, so the pass is worked out in the recording's own time.
"""

import numpy as np

from morphviz.detectors.declare import Curve, stage
from morphviz.detectors.parts.periods import Periods
from morphviz.dsp.segments import adjacent, distances, upward_crossings
from morphviz.methods.segment_path import stages
from morphviz.methods.segment_path.graph import Cuts, Nodes, Pairs

_AGREEMENT = 0.1


@stage("Mirrored points", "$s(n) > 0 ≥ s(n + 1)$")
def mirrored_points(low_passed: Curve, level: Curve, *, silence: float) -> Cuts:
    """Read backwards, the signal rises where it fell, so this pass cuts at other points."""
    return Cuts.of(low_passed, upward_crossings(-low_passed.values)).louder_than(silence, level)


mirrored_segments = stages.segments.reading(
    "mirrored_points", name="mirrored_segments", title="Mirrored segments"
)


@stage("Mirrored distances", "eq. 1, with $n$ counted back from each segment's end")
def mirrored_pairs(
    mirrored_points: Cuts, mirrored_segments: Nodes, low_passed: Curve, *, C: float, fmax: float
) -> Pairs:
    """The segments are laid over each other from their ends."""
    n, end = mirrored_segments.lengths, mirrored_segments.last
    U1, U2 = adjacent(mirrored_segments.first, mirrored_segments.last, n, C)
    s = low_passed.values[::-1]
    places = len(s) - 1 - mirrored_points.places_in(low_passed)
    d = distances(s, places, end[U1], end[U2], np.minimum(n[U1], n[U2]), stages.cutoff(fmax))
    return Pairs.of(mirrored_segments, U1, U2, d)


mirrored_path = stages.path.reading(
    "mirrored_points",
    "mirrored_segments",
    "mirrored_pairs",
    "skip",
    name="mirrored_path",
    title="Mirrored path",
    explanation="The cheapest path through the time-reversed signal. It fails in other places.",
)
# Only this stage is switched off, so that a panel can show what the second pass would add.
mirrored_periods = stages.periods.reading(
    "mirrored_path",
    name="mirrored_periods",
    title="Mirrored periods",
    when=lambda settings: settings["mirror"],
)


@stage("Estimate", "$F0$ of the period that holds the frame, from the better pass", unit="Hz")
def raw_contour(periods: Periods, mirrored_periods: Periods | None, level: Curve) -> Curve:
    """Passes that agree are averaged. Otherwise the one whose segments match better wins."""
    forward, mismatch = periods.sampled(level.times)
    if mirrored_periods is None:
        return level.like(forward)
    mirrored, mirrored_mismatch = mirrored_periods.sampled(level.times)
    better = np.where(mismatch <= mirrored_mismatch, forward, mirrored)
    agree = np.abs(forward - mirrored) < _AGREEMENT * forward
    return level.like(np.where(agree, (forward + mirrored) / 2, better))
