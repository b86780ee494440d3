"""The fitted terms of consensus add up to its threshold, and causes name them and the noise."""

import numpy as np
import pytest

import morphviz
from morphviz.detectors import configure
from morphviz.dsp import degrade
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.methods.consensus.fitted import TERMS
from morphviz.scoring.causes import frame_cause
from tests.signals import vowel

RATE = 8000
SPEECH = np.concatenate([np.pad(vowel(hz, 0.4, RATE), (0, 4800)) for hz in (140, 170, 155)])


def cause(samples, time, true, **changes):
    settings = configure("consensus", changes=changes)
    probe = Analysis(Signal.of(samples, RATE)).probe(settings, time)
    return frame_cause(settings.detector, probe, true), probe


def test_the_threshold_is_the_sum_of_what_is_drawn():
    stages = morphviz.analyse(degrade.pink_noise(SPEECH, RATE, 5), RATE)
    drawn = sum(stages[name].values for name in ("faintness", "noisiness", *TERMS))
    assert stages["unvoiced"].values == pytest.approx(
        0.19 + drawn - stages["relief"].values, abs=1e-6
    )
    fitted = sum(stages[name].values for name in TERMS)
    assert fitted[5:35].max() < fitted[50:90].mean()


def test_without_the_new_parts_none_of_their_stages_runs():
    plain = morphviz.analyse(SPEECH, RATE, denoise=False, fitted=False)
    assert not {"noise_floor", "denoised", "lead", *TERMS} & plain.keys()
    assert plain.keys() < morphviz.analyse(SPEECH, RATE).keys()


def test_no_term_is_blamed_for_a_voice_that_would_pass_without_it():
    heard = degrade.white_noise(SPEECH, RATE, 10)
    assert morphviz.track(heard, RATE, fitted=False).f0[20] > 0
    assert cause(heard, 0.2, np.nan)[0].stage == "unvoiced"


def test_the_decision_and_the_cause_quote_the_term_that_did_most():
    heard = degrade.white_noise(SPEECH, RATE, 0)
    assert np.isnan(morphviz.track(heard, RATE, fitted=False, voicing=1).f0[20])
    found, probe = cause(heard, 0.2, np.nan, voicing=1)
    assert probe.at(found.stage) == min(map(probe.at, TERMS))
    words = f"which lowers the threshold by {-probe.at(found.stage):.2f}"
    assert words in found.text or f"by {-sum(map(probe.at, TERMS)):.2f}" in found.text
    assert words in probe.settings.detector.decision(probe)


def test_hum_that_is_left_in_is_blamed_on_the_switch():
    heard = degrade.mains_hum(SPEECH, RATE, 15, 100)
    found, _ = cause(heard, 0.7, np.nan, denoise=False, fitted=False)
    assert found.parameter == "denoise"
    assert "100 Hz" in found.text


def test_hum_that_is_half_taken_off_is_blamed_on_the_subtraction():
    heard = degrade.mains_hum(SPEECH, RATE, 10, 100)
    found, _ = cause(heard, 0.7, np.nan, subtraction=0, band_weights=False, fitted=False)
    assert (found.stage, found.parameter) == ("clean_spectrogram", "subtraction")


def test_a_voice_under_the_noise_is_blamed_on_the_floor():
    soft = SPEECH * np.repeat([1, 0.003, 1], RATE)
    found, _ = cause(degrade.white_noise(soft, RATE, 10), 1.2, 170)
    assert (found.stage, found.parameter) == ("floor_spectrogram", "")
