"""The panels of `morph-time`. Most optional ones are the paper's sub-figures, one by one."""

from dataclasses import replace

from morphviz.detectors.declare import Axis, Layer, Panel, Role, Style
from morphviz.detectors.parts import correlation, framing, peaks
from morphviz.detectors.parts.median import MEDIAN_PANEL
from morphviz.detectors.parts.path import PATH_PANEL

_SIGNAL = Layer("s(n)", "low_passed")
_FAINT_SIGNAL = replace(_SIGNAL, role=Role.CONTEXT)
_F = Layer("f(n)", "open_close", Role.LOWER), Layer("ratio·f", "lower", Role.LOWER, Style.DASHED)
_G = Layer("g(n)", "close_open", Role.UPPER), Layer("ratio·g", "upper", Role.UPPER, Style.DASHED)
_BY_F = Layer("by f", "clipped_by_f", Role.LOWER)
_BY_G = Layer("by g", "clipped_by_g", Role.UPPER)

PANELS = (
    replace(framing.LOW_PASS_PANEL, optional=True),
    Panel(
        "close_open",
        "Thresholds",
        (_SIGNAL, *_G, *_F),
        also=("open_close", "upper", "lower"),
        height=3,
        name="thresholds",
    ),
    Panel(
        "clipped_by_g",
        "Clipped by each",
        (_BY_G, _BY_F),
        also=("clipped_by_f",),
        optional=True,
        name="clipped_by_each",
    ),
    Panel(
        "clipped",
        "Clipped by both",
        (
            _FAINT_SIGNAL,
            replace(_BY_G, style=Style.FILL),
            replace(_BY_F, style=Style.FILL),
            Layer("c(n)", "clipped", Role.DERIVED),
        ),
        also=("clipped_by_g", "clipped_by_f"),
    ),
    Panel(
        "conventional",
        "Conventional clipping",
        (_FAINT_SIGNAL, Layer("one level a frame", "conventional", Role.DERIVED)),
        also=("clip_level",),
        when=peaks.decides_alone,  # the path's panel takes its place
    ),
    Panel("open_close", "Negative threshold", (_FAINT_SIGNAL, *_F), optional=True),
    Panel("clipped_by_f", "Clipped by f", (_FAINT_SIGNAL, _BY_F), optional=True),
    Panel("close_open", "Positive threshold", (_FAINT_SIGNAL, *_G), optional=True),
    Panel("clipped_by_g", "Clipped by g", (_FAINT_SIGNAL, _BY_G), optional=True),
    Panel(
        "element",
        "Element length",
        (Layer("M", "element", Role.DERIVED, Style.STEPS),),
        y="samples",
        wide=True,
    ),
    peaks.voicing_panel("gap", "gap g − f"),
    PATH_PANEL,
    MEDIAN_PANEL,
    Panel(
        "clipped_frame",
        "Clipped frame",
        (Layer("c(n)", "clipped_frame", Role.DERIVED),),
        x=Axis.FRAME_TIME,
    ),
    correlation.AUTOCORRELATION_PANEL,
)
