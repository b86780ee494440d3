"""The panels of `morph-time`. Most optional ones are the paper's sub-figures, one by one."""

from dataclasses import replace

from morphviz.methods.shared import clipping, shifting
from morphviz.methods.shared.element import element_bar
from morphviz.plugin import RATE, Axis, Layer, Panel, Probe, Role, Style, in_proportion


def _clipping_level(label: str, stage: str, role: Role) -> Layer:
    return Layer(label, stage, role, Style.DASHED, drags="clip_ratio", drag_rule=in_proportion)


def _element_seconds(probe: Probe) -> float:
    return (
        float(probe.at("element") if probe.settings["follow_pitch"] else probe.settings["M"]) / RATE
    )


_ELEMENT = element_bar(_element_seconds)
_ELEMENTS = (
    replace(_ELEMENT, when=lambda settings: not settings["follow_pitch"]),
    replace(_ELEMENT, when=lambda settings: settings["follow_pitch"], drags=""),
)
_SIGNAL = Layer("signal s(n)", "low_passed")
_FAINT_SIGNAL = replace(_SIGNAL, role=Role.CONTEXT)
_F = (
    Layer("open_close f(n)", "open_close", Role.LOWER),
    _clipping_level("scaled f", "lower", Role.LOWER),
)
_G = (
    Layer("close_open g(n)", "close_open", Role.UPPER),
    _clipping_level("scaled g", "upper", Role.UPPER),
)
_BY_F = Layer("troughs", "clipped_by_f", Role.LOWER)
_BY_G = Layer("peaks", "clipped_by_g", Role.UPPER)

OVER_TIME = (
    Panel(
        "close_open",
        "Thresholds",
        (_SIGNAL, *_G, *_F, *_ELEMENTS),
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
            Layer("clipped c(n)", "clipped", Role.DERIVED),
        ),
        also=("clipped_by_g", "clipped_by_f"),
    ),
    Panel(
        "conventional",
        "Conventional clipping",
        (_FAINT_SIGNAL, Layer("one level a frame", "conventional", Role.DERIVED)),
        also=("clip_level",),
        when=lambda settings: not settings["viterbi"],  # the path's panel takes its place
    ),
    Panel("open_close", "Negative threshold", (_FAINT_SIGNAL, *_F, *_ELEMENTS), optional=True),
    Panel("clipped_by_f", "Clipped by f", (_FAINT_SIGNAL, _BY_F), optional=True),
    Panel("close_open", "Positive threshold", (_FAINT_SIGNAL, *_G, *_ELEMENTS), optional=True),
    Panel("clipped_by_g", "Clipped by g", (_FAINT_SIGNAL, _BY_G), optional=True),
    Panel(
        "element",
        "Element length",
        (Layer("length M", "element", Role.DERIVED, Style.STEPS),),
        y="samples",
        wide=True,
    ),
)

_SKIPPED = "The two thresholds meet here, so this frame was skipped: a pause, or M is too short."
IN_A_FRAME = tuple(
    replace(panel, empty=_SKIPPED)
    for panel in (
        Panel(
            "clipped_frame",
            "Clipped frame",
            (Layer("clipped c(n)", "clipped_frame", Role.DERIVED),),
            x=Axis.FRAME_TIME,
        ),
        clipping.AUTOCORRELATION_PANEL,
        *shifting.ANIMATED_PANELS,
    )
)
