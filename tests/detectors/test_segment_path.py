from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from morphviz.detectors import configure
from morphviz.detectors.declare import PRESETS
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.scoring.measures import count_errors
from tests.signals import vowel

INNER = slice(8, -8)


def analysed(samples):
    return Analysis(Signal.of(samples, 16000))


def paper(**changes):
    return configure("segment-path", "paper", changes)


def rough_voice(seed, seconds=0.25):
    noise = np.random.default_rng(seed).standard_normal(round(seconds * 16000))
    voice = vowel(np.linspace(120, 190, len(noise)), sound="o")
    return voice * np.cos(np.linspace(0, np.pi, len(noise))) ** 2 + 0.1 * noise


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("sound", "aeiou")
def test_steady_vowels_are_found_within_1_percent(preset, sound):
    for hertz in (70, 100, 150, 233, 300, 400):
        found = analysed(vowel(hertz, sound=sound)).track(configure("segment-path", preset)).f0
        assert found[INNER] == pytest.approx(hertz, rel=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_the_path_costs_as_little_as_a_literal_search_finds(seed):
    """The cost is Σ d over the pairs, plus u times the energy that no pair stands for."""
    probe = analysed(rough_voice(seed)).probe(paper(), 0)
    points, pairs, path = (probe.value(name) for name in ("points", "pairs", "path"))
    skip, energy = paper()["skip_cost"], dict(zip(points.times, points.values, strict=True))
    distance = {
        (a, b, c): d
        for a, b, c, d in zip(pairs.times, pairs.joints, pairs.ends, pairs.values, strict=True)
    }

    def half(start, end):
        return skip * (energy[end] - energy[start]) / 2

    @cache
    def unvoiced_from(point):
        later = points.times[points.times > point]
        if not len(later):
            return 0
        runs = [
            half(a, b) + d + voiced_from(b, c) for (a, b, c), d in distance.items() if a == point
        ]
        return min([2 * half(point, later[0]) + unvoiced_from(later[0]), *runs])

    @cache
    def voiced_from(start, end):
        onward = [
            d + voiced_from(b, c) for (a, b, c), d in distance.items() if (a, b) == (start, end)
        ]
        return min([half(start, end) + unvoiced_from(end), *onward])

    cost = 2 * half(points.times[0], points.times[-1])
    for (a, b), (joint, c) in pairwise(zip(path.times, path.ends, strict=True)):
        if b == joint:  # two runs may also touch
            cost += min(distance.get((a, b, c), np.inf) - half(a, c), 0)
    assert 10 < len(path.times) < len(pairs.times) / 3
    assert cost == pytest.approx(unvoiced_from(points.times[0]))


def test_the_mirrored_pass_is_the_forward_pass_of_the_reversed_sound():
    samples = Signal.of(rough_voice(0), 16000).samples
    mirrored = Analysis(Signal.of(samples, 8000)).stage(paper(), "mirrored_path")
    backwards = Analysis(Signal.of(samples[::-1], 8000)).stage(paper(), "path")
    end = (len(samples) - 1) / 8000
    assert len(mirrored.times) > 10
    assert mirrored.times == pytest.approx(end - backwards.ends[::-1], abs=1e-6)


def test_where_the_passes_disagree_the_one_that_matches_better_wins():
    glide = 150 * 2 ** (0.3 * np.sin(np.linspace(0, 12, 32000)))
    noise = np.random.default_rng(0).standard_normal(len(glide))
    analysis, settings = analysed(vowel(glide, sound="o") + 0.2 * noise), paper(mirror=True)
    passes = {name: analysis.stage(settings, name) for name in ("periods", "mirrored_periods")}
    estimate, winners = analysis.stage(settings, "raw_contour"), []
    for time, pitch in zip(estimate.times, estimate.values, strict=True):
        found = [
            (periods.mismatches[row], periods.values[row], name)
            for name, periods in passes.items()
            for row in np.flatnonzero((periods.times <= time) & (time < periods.ends))
        ]
        if len(found) == 2 and abs(np.log(found[0][1] / found[1][1])) > 0.2:
            _, better, name = min(found)
            assert pitch == better
            winners.append(name)
    assert min(map(winners.count, passes)) >= 5


def test_without_interpolation_a_period_is_a_whole_number_of_samples():
    analysis = analysed(vowel(390))
    exact = analysis.track(paper()).f0[INNER]
    coarse = analysis.track(paper(interpolation=False, median=1)).f0[INNER]
    assert exact == pytest.approx(390, rel=2e-3)
    assert set(np.round(8000 / coarse, 6)) == {20, 21}


def test_C_limits_how_fast_the_period_may_change():
    glide = analysed(vowel(80 * 2 ** np.linspace(0, 1, 3200), sound="u"))  # 2 to 4 % a period
    assert np.isfinite(glide.track(paper()).f0[3:-3]).all()
    assert np.isnan(glide.track(paper(C=1.01)).f0).mean() > 0.8


@pytest.mark.parametrize("length", [50, 250])
def test_pieces_join_up(length):
    """Two pieces may cut at different points, which leaves a gap of about a period."""
    analysis = analysed(vowel(np.linspace(100, 200, 16000)))
    settings = paper(pieces=True, piece_length=length)
    path = analysis.stage(settings, "path")
    gaps = path.times[1:] - path.ends[:-1]
    assert 0 <= gaps.min() <= gaps.max() < 0.015
    assert analysis.track(settings).f0[INNER] == pytest.approx(np.arange(100, 200)[INNER], rel=0.02)


@pytest.mark.parametrize("preset", PRESETS)
def test_there_is_one_mark_a_period(preset):
    marks = analysed(vowel(150)).stage(configure("segment-path", preset), "marks", 0.05, 0.55)
    assert np.diff(marks.times) == pytest.approx([1 / 150] * 74, rel=0.01)


@pytest.mark.parametrize(("preset", "most"), [("paper", 9), ("refined", 5.8)])
def test_accuracy_on_real_speech(speech, preset, most):
    assert speech.ffe(configure("segment-path", preset)) <= most


def test_the_refined_preset_beats_the_papers_shares_of_successful_files(speech):
    settings, pairs = configure("segment-path", "refined"), speech.recordings.values()
    success = np.array([count_errors(Analysis(s).track(settings), ref).success for s, ref in pairs])
    assert np.mean(success > 90) > 0.67
    assert np.mean(success > 85) > 0.91
