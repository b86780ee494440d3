"""Jiang and Choi's advice on M and P against a folder's maps; and an estimate as the reference."""

import argparse
from pathlib import Path

import numpy as np

from benchmarks import page, speech
from morphviz.batch.folders import ScanFolder
from morphviz.detectors import configure
from morphviz.dsp import RATE
from morphviz.engine.signal import Signal
from morphviz.engine.stress import Stress
from morphviz.methods.morph_spectrum.parameters import bin_width
from morphviz.sweeps.errors import CountErrors, lowest
from morphviz.sweeps.files import PITCH_EDGES, SweepFolder
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.pieces import Source
from morphviz.sweeps.standard import Standard
from morphviz.workspace.swept import Swept

MAPS = ("morph-time", "M"), ("morph-spectrum", "M"), ("morph-spectrum", "P")
PITCHES = 2 ** ((PITCH_EDGES[1:] + PITCH_EDGES[:-1]) / 2)  # of the bands' middles
GROUPS = [slice(first, first + 3) for first in range(9, 24, 3)]  # half-octaves from 71 to 400 Hz
PERIODS = 0.25, 0.5, 1, 1.5, 3


def grid_of(detector, *names, stress=None):
    return Grid.over([Swept(name) for name in names], configure(detector), stress or Stress())


class ByPitch:
    def __init__(self, folder, detector, name):
        swept = SweepFolder(grid_of(detector, name), folder).run()
        self.values, self.ffe = np.array(swept.pooled.grid.axes[0].values), swept.pooled.ffe
        (self.voiced, *_), self.wrong = swept.voiced_and_wrong

    def share(self, group, wanted):
        """Of the voiced frames, those wrong at the value nearest to each band's `wanted`."""
        wanted = np.broadcast_to(wanted, PITCHES.shape)
        rows = np.abs(np.log(self.values[:, None] / wanted)).argmin(axis=0)
        wrong = self.wrong[rows, np.arange(len(rows))]
        return f"{100 * wrong[group].sum() / max(self.voiced[group].sum(), 1):.0f}"

    def best(self, group):
        return str(self.values[self.wrong[:, group].sum(axis=1).argmin()])

    def pooled(self, values):
        return [f"{self.ffe[list(self.values).index(value)]:.1f}" for value in values]


def band(group):
    return "{:.0f}–{:.0f}".format(*2 ** PITCH_EDGES[[group.start, group.stop]])


def by_periods(errors):
    rows = (
        [
            band(g),
            str(errors.voiced[g].sum()),
            *(errors.share(g, n * RATE / PITCHES) for n in PERIODS),
            errors.share(g, 91),
        ]
        for g in GROUPS
    )
    return page.table(["Pitch, Hz", "Frames", *(f"M = {n:g} T" for n in PERIODS), "M = 91"], rows)


def by_values(errors, name, values, spacing=None):
    rows = [
        [band(g), *(errors.share(g, value) for value in values), errors.best(g)] for g in GROUPS
    ]
    rows.append(
        ["FFE of all frames", *errors.pooled(values), str(errors.values[lowest(errors.ffe)])]
    )
    headings = ["Pitch, Hz", *(f"{name} = {value}" for value in values), f"Best {name}"]
    if spacing:
        headings.append("Harmonic spacing, bins")
        for row, group in zip(rows, [*GROUPS, None], strict=True):
            row.append(f"{PITCHES[group][1] / spacing:.1f}" if group else "")
    return page.table(headings, rows)


def pooled(folder, in_time):
    pair = SweepFolder(grid_of("morph-spectrum", "M", "P"), folder).run().pooled
    cells = dict(zip(pair.grid.points, pair.ffe.ravel().tolist(), strict=True))
    advised = {(M, P): ffe for (M, P), ffe in cells.items() if 5 <= M <= 7 and 6 <= P <= 8}
    best = lowest(in_time.ffe)
    rows = [
        ["`morph-time`, the best M", f"M = {in_time.values[best]}", float(in_time.ffe[best])],
        ["`morph-time`, the paper's M", "M = 91", float(in_time.ffe[in_time.values == 91][0])],
    ]
    for words, choose, among in (
        ("the best pair", min, cells),
        ("the best that is advised", min, advised),
        ("the worst that is advised", max, advised),
    ):
        point = choose(among, key=among.get)
        rows.append([f"`morph-spectrum`, {words}", "M = {}, P = {}".format(*point), among[point]])
    return page.table(["For all recordings", "Values", "FFE %"], rows)


def stand_in_loss(utterances, detector, name, stress):
    """The true FFE of the value that is chosen against the estimate, less the least true FFE."""
    losses, grid = [], grid_of(detector, name)
    for utterance in utterances:
        signal = stress.applied_to(Signal.of(utterance.samples, utterance.rate))
        true, estimated = (
            CountErrors(grid, Source(signal, Standard.for_grid(grid, reference))).run().ffe
            for reference in (utterance.reference, None)
        )
        losses.append(true[lowest(estimated)] - true.min())
    return float(np.mean(losses))


def tables(path):
    folder, utterances = ScanFolder(path).run(), speech.read_folder(path)
    in_time, lengths, orders = (ByPitch(folder, *each) for each in MAPS)
    stresses = Stress(), Stress("white", 10)
    losses = (
        [f"`{d}`, {name}", *(stand_in_loss(utterances, d, name, each) for each in stresses)]
        for d, name in MAPS
    )
    spacing = bin_width(configure("morph-spectrum"))
    return {
        "advice-periods": by_periods(in_time),
        "advice-bins": by_values(lengths, "M", (3, 5, 7, 9, 13, 45), spacing),
        "advice-order": by_values(orders, "P", (4, 6, 8, 12, 20)),
        "advice-pooled": pooled(folder, in_time),
        "stand-in": page.table(["Map", "Clean", "White noise at 10 dB"], losses),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="speech with references")
    parser.add_argument("--write", action="store_true", help="put the tables into docs/accuracy.md")
    arguments = parser.parse_args()
    found = tables(arguments.folder)
    print("\n\n".join(f"## {name}\n\n{table}" for name, table in found.items()))
    if arguments.write:
        page.rewrite(found)


if __name__ == "__main__":
    main()
