"""The paper's algorithm (its Fig. 1), one stage for each step."""

import numpy as np

from morphviz.detectors.declare import Curve, Segments, stage
from morphviz.detectors.parts.front_end import within_range
from morphviz.detectors.parts.periods import Periods
from morphviz.dsp import RATE, filters
from morphviz.dsp.segment_paths import cheapest_in_pieces, cheapest_path
from morphviz.dsp.segments import adjacent, distances, spans, upward_crossings
from morphviz.methods.segment_path.costs import priced
from morphviz.methods.segment_path.graph import Cuts, Nodes, Pairs

_LOOK_BEYOND_S = 0.05  # how far a piece sees past its ends
_SLACK = 1.005  # a period just at Fmin or Fmax must not be lost to a rounding error


def cutoff(fmax: float) -> float:
    """In cycles a sample."""
    return (fmax + 100) / RATE


@stage("Low-pass", "$s(n)$, low-passed at $Fmax + 100 Hz$")
def low_passed(signal: Curve, *, fmax: float) -> Curve:
    """Removes the higher harmonics, and most of the zero crossings with them."""
    return signal.like(filters.low_pass(signal.values, cutoff(fmax)))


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
    d = distances(s, places, start[U1], start[U2], np.minimum(n[U1], n[U2]), cutoff(fmax))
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
    edges = priced(points, segments, pairs, skip, normalise, short_bias, onset_cost, fmax)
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
