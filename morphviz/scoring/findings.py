"""Failures and doubts as one kind of list, which can be filtered, ordered and totalled."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from morphviz.scoring.causes import Diagnosis
from morphviz.scoring.doubt.stretches import Stretch, Suspicion
from morphviz.scoring.failures import Kind
from morphviz.scoring.voice import Description, MeasuredSignal, Trait, describe

Filter = Kind | Suspicion | Trait | None


class Order(Enum):
    WORST = "Worst first"
    TIME = "By time"
    CAUSE = "By cause"


@dataclass(frozen=True, eq=False)
class Finding:
    source: Diagnosis | Stretch
    kind: Kind | Suspicion
    start: float
    end: float
    frames: int
    pitch: float  # the likeliest at `time`, or NaN
    sound: Description

    @property
    def time(self) -> float:
        """The frame that stands for it."""
        return self.source.time

    @classmethod
    def of_failure(cls, diagnosis: Diagnosis) -> "Finding":
        failure = diagnosis.failure
        frame = np.abs(failure.times - diagnosis.time).argmin()
        pitch = _first_pitch(failure.true[frame], failure.found[frame])
        extent = failure.start, failure.end, len(failure.times)
        return cls(diagnosis, failure.kind, *extent, pitch, diagnosis.sound)

    @classmethod
    def of_doubt(cls, stretch: Stretch, recording: MeasuredSignal) -> "Finding":
        found, other = (float(f0[stretch.typical]) for f0 in (stretch.found, stretch.might_be))
        sound = describe(recording, stretch.time, other, found)
        extent = stretch.start, stretch.end, len(stretch.found)
        return cls(stretch, stretch.suspicion, *extent, _first_pitch(other, found), sound)


def _first_pitch(*pitches: float) -> float:
    return next((float(pitch) for pitch in pitches if pitch > 0), np.nan)


class Total(NamedTuple):
    cause: Trait
    stretches: int
    frames: int
    share: float  # of all frames that were totalled, in per cent


def totals(findings: Iterable[Finding]) -> list[Total]:
    """By what the sound does, the cause with most frames first."""
    stretches: Counter[Trait] = Counter()
    frames: Counter[Trait] = Counter()
    for finding in findings:
        stretches[finding.sound.kind] += 1
        frames[finding.sound.kind] += finding.frames
    return [
        Total(cause, stretches[cause], count, 100 * count / frames.total())
        for cause, count in frames.most_common()
    ]


def arranged(worst_first: Sequence[Finding], only: Filter, order: Order) -> list[Finding]:
    shown = [each for each in worst_first if only in (None, each.kind, each.sound.kind)]
    if order is Order.TIME:
        return sorted(shown, key=lambda finding: finding.start)
    if order is Order.CAUSE:
        causes = [total.cause for total in totals(shown)]
        return sorted(shown, key=lambda finding: causes.index(finding.sound.kind))
    return shown
