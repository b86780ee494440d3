"""Cutting a waveform into segments that resemble their neighbours. Positions are in samples."""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided

from morphviz.dsp import Array

_MOST_MEETINGS = 2_000_000  # of two segments at a point; bounds the graph's memory
_CHUNK = 1 << 17  # samples compared at once: they stay in the processor's cache


def upward_crossings(samples: Array) -> Array:
    """Where the straight line between two samples rises through zero."""
    negative = samples < 0
    before = np.flatnonzero(negative[:-1] > negative[1:])
    low, high = samples[before].astype(np.float64), samples[before + 1]
    positions: Array = before + low / (low - high)
    return positions


def spans(points: Array, shortest: float, longest: float) -> tuple[Array, Array]:
    """The first and last point of every segment with a length in range, in order.

    Where points are very dense, as in a whistle, each keeps only its shortest segments.
    """
    low = points.searchsorted(points + shortest)
    high = points.searchsorted(points + longest, "right")
    most = math.isqrt(_MOST_MEETINGS // max(len(points), 1))
    return _expand(low, np.minimum(high, low + most))


def adjacent(first: Array, last: Array, lengths: Array, ratio: float) -> tuple[Array, Array]:
    """All (left, right) segments that meet, the longer being under `ratio` times the shorter."""
    # One sorted key finds a point's segments by length: the point, plus the length as a fraction.
    fractions = lengths / (2 * ratio * lengths.max(initial=1e-9))
    keys = first + fractions
    low = np.searchsorted(keys, last + fractions / ratio, "right")
    return _expand(low, np.maximum(np.searchsorted(keys, last + fractions * ratio), low))


def distances(
    samples: Array, points: Array, one: Array, other: Array, lengths: Array, step: int
) -> Array:
    """The energy of the difference between the stretches that start at two of the points.

    Every `step`-th sample stands for its neighbours, which a low-passed signal allows.
    """
    counts = np.ceil(lengths / step).astype(np.intp)
    width = int(counts.max(initial=1))
    stretches = _stretches(samples, points, width, step)
    masks = np.tri(width + 1, width, -1, np.float32)
    energies = np.empty(len(counts))
    rows = _CHUNK // width
    for low in range(0, len(counts), rows):
        part = slice(low, low + rows)
        difference = stretches.take(one[part], axis=0)
        difference -= stretches.take(other[part], axis=0)
        difference *= masks.take(counts[part], axis=0)
        energies[part] = np.einsum("ij,ij->i", difference, difference)
    return energies * step


class Edges(NamedTuple):
    """Pairs of segments that a path may take. Costs count from that of skipping the same sound."""

    starts: Array
    ends: Array
    left: Array  # the two segments' numbers; a pair follows on one whose `right` is its `left`
    right: Array
    costs: Array
    entries: Array  # the further cost of starting a run with this pair, not below 0
    exits: Array  # and of ending one with it

    def where(self, chosen: Array) -> "Edges":
        return Edges(*(column[chosen] for column in self))


def cheapest_path(edges: Edges) -> Array:
    """The pairs, in order, of the runs that cost least together. Runs do not overlap.

    Every edge points forward in time, so one sweep in the order of their ends finds the path.
    """
    # A pair that costs more than to end the run and start another is never taken.
    rows = np.flatnonzero(edges.costs < edges.entries + edges.exits)
    if not len(rows):
        return rows
    rows = rows[edges.ends[rows].argsort(kind="stable")]
    starts, ends, left, right, costs, entries, exits = edges.where(rows)
    lowest = left.min()
    columns = (
        ends.searchsorted(starts, "right"),
        left - lowest,
        right - lowest,
        costs,
        entries,
        exits,
    )
    # For each segment, the cheapest path whose last run is still open there, and its last pair.
    open_cost = [math.inf] * (right.max() - lowest + 1)
    open_pair = [-1] * len(open_cost)
    # The cheapest finished path among the first 0, 1, 2, ... pairs, and its last pair.
    best_cost, best_pair = 0.0, -1
    closed_cost, closed_pair, previous = [best_cost], [best_pair], [-1] * len(rows)
    for pair, earlier, one, other, cost, entering, leaving in zip(
        range(len(rows)), *(column.data for column in columns), strict=True
    ):
        total = closed_cost[earlier] + entering
        if open_cost[one] <= total:
            total, before = open_cost[one] + cost, open_pair[one]
        else:
            total, before = total + cost, closed_pair[earlier]
        if total < open_cost[other]:
            open_cost[other], open_pair[other], previous[pair] = total, pair, before
            if total + leaving < best_cost:
                best_cost, best_pair = total + leaving, pair
        closed_cost.append(best_cost)
        closed_pair.append(best_pair)
    taken = []
    while best_pair >= 0:
        taken.append(best_pair)
        best_pair = previous[best_pair]
    return rows[taken[::-1]]


def _stretches(samples: Array, points: Array, width: int, step: int) -> Array:
    """A row a point: `width` values, `step` apart, read on straight lines between the samples."""
    padded = np.zeros(len(samples) + width * step + 1, np.float32)
    padded[: len(samples)] = samples
    windows = as_strided(
        padded, (len(samples) + 1, width), (padded.itemsize, padded.itemsize * step)
    )
    before = points.astype(np.intp)
    stretches: Array = windows[before]
    stretches += (windows[before + 1] - stretches) * (points - before).astype(np.float32)[:, None]
    return stretches


def _expand(low: Array, high: Array) -> tuple[Array, Array]:
    """Every (i, j) with low[i] ≤ j < high[i]."""
    counts = high - low
    owners = np.repeat(np.arange(len(low)), counts)
    return owners, np.arange(len(owners)) + (high - np.cumsum(counts))[owners]
