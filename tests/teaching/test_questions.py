"""A step that asks first, in the real window."""

import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from morphviz.teaching.questions import Question

PICTURE = {
    "recording": "example:low-vowel.flac",
    "reference": {"path": "example:low-vowel.f0.csv"},
    "panels": {"morph-time": ["autocorrelation", "scored-contour"]},
}
QUESTION = {"text": "Where?", "curves": ["peak"], "panels": [2], "contour": True}


@pytest.fixture
def teacher(start, tmp_path):
    steps = [
        {"title": "Plain", "workspace": PICTURE},
        {"title": "Asks", "text": "Here.", "question": QUESTION, "sliders": ["morph-time.M"]}
        | {"workspace": PICTURE},
    ]
    head = {"format": "morphviz-lesson", "version": 2, "title": "Mine"}
    (tmp_path / "mine.json").write_text(json.dumps(head | {"steps": steps}))
    user = start()
    user.drop(tmp_path / "mine.json")
    return user


def curves(user):
    return {label for drawn in user.drawn().values() for label, *_ in drawn}


def is_given_away(user):
    titles = [plot.canvas.plot.title for plot in (user.contour, *user.panels.values())]
    signs = (
        user.window.lesson_pane.text.isVisible(),
        "peak" in curves(user),
        "pitch" in curves(user),
        any("FFE" in title for title in titles),
        "Hz" in user.window.status.decision.text,
    )
    assert len(set(signs)) == 1, signs
    return signs[0]


def test_the_answer_waits_for_the_next_click(teacher):
    pane, whole = teacher.window.lesson_pane, teacher.drawn()
    teacher.press("PgDown")
    assert pane.question.text() == "Where?" and not is_given_away(teacher)
    assert {"reference", "correlation r(τ)"} <= curves(teacher)
    teacher.push("Answer ▸")
    assert is_given_away(teacher) and teacher.drawn() == whole and not pane.next.isEnabled()
    teacher.press("PgUp")
    assert pane.title.text() == "Asks" and not is_given_away(teacher)
    teacher.press("PgUp")
    assert teacher.drawn() == whole


def test_the_answer_keeps_what_the_class_has_set(teacher):
    teacher.press("PgDown")
    teacher.set("M", 21)
    assert not is_given_away(teacher)
    teacher.press("PgDown")
    assert is_given_away(teacher) and teacher.workspace.active["M"] == 21


def test_nothing_is_held_back_of_another_sound_or_after_the_lesson(teacher):
    teacher.press("PgDown")
    teacher.menu("Examples", "Synthetic glide from 90 to 360 Hz")
    assert "pitch" in curves(teacher)
    teacher.push("Show this step's picture")
    assert not is_given_away(teacher)
    teacher.push("End")
    assert "pitch" in curves(teacher)


def test_a_teacher_adds_a_question_and_keeps_it_through_a_change(teacher):
    def ask(dialog):
        teacher.type(dialog.question, "Why?", then="Tab")
        for name in ("Curve: peak", "Panel: Morph time"):
            (item,) = dialog.held_back.findItems(name, Qt.MatchFlag.MatchExactly)
            dialog.held_back.setCurrentItem(item)
            QTest.keyClick(dialog.held_back, Qt.Key.Key_Space)
        teacher.push("OK", dialog, waits=False)

    for answer in ask, "OK":
        with teacher.answering(answer):
            teacher.edit_steps("Change")
        assert teacher.controllers.classroom.step.question == Question("Why?", ("peak",), (2,))
        teacher.press("PgUp")
        assert "peak" not in curves(teacher)
