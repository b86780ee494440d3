import numpy as np
import pytest

from morphviz.dsp import RATE, filters, morphology, salience
from tests.signals import vowel

STEPS = salience.grid(60, 500)
PITCHES = salience.PITCHES[STEPS]
CENTRES = np.array([2000, 2345])


def harmonic_comb(samples):
    x = np.sqrt(salience.magnitudes(samples, CENTRES, 320, 320, 1750))
    residue = x - (morphology.opening(x, 5) + morphology.closing(x, 5)) / 2
    return salience.comb(residue, x, 320, STEPS)


MEASURES = {
    "autocorrelation": lambda s: salience.autocorrelation(s, CENTRES, 320, 1750, STEPS),
    "comb": harmonic_comb,
    "segments": lambda s: salience.segment_similarity(s, CENTRES, STEPS),
}


def noise():
    return filters.low_pass(np.random.default_rng(0).standard_normal(4000, np.float32), 0.1)


@pytest.mark.parametrize(("fmin", "fmax"), [(30, 1200), (60, 500), (30, 31), (1199, 1200)])
def test_the_grid_has_a_step_to_spare_at_each_end(fmin, fmax):
    pitches = salience.PITCHES[salience.grid(fmin, fmax)]
    assert pitches[1] <= fmin * 1.0001 < pitches[2]
    assert pitches[-3] < fmax * 0.9999 <= pitches[-2]


def test_segment_similarity_equals_its_equation():
    samples = noise()
    found = salience.segment_similarity(samples, CENTRES, STEPS)
    single = PITCHES < 90  # shorter periods are compared in groups
    for centre, row in zip(CENTRES, found, strict=True):
        lengths, literal = range(80, 140), []
        for length in lengths:
            a, b = samples[centre - length : centre], samples[centre : centre + length]
            literal.append(1 - np.sum((a - b) ** 2) / (np.sum(a**2) + np.sum(b**2)))
        expected = np.interp(RATE / PITCHES[single], lengths, literal)
        np.testing.assert_allclose(row[single], expected, atol=0.02)


@pytest.mark.parametrize("hertz", [97, 150, 310])
def test_the_autocorrelation_of_a_tone_is_a_cosine(hertz):
    tone = np.sin(2 * np.pi * hertz * np.arange(4000) / RATE).astype(np.float32)
    for row in MEASURES["autocorrelation"](tone):
        np.testing.assert_allclose(row, np.cos(2 * np.pi * hertz / PITCHES), atol=0.25)
        assert np.interp(hertz, PITCHES, row) == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("hertz", [100, 160, 240, 400])
@pytest.mark.parametrize("measure", MEASURES)
def test_a_vowel_peaks_at_its_pitch(measure, hertz):
    near = np.abs(np.log2(PITCHES / hertz)) < 0.8
    for row in MEASURES[measure](vowel(hertz, 0.5, RATE)):
        assert PITCHES[near][row[near].argmax()] == pytest.approx(hertz, rel=0.015)
        assert 0.7 < row[near].max() < 1.5


@pytest.mark.parametrize("measure", MEASURES)
def test_the_gain_does_not_matter_and_silence_gives_zero(measure):
    of = MEASURES[measure]
    np.testing.assert_allclose(of(noise() * np.float32(1e-4)), of(noise()), atol=1e-4)
    assert not of(np.zeros(4000, np.float32)).any()


@pytest.mark.parametrize("hertz", [60, 250, 500, 1000])
def test_the_tilt_is_a_first_order_slope_with_no_delay(hertz):
    tone = np.sin(2 * np.pi * hertz * np.arange(4000) / RATE).astype(np.float32)
    gain = (1 + (hertz / 250) ** 2) ** -0.5
    tilted = filters.tilt(tone, 250 / RATE, 1750 / RATE)
    np.testing.assert_allclose(tilted[100:-100], gain * tone[100:-100], atol=0.02)
