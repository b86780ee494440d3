"""The paper's method: lobes, their areas held against the last accepted one, and periods."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from morphviz.detectors.declare import Curve, Marks, Segments, stage
from morphviz.detectors.parts.front_end import within_range
from morphviz.detectors.parts.periods import Content, Periods
from morphviz.dsp import RATE, Array
from morphviz.dsp.lobes import changes, evened, last_accepted, overshadowed, signed_areas
from morphviz.methods.area.parameters import single_period_limits
from morphviz.methods.area.polarity import Polarity, Prominent

WORST = 0.3  # the irregularity of a frame with no period; a greater change is no more telling
GIVES_WAY = 0.7  # an area under this share of one just ahead is not the period's first lobe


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

    last: Array  # the accepted area that each was held against; 0 if that had been forgotten
    verdicts: Array

    @property
    def accepted(self) -> "Areas":
        return self.where(self.verdicts == Verdict.ACCEPTED)


@stage("Lobes", "$A(n₂) = Σ_{i=n₁}^{n₂} s(i)$   (eq. 4)")
def lobes(signal: Curve, low_passed: Curve | None) -> Segments:
    """A lobe lies between two zero crossings. A period's first is its tallest and its widest."""
    crossings, sums = signed_areas((low_passed or signal).values)
    times = (signal.first + crossings) / RATE
    return Segments(times[:-1], sums, ends=times[1:])


@stage("Areas", "examine $A ≥ ¼ · last$, accept $A ≥ ½ · last$")
def areas(
    lobes: Segments,
    sign: Polarity,
    prominent: Prominent,
    content: Content,
    *,
    accept: float,
    examine: float,
    floor: float,
    look_ahead: float,
    fmin: float,
    fmax: float,
) -> Areas:
    """Each area is held against the last accepted one, which is forgotten after 1/Fmin."""
    times, area = sign.side_of(lobes)
    shortest, longest = single_period_limits(fmin, fmax)
    is_faint = content.is_hiss | (area <= floor * prominent.largest)
    gives_way = overshadowed(times, area, ~is_faint, GIVES_WAY, look_ahead / 1000)
    competes = ~(is_faint | gives_way)
    last, marked_at = last_accepted(times, area, competes, max(accept, examine), shortest, longest)

    verdicts = np.full(len(area), Verdict.ACCEPTED, np.int8)  # unless one of these applies
    verdicts[times < marked_at + shortest] = Verdict.TOO_SOON
    verdicts[gives_way] = Verdict.GAVE_WAY
    verdicts[area < accept * last] = Verdict.REJECTED
    verdicts[area < examine * last] = Verdict.IGNORED
    verdicts[is_faint] = Verdict.UNDER_FLOOR
    return Areas(times, area, last, verdicts)


@stage("Periods", "$T$ = the distance between two accepted areas, up to $1 / Fmin$", unit="Hz")
def periods(areas: Areas, *, fmin: float, fmax: float) -> Periods:
    """Each period also notes by how much it differs from the two beside it."""
    marks = areas.times[areas.verdicts == Verdict.ACCEPTED]
    T = np.diff(marks)
    even = evened(T, 1 / fmax, 1 / fmin, single_period_limits(fmin, fmax)[1])
    found = Periods(marks[:-1], within_range(1 / even, fmin, fmax), marks[1:], changes(T, WORST))
    return found.where(~np.isnan(even))
