"""Each cue over time and pitch, their sum, the voicing evidence and the path."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from morphviz.methods.consensus.fitted import GROUPS, TERMS, is_fitted
from morphviz.methods.consensus.parameters import ENDING
from morphviz.methods.consensus.voicing import KNEE_DB
from morphviz.methods.shared.element import element_bar_on_spectrum
from morphviz.plugin import (
    Axis,
    Candidates,
    Curve,
    Layer,
    Panel,
    Points,
    Probe,
    Role,
    Style,
    threshold_line,
)

_FITTED_LIMITS = (-1, 2)
_TERM_ROLES = (Role.DERIVED, Role.UPPER, Role.LOWER, Role.SIGNAL)


def _image(stage: str, title: str, label: str, *over: Layer) -> Panel:
    image = Layer(label, stage, Role.DERIVED, Style.IMAGE)
    return Panel(stage, title, (image, *over), y=Axis.LOG_FREQUENCY, wide=True)


def _evidence(stage: str, title: str, y: str, limits: tuple[float, float], *layers: Layer) -> Panel:
    return Panel(stage, title, layers, y=y, limits=limits, wide=True, optional=True)


def _level(label: str, value: Callable[[Probe], float], drags: str = "") -> Layer:
    return Layer(
        label, lambda probe: Points(y=[value(probe)]), Role.THRESHOLD, Style.LEVEL, drags=drags
    )


def _best_strengths(probe: Probe) -> Points:
    candidates, unvoiced = probe.get("candidates", Candidates), probe.get("unvoiced", Curve)
    best = np.full(len(unvoiced.values), np.nan)
    np.fmax.at(best, unvoiced.indices(candidates.times), candidates.strengths)
    return Points(unvoiced.times, best)


def _decibels(probe: Probe, *factors: str) -> Points:
    curves = [probe.get(name, Curve) for name in factors]
    product = np.prod([curve.values for curve in curves], axis=0)
    return Points(curves[0].times, 20 * np.log10(np.maximum(product, 1e-4)))


def _search_range(probe: Probe) -> Points:
    return Points([probe.settings["fmin"]], ends=[probe.settings["fmax"]])


def _frame_candidates(probe: Probe, taken: bool) -> Points:
    here = probe.get("candidates", Candidates).at(probe.time)
    chosen = here.where((here.values == probe.at("path")) == taken)
    return Points(chosen.values, chosen.strengths)


def _spectrum_panel(spectrum: str, residue: str, title: str) -> Panel:
    layers = (
        Layer("spectrum x(k)", spectrum, Role.CONTEXT),
        Layer("residue g(k)", residue, Role.DERIVED),
        element_bar_on_spectrum(spectrum),
    )
    return Panel(residue, title, layers, Axis.FREQUENCY, "√|S|", also=(spectrum,))


PANELS = (
    Panel(
        "low_passed",
        "Signal",
        (Layer("signal s(n)", "signal", Role.CONTEXT), Layer("low-passed", "low_passed")),
        also=("signal",),
        optional=True,
    ),
    Panel(
        "clipped",
        "Clipped waveform",
        (Layer("signal s(n)", "signal", Role.CONTEXT), Layer("clipped c(n)", "clipped")),
        optional=True,
    ),
    _image("waveform_cue", "Waveform cue", "waveform cue A(F)"),
    _image("spectrum_cue", "Spectrum cue", "spectrum cue C(F)"),
    _image("segment_cue", "Segment cue", "segment cue S(F)"),
    replace(
        _image("total", "Sum and path", "sum", Layer("path", "contour", Role.PITCH, Style.BOLD)),
        also=("contour",),
    ),
    replace(
        _evidence(
            "level",
            "Level",
            "ratio",
            (0, 1.2),
            Layer("level", "level", Role.CONTEXT, Style.FILL),
            Layer("direct", "direct", Role.DERIVED),
            threshold_line("silence", "silence"),
        ),
        also=("levels", "band_levels", "direct"),
    ),
    replace(
        _evidence(
            "phrase_level",
            "Phrase level",
            "dB",
            (-70, 10),
            Layer("level", lambda probe: _decibels(probe, "level", "phrase_level"), Role.CONTEXT),
            Layer("its phrase", lambda probe: _decibels(probe, "phrase_level"), Role.UPPER),
        ),
        also=("phrases",),
    ),
    _evidence(
        "prominence",
        "Prominence",
        "dB",
        (-45, 5),
        Layer("prominence", "prominence"),
        _level("faint below", lambda _: KNEE_DB),
    ),
    _evidence(
        "harmonic_support",
        "Harmonicity",
        "H",
        (0, 1.2),
        Layer("harmonicity H", "harmonic_support"),
        threshold_line("least", "harmonicity"),
    ),
    replace(
        _evidence(
            "unvoiced",
            "Voicing evidence",
            "strength",
            (0, 1.2),
            Layer("faintness", "faintness", Role.CONTEXT, Style.FILL),
            Layer("noisiness", "noisiness", Role.LOWER),
            Layer("unvoiced", "unvoiced", Role.THRESHOLD, Style.DASHED, drags="voicing"),
            Layer("best peak", _best_strengths, Role.DERIVED),
        ),
        limits=lambda settings: _FITTED_LIMITS if is_fitted(settings) else (0, 1.2),
        also=("faintness", "noisiness"),
        optional=False,
    ),
    replace(
        _evidence(
            TERMS[0],
            "Fitted terms",
            "threshold",
            (-0.75, 0.75),
            *map(Layer, GROUPS, TERMS, _TERM_ROLES),
            Layer("relief", "relief", Role.CONTEXT, Style.FILL),
            _level("neutral", lambda _: 0),
        ),
        also=(*TERMS[1:], "circumstances", "relief"),
        name="fitted_terms",
    ),
    Panel(
        "lead",
        "Leading pitch",
        (
            Layer("leading pitch", "lead", Role.DERIVED, Style.DOTS),
            Layer("path", "path", Role.PITCH, Style.BOLD),
        ),
        y=Axis.LOG_FREQUENCY,
        limits=ENDING.panel["path"].limits,
        wide=True,
        optional=True,
    ),
    replace(
        _evidence(
            "clarity",
            "Clarity",
            "ratio",
            (0, 1.2),
            Layer("strength", "lead_strength", Role.CONTEXT),
            Layer("clarity", "clarity", Role.DERIVED),
            Layer("regularity", "regularity", Role.UPPER),
            Layer("held note", "held_note", Role.LOWER),
        ),
        also=("lead_strength", "regularity", "held_note"),
    ),
    replace(ENDING.panel["path"], optional=True),
    _spectrum_panel("spectrum", "residue", "Spectrum and residue"),
    replace(_spectrum_panel("long_spectrum", "long_residue", "Long spectrum"), optional=True),
    Panel(
        "total",
        "Cues",
        (
            Layer("waveform", "waveform_cue", Role.LOWER),
            Layer("spectrum", "spectrum_cue", Role.DERIVED),
            Layer("segment", "segment_cue", Role.UPPER),
        ),
        x=Axis.LOG_FREQUENCY,
        y="salience",
        limits=(-1, 1.2),
        height=3,
        name="frame_cues",
    ),
    Panel(
        "unvoiced",
        "Sum and voicing",
        (
            Layer("range", _search_range, Role.THRESHOLD, Style.BAND, drags=("fmin", "fmax")),
            Layer("sum", "total"),
            _level("unvoiced", lambda probe: probe.at("unvoiced"), drags="voicing"),
            Layer("candidates", lambda p: _frame_candidates(p, False), Role.DERIVED, Style.DOTS),
            Layer("taken", lambda p: _frame_candidates(p, True), Role.PITCH, Style.DOTS),
        ),
        x=Axis.LOG_FREQUENCY,
        y="strength",
        limits=lambda settings: (-1, _FITTED_LIMITS[1] if is_fitted(settings) else 1.2),
        also=("candidates",),
        height=3,
        name="frame_sum",
    ),
)
