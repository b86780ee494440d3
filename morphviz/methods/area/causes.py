"""Where the area method lost the true pitch, or why it marked unvoiced sound."""

import math

import numpy as np

from morphviz.dsp import FRAME_RATE
from morphviz.methods.area.decision import in_use, side_in_use, sign_in_use
from morphviz.methods.area.values import Areas, Prominent, Verdict
from morphviz.methods.shared.causes import ms
from morphviz.methods.shared.hiss import hiss_cause
from morphviz.plugin import Cause, Curve, Periods, Probe, compared, is_right

_AROUND = np.arange(-2, 3) / FRAME_RATE
_AGREEING = 3  # of those five frames
_SLIP = 0.25  # of the true period: how far from its expected place a first lobe may end
_FAINT = 0.16  # of the largest area


def cause(probe: Probe, true: float) -> Cause | None:
    if found := hiss_cause(probe, "areas"):
        return found
    if math.isnan(true):
        return _false_voicing(probe)
    pitch, _ = probe.get(in_use(probe, "periods"), Periods).at(probe.time)
    if found := _wrong_side(probe, pitch, true):
        return found
    return _too_irregular(probe) if is_right(pitch, true) else _wrong_marks(probe, 1 / true)


def _false_voicing(probe: Probe) -> Cause:
    settings, marks = probe.settings, probe.get(in_use(probe, "areas"), Areas).accepted
    after = marks.times.searchsorted(probe.time, "right")
    share = probe.get("prominent", Prominent).share(marks.values[after - 1 : after + 1].min())
    if settings["steady_only"] and share > max(_FAINT, 1.5 * settings["floor"]):
        text = (
            f"The marks are evenly spaced: their irregularity, {_irregularity(probe):.2f}, "
            f"is within the tolerance of {settings['tolerance']:.2f}."
        )
        return Cause(text, "irregularity", "tolerance")
    text = (
        "Two lobes became marks, as even the smaller one's share of the largest area is above "
        f"the floor ({compared(share, settings['floor'], 3, is_strict=True)})."
    )
    return Cause(text, "areas", "floor")


def _too_irregular(probe: Probe) -> Cause:
    text = (
        f"The marks give the true period, but their irregularity, {_irregularity(probe):.3f}, "
        f"is over the tolerance of {probe.settings['tolerance']:.3f}."
    )
    return Cause(text, "irregularity", "tolerance")


def _irregularity(probe: Probe) -> float:
    return probe.at(in_use(probe, "irregularity"))


def _wrong_side(probe: Probe, pitch: float, true: float) -> Cause | None:
    """The polarity is to blame if the other one holds the true pitch, and not by a fluke."""
    opposite = "negative" if sign_in_use(probe) > 0 else "positive"
    other = probe.retried(polarity=opposite).get("raw_contour", Curve)
    here, around = other.at(probe.time), other.values[other.indices(probe.time + _AROUND)]
    if not is_right(here, true) or sum(is_right(each, true) for each in around) < _AGREEING:
        return None
    if is_right(pitch, true):
        found = f"irregular marks ({_irregularity(probe):.2f})"
    else:
        found = "no period" if math.isnan(pitch) else f"a period of {ms(1 / pitch)}"
    text = (
        f"The {side_in_use(probe)} areas give {found}; "
        f"the {opposite} ones give {ms(1 / here)}, which is right."
    )
    return Cause(text, "sign", "polarity")


def _wrong_marks(probe: Probe, period: float) -> Cause | None:
    areas = probe.get(in_use(probe, "areas"), Areas)
    marks = areas.accepted
    after = int(marks.times.searchsorted(probe.time, "right"))
    start, end = np.concatenate([[-np.inf], marks.times, [np.inf]])[after : after + 2]
    if end - start < period:
        return _extra_mark(probe, marks.where(np.array([after - 1, after])), period)
    if is_right(1 / (end - start), 1 / period):
        longest = 1 / probe.settings["fmin"]
        text = f"The marks are {ms(end - start, 2)} apart, more than 1/Fmin ({ms(longest, 2)})."
        return Cause(text, "areas", "fmin")
    near = areas.between(max(start, probe.time - period), min(end, probe.time + period))
    near = near.where(near.verdicts != Verdict.ACCEPTED)
    # In periods, from the marks on both sides. Failing a lobe clear of both, one mark has slipped.
    gaps = np.array([near.times - start, end - near.times]) / period
    for fits in (gaps.min(axis=0) >= 1 - _SLIP, np.abs(gaps - 1).min(axis=0) <= _SLIP):
        if fits.any():
            return _lost_mark(probe, areas, near.times[fits][near.values[fits].argmax()])
    if math.isinf(end - start):
        return None
    text = (
        f"The marks are {ms(end - start)} apart, and no {side_in_use(probe)} lobe here ends "
        f"a true period ({ms(period)}) from them."
    )
    return Cause(text, "lobes")


def _extra_mark(probe: Probe, both: Areas, period: float) -> Cause:
    lesser = both.values.argmin()
    area, last = both.values[lesser], both.last[lesser]
    result = f"the period becomes {ms(both.times[1] - both.times[0])}, not {ms(period)}"
    if not last:
        share = area / both.values.max()
        text = f"The first mark is a lobe with only {share:.2f} of the next's area, so {result}."
        return Cause(text, "areas", "look_ahead")
    rule = _rule(probe)
    text = (
        f"An extra lobe becomes a mark, as its share of the last mark's area is large enough "
        f"({compared(area / last, probe.settings[rule])}), so {result}."
    )
    return Cause(text, "areas", rule)


def _lost_mark(probe: Probe, areas: Areas, time: float) -> Cause:
    """Why the area at `time`, which should have been a mark, is none."""
    settings, row = probe.settings, areas.times.searchsorted(time)
    area, verdict = areas.values[row], areas.verdicts[row]
    if verdict == Verdict.UNDER_FLOOR:
        share = probe.get("prominent", Prominent).share(area)
        fails = compared(share, settings["floor"], 3, is_strict=True)
        text = f"is ignored, as its share of the largest area is under the floor ({fails})"
        parameter = "floor"
    elif verdict == Verdict.GAVE_WAY:
        ahead = areas.between(time, time + settings["look_ahead"] / 1000 + 1e-6).values.max()
        text = f"gave way to one with {ahead / area:.1f} times its area just after it"
        parameter = "look_ahead"
    elif verdict == Verdict.TOO_SOON:
        gap = time - areas.accepted.between(0, time).times[-1]
        text = f"ends {ms(gap, 2)} after a mark, within 1/Fmax ({ms(1 / settings['fmax'], 2)})"
        parameter = "fmax"
    else:
        parameter = _rule(probe)
        fails = compared(area / areas.last[row], settings[parameter])
        text = f"has too small a share of the last mark's area ({fails})"
    return Cause(f"The period's first lobe {text}.", "areas", parameter)


def _rule(probe: Probe) -> str:
    """Of the two levels, the higher decides."""
    return "examine" if probe.settings["examine"] > probe.settings["accept"] else "accept"
