"""A folder of speech with reference pitch, and a tracker's score on it."""

import re
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import morphviz
from morphviz.batch.folders import find_sounds
from morphviz.contour import Reference, Track
from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.references import find_reference, read_reference
from morphviz.scoring.measures import ErrorCounts, count_errors

Tracker = Callable[[Array, int], Track]

CLEAN, WHITE, CLICKS = "Clean", "White 0 dB", "Clicks"


@dataclass(frozen=True, eq=False)
class Utterance:
    speaker: str
    samples: Array
    rate: int
    reference: Reference


@dataclass(frozen=True, eq=False)
class Result:
    tracks: list[Track]
    error_counts: list[ErrorCounts]  # one a file
    seconds: float  # wall time from samples in memory to the contour

    @property
    def pooled(self) -> ErrorCounts:
        return sum(self.error_counts, ErrorCounts())

    def files_above(self, success: float) -> float:
        """The segment paper's share, in per cent, of the files that have voiced frames."""
        above = [t.success > success for t in self.error_counts if t.voiced]
        return 100 * sum(above) / max(len(above), 1)


def read_folder(folder: Path) -> list[Utterance]:
    """Every sound with a reference beside it, named as SPEAKER001 or CORPUS-SPEAKER-ANYTHING."""
    utterances = []
    for path in find_sounds(folder):
        if reference := find_reference(path):
            with warnings.catch_warnings(action="ignore"):  # such as of clipping
                sound = morphviz.load(path)
            speaker = "-".join(re.sub(r"([-_][a-z]?)?\d{3,}$", "", path.stem).split("-")[:2])
            utterances.append(
                Utterance(speaker, sound.samples, sound.rate, read_reference(reference))
            )
    if not utterances:
        raise MorphvizError(f"{folder} holds no sound with a reference such as NAME.f0.csv.")
    return utterances


def ours(detector: str, preset: str = "paper", **changes: float | str) -> Tracker:
    return lambda samples, rate: morphviz.track(samples, rate, detector, preset, **changes)


def run(tracker: Tracker, speech: Sequence[Utterance]) -> Result:
    start = time.perf_counter()
    tracks = [tracker(u.samples, u.rate) for u in speech]
    seconds = time.perf_counter() - start
    error_counts = [
        count_errors(track, u.reference) for track, u in zip(tracks, speech, strict=True)
    ]
    return Result(tracks, error_counts, seconds)
