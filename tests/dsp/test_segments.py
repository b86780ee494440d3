from itertools import combinations, pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morphviz.dsp.segments import adjacent, distances, spans, upward_crossings
from morphviz.methods.segment_path.stages import distance, may_follow

seeds = st.integers(0, 10_000)


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=60))
def test_upward_crossings_lie_on_the_line_between_two_samples(samples):
    expected = [n + a / (a - b) for n, (a, b) in enumerate(pairwise(samples)) if a < 0 <= b]
    assert upward_crossings(np.array(samples, np.float32)) == pytest.approx(expected)


@given(seeds, st.integers(0, 25), st.sampled_from([1.01, 1.2, 1.5]))
def test_segments_and_pairs_are_all_those_that_the_paper_allows(seed, count, ratio):
    points = np.random.default_rng(seed).uniform(1, 8, count).cumsum()
    first, last = spans(points, 5, 30)
    segments = [
        (a, b) for a, b in combinations(range(count), 2) if 5 <= points[b] - points[a] <= 30
    ]
    assert list(zip(first, last, strict=True)) == segments
    lengths = points[last] - points[first]
    pairs = [
        (a, b)
        for a, b in product(range(len(segments)), repeat=2)
        if last[a] == first[b] and may_follow(lengths[a], lengths[b], ratio)
    ]
    assert list(zip(*adjacent(first, last, lengths, ratio), strict=True)) == pairs


def test_dense_points_keep_their_shortest_segments():
    points = np.arange(14_000.0)
    first, last = spans(points, 3, 100)
    assert len(first) < 15 * len(points)
    assert (last - first)[first == 0][:5].tolist() == [3, 4, 5, 6, 7]


@given(seeds)
def test_the_distance_is_equation_1(seed):
    random = np.random.default_rng(seed)
    samples, points = random.standard_normal(200).astype(np.float32), random.uniform(0, 150, 8)
    (one, other), lengths = random.integers(0, 8, (2, 20)), random.uniform(1, 40, 20)

    def x(point, n):
        return np.interp(points[point] + n, np.arange(200), samples)

    expected = [
        distance(x(a, np.arange(length)), x(b, np.arange(length + 3)))
        for a, b, length in zip(one, other, lengths, strict=True)
    ]
    assert distances(samples, points, one, other, lengths, 0.5) == pytest.approx(expected, rel=1e-4)


def test_every_fourth_sample_is_enough_for_a_low_passed_signal():
    n = np.arange(400)
    samples = (np.sin(0.09 * n) + 0.5 * np.sin(0.37 * n)).astype(np.float32)
    pair = np.array([10.3, 140.8]), np.array([0]), np.array([1]), np.array([128.0])
    assert distances(samples, *pair, 0.08) == pytest.approx(distances(samples, *pair, 0.5), 0.05)
