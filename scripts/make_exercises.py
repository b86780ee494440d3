"""Writes the homework's exercises from its solved copy, which is the one to edit."""

import json
import re
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "docs" / "homework"
SOLVED, EXERCISES = FOLDER / "solved.ipynb", FOLDER / "exercises.ipynb"

# The marks are nbgrader's, so a course that uses it can grade the same file.
_SOLUTION = re.compile(r"( *)### BEGIN SOLUTION\n.*?### END SOLUTION", re.DOTALL)
_BLANKS = {
    "code": r'\1raise NotImplementedError("replace this line with your code")',
    "markdown": "*Your answer:*",
}


def exercises() -> str:
    notebook = json.loads(SOLVED.read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        source = _SOLUTION.sub(_BLANKS[cell["cell_type"]], "".join(cell["source"]))
        cell["source"] = source.splitlines(keepends=True)
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    EXERCISES.write_text(exercises(), encoding="utf-8")
