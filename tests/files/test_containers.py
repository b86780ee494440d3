"""Sound keeps its container's timeline, and "cut short" is said exactly when it is true."""

import os
from fractions import Fraction

import av
import numpy as np
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal

from morphviz import MorphvizError
from morphviz.files.sound import open_sound
from tests.files.sounds import load, pitch, write
from tests.signals import vowel

RATE = 48_000
FRAGMENTS = {"movflags": "empty_moov+delay_moov", "frag_duration": "500000"}
KINDS = {
    "ogg": ("ogg", "libopus", {}),
    "webm": ("webm", "libopus", {}),
    "browser": ("webm", "libopus", {"live": "1"}),
    "mka": ("matroska", "flac", {}),
    "m4a": ("ipod", "aac", {"movflags": "faststart"}),
    "fragments": ("mp4", "aac", FRAGMENTS),
    "ts": ("mpegts", "mp2", {}),
    "mp3": ("mp3", "libmp3lame", {}),
    "bare mp3": ("mp3", "libmp3lame", {"write_xing": "0"}),
    "aac": ("adts", "aac", {}),
    "flac": ("flac", "flac", {}),
    "wav": ("wav", "pcm_s16le", {}),
    "caf": ("caf", "pcm_s16le", {}),
    "wma": ("asf", "wmav2", {}),
}
TIMED = "ogg", "webm", "browser", "mka", "m4a", "fragments", "ts"


def vowels(starts=(1, 4), seconds=6, hertz=150, rate=RATE):
    samples = np.zeros(seconds * rate, np.float32)
    for start in starts:
        samples[start * rate :][: rate // 2] = vowel(hertz, 0.5, rate)
    return samples


def mux(path, kind, *tracks, missing=(0, 0), delay=0, picture_s=0, rate=RATE, title=""):
    """The last track is the default. The packets of the `missing` seconds are never sent."""
    container, codec, options = KINDS[kind]
    bits = min(2 * rate, 64_000)  # FFmpeg 9's AAC encoder hangs on more than a low rate can use
    with av.open(str(path), "w", container, options=options) as file:
        streams = [file.add_stream(codec, rate, layout="mono", bit_rate=bits) for _ in tracks]
        for number, stream in enumerate(streams, 1):
            if title:
                file.metadata["title"] = stream.metadata["title"] = title
            stream.metadata["language"] = "eng" if number == len(tracks) else "ces"
            if len(tracks) > 1:
                stream.disposition = int(number == len(tracks))
        packets = list(picture(file, picture_s)) if picture_s else []
        for stream, samples in zip(streams, tracks, strict=True):
            frame = av.AudioFrame.from_ndarray(samples[None], "fltp", "mono")
            frame.sample_rate, frame.pts, frame.time_base = rate, delay * rate, Fraction(1, rate)
            sound = *stream.encode(frame), *stream.encode(None)
            packets += (p for p in sound if not missing[0] < p.pts * p.time_base < missing[1])
        file.mux(sorted(packets, key=lambda packet: packet.pts * packet.time_base))
    return path


def picture(file, seconds):
    stream = file.add_stream("libvpx" if "webm" in file.format.name else "mpeg4", 5)
    stream.codec_context.width = stream.codec_context.height = 16
    for index in range(5 * seconds):
        frame = av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), np.uint8), "rgb24")
        frame.pts = index
        yield from stream.encode(frame)
    yield from stream.encode(None)


def assert_has_vowels_at(path, starts, seconds, within=0.06):
    recording, notes = load(path)
    onsets = np.flatnonzero(np.diff((pitch(recording) > 0).astype(int)) > 0) / 100
    assert_allclose(onsets, starts, atol=within)
    assert len(recording.samples) / recording.rate == pytest.approx(seconds, abs=2 * within)
    assert notes == []
    sound = open_sound(path)
    whole = np.concatenate(list(sound.chunks()))
    for start in np.arange(2.25, seconds - 0.5, 1.5):  # what playback reads
        tail = np.concatenate(list(sound.chunks(start)))
        assert len(whole) - len(tail) == pytest.approx(start * sound.rate, abs=sound.rate / 500)
        assert np.std(tail - whole[-len(tail) :]) < 0.01


@pytest.mark.parametrize("kind", TIMED)
def test_what_a_recorder_did_not_send_is_silence(tmp_path, kind):
    path = mux(tmp_path / "call", kind, vowels((1, 4, 9), 11), missing=(5, 7.5))
    assert_has_vowels_at(path, (1, 4, 9), 11)


@pytest.mark.parametrize("kind", ["ogg", "webm", "browser", "mka", "m4a"])
def test_a_late_start_is_kept(tmp_path, kind):
    assert_has_vowels_at(mux(tmp_path / "late", kind, vowels(), delay=2), (3, 6), 8)


@pytest.mark.parametrize("kind", ["webm", "browser", "mka", "fragments", "ts"])
def test_the_picture_may_start_before_the_sound_and_outlast_it(tmp_path, kind):
    path = mux(tmp_path / "video", kind, vowels(), delay=1, picture_s=10)
    assert_has_vowels_at(path, (2, 5), 7)


@pytest.mark.parametrize("kind", ["ogg", "ts"])
def test_the_clock_of_a_broadcast_is_no_late_start(tmp_path, kind):
    assert_has_vowels_at(mux(tmp_path / "radio", kind, vowels(), delay=20_000), (1, 4), 6)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ("caf", "wma")])
@pytest.mark.parametrize("second_rate", [RATE, 16_000])
def test_joined_recordings_follow_one_another(tmp_path, kind, second_rate):
    first = mux(tmp_path / "a", kind, vowels())
    second = mux(tmp_path / "b", kind, vowels(rate=second_rate), rate=second_rate)
    first.write_bytes(first.read_bytes() + second.read_bytes())
    assert_has_vowels_at(first, (1, 4, 7, 10), 12, within=0.15)


@pytest.mark.parametrize("rate", [16_000, 32_000, 44_100])
def test_vorbis_with_many_onsets_has_no_gaps(tmp_path, rate):
    bursts = np.tile(np.pad(vowel(150, 0.1, rate), rate // 10), 30)
    path = write(tmp_path / "a.ogg", bursts, rate)
    assert_array_equal(load(path)[0].samples, soundfile.read(path, dtype="float32")[0])


def test_a_chain_may_change_its_coding_and_its_channels(tmp_path):
    stereo = np.column_stack([0 * vowels(), vowels(hertz=220)])
    links = mux(tmp_path / "a", "ogg", vowels()), write(tmp_path / "b.ogg", stereo, RATE)
    (tmp_path / "chain").write_bytes(b"".join(link.read_bytes() for link in links))
    assert_allclose(pitch(load(tmp_path / "chain", 2)[0])[[125, 725]], (150, 220), rtol=0.01)


@pytest.mark.parametrize("kind", ["fragments", "webm"])
def test_the_default_track_is_used_and_the_others_can_be_chosen(tmp_path, kind):
    path = mux(tmp_path / "film", kind, vowels(hertz=110), vowels(hertz=220), picture_s=6)
    recording, (note,) = load(path)
    assert (recording.channel, round(pitch(recording)[125])) == (2, 220)
    assert "track 2 (eng) is used" in note and "channel 1 for track 1 (ces)" in note
    other, notes = load(path, 1)
    assert (round(pitch(other)[125]), notes) == (110, [])
    assert open_sound(path).channel_name(1) == "Channel 1 of 2: track 1 (ces)"


@pytest.mark.parametrize("kind", [*KINDS, "vorbis"])
def test_cut_short_is_said_when_it_is_true_and_only_then(tmp_path, kind):
    noisy = vowels() + np.random.default_rng(0).normal(0, 0.01, 6 * RATE).astype(np.float32)
    path = tmp_path / "a.ogg"
    write(path, noisy, RATE) if kind == "vorbis" else mux(path, kind, noisy)
    assert load(path)[1] == []
    size = path.stat().st_size
    for kept in 0.97, 0.71, 0.5:
        os.truncate(path, round(kept * size) | 1)
        assert ["cut short" in note for note in load(path)[1]] == [True], kept


def test_an_m4a_whose_coding_is_spoilt_is_refused(tmp_path):
    path = mux(tmp_path / "memo", "m4a", vowels())
    path.write_bytes(path.read_bytes().replace(b"mp4a", b"zzzz").replace(b"esds", b"zzzz"))
    with pytest.raises(MorphvizError, match=r"coding \(unknown\)"):
        load(path)


@pytest.mark.parametrize("kind", ["webm", "m4a"])
def test_a_tag_that_is_not_utf_8_does_no_harm(tmp_path, kind):
    path = mux(tmp_path / "old", kind, vowels(), title="Cafe noir")
    path.write_bytes(path.read_bytes().replace(b"Cafe noir", "Café noir".encode("latin-1")))
    assert_has_vowels_at(path, (1, 4), 6)
