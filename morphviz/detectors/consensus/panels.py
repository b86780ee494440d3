"""Each cue over time and pitch, their sum, the voicing evidence and the path."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from morphviz.detectors.declare import Axis, Curve, Layer, Panel, Points, Probe, Role, Style
from morphviz.detectors.parts.path import PATH_PANEL, Candidates


def _pitch_range(settings: Mapping[str, Any]) -> tuple[float, float]:
    return settings["fmin"], settings["fmax"]


def _salience(stage: str, title: str, label: str, *over: Layer) -> Panel:
    image = Layer(label, stage, Role.DERIVED, Style.IMAGE)
    return Panel(stage, title, (image, *over), y=Axis.LOG_FREQUENCY, limits=_pitch_range, wide=True)


def _best_strengths(probe: Probe) -> Points:
    candidates, unvoiced = probe.get("candidates", Candidates), probe.get("unvoiced", Curve)
    best = np.full(len(unvoiced.values), np.nan)
    np.fmax.at(best, unvoiced.indices(candidates.times), candidates.strengths)
    return Points(unvoiced.times, best)


PANELS = (
    _salience("waveform_cue", "Waveform cue", "A(F)"),
    _salience("spectrum_cue", "Spectrum cue", "C(F)"),
    _salience("segment_cue", "Segment cue", "S(F)"),
    _salience("total", "Sum and path", "sum", Layer("path", "path", Role.PITCH)),
    Panel(
        "unvoiced",
        "Voicing evidence",
        (
            Layer("best candidate", _best_strengths, Role.DERIVED),
            Layer("unvoiced", "unvoiced", Role.THRESHOLD, Style.DASHED),
        ),
        y="strength",
        limits=(0, 1.2),
        wide=True,
    ),
    PATH_PANEL,
    Panel(
        "total",
        "Cues of the frame",
        (
            Layer("waveform", "waveform_cue", Role.LOWER),
            Layer("spectrum", "spectrum_cue", Role.UPPER),
            Layer("segments", "segment_cue", Role.CONTEXT),
            Layer("sum", "total", Role.SIGNAL, Style.BOLD),
        ),
        x=Axis.LOG_FREQUENCY,
        y="salience",
        limits=(-1, 1.2),
        name="frame_cues",
    ),
)
