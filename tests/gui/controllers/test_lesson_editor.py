import re

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.pulse import wait_until


@pytest.fixture
def teacher(user):
    user.menu("Lessons", "3. Choosing M")
    user.press("PgDown")
    return user


def test_a_deleted_step_comes_back_in_the_order_of_the_changes(teacher):
    classroom, pane = teacher.controllers.classroom, teacher.window.lesson_pane
    lesson, picture = classroom.lesson, teacher.drawn()
    teacher.edit_steps("Delete")
    shorter, first = classroom.lesson, teacher.drawn()
    assert classroom.step == lesson.steps[2]
    assert shorter.steps == lesson.steps[:1] + lesson.steps[2:]
    teacher.press("Shift+M")
    assert teacher.drawn() != first
    teacher.press("Ctrl+Z")
    assert (classroom.lesson, teacher.drawn()) == (shorter, first)
    teacher.press("Ctrl+Z")
    assert (pane.title.text(), teacher.drawn()) == (lesson.steps[1].title, picture)
    teacher.press("Ctrl+Y")
    assert classroom.lesson == shorter
    teacher.press("Ctrl+Z")
    teacher.push("End")  # with no question, as nothing is changed
    assert not pane.isVisible()


@pytest.mark.parametrize("replaces", [False, True])
def test_a_changed_step_keeps_its_picture_unless_told_otherwise(teacher, replaces):
    def change(dialog):
        teacher.type(dialog.title, "Changed", then="Tab")
        if replaces:
            teacher.push("Give the step the picture on screen", dialog, waits=False)
        teacher.push("OK", dialog, waits=False)

    old = teacher.drawn()
    teacher.slide("M", 0.9)
    new = teacher.drawn()
    with teacher.answering(change):
        teacher.edit_steps("Change")
    teacher.press("PgUp", "PgDown")
    assert teacher.window.lesson_pane.title.text() == "Changed"
    assert teacher.drawn() == (new if replaces else old) and new != old
    teacher.press("Ctrl+Z")
    assert teacher.window.lesson_pane.title.text() != "Changed" and teacher.drawn() == old


def test_what_is_typed_first_names_the_step(teacher):
    def name(dialog):
        QTest.keyClicks(dialog.focusWidget(), "Mine")
        teacher.push("OK", dialog, waits=False)

    with teacher.answering(name):
        teacher.edit_steps("Add")
    classroom = teacher.controllers.classroom
    assert (classroom.lesson.title, classroom.step.title) == ("Choosing M", "Mine")


@pytest.mark.parametrize(("answer", "title"), [("Keep the changes", "Mine"), ("Discard", None)])
def test_escape_asks_before_typed_text_is_dropped(user, answer, title):
    def escape(dialog):
        user.press("Esc", on=dialog, waits=False)

    def write(dialog):
        assert dialog.geometry().left() >= user.window.sidebar.mapToGlobal(QPoint()).x() - 10
        QTest.keyClicks(dialog.title, "Mine")
        escape(dialog)
        assert dialog.isVisible() and dialog.title.text() == "Mine"
        escape(dialog)

    with user.answering(escape):  # nothing is typed, so nothing is asked
        user.edit_steps("Add")
    with user.answering(write, escape, answer):
        user.edit_steps("Add")
    step = user.controllers.classroom.step
    assert (step and step.title) == title


def test_a_first_step_has_its_letters_at_once(user):
    with user.answering(lambda dialog: user.push("OK", dialog, waits=False)):
        user.edit_steps("Add")
    assert user.panels["thresholds"].canvas.plot.title == "(a) Thresholds"


def test_a_running_picture_is_stopped_to_become_a_step(user):
    def take_time(dialog):
        QTest.qWait(200)
        user.push("OK", dialog, waits=False)

    user.press("Shift+A", waits=False)
    with user.answering(take_time):
        user.edit_steps("Add")
    assert user.controllers.classroom.step.workspace == user.workspace


def test_only_panels_on_screen_are_offered_to_be_held_back(user):
    def read(dialog):
        offered.extend(dialog.held_back.item(row).text() for row in range(dialog.held_back.count()))
        user.push("Cancel", dialog, waits=False)

    offered = []
    user.press("3")
    with user.answering(read):
        user.edit_steps("Add")
    shown = {f"Panel: {panel.canvas.plot.title}" for panel in user.panels.values()}
    assert {name for name in offered if name.startswith("Panel")} == shown
    assert len(shown) < len(user.workspace.chosen_panels)


def test_a_sound_dropped_on_an_own_step_with_a_score_is_scored_at_once(user, speech):
    def write(dialog):
        dialog.text.setPlainText("It errs in {ffe} %.")
        user.push("OK", dialog, waits=False)

    with user.answering(write):
        user.edit_steps("Add")
    speech.with_suffix(".f0.csv").unlink(missing_ok=True)
    user.drop(speech)
    wait_until(lambda: re.search(r"errs in [\d.]+\s%", user.window.lesson_pane.text.text()))
