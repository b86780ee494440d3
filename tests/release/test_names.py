"""A program that was written against a release keeps working. Never edit a release's `.txt`."""

from pathlib import Path

from morphviz.detectors import DETECTORS
from morphviz.exhibits import EXHIBITS
from tests.release.surface import surface

LISTS = sorted(Path(__file__).parent.glob("*.txt"))
RELEASED = [line for path in LISTS for line in path.read_text("utf-8").splitlines()]
ACCEPTED = [line.split(maxsplit=3)[1:] for line in RELEASED if line.startswith("accepts ")]
PAGES = {name: EXHIBITS.get(name) or DETECTORS[name] for name, _, _ in ACCEPTED}


def test_every_released_name_is_still_there():
    today = set(surface(PAGES))
    assert [line for line in RELEASED if line not in today and "accepts " not in line] == []


def test_every_released_parameter_takes_its_released_values():
    """A range may grow, so its old ends are tried and not compared."""
    for page, name, value in ACCEPTED:
        parameter = PAGES[page].parameter(name)
        assert parameter.parse(parameter.text(parameter.parse(value))) == parameter.parse(value)
