"""The graph's parts as tables: cutting points, segments as nodes, and pairs as edges."""

from dataclasses import dataclass

import numpy as np

from morphviz.dsp import Array
from morphviz.dsp.segments import energies_up_to
from morphviz.plugin import RATE, Curve, Marks, Segments


@dataclass(frozen=True, eq=False)
class Cuts(Marks):
    """Eligible cutting points, each with the signal's energy up to it from the block's start."""

    @classmethod
    def of(cls, waveform: Curve, crossings: Array) -> "Cuts":
        return cls((waveform.first + crossings) / RATE, energies_up_to(waveform.values, crossings))

    def louder_than(self, silence: float, level: Curve) -> "Cuts":
        return self.where(level.values[level.indices(self.times)] > silence)

    def places_in(self, waveform: Curve) -> Array:
        """In samples from the waveform's start."""
        places: Array = self.times * RATE - waveform.first
        return places


@dataclass(frozen=True, eq=False)
class Nodes(Segments):
    """Segments with their energies. Row numbers count within one block."""

    first: Array  # rows of the points
    last: Array

    @classmethod
    def of(cls, points: Cuts, first: Array, last: Array) -> "Nodes":
        energies = points.values[last] - points.values[first]
        return cls(points.times[first], energies, points.times[last], first, last)

    @property
    def lengths(self) -> Array:
        """In samples."""
        lengths: Array = (self.ends - self.times) * RATE
        return lengths

    def skipping(self, points: Cuts, skip: Curve, by_time: bool) -> Array:
        """What it costs to skip each segment: `skip` summed over its energy, or over its time."""
        steps = np.diff(points.times if by_time else points.values)
        sums = np.zeros(len(points.times))
        sums[1:] = (skip.values[skip.indices(points.times[:-1])] * steps).cumsum()
        costs: Array = sums[self.last] - sums[self.first]
        return costs


@dataclass(frozen=True, eq=False)
class Pairs(Segments):
    """Two segments that meet at `joints`, with their distance."""

    joints: Array
    mismatches: Array  # the distance as a share of the two segments' mean energy
    left: Array  # rows of the segments, within one block
    right: Array

    @classmethod
    def of(cls, segments: Nodes, left: Array, right: Array, distances: Array) -> "Pairs":
        starts, joints, ends = segments.times[left], segments.ends[left], segments.ends[right]
        energies = np.maximum((segments.values[left] + segments.values[right]) / 2, 1e-30)
        return cls(starts, distances, ends, joints, distances / energies, left, right)

    def chain(self, taken: Array, segments: Nodes) -> Segments:
        """The segments of the pairs that a path has taken, each with its mean mismatch."""
        owners, mismatches = np.append(self.left[taken], self.right[taken]), self.mismatches[taken]
        counts = np.bincount(owners)
        rows = np.flatnonzero(counts)
        means = np.bincount(owners, np.append(mismatches, mismatches))[rows] / counts[rows]
        starts, ends = segments.times[rows], segments.ends[rows]
        is_clear = np.ones(len(rows), bool)  # two pieces may disagree where they meet
        is_clear[1:] = starts[1:] >= np.maximum.accumulate(ends[:-1])
        return Segments(starts[is_clear], means[is_clear], ends[is_clear])
