"""Why `morph-spectrum` got a frame wrong."""

import math
from dataclasses import replace

from morphviz.detectors.declare import Cause, Probe
from morphviz.detectors.parts import framing, peak_causes
from morphviz.detectors.parts.trials import cures
from morphviz.methods.morph_spectrum.parameters import (
    FULL_SALIENCE_DB,
    ORDER,
    bin_width,
    uses_comb,
)

_FITTING_HARMONICS = 0.7, 3  # an element within these widths is not suspected
_TWO_PEAKS = 4  # a lower order has room for one peak alone, so it is the first suspect
_CLEAR_LPC, _CLEAR_COMB = 0.35, 0.3


def _element_cause(probe: Probe, true: float) -> Cause | None:
    spacing = true / bin_width(probe.settings)
    harmonics, fitting = probe.settings["M"] / spacing, min(max(math.ceil(spacing) | 1, 3), 61)
    if _FITTING_HARMONICS[0] <= harmonics <= _FITTING_HARMONICS[1]:
        return None
    if not probe.mends(true, M=fitting):
        return None
    effect = "the envelope follows them" if harmonics < 1 else "formants stay in the residue"
    text = f"M spans {harmonics:.1f} harmonics, so {effect}; M = {fitting} mends it."
    return Cause(text, "envelope", "M")


def _order_cause(probe: Probe, true: float) -> Cause | None:
    P = probe.settings["P"]
    for other in (min(4 * P, int(ORDER.high)), max(P // 2, int(ORDER.low))):
        is_cure = probe.mends(true, P=other) if P < _TWO_PEAKS else cures(probe, true, P=other)
        if other != P and is_cure:
            text = (
                f"The residue holds the true period, {1000 / true:.1f} ms, "
                f"but LPC of order {P} does not bring it out; P = {other} does."
            )
            return Cause(text, "peak", "P")
    return None


def _upstream(probe: Probe, true: float) -> Cause | None:
    if probe.row("salience") is None:
        return None
    suspects = [_element_cause, framing.resolution_cause, _order_cause]
    if probe.settings["P"] < _TWO_PEAKS:
        suspects.reverse()
    return next(filter(None, (suspect(probe, true) for suspect in suspects)), None)


_COMB = peak_causes.Cue(
    "salience",
    _CLEAR_COMB,
    _upstream,
    level="low_level",
    gate="low_energy",
    level_name="level below 1 kHz",
)
_LPC = replace(_COMB, clear=_CLEAR_LPC, shown=lambda height: f"{height * FULL_SALIENCE_DB:z.1f} dB")


def explain(probe: Probe, true: float) -> Cause | None:
    cue = _COMB if uses_comb(probe.settings) else _LPC
    if probe.row("frame") is None:
        cue = replace(cue, level="level", gate="silence", level_name="level")
    return peak_causes.explain(probe, true, cue)
