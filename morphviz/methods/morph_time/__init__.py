"""Centre clipping by morphological thresholds.

G. Y. Jiang and T. Y. Choi, "New Pitch Detectors Using Morphological Filters" (1995), Fig. 1-3.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from morphviz.methods.morph_time import causes, panels, stages
from morphviz.methods.shared import clipping
from morphviz.plugin import RATE, Detector, Number, Switch, front_end, peak_ending

_FRONT = front_end(silence=(0.05, 0.04))
_ENDING = peak_ending(
    clipping.autocorrelation,
    strength=False,
    level=stages.gap,
    cause=causes.threshold_cause,
    decision=causes.short_element_decision,
    voicing=(0.3, 0.2),
    quiet_cost=(0, 0.1),
)
_VOICING = _ENDING.panel["raw_contour"]


def _element_meaning(settings: Mapping[str, Any], pitch: float) -> str:
    seconds = settings["M"] / RATE
    if settings["follow_pitch"]:
        return f"{seconds * 1000:.1f} ms where no period is clear"
    periods = "" if math.isnan(pitch) else f", {seconds * pitch:.1f} periods"
    return f"{seconds * 1000:.1f} ms{periods}"


PARAMETERS = (
    Number(
        name="M",
        label="M",
        help="Length of the structuring element. The paper advises 1.5 periods.",
        default=91,
        low=3,
        high=401,
        step=2,
        odd=True,
        unit="samples",
        main=True,
        meaning=_element_meaning,
        advised_periods=stages.ADVISED_PERIODS,
    ),
    clipping.CLIP_RATIO,
    clipping.CLIPPER,
    Switch(
        name="follow_pitch",
        label="M follows the pitch",
        help="Sets M to 1.5 periods wherever a first estimate finds a clear period.",
        default=False,
    ),
    replace(
        _FRONT.parameter("silence"),
        help="A frame is skipped if the gap g − f is under this share of its loud value.",
    ),
    replace(_ENDING.parameter("voicing"), main=False),
)

DETECTOR = Detector(
    name="morph-time",
    title="Morph time",
    summary="Centre clipping by morphological thresholds, then autocorrelation (Jiang and Choi).",
    parameters=PARAMETERS,
    stages=(_FRONT, *stages.STAGES, _ENDING),
    panels=(
        replace(_FRONT.panel["low_passed"], optional=True),
        *panels.OVER_TIME,
        replace(
            _VOICING, layers=(replace(_VOICING.layers[0], label="gap g − f"), *_VOICING.layers[1:])
        ),
        _ENDING.panel["path"],
        _ENDING.panel["contour"],
        *panels.IN_A_FRAME,
    ),
    panels_in_order=True,
    explain=causes.bridge_cause,
    outline=(
        "low_passed",
        "open_close",
        "close_open",
        "clipped",
        "gap",
        "autocorrelation",
        "raw_contour",
        "contour",
    ),
)
