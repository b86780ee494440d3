"""Time from `morphviz --screenshot` to its end, and the same in turns with another checkout.

Each checkout first runs once untimed, which compiles its modules and fills its cache of formulas.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

HERE = Path(__file__).parents[1]


def start(checkout, folder, files, is_uncached):
    """Seconds on the clock and of the processor. Windows does not report the latter."""
    environment = os.environ | {
        "PYTHONPATH": str(checkout),
        "PYTHONPYCACHEPREFIX": folder,
        "PYTHONDONTWRITEBYTECODE": "",
        "XDG_CACHE_HOME": str(Path(folder, "cache")),
    }
    if is_uncached:
        shutil.rmtree(Path(folder, "cache", "morphviz"), ignore_errors=True)
    command = [sys.executable, "-m", "morphviz", *files, "--screenshot", "window.png"]
    began, before = time.perf_counter(), os.times()
    subprocess.run(command, cwd=folder, env=environment, check=True)
    took, after = time.perf_counter() - began, os.times()
    return took, sum(after[2:4]) - sum(before[2:4])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, nargs="?", help="another checkout's folder")
    parser.add_argument("--file", type=Path, help="a recording (default: each one's own example)")
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--uncached", action="store_true", help="with no formula cached (Linux)")
    arguments = parser.parse_args()
    files = [arguments.file.resolve()] if arguments.file else []
    checkouts = {"here": HERE} | ({"other": arguments.other.resolve()} if arguments.other else {})
    times = {name: [] for name in checkouts}
    with tempfile.TemporaryDirectory() as folder:
        for turn in range(1 + arguments.rounds):
            for name in list(checkouts)[:: -1 if turn % 2 else 1]:
                times[name].append(start(checkouts[name], folder, files, arguments.uncached))
    timed = {name: np.array(rounds[1:]) for name, rounds in times.items()}
    if arguments.other:
        timed["ratio"] = timed["here"] / timed["other"]  # of neighbours, which met the same load
    print(f"{'Median':<8}{'clock s':>10}{'processor s':>14}")
    for name, rounds in timed.items():
        print("{:<8}{:>10.2f}{:>14.2f}".format(name, *np.median(rounds, axis=0)))


if __name__ == "__main__":
    main()
