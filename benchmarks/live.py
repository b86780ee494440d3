"""How far the live view is behind the microphone, on a private PulseAudio server.

Synthetic speech with clicks is played into a virtual microphone. The delay runs from the moment
at which a second listener, with a buffer of 5 ms, hears a click until the window has painted it.
"""

import os
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import soundfile
from PySide6.QtCore import QEvent, QObject

from benchmarks import driver
from morphviz.dsp import FRAME_RATE
from morphviz.gui import app
from tests.pulse import PulseServer

RATE, SECONDS = 48_000, 14
FIRST_CLICK_S, CLICKS_EVERY_S = 3, 0.37
SPEECH_LEVEL, CLICK_LEVEL = 0.2, 0.9
LISTEN = ["parec", "--latency-msec=5", f"--rate={RATE}", "--channels=1", "--format=float32le"]


def speech_with_clicks(folder):
    path = driver.write_speech(Path(folder, "speech.wav"), SECONDS, RATE)
    samples = SPEECH_LEVEL * soundfile.read(path)[0]
    for start in np.arange(FIRST_CLICK_S * RATE, len(samples) - RATE, round(CLICKS_EVERY_S * RATE)):
        samples[start : start + RATE // 1000] = CLICK_LEVEL
    soundfile.write(path, samples, RATE)
    return path


def note_clicks(listener, heard_at):
    was_loud = False
    while chunk := listener.stdout.read(4 * RATE // 500):
        is_loud = np.frombuffer(chunk, np.float32).max() > CLICK_LEVEL / 2
        if is_loud and not was_loud:
            heard_at.append(time.perf_counter())
        was_loud = is_loud


def clicks_in(signal):
    loud = np.flatnonzero(signal.hops[1] > CLICK_LEVEL / 2) / FRAME_RATE
    return np.count_nonzero(np.diff(loud, prepend=-1) > CLICKS_EVERY_S / 2)


class PaintWatch(QObject):
    """Notes the end of the repaint in which each click first shows."""

    def __init__(self, window):
        super().__init__(window)
        self.seen_at = []
        window.installEventFilter(self)

    def eventFilter(self, window, event):
        session = window.session
        if event.type() != QEvent.Type.UpdateRequest or not session.is_live or not session.scene:
            return False
        signal = session.scene.recording.signal
        window.event(event)
        if not signal.is_complete:
            self.seen_at += [time.perf_counter()] * (clicks_in(signal) - len(self.seen_at))
        return True


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        PulseServer(RATE) as server,
        subprocess.Popen(LISTEN, stdout=subprocess.PIPE) as listener,
    ):
        os.environ["XDG_DATA_HOME"] = folder
        path, heard_at = speech_with_clicks(folder), []
        ear = threading.Thread(target=note_clicks, args=(listener, heard_at), daemon=True)
        ear.start()
        window = driver.open_window(path)
        recording, session = window.controllers.microphone, window.session
        recording.toggle()
        speaker = server.speak(path)
        watch = PaintWatch(window)
        app.wait_until(lambda: speaker.poll() is not None)
        recording.stop()
        session.close()
        listener.terminate()
        ear.join()
    seen_at = watch.seen_at
    if len(seen_at) != len(heard_at):
        sys.exit(f"{len(heard_at)} clicks were heard, and {len(seen_at)} were seen.")
    delays = 1000 * np.subtract(seen_at, heard_at)
    print(f"{len(delays)} clicks: median {np.median(delays):.0f} ms, worst {delays.max():.0f} ms")


if __name__ == "__main__":
    main()
