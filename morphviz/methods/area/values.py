"""What the stages of `area` return."""

from dataclasses import dataclass
from enum import IntEnum

from morphviz.dsp import Array
from morphviz.plugin import Fact, Marks, Segments


class Verdict(IntEnum):
    UNDER_FLOOR = 0
    IGNORED = 1  # under ¼ of the last accepted area
    REJECTED = 2  # under ½ of it
    TOO_SOON = 3  # within 1/Fmax of the last mark
    GAVE_WAY = 4  # to a larger area just ahead
    ACCEPTED = 5


@dataclass(frozen=True, eq=False)
class Areas(Marks):
    """The areas of one polarity, as positive numbers, each at the end of its lobe."""

    last: Array  # the accepted area that each was compared with; 0 if that had been forgotten
    verdicts: Array

    @property
    def accepted(self) -> "Areas":
        return self.where(self.verdicts == Verdict.ACCEPTED)


@dataclass(frozen=True, eq=False)
class Prominent(Fact):
    """The most prominent positive lobe and its two neighbours, and the vote of all large lobes."""

    largest: float = 0  # sustained area, of either sign
    start: float = 0  # of the lobe, in samples of the loudest excerpts
    width_before: float = 0  # in samples
    width: float = 0
    width_after: float = 0
    positive_votes: int = 0
    negative_votes: int = 0

    def share(self, area: float) -> float:
        return area / self.largest if self.largest else 0


@dataclass(frozen=True, eq=False)
class Excerpt(Fact):
    times: Array  # from the start of the prominent lobe
    values: Array
    moment: float  # when that lobe starts in the recording


@dataclass(frozen=True, eq=False)
class Polarity(Fact):
    sign: int

    def side_of(self, lobes: Segments) -> tuple[Array, Array]:
        """The ends and the areas, as positive numbers, of the lobes on this side of zero."""
        starts_on_other = len(lobes.values) > 0 and self.sign * lobes.values[0] <= 0
        every_second = slice(int(starts_on_other), None, 2)
        return lobes.ends[every_second], self.sign * lobes.values[every_second]
