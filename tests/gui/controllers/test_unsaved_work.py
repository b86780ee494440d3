"""No way of leaving a picture loses the user's work, and only closing may have to ask."""

import os
import threading
import time

import pytest
import soundfile

from morphviz.files.examples import MAN
from morphviz.gui.controllers import recording_loader
from morphviz.teaching.lessons import find_lesson
from morphviz.workspace.format import read_workspace, save_workspace
from morphviz.workspace.work_file import work_file_of
from tests.gui.microphone import at_the_window, record
from tests.gui.mishaps import full_disk, leave_take_behind
from tests.pulse import PulseServer, isolated, wait_until
from tests.signals import vowel


@pytest.fixture
def other(tmp_path):
    soundfile.write(tmp_path / "other.wav", vowel(300), 16_000)
    return tmp_path / "other.wav"


def begin(user, name, step=1):
    title = find_lesson(name).title
    user.menu("Lessons", next(text for text in user.entries("Lessons") if text.endswith(title)))
    while user.controllers.classroom.index < step - 1:  # a question takes a click of its own
        user.press("PgDown")


def mark(user):
    before = user.workspace.recording.marks
    user.press("Ctrl+Shift+Left", "U")
    assert user.workspace.recording.marks != before
    return user.workspace.recording.marks


def test_no_way_out_asks_and_the_work_comes_back(user, speech, other, tmp_path):
    save_workspace(tmp_path / "clean.json", user.workspace)
    leave_take_behind(170)
    with user.answering("Later"):
        user.controllers.microphone.offer_recovered()
    (take,) = user.entries("File", "Unsaved takes")
    marks = mark(user)
    for leave in (
        lambda: user.drop(other),
        lambda: user.menu("Examples", "Voice lab"),
        lambda: user.menu("File", "Unsaved takes", take),
    ):
        leave()
        assert not user.workspace.recording.marks
        user.drop(speech)
        assert user.workspace.recording.marks == marks
    user.drop(tmp_path / "clean.json")
    assert user.workspace.recording.marks == marks


def test_the_work_on_a_take_outlasts_a_crash_and_goes_with_the_take(start, other, tmp_path):
    leave_take_behind(170)
    user = start()
    with user.answering("Open"):
        user.controllers.microphone.offer_recovered()
    marks, take = mark(user), user.workspace.recording.path
    assert work_file_of(take).exists()
    user.drop(other)
    with user.answering("Save", tmp_path / "take.flac"):
        user.press("Ctrl+Q")
    assert not list(take.parent.iterdir())
    (user := start()).drop(tmp_path / "take.flac")
    assert user.workspace.recording.marks == marks


def test_work_on_an_example_stays_in_the_window_and_closing_asks(user, speech, tmp_path):
    user.drop(MAN.path)
    marks = mark(user)
    user.drop(speech)
    user.drop(MAN.path)
    assert user.workspace.recording.marks == marks and not work_file_of(MAN.path).exists()
    user.drop(speech)
    with user.answering("Cancel", "Save", tmp_path / "man.json") as asked:
        user.press("Ctrl+Q", "Ctrl+Q")
    assert asked[0] == "Your work on man.flac (1 mark) is not saved. A workspace keeps it."
    assert read_workspace(tmp_path / "man.json").recording.marks == marks


def test_marks_made_while_the_next_file_loads_are_saved(user, speech, other, monkeypatch):
    may_load, open_store = threading.Event(), recording_loader.open_store
    monkeypatch.setattr(
        recording_loader, "open_store", lambda *a: may_load.wait(60) and open_store(*a)
    )
    user.drop(other, waits=False)
    user.press("Shift+M", waits=False)
    marks = user.workspace.recording.marks
    may_load.set()
    user.settle()
    user.drop(speech)
    assert marks and user.workspace.recording.marks == marks


def test_a_step_keeps_its_marks_and_closing_asks_for_them(user, speech, tmp_path):
    begin(user, "comparing-areas")
    marks = mark(user)
    user.press("PgDown")
    assert not user.workspace.recording.marks
    user.press("PgUp")
    assert user.workspace.recording.marks == marks
    user.press("PgUp")  # into the lesson before
    user.push("End")
    assert user.workspace.recording.path == speech
    with user.answering("Save", tmp_path / "step.json") as asked:
        user.press("Ctrl+Q")
    assert "utterance.flac" in asked[0]
    assert read_workspace(tmp_path / "step.json").recording.marks == marks


@pytest.mark.parametrize("ends_on_own", [True, False])
def test_the_end_of_a_lesson_keeps_the_own_marks_and_takes_its_parameters(user, ends_on_own):
    user.set("M", 71)
    mark(user)
    before = user.workspace
    begin(user, "comparing-areas", 6)
    user.push("On our own recording")
    assert (
        user.workspace.recording.marks == before.recording.marks
        and user.workspace.stress != before.stress
    )
    marks = mark(user)
    if not ends_on_own:
        user.push("On our own recording")
    user.push("End")
    now = user.workspace
    assert (now.recording.path, now.recording.marks) == (before.recording.path, marks)
    assert (now.page, now.settings, now.stress) == (before.page, before.settings, before.stress)


def test_a_file_opened_in_a_lesson_gets_the_stress_of_the_step(user, other):
    mark(user)
    begin(user, "comparing-areas", 6)
    stress = user.workspace.stress
    user.drop(other)
    assert user.workspace.stress == stress
    user.push("End")
    assert (user.workspace.recording.path, user.workspace.stress.description()) == (other, "")


def test_the_window_stays_to_tell_of_an_export_that_fails(user, tmp_path, monkeypatch):
    is_closing = threading.Event()

    def fail_late(descriptor):
        is_closing.wait(60)
        time.sleep(0.2)
        full_disk(descriptor)

    monkeypatch.setattr(os, "fsync", fail_late)
    monkeypatch.setattr("morphviz.gui.dialogs.questions.ask_save", lambda *_: tmp_path / "f0.csv")
    user.menu("File", "Export", "Contour", waits=False)
    is_closing.set()
    user.press("Ctrl+Q")
    assert user.window.isVisible() and "f0.csv was not saved: the disk is full" in user.notices
    monkeypatch.setattr(os, "fsync", lambda _: time.sleep(0.2))
    user.menu("File", "Export", "Contour", waits=False)
    user.press("Ctrl+Q", waits=False)
    assert not user.window.isVisible() and (tmp_path / "f0.csv").exists()


@isolated
def test_recording_in_a_lesson_never_leaves_a_text_beside_other_plots(speech):
    with PulseServer(16_000), at_the_window(speech) as user:
        pane, steps = user.window.lesson_pane, find_lesson("vowel").steps
        begin(user, "vowel", 2)
        picture = user.drawn()
        record(user)
        user.press("R")
        assert pane.title.text() == steps[1].title and not pane.text.isVisible()
        user.push("Show this step's picture")
        assert user.drawn() == picture and pane.text.isVisible()

        user.press("PgUp", "PgUp", "PgUp")  # the last step of the lesson before
        record(user)
        user.press("Shift+M", "PgDown", waits=False)
        wait_until(lambda: not user.session.is_live)
        user.settle()
        assert (pane.title.text(), user.workspace.page) == (steps[0].title, "voice-lab")
        user.press("PgUp")
        assert user.workspace.recording.path == user.controllers.takes.unsaved[1]
        assert user.workspace.recording.marks
