"""The worklist of a thousand short files, and a long recording with much work on it.

`python -m benchmarks.worklist [COUNT]` runs the first, and `... worklist long` the second. The
window's longest pause is the longest time for which its thread took no event. Needs Linux or macOS.
"""

import os
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import soundfile

from morphviz.files.examples import MAN, WOMAN

SECONDS, CHANGED = 2, 10
LONG_S, CORRECTIONS, INTERVALS = 1800, 2000, 20_000


class Pauses:
    def __init__(self):
        from PySide6.QtCore import Qt, QTimer

        self.start, self._ticks = time.perf_counter(), [time.perf_counter()]
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(lambda: self._ticks.append(time.perf_counter()))
        self._timer.start()

    @property
    def seconds(self):
        return time.perf_counter() - self.start

    def __str__(self):
        pauses = 1000 * np.diff([*self._ticks, time.perf_counter()])
        return f"pauses {np.percentile(pauses, 99):.0f} ms (99 %), at worst {pauses.max():.0f} ms"


def write_files(folder, count, seed):
    voices, random = (
        [soundfile.read(each.path) for each in (MAN, WOMAN)],
        np.random.default_rng(seed),
    )
    for number in range(count):
        samples, rate = voices[number % 2]
        part = np.resize(np.roll(samples, random.integers(len(samples))), SECONDS * rate)
        noise = random.normal(size=len(part)) * random.uniform(0.001, 0.03)
        soundfile.write(folder / f"{number:04}.wav", part + noise, rate)


def visit(title, folder):
    """In a new window, which has only the cache on disk."""
    from benchmarks import driver
    from morphviz.batch.pool import cores
    from morphviz.gui import app

    window = driver.open_window(MAN.path)
    window.session.turn_to("consensus")
    app.settle(window)
    scores, before, pauses = window.controllers.folder_scores, sum(os.times()[:4]), Pauses()
    scores.open(folder)
    app.wait_until(lambda: window.folder.pane.table.sheet.rows)
    names = pauses.seconds
    app.wait_until(lambda: scores.worklist.last and scores.worklist.last.outcomes)
    first = pauses.seconds
    app.wait_until(lambda: scores.worklist.last.is_complete and window.session.is_settled)
    busy = (sum(os.times()[:4]) - before) / pauses.seconds
    print(
        f"{title}: names {names:.2f} s, first numbers {first:.2f} s, all {pauses.seconds:.1f} s, "
        f"{busy:.1f} of {cores()} cores, {pauses}"
    )
    window.close()


def worklist(folder, count):
    write_files(folder, count, 0)
    visit(f"{count} files of {SECONDS} s", folder)
    visit("second visit", folder)
    write_files(folder, CHANGED, 1)
    visit(f"after {CHANGED} have changed", folder)


def long_recording(folder):
    from benchmarks import driver
    from morphviz.gui import app
    from morphviz.workspace.corrections import Correction, Corrections
    from morphviz.workspace.format import save_workspace
    from morphviz.workspace.recording import Recording
    from morphviz.workspace.state import Workspace
    from morphviz.workspace.view import Span

    sound, step = driver.write_speech(folder / "long.wav", LONG_S), LONG_S / INTERVALS
    rows = (f'{n * step:.3f} {(n + 1) * step:.3f} "w{n}"' for n in range(INTERVALS))
    head = f'"ooTextFile"\n"TextGrid"\n0 {LONG_S} <exists> 1 "IntervalTier" "w" 0 {LONG_S}'
    (labels := folder / "long.TextGrid").write_text("\n".join([head, str(INTERVALS), *rows]))
    stretches = tuple(Correction(90 * n, (123.456,) * 20) for n in range(CORRECTIONS))
    recording = Recording(sound, labels=labels, corrections=Corrections(stretches))
    save_workspace(folder / "long.json", Workspace(recording))
    window = driver.open_window(MAN.path)
    session = window.session
    for title in ("the workspace", "again, with its work beside the sound"):
        pauses = Pauses()
        window.controllers.documents.open(folder / "long.json")
        app.settle(window)
        print(f"{title}: {pauses}")
        assert len(session.loaded.tiers[0].intervals) == INTERVALS
        saves = []
        for frame in range(30, 60, 3):
            made = session.workspace.recording.corrections.with_pitches(
                frame, np.full(2, pauses.start % 99 + 60)
            )
            start = time.perf_counter()
            session.edit(session.workspace.with_recording_changed(corrections=made))
            saves.append(1000 * (time.perf_counter() - start))
            app.settle(window)
        print(f"  a saved correction: {np.median(saves):.0f} ms, at worst {max(saves):.0f} ms")
    pauses = Pauses()
    session.move(lambda view: replace(view, range=Span(0, LONG_S)))
    app.settle(window)
    print(f"zooming out to all of it: {pauses}")
    window.close()


def main():
    with tempfile.TemporaryDirectory() as name:
        home, folder = Path(name, "home"), Path(name, "corpus")
        folder.mkdir()
        os.environ.update(XDG_CACHE_HOME=str(home), XDG_DATA_HOME=str(home))
        if sys.platform == "darwin":
            os.environ["HOME"] = str(home)
        match sys.argv[1:]:
            case ["long"]:
                long_recording(folder)
            case counts:
                worklist(folder, int(counts[0]) if counts else 1000)


if __name__ == "__main__":
    main()
