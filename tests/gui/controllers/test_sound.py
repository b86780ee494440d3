"""Recording and playing in the real window, through a private sound server."""

import os

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_array_equal

import morphviz
from tests.gui.microphone import at_the_window, record
from tests.gui.mishaps import full_disk, leave_take_behind
from tests.gui.user import RIGHT
from tests.pulse import PulseServer, isolated, wait_until
from tests.signals import vowel

RATE = 16_000


def without_zeros(samples):
    """A busy server slips in silence."""
    return samples[samples != 0]


@isolated
def test_a_take_runs_live_and_is_saved_sample_for_sample(speech, tmp_path):
    soundfile.write(voice := tmp_path / "voice.wav", 1.99 * vowel(140, 2), RATE)
    with PulseServer(RATE) as server, at_the_window(speech) as user:
        meter, takes = user.window.toolbar.meter, user.controllers.takes
        user.menu("Sound", "Microphone", "Virtual")
        record(user)
        user.slide("clip_ratio", 0.4, waits=False)
        user.press("-", waits=False)
        speaker = server.speak(voice)
        wait_until(lambda: meter.isVisible() and meter.is_clipping)
        wait_until(lambda: any(abs(f0 - 140) < 2 for f0 in user.drawn_pitch().values()))
        assert user.session.scene.request.workspace.active["clip_ratio"] < 0.5
        assert user.view.detail.length == pytest.approx(0.12)
        user.drop(speech, waits=False)
        wait_until(lambda: "Stop the recording first" in user.notices)
        wait_until(lambda: speaker.poll() is not None)
        end = user.session.loaded.signal.duration + 0.5
        wait_until(lambda: user.session.loaded.signal.duration > end)
        user.push("■ Stop")
        assert user.window.windowTitle() == "Unsaved take – morphviz"
        (take,) = takes.unsaved
        with user.answering(tmp_path / "take.flac"):
            user.press("Ctrl+Shift+S")
        assert (user.workspace.recording.name, take.exists()) == ("take.flac", False)
        saved = morphviz.load(tmp_path / "take.flac")
        assert_array_equal(
            without_zeros(saved.samples), without_zeros(morphviz.load(voice).samples)
        )
        user.press("Ctrl+F")
        values = dict(user.workspace.active)
        f0 = morphviz.track(saved.samples, saved.rate, detector="morph-time", **values).f0
        drawn = user.drawn_pitch()
        np.testing.assert_allclose(list(drawn.values()), f0[list(drawn)], rtol=1e-6)
        assert user.window.close()


@isolated
def test_closing_asks_about_every_unsaved_take(speech, tmp_path):
    with PulseServer(RATE), at_the_window(speech) as user:
        record(user)
        user.press("Space")
        with user.answering(tmp_path / "first", tmp_path / "work"):
            user.press("Ctrl+S")  # a workspace needs a recording that lasts
        assert '"first.wav"' in (tmp_path / "work.json").read_text()
        record(user)
        user.press("R")
        user.drop(speech)
        (name,) = user.entries("File", "Unsaved takes")
        user.menu("File", "Unsaved takes", name)
        assert user.window.windowTitle().startswith("Unsaved take")
        record(user)
        with user.answering("Cancel", "Save", tmp_path / "second", "Cancel") as asked:
            user.press("Ctrl+Q", "Ctrl+Q")
        assert (asked[0], user.window.isVisible()) == ("2 takes would be left unsaved.", True)
        assert soundfile.info(tmp_path / "second.wav").duration > 0.2
        (left,) = user.controllers.takes.unsaved
        with user.answering("Discard"):
            user.press("Ctrl+Q")
        assert (user.window.isVisible(), left.exists()) == (False, False)


@isolated
def test_a_take_carries_a_lesson_on_and_outlives_its_server(speech):
    with PulseServer(RATE) as server, at_the_window(speech) as user:
        user.menu("Lessons", user.entries("Lessons")[2])
        record(user)
        user.press("PgDown", waits=False)
        assert user.session.is_live
        server.kill()
        wait_until(lambda: not user.session.is_live)
        user.press("PgUp")
        assert user.window.windowTitle().startswith("Unsaved take")
        assert user.window.lesson_pane.own.isChecked()
        assert user.session.scene.recording.duration > 0.2


def test_a_take_that_was_left_behind_is_offered_at_the_next_start(user, tmp_path, monkeypatch):
    leave_take_behind(170)
    with user.answering("Open"):
        user.controllers.microphone.offer_recovered()
    assert user.session.scene.pitch == pytest.approx(170, rel=0.01)
    take = user.workspace.recording.path
    with monkeypatch.context() as patch, user.answering("Save", tmp_path / "take.wav"):
        patch.setattr(os, "fsync", full_disk)
        user.press("Ctrl+Q")
    assert "the disk is full" in user.notices
    assert user.window.isVisible()
    with user.answering("Keep for next time"):
        user.press("Ctrl+Q")
    assert (user.window.isVisible(), take.exists()) == (False, True)


@isolated
def test_playing_moves_the_playhead_and_sends_what_was_chosen(speech, tmp_path):
    def heard(server, begin):
        with server.listen(tmp_path / "heard"):
            begin()
            wait_until(lambda: not user.controllers.playback.is_playing)
        return np.trim_zeros(np.fromfile(tmp_path / "heard", "<i2"))

    def pitch_of(samples):
        return np.nanmedian(morphviz.track(samples, RATE, detector="yin").f0)

    def listen_to_a_panel():
        user.click(user.panels["clipped"], user.panels["clipped"].rect().center(), RIGHT)
        user.menu("Listen", waits=False)

    whole = soundfile.read(speech, dtype="int16")[0]
    with PulseServer(RATE) as server, at_the_window(speech) as user:
        view, cursors = user.view, []
        user.session.scene_ready.connect(lambda scene: cursors.append(scene.view.cursor))
        played = heard(server, lambda: user.push("▶ Play", waits=False))
        assert_array_equal(without_zeros(played), without_zeros(whole))
        user.settle()
        assert len(set(cursors)) > 3
        assert user.view == view

        user.select(0.1, 0.6)
        start, end = (round(time * RATE) for time in user.view.selection)
        played = heard(server, lambda: user.press("Space", waits=False))
        assert_array_equal(without_zeros(played), without_zeros(whole[start:end]))
        assert pitch_of(heard(server, listen_to_a_panel)) == pytest.approx(110, rel=0.02)
        assert pitch_of(heard(server, lambda: user.press("Shift+H", waits=False))) < 115
        user.set("fmax", 80)  # plants an octave error
        user.set("fmin", 45)
        hum = heard(server, lambda: user.press("H", waits=False))
        spectrum = np.abs(np.fft.rfft(hum, RATE))
        assert spectrum[50:60].max() > 0.2 * spectrum.max()

        user.tab("Stress")
        user.click(user.control("inverted").box)
        inverted = heard(server, lambda: user.press("V", waits=False))
        assert inverted.min() == pytest.approx(-whole[start:end].max(), rel=0.05)
        assert inverted.max() == pytest.approx(-whole[start:end].min(), rel=0.05)

        user.press("L", "V", waits=False)
        cursors.clear()
        wait_until(lambda: np.sum(np.diff(cursors) < 0) >= 3)
        user.press("Space")
        assert not user.controllers.playback.is_playing
        assert (user.view.selection.holds(user.view.cursor), user.notices) == (True, "")


@isolated
def test_without_a_sound_server_the_rest_still_works(speech):
    with at_the_window(speech) as user:
        before = user.drawn()
        user.press("R")
        assert "Recording is off because" in user.notices
        user.press("Space")
        assert "Playback is off because" in user.notices
        assert user.entries("Sound", "Microphone") == []
        user.press("Esc")
        assert user.drawn() == before
        user.slide("M", 0.8)
        assert user.drawn() != before
