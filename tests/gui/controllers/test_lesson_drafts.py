import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from platformdirs import user_data_path

from morphviz.teaching.lessons import read_lesson
from tests.pulse import wait_until

FROZEN = Path(__file__).parents[2] / "workspace" / "version-3" / "drafts"
LOCK_AND_CRASH = """
import os, sys
from PySide6.QtCore import QLockFile
lock = QLockFile(sys.argv[1])
os._exit(0 if lock.tryLock(0) else 1)
"""


@pytest.fixture
def folder():
    return user_data_path("morphviz", appauthor=False) / "drafts"


def recover(user, *answers):
    with user.answering(*answers) as asked:
        user.controllers.offer_recovered()
    return asked


def test_a_draft_is_there_just_while_changes_are_unsaved(user, start, folder, tmp_path):
    user.menu("Lessons", "3. Choosing M")
    user.press("E")
    assert not folder.exists()
    user.press("Del")
    (draft,) = folder.glob("*.json")
    assert read_lesson(draft) == user.controllers.classroom.lesson
    assert recover(start()) == []  # another window leaves it alone
    user.press("Ctrl+Z")
    assert not list(folder.iterdir())
    user.press("Ctrl+Y")
    with user.answering(tmp_path / "mine.json"):
        user.push("Save")
    assert not list(folder.iterdir())
    user.press("Del")
    with user.answering("Discard"):
        user.press("Ctrl+Q")
    assert not list(folder.iterdir())


def test_the_frozen_draft_of_a_crashed_window_is_recovered(user, folder):
    shutil.copytree(FROZEN, folder)
    (draft,) = folder.iterdir()
    subprocess.run([sys.executable, "-c", LOCK_AND_CRASH, draft.with_suffix(".lock")], check=True)
    asked = recover(user, "Later")
    assert asked == ["The lesson “Twenty minutes” has unsaved changes from last time."]
    recover(user, "Open")
    lesson = user.controllers.classroom.lesson
    assert [step.title for step in lesson.steps] == ["Too short", "The waveform of an “a”"]
    assert user.window.step_list.isVisible() and user.notices == ""
    (own,) = folder.glob("*.json")
    assert own != draft and read_lesson(own) == lesson
    with user.answering("Discard"):  # no file holds it yet
        user.push("End")
    assert not list(folder.iterdir())


def test_a_damaged_draft_is_named_and_kept_and_the_next_can_be_discarded(start, folder):
    shutil.copytree(FROZEN, folder)
    (damaged := folder / "Lesson 9.json").write_text("{")
    recover(user := start(), "Discard")
    assert "Lesson 9.json is not valid JSON" in user.notices and str(folder) in user.notices
    assert list(folder.iterdir()) == [damaged]


def test_editing_goes_on_where_no_draft_can_be_kept(user, folder):
    folder.parent.mkdir(parents=True, exist_ok=True)
    folder.write_text("a file in the way")
    user.menu("Lessons", "3. Choosing M")
    count = len(user.controllers.classroom.lesson.steps)
    user.press("E", "End", "Alt+Up")
    assert "no draft can be kept" in user.notices
    user.press("Del")
    assert len(user.controllers.classroom.lesson.steps) == count - 1


@pytest.mark.parametrize(("command", "place", "added"), [("Add", 1, 1), ("Change", 0, 0)])
def test_text_that_is_still_being_typed_is_in_the_draft(user, folder, command, place, added):
    def write(dialog):
        user.type(dialog.title, "Half a tho", then="Tab")
        wait_until(lambda: list(folder.glob("*.json")))
        drafts.append(read_lesson(*folder.glob("*.json")))
        user.push("Cancel", dialog, waits=False)

    drafts = []
    user.menu("Lessons", "3. Choosing M")
    lesson = user.controllers.classroom.lesson
    with user.answering(write):
        user.edit_steps(command)
    assert drafts[0].steps[place].title == "Half a tho"
    assert len(drafts[0].steps) == len(lesson.steps) + added
    assert user.controllers.classroom.lesson is lesson and not list(folder.iterdir())
