from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morphviz.dsp.lobes import (
    evened,
    largest_sustained,
    last_mark,
    overshadowed,
    polarity_votes,
    signed_areas,
)
from morphviz.methods.area.stages import accepted

waveforms = st.lists(st.integers(-9, 9), min_size=1, max_size=60)
# (gap since the last area, area)
sequences = st.lists(st.tuples(st.integers(1, 8), st.integers(1, 20)), max_size=40)


def unpacked(sequence):
    gaps, areas = np.array(sequence, float).reshape(-1, 2).T
    return gaps.cumsum(), areas


@given(waveforms)
def test_areas_are_the_sums_between_neighbouring_zero_crossings(samples):
    runs = [sum(run) for _, run in groupby(samples, key=lambda sample: sample < 0)]
    crossings, areas = signed_areas(np.array(samples, np.float32))
    assert areas.tolist() == runs[1:-1]
    assert len(crossings) == len(runs) - 1
    assert np.interp(crossings, range(len(samples)), samples) == pytest.approx(0, abs=1e-9)


def test_a_sines_lobe_has_the_area_of_its_integral():
    period = 80
    crossings, areas = signed_areas(np.sin(2 * np.pi * (np.arange(400) - 0.3) / period))
    assert crossings == pytest.approx(0.3 + period / 2 * np.arange(10), abs=1e-3)
    assert areas == pytest.approx(period / np.pi * (-1.0) ** np.arange(9), rel=1e-3)


@given(sequences, st.sampled_from([0, 0.25, 0.5, 1]), st.integers(1, 5), st.integers(5, 20))
def test_the_comparison_follows_the_rule_as_written(sequence, share, soonest, memory):
    times, areas = unpacked(sequence)
    marks, expected = [], []
    for row in range(len(times)):
        since = times[row] - times[marks[-1]] if marks else np.inf
        expected.append((areas[marks[-1]] if since <= memory else 0, times[row] - since))
        if since > memory or (since >= soonest and areas[row] >= share * areas[marks[-1]]):
            marks.append(row)
    assert accepted(times, areas, share, soonest, memory) == marks
    found = last_mark(times, areas, np.array(marks, np.intp), memory)
    assert list(zip(*found, strict=True)) == expected


@given(sequences, st.integers(0, 12))
def test_the_look_ahead_finds_the_largest_area_in_reach(sequence, reach):
    times, areas = unpacked(sequence)
    ahead = np.array([areas[(times >= time) & (times <= time + reach)].max() for time in times])
    found = overshadowed(times, areas, np.ones(len(times), bool), 0.7, reach)
    assert found.tolist() == (areas < 0.7 * ahead).tolist()


@given(sequences)
def test_each_large_lobe_votes_for_its_side_unless_it_is_the_narrowest(sequence):
    widths, sizes = np.array(sequence, float).reshape(-1, 2).T
    areas, votes = sizes * (-1) ** np.arange(len(sizes)), []
    for i in range(1, len(areas) - 1):
        if sizes[i] >= max(5, sizes[i - 1], sizes[i + 1]):
            is_narrowest = widths[i] < min(widths[i - 1], widths[i + 1])
            votes.append(np.sign(areas[i]) * (-1 if is_narrowest else 1))
    assert polarity_votes(areas, widths, 5) == (votes.count(1), votes.count(-1))


def test_a_slipped_mark_is_evened_out_but_a_voice_out_of_range_is_not():
    slipped = np.array([10.0, 10, 8, 12, 10, 30, 10])
    assert evened(slipped, 9, 11, 14) == pytest.approx([10] * 5 + [np.nan, 10], nan_ok=True)
    assert np.isnan(evened(np.full(5, 8.0), 9, 11, 14)).all()


def test_one_huge_area_is_not_sustained():
    times, areas = np.arange(50.0), np.full(50, 2.0)
    areas[20] = 100
    assert largest_sustained(times, areas, width=5) == 2
    assert largest_sustained(times[18:22], areas[18:22], width=5) == 100
