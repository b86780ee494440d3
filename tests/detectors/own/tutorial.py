"""The files that a reader of the tutorial ends up with."""

import re
from functools import cache
from pathlib import Path

from morphviz.detectors.declare.detector import Source
from morphviz.detectors.user_code.files import run_source

ROOT = Path(__file__).parents[3]
PAGE = (ROOT / "docs" / "own-detector.md").read_text("utf-8")


def files():
    """The name and code of a file after each block of Python. A later block adds to its file."""
    code = {}
    for block in re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL):
        name = re.match(r"# (\w+\.py)\n", block)[1]
        code[name] = code[name].rsplit("DETECTOR =", 1)[0] + block if name in code else block
        yield name, code[name]


@cache
def detectors():
    """Ours, with the template. Praat answers for itself."""
    found = {"template": (ROOT / "resources" / "detector-template.py").read_text("utf-8")}
    found |= {
        f"tutorial-{n}": code for n, (name, code) in enumerate(files(), 1) if name != "praat.py"
    }
    return {
        name: run_source(Source(ROOT / f"{name}.py", code.encode())) for name, code in found.items()
    }
