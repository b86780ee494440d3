"""Presentation mode on a projector of 1366 × 768."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QStyle

from morphviz.teaching.lessons import find_lesson
from tests.gui.microphone import at_the_window, record
from tests.pulse import PulseServer, isolated, wait_until
from tests.teaching.presentation import pixels, plot_pixels, present


@pytest.fixture
def lecturer(start):
    user, lesson = start(), find_lesson("morphology")
    index = [step.title for step in lesson.steps].index("Closing")
    user.controllers.classroom.begin(lesson, index)
    user.settle()
    return user


def test_keys_make_all_of_it_larger_and_smaller(lecturer, monkeypatch):
    def sizes():
        slider, box = lecturer.control("M").slider, lecturer.control("inverted").box
        return (
            pixels(lecturer.window.lesson_pane.text),
            plot_pixels(lecturer),
            slider.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength),
            box.style().pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth),
        )

    ordinary, width = sizes(), lecturer.window.lesson_pane.width()
    present(lecturer, monkeypatch)
    presented = sizes()
    lecturer.press("Ctrl+=", "Ctrl++")
    larger = sizes()
    lecturer.press("Ctrl+-", "Ctrl+-", "Ctrl+-", "Ctrl+-")
    for ladder in zip(ordinary, sizes(), presented, larger, strict=True):
        assert list(ladder) == sorted(set(ladder))
    lecturer.press("Esc")
    assert sizes() == ordinary and lecturer.window.lesson_pane.width() == width


def test_one_key_leads_to_any_step(lecturer, monkeypatch):
    pane = lecturer.window.lesson_pane
    present(lecturer, monkeypatch)
    lecturer.press("J")
    QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_1)
    lecturer.settle()
    assert pane.title.text() == find_lesson("morphology").steps[0].title
    lesson = find_lesson("vowel")
    lecturer.press("J")
    lecturer.menu("Lessons", f"7. {lesson.title}", f"3. {lesson.steps[2].title}")
    assert pane.title.text() == lesson.steps[2].title and not lecturer.window.menuBar().isVisible()


def test_a_map_leaves_the_text_in_view_and_the_clicker_working(lecturer, monkeypatch):
    pane, classroom = lecturer.window.lesson_pane, lecturer.controllers.classroom
    present(lecturer, monkeypatch)
    lecturer.press("S")
    index, panel = classroom.index, lecturer.panels["map"]
    assert pane.isVisible() and panel.isVisible() and panel.hasFocus()
    lecturer.press("PgDown")
    assert classroom.index == index + 1


@isolated
def test_a_presentation_shows_that_the_microphone_is_on(speech):
    with PulseServer(16_000), at_the_window(speech) as user:
        bar = user.window.microphone_bar
        record(user)
        assert not bar.isVisible()
        user.press("F11", waits=False)
        assert bar.isVisible()
        user.press("R", waits=False)
        wait_until(lambda: not bar.isVisible())


def test_every_tab_is_whole_after_a_presentation(start, speech, monkeypatch):
    user = start()
    user.drop(speech)
    tabs = user.window.toolbar.tabs
    user.press("8")
    present(user, monkeypatch)
    monkeypatch.setattr(user.window, "restoreGeometry", lambda _: True)  # the screen is too small
    user.press("1", "7", "Esc")
    assert tabs.tabText(tabs.currentIndex()) == "Cepstrum"
    assert all(tabs.rect().contains(tabs.tabRect(index)) for index in range(tabs.count()))
