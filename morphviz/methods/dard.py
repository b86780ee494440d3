"""Pitch detection by data reduction, a baseline.

N. J. Miller, "Pitch Detection by Data Reduction" (1975).
"""

from functools import partial

import numpy as np

from morphviz.plugin import (
    Cause,
    Choice,
    Curve,
    Detector,
    Layer,
    Marks,
    Number,
    Panel,
    Points,
    Probe,
    Role,
    Style,
    front_end,
    marks_ending,
    stage,
)

_FAR = 10.0  # seconds; further than any period
_SLACK = 0.95  # jitter must not strike out the cycles of a voice that is just at Fmax

POLARITY = Choice(
    "polarity",
    help="Which cycles are kept. In a vote, each syllable keeps the side that has the larger ones.",
    default="vote",
    options=("vote", "positive", "negative"),
)
ENERGY = Number(
    "energy",
    help="A cycle is struck out if its area is under this share of the largest nearby.",
    default=0.4,
    refined=0.3,
    low=0,
    high=1,
)
PROMINENCE = Number(
    "prominence",
    help="A cycle between two close ones is struck out under this share of the line joining them.",
    default=0.75,
    refined=0.65,
    low=0,
    high=1,
)


@stage("Excursion cycles", "$A = Σ s(n)$ from one zero crossing to the next")
def cycles(low_passed: Curve) -> Marks:
    """The waveform is reduced to one number a cycle, placed at the centre of the cycle's energy."""
    s = low_passed.values.astype(np.float64)
    starts = np.flatnonzero((s[:-1] < 0) != (s[1:] < 0)) + 1
    areas, energies, moments = (
        np.add.reduceat(terms, starts)[:-1] for terms in (s, s * s, s * s * low_passed.times)
    )
    return Marks(moments[energies > 0] / energies[energies > 0], areas[energies > 0])


@stage("Polarity", "keep the sign of $Σ A³$ over the syllable")
def one_sided(cycles: Marks, level: Curve, *, polarity: str, silence: float) -> Marks:
    """A period opens with a large cycle on one side. A syllable lasts from silence to silence."""
    is_heard, frames = level.values > silence, level.indices(cycles.times)
    syllables = np.cumsum(~is_heard)[frames]
    votes = np.bincount(syllables, cycles.values**3 * is_heard[frames])[syllables]
    is_positive = votes >= 0 if polarity == "vote" else polarity == "positive"
    return cycles.where(is_heard[frames] & ((cycles.values > 0) == is_positive))


@stage("Energy", "$|A| ≥ energy · max |A|$ within $1 / Fmin$")
def strong(one_sided: Marks, *, energy: float, fmin: float) -> Marks:
    """The small cycles are a formant's ringing, late in the period."""
    times, areas = one_sided.times, np.abs(one_sided.values)
    bounds = times.searchsorted(times[:, None] + np.array([-0.5, 0.5]) / fmin)
    largest = np.maximum.reduceat(np.append(areas, 0), bounds.ravel())[::2]
    return one_sided.where(areas >= energy * largest)


@stage("Spacing", "$|A| ≥ prominence$ · the neighbours' line, and $1 / Fmax$ from a larger cycle")
def principal(strong: Marks, *, prominence: float, fmin: float, fmax: float) -> Marks:
    """Cycles that crowd a larger one, or dip between two, go until one a period is left."""
    kept = strong
    while len(kept.times):
        areas = np.abs(kept.values)
        earlier, later = np.r_[0, areas[:-1]], np.r_[areas[1:], 0]
        gaps = np.r_[_FAR, np.diff(kept.times), _FAR]
        before, after = gaps[:-1], gaps[1:]
        line = (earlier * after + later * before) / (before + after)
        is_struck = (before + after < 1 / fmin) & (areas < prominence * line)
        is_struck |= (before < _SLACK / fmax) & (areas <= earlier)
        is_struck |= (after < _SLACK / fmax) & (areas < later)
        if not is_struck.any():
            break
        kept = kept.where(~is_struck)
    return kept


def _struck(before: str, after: str, probe: Probe) -> Points:
    """The cycles that one stage has and the next has not."""
    every = probe.get(before, Marks)
    gone = every.where(~np.isin(every.times, probe.get(after, Marks).times))
    return Points(gone.times, gone.values)


def _side(sign: int, probe: Probe) -> Points:
    wave = probe.get("low_passed", Curve)
    return Points(wave.times, np.where(sign * wave.values > 0, wave.values, 0))


def _reduction_cause(probe: Probe, true: float) -> Cause | None:
    """Tries each of the three tests in turn, the other way from the fault."""
    times, settings = probe.get("principal", Marks).times, probe.settings
    after = times.searchsorted(probe.time, "right")
    if np.isnan(true) or probe.at("level") <= settings["silence"]:
        return None
    times = np.r_[-np.inf, times, np.inf]
    gap, period = 1000 * (times[after + 1] - times[after]), 1000 / true
    opening = f"The principal cycles are {gap:.1f} ms apart, not {period:.1f}"
    if gap > 2000 / settings["fmin"]:
        opening = f"No principal cycles enclose the true {period:.1f} ms"
    step, fault = (-0.2, "strikes out a true one") if gap > period else (0.15, "lets another pass")
    for test, name in ((ENERGY, "strong"), (PROMINENCE, "principal")):
        if probe.mends(true, **{test.name: test.nearest(settings[test.name] + step)}):
            text = f"{opening}: the {test.name} test, at {settings[test.name]:g}, {fault}."
            return Cause(text, name, test.name)
    for side in ("positive", "negative"):
        if probe.mends(true, polarity=side):
            return Cause(f"{opening}; the {side} cycles have the period.", "one_sided", "polarity")
    if gap > period and probe.mends(true, silence=0):
        return Cause(f"{opening}: one lies in a frame that counts as silent.", "level", "silence")
    if gap > period and probe.mends(true, energy=0):
        return Cause(f"{opening}: the energy test strikes out a faint one.", "strong", "energy")
    return None


PANELS = (
    Panel(
        "low_passed",
        "Excursion cycles",
        (
            Layer("before the low-pass", "signal", Role.CONTEXT),
            Layer("positive", partial(_side, 1), Role.UPPER, Style.FILL),
            Layer("negative", partial(_side, -1), Role.LOWER, Style.FILL),
            Layer("signal s(n)", "low_passed"),
        ),
        also=("signal", "cycles"),
    ),
    Panel(
        "principal",
        "Cycles struck out",
        (
            Layer(
                "by polarity or silence",
                partial(_struck, "cycles", "one_sided"),
                Role.CONTEXT,
                Style.STEMS,
            ),
            Layer("by energy", partial(_struck, "one_sided", "strong"), Role.DERIVED, Style.STEMS),
            Layer(
                "by spacing", partial(_struck, "strong", "principal"), Role.THRESHOLD, Style.STEMS
            ),
            Layer("principal", "principal", Role.PITCH, Style.STEMS),
        ),
        y="area A",
        also=("one_sided", "strong"),
        height=3,
    ),
)

DETECTOR = Detector(
    "dard",
    title="DARD",
    summary="Strikes out cycles between zero crossings until one a period is left (Miller).",
    parameters=(ENERGY, PROMINENCE, POLARITY),
    stages=(
        front_end(silence=(0.1, 0.05)),
        *(cycles, one_sided, strong, principal),
        marks_ending(principal, cause=_reduction_cause, silence=(0.1, 0.05), median=(1, 5)),
    ),
    panels=PANELS,
)
