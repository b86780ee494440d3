"""One channel is used and named. Channels are never mixed."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from morphviz import MorphvizError
from tests.files.sounds import assert_is_the_glide, glide, load, pitch, write
from tests.signals import vowel

VOICE = glide()
HISS = np.random.default_rng(0).normal(0, 0.1, len(VOICE))
_CONTACT = lfilter([0.05], [1, -0.95], np.cumsum(np.linspace(120, 180, 16_000) / 16_000) % 1 < 0.4)
OTHERS = {
    "silence": 0 * VOICE,
    "hiss": HISS,
    "mains hum": 0.5 * np.sin(2 * np.pi * 50 * np.arange(16_000) / 16_000),
    "crosstalk": VOICE / 100,
    "laryngograph": 1.5 * (_CONTACT - 0.4),
}


def stereo(folder, left, right):
    return write(folder / "two.wav", np.column_stack([left, right]))


@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize("channel", [1, 2])
def test_the_voice_is_found_and_its_channel_named(tmp_path, other, channel):
    channels = [VOICE, OTHERS[other]][:: 1 if channel == 1 else -1]
    recording, notes = load(stereo(tmp_path, *channels))
    assert recording.channel == channel
    assert notes == [f"two.wav has 2 channels; channel {channel} is used."]
    assert_is_the_glide(recording)


def test_channels_that_would_cancel_keep_the_voice(tmp_path):
    assert_is_the_glide(load(stereo(tmp_path, VOICE, -VOICE))[0])


def test_equal_channels_need_no_note(tmp_path):
    assert load(stereo(tmp_path, VOICE, VOICE))[1] == []


def test_either_of_two_speakers_can_be_chosen(tmp_path):
    path = stereo(tmp_path, vowel(110), vowel(233))
    recording, (note,) = load(path)
    assert f"channel {recording.channel} is used" in note
    for channel, hertz in (1, 110), (2, 233):
        assert_allclose(pitch(load(path, channel)[0])[5:-5], hertz, rtol=0.01)


@pytest.mark.parametrize("start_s", [7.2, 31, 58.9])
def test_one_word_in_a_long_silence_is_found(tmp_path, start_s):
    right, start = np.zeros(60 * 16_000), round(start_s * 16_000)
    right[start : start + 8000] = VOICE[:8000]
    assert load(stereo(tmp_path, 0 * right, right))[0].channel == 2


def test_a_silent_choice_points_to_the_other_channels(tmp_path):
    (note,) = load(stereo(tmp_path, 0 * VOICE, VOICE), 1)[1]
    assert "silent in channel 1" in note


@pytest.mark.parametrize("channel", [0, 3, -1, 1.5, "left"])
def test_a_channel_that_is_not_there_gets_the_range(tmp_path, channel):
    with pytest.raises(MorphvizError, match="choose from 1 to 2"):
        load(stereo(tmp_path, VOICE, VOICE), channel)
