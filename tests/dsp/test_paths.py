import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morphviz.dsp.paths import pitch_path, viterbi

seeds = st.integers(0, 10_000)


@given(seeds, st.integers(1, 5), st.integers(1, 4))
def test_viterbi_finds_the_cheapest_of_all_paths(seed, frames, states):
    random = np.random.default_rng(seed)
    costs = random.random((frames, states))
    transitions = random.random((frames - 1, states, states))

    def total(path):
        steps = sum(transitions[t, i, j] for t, (i, j) in enumerate(itertools.pairwise(path)))
        return steps + sum(costs[t, state] for t, state in enumerate(path))

    cheapest = min(itertools.product(range(states), repeat=frames), key=total)
    assert tuple(viterbi(costs, transitions)) == cheapest


@given(seeds, st.floats(0, 2), st.floats(0, 1))
def test_the_pitch_path_is_the_strongest_of_all_contours(seed, jump_cost, switch_cost):
    random = np.random.default_rng(seed)
    pitches, strengths = random.uniform(60, 500, (8, 2)), random.random((8, 2))
    pitches[random.random((8, 2)) < 0.3] = np.nan
    pitches[random.random(8) < 0.4] = np.nan
    unvoiced = 0.6 * random.random(8)
    choices = [
        {0: unvoiced[t]} | {f: s for f, s in zip(pitches[t], strengths[t], strict=True) if f > 0}
        for t in range(8)
    ]

    def strength(contour):
        total = sum(choice[pitch] for choice, pitch in zip(choices, contour, strict=True))
        for a, b in itertools.pairwise(contour):
            total -= jump_cost * abs(math.log2(a / b)) if a and b else switch_cost * bool(a or b)
        return total

    found = np.nan_to_num(pitch_path(pitches, strengths, unvoiced, jump_cost, switch_cost))
    assert strength(found) == pytest.approx(max(map(strength, itertools.product(*choices))))


def test_no_candidates_give_no_pitch():
    nothing = np.full((4, 1), np.nan)
    assert np.isnan(pitch_path(nothing, nothing, np.zeros(4), 1, 1)).all()
