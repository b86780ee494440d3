"""Cutting a waveform into segments that resemble their neighbours. Positions are in samples."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from morphviz.dsp import Array

_SUBSAMPLES = 4  # segments are aligned to a quarter of a sample
_CHUNK = 1 << 17  # samples compared at once: they stay in the processor's cache


def upward_crossings(samples: Array) -> Array:
    """Where the straight line between two samples rises through zero."""
    negative = samples < 0
    before = np.flatnonzero(negative[:-1] > negative[1:])
    low, high = samples[before].astype(np.float64), samples[before + 1]
    positions: Array = before + low / (low - high)
    return positions


def spans(points: Array, shortest: float, longest: float) -> tuple[Array, Array]:
    """The first and last point of every segment with a length in range, in order."""
    return _expand(
        np.searchsorted(points, points + shortest),
        np.searchsorted(points, points + longest, "right"),
    )


def adjacent(first: Array, last: Array, lengths: Array, ratio: float) -> tuple[Array, Array]:
    """All (left, right) segments that meet, the longer being under `ratio` times the shorter."""
    # One sorted key finds a point's segments by length: the point, plus the length as a fraction.
    fractions = lengths / (2 * ratio * lengths.max(initial=1e-9))
    keys = first + fractions
    low = np.searchsorted(keys, last + fractions / ratio, "right")
    return _expand(low, np.maximum(np.searchsorted(keys, last + fractions * ratio), low))


def distances(samples: Array, left: Array, right: Array, lengths: Array, step: int) -> Array:
    """The energy of the difference between the stretches that start at `left` and `right`.

    Every `step`-th sample stands for its neighbours, which a low-passed signal allows.
    """
    counts = np.ceil(lengths / step).astype(np.intp)
    width = int(counts.max(initial=1))
    phases = step * _SUBSAMPLES
    table = _polyphase(samples, step, width)
    windows = sliding_window_view(table.ravel(), width)
    column, phase = np.divmod(np.rint(np.stack([left, right]) * _SUBSAMPLES).astype(int), phases)
    starts = phase * table.shape[1] + column
    masks = np.tri(width + 1, width, -1, np.float32)
    energies = np.empty(len(counts))
    rows = _CHUNK // width
    for low in range(0, len(counts), rows):
        part = slice(low, low + rows)
        difference = windows[starts[0, part]]
        difference -= windows[starts[1, part]]
        difference *= difference
        energies[part] = np.einsum("ij,ij->i", difference, masks.take(counts[part], axis=0))
    return energies * step


class Graph(NamedTuple):
    """Segments are nodes and pairs are edges. The path may also skip from point to point."""

    skips: Array  # the cost of skipping from each point to the next
    first: Array  # each segment's points, in order of `first`
    last: Array
    tolls: Array  # the cost of starting or ending a run of segments with each segment
    left: Array  # each pair's segments, in order of `left`
    right: Array
    costs: Array

    def between(self, low: int, high: int) -> tuple["Graph", Array]:
        """The part from point `low` to point `high`, and the rows of its pairs in the whole."""
        begin, end = np.searchsorted(self.first, [low, high])
        rows = np.arange(*np.searchsorted(self.left, [begin, end]))
        rows = rows[self.last[self.right[rows]] <= high]
        first, last = self.first[begin:end] - low, np.minimum(self.last[begin:end], high) - low
        segments = first, last, self.tolls[begin:end]
        pairs = self.left[rows] - begin, self.right[rows] - begin, self.costs[rows]
        return Graph(self.skips[low : high + 1], *segments, *pairs), rows


def cheapest_path(graph: Graph) -> Array:
    """The pairs on the cheapest path from the first point to the last, in order."""
    from scipy.sparse import csr_array  # slow to import, and only this detector needs it
    from scipy.sparse.csgraph import dijkstra

    skips, first, last, tolls, left, right, costs = graph
    if not len(costs):
        return np.zeros(0, np.intp)
    points, size = len(skips), len(skips) + len(first)
    steps = np.arange(points - 1)
    # A run enters with its first pair, so that a lone segment is never a period.
    edges = (
        (left + points, right + points, costs),
        (first[left], right + points, tolls[left] + costs),
        (np.arange(points, size), last, tolls),
        (steps, steps + 1, skips[:-1]),
    )
    sources, targets, weights = (np.concatenate(column) for column in zip(*edges, strict=True))
    matrix = csr_array(
        (weights, (sources.astype(np.int32), targets.astype(np.int32))), (size, size)
    )
    before = dijkstra(matrix, indices=[0], return_predecessors=True)[1][0]
    visited, node, lookup = [], points - 1, before.data
    while node:
        visited.append(node)
        node = lookup[node]
    came_from = np.full(size, -1)
    came_from[visited] = before[visited]
    origin = came_from[right + points]
    return np.flatnonzero((origin == left + points) | (origin == first[left]))


def _polyphase(samples: Array, step: int, padding: int) -> Array:
    """Row p holds every `step`-th value of the signal, starting p quarter samples late."""
    columns = len(samples) // step + padding + 2
    padded = np.zeros(columns * step + 1, np.float32)
    padded[: len(samples)] = samples
    whole = np.empty((step + 1, columns), np.float32)
    whole[:-1], whole[-1] = padded[:-1].reshape(columns, step).T, padded[step::step]
    weights = np.arange(_SUBSAMPLES, dtype=np.float32)[:, None] / _SUBSAMPLES
    table: Array = weights * (whole[1:] - whole[:-1])[:, None]
    table += whole[:-1, None]
    return table.reshape(-1, columns)


def _expand(low: Array, high: Array) -> tuple[Array, Array]:
    """Every (i, j) with low[i] ≤ j < high[i]."""
    counts = high - low
    owners = np.repeat(np.arange(len(low)), counts)
    return owners, np.arange(len(owners)) + (high - np.cumsum(counts))[owners]
