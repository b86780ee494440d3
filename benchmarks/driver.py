"""Drives the real window for the benchmarks, and tells when a change is on the screen."""

import os
import time
from pathlib import Path

import numpy as np
import soundfile

from morphviz.files.examples import EXAMPLES
from morphviz.gui.display import use_no_display

if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
    use_no_display()

from PySide6.QtWidgets import QApplication

from morphviz.gui import app
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.widgets.sidebar.controls import NumberControl, RangeControl
from morphviz.gui.widgets.sidebar.strips import Strip
from morphviz.gui.window import Window

STEPS = 40
PAUSE_S = 0.016  # a mouse reports about sixty times a second


def write_speech(path, seconds, rate=16_000):
    """The synthetic utterance, repeated to any length, with its exact pitch beside it."""
    import soxr

    samples, own_rate = soundfile.read(EXAMPLES[0].path, dtype="float32")
    pitch = np.loadtxt(EXAMPLES[0].path.with_suffix(".f0.csv"), delimiter=",", skiprows=1)[:, 1]
    samples = soxr.resample(samples, own_rate, rate)
    with soundfile.SoundFile(path, "w", rate, 1, "PCM_16") as file:
        while (left := round(seconds * rate) - file.frames) > 0:
            file.write(samples[:left])
    times = np.arange(round(seconds * 100)) / 100
    rows = np.column_stack([times, np.resize(pitch, len(times))])
    np.savetxt(path.with_suffix(".f0.csv"), rows, "%.2f", ",", header="time_s,f0_hz", comments="")
    return path


def new_window(size=(1366, 768)):
    app.application()
    window = Window(Preferences(None))
    window.resize(*size)
    window.show()
    return window


def open_window(path, size=(1366, 768)):
    window = new_window(size)
    window.controllers.documents.open(Path(path))
    app.settle(window)
    return window


def finish_painting():
    """Paint all that is due, and hand it to the display."""
    QApplication.processEvents()
    QApplication.sync()


def idle(seconds):
    end = time.perf_counter() + seconds
    while time.perf_counter() < end:
        QApplication.processEvents()
        time.sleep(0.002)


def wait_for_strips(window):
    """They fill in while the window is idle, which `app.settle` does not wait for."""
    app.settle(window)
    strips = [
        strip for strip in window.findChildren(Strip) if strip.isVisible() and strip.isEnabled()
    ]
    app.wait_until(lambda: all(strip.errors and not strip.is_stale for strip in strips))


def main_sliders(window):
    """(name, slider, positions) for each main slider in view. No position comes twice."""
    for name, control in window.sidebar.controls.controls.items():
        if not (control.parameter.main and control.isEnabled()):
            continue
        if isinstance(control, RangeControl):
            low, high = control.slider.value()
            around = range(-STEPS * 2, STEPS * 2, 4)
            yield "fmin", control.slider, [(low + step + 1, high) for step in around]
            yield "fmax", control.slider, [(low, high + step + 1) for step in around]
        elif isinstance(control, NumberControl):
            here, last = control.slider.value(), control.slider.maximum()
            stride = max(last // (2 * STEPS), 1)
            first = min(max(here - stride * STEPS // 2, 0), max(last - stride * STEPS, 0))
            stops = range(first, last + 1, stride)
            yield name, control.slider, [stop for stop in stops if stop != here][:STEPS]


def drag(window, slider, positions):
    return list(dragging(window, slider, positions))


def dragging(window, slider, positions, clock=time.perf_counter):
    """Milliseconds from each change of the slider to the finished repaint of its result."""
    session, before = window.session, window.session.workspace
    slider.parent().dragging.emit(True)
    app.settle(window)
    for position in positions:
        settings, start = session.workspace.on_page, clock()
        slider.setValue(position)
        if session.workspace.on_page == settings:
            continue
        app.wait_until(lambda: session.is_current)
        finish_painting()
        delay = 1000 * (clock() - start)
        assert session.scene.request.workspace.on_page == session.workspace.on_page
        idle(PAUSE_S)
        yield delay
    slider.parent().dragging.emit(False)
    session.update(before)
    app.settle(window)
