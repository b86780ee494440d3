"""The stages of `segment-path`: the paper's Fig. 1 step by step, then its mirrored pass."""

import numpy as np

from morphviz.dsp import Array
from morphviz.dsp.frames import rms_of_frames, within_range
from morphviz.dsp.segment_paths import Edges, cheapest_in_pieces, cheapest_path
from morphviz.dsp.segments import adjacent, distances, spans, upward_crossings
from morphviz.methods.segment_path.graph import Cuts, Nodes, Pairs
from morphviz.methods.shared.hiss import Content, content
from morphviz.plugin import RATE, Curve, Levels, Periods, Segments, stage

_LOOK_BEYOND_S = 0.05  # how far a piece sees past its ends
_SLACK = 1.005  # a period just at Fmin or Fmax must not be lost to a rounding error
_FULL_LEVEL = 0.2  # of loud speech; below it, skipping costs half as much for each 10 dB
_AGREEMENT = 0.1  # two passes whose pitches are this close have found the same period

# The paper's two rules, for one pair of segments. `adjacent` and `distances` apply them to all
# pairs at once, and are tested against these lines.


def may_follow(n1: float, n2: float, C: float) -> bool:
    """The longer of two adjacent segments must be under C times the shorter."""
    return max(n1, n2) < C * min(n1, n2)


def distance(x1: Array, x2: Array) -> float:
    """The energy of their difference, over the shorter one's length (eq. 1)."""
    n = min(len(x1), len(x2))
    return float(np.sum((x1[:n] - x2[:n]) ** 2))


def _cutoff(fmax: float) -> float:
    return fmax + 100


@stage("Low-pass", "$s(n)$, low-passed at $Fmax + 100 Hz$")
def low_passed(signal: Curve, *, fmax: float) -> Curve:
    """Removes the higher harmonics, and most of the zero crossings with them."""
    return signal.low_passed(_cutoff(fmax))


@stage("Eligible points", "$s(n) < 0 ≤ s(n + 1)$")
def points(low_passed: Curve, level: Curve, *, silence: float) -> Cuts:
    """A segment may begin or end only where the signal rises through zero."""
    return Cuts.of(low_passed, upward_crossings(low_passed.values)).louder_than(silence, level)


@stage("Segments", r"$\frac{Fs}{Fmax} ≤ d ≤ \frac{Fs}{Fmin}$   (eq. 2)")
def segments(points: Cuts, *, fmin: float, fmax: float) -> Nodes:
    """Any two eligible points at the distance of a possible period make a node of the graph."""
    first, last = spans(points.times, shortest=1 / fmax / _SLACK, longest=_SLACK / fmin)
    return Nodes.of(points, first, last)


@stage("Distances", "$d(U₁, U₂) = Σ (x₁[n] − x₂[n])²$, $n ≤ min(n₁, n₂)$   (eq. 1)")
def pairs(points: Cuts, segments: Nodes, low_passed: Curve, *, C: float, fmax: float) -> Pairs:
    """Two segments that meet, and differ in length by less than C, make an edge of the graph."""
    n, start = segments.lengths, segments.first
    U1, U2 = adjacent(segments.first, segments.last, n, C)
    s, places = low_passed.values, points.places_in(low_passed)
    d = distances(s, places, start[U1], start[U2], np.minimum(n[U1], n[U2]), _cutoff(fmax) / RATE)
    return Pairs.of(segments, U1, U2, d)


@stage("Candidates", r"$m = min \frac{d}{mean energy}$ over a segment's pairs")
def candidates(segments: Nodes, pairs: Pairs) -> Segments:
    """The segments that have a partner. A true period matches its neighbour, so its m is near 0."""
    best = np.full(len(segments.times), np.inf)
    np.minimum.at(best, pairs.left, pairs.mismatches)
    np.minimum.at(best, pairs.right, pairs.mismatches)
    return Segments(segments.times, best, segments.ends).where(np.isfinite(best))


@stage("Cheapest path", "$min Σ d(Uᵢ, Uᵢ₊₁)$ $+ Σ u · skipped energy$")
def path(
    points: Cuts,
    segments: Nodes,
    pairs: Pairs,
    skip: Curve,
    *,
    normalise: bool,
    short_bias: float,
    onset_cost: float,
    pieces: bool,
    piece_length: float,
    fmax: float,
) -> Segments:
    """The chain of segments from start to end whose neighbours differ least."""
    U1, U2, T, mismatch = pairs.left, pairs.right, segments.ends - segments.times, pairs.mismatches
    if short_bias:
        mismatch = mismatch + short_bias * np.log2(np.maximum(T * fmax, 1))[U1]
    # Times the energy, a mismatch is the paper's distance. Normalised, it counts by the time.
    weight, skipping = (
        T if normalise else segments.values,
        segments.skipping(points, skip, normalise),
    )
    # A pair stands for half of each of its segments, and saves the cost of skipping those halves.
    cost = (mismatch * (weight[U1] + weight[U2]) - skipping[U1] - skipping[U2]) / 2
    onset = onset_cost / 1000 * weight / T
    edges = Edges(pairs.times, pairs.ends, U1, U2, cost, onset[U1], onset[U2])
    if pieces:
        taken = cheapest_in_pieces(edges, pairs.joints, piece_length / 1000, _LOOK_BEYOND_S)
    else:
        taken = cheapest_path(edges)
    return pairs.chain(taken, segments)


@stage("Periods", r"$F0 = \frac{Fs}{d}$, with the cutting points interpolated   (eq. 3)", unit="Hz")
def periods(path: Segments, *, interpolation: bool, fmin: float, fmax: float) -> Periods:
    """A cutting point lies where the line between two samples crosses zero, not on a sample."""
    cuts = np.array([path.times, path.ends])
    starts, ends = cuts if interpolation else np.ceil(cuts * RATE) / RATE
    return Periods(starts, within_range(1 / (ends - starts), fmin, fmax), ends, path.values)


# The second pass, over the time-reversed signal. Reversal turns downward crossings into upward ones
# and a segment's end into its start. The graph's costs are the same in both directions, so the pass
# is worked out in the recording's own time.


@stage("Mirrored points", "$s(n) > 0 ≥ s(n + 1)$")
def mirrored_points(low_passed: Curve, level: Curve, *, silence: float) -> Cuts:
    """Read backwards, the signal rises where it fell, so this pass cuts at other points."""
    return Cuts.of(low_passed, upward_crossings(-low_passed.values)).louder_than(silence, level)


mirrored_segments = segments.reading(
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
    d = distances(s, places, end[U1], end[U2], np.minimum(n[U1], n[U2]), _cutoff(fmax) / RATE)
    return Pairs.of(mirrored_segments, U1, U2, d)


mirrored_path = path.reading(
    "mirrored_points",
    "mirrored_segments",
    "mirrored_pairs",
    "skip",
    name="mirrored_path",
    title="Mirrored path",
    explanation="The cheapest path through the time-reversed signal. It fails in other places.",
)
# Only this stage is switched off, so that a panel can show what the second pass would add.
mirrored_periods = periods.reading(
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


# The paper assumes that all is voiced. We let the path skip sound, at a price.


@stage("Level", r"$\frac{\text{RMS of 20 ms}}{RMS of loud speech}$")
def level(low_passed: Curve, levels: Levels, content: Content) -> Curve:
    """Silent frames get no eligible points. A recording of mere hiss counts as silent."""
    shares = rms_of_frames(low_passed.values) / levels.loud
    return low_passed.per_frame(shares * (not content.is_hiss))


@stage("Skip cost", "$u = skip cost$; if normalised, less in quiet frames")
def skip(level: Curve, *, skip_cost: float, normalise: bool) -> Curve:
    """Where adjacent segments differ by more than this, the path skips them as unvoiced."""
    costs = np.full(len(level.values), skip_cost)
    if normalise:
        costs *= np.minimum(level.values / _FULL_LEVEL, 1) ** 0.6
    return level.like(costs)


STAGES = (
    content,
    low_passed,
    level,
    skip,
    points,
    segments,
    pairs,
    candidates,
    path,
    periods,
    mirrored_points,
    mirrored_segments,
    mirrored_pairs,
    mirrored_path,
    mirrored_periods,
    raw_contour,
)
