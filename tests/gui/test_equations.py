import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from platformdirs import user_cache_path
from PySide6.QtGui import QFont, QImage
from PySide6.QtWidgets import QLabel

from morphviz.gui import typesetting
from morphviz.gui.typesetting import EquationDrawing, is_typeset, typeset
from morphviz.gui.widgets.equation import EquationLabel

FRACTION = r"$f(k) = \frac{γ(x) + ξ(x)}{2}$"


def drawing(equation, width=1000):
    typeset(equation)
    return EquationDrawing(equation, QFont(), width)


def test_a_fraction_is_stacked_and_plain_text_stays_on_its_line(qapp):
    line = drawing("f").height
    assert drawing(FRACTION).height > 1.6 * line
    assert drawing(FRACTION.strip("$")).height == line


def test_a_formula_that_cannot_be_set_stays_as_text(qapp):
    assert drawing(r"$\frac{a$").height == drawing("a").height


@pytest.mark.parametrize("width", [60, 150])
def test_an_equation_fits_a_narrow_column(qapp, width):
    narrow = drawing(f"{FRACTION} for each of the bins {FRACTION}", width)
    assert width / 2 < narrow.width <= width + 1e-6


def test_a_picked_panel_shows_its_equations_typeset(user):
    panel = user.panels["autocorrelation"]
    user.click(panel, panel.rect().center())
    label = user.window.sidebar.explanation.findChild(EquationLabel)
    assert label.isVisible() and is_typeset(label.equation)
    assert label.accessibleName().startswith("r(τ) = (Σ c(n) · c(n + τ)) / (Σ c(n)²)")
    assert label.height() >= drawing(label.equation, label.width()).height > 30


def test_a_figure_sets_the_equations_of_its_panels(user, tmp_path):
    svg = ElementTree.parse(user.export(tmp_path / "a.svg", "Figure"))
    text = " ".join(svg.getroot().itertext())
    assert "(eq. 5, 7)" in text and "(eq. 6, 8)" in text
    assert "$" not in text and "φ" not in text  # a formula is drawn as outlines


@pytest.mark.parametrize(("version", "asks"), [(1, {}), (2, {}), (2, {"typeset": True})])
def test_a_lessons_equation_is_typeset_only_if_it_asks(user, speech, tmp_path, version, asks):
    step = {"equation": "$a_1$ or $b$", "workspace": {"recording": speech.name}} | asks
    lesson = {"format": "morphviz-lesson", "version": version, "title": "Mine", "steps": [step]}
    (tmp_path / "mine.json").write_text(json.dumps(lesson))
    user.drop(tmp_path / "mine.json")
    pane = user.window.lesson_pane
    as_written = [label.text() for label in pane.findChildren(QLabel) if label.isVisible()]
    assert pane.formulas.isVisible() == bool(asks) == (step["equation"] not in as_written)


def test_a_second_start_draws_the_same_without_the_slow_libraries(tmp_path):
    def start(picture):
        code = (
            "import sys; from morphviz.cli import main; main(['--screenshot', sys.argv[1]]);"
            "print(*{'ziamath', 'av'} & set(sys.modules))"
        )
        command = [sys.executable, "-c", code, tmp_path / picture]
        return subprocess.check_output(command, text=True).split(), QImage(str(command[-1]))

    (first_loaded, first), (second_loaded, second) = start("first.png"), start("second.png")
    assert (first_loaded, second_loaded) == (["ziamath"], [])
    assert first == second and not first.isNull()


@pytest.mark.parametrize("kept", [0, 200, -8])
def test_a_cached_formula_that_was_cut_short_is_set_again(qapp, monkeypatch, kept):
    monkeypatch.setattr(typesetting, "_formulas", {})
    height = drawing(FRACTION).height
    (cached,) = user_cache_path().rglob("*.svg")
    whole = cached.read_bytes()
    cached.write_bytes(whole[:kept])
    typesetting._formulas.clear()
    assert not is_typeset(FRACTION)
    assert drawing(FRACTION).height == height and cached.read_bytes() == whole
