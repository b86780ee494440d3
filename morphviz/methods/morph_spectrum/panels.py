"""The panels of `morph-spectrum`. The optional ones are the paper's sub-figures, one by one."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from morphviz.methods.morph_spectrum.parameters import FULL_SALIENCE_DB, uses_comb
from morphviz.methods.shared.element import element_bar_on_spectrum
from morphviz.plugin import (
    RATE,
    Axis,
    Curve,
    Frames,
    Layer,
    Panel,
    Points,
    Probe,
    Role,
    Style,
    peak_layers,
    threshold_line,
)

_UNVOICED = "This frame is too weak below 1 kHz, so no period was sought."


def _class_layer(label: str, rank: int, role: Role) -> Layer:
    """The frames of one class, as a row of dots: 0 silent, 1 unvoiced, 2 voiced."""

    def points(probe: Probe) -> Points:
        level = probe.get("level", Curve)
        voiced = ~np.isnan(probe.get("raw_contour", Curve).values)
        times = level.times[np.where(voiced, 2, level.values > probe.settings["silence"]) == rank]
        return Points(times, np.full(len(times), rank))

    return Layer(label, points, role, Style.DOTS)


def _lpc_threshold(probe: Probe) -> Points:
    return Points(y=[probe.at("unvoiced") * FULL_SALIENCE_DB])


def _by_decibels(voicing: float, before: float, after: float) -> float:
    return voicing + (after - before) / FULL_SALIENCE_DB


def _scaled_lpc(probe: Probe) -> Points | None:
    row = probe.row("lpc_spectrum")
    periods = probe.get("lpc_spectrum", Frames).x
    return None if row is None else Points(periods, row / FULL_SALIENCE_DB)


def level_name(settings: Mapping[str, Any]) -> str:
    return "level (dB)" if settings["scale"] == "log" else "√|S|"


def _is_cut(settings: Mapping[str, Any]) -> bool:
    return bool(settings["band"] < RATE / 2)


def _spectral(stage: str, title: str, *layers: Layer) -> Panel:
    return Panel(stage, title, layers, x=Axis.FREQUENCY, y=level_name, optional=True)


_X = Layer("spectrum x(k)", "log_spectrum")
_FAINT_X = replace(_X, role=Role.CONTEXT)
_OPENING = Layer("opening γ(x)", "opening", Role.LOWER)
_CLOSING = Layer("closing ξ(x)", "closing", Role.UPPER)
_ABOVE = Layer("peaks x−γ(x)", "above_opening", Role.LOWER, Style.FILL)
_BELOW = Layer("valleys x−ξ(x)", "below_closing", Role.UPPER, Style.FILL)
_ENVELOPE = Layer("envelope f(k)", "envelope", Role.DERIVED, Style.BOLD)
_ELEMENT = element_bar_on_spectrum("log_spectrum")
_SEARCH_RANGE, _LPC, _, _LPC_PEAK = peak_layers("LPC", "lpc_spectrum")

OVER_TIME = (
    Panel("signal", "Signal", (Layer("signal s(n)", "signal"),)),
    Panel(
        "residue",
        "Residue over time",
        (Layer("residue g(k)", "residue", Role.DERIVED, Style.IMAGE),),
        y=Axis.FREQUENCY,
        wide=True,
        optional=True,
        name="residue_over_time",
    ),
    Panel(
        "salience",
        "Salience over time",
        (Layer("salience", "salience", Role.DERIVED, Style.IMAGE),),
        y=Axis.PERIOD,
        height=3,
        wide=True,
        optional=True,
        name="salience_over_time",
    ),
)
LEVELS = (
    Panel(
        "level",
        "s/u/v decision",
        (
            _class_layer("silent", 0, Role.CONTEXT),
            _class_layer("unvoiced", 1, Role.DERIVED),
            _class_layer("voiced", 2, Role.PITCH),
        ),
        y="class",
        y_names=("s", "u", "v"),
        limits=(-0.5, 2.5),
        height=1,
        wide=True,
    ),
    Panel(
        "level",
        "Level",
        (Layer("level", "level", Role.CONTEXT, Style.FILL), threshold_line("silence", "silence")),
        y="ratio",
        wide=True,
        optional=True,
        name="level_and_silence",
    ),
)
IN_A_FRAME = (
    Panel(
        "frame", "Frame", (Layer("windowed s(n)·w(n)", "frame"),), x=Axis.FRAME_TIME, optional=True
    ),
    replace(_spectral("log_spectrum", "Log spectrum", _X), also=("magnitude",)),
    _spectral("opening", "Opening", _FAINT_X, _OPENING, _ELEMENT),
    _spectral("above_opening", "Above the opening", _ABOVE),
    _spectral("closing", "Closing", _FAINT_X, _CLOSING, _ELEMENT),
    _spectral("below_closing", "Below the closing", _BELOW),
    _spectral("envelope", "Envelope", _FAINT_X, _ENVELOPE),
    replace(
        _spectral("envelope", "Spectrum", _X, _OPENING, _CLOSING, _ENVELOPE, _ELEMENT),
        also=("log_spectrum", "opening", "closing"),
        height=3,
        optional=False,
        name="spectrum_and_envelope",
    ),
    replace(
        _spectral("above_opening", "Differences", _ABOVE, _BELOW),
        also=("below_closing",),
        optional=False,
        name="differences",
    ),
    replace(
        _spectral(
            "residue",
            "Residue",
            Layer("residue g(k)", "residue", Role.CONTEXT, when=_is_cut),
            Layer("in the band", "ripple", Role.DERIVED, when=_is_cut),
            Layer(
                "residue g(k)", "residue", Role.DERIVED, when=lambda settings: not _is_cut(settings)
            ),
        ),
        also=("ripple",),
        optional=False,
    ),
    Panel(
        "lpc_spectrum",
        "LPC spectrum",
        (
            _SEARCH_RANGE,
            _LPC,
            Layer(
                "threshold",
                _lpc_threshold,
                Role.THRESHOLD,
                Style.LEVEL,
                drags="voicing",
                drag_rule=_by_decibels,
            ),
            _LPC_PEAK,
        ),
        x=Axis.PERIOD,
        y="dB",
        also=("salience", "peak"),
        height=3,
        when=lambda settings: not uses_comb(settings),
        empty=_UNVOICED,
    ),
    Panel(
        "salience",
        "Salience",
        (
            Layer("LPC spectrum", _scaled_lpc, Role.LOWER),
            *peak_layers("with the comb", "salience"),
        ),
        x=Axis.PERIOD,
        y="salience",
        limits=(-1, 1.2),
        also=("lpc_spectrum", "comb", "peak"),
        height=3,
        when=uses_comb,
        empty=_UNVOICED,
    ),
)
