"""Why `morph-time` got a frame wrong."""

import math

from morphviz.detectors.declare import Cause, Probe
from morphviz.detectors.parts import correlation, peak_causes
from morphviz.dsp import RATE
from morphviz.methods.morph_time.parameters import ADVISED_PERIODS

_FITTING_PERIODS = 1, 3  # an element within these lengths is not suspected


def _element_cause(probe: Probe, true: float) -> Cause | None:
    M = probe.settings["M"] if probe.value("element") is None else probe.at("element")
    periods, advised = M * true / RATE, int(ADVISED_PERIODS * RATE / true) | 1
    if _FITTING_PERIODS[0] <= periods <= _FITTING_PERIODS[1]:
        return None
    if not probe.mends(true, M=advised, follow_pitch=False):
        return None
    effect = "sag between the pulses" if periods < 1 else "cannot follow the level"
    text = f"M spans {periods:.1f} periods, so the thresholds {effect}; M = {advised} mends it."
    return Cause(text, "close_open", "M")


def _bridge_cause(probe: Probe) -> Cause | None:
    """Blames M if it holds the thresholds apart in a pause, where they would meet otherwise."""
    M = probe.settings["M"]
    longest = int(RATE / probe.settings["fmin"]) | 1
    if longest * ADVISED_PERIODS >= M or math.isnan(probe.at("raw_contour")):
        return None
    if (gap := probe.retried(M=longest).at("gap")) > probe.settings["silence"]:
        return None
    text = (
        f"M spans {M * 1000 / RATE:.0f} ms, so the thresholds bridge this pause: "
        f"their gap is {probe.at('gap'):.3f}, against {gap:.3f} with M = {longest}."
    )
    return Cause(text, "close_open", "M")


def _upstream(probe: Probe, true: float) -> Cause | None:
    return _element_cause(probe, true) or correlation.clipping_cause(probe, true)


_CUE = peak_causes.Cue(
    "autocorrelation", correlation.CLEAR_PEAK, _upstream, level="gap", level_name="gap g − f"
)


def explain(probe: Probe, true: float) -> Cause | None:
    bridged = _bridge_cause(probe) if math.isnan(true) else None
    return bridged or peak_causes.explain(probe, true, _CUE)
