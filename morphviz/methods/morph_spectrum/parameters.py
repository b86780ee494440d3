"""The parameters of `morph-spectrum`."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from scipy import fft

from morphviz.dsp.frames import frame_length, lag_count
from morphviz.plugin import RATE, Choice, Number, front_end

FULL_SALIENCE_DB = 20  # an LPC peak of this height counts as 1
FRONT = front_end(silence=0.02, frame_periods=(2, 2.4))

_USUAL_FMIN = FRONT.parameter("fmin").default


def fft_size(frame_periods: float, fmin: float) -> int:
    """N, which is the frame's length too. It is even, and N/2 lies beyond the longest period.

    Harmonics part only in a frame of some four periods. A user who raises Fmin brings it close to
    the voice, so above its default the frame follows half of Fmin.
    """
    lowest = min(fmin, max(fmin / 2, _USUAL_FMIN))
    half = max(frame_length(frame_periods, lowest) // 2, lag_count(fmin) - 1)
    return 2 * fft.next_fast_len(half, real=True)


def bin_width(settings: Mapping[str, Any]) -> float:
    return RATE / fft_size(settings["frame_periods"], settings["fmin"])


def uses_comb(settings: Mapping[str, Any]) -> bool:
    return bool(settings["comb_weight"] > 0)


def _element_meaning(settings: Mapping[str, Any], pitch: float) -> str:
    width = settings["M"] * bin_width(settings)
    harmonics = "" if math.isnan(pitch) else f", {width / pitch:.1f} harmonics"
    return f"{width:.0f} Hz{harmonics}"


def _frame_meaning(settings: Mapping[str, Any], pitch: float) -> str:
    return f"{1000 / bin_width(settings):.0f} ms, {bin_width(settings):.0f} Hz a bin"


def voicing_meaning(settings: Mapping[str, Any], pitch: float) -> str:
    decibels = settings["voicing"] * FULL_SALIENCE_DB
    return "" if uses_comb(settings) else f"an LPC peak of {decibels:.1f} dB"


ORDER = Number(
    name="P",
    label="P",
    help="Order of the LPC of the residue. The paper advises 6 to 8.",
    default=8,
    low=2,
    high=32,
    step=1,
    whole=True,
    main=True,
    meaning=lambda settings, _: f"room for {settings['P'] // 2} of the ripple's peaks",
    advice=(6, 8),
)
PARAMETERS = (
    Number(
        name="M",
        label="M",
        help="Length of the structuring element along the spectrum. The paper advises 5 or 7.",
        default=5,
        low=3,
        high=61,
        step=2,
        odd=True,
        unit="bins",
        main=True,
        meaning=_element_meaning,
        advice=(5, 7),
        unit_hz=bin_width,
    ),
    ORDER,
    Number(
        name="low_energy",
        label="Low-band threshold",
        help="A frame is unvoiced if its level below 1 kHz is under this share of the loud level.",
        default=0.12,
        refined=0.02,
        low=0,
        high=0.5,
        step=0.005,
    ),
    replace(
        FRONT.parameter("frame_periods"),
        help="The frame's length in periods of Fmin; above 60 Hz, of half Fmin or 60 Hz.",
        meaning=_frame_meaning,
    ),
    Choice(
        name="scale",
        label="Spectrum scale",
        help="The logarithm weighs faint, noisy bins like strong harmonics; the root does not.",
        default="log",
        refined="root",
        options=("log", "root"),
    ),
    Number(
        name="band",
        label="Band",
        help="Only the residue below this is used, and at least two harmonics of Fmax.",
        default=4000,
        refined=1500,
        low=500,
        high=4000,
        step=100,
        unit="Hz",
    ),
    Number(
        name="comb_weight",
        label="Comb weight",
        help="The comb's share of the salience. Unlike LPC, it knows where harmonics must lie.",
        default=0,
        refined=0.8,
        low=0,
        high=1,
        step=0.05,
    ),
)
