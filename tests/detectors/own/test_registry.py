"""Detectors from installed packages."""

import pytest

from morphviz.detectors.registry import OURS, Registry
from morphviz.errors import MorphvizError

ENTRIES = """[morphviz.detectors]
as-module = lab_package
as-function = lab_package:pitch
as-detector = tests.detectors.examples:COMB
broken = no_such_module
yin = lab_package
"""


@pytest.fixture
def registry(tmp_path, monkeypatch):
    (tmp_path / "lab_package.py").write_text("def pitch(samples, rate, *, a=2):\n    return [], []")
    information = tmp_path / "lab_package-1.0.dist-info"
    information.mkdir()
    (information / "METADATA").write_text("Name: lab-package\nVersion: 1.0\n")
    (information / "entry_points.txt").write_text(ENTRIES)
    monkeypatch.syspath_prepend(tmp_path)
    return Registry()


def test_packages_follow_ours_under_their_entry_points_names(registry):
    assert list(registry) == [*OURS, "as-detector", "as-function", "as-module"]
    assert all(registry.find(name).name == name for name in registry)
    assert registry["as-module"].preset()["a"] == 2 and "comb" in registry["as-detector"].stage


def test_a_broken_package_or_a_taken_name_is_left_out_with_a_word(registry):
    assert registry["yin"].title == "YIN"
    taken, broken = registry.problems()
    assert "yin (lab_package) is left out: its name is taken" in taken
    with pytest.raises(MorphvizError, match="No module named 'no_such_module'") as refusal:
        registry.find("broken")
    assert str(refusal.value) == broken
