import json

import pytest
import soundfile
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from morphviz.teaching.lessons import bundled_lessons, read_lesson
from tests.gui.user import cell
from tests.signals import vowel


@pytest.fixture
def lesson(tmp_path):
    def step(title, slider, **workspace):
        return {"title": title, "text": "<b>x</b>", "sliders": [slider], "workspace": workspace}

    low = "example:low-vowel.flac"
    steps = [
        step("One", "morph-time.M", recording=low, panels={"morph-time": ["thresholds"]}),
        step("Two", "area.accept", recording=low, page="area", contour=False),
        step("Three", "voice-lab.f0", page="voice-lab"),
    ]
    content = {"format": "morphviz-lesson", "version": 1, "title": "Mine", "steps": steps}
    (tmp_path / "mine.json").write_text(json.dumps(content))
    return tmp_path / "mine.json"


def test_a_clicker_moves_through_a_lesson_that_stays_live(user, lesson):
    before, pane = user.drawn(), user.window.lesson_pane
    user.drop(lesson)
    assert (pane.title.text(), list(user.panels)) == ("One", ["thresholds"])
    assert (pane.text.text(), pane.text.textFormat()) == ("<b>x</b>", Qt.TextFormat.PlainText)
    first = user.drawn()
    user.slide("M", 0.9)
    assert user.drawn() != first
    user.press("PgDown")  # though the slider has the focus
    assert (pane.title.text(), user.workspace.page) == ("Two", "area")
    user.press("PgDown", "PgDown")
    assert (pane.title.text(), user.workspace.recording.path) == ("Three", None)
    user.press("PgUp", "PgUp", "PgUp", waits=False)
    user.settle()
    assert (pane.title.text(), user.drawn()) == ("One", first)
    user.push("End")
    assert not pane.isVisible()
    assert user.drawn() == before


@pytest.mark.parametrize("number", [1, 7])
def test_a_bundled_lesson_opens_from_the_menu(user, number):
    lesson = read_lesson(list(bundled_lessons().values())[number - 1])
    user.menu("Lessons", f"{number}. {lesson.title}")
    for step in lesson.steps:
        assert (user.window.lesson_pane.title.text(), user.notices) == (step.title, "")
        user.press(*["PgDown"] * (1 + bool(step.question) + step.is_animated))
    assert user.controllers.classroom.lesson.title != lesson.title
    user.press("PgUp")
    assert user.window.lesson_pane.title.text() == lesson.steps[-1].title


def test_letters_and_the_own_recording_outlast_the_contour_and_the_menu(user, speech):
    user.menu("Lessons", "3. Choosing M")
    user.push("On our own recording")
    user.menu("Lessons", "2. Adaptive thresholds")
    user.press("C")
    assert (user.workspace.recording.path, user.contour.isVisible()) == (speech, True)
    assert next(iter(user.panels.values())).canvas.plot.title.startswith("(a) ")


def test_a_lesson_switches_to_the_own_recording_and_back(user, lesson, speech):
    user.drop(lesson)
    user.push("On our own recording")
    assert (user.workspace.recording.path, list(user.panels)) == (speech, ["thresholds"])
    user.press("PgDown")
    assert (user.workspace.recording.path, user.workspace.page) == (speech, "area")
    user.push("On our own recording")
    assert user.workspace.recording.name == "low-vowel.flac"
    user.drop(speech)
    assert user.window.lesson_pane.own.isChecked()
    user.push("End")
    assert user.workspace.recording.path == speech
    assert user.contour.isVisible()


def test_an_own_recording_is_asked_for_if_there_is_none(start, lesson, speech):
    user = start()
    user.drop(lesson)
    with user.answering("Cancel"):
        user.push("On our own recording")
    assert not user.window.lesson_pane.own.isChecked()
    with user.answering(speech):
        user.push("On our own recording")
    user.press("PgDown")
    assert user.workspace.recording.path == speech


def test_a_presentation_has_large_type_and_only_the_lessons_sliders(user, lesson):
    user.drop(lesson)
    window, size = user.window, user.window.lesson_pane.text.fontInfo().pixelSize()
    user.tab("All controls")
    user.press("F11")
    assert window.isFullScreen()
    assert not any(part.isVisible() for part in (window.menuBar(), window.toolbar, window.sidebar))
    assert user.panels["thresholds"].canvas.frame.theme.line > 1
    user.press("PgDown")
    labels = [label for label in window.lesson_pane.findChildren(QLabel) if label.isVisible()]
    assert min(label.fontInfo().pixelSize() for label in labels) > 1.2 * size
    assert list(window.lesson_pane.controls) == ["accept"]
    user.press("Esc")
    assert not window.isFullScreen()
    assert window.toolbar.isVisible()
    assert window.lesson_pane.text.fontInfo().pixelSize() == size


def test_the_inspector_is_within_reach_in_a_lesson(user, lesson):
    user.drop(lesson)
    user.press("F11", "N")
    assert user.inspector.isVisible()
    user.press("PgDown")
    assert user.window.lesson_pane.isVisible()


def test_a_teacher_writes_saves_and_opens_a_lesson(user, start, speech, tmp_path):
    def written(title):
        def write(dialog):
            user.type(dialog.title, title, then="Tab")
            user.press("Ctrl+A", waits=False)
            QTest.keyClicks(dialog.text, f"About {title}")
            user.click(*cell(dialog.sliders, 0), waits=False)
            QTest.keyClick(dialog.sliders, Qt.Key.Key_Space)
            user.push("OK", dialog, waits=False)

        return write

    def add(title):
        with user.answering(written(title)):
            user.edit_steps("Add")
        return user.drawn()

    user.set("M", 21)
    first = add("Short")
    assert list(user.window.lesson_pane.controls) == ["clip_ratio", "clipper", "fmin"]
    user.tab("All controls")
    user.set("M", 201)
    add("Mistake")
    user.edit_steps("Delete")
    soundfile.write(other := tmp_path / "other.wav", vowel(300), 16_000)
    user.drop(other)
    second = add("Long")
    user.press("PgUp")
    assert user.drawn() == first
    with user.answering(written("Shorter")):
        user.edit_steps("Change")
    with user.answering("Cancel"):
        user.push("End")
    with user.answering("Save", tmp_path / "hour.json"):
        user.press("Ctrl+Q")
    assert not user.window.isVisible()

    pupil = start()
    with pupil.answering(tmp_path / "hour.json", speech.rename(tmp_path / "moved.wav")) as asked:
        pupil.menu("Lessons", "Open lesson")
    assert asked[1] == "Where is speech.wav now?"
    assert (pupil.window.lesson_pane.text.text(), pupil.drawn()) == ("About Shorter", first)
    pupil.press("PgDown")
    assert (pupil.window.lesson_pane.title.text(), pupil.drawn()) == ("Long", second)
