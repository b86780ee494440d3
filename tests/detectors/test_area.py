import numpy as np
import pytest

from morphviz.detectors import configure
from morphviz.detectors.declare import PRESETS
from morphviz.dsp.voice import Voice, synthesise
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.methods.area.values import Verdict
from tests.signals import vowel

INNER = slice(8, -8)


def analysed(samples, rate=16000):
    return Analysis(Signal.of(samples, rate))


def lobed(heights, widths, periods=60):
    """A period of half sines at 8 kHz, with the given signed heights and widths, repeated."""
    shapes = [
        h * np.sin(np.pi * (np.arange(w) + 0.5) / w) for h, w in zip(heights, widths, strict=True)
    ]
    return np.tile(np.concatenate(shapes), periods)


# The positive areas are 16, 6.4 and 2; the negative ones are alike. A period is 8 ms.
DECAYING = lobed([1, -0.8, 0.8, -0.7, 0.25, -0.8], [16, 10, 8, 12, 8, 10])


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("sound", "aeiou")
def test_steady_vowels_are_found_within_1_percent(preset, sound):
    for hertz in (70, 100, 150, 233, 300, 400):
        found = analysed(vowel(hertz, sound=sound)).track(configure("area", preset)).f0
        assert found[INNER] == pytest.approx(hertz, rel=0.01)


def test_areas_are_ignored_under_a_quarter_and_accepted_from_a_half():
    areas = analysed(DECAYING, 8000).stage(configure("area", "paper"), "areas", 0.16, 0.176)
    assert areas.values / areas.last == pytest.approx(2 * [1, 0.4, 0.125], abs=0.02)
    assert areas.verdicts.tolist() == 2 * [Verdict.ACCEPTED, Verdict.REJECTED, Verdict.IGNORED]


def test_each_mark_is_the_end_of_a_first_lobe():
    marks = analysed(DECAYING, 8000).stage(configure("area", "paper"), "marks", 0.08, 0.4)
    assert marks.times * 8000 == pytest.approx(15.5 + 64 * np.arange(10, 50), abs=0.2)


@pytest.mark.parametrize("polarity", ["paper", "vote", "regular"])
@pytest.mark.parametrize("sign", [1, -1])
def test_an_inverted_recording_is_turned_back(polarity, sign):
    # Upside down, the largest positive lobe is narrower than both of its neighbours.
    samples = lobed([1, -1.3, 0.4, -0.9, 0.25, -0.7], [18, 8, 12, 8, 10, 8])
    analysis, settings = analysed(sign * samples, 8000), configure("area", "paper")
    settings = settings.changed({"polarity": polarity})
    assert analysis.stage(settings, "sign").sign == sign
    assert analysis.track(settings).f0[INNER] == pytest.approx(125, rel=0.01)


def test_the_wrong_polarity_loses_the_period():
    settings = configure("area", "paper", {"polarity": "negative"})
    assert (analysed(DECAYING, 8000).track(settings).f0[INNER] > 250).all()


def test_the_papers_own_voice_model_defeats_its_rule():
    """Later lobes have more than half of the first one's area, so they are marked too."""
    analysis = analysed(synthesise(Voice(lips=False))[0])
    assert (analysis.track(configure("area", "paper")).f0[INNER] > 240).all()
    for settings in (configure("area", "paper", {"accept": 0.8}), configure("area", "refined")):
        assert np.nanmedian(analysis.track(settings).f0) == pytest.approx(1000 / 6, rel=0.01)


def test_the_look_ahead_starts_a_run_on_the_larger_lobe():
    rising = lobed([0.6, -1, 1, -0.5], [10, 8, 12, 34])
    found = [
        analysed(rising, 8000).track(configure("area", "paper", {"look_ahead": reach})).f0[INNER]
        for reach in (0, 3)
    ]
    assert found[0] != pytest.approx(125, rel=0.2)
    assert found[1] == pytest.approx(125, rel=0.01)


def test_only_the_refined_preset_has_a_voicing_decision():
    hiss = 0.2 * np.random.default_rng(0).standard_normal(8000)
    analysis = analysed(np.concatenate([vowel(140, 0.5), hiss]))
    voiced = [np.isfinite(analysis.track(configure("area", p)).f0[55:]).mean() for p in PRESETS]
    assert voiced[0] > 0.5 > 0.2 > voiced[1]


@pytest.mark.parametrize(("preset", "most"), [("paper", 11), ("refined", 6.5)])
def test_accuracy_on_real_speech(speech, preset, most):
    assert speech.ffe(configure("area", preset)) <= most
