"""Fields in a step's text: how they are read, filled in, marked and inserted."""

import json
import re
from dataclasses import replace

import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtTest import QTest

from morphviz.errors import MorphvizError
from morphviz.scene.composer import Composer
from morphviz.scene.scene import load_request
from morphviz.scene.step_text import step_text
from morphviz.teaching import fields
from morphviz.teaching.lessons import HOUR, find_lesson, read_lesson, save_lesson
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from tests.gui.microphone import at_the_window, record
from tests.pulse import PulseServer, isolated, wait_until
from tests.signals import vowel

PICTURE = {
    "recording": "example:low-vowel.flac",
    "panels": {"morph-time": ["thresholds", {"panel": "scored-contour", "changes": {"M": 21}}]},
}


def lesson_of(folder, version=3, **step):
    head = {"format": "morphviz-lesson", "version": version, "title": "Mine"}
    (folder / "mine.json").write_text(json.dumps(head | {"steps": [{"workspace": PICTURE} | step]}))
    return read_lesson(folder / "mine.json")


def shown(step, workspace=None, **how):
    request = load_request(workspace or step.workspace, pytest.fail)
    return step_text(step, Composer().final_scene(request), **how)


def on_sound(step, folder, samples):
    soundfile.write(folder / "own.wav", samples, 16_000)
    return step.on(Workspace(Recording(folder / "own.wav")))


def test_numbers_follow_the_sound_and_the_sliders(tmp_path):
    text = "{pitch_hz} {period_ms} {true_period_samples} {periods_in_M} {M} {M (b)} {stress.snr}"
    (step,) = lesson_of(tmp_path, text=text).steps
    own = on_sound(step, tmp_path, vowel(200, 1)).with_values("morph-time", {"M": 61})
    words = shown(step, own.with_values("stress", {"snr": -3}))
    assert words.text == "200 5.0 40 1.5 61 21 −3"
    assert words.caveat == "The true pitch is unknown, so the detector consensus estimates it."
    assert step_text(step, None).text == " ".join("…" * 7)


def test_a_number_that_the_picture_lacks_is_not_made_up(tmp_path):
    (step,) = lesson_of(tmp_path, text="{period_ms} ms, {ffe (a)} %").steps
    words = shown(step, step.workspace)
    assert re.fullmatch(r"[\d.]+ ms, \? %", words.text) and "? stands for" in words.caveat
    deaf = step.workspace.with_values("morph-time", {"voicing": 1})
    assert shown(step, deaf).text == "? ms, ? %"


def test_what_holds_only_for_the_example_is_marked_once_the_picture_is_another(tmp_path):
    written = {"text": "Always. {example: It is flat. And low.}", "try": "Do. {example: It sags.}"}
    (step,) = lesson_of(tmp_path, **written).steps
    assert shown(step)[1:] == ("Always. It is flat. And low.", "Do. It sags.", "")
    moved = shown(step, step.workspace.with_values("morph-time", {"M": 61}))
    assert moved[1:3] == ("Always. It is flat.† And low.†", "Do. It sags.")
    assert "own settings" in moved.caveat
    other = shown(step, on_sound(step, tmp_path, vowel(200, 1)))
    assert other.task == "Do. It sags.†" and "† True of the lesson's example" in other.caveat


def test_the_web_page_has_its_own_words(tmp_path):
    (step,) = lesson_of(tmp_path, text="{window: Press S.} {page: Slide.} Press A.").steps
    assert shown(step).text == "Press S. Press A."
    assert shown(step, on_page=True).text == "Slide. Move the Cursor slider."


@pytest.mark.parametrize("version", [1, 2])
def test_the_braces_of_an_older_lesson_stay_text_also_after_saving(tmp_path, version):
    text = "The set {1, 2},  {M}, {{x}}, {example: y} and } or {"
    written = {"text": text, "try": text, "question": {"text": text}, "equation": "{M}"}
    save_lesson(tmp_path / "again.json", lesson_of(tmp_path, version, **written))
    (step,) = read_lesson(tmp_path / "again.json").steps
    assert shown(step) == (text, text, text, "") and step.equation == "{M}"
    other = shown(step, on_sound(step, tmp_path, vowel(200, 1)))
    assert other.caveat.startswith("The text describes the example.")


@given(st.lists(st.sampled_from(["{", "}", "M", "example: ", " (a)", "\n"])).map("".join))
def test_any_text_is_parsed_or_refused_and_survives_escaping(text):
    assert "".join(fields.parse(fields.escaped(text))) == text
    try:
        fields.parse(text)
    except MorphvizError as error:
        assert "brace" in str(error)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{period}", "did you mean period_ms"),
        ("{ffe (c)}", "names a panel"),
        ("{pitch_hz (a)}", "takes no panel"),
        ("{example: It is", "closing brace"),
        ("a { b", "write {{"),
    ],
)
def test_a_mistake_in_a_field_is_named(tmp_path, text, cause):
    with pytest.raises(MorphvizError, match=rf"In steps\[0\]: .*{re.escape(cause)}"):
        lesson_of(tmp_path, text=text)


def plain(label):
    return label.text().replace("\xa0", " ")


def test_the_window_scores_a_dropped_recording_until_the_lesson_ends(start, speech):
    user = start()
    pane = user.window.lesson_pane
    user.controllers.classroom.begin(find_lesson("choosing-m"), 3)
    user.settle()
    user.press("PgDown")
    assert "†" not in pane.text.text() and not pane.caveat.isVisible()
    user.drop(speech)
    seen = []
    for noise in "none", "white":
        user.choose(user.control("noise").box, noise)
        titles = " ".join(panel.canvas.plot.title for panel in user.window.stages.panels.values())
        seen.append(scores := re.findall(r"M = (\d+): FFE (\S+) %", titles))
        assert len(scores) == 3 and all(
            f"{e} % with M = {M} (" in plain(pane.text) for M, e in scores
        )
    assert seen[0] != seen[1] and pane.caveat.isVisible() and "estimate" in pane.caveat.text()
    text, first = pane.text.text(), user.workspace.chosen_panels[0]
    user.session.update(replace(user.workspace, enlarged=first))
    user.settle()
    assert pane.text.text() == text
    user.push("End")
    assert not user.session.has_reference


def test_a_lecturer_inserts_a_number_and_a_mark_and_is_told_of_a_mistake(start, speech):
    def choose(dialog, words):
        (action,) = (a for a in dialog.insert.fields.actions() if re.match(words, a.text()))
        action.trigger()

    def write(dialog):
        dialog.text.setFocus()
        QTest.keyClicks(dialog.text, "{period}")
        user.push("OK", dialog, waits=False)
        assert dialog.isVisible() and "did you mean period_ms" in dialog.preview.text()
        dialog.text.clear()
        QTest.keyClicks(dialog.text, "Short.")
        dialog.text.selectAll()
        choose(dialog, "Holds only for this example")
        QTest.keyClicks(dialog.text, " It is ")
        choose(dialog, "Detected period.* ms")
        user.push("OK", dialog, waits=False)

    user = start()
    user.drop(speech)
    with user.answering(write):
        user.edit_steps("Add")
    assert user.controllers.classroom.step.text == "{example: Short.} It is {period_ms} ms"
    times, _ = next(
        (x, y) for name, x, y in user.panels["autocorrelation"].canvas.drawn if name == "peak"
    )
    assert plain(user.window.lesson_pane.text) == f"Short. It is {times[0]:.1f} ms"


@isolated
def test_the_last_step_of_the_hour_measures_the_voice_at_the_microphone(speech):
    soundfile.write(sung := speech.with_name("sung.wav"), vowel(200, 3), 16_000)
    with PulseServer(16_000) as server, at_the_window(speech) as user:
        hour = find_lesson(HOUR)
        user.controllers.classroom.begin(hour, len(hour.steps) - 1)
        user.settle()
        record(user)
        with server.speak(sung) as speaker:
            wait_until(lambda: speaker.poll() is not None)
        user.press("R", waits=False)
        wait_until(lambda: "5.0 ms, or 40 samples" in plain(user.window.lesson_pane.text))
