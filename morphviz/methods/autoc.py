"""Conventional centre-clipping autocorrelation, the baseline of Jiang and Choi's Fig. 3b and 6b."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from morphviz.detectors.declare import (
    Axis,
    Curve,
    Detector,
    Frames,
    Layer,
    Panel,
    Points,
    Probe,
    Role,
    Style,
    stage,
)
from morphviz.detectors.declare.drags import in_proportion
from morphviz.detectors.parts import correlation, framing, peak_causes, peaks, shifting
from morphviz.detectors.parts.front_end import FMAX, FMIN, levels, signal
from morphviz.detectors.parts.median import MEDIAN_PANEL
from morphviz.detectors.parts.path import PATH_PANEL
from morphviz.dsp import FRAME_RATE
from morphviz.dsp.clipping import centre_clip

PARAMETERS = (
    correlation.CLIP_RATIO,
    correlation.CLIPPER,
    FMIN,
    FMAX,
    replace(framing.SILENCE, default=0.1, refined=0.05),
    replace(peaks.VOICING, refined=0.25),
    replace(peaks.QUIET_COST, refined=0.45),
    *correlation.FURTHER_PARAMETERS,
)


@stage("Clipped frame", "$c(n)$ = what $s(n)$ has beyond $±L$, else 0")
def clipped_frame(frame: Frames, clip_level: Curve, *, clipper: str) -> Frames:
    """Clipping leaves the main peaks. Where the level changes, the loud end keeps its ripple."""
    level = clip_level.values[clip_level.indices(frame.times), None]
    return frame.like(centre_clip(frame.values, -level, level, clipper))


def _level_steps(probe: Probe) -> Points:
    level = probe.get("clip_level", Curve)
    edges = np.append(level.times, level.times[-1:] + 1 / FRAME_RATE) - 0.5 / FRAME_RATE
    steps = np.append(level.values, level.values[-1:])
    gap = np.full(min(len(edges), 1), np.nan)
    return Points(np.r_[edges, edges[-1:], edges], np.r_[steps, gap, -steps])


def _frame_level(probe: Probe) -> Points:
    return Points(y=[-probe.at("clip_level"), probe.at("clip_level")])


def _clipping_level(source: Callable[[Probe], Points], style: Style) -> Layer:
    return Layer(
        "clipping level ±L",
        source,
        Role.THRESHOLD,
        style,
        drags="clip_ratio",
        drag_rule=in_proportion,
    )


PANELS = (
    replace(framing.LOW_PASS_PANEL, optional=True),
    Panel(
        "clip_level",
        "Signal and clipping level",
        (Layer("signal s(n)", "low_passed"), _clipping_level(_level_steps, Style.STEPS)),
        height=3,
    ),
    Panel(
        "conventional",
        "Clipped",
        (
            Layer("signal s(n)", "low_passed", Role.CONTEXT),
            Layer("clipped c(n)", "conventional", Role.DERIVED),
        ),
    ),
    peaks.voicing_panel("level", "level"),
    PATH_PANEL,
    MEDIAN_PANEL,
    Panel(
        "clipped_frame",
        "Clipped frame",
        (
            Layer("signal s(n)", "frame", Role.CONTEXT),
            _clipping_level(_frame_level, Style.LEVEL),
            Layer("clipped c(n)", "clipped_frame", Role.DERIVED),
        ),
        x=Axis.FRAME_TIME,
        also=("frame",),
    ),
    correlation.AUTOCORRELATION_PANEL,
    *shifting.ANIMATED_PANELS,
)

_CUE = peak_causes.Cue("autocorrelation", correlation.CLEAR_PEAK, correlation.clipping_cause)

DETECTOR = Detector(
    name="autoc",
    title="AUTOC",
    summary="Centre clipping at one level a frame, then autocorrelation: the usual baseline.",
    parameters=PARAMETERS,
    stages=(
        levels,
        signal,
        framing.low_passed,
        framing.level,
        correlation.clip_level,
        correlation.conventional,
        framing.frame,
        clipped_frame,
        peaks.unvoiced,
        *correlation.CLOSING_STAGES,
    ),
    panels=PANELS,
    decision=peaks.decision,
    explain=lambda probe, true: peak_causes.explain(probe, true, _CUE),
)
