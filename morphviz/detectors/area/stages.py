"""From lobes to areas, marks and the contour."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy.ndimage import uniform_filter1d

from morphviz.detectors.area.parameters import needs_irregularity, tries_both
from morphviz.detectors.area.polarity import Polarity, Prominent
from morphviz.detectors.declare import Curve, Marks, Segments, stage
from morphviz.detectors.parts.front_end import per_frame, within_range
from morphviz.detectors.parts.periods import Content, Periods
from morphviz.dsp import RATE, Array, filters
from morphviz.dsp.lobes import compare, largest_ahead, signed_areas

WORST = 0.3  # the irregularity of a frame with no period; a greater change is no more telling
GIVES_WAY = 0.7  # an area under this share of one just ahead is not the period's first lobe
_SWITCH_MARGIN = 0.02  # keeps the marks on one side of the waveform where both are steady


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


@stage(
    "Low-pass",
    "s(n), low-passed at 1.8 · Fmax and averaged over 0.7 / Fmax",
    when=lambda settings: settings["low_pass"],
)
def low_passed(signal: Curve, *, fmax: float) -> Curve:
    """Weakens the formants, whose ripple splits the first lobe and adds lobes that rival it."""
    smooth = filters.low_pass(signal.values, 1.8 * fmax / RATE)
    return signal.like(uniform_filter1d(smooth, round(0.7 * RATE / fmax) | 1))


@stage("Lobes", "A(n₂) = Σ s(i), n₁ ≤ i ≤ n₂   (eq. 4)")
def lobes(signal: Curve, low_passed: Curve | None) -> Segments:
    """A lobe lies between two zero crossings. A period's first is its tallest and its widest."""
    crossings, sums = signed_areas((low_passed or signal).values)
    times = (signal.first + crossings) / RATE
    return Segments(times[:-1], sums, ends=times[1:])


@stage("Areas", "examine A ≥ ¼ · last, accept A ≥ ½ · last")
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
    side = slice(int(len(lobes.values) > 0 and sign.sign * lobes.values[0] <= 0), None, 2)
    times, sizes = lobes.ends[side], sign.sign * lobes.values[side]
    loud = np.flatnonzero(sizes > (np.inf if content.is_hiss else floor * prominent.largest))
    at, size = times[loud], sizes[loud]
    gave_way = size < GIVES_WAY * largest_ahead(at, size, look_ahead / 1000)
    rivals = loud[~gave_way]
    won = rivals[compare(times[rivals], sizes[rivals], max(accept, examine), 1 / fmax, 1 / fmin)]

    latest = times[won].searchsorted(times) - 1
    is_remembered = times <= np.append(times[won] + 1 / fmin, -np.inf)[latest]
    last = np.append(sizes[won], 0)[latest] * is_remembered
    verdicts = np.full(len(times), Verdict.UNDER_FLOOR, np.int8)
    verdicts[loud] = np.where(gave_way, Verdict.GAVE_WAY, Verdict.TOO_SOON)
    verdicts[loud[size < accept * last[loud]]] = Verdict.REJECTED
    verdicts[loud[size < examine * last[loud]]] = Verdict.IGNORED
    verdicts[won] = Verdict.ACCEPTED
    return Areas(times, sizes, last, verdicts)


@stage("Periods", "T = the distance between two accepted areas, up to 1/Fmin", unit="Hz")
def periods(areas: Areas, *, fmin: float, fmax: float) -> Periods:
    """Each period also notes by how much it differs from the two beside it."""
    times = areas.times[areas.verdicts == Verdict.ACCEPTED]
    lengths = np.diff(times)
    changes = np.full(len(lengths) + 1, WORST)
    changes[1:-1] = np.minimum(np.abs(np.diff(np.log(lengths))), WORST)
    pitches, mismatches = within_range(1 / lengths, fmin, fmax), (changes[:-1] + changes[1:]) / 2
    return Periods(times[:-1], pitches, times[1:], mismatches).where(lengths <= 1 / fmin)


other_areas = areas.reading(
    "lobes",
    "other_sign",
    "prominent",
    "content",
    name="other_areas",
    title="Other areas",
    when=tries_both,
)
other_periods = periods.reading(
    "other_areas", name="other_periods", title="Other periods", when=tries_both
)


@stage(
    "Irregularity",
    "J = mean of |ln(T / neighbouring T)| over 30 ms, each at most 0.3",
    when=needs_irregularity,
)
def irregularity(periods: Periods, signal: Curve) -> Curve:
    """The marks of a voice are evenly spaced. Those of noise or of the wrong lobes are not."""
    frames = per_frame(signal)
    return frames.like(uniform_filter1d(periods.sampled(frames.times, WORST)[1], 3))


other_irregularity = irregularity.reading(
    "other_periods",
    "signal",
    name="other_irregularity",
    title="Other irregularity",
    when=tries_both,
)


@stage("Polarity switch", "1 where the other polarity's J is lower by 0.02", when=tries_both)
def switched(irregularity: Curve, other_irregularity: Curve) -> Curve:
    """Each frame takes the side of the waveform whose marks are steadier around it."""
    gain = uniform_filter1d(irregularity.values - other_irregularity.values, 3)
    return irregularity.like((gain > _SWITCH_MARGIN).astype(np.float64))


@stage("Estimate", "F0 = 1 / T of the period that holds the frame", unit="Hz")
def raw_contour(
    signal: Curve,
    periods: Periods,
    irregularity: Curve | None,
    other_periods: Periods | None,
    other_irregularity: Curve | None,
    switched: Curve | None,
    *,
    steady_only: bool,
    tolerance: float,
) -> Curve:
    """A frame is voiced if it lies between two marks, unless those are too irregular."""
    frames = per_frame(signal)
    pitch = periods.sampled(frames.times)[0]
    if irregularity is None:
        return frames.like(pitch)
    unrest = irregularity.values
    if switched and other_periods and other_irregularity:
        pitch = np.where(switched.values, other_periods.sampled(switched.times)[0], pitch)
        unrest = np.where(switched.values, other_irregularity.values, unrest)
    return frames.like(np.where(unrest <= tolerance, pitch, np.nan) if steady_only else pitch)
