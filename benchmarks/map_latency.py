"""The sliders' latency with a map open against that without, and how soon the map appears.

Two windows take turns at each step of a drag, so that both meet the same load. The measure is
that of `latency`; `--cpu` counts CPU time instead, for a machine that is busy with other work.
"""

import argparse
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np

from benchmarks import driver
from morphviz.gui import app


def open_map(window):
    """Milliseconds to the coarse map on the screen, and to the whole one."""
    session, start = window.session, time.perf_counter()
    window.controllers.maps.toggle()
    app.wait_until(lambda: any(placed.plot.cells for placed in session.scene.panels))
    driver.finish_painting()
    coarse = time.perf_counter() - start
    app.settle(window)
    return 1000 * coarse, 1000 * (time.perf_counter() - start)


def in_turns(windows, clock):
    """Each main slider's name, and its delays in each window."""
    for sliders in zip(*map(driver.main_sliders, windows), strict=True):
        for window in windows:
            driver.wait_for_strips(window)
        drags = [
            driver.dragging(window, slider, positions, clock)
            for window, (_, slider, positions) in zip(windows, sliders, strict=True)
        ]
        steps = list(zip(*drags, strict=True))
        yield sliders[0][0], zip(*steps, strict=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", help="a recording (default: synthetic speech)")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--detector", action="append")
    parser.add_argument("--cpu", action="store_true")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu else time.perf_counter
    every, openings = defaultdict(lambda: ([], [])), defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        path = arguments.file or driver.write_speech(Path(folder, "5.wav"), 5)
        for detector in arguments.detector or ("morph-time", "morph-spectrum"):
            for _ in range(arguments.rounds):
                windows = [driver.open_window(path) for _ in range(2)]
                for window in windows:
                    window.session.turn_to(detector)
                    driver.wait_for_strips(window)
                openings[detector].append(open_map(windows[1]))
                for name, delays in in_turns(windows, clock):
                    for known, more in zip(every[f"{detector}.{name}"], delays, strict=True):
                        known += more
                for window in windows:
                    window.close()
    print(f"{'Slider':<32}{'no map ms':>10}{'map of M':>10}{'ratio':>8}")
    for slider, delays in every.items():
        without, with_map = map(np.median, delays)
        print(f"{slider:<32}{without:>10.1f}{with_map:>10.1f}{with_map / without:>8.2f}")
    for detector, times in openings.items():
        print(
            "{}: coarse after {:.0f} ms, whole after {:.0f} ms".format(detector, *np.min(times, 0))
        )


if __name__ == "__main__":
    main()
