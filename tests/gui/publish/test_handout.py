import numpy as np
import pytest

from morphviz.teaching.lessons import find_lesson
from tests.gui.publish.readers import pdf_millimetres, pdf_pages, pdf_picture, pdf_words, plain
from tests.teaching.picture import Checked

SMALL = {"recording": "speech.wav", "contour": False, "panels": {"morph-time": ["thresholds"]}}


def test_a_bundled_lesson_has_every_word_and_picture_in_order_on_a4(figure, tmp_path):
    assert figure("--lesson choosing-m --handout -o a.pdf") == (0, [])
    assert pdf_millimetres(tmp_path / "a.pdf") == pytest.approx([210, 297], abs=0.5)
    lesson, rest = find_lesson("choosing-m"), "".join(pdf_pages("a.pdf")).replace(" ", "")
    wanted = [lesson.title, lesson.summary]
    for number, step in enumerate(lesson.steps, 1):
        question, text, task, _ = Checked(step).words
        is_of_folder = step.workspace.chosen_panels[0].kind.is_of_folder
        caption = "The synthetic examples" if is_of_folder else step.workspace.recording.name
        wanted += [f"{number}. {step.title}", question, caption, text, task]
    for words in (plain(text).replace(" ", "") for text in wanted):
        assert words in rest
        rest = rest[rest.index(words) + len(words) :]
    colourful = np.ptp(pdf_picture("a.pdf"), axis=2) > 80
    assert colourful.sum() > 1000


def test_long_text_runs_over_within_the_margins_and_markup_stays_text(
    figure, write_lesson, speech, tmp_path
):
    words = [f"w{number}" for number in range(900)]
    step = {"title": "<b>x</b>", "text": " ".join([*words, "m" * 200]), "equation": "a < $b$"}
    write_lesson(tmp_path, step | {"try": "<i>this</i>", "workspace": SMALL})
    assert figure("mine.json --handout --no-caption -o a.pdf") == (0, [])
    text = " ".join(pages := pdf_pages("a.pdf"))
    assert len(pages) > 1 and pages[-1].endswith(f"{len(pages)} of {len(pages)}")
    assert [word for word in text.split() if word in words] == words
    assert all(part in text for part in ("Mine <b>x</b>", "a < $b$", "Try: <i>this</i>"))
    assert "speech.wav" not in text and text.count("m") >= 200
    boxes = np.array([box for _, box in pdf_words("a.pdf")])
    assert (boxes[:, :2] > 10).all() and (boxes[:, 2:] < [200, 290]).all()


def test_a_formula_is_drawn_between_the_text_and_the_try(figure, write_lesson, speech, tmp_path):
    step = {"text": "Above", "equation": r"$\frac{a}{b}$", "typeset": True, "try": "Below"}
    write_lesson(tmp_path, step | {"workspace": SMALL})
    assert figure("mine.json --handout -o a.pdf") == (0, [])
    assert "Above Try: Below" in pdf_pages("a.pdf")[0]
    boxes = dict(pdf_words("a.pdf"))
    between = pdf_picture("a.pdf")[round(5 * boxes["Above"][3]) : round(5 * boxes["Below"][1])]
    assert (between.max(axis=2) < 128).any(axis=1).sum() > 20  # rows of ink: over 4 mm


@pytest.mark.parametrize("page", ["morph-time", "morph-spectrum", "segment-path"])
def test_a_block_diagram_has_type_near_that_of_the_plots(figure, write_lesson, speech, page):
    picture = {"recording": speech.name, "page": page, "diagram": True, "contour": False}
    write_lesson(speech.parent, {"workspace": picture | {"panels": {page: ["waveform"]}}})
    assert figure("mine.json --handout -o a.pdf") == (0, [])
    words = pdf_words("a.pdf")
    plot_top = next(box[1] for word, box in words if word == "Waveform")
    heights = [box[3] - box[1] for _, box in words if box[3] < plot_top]
    assert len(heights) > 8 and min(heights) > 0.85 * np.ptp(dict(words)["Waveform"][1::2])
