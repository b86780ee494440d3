"""What the area method decides once a recording: its largest area and its polarity."""

from dataclasses import dataclass

import numpy as np

from morphviz.detectors.declare import Fact, Segments, Survey, fact
from morphviz.detectors.parts.front_end import FMIN, Levels
from morphviz.dsp import RATE, Array
from morphviz.dsp.filters import remove_dc
from morphviz.dsp.lobes import largest_sustained, signed_areas
from morphviz.methods.area.parameters import tries_both

_LONGEST_PERIOD = RATE / FMIN.low
_DRIFT = RATE // 60  # fixed, so that dragging Fmin cannot flip the polarity
_VOTING_SHARE = 0.25  # of the largest area
_CLICK = 2  # times the largest sustained area
_LEAST_AREA = 3  # times the loud level: a lobe of a pure tone at the highest Fmax
_CONTEXT = RATE // 200


@dataclass(frozen=True, eq=False)
class Prominent(Fact):
    """The most prominent positive lobe and its two neighbours, and the vote of all large lobes."""

    largest: float = 0  # sustained area, of either sign
    start: float = 0  # of the lobe, in samples of the survey
    width_before: float = 0  # in samples
    width: float = 0
    width_after: float = 0
    positive_votes: int = 0
    negative_votes: int = 0

    def share(self, area: float) -> float:
        return area / self.largest if self.largest else 0

    @property
    def paper_sign(self) -> int:
        return -1 if self.width < min(self.width_before, self.width_after) else 1

    @property
    def voted_sign(self) -> int:
        return -1 if self.negative_votes > self.positive_votes else 1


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


@fact("Most prominent lobe", "the largest positive area, leaving out clicks")
def prominent(survey: Survey, levels: Levels) -> Prominent:
    """The glottal pulse makes its lobe wide, so the widths show which way up the signal is."""
    crossings, areas = signed_areas(remove_dc(survey.loudest, _DRIFT))
    if len(areas) < 4:
        return Prominent()
    widths, sizes = np.diff(crossings), np.abs(areas)
    largest = largest_sustained(crossings[1:], sizes, _LONGEST_PERIOD)
    lobe = 1 + np.where(sizes <= _CLICK * largest, areas, 0)[1:-1].argmax()
    voters = 1 + np.flatnonzero(sizes[1:-1] >= _VOTING_SHARE * largest)
    voters = voters[sizes[voters] >= np.maximum(sizes[voters - 1], sizes[voters + 1])]
    narrowest = widths[voters] < np.minimum(widths[voters - 1], widths[voters + 1])
    positive = int(((areas[voters] > 0) != narrowest).sum())
    before, width, after = widths[lobe - 1 : lobe + 2]
    # Any voice has such a lobe. Faint noise has not, since its loud level is set to full scale.
    largest = max(largest, _LEAST_AREA * levels.loud)
    return Prominent(
        largest, crossings[lobe], before, width, after, positive, len(voters) - positive
    )


@fact("Deciding lobes", "negative if the lobe is narrower than both neighbours, else positive")
def deciding_lobes(survey: Survey, prominent: Prominent) -> Excerpt:
    """The paper takes the polarity of the whole recording from the widths of these three lobes."""
    samples = remove_dc(survey.loudest, _DRIFT)
    low = max(round(prominent.start - prominent.width_before) - _CONTEXT, 0)
    high = round(prominent.start + prominent.width + prominent.width_after) + _CONTEXT
    values = samples[low:high].copy()
    times = (low + np.arange(len(values)) - prominent.start) / RATE
    return Excerpt(times, values, survey.time_in_loudest(prominent.start))


@fact("Polarity", "$+1$ compares the positive areas, $−1$ the negative ones")
def sign(prominent: Prominent, *, polarity: str) -> Polarity:
    """With the wrong polarity, the lobes that are compared differ too little."""
    fixed = {"paper": prominent.paper_sign, "positive": 1, "negative": -1}
    return Polarity(fixed.get(polarity, prominent.voted_sign))


@fact("Other polarity", "the opposite of the vote", when=tries_both)
def other_sign(sign: Polarity) -> Polarity:
    """The other side of the waveform stands in wherever its marks are steadier."""
    return Polarity(-sign.sign)
