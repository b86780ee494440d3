import numpy as np
import pytest

import morphviz
from morphviz.engine.evidence import voice_range
from morphviz.engine.signal import Signal
from tests.signals import vowel

RATE = 16000


def misfit(samples, rate=RATE, fmin=60, fmax=500):
    return voice_range(Signal.of(samples, rate)).misfit(fmin, fmax)


def sung(pitch, sound="a"):
    return vowel(pitch * (1 + 0.02 * np.sin(np.arange(RATE) / RATE * 35)), sound=sound)


@pytest.mark.parametrize(("pitch", "side"), [(45, "below Fmin"), (560, "above"), (880, "above")])
@pytest.mark.parametrize("sound", "ai")
def test_the_named_range_finds_a_voice_that_the_default_misses(pitch, side, sound):
    samples = sung(pitch, sound)
    found = misfit(samples)
    assert side in found.finding
    fmin, fmax = found.fitting
    assert misfit(samples, RATE, fmin, fmax) is None
    track = morphviz.track(samples, RATE, fmin=fmin, fmax=fmax)
    assert np.nanmedian(track.f0) == pytest.approx(pitch, rel=0.03)


@pytest.mark.parametrize("pitch", [64, 110, 300, 480])
def test_a_voice_inside_the_range_gets_no_note(pitch):
    assert misfit(sung(pitch)) is None


def test_the_users_own_range_is_what_is_checked():
    assert "below Fmin (200 Hz)" in misfit(sung(120), fmin=200).finding


def test_both_of_two_voices_fit_the_named_range():
    fmin, fmax = misfit(np.concatenate([sung(110), sung(620)])).fitting
    assert fmin < 100
    assert fmax > 650


def test_silence_noise_and_hum_in_the_pauses_are_no_voice():
    time = np.arange(4 * RATE) / RATE
    hummed = 0.01 * sum(np.sin(2 * np.pi * 50 * k * time) / k for k in range(1, 8))
    hummed[:RATE] += sung(200)
    noise = np.random.default_rng(0).standard_normal(RATE)
    for samples in (np.zeros(RATE), np.ones(1), noise, hummed):
        assert misfit(samples) is None


def test_real_speech_is_left_alone_and_a_cry_is_not(test_data):
    def is_noted(path):
        recording = morphviz.load(path)
        return misfit(recording.samples, recording.rate) is not None

    assert sum(map(is_noted, test_data.glob("speech/*.flac"))) <= 2
    assert is_noted(test_data / "failing" / "cry.wav")
    assert is_noted(test_data / "field" / "unlabelled" / "infant-hungry.flac")
