"""Bundled steps as a web page, on a phone of 390 px with a touch screen, and on a desktop."""

import re
from dataclasses import replace

import numpy as np
import pytest

from morphviz.cli import main
from morphviz.gui.plot.figure_layout import THEME
from morphviz.scene.step_text import step_text
from morphviz.teaching.lessons import HOUR, bundled_lessons, find_lesson, save_lesson
from morphviz.teaching.page_sliders import page_sliders
from tests.gui.publish.readers import picture
from tests.gui.publish.test_web_page import HOME, RIGHT, labels, opened, part
from tests.pulse import wait_until

PHONE, DESKTOP = (390, 700), (1366, 700)
SCORES, SUCCESS, NOISES = range(3)


@pytest.fixture(scope="module")
def page(qapp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    lesson = find_lesson("choosing-m")
    scores, success = lesson.steps[3], find_lesson("cheapest-path").steps[8]
    noises = replace(
        lesson.steps[0],
        task="Set Noise to white and Signal to noise to 0 dB.",
        sliders=scores.sliders,
    )
    save_lesson(folder / "a.json", replace(lesson, steps=(scores, success, noises), language="cs"))
    with pytest.MonkeyPatch.context() as monkeypatch:
        monkeypatch.setattr("morphviz.gui.publish.web._MOST_STOPS", 4)  # to be quick
        assert main(["figure", str(folder / "a.json"), "-o", str(folder / "a.html")]) == 0
    return folder / "a.html"


@pytest.fixture
def visit(browser, page):
    def visit(size, has_scripts=True):
        is_phone = size == PHONE
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": is_phone}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": is_phone})
        browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not has_scripts})
        browser.get(page.as_uri())
        return browser.find_elements("css selector", "section")

    yield visit
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})
    browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": False})
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def on_screen(element):
    return element.parent.execute_script("return arguments[0].getBoundingClientRect()", element)


def pictures(step):
    return [i for i in step.find_elements("css selector", ".pictures img") if i.is_displayed()]


def each_stop(step):
    slider = part(opened(step), "input")
    slider.send_keys(HOME)
    for _ in range(int(slider.get_attribute("max")) + 1):
        yield
        slider.send_keys(RIGHT)


def touch(browser, *points):
    """A finger lands on the first point, passes through the others, and lifts."""
    for number, (x, y) in enumerate(points):
        event = {"type": "touchMove" if number else "touchStart", "touchPoints": [{"x": x, "y": y}]}
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", event)
    browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


@pytest.mark.parametrize("size", [PHONE, DESKTOP])
def test_type_is_readable_and_the_try_is_in_view_with_its_slider_and_picture(visit, browser, size):
    for step in map(opened, visit(size)):
        first = pictures(step)[0]
        zoom = first.size["width"] / int(first.get_dom_attribute("width"))
        assert 12 <= zoom * THEME.font().pixelSize() <= 23
        browser.execute_script("arguments[0].scrollIntoView()", first if size == PHONE else step)
        for box in map(on_screen, (first, part(step, ".try"), part(step, "input"))):
            assert box["top"] >= -1 and box["bottom"] <= size[1] + 1
    assert part(browser, "html").get_property("scrollWidth") <= size[0]


def test_every_target_is_large_enough_for_a_finger_and_has_a_name(visit, browser):
    steps = list(map(opened, visit(PHONE)))
    targets = browser.find_elements("css selector", "input, button, summary, audio, a")
    assert min(target.size["height"] for target in targets) >= 44
    sliders = steps[NOISES].find_elements("css selector", "input")
    assert [slider.accessible_name for slider in sliders] == ["Noise", "Signal to noise"]
    assert sliders[0].get_attribute("aria-valuetext") == "none"
    assert part(browser, "html").get_attribute("lang") == "cs"
    described = pictures(steps[NOISES])[0].accessible_name
    assert all(words in described for words in ("Thresholds", "time from 0.5", "open_close f(n)"))


def test_a_finger_scrolls_over_a_slider_and_moves_it_only_by_a_tap_or_sideways(visit, browser):
    step = visit(PHONE)[NOISES]
    slider = part(step, "input")

    def ends():
        browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", slider)
        box = on_screen(slider)
        return box["left"] + 15, box["right"] - 15, box["top"] + box["height"] / 2

    left, right, y = ends()
    touch(browser, (right, y))
    wait_until(lambda: labels(step)[0] == "Noise = white")
    touch(browser, *((x, y) for x in np.linspace(right, left, 6)))
    wait_until(lambda: labels(step)[0] == "Noise = none")
    before = browser.execute_script("return scrollY")
    touch(browser, *((right - n, y + 25 * n) for n in range(6)))
    wait_until(lambda: browser.execute_script("return scrollY") < before - 50)
    assert labels(step)[0] == "Noise = none" and slider.get_property("value") == "0"


def test_at_each_stop_the_text_has_the_pictures_scores_and_nothing_moves(visit):
    step, images, layouts = visit(PHONE)[SCORES], [], set()
    for _ in each_stop(step):
        text = part(step, ".words").text.replace("\xa0", " ")
        titles = " ".join(image.get_attribute("alt") for image in pictures(step))
        scores = re.findall(r"M = (\d+): FFE (\S+) %", titles)
        assert len(scores) == 3 and all(f"{ffe} % with M = {M} (" in text for M, ffe in scores)
        assert ("far worse.†" in text) == (labels(step) != ["Noise = none"])
        images.append(tuple(image.get_attribute("src") for image in pictures(step)))
        layouts.add(str([step.size, *(image.rect for image in pictures(step))]))
    assert len(set(images)) == len(images) == 4 and len(layouts) == 1


def test_the_value_axis_holds_still(visit):
    step = visit(DESKTOP)[SUCCESS]
    axes = [
        re.search("Up: [^:]*", pictures(step)[0].get_attribute("alt"))[0] for _ in each_stop(step)
    ]
    assert len(axes) > 2 and len(set(axes)) == 1


def test_a_slider_is_disabled_while_it_could_change_nothing(visit):
    noise, level = visit(DESKTOP)[NOISES].find_elements("css selector", "input")
    assert not level.is_enabled()
    noise.send_keys(RIGHT)
    assert level.is_enabled()


def test_without_javascript_there_are_pictures_answers_and_no_dead_controls(visit, browser):
    steps = visit(PHONE, has_scripts=False)
    assert "need JavaScript" in part(browser, "header").text
    assert not any(each.is_displayed() for each in browser.find_elements("css selector", "input"))
    assert "?" in pictures(steps[SCORES])[0].get_attribute("alt")
    assert "FFE" in pictures(opened(steps[SCORES]))[0].get_attribute("alt")
    for step in steps:
        assert (np.ptp(picture(pictures(step)[0].screenshot_as_png), axis=2) > 80).sum() > 200


def test_values_that_look_and_sound_alike_are_one_stop(figure, write_lesson, speech, tmp_path):
    """From some Voicing threshold on, no frame is voiced."""
    picture = {"recording": speech.name, "contour": False, "stress": {"noise": "white", "snr": -5}}
    picture["panels"] = {"morph-time": ["scored-contour"]}
    write_lesson(tmp_path, {"sliders": ["morph-time.voicing"], "workspace": picture})
    assert figure("mine.json -o a.html") == (0, [])
    stops = re.findall(r'"images":\[(\d+)\]', (tmp_path / "a.html").read_text("utf-8"))
    assert 2 < len(stops) == len(set(stops)) < 13


@pytest.mark.parametrize("name", bundled_lessons())
def test_every_try_can_be_done_on_the_page(name):
    steps = find_lesson(name).steps
    for step in steps[-1:] if name == HOUR else steps:
        words = step_text(step, None, on_page=True)
        in_window = r"\b([Pp]ress|[Cc]lick (on|at|in|where)|keys|drag in|light up)\b|▸"
        assert not re.search(in_window, " ".join(words)), step.title
        sliders = page_sliders(step.workspace, step, words.task)
        offered = [slider.name for slider in sliders]
        assert ("Cursor" in offered) == ("Cursor" in " ".join(words)), step.title
        values = [str(value) for slider in sliders for value in slider.values]
        reached = {value.removesuffix(".0").replace("-", "−") for value in values}
        moves = re.findall(
            r"(?:to|Add|Floor of|as at|” at) (−?[\d.]*\d|white|none|vote)\b", words.task
        )
        assert set(moves) <= reached and len(values) > len(sliders), step.title
