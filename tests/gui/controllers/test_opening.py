import threading

import numpy as np
import pytest
import soundfile
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from morphviz.engine.analysis import Analysis
from morphviz.files.sound import Sound
from morphviz.workspace.format import save_workspace
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span, View
from tests.pulse import wait_until
from tests.signals import vowel


def test_open_asks_for_a_file_and_keeps_the_settings(user, tmp_path):
    soundfile.write(path := tmp_path / "é 声 & co.FLAC", vowel(150), 16_000)
    user.set("M", 81)
    with user.answering(path):
        user.press("Ctrl+O")
    assert user.session.scene.pitch == pytest.approx(150, rel=0.01)
    assert user.workspace.active["M"] == 81
    recent = [text.partition("  (")[0] for text in user.entries("File", "Open recent")]
    assert recent == ["é 声 & co.FLAC", "speech.wav"]
    with user.answering("Cancel"):
        user.push("Open")
    assert user.workspace.recording.path == path


@pytest.mark.parametrize("name", ["a.wav", "a.json", "a.csv", "a.TextGrid", "missing.wav"])
def test_an_unreadable_file_leaves_the_open_one(user, speech, name):
    if name != "missing.wav":
        speech.with_name(name).write_text("neither sound nor numbers")
    before, workspace = user.drawn(), user.workspace
    user.drop(speech.with_name(name))
    assert len(user.window.banner.notices) == 1
    assert name in user.notices
    assert (user.drawn(), user.workspace) == (before, workspace)
    user.press("Esc")
    assert user.notices == ""


def test_a_sound_is_dropped_together_with_its_reference(user, speech, truth):
    user.drop(truth, speech)
    assert user.session.scene.recording.reference.name == "truth.csv"
    user.drop(speech)
    assert user.session.scene.recording.reference is None
    truth.rename(speech.with_suffix(".f0.csv"))
    user.drop(speech)
    assert user.session.scene.recording.reference.name == "speech.f0.csv"


def test_the_channel_is_named_and_can_be_changed(user, tmp_path):
    chooser = user.window.toolbar.channel
    assert not chooser.isVisible()
    channels = np.stack([0 * vowel(120), vowel(120), vowel(240)], axis=1)
    soundfile.write(path := tmp_path / "three.wav", channels, 16_000)
    user.drop(path)
    assert chooser.currentText() == "Channel 2 of 3"
    assert user.session.scene.pitch == pytest.approx(120, rel=0.01)
    user.choose(chooser, "Channel 3 of 3")
    assert user.session.scene.pitch == pytest.approx(240, rel=0.01)
    user.choose(chooser, "Channel 1 of 3")
    assert "silent" in user.notices


@pytest.mark.parametrize("length", [1, 320, 16_000])
def test_tiny_and_silent_files_show_on_every_page(user, tmp_path, length):
    soundfile.write(path := tmp_path / "tiny.wav", np.zeros(length), 16_000)
    user.drop(path)
    user.press("Esc", *"23456789", "1", "Right", "Ctrl+1", "Ctrl+F", "-", "N", "Ctrl+Shift+C")
    assert user.session.scene.recording.duration == pytest.approx(length / 16e3, 0, 1e-3)
    assert not user.notices
    user.press("F")
    assert user.notices.startswith("A fix needs a reference.")


def test_markup_in_a_name_stays_text(user, speech, truth):
    name = "<img src=x> [*] =1+1 &a"
    user.drop(speech.rename(speech.with_name(f"{name}.wav")), truth.rename(truth.with_stem(name)))
    user.tab("Inspect")
    user.drop(speech.with_name(f"{name}.flac"))
    assert user.window.windowHandle().title() == f"{name}.wav – morphviz"
    assert user.inspector.reference.currentText() == f"File {name}.csv"
    labels = [label for label in user.window.findChildren(QLabel) if name in label.text()]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}
    assert user.entries("File", "Open recent")[0].startswith(name)


@pytest.fixture
def long_file(tmp_path):
    soundfile.write(tmp_path / "long.wav", np.tile(vowel(125, 1, 8000), 150), 8000)
    return tmp_path / "long.wav"


@pytest.fixture
def slow_disk(monkeypatch):
    """Reading from the start halts after 80 s of sound, until this event is set."""
    go_on, chunks = threading.Event(), Sound.chunks

    def halting(sound, start_s=0.0):
        seconds = 0
        for chunk in chunks(sound, start_s):
            if seconds > 80:
                go_on.wait()
            seconds += len(chunk) / sound.rate
            yield chunk

    monkeypatch.setattr(Sound, "chunks", halting)
    yield go_on
    go_on.set()


def begin_loading(user, path):
    user.drop(path, waits=False)
    session, cancel = user.session, user.window.status.cancel
    wait_until(
        lambda: session.scene and session.scene.recording.duration == 150 and cancel.isVisible()
    )


def test_a_long_file_is_shown_before_it_is_loaded(user, long_file, slow_disk):
    begin_loading(user, long_file)
    assert not user.session.scene.recording.signal.is_complete
    assert user.session.scene.pitch == pytest.approx(125, rel=0.01)
    user.slide("M", 0.5, waits=False)
    wait_until(lambda: user.session.scene.request.workspace.active["M"] > 150)
    user.menu("File", "Export", "Contour", waits=False)
    assert "Wait until" in user.notices
    slow_disk.set()
    user.settle()
    assert user.session.scene.recording.signal.duration == 150
    assert user.workspace.active["M"] > 150
    assert not user.window.status.cancel.isVisible()


def test_what_is_in_view_is_read_first(user, long_file, slow_disk):
    view = View(Span(0, 150), Span(140, 140.06), 140.03)
    save_workspace(long_file.with_suffix(".json"), Workspace(Recording(long_file), view=view))
    begin_loading(user, long_file.with_suffix(".json"))
    assert not user.session.scene.recording.signal.is_complete
    assert user.window.status.decision.text.startswith("140.03 s     125.")


def test_cancelled_loading_keeps_what_was_read(user, long_file, slow_disk):
    begin_loading(user, long_file)
    user.click(user.window.status.cancel, waits=False)
    slow_disk.set()
    user.settle()
    assert 80 < user.session.scene.recording.duration < 120
    assert f"only the first {user.session.scene.recording.duration:.0f} s" in user.notices


def test_another_file_takes_over_from_one_that_is_loading(user, speech, long_file, slow_disk):
    begin_loading(user, long_file)
    user.drop(speech)
    slow_disk.set()
    wait_until(lambda: not any("long" in thread.name for thread in threading.enumerate()))
    user.settle()
    assert (user.session.scene.recording.duration, user.notices) == (1.6, "")


def test_a_cancelled_contour_does_not_outlast_its_recording(
    user, speech, truth, long_file, monkeypatch
):
    go_on, contour = threading.Event(), Analysis.contour

    def halting(analysis, settings, block, keep_stages=True):
        if block == 10:
            go_on.wait()
        return contour(analysis, settings, block, keep_stages)

    monkeypatch.setattr(Analysis, "contour", halting)
    try:
        begin_loading(user, long_file)
        wait_until(
            lambda: (
                not user.session.jobs.running and user.session.scene.recording.signal.is_complete
            )
        )
        user.click(user.window.status.cancel, waits=False)
    finally:
        go_on.set()
    user.settle()
    analysis = user.session.worker.composer.analysed(user.session.scene.request).analysis
    assert not analysis.has_contour(user.workspace.active, 30)
    user.drop(speech, truth)
    assert not user.session.scene.request.is_view_only
