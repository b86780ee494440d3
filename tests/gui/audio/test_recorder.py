import ctypes
import subprocess
import sys
import time

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal

import morphviz
from morphviz.contour import Reference
from morphviz.engine.signal import Signal
from morphviz.files import limits
from morphviz.files.examples import EXAMPLES
from morphviz.files.takes import save_take, unsaved_takes
from morphviz.gui.audio.devices import microphones
from morphviz.gui.audio.recorder import Recorder
from morphviz.scoring.measures import count_errors
from tests.disks import room_for
from tests.pulse import PulseServer, isolated, wait_until


class Take:
    """Starts a recorder, waits for its first sound and keeps what it sends."""

    def __init__(self, microphone=None):
        self.views, self.levels, self.endings = [], [], []
        self.recorder = Recorder()
        self.recorder.grew.connect(self.views.append)
        self.recorder.level.connect(lambda *level: self.levels.append(level))
        self.recorder.finished.connect(lambda *ending: self.endings.append(ending))
        self.recorder.start(microphone)
        wait_until(lambda: self.views or self.endings)

    def hear(self, speaker):
        """Wait for a player to end, and then for the silence that follows it."""
        wait_until(lambda: speaker.poll() is not None)
        wait_until(lambda: self.views[-1].hops[3].any() and not self.views[-1].hops[3, -20:].any())

    def ending(self):
        wait_until(lambda: self.endings)
        assert not self.recorder.is_recording
        (ending,) = self.endings
        return ending

    def stop(self):
        self.recorder.stop()
        path, failure = self.ending()
        assert not failure, failure
        return path


def noise(path, rate=48_000, seconds=0.5):
    """No sample is 0, so the silence that a busy server slips in can be told apart."""
    random = np.random.default_rng(0)
    count = round(seconds * rate)
    samples = random.integers(1, 64, count) * random.choice([-1, 1], count) / 128
    soundfile.write(path, samples, rate, "PCM_16")
    return samples


def sounding(path):
    samples = soundfile.read(path)[0]
    return samples[samples != 0]


@isolated
def test_speech_is_recorded_sample_for_sample_and_gives_the_files_contour(tmp_path):
    spoken, rate = soundfile.read(EXAMPLES[0].path, frames=20_000)
    soundfile.write(tmp_path / "spoken.wav", spoken, rate)
    with PulseServer(rate) as server:
        take = Take()
        take.hear(server.speak(tmp_path / "spoken.wav"))
        save_take(take.stop(), tmp_path / "saved.flac")
    recorded = soundfile.read(tmp_path / "saved.flac")[0]
    start = np.flatnonzero(recorded)[0] - np.flatnonzero(spoken)[0]
    excerpt = recorded[start : start + len(spoken)]
    assert_array_equal(excerpt, spoken)
    # The take starts at any sample, so its frames lie between those of the file.
    found, true = (morphviz.track(samples, rate) for samples in (recorded, spoken))
    errors = count_errors(found, Reference(true.times + start / rate, true.f0, true.times >= 0))
    assert errors.voiced > 40 and errors.ffe < 4 and errors.fpe < 10, errors
    live = take.views[-1].samples
    assert_allclose(live, Signal.of(recorded, rate).samples[: len(live)], atol=1e-5)
    assert max(take.levels) == (np.abs(spoken).max(), False)


@isolated
def test_a_stalled_window_loses_nothing(tmp_path):
    spoken = noise(tmp_path / "spoken.wav", seconds=2)
    with PulseServer() as server:
        take = Take()
        speaker = server.speak(tmp_path / "spoken.wav")
        wait_until(lambda: max(take.levels)[0] > 0)
        time.sleep(0.5)
        ctypes.PyDLL(None).usleep(700_000)  # this stall keeps Python's lock too
        take.hear(speaker)
        assert_array_equal(sounding(take.stop()), spoken)


@pytest.mark.parametrize(
    ("rate", "channels", "sample_format"),
    [(16_000, 2, "float32le"), (44_100, 2, "s32le"), (96_000, 1, "s24le"), (8000, 1, "u8")],
)
@isolated
def test_any_format_records_and_the_live_view_finds_the_voice(
    tmp_path, rate, channels, sample_format
):
    spoken = noise(tmp_path / "spoken.wav", rate)
    frames = np.pad(spoken[:, None], ((0, 0), (channels - 1, 0)))
    soundfile.write(tmp_path / "spoken.wav", frames, rate, "PCM_16")
    with PulseServer(rate, channels, sample_format) as server:
        take = Take()
        take.hear(server.speak(tmp_path / "spoken.wav"))
        recorded, recorded_rate = soundfile.read(take.stop(), always_2d=True)
    assert recorded_rate == rate
    assert_array_equal(recorded[recorded.any(axis=1)], frames)
    assert np.abs(take.views[-1].samples).max() > 0.1


@isolated
def test_a_chosen_microphone_records_and_shows_clipping(tmp_path):
    soundfile.write(tmp_path / "loud.wav", np.tile([1.0, -1.0], 4000), 48_000)
    with PulseServer() as server:
        server.control("load-module", "module-null-source", "source_name=mute", "description=Mute")
        server.control("set-default-source", "mute")
        assert [microphone.name for microphone in microphones()] == ["Mute", "Virtual"]
        take = Take(microphones()[1])
        server.speak(tmp_path / "loud.wav").wait()
        wait_until(lambda: (1.0, True) in take.levels)
        take.stop()


@pytest.mark.parametrize("mishap", ["kill", "unplug_microphone"])
@isolated
def test_a_vanished_device_ends_the_take_and_keeps_it(tmp_path, mishap):
    spoken = noise(tmp_path / "spoken.wav")
    with PulseServer() as server:
        take = Take()
        take.hear(server.speak(tmp_path / "spoken.wav"))
        getattr(server, mishap)()
        path, failure = take.ending()
        assert "“Virtual”" in failure, failure
        assert_array_equal(sounding(path), spoken)
        assert Take().ending()[0] is None


RECORD_UNTIL_KILLED = """
from PySide6.QtCore import QCoreApplication
from morphviz.gui.audio.recorder import Recorder
application = QCoreApplication()
recorder = Recorder()
recorder.level.connect(lambda peak, _: print(peak > 0, flush=True))
recorder.start()
application.exec()
"""


@isolated
def test_a_killed_app_leaves_its_take_for_the_next_start(tmp_path):
    spoken = noise(tmp_path / "spoken.wav")
    command = [sys.executable, "-c", RECORD_UNTIL_KILLED]
    with PulseServer() as server, subprocess.Popen(command, stdout=subprocess.PIPE) as app:
        try:
            app.stdout.readline()
            server.speak(tmp_path / "spoken.wav").wait()
            assert b"True\n" in app.stdout and b"False\n" in app.stdout
            assert unsaved_takes() == []
        finally:
            app.kill()
    (path,) = unsaved_takes()
    assert_array_equal(sounding(path), spoken)


@isolated
def test_a_full_disk_ends_the_take_and_keeps_what_fitted():
    room = 30_001
    with PulseServer(), room_for(room):
        path, failure = Take().ending()
    assert "cannot be written" in failure, failure
    assert soundfile.info(path).frames == (room - 24) // 2


@isolated
def test_a_take_ends_at_the_longest_that_can_be_opened():
    limits.LONGEST_S = 0.25
    with PulseServer():
        path, failure = Take().ending()
    assert "4 hours" in failure, failure
    assert soundfile.info(path).duration == 0.25


@isolated
def test_stopping_at_once_and_leaving_while_recording_are_harmless():
    with PulseServer():
        take = Take()
        take.stop()
        for _ in range(5):
            take.recorder.start()
            take.recorder.stop()
        assert [failure for _, failure in take.endings] == [""] * 6
        paths = [path for path, _ in take.endings if path]
        assert set(paths[0].parent.iterdir()) == set(paths)
        assert Take().recorder.is_recording
