"""A teacher's own lesson as a web page, in a real browser."""

import base64
import io
import json

import numpy as np
import pytest
import soundfile

from morphviz.cli import main
from morphviz.gui.publish import web
from morphviz.teaching.lessons import HOUR, find_lesson
from tests.gui.publish.readers import changed, picture
from tests.pulse import wait_until
from tests.signals import vowel

MARKUP = "<b>bold</b> & </script><img src=beside.png>"
RIGHT, HOME = "\ue014", "\ue011"  # WebDriver's keys


def on(recording, panel, **more):
    panels = {"morph-time": [panel]}
    return {"recording": recording, "contour": False, "panels": panels, **more}


@pytest.fixture(scope="module")
def page(qapp, write_lesson, tmp_path_factory):
    """Alone in its folder, as a student gets it."""
    folder, name = tmp_path_factory.mktemp("teacher"), "<!--<script>.wav"
    try:
        soundfile.write(folder / name, vowel(125, 0.6), 16_000)
    except soundfile.LibsndfileError:  # Windows has no such names
        soundfile.write(folder / (name := "a&b.wav"), vowel(125, 0.6), 16_000)
    lesson = write_lesson(
        folder,
        {
            **dict.fromkeys(("title", "text"), MARKUP),
            "try": f"Raise M to 77. {MARKUP}",
            "equation": rf"$M < \frac{{Fs}}{{F0}}$ {MARKUP}",
            "typeset": True,
            "sliders": ["morph-time.M", "morph-time.clip_ratio"],
            "workspace": on(name, "thresholds", settings={"morph-time": {"M": 21}}),
        },
        {
            "question": {"text": MARKUP, "panels": [1]},
            "text": "The answer is eight.",
            "equation": MARKUP,
            "try": "Switch on Inverted polarity.",
            "sliders": ["stress.telephone", "morph-time.M", "stress.inverted"],
            "workspace": on(name, "autocorrelation"),
        },
        title=MARKUP,
        summary=MARKUP,
    )
    assert main(["figure", str(lesson), "-o", str(folder / "page.html")]) == 0
    return (folder / "page.html").rename(tmp_path_factory.mktemp("student") / "page.html")


@pytest.fixture
def steps(browser, page):
    requests(browser), browser.get_log("browser")
    browser.get(page.as_uri())
    return browser.find_elements("css selector", "section")


def part(step, selector):
    return step.find_element("css selector", selector)


def opened(step):
    for summary in step.find_elements("css selector", "details:not([open]) summary"):
        summary.click()
    return step


def labels(step):
    return [label.text for label in step.find_elements("css selector", ".slider")]


def seen(step):
    """What the browser shows of the step's first picture."""
    images = step.find_elements("css selector", ".pictures img")
    image = next(image for image in images if image.is_displayed())
    wait_until(lambda: image.get_property("complete") and image.get_property("naturalWidth"))
    image.parent.execute_script("arguments[0].scrollIntoView({block: 'center'})", image)
    return picture(image.screenshot_as_png)


def heard(step):
    content = base64.b64decode(part(step, "audio").get_property("src").partition(",")[2])
    return soundfile.read(io.BytesIO(content))


def requests(browser):
    """Since the last call, and but for data that the page itself holds."""
    events = (json.loads(entry["message"])["message"] for entry in browser.get_log("performance"))
    sent = (e["params"]["request"] for e in events if e["method"] == "Network.requestWillBeSent")
    return {request["url"] for request in sent if not request["url"].startswith("data:")}


def test_it_loads_nothing_from_outside_and_has_no_error(browser, page, steps):
    for step in steps:
        part(opened(step), "input").send_keys(RIGHT)
        seen(step)
    assert requests(browser) == {page.as_uri()}
    assert browser.get_log("browser") == []  # where a blocked request would stand


def test_the_browser_would_report_a_file_from_outside(browser, tmp_path):
    (tmp_path / "leaky.html").write_text("<img src=beside.png>")
    browser.get((tmp_path / "leaky.html").as_uri())
    assert (tmp_path / "beside.png").as_uri() in requests(browser)


def test_the_first_slider_changes_the_picture_and_stops_where_the_try_says(steps):
    step = steps[0]
    label, slider, own = part(step, ".slider"), part(step, "input"), seen(step)
    assert label.text == "M = 21 samples"
    slider.send_keys(HOME)
    values = []
    for _ in range(int(slider.get_attribute("max")) + 1):
        values.append(int(label.text.split()[2]))
        if values[-1] == 77:
            assert changed(own, seen(step)) > 0.005
            assert "M = 77" in part(step, "figcaption").text
        slider.send_keys(RIGHT)
    assert values == sorted(set(values)) and {21, 77} < set(values) and values[-1] > 200
    part(step, "button").click()
    assert label.text == "M = 21 samples" and changed(own, seen(step)) == 0


def test_the_sound_plays_and_is_what_the_detector_hears(steps):
    player = part(steps[0], "audio")
    player.send_keys(" ")
    wait_until(lambda: player.get_property("ended"))
    assert player.get_property("duration") == pytest.approx(0.6, abs=0.15)

    def share_of_fundamental():
        samples, rate = heard(steps[1])
        power = np.abs(np.fft.rfft(samples, rate)) ** 2
        assert (power.argmax() + 2) % 125 <= 4
        return power[115:135].sum() / power.sum()

    whole = share_of_fundamental()
    part(opened(steps[1]), "input").send_keys(RIGHT)
    assert share_of_fundamental() < whole / 30


def test_the_slider_of_the_try_is_there_too_and_both_stay_where_they_are_put(steps):
    first, second = opened(steps[1]).find_elements("css selector", "input")
    first.send_keys(RIGHT)
    assert labels(steps[1]) == ["Telephone band = on", "Inverted polarity = off"]
    second.send_keys(RIGHT)
    assert labels(steps[1]) == ["Telephone band = on", "Inverted polarity = on"]
    assert all(word in part(steps[1], "figcaption").text for word in ("inverted", "telephone"))
    part(steps[1], "summary").click()  # the question is about the step's own picture
    wait_until(lambda: first.get_property("value") == second.get_property("value") == "0")


def test_a_bundled_step_runs_its_animation_by_a_slider(figure, browser, tmp_path):
    assert figure("--lesson morphology --lesson-step 1 -o a.html") == (0, [])
    browser.get((tmp_path / "a.html").as_uri())
    step = part(browser, "section")
    own, cursor = seen(step), step.find_elements("css selector", ".slider")[1]
    part(cursor, "input").send_keys(HOME)
    assert cursor.text.startswith("Cursor = 0.50") and changed(own, seen(step)) > 0.002


def test_a_question_holds_back_its_text_and_its_curve(steps):
    step, asking = steps[1], seen(steps[1])
    assert "eight" not in step.text and not part(step, "input").is_displayed()
    part(step, "summary").click()
    assert "eight" in step.text
    wait_until(lambda: changed(asking, seen(step)) > 0.005)


def test_a_lessons_markup_stays_text_beside_its_typeset_formula(browser, steps):
    part(steps[1], "summary").click()
    assert browser.title == MARKUP
    assert part(browser, "body").text.count(MARKUP) == 9
    assert not browser.find_elements("css selector", "b, [src='beside.png']")
    assert part(steps[0], ".equation img").get_property("naturalWidth") > 0


def test_the_longest_lesson_stays_under_10_mb(figure, tmp_path):
    assert figure(f"--lesson {HOUR} -o a.html") == (0, [])
    assert (tmp_path / "a.html").stat().st_size < 10_000_000
    sections = (tmp_path / "a.html").read_text("utf-8").split("<section")[1:]
    wanted = [bool(step.sliders) for step in find_lesson(HOUR).steps]
    assert all('type="range"' in s for s, has in zip(sections, wanted, strict=True) if has)


def test_a_page_that_cannot_be_that_small_says_so(figure, write_lesson, speech, monkeypatch):
    write_lesson(
        speech.parent, {"sliders": ["morph-time.M"], "workspace": on(speech.name, "clipped")}
    )
    monkeypatch.setattr(web, "MOST_BYTES", 20_000)
    status, (message,) = figure("mine.json -o a.html")
    assert status == 0 and "split the lesson" in message


def test_a_step_without_a_title_can_be_reached_from_the_contents(qapp, write_lesson, tmp_path):
    step = {"workspace": on("example:low-vowel.flac", "thresholds")}
    lesson = write_lesson(tmp_path, step | {"title": "First"}, step)
    assert main(["figure", str(lesson), "-o", str(tmp_path / "page.html")]) == 0
    assert '<a href="#step-2">Step 2</a>' in (tmp_path / "page.html").read_text("utf-8")
