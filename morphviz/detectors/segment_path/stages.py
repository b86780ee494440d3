"""The paper's algorithm (its Fig. 1), one stage for each step."""

from dataclasses import dataclass

import numpy as np

from morphviz.detectors.declare import Curve, Marks, Segments, stage
from morphviz.detectors.parts.front_end import Levels, per_frame, within_range
from morphviz.detectors.parts.periods import Content, Periods
from morphviz.dsp import HOP, RATE, Array, filters
from morphviz.dsp.segments import (
    Edges,
    adjacent,
    cheapest_path,
    distances,
    spans,
    upward_crossings,
)

_FULL_LEVEL = 0.2  # of loud speech; below it, skipping costs half as much for each 10 dB
_LOOK_BEYOND_S = 0.05
_SLACK = 1.005  # a period just at Fmin or Fmax must not be lost to a rounding error


@dataclass(frozen=True, eq=False)
class Cuts(Marks):
    """Eligible cutting points, each with the signal's energy up to it from the block's start."""


@dataclass(frozen=True, eq=False)
class Nodes(Segments):
    """Segments with their energies. Row numbers count within one block."""

    first: Array  # rows of the points
    last: Array


@dataclass(frozen=True, eq=False)
class Pairs(Segments):
    """Two segments that meet at `joints`, with their distance."""

    joints: Array
    mismatches: Array  # the distance as a share of the two segments' mean energy
    left: Array  # rows of the segments, within one block
    right: Array


def _cutoff(fmax: float) -> float:
    return (fmax + 100) / RATE


@stage("Low-pass", "s(n), low-passed at Fmax + 100 Hz")
def low_passed(signal: Curve, *, fmax: float) -> Curve:
    """Removes the higher harmonics, and most of the zero crossings with them."""
    return signal.like(filters.low_pass(signal.values, _cutoff(fmax)))


@stage("Level", "RMS of 20 ms / RMS of loud speech")
def level(low_passed: Curve, levels: Levels, content: Content) -> Curve:
    """Silent frames get no eligible points. A recording of mere hiss counts as silent."""
    samples = low_passed.values
    hops = samples[: len(samples) // HOP * HOP].reshape(-1, HOP)
    powers = np.einsum("ij,ij->i", hops, hops) / HOP
    powers = np.concatenate([powers[:1], powers, powers[-1:]]) if len(hops) else np.zeros(2)
    shares = np.sqrt((powers[:-1] + powers[1:]) / 2, dtype=np.float64) / levels.loud
    return per_frame(low_passed, shares[: -(-len(samples) // HOP)] * (not content.is_hiss))


@stage("Eligible points", "s(n) < 0 ≤ s(n + 1)")
def points(low_passed: Curve, level: Curve, *, silence: float) -> Cuts:
    """A segment may begin or end only where the signal rises through zero."""
    return eligible(low_passed, upward_crossings(low_passed.values), level, silence)


def eligible(waveform: Curve, crossings: Array, level: Curve, silence: float) -> Cuts:
    """The crossings that do not lie in silence."""
    after = np.concatenate(
        [[0], np.minimum(crossings.astype(np.intp) + 1, len(waveform.values) - 1)]
    )
    energies = np.add.reduceat(waveform.values**2, after)[:-1].cumsum(dtype=np.float64)
    times = (waveform.first + crossings) / RATE
    return Cuts(times, energies).where(level.values[level.indices(times)] > silence)


@stage("Segments", "Fs / Fmax ≤ d ≤ Fs / Fmin   (eq. 2)")
def segments(points: Cuts, *, fmin: float, fmax: float) -> Nodes:
    """Any two eligible points at the distance of a possible period make a node of the graph."""
    first, last = spans(points.times, 1 / fmax / _SLACK, _SLACK / fmin)
    energies = points.values[last] - points.values[first]
    return Nodes(points.times[first], energies, points.times[last], first, last)


@stage("Distances", "d(U₁, U₂) = Σ (x₁[n] − x₂[n])², n ≤ min(n₁, n₂)   (eq. 1)")
def pairs(points: Cuts, segments: Nodes, low_passed: Curve, *, C: float, fmax: float) -> Pairs:
    """Two segments that meet, and differ in length by less than C, make an edge of the graph."""
    return compared(points, segments, low_passed, C, fmax, mirrored=False)


def compared(
    points: Cuts, segments: Nodes, waveform: Curve, C: float, fmax: float, mirrored: bool
) -> Pairs:
    """All pairs, laid over each other from their starts or, if `mirrored`, from their ends."""
    lengths = (segments.ends - segments.times) * RATE
    left, right = adjacent(segments.first, segments.last, lengths, C)
    samples, places, origins = waveform.values, points.times * RATE - waveform.first, segments.first
    if mirrored:
        samples, places, origins = samples[::-1], len(samples) - 1 - places, segments.last
    shorter = np.minimum(lengths[left], lengths[right])
    step = int(1 / (3 * _cutoff(fmax)))  # three samples for each cycle at the cutoff
    values = distances(samples, places, origins[left], origins[right], shorter, step)
    starts, joints, ends = segments.times[left], segments.ends[left], segments.ends[right]
    energies = np.maximum((segments.values[left] + segments.values[right]) / 2, 1e-30)
    return Pairs(starts, values, ends, joints, values / energies, left, right)


@stage("Candidates", "m = the least d / mean energy over a segment's pairs")
def candidates(segments: Nodes, pairs: Pairs) -> Segments:
    """The segments that have a partner. A true period matches its neighbour, so its m is near 0."""
    best = np.full(len(segments.times), np.inf)
    np.minimum.at(best, pairs.left, pairs.mismatches)
    np.minimum.at(best, pairs.right, pairs.mismatches)
    return Segments(segments.times, best, segments.ends).where(np.isfinite(best))


@stage("Skip cost", "u = skip cost; if normalised, less in quiet frames")
def skip(level: Curve, *, skip_cost: float, normalise: bool) -> Curve:
    """The path may call sound unvoiced, and does where segments differ by more than this."""
    costs = np.full(len(level.values), skip_cost)
    if normalise:
        costs *= np.minimum(level.values / _FULL_LEVEL, 1) ** 0.6
    return level.like(costs)


@stage("Cheapest path", "min Σ d(Uᵢ, Uᵢ₊₁) + Σ u · skipped energy")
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
    taken = _in_pieces(edges, pairs.joints, piece_length / 1000) if pieces else cheapest_path(edges)
    return _segments_of(taken, pairs, segments)


def priced(
    points: Cuts,
    segments: Nodes,
    pairs: Pairs,
    skip: Curve,
    normalise: bool,
    short_bias: float,
    onset_cost: float,
    fmax: float,
) -> Edges:
    """What each pair costs beyond skipping. It stands for half of each of its two segments."""
    lengths, left, right = segments.ends - segments.times, pairs.left, pairs.right
    # A mismatch counts by the energy that it covers or, if normalised, by the time.
    weights = lengths if normalise else segments.values
    measure = points.times if normalise else points.values
    skipped = np.zeros(len(measure))
    skipped[1:] = (skip.values[skip.indices(points.times[:-1])] * np.diff(measure)).cumsum()
    costs = pairs.mismatches
    if short_bias:
        costs = costs + short_bias * np.log2(np.maximum(lengths * fmax, 1))[left]
    skips = skipped[segments.last] - skipped[segments.first]
    costs = (costs * (weights[left] + weights[right]) - skips[left] - skips[right]) / 2
    onsets = onset_cost / 1000 * weights / lengths
    return Edges(pairs.times, pairs.ends, left, right, costs, onsets[left], onsets[right])


def _in_pieces(edges: Edges, joints: Array, length: float) -> Array:
    """Each piece's own cheapest path. The pieces lie on a grid from the recording's start."""
    taken = [np.zeros(0, np.intp)]
    for piece in np.unique(joints // length):
        start, end = piece * length - _LOOK_BEYOND_S, (piece + 1) * length + _LOOK_BEYOND_S
        rows = np.arange(*edges.starts.searchsorted([start, end]))
        rows = rows[edges.ends[rows] < end]
        rows = rows[cheapest_path(edges.where(rows))]
        taken.append(rows[joints[rows] // length == piece])
    return np.concatenate(taken)


def _segments_of(taken: Array, pairs: Pairs, segments: Nodes) -> Segments:
    """The segments of some pairs, each with its mean mismatch."""
    owners, mismatches = np.append(pairs.left[taken], pairs.right[taken]), pairs.mismatches[taken]
    counts = np.bincount(owners)
    rows = np.flatnonzero(counts)
    means = np.bincount(owners, np.append(mismatches, mismatches))[rows] / counts[rows]
    starts, ends = segments.times[rows], segments.ends[rows]
    is_clear = np.ones(len(rows), bool)  # two pieces may disagree where they meet
    is_clear[1:] = starts[1:] >= np.maximum.accumulate(ends[:-1])
    return Segments(starts[is_clear], means[is_clear], ends[is_clear])


@stage("Periods", "F0 = Fs / d, with the cutting points interpolated   (eq. 3)", unit="Hz")
def periods(path: Segments, *, interpolation: bool, fmin: float, fmax: float) -> Periods:
    """A cutting point lies where the line between two samples crosses zero, not on a sample."""
    cuts = np.array([path.times, path.ends])
    starts, ends = cuts if interpolation else np.ceil(cuts * RATE) / RATE
    return Periods(starts, within_range(1 / (ends - starts), fmin, fmax), ends, path.values)
