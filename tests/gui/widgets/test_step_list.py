"""The list of steps, as a lecturer uses it: with the mouse and the keys."""

import json

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from morphviz.teaching.lessons import find_lesson, read_lesson
from tests.gui.pointer import SHIFT
from tests.gui.user import LEFT, cell
from tests.pulse import wait_until

LOW = "example:low-vowel.flac"


def write_lesson(path, **recordings):
    """A step for each title. A recording of None is the voice lab."""
    steps = [
        {
            "title": title,
            "workspace": {"recording": sound, "page": "area"} if sound else {"page": "voice-lab"},
        }
        for title, sound in recordings.items()
    ]
    content = {"format": "morphviz-lesson", "version": 2, "title": path.stem, "steps": steps}
    path.write_text(json.dumps(content))
    return path


@pytest.fixture
def teacher(user, tmp_path):
    user.drop(write_lesson(tmp_path / "five.json", **dict.fromkeys("ABCDE", LOW)))
    user.press("E")
    return user


def rows(user):
    """What the list says: each title, after a + if it is ticked, in brackets if it is shown."""
    steps, words = user.window.step_list.steps, []
    for row in range(steps.count()):
        number, title = steps.item(row).text().split(". ", 1)
        assert (number, title) == (str(row + 1), user.controllers.classroom.lesson.steps[row].title)
        word = "+" * (steps.item(row).checkState() == Qt.CheckState.Checked) + title
        words.append(f"[{word}]" if row == steps.currentRow() else word)
    assert steps.currentItem().text().endswith(user.window.lesson_pane.title.text())
    return " ".join(words)


def tick(user, steps, *indices):
    for index in indices:
        steps.scrollToItem(steps.item(index))
        viewport, centre = cell(steps, index)
        user.click(viewport, QPoint(10, centre.y()), waits=False)


def drag(user, index, before):
    steps = user.window.step_list.steps
    viewport, start = cell(steps, index)
    user.drag(viewport, start, cell(steps, before)[1] - QPoint(0, 4))


def add_step(user, title):
    def write(dialog):
        QTest.keyClicks(dialog.title, title)
        user.push("OK", dialog, waits=False)

    with user.answering(write):
        user.push("Add")


def test_the_hour_is_cut_reordered_added_to_saved_and_shown_on_real_speech(
    start, test_data, tmp_path
):
    hour, other, user = find_lesson("one-hour"), find_lesson("choosing-m"), start()
    user.menu("Lessons", f"11. {hour.title}")
    user.menu("Lessons", "Edit the steps")
    pane = user.window.step_list
    assert pane.geometry().right() < user.window.stages.mapTo(user.window, QPoint()).x()
    tick(user, pane.steps, *range(0, len(hour.steps), 2))
    user.push("Keep only")
    drag(user, 3, before=1)
    user.click(*cell(pane.steps, 4))
    user.push("Take")
    user.menu(f"3. {other.title}")
    tick(user, pane.other.steps, 0)
    user.push("Insert after step 5")
    user.type(pane.title, "Half an hour")
    with user.answering(tmp_path / "half.json"):
        user.push("Save")
    wanted = list(hour.steps[::2])
    wanted.insert(1, wanted.pop(3))
    wanted.insert(5, other.steps[0])
    saved = read_lesson(tmp_path / "half.json")
    assert saved.title == "Half an hour"
    assert [(s.title, s.text, s.workspace) for s in saved.steps] == [
        (s.title, s.text, s.workspace) for s in wanted
    ]

    user.push("End")
    assert not pane.isVisible()
    user.drop(tmp_path / "half.json")
    user.drop(speech := test_data / "speech" / "arctic-jmk-a0001.flac")
    user.push("Show this step's picture")  # the first one is in the voice lab
    classroom = user.controllers.classroom
    for index, step in enumerate(wanted):
        while classroom.index < index:
            user.press("PgDown", waits=False)
        user.settle()
        assert user.window.lesson_pane.title.text() == step.title
        assert user.workspace.recording.path == (speech if step.workspace.recording.path else None)
        assert user.drawn() and user.notices == ""


def test_deleting_goes_on_with_the_next_step_and_spares_the_last(teacher):
    teacher.press("Down", "Del", "Del")
    assert rows(teacher) == "A [D] E"
    teacher.press("End", "Del", "Del", "Del")
    assert rows(teacher) == "[A]"
    teacher.press(*["Ctrl+Z"] * 4)
    assert rows(teacher) == "A [B] C D E"
    assert teacher.controllers.lesson_editor.unsaved is None


def test_the_keys_tick_move_and_duplicate_and_undo_brings_the_ticks_back(teacher):
    teacher.press("Down", "Space", "Down", "Down", "Space")
    assert rows(teacher) == "A +B C [+D] E"
    assert not teacher.controllers.playback.is_playing
    teacher.press("Alt+Up", "Alt+Up")
    assert rows(teacher) == "+B [+D] A C E"
    teacher.press("Alt+Down", "Alt+D")
    wait_until(lambda: teacher.window.step_list.steps.count() == 7)
    assert rows(teacher) == "A B D B [D] C E"
    teacher.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert rows(teacher) == "A +B C [+D] E"
    teacher.press("Ctrl+Y", "Del")
    assert rows(teacher) == "[A] C E"
    teacher.press("End", "Shift+Up")
    assert rows(teacher) == "A [+C] +E"
    teacher.press("Ctrl+A", "Del")
    assert rows(teacher) == "+A [+C] +E"


def test_a_drag_moves_the_ticked_steps_or_the_one_under_the_mouse(teacher):
    steps = teacher.window.step_list.steps
    teacher.press("C")
    picture = teacher.workspace
    tick(teacher, steps, 3)
    viewport, place = cell(steps, 4)
    QTest.mouseClick(viewport, LEFT, SHIFT, place)
    drag(teacher, 4, before=0)
    assert rows(teacher) == "+D +E [A] B C"
    viewport, start = cell(steps, 3)
    teacher.drag(viewport, start, start + QPoint(0, 200))
    assert rows(teacher) == "+D +E [A] C B"
    teacher.drag(viewport, start, start + QPoint(400, -50))  # let go beside the list
    assert rows(teacher) == "+D +E [A] C B"
    assert teacher.workspace == picture


def test_a_new_lesson_is_begun_with_steps_from_a_file(user, speech, tmp_path):
    other = write_lesson(tmp_path / "other.json", X=LOW, Y=None, Z=LOW)
    (tmp_path / "broken.json").write_text("{")
    user.press("E", "Del", "Space", "Return", "Alt+Down")  # there is no step for them yet
    for path in tmp_path / "broken.json", other:
        user.push("Take")
        with user.answering(path):
            user.menu("A lesson's file")
        assert "broken.json is not valid JSON" in user.notices
    user.press("Down", "Shift+Down", "Return")
    assert rows(user) == "Y [Z]"
    user.press("F11")
    assert not user.window.step_list.isVisible()
    user.press("F11")
    with user.answering("Discard"):
        user.push("End")
    assert user.workspace.recording.path == speech


@pytest.mark.parametrize("sound", [LOW, "theirs.wav"])
def test_the_own_recording_outlasts_added_and_deleted_steps(user, speech, tmp_path, sound):
    (tmp_path / "theirs.wav").write_bytes(speech.read_bytes())
    user.drop(write_lesson(tmp_path / "mixed.json", A=sound, Lab=None, B=sound))
    user.push("On our own recording")
    user.press("E", "Right")
    view = user.workspace.view
    add_step(user, "Mine")
    user.press("PgDown", "Del")
    assert rows(user) == "A Mine [B]"
    assert user.workspace.recording.path == speech
    user.select(0.2, 0.4)
    user.press("PgUp")
    assert (user.workspace.recording.path, user.workspace.view) == (speech, view)
    user.push("On our own recording")
    user.press("PgUp")
    assert user.workspace.recording.path != speech
    user.drop(speech)  # though a step has it too
    user.press("PgDown", "PgDown")
    assert user.workspace.recording.path == speech


def test_the_summary_is_reworded_and_saving_gives_the_keys_back(teacher, tmp_path):
    pane = teacher.window.step_list
    teacher.click(pane.summary)
    QTest.keyClicks(pane.summary, "Week 3")
    with teacher.answering(tmp_path / "week.json"):
        teacher.push("Save", pane)
    assert read_lesson(tmp_path / "week.json").summary == "Week 3"
    assert teacher.window.focusWidget() is pane.steps


def test_ctrl_s_saves_the_lesson_while_it_is_edited_and_else_the_picture(teacher, tmp_path):
    def saved(name):
        with teacher.answering(tmp_path / name):
            teacher.press("Ctrl+S")
        return json.loads((tmp_path / name).read_text())["format"]

    assert saved("open.json") == "morphviz-lesson"
    teacher.press("Del", "E")
    assert saved("unsaved.json") == "morphviz-lesson"
    assert saved("neither.json") == "morphviz-workspace"
