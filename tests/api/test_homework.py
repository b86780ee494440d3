"""The notebooks in docs/homework, and the example in docs/python.md."""

import base64
import json
import os
import re
import subprocess
import sys

import pytest

from scripts.make_exercises import EXERCISES, FOLDER, SOLVED, exercises


def test_the_exercises_are_the_solved_copy_without_its_solutions():
    text = EXERCISES.read_text(encoding="utf-8")
    assert text == exercises(), "run python -m scripts.make_exercises"
    assert "SOLUTION" not in text and "erode(dilate(" not in text
    for cell in json.loads(text)["cells"]:
        if cell["cell_type"] == "code":
            compile("".join(cell["source"]), cell["id"], "exec")


@pytest.fixture
def kernel(tmp_path, monkeypatch):
    """The name of a kernel that is this Python, with no display."""
    folder = tmp_path / "jupyter" / "kernels" / "tested"
    folder.mkdir(parents=True)
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    specification = {"argv": command, "display_name": "tested", "language": "python"}
    (folder / "kernel.json").write_text(json.dumps(specification))
    for name in "JUPYTER_DATA_DIR", "IPYTHONDIR":
        monkeypatch.setenv(name, str(tmp_path / "jupyter"))
    for name in "DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PYTHONPATH", str(FOLDER.parents[1]), prepend=os.pathsep)
    return "tested"


def test_the_solved_copy_runs_in_a_kernel_and_its_detector_opens_in_the_window(kernel, tmp_path):
    import nbformat
    from nbclient import NotebookClient

    notebook = nbformat.read(SOLVED, 4)
    nbformat.validate(notebook)
    NotebookClient(notebook, kernel_name=kernel, timeout=300).execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    pictures = [
        base64.b64decode(output.data["image/png"]) for output in outputs if "data" in output
    ]
    assert len(set(pictures)) == 3 and all(png.startswith(b"\x89PNG") for png in pictures)

    # What the answer to exercise 6 says of its table
    printed = "".join(output.get("text", "") for output in outputs)
    rows = re.findall(r"period +(\d+) +FFE(.*)", printed)
    assert len(rows) == 2
    for period, row in rows:
        at_5, at_11, *longer = map(float, row.split())
        assert min(at_5, at_11) > max(longer) and int(period) / 4 > 11
        assert max(longer[1:]) - min(longer[1:]) < 5

    command = "--detector", "my_detector.py", "--screenshot", "window.png"
    subprocess.run([sys.executable, "-m", "morphviz", *command], cwd=tmp_path, check=True)
    assert (tmp_path / "window.png").exists()


def test_the_examples_of_the_manual_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (FOLDER.parent / "python.md").read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert (tmp_path / "stages.svg").exists()
