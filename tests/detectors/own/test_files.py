"""A detector from a file."""

import numpy as np
import pytest

import morphviz
from morphviz.detectors import DETECTORS, configure
from morphviz.methods import sift

STEADY = """
def pitch(samples, rate, *, hertz={}):
    return [0, len(samples) / rate], [hertz, hertz]
"""


def found(detector, **parameters):
    return set(morphviz.track(np.ones(800), 8000, detector, **parameters).f0)


def test_a_path_or_its_text_works_and_every_edit_is_seen(tmp_path):
    path = tmp_path / "můj nápad.py"
    path.write_text(STEADY.format(120.0))
    assert found(path) == found(str(path)) == {120} and found(path, hertz=99.5) == {99.5}
    path.write_text(STEADY.format(130.0))
    assert found(path) == {130}
    assert configure(path).detector.name == "můj nápad" and "můj nápad" not in DETECTORS


def test_a_file_may_import_its_neighbour_whose_edits_are_seen_too(tmp_path):
    (tmp_path / "idea.py").write_text("from own_constants import HZ\n" + STEADY.format("HZ"))
    for hertz in (120.0, 130.0):
        (tmp_path / "own_constants.py").write_text(f"HZ = {hertz}")
        assert found(tmp_path / "idea.py") == {hertz}


@pytest.mark.parametrize("name", ["yin", "compare"])
def test_a_file_cannot_take_a_name_that_is_in_use(tmp_path, name):
    (tmp_path / f"{name}.py").write_text(STEADY.format(120.0))
    assert configure(tmp_path / f"{name}.py").detector.name == f"{name}.py"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_a_windows_editor_works(tmp_path, encoding):
    (tmp_path / "idea.py").write_text("# τ\n" + STEADY.format(120.0), encoding, newline="\r\n")
    assert found(tmp_path / "idea.py") == {120}


def test_a_script_is_not_run_as_main(tmp_path):
    (tmp_path / "idea.py").write_text(STEADY.format(120.0) + "if __name__ == '__main__': 1 / 0")
    assert found(tmp_path / "idea.py") == {120}


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("x = 1\ndef pitch(:\n", "idea.py, line 2: SyntaxError"),
        ("\n\nimport no_such_library", "idea.py, line 3: ModuleNotFoundError"),
        ("import sys\nsys.exit(3)", "idea.py, line 2: SystemExit"),
        ("def track(): ...", r"idea.py: The file must define def pitch\("),
        ("\0", "idea.py: (Syntax|Value)Error"),
        (
            "import numpy\ndef pitch(x, rate):\n    return numpy.fft.rfft(x, -1)",
            "idea.py, line 3: ValueError",
        ),
        (
            "from morphviz.plugin import *\nDETECTOR = Detector('a', [front_end()])",
            "idea.py, line 2: No stage gives the pitch",
        ),
        (None, "idea.py does not exist"),
    ],
)
def test_a_mistake_is_told_with_its_file_and_line(tmp_path, code, message):
    if code:
        (tmp_path / "idea.py").write_text(code)
    with pytest.raises(morphviz.MorphvizError, match=message):
        found(tmp_path / "idea.py")


def test_an_imported_module_stands_for_its_detector():
    assert DETECTORS.find(sift) is sift.DETECTOR
