"""The sliders' latency with a map open against that without, and how soon the map appears.

The two take turns, each in a new window, so that no result comes from a cache. The measure is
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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", help="a recording (default: synthetic speech)")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--detector", action="append")
    parser.add_argument("--cpu", action="store_true")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu else time.perf_counter
    medians, openings = defaultdict(lambda: ([], [])), defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        path = arguments.file or driver.write_speech(Path(folder, "5.wav"), 5)
        for detector in arguments.detector or ("morph-time", "morph-spectrum"):
            for turn in range(2 * arguments.rounds):
                window, has_map = driver.open_window(path), turn % 4 in (1, 2)
                window.session.turn_to(detector)
                app.settle(window)
                if has_map:
                    openings[detector].append(open_map(window))
                for name, slider, positions in driver.main_sliders(window):
                    delays = driver.drag(window, slider, positions, clock)
                    medians[f"{detector}.{name}"][has_map].append(np.median(delays))
                window.close()
    print(f"{'Slider':<32}{'no map ms':>10}{'map of M':>10}{'ratio':>8}")
    for slider, rounds in medians.items():
        without, with_map = map(min, rounds)  # load only ever adds time
        print(f"{slider:<32}{without:>10.1f}{with_map:>10.1f}{with_map / without:>8.2f}")
    for detector, times in openings.items():
        print(
            "{}: coarse after {:.0f} ms, whole after {:.0f} ms".format(detector, *np.min(times, 0))
        )


if __name__ == "__main__":
    main()
