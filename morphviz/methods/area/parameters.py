"""The area method's parameters."""

from collections.abc import Mapping
from typing import Any

from morphviz.plugin import Choice, Number, Switch

_POLARITIES = {
    "paper": "from the most prominent lobe",
    "vote": "from all large lobes",
    "regular": "whichever has steadier marks",
    "positive": "lobes above zero",
    "negative": "lobes below zero",
}


def tries_both(settings: Mapping[str, Any]) -> bool:
    return bool(settings["polarity"] == "regular")


def needs_irregularity(settings: Mapping[str, Any]) -> bool:
    return bool(settings["steady_only"]) or tries_both(settings)


PARAMETERS = (
    Choice(
        name="polarity",
        label="Polarity",
        help="Which lobes are compared, since a recorder may have turned the signal upside down.",
        default="paper",
        refined="regular",
        options=tuple(_POLARITIES),
        main=True,
        meaning=lambda settings, _: _POLARITIES[settings["polarity"]],
    ),
    Number(
        name="accept",
        label="Accept from",
        help="An area is a pitch mark if it has this share of the last one. The paper takes ½.",
        default=0.5,
        low=0,
        high=1,
        step=0.01,
        main=True,
        meaning=lambda settings, _: f"{settings['accept']:.0%} of the last accepted area",
    ),
    Number(
        name="examine",
        label="Examine from",
        help="Areas under this share of the last one are ignored. The paper takes ¼.",
        default=0.25,
        low=0,
        high=1,
        step=0.01,
        main=True,
        meaning=lambda settings, _: f"{settings['examine']:.0%} of the last accepted area",
    ),
    Number(
        name="floor",
        label="Floor",
        help="Areas under this share of the recording's largest are ignored, as in a pause.",
        default=0.08,
        low=0,
        high=0.5,
        step=0.005,
    ),
    Switch(
        name="low_pass",
        label="Low-pass",
        help="Smooths the signal first, so that the upper formants do not split the first lobe.",
        default=False,
        refined=True,
    ),
    Number(
        name="look_ahead",
        label="Look-ahead",
        help="An area gives way to a much larger one within this time after it. At 0 it is off.",
        default=0,
        refined=3,
        low=0,
        high=15,
        step=0.5,
        unit="ms",
    ),
    Switch(
        name="steady_only",
        label="Steady marks only",
        help="Calls a frame unvoiced if the distances between its marks are irregular.",
        default=False,
        refined=True,
    ),
    Number(
        name="tolerance",
        label="Tolerance",
        help="The greatest irregularity of a voiced frame. No frame has more than 0.3.",
        default=0.2,
        low=0,
        high=0.3,
        step=0.005,
        when=lambda settings: settings["steady_only"],
    ),
)
