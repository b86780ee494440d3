"""Conventional centre-clipping autocorrelation, the baseline of Jiang and Choi's Fig. 3b and 6b."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from morphviz.dsp.clipping import centre_clip
from morphviz.methods.shared import clipping, shifting
from morphviz.plugin import (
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
    front_end,
    in_proportion,
    peak_ending,
    stage,
)


@stage("Clipped frame", "$c(n)$ = what $s(n)$ has beyond $±L$, else 0", x=Axis.FRAME_TIME)
def clipped_frame(frame: Frames, clip_level: Curve, *, clipper: str) -> Frames:
    """Clipping leaves the main peaks. Where the level changes, the loud end keeps its ripple."""
    level = clip_level.values[clip_level.indices(frame.times), None]
    return frame.like(centre_clip(frame.values, -level, level, clipper))


def _level_steps(probe: Probe) -> Points:
    level = probe.get("clip_level", Curve)
    edges = np.append(level.times, level.times[-1:] + 1 / level.rate) - 0.5 / level.rate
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


_FRONT = front_end(silence=(0.1, 0.05))
_ENDING = peak_ending(
    clipping.autocorrelation,
    strength=False,
    cause=clipping.clipping_cause,
    voicing=(0.3, 0.25),
    quiet_cost=(0, 0.45),
)

PANELS = (
    replace(_FRONT.panel["low_passed"], optional=True),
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
    *(_ENDING.panel[name] for name in ("raw_contour", "path", "contour")),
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
    clipping.AUTOCORRELATION_PANEL,
    *shifting.ANIMATED_PANELS,
)

DETECTOR = Detector(
    name="autoc",
    title="AUTOC",
    summary="Centre clipping at one level a frame, then autocorrelation: the usual baseline.",
    parameters=(
        clipping.CLIP_RATIO,
        clipping.CLIPPER,
        replace(_ENDING.parameter("voicing"), main=False),
    ),
    stages=(
        _FRONT,
        clipping.clip_level,
        clipping.conventional,
        clipped_frame,
        clipping.autocorrelation,
        _ENDING,
    ),
    panels=PANELS,
    panels_in_order=True,
)
