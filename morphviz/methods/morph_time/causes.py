"""What the length of the element does to a frame of `morph-time`."""

import math

from morphviz.methods.morph_time.stages import ADVISED_PERIODS
from morphviz.methods.shared.clipping import clipping_cause
from morphviz.plugin import RATE, Cause, Curve, Levels, Probe

_FITTING_PERIODS = 1, 3  # an element within these lengths is not suspected
_HEARD = 3  # a wave that swings this many times the silence threshold is no pause


def _element_cause(probe: Probe, true: float) -> Cause | None:
    M = probe.settings["M"] if probe.value("element") is None else probe.at("element")
    periods, advised = M * true / RATE, int(ADVISED_PERIODS * RATE / true) | 1
    if _FITTING_PERIODS[0] <= periods <= _FITTING_PERIODS[1]:
        return None
    if not probe.mends(true, M=advised, follow_pitch=False):
        return None
    fault = "sag between the pulses; a longer" if periods < 1 else "lag behind the level; a shorter"
    text = f"M spans {periods:.1f} periods, so the thresholds {fault} M finds the pitch."
    return Cause(text, "close_open", "M")


def bridge_cause(probe: Probe, true: float) -> Cause | None:
    """Blames M if it holds the thresholds apart in a pause, where they would meet otherwise."""
    M = probe.settings["M"]
    longest = int(RATE / probe.settings["fmin"]) | 1
    if longest * ADVISED_PERIODS >= M or true > 0 or math.isnan(probe.at("raw_contour")):
        return None
    if (gap := probe.retried(M=longest).at("gap")) > probe.settings["silence"]:
        return None
    text = (
        f"M spans {M * 1000 / RATE:.0f} ms, so the thresholds bridge this pause: "
        f"their gap is {probe.at('gap'):.3f}, against {gap:.3f} with a shorter M."
    )
    return Cause(text, "close_open", "M")


def threshold_cause(probe: Probe, true: float) -> Cause | None:
    return _element_cause(probe, true) or clipping_cause(probe, true)


def short_element_decision(probe: Probe) -> str | None:
    """A short element lets both thresholds follow the wave, so they meet even in a loud vowel."""
    gap, silence = probe.at("gap"), probe.settings["silence"]
    if gap > silence:
        return None
    reach = 0.5 / probe.settings["fmin"]
    wave = probe.get("low_passed", Curve).between(probe.time - reach, probe.time + reach).values
    swing = (wave.max(initial=0) - wave.min(initial=0)) / (2 * probe.get("levels", Levels).swing)
    if swing <= _HEARD * silence or probe.settings["M"] > 2 * reach * RATE:
        return None
    return f"skipped: with so short an M the thresholds meet, gap {gap:.3f} ≤ {silence:.3f}"
