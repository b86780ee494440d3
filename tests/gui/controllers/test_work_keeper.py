"""Work is saved as it is made, and comes back with its sound."""

import os
import shutil

import platformdirs
import pytest
import soundfile

from morphviz.cli import main
from morphviz.teaching.lessons import find_lesson, read_lesson, save_lesson
from morphviz.workspace.format import read_workspace
from morphviz.workspace.work_file import work_file_of
from tests.gui.mishaps import full_disk
from tests.works import add_work, contents, correction, make_read_only, old_workspace, work_on


def correct(user, start, end, key="X"):
    user.controllers.corrector.is_heard = False
    user.select(start, end)
    user.press(key)
    return user.workspace.recording.work


def pitch_at(work, frame):
    (stretch,) = [each for each in work.corrections.stretches if frame in each.frames]
    return round(stretch.f0[frame - stretch.first], -1)


def offer(user):
    return user.window.work_offer.text.text() if user.window.work_offer.isVisible() else ""


def test_looking_writes_nothing_and_each_change_is_saved_with_its_undo(user, start, speech):
    before = contents(speech.parent)
    user.press("N", "2", "Ctrl+F", "P")
    user.set("fmin", 70)
    assert contents(speech.parent) == before and not platformdirs.user_data_path().exists()
    user.press("Ctrl+F")
    first = correct(user, 0.1, 0.2)
    assert correct(user, 1.1, 1.2) == work_on(speech) != first
    user.press("Ctrl+Z", "Ctrl+Q")
    assert not user.window.isVisible()
    (user := start()).drop(speech)
    assert user.workspace.recording.work == first and not user.notices


def test_two_windows_merge_and_only_a_collision_is_asked_about(user, start, speech, monkeypatch):
    (other := start()).drop(speech)
    mine = correct(user, 0.1, 0.2)
    both = correct(other, 1.1, 1.2)
    assert len(both.corrections.stretches) == 2 and not offer(other)
    user.press("Ctrl+Z")
    assert work_on(speech) == both - mine
    monkeypatch.setattr(other.session, "look_at_files", lambda: None)  # as on another machine
    correct(user, 0.3, 0.4, "Ctrl+Up")
    correct(other, 0.3, 0.5, "Ctrl+Down")
    assert "Work from another window" in offer(other) and pitch_at(work_on(speech), 35) < 100
    other.push("Use it", other.window.work_offer)
    assert pitch_at(work_on(speech), 35) == 220 > 100 > pitch_at(work_on(speech), 45)
    assert not offer(other)


def test_the_work_on_a_changed_sound_is_offered_and_not_applied(user, speech, samples, tmp_path):
    work = correct(user, 0.1, 0.2)
    with user.answering(tmp_path / "w.json"):
        user.press("Ctrl+S")
    soundfile.write(speech, samples[1600:], 16_000)
    user.session.look_at_files()  # as when the window gets the focus
    assert "has changed since it was opened" in user.notices
    for opened in (tmp_path / "w.json", speech):
        user.drop(opened)
        assert not user.workspace.recording.work and "kept aside" in offer(user)
    user.push("Close", user.window.work_offer)
    entry = "From before speech.wav was changed (1.60 s long then, 1.50 s now): 1 correction"
    user.menu("Inspect", "Correct", "Use work that is set aside", entry)
    assert work_on(speech) == work


def test_all_that_one_key_removes_can_be_had_back_another_day(user, speech):
    correct(user, 0.1, 0.2)
    work = correct(user, 1.1, 1.2)
    user.press("Esc", "Shift+X")
    user.drop(speech)
    assert not user.workspace.recording.work and not offer(user)
    entry = "From before you removed it all: 2 corrections"
    user.menu("Inspect", "Correct", "Use work that is set aside", entry)
    assert work_on(speech) == work


def test_a_read_only_folder_is_told_of_once(user, speech, monkeypatch):
    make_read_only(speech.parent, monkeypatch)
    correct(user, 0.1, 0.2)
    assert "not beside the sound: the disk is read-only" in user.notices
    user.press("Esc")
    assert correct(user, 1.1, 1.2) == work_on(speech) and not user.notices
    assert not work_file_of(speech).exists()


def test_on_a_full_disk_the_window_keeps_the_work_until_it_can_be_saved(user, speech):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        work = correct(user, 0.1, 0.2)
        assert "is not saved: the disk is full" in user.notices
        user.menu("Examples", "Voice lab")
        with user.answering("Cancel") as asked:
            user.press("Ctrl+Q")
        assert "speech.wav (1 correction)" in asked[0]
    user.press("Ctrl+Q")
    assert not user.window.isVisible() and work_on(speech) == work


def test_an_old_workspace_is_offered_and_neither_its_work_nor_the_saved_is_lost(user, speech):
    old = old_workspace(speech.with_name("old.json"), speech, correction(10, 300, 20))
    add_work(speech, correction(20, 60, 20))
    before = contents(speech.parent)
    user.drop(speech)
    assert "the workspace old.json" in offer(user)
    user.drop(old)
    shown = user.workspace.recording.work
    assert (pitch_at(shown, 25), pitch_at(shown, 35)) == (300, 60) and "0.20 to 0.29" in offer(user)
    assert contents(speech.parent) == before
    user.press("Ctrl+S")
    user.drop(speech)
    assert user.workspace.recording.work == shown
    user.push("Use it", user.window.work_offer)
    assert [pitch_at(work_on(speech), frame) for frame in (15, 25)] == [300, 60]


def test_save_goes_to_the_open_file_and_never_over_a_lesson(user, speech, tmp_path):
    monday, lesson = tmp_path / "monday.json", tmp_path / "lesson.json"
    with user.answering(monday):
        user.press("Ctrl+S")
    user.press("3", "Ctrl+S")
    assert read_workspace(monday).page == "area"
    monday.write_text(monday.read_text().replace('"page": "area"', '"page": "yin"'))
    with user.answering("Cancel") as asked:
        user.press("Ctrl+S")
    assert "has been changed by another" in asked[0] and read_workspace(monday).page == "yin"
    save_lesson(lesson, find_lesson("vowel"))
    with user.answering(lesson, "Yes"):
        user.menu("File", "Save workspace as")
    assert "holds a lesson" in user.notices and read_lesson(lesson).steps
    user.drop(shutil.copy(speech, tmp_path / "other.wav"))
    with user.answering(tmp_path / "other.json"):
        user.press("Ctrl+S")
    assert read_workspace(monday).recording.path == speech


def test_our_own_export_is_no_reference_unless_it_is_chosen(user, speech):
    main(["track", str(speech), "-o", str(tier := speech.with_suffix(".PitchTier"))])
    user.drop(speech)
    assert not user.session.has_reference
    user.drop(tier)
    assert user.session.has_reference
