"""Fit the four voicing terms of consensus on folders of sounds with references, and store them.

Every sound is heard many times, at other speeds and levels and in rooms, noises and lines that
are made afresh. A frame teaches the chance that it is voiced, unless its leading pitch is wrong.
"""

import argparse
import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soxr
from numpy.random import Generator
from tqdm import trange

from benchmarks.speech import Utterance, read_folder
from morphviz.contour import GROSS
from morphviz.detectors import configure
from morphviz.detectors.declare import Curve, Frames, Settings
from morphviz.dsp import FRAME_RATE, RATE, Array
from morphviz.engine.analysis import BLOCK_S, Analysis
from morphviz.engine.signal import Signal
from morphviz.errors import MorphvizError
from morphviz.files.atomic import atomic_write
from morphviz.methods.consensus import fitted
from scripts import made_voices, spoiling
from scripts.descent import fit_terms

PASSES = 24

_UNSPOILT, _UNSPOILT_MADE, _WITH_ITS_NOISE, _WIDE_RANGE = 0.15, 0.4, 0.04, 0.1  # chances
# What a synthetic frame counts beside a real one: at the pitches of speech, and beyond them, where
# there are hardly any real ones
_MADE_SHARES, _SPOKEN_OCTAVES = (0.4, 3), 1.25
_RUMBLES = 8  # a pass
_WORDS = 0.25  # of the files also give a word by itself in each pass


class Frameset(NamedTuple):
    """The frames of one block that have a reference."""

    speaker: str
    tables: list[Array]  # each term's measures
    margins: Array  # of the leading pitch over the threshold, without the terms
    is_voiced: Array


def balanced(folders: Sequence[Sequence[Utterance]]) -> list[Utterance]:
    """All their sounds. Those of a smaller folder come several times, or they teach little."""
    seconds = [sum(len(u.samples) / u.rate for u in folder) for folder in folders]
    repeats = [round((max(seconds) / own) ** 0.5) for own in seconds]
    return [u for folder, count in zip(folders, repeats, strict=True) for u in [*folder] * count]


def framesets(speech: Sequence[Utterance], passes: int) -> list[Frameset]:
    speech = [replace(u, samples=soxr.resample(u.samples, u.rate, RATE), rate=RATE) for u in speech]
    random, crowd, found = np.random.default_rng(0), [u.samples for u in speech], []
    for _ in trange(passes, desc="listening", disable=None, leave=False):
        words = [spoiling.word(u, random) for u in speech if random.random() < _WORDS]
        for heard in (*speech, *words, *made_voices.some(random)):
            if random.random() > (_UNSPOILT_MADE if heard.speaker == "synthetic" else _UNSPOILT):
                heard = spoiling.spoilt(heard, crowd, random)
            found += _frames_of(heard, _settings_for(heard, random))
    return found + _of_rumble(_RUMBLES * passes)


def _of_rumble(count: int) -> list[Frameset]:
    """In the deepest range rumble repeats by chance, but too seldom for the rest to show it."""
    random = np.random.default_rng(1)
    widest = configure("consensus", changes={"fmin": 30, "fmax": 1200})
    return [each for _ in range(count) for each in _frames_of(made_voices.rumble(random), widest)]


def fit(frames: Sequence[Frameset]) -> dict[str, fitted.Term]:
    speakers, tables, margins, is_voiced = zip(*frames, strict=True)
    joined = [np.concatenate(parts) for parts in zip(*tables, strict=True)]
    is_made = np.repeat([each == "synthetic" for each in speakers], list(map(len, margins)))
    # The melody term's first measure is the pitch, in octaves from 150 Hz.
    is_spoken_pitch = np.abs(joined[-1][:, 0]) < _SPOKEN_OCTAVES
    shares = np.where(is_made, np.where(is_spoken_pitch, *_MADE_SHARES), 1)
    terms = fit_terms(joined, np.concatenate(margins), np.concatenate(is_voiced), shares)
    return dict(zip(fitted.GROUPS, terms, strict=True))


def _settings_for(heard: Utterance, random: Generator) -> Settings:
    changes: dict[str, object] = {"fitted": True, "denoise": random.random() > _WITH_ITS_NOISE}
    usual, pitches = configure("consensus"), heard.reference.f0[heard.reference.f0 > 0]
    outside = (pitches < usual["fmin"]) | (pitches > usual["fmax"])
    if random.random() < (_WIDE_RANGE if len(pitches) else 0.5) or outside.sum() > 0.03 * len(
        pitches
    ):
        fmin = 30 if (pitches < 45).any() else random.choice([30, 40])
        changes |= {"fmin": fmin, "fmax": random.choice([1200] if outside.any() else [800, 1200])}
    return usual.changed(changes)


def _frames_of(heard: Utterance, settings: Settings) -> Iterator[Frameset]:
    analysis, reference = Analysis(Signal.of(heard.samples, RATE)), heard.reference
    numbers = np.rint(reference.times * FRAME_RATE)
    exists = reference.sure & (numbers < analysis.signal.duration * FRAME_RATE)
    for block in analysis.blocks():
        inside = exists & (numbers // (BLOCK_S * FRAME_RATE) == block)
        if not inside.any():
            continue
        probe = analysis.probe(settings, block * BLOCK_S)
        lead, circumstances = probe.get("lead", Curve), probe.get("circumstances", Frames).values
        rows, true = lead.indices(reference.times[inside]), reference.f0[inside]
        matters = (lead.values[rows] > 0) & ~(np.abs(lead.values[rows] - true) > GROSS * true)
        rows = rows[matters]
        found = {
            group: measure(*map(probe.value, settings.detector.stage[name].inputs[2:]))
            for name, (group, measure) in zip(fitted.TERMS, fitted.GROUPS.items(), strict=True)
        }
        threshold = settings["voicing"] + sum(
            probe.get(name, Curve).values[rows] for name in ("faintness", "noisiness")
        )
        yield Frameset(
            heard.speaker,
            [fitted.table_of(each, circumstances)[rows] for each in found.values()],
            probe.get("lead_strength", Curve).values[rows] - threshold,
            true[matters] > 0,
        )


def _text(terms: dict[str, fitted.Term]) -> str:
    """JSON with a line for each array, and four significant digits."""

    def numbers(array: Array) -> str:
        rounded = np.vectorize(lambda number: float(f"{number:.4g}"), [float])(array)
        return json.dumps(rounded.tolist(), separators=(",", ":"))

    groups = (
        f'"{group}": {{\n'
        + ",\n".join(f' "{name}": {numbers(array)}' for name, array in term._asdict().items())
        for group, term in terms.items()
    )
    return "{\n" + "\n},\n".join(groups) + "\n}\n}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, help="sounds with references beside them")
    parser.add_argument("--passes", type=int, default=PASSES, help="how often each is heard")
    parser.add_argument("-o", "--output", type=Path, default=fitted.WEIGHTS, help="default: ours")
    arguments = parser.parse_args()
    if arguments.passes < 1:
        parser.error("--passes must be at least 1")
    frames = framesets(balanced([read_folder(f) for f in arguments.folders]), arguments.passes)
    text = _text(fit(frames))
    with atomic_write(arguments.output) as file:
        file.write(text.encode())
    print(f"{arguments.output}: fitted on {sum(len(each.margins) for each in frames)} frames")


if __name__ == "__main__":
    try:
        main()
    except MorphvizError as error:
        sys.exit(str(error))
