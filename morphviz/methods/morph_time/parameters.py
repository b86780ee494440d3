"""The parameters of `morph-time`."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from morphviz.detectors.declare import Number, Switch
from morphviz.detectors.parts import correlation, framing, peaks
from morphviz.detectors.parts.front_end import FMAX, FMIN
from morphviz.dsp import RATE

ADVISED_PERIODS = 1.5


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
    ),
    correlation.CLIP_RATIO,
    correlation.CLIPPER,
    FMIN,
    FMAX,
    Switch(
        name="follow_pitch",
        label="M follows the pitch",
        help="Sets M to 1.5 periods wherever a first estimate finds a clear period.",
        default=False,
    ),
    replace(
        framing.SILENCE,
        help="A frame is silent, and is skipped, if g − f is under this share of its loud value.",
        refined=0.04,
    ),
    replace(peaks.VOICING, refined=0.2),
    replace(peaks.QUIET_COST, refined=0.1),
    *correlation.FURTHER_PARAMETERS,
)
