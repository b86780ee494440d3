import ctypes
import threading
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from morphviz import MorphvizError
from morphviz.gui.audio import player
from morphviz.gui.audio.player import Player
from tests.pulse import PulseServer, isolated, wait_until

# No sample is 0, so the silence that a busy server slips in can be told apart.
NOISE = (np.random.default_rng(0).integers(1, 20_000, 72_000) / 32768).astype(np.float32)


class Playing:
    def __init__(self, source, rate=48_000, loop=False):
        self.positions, self.endings = [], []
        self.player = Player()
        self.player.moved.connect(self.positions.append)
        self.player.ended.connect(self.endings.append)
        self.player.play(source, rate, loop)

    def reach(self, seconds):
        wait_until(lambda: self.positions and self.positions[-1] >= seconds)

    def ending(self):
        wait_until(lambda: self.endings)
        assert not self.player.is_playing
        (ending,) = self.endings
        return ending


def sounding(path, dtype="<i2"):
    samples = np.fromfile(path, dtype)
    return samples[samples != 0]


@isolated
def test_playback_arrives_whole_through_a_stall(tmp_path):
    with PulseServer() as server, server.listen(tmp_path / "heard"):
        playing = Playing(lambda: iter(np.array_split(NOISE, 7)))
        playing.reach(0.1)
        ctypes.PyDLL(None).usleep(500_000)  # keeps Python's lock
        assert playing.ending() == ""
    assert_array_equal(sounding(tmp_path / "heard") / 32768, NOISE)
    assert playing.positions == sorted(playing.positions)
    assert playing.positions[-1] <= 1.5


@isolated
def test_sound_is_converted_to_what_the_device_takes(tmp_path):
    def tone(rate):
        t = np.arange(rate // 2) / rate
        return (0.4 + 0.3 * np.sin(2 * np.pi * 200 * t)).astype(np.float32)

    with PulseServer(44_100, 2, "float32le") as server, server.listen(tmp_path / "heard"):
        assert Playing(lambda: iter([tone(8000)]), 8000).ending() == ""
    left, right = sounding(tmp_path / "heard", "<f4").reshape(-1, 2).T
    assert_array_equal(left, right)
    assert len(left) == 22_050
    assert_allclose(left[600:-600], tone(44_100)[600:-600], atol=1e-3)


@isolated
def test_a_loop_repeats_without_a_seam_until_it_is_stopped(tmp_path):
    lap = NOISE[:9600]
    with PulseServer() as server, server.listen(tmp_path / "heard"):
        playing = Playing(lambda: iter([lap]), loop=True)
        wait_until(lambda: np.sum(np.diff(playing.positions) < 0) >= 3)
        playing.player.stop()
        assert playing.endings == [""]
    heard = sounding(tmp_path / "heard") / 32768
    assert len(heard) > 2 * len(lap)
    assert_array_equal(heard, np.resize(lap, len(heard)))
    assert max(playing.positions) < 0.2


@isolated
def test_a_slow_source_blocks_nothing_and_loses_nothing(tmp_path):
    go_on = threading.Event()

    def source():
        yield NOISE[:4800]
        go_on.wait()
        yield NOISE[4800:9600]

    with PulseServer() as server:
        stopped = Playing(source)
        stopped.reach(0.1)
        stopped.player.stop()
        with server.listen(tmp_path / "heard"):
            playing = Playing(source)
            playing.reach(0.1)
            go_on.set()
            assert playing.ending() == ""
    assert_array_equal(sounding(tmp_path / "heard")[-9600:] / 32768, NOISE[:9600])


@isolated
def test_an_empty_or_failing_source_ends_and_a_new_one_takes_over():
    def failing():
        yield NOISE[:100]
        raise MorphvizError("speech.wav does not exist.")

    with PulseServer():
        assert Playing(lambda: iter([]), loop=True).ending() == ""
        assert Playing(failing).ending() == "Playback stopped: speech.wav does not exist."
        playing = Playing(lambda: iter([NOISE]), loop=True)
        playing.player.play(lambda: iter([np.full(100, np.nan)]), 8000)
        assert playing.ending() == ""


@isolated
def test_a_killed_server_ends_playback_with_a_sentence():
    with PulseServer() as server:
        playing = Playing(lambda: iter([NOISE]), loop=True)
        playing.reach(0.1)
        server.kill()
        assert "no longer takes sound" in playing.ending(), playing.endings


class RoundedRingSink:
    """As `QAudioSink` on macOS in Qt 6.8, whose ring is larger than `bufferSize` says."""

    PERIOD = 4096

    def __init__(self):
        self.heard, self._ring = bytearray(), b""

    def setBufferSize(self, size):
        self._size, self._capacity = size, -(-size // self.PERIOD) * self.PERIOD

    def bufferSize(self):
        return self._size

    def start(self):
        return self

    def write(self, sound):
        taken = sound[: self._capacity - len(self._ring)]
        self._ring += taken
        return len(taken)

    def bytesFree(self):
        """The loudspeaker plays a period between two questions."""
        self.heard += self._ring[: self.PERIOD]
        self._ring = self._ring[self.PERIOD :]
        return self._capacity - len(self._ring)

    def reset(self):
        self._ring = b""


def test_playback_ends_well_where_the_ring_is_rounded_up_to_whole_periods(qapp, monkeypatch):
    multimedia = pytest.importorskip("PySide6.QtMultimedia", exc_type=ImportError)
    format, sink = multimedia.QAudioFormat(), RoundedRingSink()
    format.setSampleRate(48_000), format.setChannelCount(1)
    format.setSampleFormat(format.SampleFormat.Int16)
    device = SimpleNamespace(preferredFormat=lambda: format, description=lambda: "Speakers")
    monkeypatch.setattr(player, "output_device", lambda: device)
    monkeypatch.setattr(multimedia, "QAudioSink", lambda *_: sink)
    playing = Playing(lambda: iter([NOISE[:9600]]))
    assert playing.ending() == ""
    assert_array_equal(np.frombuffer(sink.heard, "<i2")[:9600] / 32768, NOISE[:9600])
    assert max(playing.positions) <= 0.2
