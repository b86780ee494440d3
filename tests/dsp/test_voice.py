from dataclasses import replace
from itertools import pairwise

import numpy as np
import parselmouth
import pytest
from scipy.signal import lfilter

from morphviz.dsp.voice import (
    Voice,
    glottal_pulse,
    lip_radiation,
    pulse_response,
    synthesise,
    tract_response,
)

RESONATORS = Voice(tract="resonators", formants=(700, 1200, 2500), bandwidths=(90, 110, 170))


def test_the_formant_response_is_the_papers_formula():
    t, B = np.delete(np.arange(400), 100) / 10_000, 50
    literal = 4 * B / (np.pi - 4 * np.pi * B**2 * t**2) * np.cos(np.pi * B * t)
    literal *= np.cos(2 * np.pi * 500 * t - np.pi / 2)
    assert np.delete(tract_response(Voice(), 0.04), 100) == pytest.approx(literal, abs=1e-9)


def test_the_formant_response_takes_its_limit_where_the_formula_divides_by_zero():
    assert tract_response(Voice(formants=(525, 0, 0)), 0.04)[100] == pytest.approx(50)


def test_the_pulse_is_rosenbergs():
    opening = [(1 - np.cos(np.pi * n / 13)) / 2 for n in range(14)]
    closing = [np.cos(np.pi * (n - 13) / 8) for n in range(14, 18)]
    assert glottal_pulse(Voice(), 0.006) == pytest.approx(opening + closing + [0] * 42)


@pytest.mark.parametrize("voice", [Voice(), RESONATORS])
def test_one_period_is_the_convolution(voice):
    literal = np.convolve(tract_response(voice, 0.006), glottal_pulse(voice, 0.006))[:60]
    assert pulse_response(voice, 0.006) == pytest.approx(literal, abs=1e-9)


def test_later_lobes_have_too_much_area_for_the_papers_half_rule():
    period = pulse_response(Voice(), 0.006)[3:]
    areas = [lobe.sum() for lobe in np.split(period, np.flatnonzero(np.diff(period > 0)) + 1)]
    assert np.divide(areas[2::2], areas[0]) == pytest.approx([0.7, 0.7], abs=0.05)


def test_the_resonators_and_the_lips_equal_recursive_filters():
    response = np.eye(200)[0]
    for formant, bandwidth in zip(RESONATORS.formants, RESONATORS.bandwidths, strict=True):
        pole = np.exp(np.pi * (2j * formant - bandwidth) / 10_000)
        denominator = np.poly([pole, pole.conjugate()])
        response = lfilter([denominator.sum()], denominator, response)
    assert tract_response(RESONATORS, 0.02) == pytest.approx(response, abs=1e-5)
    assert lip_radiation(response) == pytest.approx(lfilter([1, -1], 1, response))


@pytest.mark.parametrize("voice", [Voice(), RESONATORS])
@pytest.mark.parametrize(("f0", "glide"), [(73.3, 0), (397.7, 0), (110, 7)])
def test_praat_hears_the_stated_pitch(voice, f0, glide):
    samples, pitch = synthesise(replace(voice, f0=f0, glide=glide))
    heard = parselmouth.Sound(samples, 16_000).to_pitch_ac(pitch_floor=60, octave_cost=0.05)
    assert pitch.f0[5:] == pytest.approx(f0 * 2 ** (glide / 12 * pitch.times[5:]), rel=1e-3)
    found = [heard.get_value_at_time(time) for time in pitch.times[5:-5]]
    assert np.median(np.abs(found / pitch.f0[5:-5] - 1)) < 0.002


def test_praat_measures_the_jitter():
    sound = parselmouth.Sound(synthesise(replace(RESONATORS, f0=100, jitter=0.01), 3)[0], 16_000)
    marks = parselmouth.praat.call(sound, "To PointProcess (periodic, cc)", 60, 300)
    local = parselmouth.praat.call(marks, "Get jitter (local)", 0, 0, 1e-4, 0.02, 1.3)
    assert local == pytest.approx(0.01 * 2 / np.sqrt(np.pi), rel=0.2)


def test_the_seed_decides_the_sound():
    voice = replace(RESONATORS, jitter=0.02, noise=0.1)
    sounds = [synthesise(voice, seed=seed)[0] for seed in (1, 1, 2)]
    assert [np.array_equal(a, b) for a, b in pairwise(sounds)] == [True, False]


@pytest.mark.parametrize("tract", ["paper", "resonators"])
@pytest.mark.parametrize(("f0", "glide"), [(30, -24), (1200, 12)])
def test_extreme_voices_still_sound(tract, f0, glide):
    voice = Voice(f0=f0, glide=glide, jitter=0.3, N1=80, N2=1, tract=tract)
    samples, pitch = synthesise(voice, 0.25)
    assert (len(samples), len(pitch.f0)) == (4000, 25)
    assert np.abs(samples).max() == pytest.approx(0.5)
