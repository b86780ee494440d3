"""The same exports from the File menu, which runs them beside the window."""

import pytest

from morphviz.gui.publish import animation, handout, page_pictures
from tests.gui.publish.readers import frames, pdf_millimetres, pdf_pages

SHOWN = {"morph-time": ["autocorrelation", "thresholds", "clipped"]}  # the first goes to the right
STEP = {
    "text": "As it is written.",
    "sliders": ["morph-time.clipper", "morph-time.M"],
    "workspace": {"recording": "example:low-vowel.flac", "panels": SHOWN},
}


@pytest.fixture
def teacher(user, write_lesson, tmp_path):
    user.drop(write_lesson(tmp_path, STEP, STEP | {"sliders": []}))
    return user


def test_a_lessons_exports_wait_for_a_lesson(user):
    offered = set(user.entries("File", "Export"))
    assert {"Animation", "Figure for a paper"} <= offered
    assert not {"Lesson as handout", "Lesson as web page"} & offered


def test_the_menu_saves_the_lesson_as_written_and_as_the_command_does(teacher, figure, tmp_path):
    teacher.set("M", 71)
    teacher.export(tmp_path / "a.pdf", "Lesson as handout")
    teacher.export(tmp_path / "a.html", "Lesson as web page")
    assert figure("mine.json --handout -o b.pdf")[0] == figure("mine.json -o b.html")[0] == 0
    assert pdf_pages("a.pdf") == pdf_pages("b.pdf")
    assert "M = 91" in pdf_pages("a.pdf")[0] and not teacher.notices
    assert (tmp_path / "a.html").read_bytes() == (tmp_path / "b.html").read_bytes()


def test_a_figure_for_a_paper_has_the_asked_width_and_the_screens_letters(teacher, tmp_path):
    def fill_in(dialog):
        teacher.type(dialog.millimetres, "85")

    with teacher.answering(fill_in, path := tmp_path / "a.pdf"):
        teacher.menu("File", "Export", "Figure for a paper")
    assert pdf_millimetres(path)[0] == pytest.approx(85, abs=0.2)
    titles = [panel.canvas.plot.title for panel in teacher.panels.values()]
    assert sorted(titles) == ["(a) Thresholds", "(b) Clipped by both", "(c) Autocorrelation"]
    assert all(title in pdf_pages(path)[0] for title in titles)


def test_the_animations_dialog_stays_until_its_values_will_do(user, tmp_path):
    def fill_in(dialog):
        user.choose(dialog.moving, "M", waits=False)
        user.type(dialog.first, "20")
        assert dialog.isVisible() and "an odd number" in dialog.remark.text()
        user.type(dialog.first, "21", then=None)
        user.type(dialog.last, "23")

    with user.answering(fill_in, path := tmp_path / "a.mp4"):
        user.menu("File", "Export", "Animation")
    assert len(frames(path, every=10)) == 4 and not user.notices


@pytest.mark.parametrize(
    ("entry", "name", "painting"),
    [
        ("Lesson as handout", "a.pdf", (handout._PdfPages, "print")),
        ("Lesson as web page", "a.html", (page_pictures.StepPictures, "_make_room")),
        ("Animation", "a.gif", (animation, "_picture")),
    ],
)
def test_cancelling_halfway_keeps_the_earlier_file(
    entry, name, painting, teacher, tmp_path, monkeypatch
):
    paint, cancel = getattr(*painting), teacher.window.status.cancel

    def paint_and_cancel(*arguments):
        cancel.click()
        return paint(*arguments)

    monkeypatch.setattr(*painting, paint_and_cancel)
    monkeypatch.setattr(animation, "_SECONDS", 1)
    (path := tmp_path / name).write_text("earlier")
    with teacher.answering(*["OK"] * (entry == "Animation"), path, "Yes"):
        teacher.menu("File", "Export", entry)
    assert path.read_text() == "earlier" and not list(tmp_path.glob(".*"))
    assert not teacher.notices
