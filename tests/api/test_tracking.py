"""The Python interface, on the kinds of sound and settings that users bring."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import morphviz
from morphviz.detectors import DETECTORS
from morphviz.engine.signal import Signal, SignalBuilder
from tests.signals import vowel

RATE = 16_000
VOICE = vowel(np.linspace(140, 170, RATE))
INNER = slice(8, -8)


def pitch(samples, **settings):
    return morphviz.track(samples, RATE, **settings).f0


def test_the_public_names_load_no_qt_and_no_slow_library():
    code = "import sys, morphviz; from morphviz import *\n"
    code += "print(*sys.modules); print(*morphviz.__all__)"
    modules, names = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert not {"PySide6", "pyqtgraph", "av", "scipy.signal"} & set(modules.split())
    assert names == "MorphvizError analyse figure load load_reference morphology score sweep track"


def test_a_track_has_a_frame_every_10_ms_and_nan_in_a_pause():
    track = morphviz.track(np.concatenate([vowel(120), np.zeros(8000), vowel(200)]), RATE)
    assert_allclose(track.times, np.arange(170) / 100)
    assert_allclose(track.f0[5:55], 120, rtol=0.01)
    assert np.isnan(track.f0[65:105]).all()
    assert_allclose(track.f0[115:165], 200, rtol=0.01)


@pytest.mark.parametrize("detector", DETECTORS)
def test_the_stages_are_read_only_and_end_in_the_tracks_contour(detector):
    samples = np.tile(VOICE, 5)  # more than one block
    stages = morphviz.analyse(samples, RATE, detector)
    assert_array_equal(samples, np.tile(VOICE, 5))
    assert_array_equal(stages["contour"].values, pitch(samples, detector=detector))
    assert list(stages) == [name for name in DETECTORS[detector].stage if name in stages]
    with pytest.raises(ValueError, match="read-only"):
        stages["contour"].values[0] = 1


@pytest.mark.parametrize(
    "samples",
    [np.zeros(RATE), np.full(RATE, 0.3), np.random.default_rng(0).normal(0, 1e-4, RATE), [0.5]],
    ids=["zeros", "constant", "faint noise", "one sample"],
)
def test_no_voice_is_all_unvoiced(samples):
    assert np.isnan(pitch(samples)).all()


@pytest.mark.parametrize(
    "samples",
    [VOICE / 100, VOICE + np.linspace(-0.4, 0.4, RATE), (VOICE * 32768).astype(np.int16)],
    ids=["40 dB quieter", "drifting offset", "integers"],
)
def test_level_and_offset_do_not_change_the_contour(samples):
    assert_allclose(pitch(samples)[INNER], pitch(VOICE)[INNER], rtol=0.002, equal_nan=False)


def test_a_full_scale_click_leaves_a_quiet_voice_voiced():
    samples = np.concatenate([VOICE / 100, np.zeros(4000)])
    samples[-2000] = 1
    assert_allclose(pitch(samples)[8:92], pitch(VOICE)[INNER], rtol=0.002, equal_nan=False)


def test_lists_columns_and_strided_arrays_are_one_channel():
    for samples in VOICE.tolist(), VOICE[:, None], VOICE[None], np.repeat(VOICE, 2)[::2]:
        assert_array_equal(pitch(samples), pitch(VOICE))


def test_nan_in_an_array_is_silence_with_a_warning():
    samples = VOICE.copy()
    samples[[100, 200]] = np.nan, np.inf
    with pytest.warns(UserWarning, match="NaN"):
        assert_array_equal(pitch(samples), pitch(np.nan_to_num(samples, posinf=0)))


@pytest.mark.parametrize(
    ("samples", "rate", "cause"),
    [
        ([], RATE, "no samples"),
        (np.zeros((100, 2)), RATE, r"one channel.*samples\[:, 0\]"),
        ([[0.1, 0.2], [0.3]], RATE, "one channel"),
        (np.zeros(100, complex), RATE, "real numbers"),
        ("speech.wav", RATE, "morphviz.load"),
        (RATE, VOICE, "one channel"),
        (VOICE, 16, "1000 to 384000 Hz"),
        (VOICE, 400_000, "1000 to 384000 Hz"),
        (VOICE, float("nan"), "1000 to 384000 Hz"),
        (VOICE, "16000", "not '16000'"),
        (VOICE, VOICE, "1000 to 384000 Hz"),
        (np.broadcast_to(np.float32(0), 4 * 3600 * RATE + RATE), RATE, "4 hours"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_sound_is_refused_with_the_cause(samples, rate, cause):
    with pytest.raises(morphviz.MorphvizError, match=cause):
        morphviz.track(samples, rate)


@pytest.mark.parametrize(
    ("settings", "cure"),
    [
        ({"fmin": 300, "fmax": 300}, r"must be below fmax .* from \d+ to \d+ Hz"),
        ({"fmin": -5}, r"from \d+ to \d+ Hz, not -5"),
        ({"fmin": float("nan")}, r"from \d+ to \d+ Hz"),
        ({"fmin": "low"}, r"from \d+ to \d+ Hz"),
        ({"detector": "morph-time", "M": 90}, r"odd number from \d+ to \d+"),
        ({"detector": "morph-time", "m": 91}, r"did you mean M\?"),
        ({"fmni": 60}, r"did you mean fmin\?"),
        ({"detector": "morph_time"}, r"did you mean morph-time\?"),
        ({"preset": "refine"}, r"did you mean refined\?"),
        ({"detector": "area", "polarity": "negativ"}, r"did you mean negative\?"),
    ],
)
def test_a_typed_value_gets_the_valid_range_or_the_nearest_name(settings, cure):
    for function in morphviz.track, morphviz.analyse:
        with pytest.raises(morphviz.MorphvizError, match=cure):
            function(VOICE, RATE, **settings)


@pytest.mark.parametrize("rate", [8000, 44_100])
def test_a_signal_does_not_depend_on_how_the_sound_arrived(rate):
    samples = vowel(130, 1.234, rate)
    builder = SignalBuilder(rate)
    for chunk in np.split(samples, [1, 2, 700, 701, 5000]):
        builder.append(chunk)
    pieced, whole = builder.finish(), Signal.of(samples, rate)
    assert_array_equal(pieced.samples, whole.samples)
    assert_array_equal(pieced.hops, whole.hops)
