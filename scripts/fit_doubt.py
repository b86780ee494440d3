"""Fit doubt, and measure it on speakers, noises and rooms that were left out of the fit.

    python -m scripts.fit_doubt DATA

It rewrites the weights and the table in docs/doubt.md. Run it after any change to a witness.
"""

import argparse
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import expit

from benchmarks import conditions, page, peers
from benchmarks.speech import CLEAN
from morphviz.contour import GROSS, estimate_at
from morphviz.dsp import FRAME_RATE, Array
from morphviz.scoring.doubt.measures import measures
from morphviz.scoring.doubt.model import WEIGHTS, Network
from scripts.doubt_cases import CREAK, FOLDS, SUNG, TESTED, WHITE, Case, cases

PAGE = page.PAGE.with_name("doubt.md")

_REPORTED = (
    CLEAN,
    conditions.NOISE,
    WHITE,
    conditions.LOUD_NOISE,
    conditions.ROOM,
    conditions.SECOND_SPEAKER,
    SUNG,
)
_UNITS, _STEPS, _BATCH = 24, 6000, 512
_LEARNING_RATE, _DECAY = 0.006, 0.1
_KEPT_OF_OTHERS = 0.5  # consensus is the default, and has the fewest errors to learn from


@dataclass(frozen=True, eq=False)
class Examples:
    """One contour's scored frames."""

    fold: int
    condition: str
    contour: str
    rows: Array  # (frames, measures)
    is_called_voiced: Array
    is_voiced: Array
    is_off: Array

    @property
    def is_wrong(self) -> Array:
        return self.is_off | (self.is_voiced != self.is_called_voiced)


def examples(every: Iterable[Case]) -> tuple[tuple[str, ...], list[Examples]]:
    """The measures' names, and the examples."""
    made = []
    for case in every:
        reference = case.utterance.reference
        times, true = reference.times[reference.sure], reference.f0[reference.sure]
        frames = np.ceil(times * FRAME_RATE - 0.5001).astype(int).clip(0, len(case.evidence) - 1)
        for name, track in case.contours.items():
            named, found = measures(case.evidence, track.f0), estimate_at(track, times)
            rows = np.array(list(named.values()), np.float32).T[frames]
            truth = ~np.isnan(found), ~np.isnan(true), np.abs(found - true) > GROSS * true
            made.append(Examples(case.fold, case.condition, name, rows, *truth))
    return tuple(named), made


def fit(names: tuple[str, ...], every: list[Examples]) -> Network:
    """Minimises the cross-entropy of both chances, by Adam with weight decay."""
    random = np.random.default_rng(0)
    used = [each for each in every if each.contour != peers.PRAAT]
    rows = np.concatenate([each.rows for each in used])
    targets = np.concatenate([np.column_stack([e.is_voiced, e.is_off]) for e in used])
    counts = np.concatenate([_weights(each) for each in used])
    mean, spread = rows.mean(axis=0, dtype=float), rows.std(axis=0, dtype=float) + 1e-3
    rows = _with_ones(((rows - mean) / spread).astype(np.float32))
    shapes = (len(names) + 1, _UNITS), (_UNITS + 1, 2)
    layers = [random.normal(0, 0.5 / np.sqrt(n), (n, m)).astype(np.float32) for n, m in shapes]
    moments = [np.zeros((2, *layer.shape), np.float32) for layer in layers]
    for step in range(1, _STEPS + 1):
        batch = random.integers(0, len(rows), _BATCH)
        gradients = _gradients(layers, rows[batch], targets[batch], counts[batch])
        rate = _LEARNING_RATE * min(step / 100, 1 - step / _STEPS)
        for layer, gradient, (first, second) in zip(layers, gradients, moments, strict=True):
            first += 0.1 * (gradient - first)
            second += max(0.002, 1 / step) * (gradient**2 - second)
            layer[:-1] *= 1 - rate * _DECAY
            layer -= rate * first / (np.sqrt(second) + 1e-8)
    scaled = layers[0][:-1] / spread[:, None]  # so that the network takes the measures as they are
    return Network(names, np.vstack([scaled, layers[0][-1] - mean @ scaled]), layers[1])


def _weights(each: Examples) -> Array:
    """Whether a pitch is off can be learnt only where both sides have one."""
    share = 1 if each.contour == "consensus" else _KEPT_OF_OTHERS
    has_pitches = each.is_voiced & each.is_called_voiced
    return (share * np.column_stack([np.ones(len(each.rows)), has_pitches])).astype(np.float32)


def _with_ones(rows: Array) -> Array:
    return np.column_stack([rows, np.ones(len(rows), np.float32)])


def _gradients(layers: list[Array], rows: Array, targets: Array, counts: Array) -> list[Array]:
    units = _with_ones(np.tanh(rows @ layers[0]))
    errors = (expit(units @ layers[1]) - targets) * counts / len(rows)
    return [rows.T @ (errors @ layers[1].T * (1 - units**2))[:, :-1], units.T @ errors]


def left_out(names: tuple[str, ...], every: list[Examples]) -> dict[Examples, Array]:
    """Each frame's doubt, from a fit without its fold."""
    doubts = {}
    for fold in range(FOLDS):
        network = fit(names, [each for each in every if each.fold != fold])
        for each in every:
            if each.fold == fold:
                doubts[each] = np.add(*network.errors(each.rows, each.is_called_voiced))
    return doubts


def table(doubts: dict[Examples, Array]) -> str:
    def cells(condition: str, contour: str) -> Iterator[str]:
        chosen = [e for e in doubts if (e.condition, e.contour) == (condition, contour)]
        doubt = np.concatenate([doubts[each] for each in chosen])
        wrong = np.concatenate([each.is_wrong for each in chosen])
        caught = wrong[np.argsort(-doubt)[: len(doubt) // 10]].sum() / wrong.sum()
        yield f"{100 * caught:.0f}"
        yield f"{100 * doubt.mean():.1f} / {100 * wrong.mean():.1f}"

    kinds = ("caught %", "doubt / FFE %")
    headings = ["Condition", *(f"{name}: {kind}" for name in TESTED for kind in kinds)]
    rows = [[c, *(cell for name in TESTED for cell in cells(c, name))] for c in (*_REPORTED, CREAK)]
    return page.table(headings, rows)


def save(network: Network) -> None:
    def line(numbers: Array) -> str:
        return json.dumps([float(f"{number:.4g}") for number in numbers])

    named = (f'  "{n}": {line(row)}' for n, row in zip(network.names, network.hidden, strict=False))
    measured, output = ",\n".join(named), ",\n  ".join(map(line, network.output.T))
    parts = f'"measures": {{\n{measured}\n}}', f'"bias": {line(network.hidden[-1])}'
    WEIGHTS.write_text(
        "{\n" + ",\n".join([*parts, f'"output": [\n  {output}\n]']) + "\n}\n", "utf-8"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", metavar="DATA", type=Path, help="holds speech/ and field/")
    names, every = examples(cases(parser.parse_args().data))
    save(fit(names, every))
    figures = table(left_out(names, every))
    print(figures)
    page.rewrite({"doubt": figures}, PAGE)


if __name__ == "__main__":
    main()
