"""Centre clipping by morphological thresholds.

G. Y. Jiang and T. Y. Choi, "New Pitch Detectors Using Morphological Filters" (1995), Fig. 1-3.
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from morphviz.detectors.declare import (
    Axis,
    Curve,
    Detector,
    Frames,
    Layer,
    Marks,
    Number,
    Panel,
    Points,
    Probe,
    Role,
    Style,
    stage,
)
from morphviz.detectors.parts.front_end import (
    FMAX,
    FMIN,
    Levels,
    levels,
    per_frame,
    signal,
    within_range,
)
from morphviz.dsp import RATE, filters, frames, morphology


def _element_meaning(settings: Mapping[str, Any], pitch: float) -> str:
    seconds = settings["M"] / RATE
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
    FMIN,
    FMAX,
    Number(
        name="clip_ratio",
        label="Clip ratio",
        help="Scales both thresholds. At 1 they run along the peaks and little is left.",
        default=0.68,
        low=0,
        high=1,
        step=0.01,
        main=True,
    ),
    Number(
        name="voicing",
        label="Voicing threshold",
        help="A frame is voiced if its autocorrelation peak reaches this.",
        default=0.3,
        low=0,
        high=1,
        step=0.01,
    ),
    Number(
        name="silence",
        label="Silence threshold",
        help="A frame is silent if g − f is under this share of its usual maximum.",
        default=0.05,
        low=0,
        high=0.5,
        step=0.005,
    ),
)


@stage("Low-pass", "s(n), low-passed at 900 Hz")
def low_passed(signal: Curve, *, fmax: float) -> Curve:
    """Removes the higher formants, which would add peaks to the autocorrelation."""
    return signal.like(filters.low_pass(signal.values, max(900, 1.8 * fmax) / RATE))


@stage("Negative threshold", "f(n) = φ(s) = ξ(γ(s))   (eq. 5, 7)")
def open_close(low_passed: Curve, *, M: int) -> Curve:
    """The opening removes peaks narrower than M, so f(n) runs along the troughs."""
    return low_passed.like(morphology.open_close(low_passed.values, M))


@stage("Positive threshold", "g(n) = ψ(s) = γ(ξ(s))   (eq. 6, 8)")
def close_open(low_passed: Curve, *, M: int) -> Curve:
    """The closing fills valleys narrower than M, so g(n) runs along the peaks."""
    return low_passed.like(morphology.close_open(low_passed.values, M))


@stage("Clipped by both", "c(n) = s(n) where s > r·g or s < r·f, else 0")
def clipped(low_passed: Curve, open_close: Curve, close_open: Curve, *, clip_ratio: float) -> Curve:
    """Only the main peaks of each period are left; the formants' ripple is gone."""
    s = low_passed.values
    outside = (s >= clip_ratio * close_open.values) | (s <= clip_ratio * open_close.values)
    return low_passed.like(s * outside)


@stage("Threshold gap", "(g − f) / its usual maximum")
def gap(open_close: Curve, close_open: Curve, levels: Levels) -> Curve:
    """The thresholds lie far apart in voiced speech and meet in a pause."""
    width = per_frame(close_open).values - per_frame(open_close).values
    return per_frame(open_close, width / (2 * levels.swing))


@stage("Autocorrelation", "r(τ) = Σ c(n)·c(n + τ) / Σ c(n)²")
def autocorrelation(clipped: Curve, gap: Curve, *, silence: float, fmin: float) -> Frames:
    """The clipped frame matches itself best when it is shifted by one period."""
    times = gap.times[gap.values > silence]
    cut = frames.cut_frames(clipped.values, clipped.indices(times), round(2.4 * RATE / fmin))
    lags = math.ceil(RATE / fmin) + 2
    return Frames(times, frames.autocorrelation(cut, lags), x=np.arange(lags) * 1000 / RATE)


@stage("Peak", "T = argmax r(τ), 1/Fmax ≤ τ ≤ 1/Fmin", unit="ms")
def peak(autocorrelation: Frames, *, fmin: float, fmax: float) -> Frames:
    """The highest peak in the search range, placed between samples by a parabola."""
    lag, height = frames.highest_peaks(
        autocorrelation.values, math.floor(RATE / fmax), math.ceil(RATE / fmin)
    )
    return Frames(autocorrelation.times, np.c_[lag * 1000 / RATE, height], x=np.arange(2))


@stage("Contour", "F0 = 1 / T where r(T) ≥ threshold", unit="Hz")
def contour(peak: Marks, gap: Curve, *, voicing: float, fmin: float, fmax: float) -> Curve:
    """A frame is voiced if it is not silent and its peak is high enough."""
    voiced = peak.where(peak.values[:, 1] >= voicing)
    return gap.filled(voiced.times, within_range(1000 / voiced.values[:, 0], fmin, fmax))


def _chosen_peak(probe: Probe) -> Points | None:
    row = probe.row("peak")
    return None if row is None else Points(row[:1], row[1:])


def _decision(probe: Probe) -> str:
    row, threshold = probe.row("peak"), probe.settings["voicing"]
    if row is None:
        return f"silent: gap {probe.at('gap'):.2f} ≤ {probe.settings['silence']:.2f}"
    if row[1] >= threshold:
        return f"voiced: peak {row[1]:.2f} ≥ {threshold:.2f}"
    return f"unvoiced: peak {row[1]:.2f} < {threshold:.2f}"


PANELS = (
    Panel(
        "close_open",
        "Signal and thresholds",
        (
            Layer("s(n)", "low_passed"),
            Layer("g(n)", "close_open", Role.UPPER),
            Layer("f(n)", "open_close", Role.LOWER),
        ),
        also=("open_close", "low_passed"),
        height=3,
    ),
    Panel(
        "clipped",
        "Clipped by both",
        (Layer("s(n)", "low_passed", Role.CONTEXT), Layer("c(n)", "clipped", Role.DERIVED)),
    ),
    Panel(
        "autocorrelation",
        "Autocorrelation",
        (
            Layer(
                "search range",
                lambda p: Points([1000 / p.settings["fmax"]], ends=[1000 / p.settings["fmin"]]),
                Role.THRESHOLD,
                Style.BAND,
            ),
            Layer("r(τ)", "autocorrelation"),
            Layer(
                "voicing", lambda p: Points(y=[p.settings["voicing"]]), Role.THRESHOLD, Style.LEVEL
            ),
            Layer("peak", _chosen_peak, Role.PITCH, Style.DOTS),
        ),
        x=Axis.PERIOD,
        y="r(τ)",
        limits=(-1, 1),
        also=("peak",),
    ),
)

DETECTOR = Detector(
    name="morph-time",
    title="Morph time",
    summary="Centre clipping by morphological thresholds, then autocorrelation (Jiang and Choi).",
    parameters=PARAMETERS,
    stages=(
        levels,
        signal,
        low_passed,
        open_close,
        close_open,
        clipped,
        gap,
        autocorrelation,
        peak,
        contour,
    ),
    panels=PANELS,
    decision=_decision,
)
