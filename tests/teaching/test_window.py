"""The bundled lessons in the real window, as a lecturer meets them."""

import shutil

import numpy as np
import pytest
from PySide6.QtGui import QPixmapCache

from morphviz.files.examples import EXAMPLES
from morphviz.teaching.lessons import HOUR, bundled_lessons, find_lesson
from tests.pulse import wait_until
from tests.teaching.presentation import PROJECTOR, pixels, plot_pixels, present

COURSE = [name for name in bundled_lessons() if name != HOUR]


@pytest.fixture
def lecturer(start):
    return start()


def begin(lecturer, name, title=None):
    lesson = find_lesson(name)
    index = [step.title for step in lesson.steps].index(title) if title else 0
    lecturer.window.controllers.classroom.begin(lesson, index)
    lecturer.settle()


def titles(lecturer):
    return [panel.canvas.plot.title for panel in lecturer.window.stages.panels.values()]


@pytest.mark.parametrize(
    ("names", "is_presenting"), [(COURSE, False), (COURSE, True), ([HOUR], True)]
)
def test_a_clicker_reaches_every_step_and_each_fits_a_small_screen(
    lecturer, names, is_presenting, monkeypatch
):
    window, pane = lecturer.window, lecturer.window.lesson_pane
    begin(lecturer, names[0])
    if is_presenting:
        present(lecturer, monkeypatch)
    assert not pane.back.isEnabled()
    for step in (step for name in names for step in find_lesson(name).steps):
        for words in [pane.question] * bool(step.question) + [pane.text]:
            pane.repaint()  # which has the formulas typeset
            lecturer.settle()
            assert pane.title.text() == step.title and words.isVisible() and not lecturer.notices
            assert window.size() == PROJECTOR
            assert pane.page.verticalScrollBar().maximum() == 0, step.title
            assert pane.page.widget().width() <= pane.page.viewport().width(), step.title
            if is_presenting:
                is_few = len(step.workspace.chosen_panels) + step.workspace.shows_contour <= 4
                assert pixels(words) >= 24, step.title
                assert plot_pixels(lecturer) >= (18 if is_few else 14), step.title
                for panel in window.stages.panels.values():
                    assert "…" not in panel.frame.legend.title, step.title
            lecturer.press("PgDown", waits=not step.is_animated)
        if step.is_animated:
            lecturer.press("PgDown")
    assert pane.title.text() == step.title and not pane.next.isEnabled()


def test_an_axis_keeps_no_numbers_from_a_lower_panel(lecturer, monkeypatch):
    begin(lecturer, "envelope-and-residue", "An octave higher")
    present(lecturer, monkeypatch)
    lecturer.press("PgDown", "PgDown")
    panel = lecturer.panels["level"]
    kept = panel.grab().toImage()
    QPixmapCache.clear()
    assert panel.grab().toImage() == kept


def test_page_up_returns_to_the_end_of_the_lesson_before(lecturer):
    begin(lecturer, "adaptive-thresholds")
    lecturer.press("PgUp")
    assert lecturer.window.lesson_pane.title.text() == find_lesson("morphology").steps[-1].title


def test_panels_are_lettered_as_in_the_figure_until_the_lesson_ends(lecturer):
    begin(lecturer, "choosing-m", "Three lengths side by side")
    assert "(d) Clipped by both, M = 21" in titles(lecturer)
    lecturer.push("End")
    assert not any(title.startswith("(") for title in titles(lecturer))


def test_key_a_slides_the_element_along_the_signal(lecturer):
    def element():
        drawn = lecturer.panels["erosion"].canvas.drawn
        return next(np.mean(x) for label, x, _ in drawn if label == "element B")

    begin(lecturer, "morphology")
    start = lecturer.view.detail.start
    lecturer.press("A", waits=False)
    wait_until(lambda: element() < start + 0.01)
    early = element()
    wait_until(lambda: element() > early)


@pytest.mark.parametrize(
    "title",
    [
        "The sliding element",
        "A frame against itself",
        "Under and over the harmonics",
        "Lobe by lobe",
        "The path grows",
    ],
)
def test_a_click_runs_the_animation_and_the_next_goes_on(lecturer, title):
    pane, classroom = lecturer.window.lesson_pane, lecturer.controllers.classroom
    begin(lecturer, HOUR, title)
    index, still, cursors = classroom.index, lecturer.drawn(), set()
    assert pane.next.text() == "Run ▸" and lecturer.view == classroom.step.workspace.view
    lecturer.press("PgDown", waits=False)
    wait_until(lambda: cursors.add(lecturer.view.cursor) or len(cursors) > 3)
    assert (pane.title.text(), pane.next.text()) == (title, "Next ▸") and lecturer.drawn() != still
    lecturer.press("PgDown")
    assert classroom.index == index + 1 and lecturer.view == classroom.step.workspace.view
    lecturer.press("PgUp")
    assert pane.next.text() == "Run ▸" and lecturer.drawn() == still


@pytest.mark.parametrize("keys", [("A", "A"), ("3",)])
def test_no_click_is_spent_on_an_animation_that_was_seen_or_left(lecturer, keys):
    begin(lecturer, "morphology")
    lecturer.press(*keys, waits=False)
    assert lecturer.window.lesson_pane.next.text() == "Next ▸"
    lecturer.press("PgDown")
    assert lecturer.controllers.classroom.index == 1


def test_every_step_runs_on_the_classs_own_recording(lecturer, speech):
    begin(lecturer, "morphology")
    lecturer.drop(speech)
    for lesson in map(find_lesson, COURSE):
        for step in lesson.steps:
            assert lecturer.workspace.recording.path == (step.workspace.recording.path and speech)
            assert len(lecturer.session.scene.panels) == len(step.workspace.chosen_panels)
            assert not lecturer.notices
            lecturer.press(*["PgDown"] * (1 + bool(step.question)), waits=not step.is_animated)
            lecturer.press(*["PgDown"] * step.is_animated)


def test_a_scored_folder_becomes_the_sorted_success(lecturer, tmp_path):
    for example in EXAMPLES[:2]:
        for path in example.path.parent.glob(f"{example.name}.*"):
            shutil.copy(path, tmp_path)
    (tmp_path / "broken.wav").write_text("no sound")
    begin(lecturer, "cheapest-path", "Sorted success")
    lecturer.choose(lecturer.control("noise").box, "none")
    lecturer.controllers.folder_scores.open(tmp_path)
    lecturer.settle()
    assert titles(lecturer) == [f"Success on {tmp_path.name}: 2 of 2 above 90 %"]
