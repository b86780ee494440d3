"""The commands that need Qt, each in a process of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

from morphviz.cli import main
from morphviz.teaching.lessons import bundled_lessons, find_lesson
from morphviz.workspace.format import save_workspace
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from tests.gui.mishaps import leave_take_behind
from tests.pulse import PATIENCE_S, wait_until

MORPHVIZ = [sys.executable, "-m", "morphviz"]


def without_display():
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return {name: value for name, value in os.environ.items() if name not in unset}


def run(*words):
    command = [*MORPHVIZ, *map(str, words)]
    done = subprocess.run(
        command, env=without_display(), capture_output=True, text=True, timeout=PATIENCE_S
    )
    return done.returncode, done.stderr


def test_a_screenshot_needs_no_display(speech, truth, tmp_path):
    picture = tmp_path / "window.png"
    words = speech, "--reference", truth, "--detector", "area", "--screenshot", picture
    assert run(*words) == (0, "")
    image = QImage(str(picture))
    assert image.size().toTuple() == (1366, 768)
    assert len({image.pixel(x, 400) for x in range(1000)}) > 20
    assert not Path(os.environ["XDG_CONFIG_HOME"]).exists()


def test_a_lesson_becomes_a_page_a_step_with_no_display(tmp_path):
    assert run("figure", "--lesson", "choosing-m", "-o", tmp_path / "slides.pdf") == (0, "")
    pages = re.findall(rb"/Type /Page\b", (tmp_path / "slides.pdf").read_bytes())
    assert len(pages) == len(find_lesson("choosing-m").steps)


def test_a_figure_shows_the_asked_stretch_and_settings(qapp, speech, tmp_path):
    words = [str(speech), "--start", "1.2", "--end", "1.26", "--set", "M=61"]
    assert main(["figure", *words, "-o", str(tmp_path / "a.svg")]) == 0
    assert "frame at 1.23 s" in (tmp_path / "a.svg").read_text()
    assert "M = 61" in (tmp_path / "a.svg").read_text()
    words = [str(speech), "--lesson", "choosing-m", "--lesson-step", "2"]
    assert main(["figure", *words, "-o", str(tmp_path / "b.svg")]) == 0
    assert "speech.wav" in (tmp_path / "b.svg").read_text()


def test_options_overrule_a_workspace(qapp, speech, monkeypatch, capsys):
    monkeypatch.chdir(speech.parent)
    Path("bare.f0").write_text("110\n" * 35 + "0\n" * 15 + "200\n" * 30)
    save_workspace(
        Path("work.json"), Workspace(Recording(speech)).with_values("area", {"fmin": 80})
    )
    words = "work.json --detector area --preset refined --reference bare.f0 --step 0.02 --start 1"
    assert main(["figure", *words.split(), "-o", "a.svg"]) == 0
    for text in ("Area (refined)", "Fmin = 80", "FFE", "frame at 1."):
        assert text in Path("a.svg").read_text()
    assert capsys.readouterr().err == ""


def test_lessons_are_listed_name_first(capsys):
    assert main(["lessons"]) == 0
    names = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert names == list(bundled_lessons())
    assert len(names) >= 10


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("figure -o a.gif", ".png, .svg or .pdf"),
        ("figure --start 9 -o a.png", "--start must lie before"),
        ("figure --start nan -o a.png", "--start must lie before"),
        ("figure --lesson chosing-m -o a.png", "did you mean choosing-m"),
        ("figure --lesson choosing-m --lesson-step 99 -o a.png", "not 99"),
        ("figure --lesson-step 1 -o a.png", "needs a lesson"),
        ("figure --lesson choosing-m --reference truth.csv -o a.png", "FILE"),
        ("figure --set M=2 -o a.png", "an odd number"),
        ("figure speech.wav --channel 2 -o a.png", "channel"),
        ("figure speech.wav -o nowhere/a.png", "folder does not exist"),
        ("missing.wav --screenshot a.png", "missing.wav"),
        ("--reference missing.csv --screenshot a.png", "missing.csv"),
        ("--screenshot a.jpg", ".png"),
    ],
)
def test_a_bad_argument_gets_one_line(qapp, speech, truth, monkeypatch, capsys, words, cause):
    monkeypatch.chdir(speech.parent)
    assert main(words.split()) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not list(speech.parent.glob("a.*"))


@contextmanager
def running(*command, **options):
    with subprocess.Popen(command, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@pytest.mark.skipif(not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs X11")
def test_the_real_command_on_a_real_display(speech, tmp_path):
    def xdotool(*words):
        command = ["xdotool", *map(str, words)]
        return subprocess.check_output(command, env=environment, text=True, timeout=PATIENCE_S)

    def focus(title):
        window = xdotool("search", "--sync", "--onlyvisible", "--name", title).split()[0]
        xdotool("windowfocus", "--sync", window, "sleep", 0.3)
        return window

    def is_shown(title):
        command = ["xdotool", "search", "--onlyvisible", "--name", title]
        return not subprocess.run(command, env=environment, capture_output=True).returncode

    leave_take_behind(170)
    screen = "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"
    with running("Xvfb", *screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        environment = without_display() | {"DISPLAY": f":{server.stdout.readline().strip()}"}
        with running(*MORPHVIZ, speech, env=environment, stderr=subprocess.PIPE) as app:
            focus("^morphviz$")  # the question about the take
            xdotool("key", "Escape")
            # Until it has gone, Qt passes the focus on to it, and no window manager gives it back.
            wait_until(lambda: not is_shown("^morphviz$"))
            window = focus("^speech.wav")
            xdotool("mousemove", "--window", window, 1366 - 30, 36, "click", 1)  # Diagram
            xdotool("key", "2", "ctrl+d", "ctrl+s")
            focus("^Save workspace")
            xdotool("type", tmp_path / "typed")
            xdotool("key", "Return")
            wait_until((tmp_path / "typed.json").exists)
            xdotool("windowfocus", "--sync", window, "sleep", 0.3, "key", "ctrl+q")
            focus("^morphviz$")
            xdotool("key", "Tab", "Tab", "space")  # Discard
            assert (app.communicate(timeout=PATIENCE_S)[1], app.returncode) == ("", 0)
    saved = json.loads((tmp_path / "typed.json").read_text())
    assert (saved["page"], saved["diagram"]) == ("morph-spectrum", True)
    assert not list(Path(os.environ["XDG_DATA_HOME"]).rglob("*.au"))
    preferences = Path(os.environ["XDG_CONFIG_HOME"], "morphviz", "preferences.json")
    assert json.loads(preferences.read_text())["values"]["theme"] == "dark"
