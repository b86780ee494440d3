"""Making, editing and opening one's own detector in the real window."""

import json
import time

import pytest

from morphviz.cli import main
from morphviz.detectors import DETECTORS
from morphviz.gui import app
from morphviz.gui.controllers.own_detectors import LEAVE_OUT, RUN
from morphviz.teaching.lessons import Lesson, Step, save_lesson
from tests.pulse import wait_until

STEADY = """import pathlib
pathlib.Path(__file__).with_suffix(".ran").touch()

def pitch(samples, rate, *, hertz=120.0, factor=1.0, method="ac"):
    return [0, len(samples) / rate], [hertz * factor * len(method) / 2] * 2
"""


@pytest.fixture
def mine(user, tmp_path):
    (tmp_path / "mine.py").write_text(STEADY)
    with user.answering(tmp_path / "mine.py"):
        user.menu("File", "Open detector")
    return tmp_path / "mine.py"


def save(user, path, code):
    """As editors do, by renaming. Returns once the window has taken or refused it."""
    before = user.controllers.own_detectors.versions.get(path), user.notices
    path.with_suffix(".new").write_text(code)
    path.with_suffix(".new").replace(path)
    wait_until(lambda: (user.controllers.own_detectors.versions.get(path), user.notices) != before)
    user.settle()


def hertz(user):
    return round(user.drawn_pitch()[40], 3)


def test_a_new_detector_works_and_shows_every_stage(user, tmp_path):
    with user.answering(tmp_path / "first idea.py"):
        user.menu("File", "New detector")
    assert (user.workspace.page, user.notices, user.empty_panels()) == ("first idea", "", [])
    assert hertz(user) == pytest.approx(110, rel=0.01) and user.control("power").isVisible()
    assert "shaped" in user.panels


def test_a_save_redraws_and_keeps_the_view_the_moved_sliders_and_the_pin(user, mine):
    user.click(user.contour, user.contour.point_of(0.4))
    user.press("P")
    user.set("factor", 1.5)
    view = user.view
    save(user, mine, STEADY.replace("120.0", "100.0").replace("factor=1.0", "factor=1.0, new=3"))
    assert (hertz(user), user.view, user.notices) == (150, view, "")
    assert user.workspace.pin.settings["mine"]["factor"] == 1 and user.control("new").isVisible()
    user.press("Ctrl+Z")
    assert hertz(user) == 100  # undo takes back the slider, and not the code


def test_a_word_can_be_typed_and_so_can_a_number_beyond_its_slider(user, mine):
    user.type(user.control("method").box.lineEdit(), "ccc")
    user.set("hertz", 20)
    user.set("factor", 10)
    assert hertz(user) == 300


@pytest.mark.parametrize(
    ("right", "wrong", "place"),
    [("def pitch", "def pitch(", "line 4: Syntax"), ("len(samples)", "size", "line 5: NameError")],
)
def test_after_a_mistake_the_last_good_version_stays(user, mine, right, wrong, place):
    save(user, mine, STEADY.replace(right, wrong))
    assert f"mine.py, {place}" in user.notices
    user.set("factor", 2)
    assert hertz(user) == 240
    save(user, mine, STEADY.replace("120.0", "100.0"))
    assert (hertz(user), user.notices) == (200, "")


def test_a_file_that_was_broken_from_the_start_opens_once_it_is_mended(user, tmp_path):
    (tmp_path / "mine.py").write_text("def pitch(")
    user.drop(tmp_path / "mine.py")
    assert "mine.py, line 1" in user.notices and user.workspace.page == "morph-time"
    save(user, tmp_path / "mine.py", STEADY)
    assert (user.workspace.page, hertz(user)) == ("mine", 120)


@pytest.mark.parametrize("forever", ["while True: pass", "import time; time.sleep(600)"])
def test_a_detector_that_never_ends_holds_up_nothing_else(user, mine, forever):
    stuck = STEADY.replace("    return", f"    if factor > 2:\n        {forever}\n    return")
    save(user, mine, stuck)
    user.type(user.control("factor").box, "3", then=None)
    user.press("Return", waits=False)
    time.sleep(0.1)
    user.press("1")
    assert hertz(user) == pytest.approx(110, rel=0.02)
    mine.write_text(STEADY + forever)
    wait_until(lambda: user.session.jobs.running)
    save(user, mine, STEADY)
    user.tab("Mine")
    assert hertz(user) == 360


def test_compare_shows_it_and_lets_the_user_choose(user, mine):
    user.press("9")
    user.tab("Detectors")
    boxes = {shown.detector: box for shown, box in user.window.sidebar.compared.boxes.items()}
    assert list(boxes) == [*DETECTORS, "mine"]
    for name in ("area", "sift"):
        user.click(boxes[name])
    rows = [shown.detector for shown in user.workspace.visible_panels()]
    assert "area" not in rows and rows[-2:] == ["sift", "mine"] and not user.empty_panels()


def test_it_outlasts_a_lesson_and_can_be_closed(user, mine):
    user.set("factor", 2)
    user.menu("View", "Detector", "More", "Close mine.py")
    user.press("Ctrl+Z")
    assert "Mine" not in user.entries("View", "Detector", "More") and not user.notices
    user.drop(mine)
    user.menu("Lessons", user.entries("Lessons")[0])
    user.tab("Mine")
    assert user.workspace.page == "mine" and not user.notices


@pytest.fixture
def saved(user, mine):
    user.set("factor", 2)
    with user.answering(mine.with_suffix(".json")):
        user.press("Ctrl+S", waits=False)
    mine.with_suffix(".ran").unlink()
    return mine.with_suffix(".json")


def test_a_workspace_asks_before_its_code_runs(start, saved):
    user = start()
    with user.answering(RUN) as asked:
        user.drop(saved, waits=False)
    assert str(saved.with_suffix(".py")) in asked[0]
    assert (user.workspace.page, hertz(user)) == ("mine", 240)
    user.drop(saved)  # it is not asked twice
    assert hertz(user) == 240


@pytest.mark.parametrize(("answer", "page"), [(RUN, "mine"), (LEAVE_OUT, "morph-time")])
def test_a_window_that_starts_with_the_workspace_asks_too(user, saved, monkeypatch, answer, page):
    def run(window):
        app.settle(window)
        pages.append(window.session.workspace.page)
        window.close()
        return 0

    pages = []
    monkeypatch.setattr(app, "run", run)
    with user.answering(answer):
        assert main([str(saved)]) == 0
    assert pages == [page] and saved.with_suffix(".ran").exists() == (answer == RUN)


@pytest.mark.parametrize("is_missing", [False, True])
def test_without_its_code_the_rest_opens_and_its_settings_wait(start, saved, is_missing):
    user, mine = start(), saved.with_suffix(".py")
    if is_missing:
        mine = mine.rename(mine.parent / "elsewhere.py")
    with user.answering(*[LEAVE_OUT][is_missing:]):
        user.drop(saved, waits=False)
        wait_until(lambda: user.notices)
    assert ("is missing" if is_missing else "was not run") in user.notices
    assert user.workspace.page == "morph-time" and not list(saved.parent.glob("*.ran"))
    with user.answering(saved.with_name("again.json")):
        user.menu("File", "Save workspace as", waits=False)
    again = json.loads(saved.with_name("again.json").read_text())
    assert again["settings"]["mine"]["factor"] == 2
    assert again["detector_files"] == {"mine": "mine.py"}
    (saved.parent / "moved").mkdir()
    user.drop(mine.rename(saved.parent / "moved" / "mine.py"))
    assert hertz(user) == 240


def test_a_lessons_sliders_follow_a_new_version(user, mine, tmp_path):
    step = Step("Mine", "Move it.", "", "", (("mine", "hertz"), ("mine", "factor")), user.workspace)
    save_lesson(tmp_path / "lesson.json", Lesson("Mine", "", (step,)))
    user.drop(tmp_path / "lesson.json")
    save(user, mine, STEADY.replace("120.0", "200.0").replace("factor", "gain"))
    pane = user.window.lesson_pane
    assert list(pane.controls) == ["hertz"] and hertz(user) == 200
    pane.controls["hertz"].slider.setFocus()
    user.press("End")
    assert hertz(user) == 800


def test_a_save_hands_the_focus_to_no_other_control(user, mine):
    user.slide("factor", 0.5)
    save(user, mine, STEADY.replace("120.0", "100.0"))
    assert user.window.focusWidget() is None
