import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PySide6.QtGui import QImage

import morphviz
from morphviz import MorphvizError
from morphviz.api import figures
from morphviz.files.examples import MAN
from morphviz.plugin import Axis, Detector, Frames, front_end, peak_ending, stage
from tests.signals import vowel

RATE, PNG = 16_000, b"\x89PNG"
SOUND = vowel(120, 0.5)

# Draws before a Qt application is made, and then from its main thread and another while it runs.
BESIDE_AN_APPLICATION = """
import gc, os, sys, threading
import morphviz
sound = morphviz.load("example:low-vowel.flac")
figure, environment = morphviz.figure(sound.samples, sound.rate), dict(os.environ)
pictures = [figure._repr_png_()]
assert "PySide6" not in sys.modules and dict(os.environ) == environment

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
app = QApplication(["mine", "-platform", "minimal"])
def draw():
    pictures.append(morphviz.figure(sound.samples, sound.rate)._repr_png_())
def draw_twice():
    (thread := threading.Thread(target=draw)).start()
    draw()
    thread.join()
    app.quit()
QTimer.singleShot(0, draw_twice)
app.exec()
assert len(pictures) == 3 and len(set(pictures)) == 1
assert app.platformName() == "minimal" and gc.isenabled() and not app.allWidgets()
"""


def pixels(png):
    image = QImage.fromData(png).convertToFormat(QImage.Format.Format_RGB32)
    return np.array(image.constBits()).view(np.uint32).reshape(image.height(), -1)


@pytest.mark.parametrize(
    ("options", "keywords"),
    [
        (
            ["--start", "0.7", "--end", "0.76", "--set", "M=21"],
            {"start": 0.7, "end": 0.76, "M": 21},
        ),
        (["--detector", "autoc", "--over", "voicing"], {"detector": "autoc", "over": "voicing"}),
    ],
)
def test_it_is_the_figure_of_the_command(tmp_path, options, keywords):
    # Under the name that a caption gives to samples, so that the two can be equal.
    (sound := tmp_path / "The samples").write_bytes(MAN.path.read_bytes())
    truth, drawn = MAN.path.with_suffix(".f0.csv"), tmp_path / "drawn.png"
    command = "figure", sound, "--reference", truth, *options, "-o", drawn
    subprocess.run([sys.executable, "-m", "morphviz", *command], check=True)
    man, reference = morphviz.load(sound), morphviz.load_reference(truth)
    figure = morphviz.figure(man.samples, man.rate, reference=reference, **keywords)
    assert np.array_equal(pixels(figure._repr_png_()), pixels(drawn.read_bytes()))


def test_it_is_saved_in_each_format(tmp_path):
    figure = morphviz.figure(SOUND, RATE, "morphology", M=31)
    assert "M = 31" in repr(figure)
    for name, beginning in {"a.png": PNG, "a.SVG": b"<?xml", "a.pdf": b"%PDF"}.items():
        figure.save(str(tmp_path / name))
        assert (tmp_path / name).read_bytes().startswith(beginning)
    assert "Erosion" in (tmp_path / "a.SVG").read_text("utf-8").title()
    for name, message in {"a.jpg": r"\.png, \.svg or \.pdf", "no/a.png": "does not exist"}.items():
        with pytest.raises(MorphvizError, match=message):
            figure.save(tmp_path / name)


def test_detectors_that_exist_only_in_memory_are_drawn(tmp_path):
    def yin(samples, rate, *, hertz=120.0):
        return [0, len(samples) / rate], [hertz, hertz]

    @stage("My own curve", "$y = x$", x=Axis.PERIOD, when=lambda settings: True)
    def curve(frame: Frames) -> Frames:
        return frame.like(np.abs(frame.values), x=np.arange(len(frame.x)) / 8)

    staged = Detector("mine", [front_end(), curve, peak_ending(curve)])
    for detector, over, words in (yin, "hertz=60:240", "ertz = 120"), (staged, None, "own curve"):
        morphviz.figure(SOUND, RATE, detector, over=over).save(tmp_path / "mine.svg")
        assert words in (tmp_path / "mine.svg").read_text("utf-8").replace("\xa0", " ")


def test_it_needs_no_display_and_leaves_qt_to_the_caller(tmp_path):
    unset = "DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    (tmp_path / "pyqtgraph.py").write_text("raise SystemExit('a file in the working folder')")
    command = [sys.executable, "-X", "dev", "-c", BESIDE_AN_APPLICATION]
    ended = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (0, "")


def test_each_thread_gets_its_own_figure_also_after_the_drawing_process_has_died():
    two = [morphviz.figure(SOUND, RATE, M=M) for M in (21, 201)]
    wanted = [figure._repr_png_() for figure in two]
    process = figures._drawing_process._process
    process.kill()
    process.wait()
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lambda figure: figure._repr_png_(), two)) == wanted
    assert wanted[0] != wanted[1]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"M": 90}, "odd"),
        ({"samples": np.zeros((2, 100))}, "one channel"),
        ({"detector": "morph"}, "morph-time"),
        ({"preset": "best"}, "refined"),
        ({"start": 0.3, "end": 0.2}, "start must lie before end, from 0 to 0.50 s"),
        ({"start": "early"}, "start must lie before end"),
        ({"over": "N"}, "clip_ratio"),
        ({"over": {"M": [3]}}, "M=21:201"),
        ({"reference": "truth.csv"}, "load_reference"),
    ],
)
def test_a_refusal_comes_at_once_and_says_what_is_valid(keywords, message):
    with pytest.raises(MorphvizError, match=message):
        morphviz.figure(**{"samples": SOUND, "rate": RATE} | keywords)
