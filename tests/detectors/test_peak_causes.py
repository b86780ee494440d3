"""The causes of the five detectors that seek a peak in each frame."""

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
from tests.signals import vowel

NAMES = ("morph-time", "autoc", "morph-spectrum", "cepstrum", "yin")
FILES = ("fda-rl002", "fda-rl012", "fda-sb002", "arctic-jmk-a0003", "arctic-slt-a0003")


def failures(speech, settings):
    for name in FILES:
        signal, reference = speech.recordings[name]
        analysis = Analysis(signal)
        for failure in find_failures(analysis.track(settings), reference):
            yield failure, lambda time, analysis=analysis: analysis.probe(settings, time)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("detector", NAMES)
def test_nine_in_ten_failing_frames_get_a_cause(speech, detector, preset):
    settings = configure(detector, preset)
    known = [
        frame_cause(settings.detector, probe_at(frame_of(time)), true) is not UNKNOWN
        for failure, probe_at in failures(speech, settings)
        for time, true in zip(failure.times, failure.true, strict=True)
    ]
    assert np.mean(known) >= 0.9


@pytest.mark.parametrize(
    ("detector", "preset", "parameter", "value"),
    [
        ("morph-time", "paper", "M", 21),
        ("morph-time", "paper", "clip_ratio", 1),
        ("morph-time", "paper", "voicing", 0.9),
        ("morph-time", "paper", "silence", 0.4),
        ("morph-time", "paper", "silence", 0),
        ("morph-time", "refined", "M", 11),
        ("morph-time", "refined", "voicing", 0.9),
        ("autoc", "paper", "voicing", 0.9),
        ("autoc", "paper", "silence", 0.45),
        ("morph-spectrum", "paper", "M", 45),
        ("morph-spectrum", "paper", "P", 2),
        ("morph-spectrum", "paper", "voicing", 0.6),
        ("morph-spectrum", "paper", "low_energy", 0.5),
        ("morph-spectrum", "paper", "silence", 0.5),
        ("morph-spectrum", "refined", "voicing", 0.7),
        ("cepstrum", "paper", "depth", 10),
        ("cepstrum", "paper", "voicing", 0.8),
        ("cepstrum", "paper", "voicing", 0),
        ("yin", "paper", "dip", 0.9),
        ("yin", "paper", "voicing", 0.97),
        ("yin", "refined", "voicing", 0.97),
    ],
)
def test_a_planted_fault_is_blamed(speech, detector, preset, parameter, value):
    settings, blamed = configure(detector, preset, {parameter: value}), Counter()
    for failure, probe_at in failures(speech, settings):
        blamed[diagnose(settings.detector, probe_at, failure).cause.parameter] += len(failure.times)
    assert blamed[parameter] > blamed.total() / 2, blamed


def test_a_beaten_period_is_quoted_with_the_panels_numbers():
    settings = configure("morph-time")
    probe = Analysis(Signal.of(vowel(200), 16000)).probe(settings, 0.3)
    cause = settings.detector.explain(probe, 100)
    assert "10.0 ms, is only the second peak" in cause.text
    quoted = [float(number) for number in re.findall(r"0\.\d\d", cause.text)]
    assert quoted == pytest.approx(probe.row("autocorrelation")[[80, 40]], abs=0.01)
    assert settings.detector.explain(probe, 200) is None


def test_the_median_is_blamed_for_erasing_a_short_sound():
    settings = configure("yin", changes={"median": 15})
    samples = np.r_[vowel(200), np.zeros(6400), vowel(200, 0.04), np.zeros(6400)]
    probe = Analysis(Signal.of(samples, 16000)).probe(settings, 1.02)
    assert settings.detector.explain(probe, 200).parameter == "median"


@pytest.mark.parametrize("time", [0, 0.07, 0.3, 0.59])
@pytest.mark.parametrize("detector", NAMES)
def test_a_retried_frame_equals_a_whole_analysis(detector, time):
    analysis = Analysis(Signal.of(vowel(np.linspace(100, 200, 9600)), 16000))
    settings, change = configure(detector), {"frame_periods": 3.5, "voicing": 0.1}
    expected = analysis.probe(settings.changed(change), time).at("contour")
    found = analysis.probe(settings, time).retried(**change).at("contour")
    assert found == pytest.approx(expected, rel=1e-4, nan_ok=True)


def test_a_loud_vowel_that_a_short_element_loses_is_not_called_silent():
    settings = configure("morph-time", changes={"M": 13})
    probe = Analysis(Signal.of(vowel(100, sound="u"), 16000)).probe(settings, 0.3)
    assert probe.row("autocorrelation") is None
    assert "so short an M" in settings.detector.decision(probe)
    # A value in the cause would compete with the one that "Find a fix" offers.
    assert frame_cause(settings.detector, probe, 100).text.endswith("a longer M finds the pitch.")
