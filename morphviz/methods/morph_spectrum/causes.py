"""What `morph-spectrum` decided in a frame, and why it got one wrong."""

import math

from morphviz.methods.morph_spectrum.parameters import (
    FULL_SALIENCE_DB,
    ORDER,
    bin_width,
    uses_comb,
)
from morphviz.methods.shared.causes import resolution_cause
from morphviz.plugin import Cause, Peaks, Probe, compared

_FITTING_HARMONICS = 0.7, 3  # an element within these widths is not suspected
_TWO_PEAKS = 4  # a lower order has room for one peak alone, so it is the first suspect


def _element_cause(probe: Probe, true: float) -> Cause | None:
    spacing = true / bin_width(probe.settings)
    harmonics, fitting = probe.settings["M"] / spacing, min(max(math.ceil(spacing) | 1, 3), 61)
    if _FITTING_HARMONICS[0] <= harmonics <= _FITTING_HARMONICS[1]:
        return None
    if not probe.mends(true, M=fitting):
        return None
    fault = (
        "the envelope follows them; a longer"
        if harmonics < 1
        else "formants stay in the residue; a shorter"
    )
    text = f"M spans {harmonics:.1f} harmonics, so {fault} M finds the pitch."
    return Cause(text, "envelope", "M")


def _order_cause(probe: Probe, true: float) -> Cause | None:
    P = probe.settings["P"]
    for other in (min(4 * P, int(ORDER.high)), max(P // 2, int(ORDER.low))):
        is_cure = (
            probe.mends(true, P=other) if P < _TWO_PEAKS else probe.mends_nearby(true, P=other)
        )
        if other != P and is_cure:
            text = (
                f"The residue holds the true period, {1000 / true:.1f} ms, "
                f"but LPC of order {P} does not bring it out; "
                f"a {'higher' if other > P else 'lower'} order does."
            )
            return Cause(text, "peak", "P")
    return None


def cause(probe: Probe, true: float) -> Cause | None:
    if (level := probe.at("level")) <= (silence := probe.settings["silence"]):
        text = f"The level, {level:.3f}, is not above the silence threshold of {silence:g}"
        return Cause(f"{text}, so no pitch is sought.", "level", "silence")
    if probe.row("salience") is None:
        return None
    suspects = [_element_cause, resolution_cause, _order_cause]
    if probe.settings["P"] < _TWO_PEAKS:
        suspects.reverse()
    return next(filter(None, (suspect(probe, true) for suspect in suspects)), None)


def decision(probe: Probe) -> str | None:
    """The paper's silent, unvoiced and voiced. A peak is quoted in dB, as it is drawn."""
    settings = probe.settings
    if (level := probe.at("level")) <= settings["silence"]:
        return f"silent: level {level:.3f} ≤ {settings['silence']:.3f}"
    if (low := probe.at("low_level")) <= settings["low_energy"]:
        return f"unvoiced: level below 1 kHz {low:.3f} ≤ {settings['low_energy']:.3f}"
    height, threshold = probe.get("peak", Peaks).at(probe.time)[1], probe.at("unvoiced")
    if settings["viterbi"] or uses_comb(settings) or math.isnan(height):
        return None
    decibels = compared(height * FULL_SALIENCE_DB, threshold * FULL_SALIENCE_DB, 1)
    voicing = "voiced" if height >= threshold else "unvoiced"
    return f"{voicing}: peak {decibels} dB ({compared(height, threshold)})"
