"""Why `morph-time` got a frame wrong."""

from morphviz.detectors.declare import Cause, Probe
from morphviz.detectors.morph_time.parameters import ADVISED_PERIODS
from morphviz.detectors.parts import correlation, peak_causes
from morphviz.detectors.parts.retry import mends
from morphviz.dsp import RATE

_FITTING_PERIODS = 1, 3  # an element within these lengths is not suspected


def _element_cause(probe: Probe, true: float) -> Cause | None:
    M = probe.settings["M"] if probe.value("element") is None else probe.at("element")
    periods, advised = M * true / RATE, int(ADVISED_PERIODS * RATE / true) | 1
    if _FITTING_PERIODS[0] <= periods <= _FITTING_PERIODS[1]:
        return None
    if not mends(probe, true, M=advised, follow_pitch=False):
        return None
    effect = "sag between the pulses" if periods < 1 else "cannot follow the level"
    text = (
        f"M spans {periods:.1f} periods, so the thresholds {effect}; M = {advised} is right here."
    )
    return Cause(text, "close_open", "M")


def _upstream(probe: Probe, true: float) -> Cause | None:
    return _element_cause(probe, true) or correlation.clipping_cause(probe, true)


_CUE = peak_causes.Cue(
    "autocorrelation", correlation.CLEAR_PEAK, _upstream, level="gap", level_name="gap g − f"
)


def explain(probe: Probe, true: float) -> Cause | None:
    return peak_causes.explain(probe, true, _CUE)
