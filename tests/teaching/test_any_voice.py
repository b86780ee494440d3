"""Each number in a bundled step agrees with its picture, on a real man's and a real woman's voice.

What a number must be is read off the plots and from the reference's file, and never asked of the
code that fills it in.
"""

import csv
import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

from morphviz.cli import main
from morphviz.files.examples import WOMAN
from morphviz.scene.step_text import step_text
from morphviz.teaching.lessons import HOUR, bundled_lessons, find_lesson
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from tests.gui.publish.readers import pdf_pages
from tests.teaching.picture import Picture

FIELD = re.compile(r"\{([\w.-]+)(?: \(([a-z])\))?\}")
NUMBER = r"(?<![\w.])[-−]?\d+(?:\.\d+)?"
# Numbers that belong to a paper, a definition or the program, and to no recording
CONSTANTS = re.compile(
    r"Fig\. \d|[Ll]ines? \d+( to \d+)?|13 numbered lines|over 20 % off|become ±1|below 1 kHz"
    r"|(starts at|clipped at|clip ratio of) 0\.68|bins of about 30 Hz|sooner than 1 / Fmax"
    r"|The paper takes 1\.2|its 450|within 15 Hz|down from 0\.3|8 samples to the millisecond"
)


def steps_on_recordings():
    for name in bundled_lessons():
        steps = find_lesson(name).steps
        for step in steps[-1:] if name == HOUR else steps:  # the others are borrowed
            if step.workspace.recording.path:  # the voice lab keeps its own sound
                yield pytest.param(step, id=f"{name}: {step.title}")


def filled_numbers(written, shown):
    """Each field's name and letter, with what stands in its place in the text that is shown."""
    marked = FIELD.sub("\0", written)
    words = re.sub(r"\{(example|window): ?|\}", "", re.sub(r"\{page:[^}]*\}", "", marked))
    pattern = r"(\S+?)".join(re.escape(part) for part in " ".join(words.split()).split("\0"))
    found = re.fullmatch(pattern, " ".join(shown.replace("†", "").split()))
    assert found, shown
    numbers = (float(number.replace("−", "-")) for number in found.groups())
    return list(zip(FIELD.findall(written), numbers, strict=True))


def true_pitch(recording, time):
    with recording.with_suffix(".f0.csv").open() as file:
        rows = [(float(t), float(f0 or 0)) for t, f0 in list(csv.reader(file))[1:]]
    return np.interp(time, *np.transpose(rows))


def in_picture(name, letter, picture, recording):
    """The value, and by how much the text may differ from it: half of its last digit."""
    workspace, view = picture.workspace, picture.scene.view
    panel = picture.panels["abcdefghij".index(letter)] if letter else picture.contour
    pitch = true_pitch(recording, view.detail.centre if workspace.holds_frame else view.cursor)
    if name.startswith("best_"):
        plot = picture.panels[0].plot
        (said,) = [
            w for w in (*plot.labels_of_curves, *(t.text for t in plot.side.tags)) if "best" in w
        ]
        place = {"best_value": 0, "best_second_value": 1, "best_ffe": -1}[name]
        return float(re.findall(NUMBER, said)[place]), 0
    if name == "ffe":
        return float(re.search(r"FFE ([\d.]+) %", panel.plot.title)[1]), 0
    if name in ("period_ms", "pitch_hz"):
        grown = picture.at(view.detail.end) if workspace.holds_frame else picture
        peaks = [p.drawn("peak")[0] for p in grown.panels if "peak" in p.plot.labels_of_curves]
        times, heights = picture.contour.drawn("pitch")
        period = peaks[0][0] if peaks else 1000 / 2 ** heights[np.abs(times - view.cursor).argmin()]
        return (period, 0.05) if name == "period_ms" else (1000 / period, 0.5)
    if name == "periods_in_M":
        return panel.settings["M"] * pitch / 8000, 0.05
    measured = {
        "true_pitch_hz": (pitch, 0.5),
        "true_period_ms": (1000 / pitch, 0.05),
        "true_period_samples": (8000 / pitch, 0.5),
        "cursor_s": (view.cursor, 0.005),
    }
    owner, _, parameter = name.rpartition(".")
    values = (
        vars(workspace.stress) if owner == "stress" else workspace.settings[owner or workspace.page]
    )
    return measured[name] if name in measured else (values[parameter], 0)


@pytest.mark.parametrize("speaker", ["fda-rl002", "fda-sb002"])
@pytest.mark.parametrize("step", [s for s in steps_on_recordings() if s.values[0].fields])
def test_a_filled_in_number_is_the_pictures(step, speaker, test_data):
    recording = test_data / "speech" / f"{speaker}.flac"
    own = step.on(Workspace(Recording(recording).with_companions()))
    picture = Picture(own, step.sliders)
    picture.workspace = replace(own, view=picture.scene.view)
    words = step_text(step, picture.scene)
    numbers = filled_numbers(step.text, words.text)
    assert numbers
    for (name, letter), number in numbers:
        value, slack = in_picture(name, letter, picture, recording)
        assert number == pytest.approx(value, abs=slack + 1e-6), (name, words.text)
    assert ("†" in words.caveat) == ("{example:" in f"{step.text}{step.task}{step.question}")


@pytest.mark.parametrize("step", list(steps_on_recordings()))
def test_any_other_number_is_a_constant_a_panels_own_setting_or_marked(step):
    text = FIELD.sub("", f"{step.question.text if step.question else ''} {step.text}")
    text = CONSTANTS.sub("", re.sub(r"\{example:[^}]*\}", "", text))
    for shown in step.workspace.chosen_panels:
        for name, value in shown.changes:
            text = re.sub(rf"\b{name} = {value}\b", "", text)
    assert re.findall(NUMBER, text) == []


def test_a_handout_gives_the_own_voices_period_and_scores_it_with_no_reference(
    qapp, test_data, tmp_path
):
    source = test_data / "speech" / "fda-sb002.flac"
    shutil.copy(source, me := tmp_path / "me.flac")

    def handout(title):
        number = 1 + [step.title for step in find_lesson(HOUR).steps].index(title)
        options = ["--lesson", HOUR, "--lesson-step", str(number), "--handout"]
        assert main(["figure", str(me), *options, "-o", str(tmp_path / "a.pdf")]) == 0
        return " ".join(pdf_pages(tmp_path / "a.pdf"))

    text = handout("A frame against itself")
    time, period = (float(re.search(p, text)[1]) for p in (r"at (\S+) s\.", r"here (\S+) ms"))
    assert period == pytest.approx(1000 / true_pitch(source, time), abs=0.15)
    assert "shorter shifts.† † True of the lesson's example." in text

    text = handout("What the score says")
    in_titles = re.findall(r"M = (\d+): FFE (\S+) %", text)
    assert len(in_titles) == 3 and all(f"{ffe} % with M = {M} (" in text for M, ffe in in_titles)
    assert "the detector consensus estimates it" in text


@pytest.mark.parametrize("has_view", [False, True])
def test_on_another_voice_the_shifted_frame_rests_at_the_period(has_view):
    steps = {step.title: step for step in find_lesson(HOUR).steps}
    own = Workspace(Recording(WOMAN.path))
    if has_view:
        own = replace(own, view=Picture(own, ()).scene.view)
    shifted = steps["A frame against itself"].on(own)
    picture = Picture(shifted, ())
    shift, height = map(np.nanmax, picture.panels[2].drawn("this shift"))
    period = 1000 / true_pitch(WOMAN.path, picture.scene.view.detail.centre)
    assert shift == pytest.approx(period, abs=0.15) and height > 0.5
    following = steps["Too short"].on(replace(shifted, view=picture.scene.view))
    assert following.view.cursor == pytest.approx(following.view.detail.centre)
