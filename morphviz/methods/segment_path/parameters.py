"""The segment method's parameters."""

import math
from collections.abc import Mapping
from typing import Any

from morphviz.plugin import RATE, Number, Switch


def _ratio_meaning(settings: Mapping[str, Any], pitch: float) -> str:
    if math.isnan(pitch):
        return f"a period may grow by {settings['C'] - 1:.0%}"
    return f"next period {pitch / settings['C']:.0f} to {pitch * settings['C']:.0f} Hz"


def _interpolation_meaning(settings: Mapping[str, Any], pitch: float) -> str:
    return "" if math.isnan(pitch) else f"one sample is {pitch**2 / RATE:.1f} Hz here"


C = Number(
    name="C",
    label="C",
    help="Of two adjacent segments, the longer must be under C times the shorter.",
    default=1.2,
    low=1.01,
    high=1.5,
    step=0.01,
    main=True,
    meaning=_ratio_meaning,
)
INTERPOLATION = Switch(
    name="interpolation",
    label="Interpolation",
    help="Places each cutting point between two samples, where the signal crosses zero.",
    default=True,
    main=True,
    meaning=_interpolation_meaning,
)
FURTHER = (
    Switch(
        name="mirror",
        label="Mirrored pass",
        help="Segments the time-reversed signal too, and takes the better pass in each frame.",
        default=False,
        refined=True,
        main=True,
    ),
    Switch(
        name="pieces",
        label="Work in pieces",
        help="Finds a path in each piece by itself, so that an error cannot spread beyond it.",
        default=False,
        main=True,
    ),
    Number(
        name="piece_length",
        label="Piece length",
        help="The length of a piece. It looks 50 ms beyond each of its ends.",
        default=250,
        low=50,
        high=2000,
        step=10,
        unit="ms",
        logarithmic=True,
        when=lambda settings: settings["pieces"],
    ),
    Number(
        name="skip_cost",
        label="Skip cost",
        help="Sound is unvoiced where segments differ by more than this share of their energy.",
        default=0.6,
        refined=1,
        low=0,
        high=2,
        step=0.01,
    ),
    Number(
        name="short_bias",
        label="Short bias",
        help="An extra cost for each octave of length, since two periods repeat as well as one.",
        default=0,
        refined=0.04,
        low=0,
        high=0.3,
        step=0.005,
    ),
    Number(
        name="silence",
        label="Silence threshold",
        help="No point is eligible where the low-passed signal is under this share of loud speech.",
        default=0.03,
        low=0,
        high=0.5,
        step=0.005,
    ),
    Switch(
        name="normalise",
        label="Normalise",
        help="Divides each distance by its segments' energy, so that quiet periods count too.",
        default=False,
        refined=True,
    ),
    Number(
        name="onset_cost",
        label="Onset cost",
        help="Starting or ending a run of segments costs as much as a mismatch of this length.",
        default=0,
        refined=3,
        low=0,
        high=20,
        step=0.5,
        unit="ms",
    ),
)
