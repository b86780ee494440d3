"""What we add to the paper's distances, so that a path can leave out pauses and weigh quiet sound.

The paper assumes that all is voiced. Here a path may also skip sound, at a price.
"""

import numpy as np

from morphviz.detectors.declare import Curve, stage
from morphviz.detectors.parts.front_end import Levels, per_frame
from morphviz.detectors.parts.periods import Content
from morphviz.dsp import HOP
from morphviz.dsp.segment_paths import Edges
from morphviz.methods.segment_path.graph import Cuts, Nodes, Pairs

_FULL_LEVEL = 0.2  # of loud speech; below it, skipping costs half as much for each 10 dB


@stage("Level", r"$\frac{\text{RMS of 20 ms}}{RMS of loud speech}$")
def level(low_passed: Curve, levels: Levels, content: Content) -> Curve:
    """Silent frames get no eligible points. A recording of mere hiss counts as silent."""
    samples = low_passed.values
    hops = samples[: len(samples) // HOP * HOP].reshape(-1, HOP)
    powers = np.einsum("ij,ij->i", hops, hops) / HOP
    powers = np.concatenate([powers[:1], powers, powers[-1:]]) if len(hops) else np.zeros(2)
    shares = np.sqrt((powers[:-1] + powers[1:]) / 2, dtype=np.float64) / levels.loud
    return per_frame(low_passed, shares[: -(-len(samples) // HOP)] * (not content.is_hiss))


@stage("Skip cost", "$u = skip cost$; if normalised, less in quiet frames")
def skip(level: Curve, *, skip_cost: float, normalise: bool) -> Curve:
    """The path may call sound unvoiced, and does where segments differ by more than this."""
    costs = np.full(len(level.values), skip_cost)
    if normalise:
        costs *= np.minimum(level.values / _FULL_LEVEL, 1) ** 0.6
    return level.like(costs)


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
