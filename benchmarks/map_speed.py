"""What one value of a map costs against one run of Praat, and how a folder uses the cores.

Praat and the maps take turns on each recording, from samples in memory, and CPU time is counted.
A map's time includes resampling, the stages that its rows share, and scoring.
"""

import argparse
import os
import time
from collections import Counter
from pathlib import Path

import numpy as np

import morphviz
from benchmarks import peers, speech
from morphviz.batch.folders import ScanFolder
from morphviz.batch.pool import cores
from morphviz.detectors import configure
from morphviz.engine.jobs import no_progress
from morphviz.engine.signal import Signal
from morphviz.engine.stress import Stress
from morphviz.sweeps.files import SweepFolder
from morphviz.sweeps.frames import MapFrames
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.pieces import Source, Sweep
from morphviz.sweeps.standard import Standard
from morphviz.workspace.swept import Swept

MAPS = ("morph-time", "M"), ("morph-spectrum", "M"), ("morph-spectrum", "P")


def grid_of(detector, name):
    return Grid.over([Swept(name)], configure(detector), Stress())


def source_of(utterance):
    return Source(Signal.of(utterance.samples, utterance.rate), Standard(utterance.reference))


def cpu_seconds(utterances, rounds):
    """By what was run; for each recording, of the quickest round."""
    praat = peers.praat()
    runs = {peers.PRAAT: lambda u: praat(u.samples, u.rate)}
    runs |= {m: lambda u, m=m: MapFrames(grid_of(*m), source_of(u)).run() for m in MAPS}
    totals = Counter()
    for utterance in utterances:
        quickest = dict.fromkeys(runs, np.inf)
        for _ in range(rounds):
            for name, run in runs.items():
                start = time.process_time()
                run(utterance)
                quickest[name] = min(quickest[name], time.process_time() - start)
        totals.update(quickest)
    return totals


def stages_run_once(detector, name, utterance):
    """How many stages ran once a block or less, and how many ran at all."""
    source = source_of(utterance)
    sweep = Sweep(grid_of(detector, name), source)
    blocks = {piece.contours.times[0] // 4 for piece in sweep.pieces(no_progress)}
    return sum(count <= len(blocks) for count in sweep.computed.values()), len(sweep.computed)


def unequal_rows(detector, name, utterances):
    unequal = 0
    for u in utterances:
        swept = morphviz.sweep(u.samples, u.rate, detector, over=name, reference=u.reference)
        for value, f0 in zip(swept.values, swept.f0, strict=True):
            alone = morphviz.track(u.samples, u.rate, detector, **{name: value})
            unequal += not np.array_equal(f0, alone.f0, equal_nan=True)
    return unequal


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="speech with references")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--every", type=int, default=1, help="time only every N-th recording")
    arguments = parser.parse_args()
    utterances = speech.read_folder(arguments.folder)[:: arguments.every]
    seconds = cpu_seconds(utterances, arguments.rounds)
    sound = sum(len(u.samples) / u.rate for u in utterances)
    print(f"{len(utterances)} recordings, {sound:.0f} s; Praat takes {seconds[peers.PRAAT]:.2f} s")
    print(f"{'Map':<20}{'values':>7}{'s a value':>11}{'of Praat':>10}{'stages run once':>17}  rows")
    for detector, name in MAPS:
        count = len(grid_of(detector, name).points)
        each = seconds[detector, name] / count
        once = "{} of {}".format(*stages_run_once(detector, name, utterances[0]))
        unequal = unequal_rows(detector, name, utterances[::10])
        print(
            f"{f'{detector} {name}':<20}{count:>7}{each:>11.3f}"
            f"{each / seconds[peers.PRAAT]:>10.3f}{once:>17}  {unequal} differ from track"
        )
    before, start = os.times(), time.perf_counter()
    swept = SweepFolder(grid_of(*MAPS[0]), ScanFolder(arguments.folder).run()).run()
    wall, busy = time.perf_counter() - start, sum(os.times()[:4]) - sum(before[:4])
    print(
        f"The folder's map of {' '.join(MAPS[0])}, {len(swept.files)} files: {wall:.1f} s, "
        f"with {busy / wall:.1f} of {cores()} cores busy"
    )


if __name__ == "__main__":
    main()
