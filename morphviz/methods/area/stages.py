"""The stages of `area`: first the paper's three steps, then what we add to them."""

import math

import numpy as np
from scipy.ndimage import uniform_filter1d

from morphviz.dsp import Array
from morphviz.dsp.filters import remove_dc
from morphviz.dsp.frames import within_range
from morphviz.dsp.lobes import (
    evened,
    largest_sustained,
    last_mark,
    overshadowed,
    polarity_votes,
    signed_areas,
)
from morphviz.methods.area.parameters import needs_irregularity, tries_both
from morphviz.methods.area.values import Areas, Excerpt, Polarity, Prominent, Verdict
from morphviz.methods.shared.hiss import Content, content
from morphviz.plugin import RATE, Curve, Levels, Periods, RecordingStats, Segments, fact, stage

_LONGEST_PERIOD = RATE / 30  # at the lowest Fmin
_DRIFT = RATE // 60  # fixed, so that dragging Fmin cannot flip the polarity
_VOTING_SHARE = 0.25  # of the largest area
_CLICK = 2  # times the largest sustained area
_LEAST_AREA = 3  # times the loud level: a lobe of a pure tone at the highest Fmax
_CONTEXT = RATE // 200
_GIVES_WAY = 0.7  # an area under this share of one just ahead is not the period's first lobe
_SWITCH_MARGIN = 0.02  # keeps the marks on one side of the waveform where both are steady

# Step 1: the area of each lobe


@stage("Lobes", "$A(n₂) = Σ_{i=n₁}^{n₂} s(i)$   (eq. 4)")
def lobes(signal: Curve, low_passed: Curve | None) -> Segments:
    """A lobe lies between two zero crossings. A period's first is its tallest and its widest."""
    crossings, sums = signed_areas((low_passed or signal).values)
    times = (signal.first + crossings) / RATE
    return Segments(times[:-1], sums, ends=times[1:])


# Step 2: the polarity, once a recording


@fact("Most prominent lobe", "the largest positive area, leaving out clicks")
def prominent(recording_stats: RecordingStats, levels: Levels) -> Prominent:
    """The glottal pulse makes its lobe wide, so the widths show which way up the signal is."""
    crossings, areas = signed_areas(remove_dc(recording_stats.loudest, _DRIFT))
    if len(areas) < 4:
        return Prominent()
    widths, sizes = np.diff(crossings), np.abs(areas)
    largest = largest_sustained(crossings[1:], sizes, _LONGEST_PERIOD)
    lobe = 1 + np.where(sizes <= _CLICK * largest, areas, 0)[1:-1].argmax()
    votes = polarity_votes(areas, widths, _VOTING_SHARE * largest)
    before, width, after = widths[lobe - 1 : lobe + 2]
    # Any voice has such a lobe. Faint noise has not, since its loud level is set to full scale.
    largest = max(largest, _LEAST_AREA * levels.loud)
    return Prominent(largest, crossings[lobe], before, width, after, *votes)


@fact("Deciding lobes", "negative if the lobe is narrower than both neighbours, else positive")
def deciding_lobes(recording_stats: RecordingStats, prominent: Prominent) -> Excerpt:
    """The paper takes the polarity of the whole recording from the widths of these three lobes."""
    samples = remove_dc(recording_stats.loudest, _DRIFT)
    low = max(round(prominent.start - prominent.width_before) - _CONTEXT, 0)
    high = round(prominent.start + prominent.width + prominent.width_after) + _CONTEXT
    values = samples[low:high].copy()
    times = (low + np.arange(len(values)) - prominent.start) / RATE
    return Excerpt(times, values, recording_stats.time_in_loudest(prominent.start))


@fact("Polarity", "$+1$ compares the positive areas, $−1$ the negative ones")
def sign(prominent: Prominent, *, polarity: str) -> Polarity:
    """With the wrong polarity, the lobes that are compared differ too little."""
    if polarity == "paper":
        is_negative = prominent.width < min(prominent.width_before, prominent.width_after)
    elif polarity in ("vote", "regular"):
        is_negative = prominent.negative_votes > prominent.positive_votes
    else:
        is_negative = polarity == "negative"
    return Polarity(-1 if is_negative else 1)


# Step 3: each area against the last accepted one


def accepted(
    times: Array, areas: Array, share: float, shortest: float, longest: float
) -> list[int]:
    """The paper's rule: an area is a pitch mark if it has `share` of the last mark's.

    No mark comes sooner than the shortest period, and after the longest the last one is forgotten.
    """
    marks, last, marked_at = [], 0.0, -math.inf
    for row, (time, area) in enumerate(zip(times.tolist(), areas.tolist(), strict=True)):
        if time > marked_at + longest:
            last = 0
        if area >= share * last and time >= marked_at + shortest:
            marks.append(row)
            last, marked_at = area, time
    return marks


def _period_limits(fmin: float, fmax: float) -> tuple[float, float]:
    """The least and the greatest time between two marks: 1/Fmax and 1/Fmin.

    A mark slips when its lobe splits, so a range under an octave is widened to one for this.
    """
    widening = math.sqrt(max(2 * fmin / fmax, 1))
    return 1 / (fmax * widening), widening / fmin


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
    """Each area is compared with the last accepted one, which is forgotten after 1/Fmin."""
    times, area = sign.side_of(lobes)
    shortest, longest = _period_limits(fmin, fmax)
    is_faint = content.is_hiss | (area <= floor * prominent.largest)
    gives_way = overshadowed(times, area, ~is_faint, _GIVES_WAY, look_ahead / 1000)
    rivals = np.flatnonzero(~(is_faint | gives_way))
    marks = rivals[accepted(times[rivals], area[rivals], max(accept, examine), shortest, longest)]
    last, marked_at = last_mark(times, area, marks, longest)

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
    even = evened(np.diff(marks), 1 / fmax, 1 / fmin, _period_limits(fmin, fmax)[1])
    return Periods.from_marks(marks).like(within_range(1 / even, fmin, fmax)).where(~np.isnan(even))


# What we add: a low-pass, a voicing decision, and the other polarity


@stage(
    "Low-pass",
    "$s(n)$, low-passed at $1.8 · Fmax$ and averaged over $0.7 / Fmax$",
    when=lambda settings: settings["low_pass"],
)
def low_passed(signal: Curve, *, fmax: float) -> Curve:
    """Weakens the formants, whose ripple splits the first lobe and adds lobes that rival it."""
    smooth = signal.low_passed(1.8 * fmax).values
    return signal.like(uniform_filter1d(smooth, round(0.7 * RATE / fmax) | 1))


@stage(
    "Irregularity",
    r"$J = mean of |ln \frac{T}{neighbouring T}|$ over 30 ms, each at most 0.3",
    when=needs_irregularity,
)
def irregularity(periods: Periods, signal: Curve) -> Curve:
    """The marks of a voice are evenly spaced. Those of noise or of the wrong lobes are not."""
    return periods.irregularity(signal.per_frame())


@fact("Other polarity", "the opposite of the vote", when=tries_both)
def other_sign(sign: Polarity) -> Polarity:
    """The other side of the waveform stands in wherever its marks are steadier."""
    return Polarity(-sign.sign)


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
other_irregularity = irregularity.reading(
    "other_periods",
    "signal",
    name="other_irregularity",
    title="Other irregularity",
    when=tries_both,
)


@stage("Polarity switch", "1 where the other polarity's $J$ is lower by 0.02", when=tries_both)
def switched(irregularity: Curve, other_irregularity: Curve) -> Curve:
    """Each frame takes the side of the waveform whose marks are steadier around it."""
    gain = uniform_filter1d(irregularity.values - other_irregularity.values, 3)
    return irregularity.like((gain > _SWITCH_MARGIN).astype(np.float64))


@stage("Estimate", "$F0 = 1 / T$ of the period that holds the frame", unit="Hz")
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
    frames = signal.per_frame()
    pitch = periods.sampled(frames.times)[0]
    if irregularity is None:
        return frames.like(pitch)
    irregular = irregularity.values
    if switched and other_periods and other_irregularity:
        pitch = np.where(switched.values, other_periods.sampled(switched.times)[0], pitch)
        irregular = np.where(switched.values, other_irregularity.values, irregular)
    return frames.like(np.where(irregular <= tolerance, pitch, np.nan) if steady_only else pitch)


STAGES = (
    content,
    prominent,
    deciding_lobes,
    sign,
    other_sign,
    low_passed,
    lobes,
    areas,
    periods,
    irregularity,
    other_areas,
    other_periods,
    other_irregularity,
    switched,
    raw_contour,
)
