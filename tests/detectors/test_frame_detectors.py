"""The five detectors that seek a peak in each frame: their stages, and their accuracy."""

import numpy as np
import pytest
from scipy import ndimage
from scipy.signal import lfilter

from morphviz.detectors import configure
from morphviz.detectors.declare import PRESETS
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from tests.signals import FORMANTS, vowel

NAMES = ("morph-time", "autoc", "morph-spectrum", "cepstrum", "yin")
RATE = 16000


def analysed(samples):
    return Analysis(Signal.of(samples, RATE))


def probe_of(detector, preset="paper", hertz=125, **changes):
    """The middle frame of a vowel that swells."""
    samples = vowel(hertz) * np.linspace(0.2, 1, round(0.6 * RATE))
    return analysed(samples).probe(configure(detector, preset, changes), 0.3)


@pytest.fixture(scope="module")
def vowels():
    pitches = [70, 80, 90, 110, 140, 180, 225, 280, 310, 340, 370, 400]
    return [(f, analysed(vowel(f, 0.4, sound=sound))) for f in pitches for sound in FORMANTS]


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("detector", NAMES)
def test_steady_vowels_from_70_to_400_hz(vowels, detector, preset):
    tolerance = 0.05 if detector == "morph-spectrum" else 0.01
    settings = configure(detector, preset)
    wrong = {
        hertz
        for hertz, analysis in vowels
        if not np.abs(analysis.track(settings).f0[8:-8] / hertz - 1).max() <= tolerance
    }
    is_limited = (detector, preset) == ("morph-spectrum", "paper")  # as its manual page says
    assert wrong == ({70, 80, 340, 370} if is_limited else set())


@pytest.mark.parametrize("detector", NAMES)
def test_refined_finds_pitches_near_the_ends_of_the_sliders(detector):
    for hertz, fmin, fmax in [(40, 30, 200), (1000, 300, 1200)]:
        settings = configure(detector, "refined", {"fmin": fmin, "fmax": fmax})
        if detector == "morph-time":  # M = 91 is under half a period of 40 Hz
            settings = settings.changed({"follow_pitch": True})
        found = analysed(vowel(hertz)).track(settings).f0[10:-10]
        assert found == pytest.approx(hertz, rel=0.03)


@pytest.mark.parametrize("detector", NAMES)
def test_faint_rumble_is_silent_but_a_faint_steady_vowel_is_not(detector):
    rumble = lfilter([1e-4], [1, -0.99], np.random.default_rng(0).standard_normal(2 * RATE))
    assert np.isnan(analysed(rumble).track(configure(detector)).f0).all()
    assert np.isfinite(analysed(vowel(140) / 1000).track(configure(detector)).f0[8:-8]).all()


def test_morph_time_clips_by_scaled_open_close_and_close_open():
    probe = probe_of("morph-time", clipper="keep")
    s = probe.value("low_passed").values
    f = ndimage.grey_closing(ndimage.grey_opening(s, 91, mode="nearest"), 91, mode="nearest")
    g = ndimage.grey_opening(ndimage.grey_closing(s, 91, mode="nearest"), 91, mode="nearest")
    assert np.array_equal(probe.value("open_close").values, f)
    assert np.array_equal(probe.value("close_open").values, g)
    expected = np.where((s <= 0.68 * f) | (s >= 0.68 * g), s, 0)
    assert np.array_equal(probe.value("clipped").values, expected)


def test_unscaled_thresholds_leave_nothing_of_a_steady_vowel():
    settings = configure("morph-time", changes={"clip_ratio": 1})
    clipped = analysed(vowel(125)).stage(settings, "clipped", 0.2, 0.4)
    assert np.abs(clipped.values).max() < 1e-5


@pytest.mark.parametrize("hertz", [70, 125, 320])
def test_m_can_follow_the_pitch(hertz):
    probe = probe_of("morph-time", hertz=hertz, follow_pitch=True, M=3)
    assert probe.at("element") * hertz / 8000 == pytest.approx(1.5, rel=0.2)
    assert probe.at("contour") == pytest.approx(hertz, rel=0.01)


def test_autoc_clips_at_68_per_cent_of_the_lower_outer_third():
    probe = probe_of("autoc")
    first, _, last = np.array_split(np.abs(probe.row("frame")), 3)
    assert probe.at("clip_level") == pytest.approx(0.68 * min(first.max(), last.max()), rel=0.02)


def test_morph_spectrum_follows_equations_9_and_10():
    probe = probe_of("morph-spectrum")
    x = probe.row("log_spectrum")
    decibels = 20 * np.log10(np.abs(np.fft.rfft(probe.row("frame"))))
    assert np.ptp((x - decibels)[x > -50]) < 0.05
    f = (
        ndimage.grey_opening(x, 5, mode="nearest") + ndimage.grey_closing(x, 5, mode="nearest")
    ) / 2
    assert probe.row("envelope") == pytest.approx(f)
    assert probe.row("residue") == pytest.approx(x - f)
    assert probe.value("lpc_spectrum").x[probe.row("lpc_spectrum").argmax()] == 8


def test_the_cepstrum_equals_its_cosine_sum():
    probe = probe_of("cepstrum")
    y, hertz = probe.row("faded"), probe.value("faded").x
    sums = np.cos(2 * np.pi * np.outer(probe.value("cepstrum").x / 1000, hertz)) @ y
    weights = np.cos(np.pi / 2 * hertz / 4000)
    assert probe.row("cepstrum") == pytest.approx(2 * sums / (10 * weights.sum()), abs=0.02)


def test_yin_equals_its_difference_equations():
    probe = probe_of("yin")
    s, lags = probe.row("frame").astype(float), np.arange(1, len(probe.row("difference")))
    d = np.array([np.mean((s[lag:] - s[:-lag]) ** 2) for lag in lags]) / np.mean(s**2)
    assert probe.row("difference")[1:] == pytest.approx(d, abs=1e-4)
    assert probe.row("normalised") == pytest.approx(np.r_[1, d * lags / d.cumsum()], abs=1e-3)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("hertz", [480, 1000])
def test_yin_is_not_sharp_on_a_high_tone(preset, hertz):
    """A parabola through the normalised difference is 1.6 to 15 cents sharp here."""
    tone = analysed(np.sin(2 * np.pi * hertz * np.arange(RATE) / RATE))
    found = tone.track(configure("yin", preset, {"fmax": 1200})).f0[8:-8]
    assert np.abs(1200 * np.log2(found / hertz)).max() < 0.5


@pytest.mark.parametrize(
    ("detector", "paper", "refined"),
    [
        ("morph-time", 8, 5.8),
        ("autoc", 8.5, 6.5),
        ("morph-spectrum", 13, 5.8),
        ("cepstrum", 8, 5.8),
        ("yin", 8, 6.5),
    ],
)
def test_ffe_on_real_speech(speech, detector, paper, refined):
    assert speech.ffe(configure(detector)) <= paper
    assert speech.ffe(configure(detector, "refined")) <= refined


def test_the_voicing_gate_and_not_the_clipping_puts_morph_time_ahead(speech):
    assert speech.ffe(configure("morph-time")) < speech.ffe(configure("autoc")) - 1
    for detector in ("morph-time", "autoc"):
        clipping = configure(detector)
        assert speech.ffe(clipping.changed({"clip_ratio": 0})) < speech.ffe(clipping) + 0.2


def test_the_papers_advice_on_m_holds_on_real_speech(speech):
    for detector, bad in [("morph-time", 21), ("morph-spectrum", 45)]:
        advised = configure(detector)
        assert speech.ffe(advised.changed({"M": bad})) > 1.5 * speech.ffe(advised)
