"""The causes of the two detectors that find single periods."""

import re
from collections import Counter

import numpy as np
import pytest

from morphviz.detectors import configure
from morphviz.detectors.declare import PRESETS
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.scoring.causes import UNKNOWN, diagnose, frame_cause, frame_of
from morphviz.scoring.failures import find_failures
from morphviz.scoring.measures import count_errors
from tests.signals import vowel

FILES = ("fda-rl001", "fda-rl010", "fda-sb003", "fda-sb012", "arctic-jmk-a0006", "arctic-slt-a0002")


def blame(signal, reference, settings):
    """How many failing frames each parameter is named for."""
    analysis, frames = Analysis(signal), Counter()
    for failure in find_failures(analysis.track(settings), reference):
        found = diagnose(settings.detector, lambda time: analysis.probe(settings, time), failure)
        frames[found.cause.parameter] += len(failure.times)
    return frames


def cause_at(samples, time, true, detector, **changes):
    settings = configure(detector, "paper", changes)
    probe = Analysis(Signal.of(samples, 16000)).probe(settings, time)
    return settings.detector.explain(probe, true)


def numbers(cause):
    return [float(number) for number in re.findall(r"\d+\.\d+", cause.text)]


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("detector", ["area", "segment-path"])
def test_nine_in_ten_failing_frames_get_a_cause(speech, detector, preset):
    settings, causes = configure(detector, preset), []
    for signal, reference in map(speech.recordings.get, FILES):
        analysis = Analysis(signal)
        for failure in find_failures(analysis.track(settings), reference):
            probes = [analysis.probe(settings, frame_of(time)) for time in failure.times]
            causes += map(frame_cause, [settings.detector] * len(probes), probes, failure.true)
    assert causes.count(UNKNOWN) < 0.1 * len(causes)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize(
    ("detector", "parameter", "value"),
    [
        ("area", "accept", 0.95),
        ("area", "examine", 0.95),
        ("area", "floor", 0.5),
        ("area", "floor", 0),
        ("area", "fmin", 200),
        ("segment-path", "C", 1.01),
        ("segment-path", "skip_cost", 0.02),
        ("segment-path", "skip_cost", 2),
        ("segment-path", "silence", 0.5),
        ("segment-path", "fmax", 130),
    ],
)
def test_a_planted_fault_is_blamed(speech, detector, preset, parameter, value):
    settings = configure(detector, preset, {parameter: value})
    frames = sum((blame(*speech.recordings[name], settings) for name in FILES), Counter())
    assert frames[parameter] > frames.total() / 2, frames


def test_the_wrong_polarity_is_blamed(speech):
    both = [configure("area", "paper", {"polarity": side}) for side in ("positive", "negative")]
    frames = Counter()
    for signal, reference in map(speech.recordings.get, FILES):
        errors = [
            count_errors(Analysis(signal).track(settings), reference).ffe for settings in both
        ]
        frames += blame(signal, reference, both[np.argmax(errors)])
    assert frames["polarity"] > frames.total() / 2, frames


def test_a_tight_tolerance_is_blamed(speech):
    settings = configure("area", "refined", {"tolerance": 0.01})
    frames = blame(*speech.recordings[FILES[0]], settings)
    assert frames["tolerance"] > frames.total() / 2, frames


def test_a_sudden_drop_in_level_is_quoted_as_a_share_of_the_last_area():
    samples = np.sin(2 * np.pi * np.arange(16000) / 80) * np.repeat([1, 0.3], 8000)
    cause = cause_at(samples, 0.5, 200, "area")
    assert (cause.stage, cause.parameter) == ("areas", "accept")
    assert numbers(cause) == pytest.approx([0.3, 0.5], abs=0.05)


def test_a_fast_glide_is_quoted_as_the_ratio_of_two_periods():
    """The pitch doubles in 0.2 s, so at 113 Hz each period is 3.1 % shorter than the last."""
    samples = vowel(80 * 2 ** np.linspace(0, 1, 3200), sound="u")
    cause = cause_at(samples, 0.1, 113, "segment-path", C=1.01)
    assert cause.parameter == "C"
    assert numbers(cause) == pytest.approx([1.031, 1.01], abs=0.01)


@pytest.mark.parametrize("detector", ["area", "segment-path"])
def test_the_median_is_blamed_for_erasing_a_short_sound(detector):
    samples = np.r_[vowel(200), np.zeros(6400), vowel(200, 0.05), np.zeros(6400)]
    assert cause_at(samples, 1.02, 200, detector, median=15).parameter == "median"
    assert cause_at(samples, 1.02, 200, detector, median=1) is None


@pytest.mark.parametrize("detector", ["area", "segment-path"])
def test_loud_hiss_is_unvoiced_but_a_voice_under_it_is_not(detector):
    hiss = 0.2 * np.random.default_rng(0).standard_normal(16000)
    voice = vowel(150, 1, sound="u")
    assert "hiss" in cause_at(hiss, 0.5, 150, detector).text
    for samples, is_voiced in ((hiss, False), (hiss + voice * 0.1 / voice.std(), True)):
        found = Analysis(Signal.of(samples, 16000)).track(configure(detector, "paper")).f0
        assert np.isfinite(found).any() == is_voiced
