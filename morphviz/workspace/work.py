"""What the user has made of a recording by hand, and how two versions of that are merged."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

import numpy as np

from morphviz.contour import Track
from morphviz.dsp import FRAME_RATE, Array
from morphviz.files.documents import JsonField
from morphviz.workspace.corrections import Corrections
from morphviz.workspace.marks import LONGEST_PERIOD_S, UserMarks
from morphviz.workspace.view import Span

WORK_MEMBERS = "marks", "corrections", "confirmed", "done"

_SAME_PITCH = 0.06  # a semitone


class SoundKey(NamedTuple):
    """The sound that work was made on, whatever its name."""

    digest: str  # of the file
    channel: int

    @classmethod
    def from_json(cls, node: JsonField) -> "SoundKey":
        return cls(node["digest"].required(str), node["channel"].required(int))


@dataclass(frozen=True)
class Work:
    """It combines like a set, whose elements are single marks and the pitches of single frames."""

    marks: UserMarks = field(default_factory=UserMarks)
    corrections: Corrections = field(default_factory=Corrections)
    # The pitches that were marked as right. They settle a doubt, and change no contour.
    confirmed: Corrections = field(default_factory=Corrections)
    is_done: bool = False

    def __bool__(self) -> bool:
        return bool(self.marks or self.corrections or self.confirmed or self.is_done)

    def __sub__(self, other: "Work") -> "Work":
        periods = set(self.marks.periods) - set(other.marks.periods)
        unvoiced = set(self.marks.unvoiced) - set(other.marks.unvoiced)
        return Work(
            UserMarks(tuple(sorted(periods)), tuple(sorted(unvoiced))),
            self.corrections - other.corrections,
            self.confirmed - other.confirmed,
            self.is_done and not other.is_done,
        )

    def __or__(self, other: "Work") -> "Work":
        periods = {*self.marks.periods, *other.marks.periods}
        unvoiced = {*self.marks.unvoiced, *other.marks.unvoiced}
        return Work(
            UserMarks(tuple(sorted(periods)), tuple(sorted(unvoiced))),
            self.corrections | other.corrections,
            self.confirmed | other.confirmed,
            self.is_done or other.is_done,
        )

    def colliding_with(self, other: "Work") -> "Work":
        """The part of this that cannot hold together with the other."""
        ours, theirs = self - other, other - self
        periods = (
            mark
            for mark in ours.marks.periods
            if _has_any(theirs.marks.periods, Span.around(mark, 2 * LONGEST_PERIOD_S))
            or any(span.holds(mark) for span in theirs.marks.unvoiced)
        )
        unvoiced = (span for span in ours.marks.unvoiced if _has_any(theirs.marks.periods, span))
        return Work(
            UserMarks(tuple(periods), tuple(unvoiced)),
            ours.corrections.on_frames_of(theirs.corrections),
        )

    def overlaid(self, other: "Work") -> "Work":
        """Both, and the other alone where they collide."""
        return (self - self.colliding_with(other)) | other

    def settled(self, track: Track) -> Array:
        """For each frame, whether it is corrected, or has the pitch that was marked as right."""
        first = round(track.times[0] * FRAME_RATE)
        frames = range(first, first + len(track.f0))
        is_confirmed, f0 = self.confirmed.of(frames)
        agrees = (np.abs(track.f0 - f0) < _SAME_PITCH * f0) | (np.isnan(track.f0) & np.isnan(f0))
        is_settled: Array = self.corrections.of(frames)[0] | (is_confirmed & agrees)
        return is_settled

    @property
    def extent(self) -> Span | None:
        times = [*self.marks.periods, *(time for span in self.marks.unvoiced for time in span)]
        for each in (*self.corrections.stretches, *self.confirmed.stretches):
            times += each.first / FRAME_RATE, each.frames[-1] / FRAME_RATE
        return Span(min(times), max(times)) if times else None

    @property
    def summary(self) -> str:
        """As in "3 corrections and 1 mark"."""
        counts = {
            "correction": len(self.corrections.stretches),
            "mark": len(self.marks.periods) + len(self.marks.unvoiced),
            "check": len(self.confirmed.stretches),
        }
        parts = [f"{count} {noun}{'s' * (count > 1)}" for noun, count in counts.items() if count]
        return (
            " and ".join(parts).replace(" and ", ", ", max(len(parts) - 2, 0)) or "marked as done"
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "marks": asdict(self.marks),
            "corrections": self.corrections.to_json(),
            "confirmed": self.confirmed.to_json(),
            "done": self.is_done,
        }

    @classmethod
    def from_json(cls, node: JsonField) -> "Work":
        """From the `WORK_MEMBERS` of an object, which may have others."""
        marks = node["marks"]
        marks.allow_only(("periods", "unvoiced"))
        return cls(
            UserMarks(
                tuple(sorted({mark.required(float) for mark in marks["periods"].elements()})),
                tuple(Span(*stretch.pair()) for stretch in marks["unvoiced"].elements()),
            ),
            Corrections.from_json(node["corrections"]),
            Corrections.from_json(node["confirmed"]),
            bool(node["done"].optional(bool)),
        )


def merged(base: Work, ours: Work, theirs: Work) -> tuple[Work, Work]:
    """What two have made of `base`: the changes of both, and those of theirs that gave way."""
    if theirs == base:
        return ours, Work()
    added = ours - base
    displaced = (theirs - base).colliding_with(added)
    return (theirs - (base - ours) - displaced) | added, displaced


def _has_any(times: Sequence[float], span: Span) -> bool:
    """`times` are in order."""
    index = bisect_left(times, span.start)
    return index < len(times) and times[index] <= span.end
