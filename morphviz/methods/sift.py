"""Simplified inverse filter tracking, a baseline.

J. D. Markel, "The SIFT Algorithm for Fundamental Frequency Estimation" (1972).
"""

import numpy as np
from scipy import fft

from morphviz.plugin import (
    RATE,
    Axis,
    Cause,
    Detector,
    Frames,
    Layer,
    Number,
    Panel,
    Probe,
    Role,
    Style,
    front_end,
    peak_ending,
    stage,
)

_RESPONSE_POINTS = 256

ORDER = Number(
    "order",
    help="The inverse filter's length. Two coefficients cancel one formant, or one harmonic.",
    default=4,
    low=0,
    high=12,
    main=True,
)
DAMPING = Number(
    "damping",
    help="Widens the filter's notches, so that they flatten a formant but spare a harmonic.",
    default=0,
    refined=0.1,
    low=0,
    high=1,
    step=0.01,
    main=True,
)


@stage("Decimation", "$x(m) = s(4m)$, at 2 kHz", x=Axis.FRAME_TIME)
def decimated(frame: Frames, *, cutoff: float, fmax: float) -> Frames:
    """Every fourth sample holds all that is below 1 kHz. A higher low-pass keeps more of them."""
    top = max(cutoff, 1.2 * fmax)
    factor = 4 if top <= RATE / 8 else 2 if top <= RATE / 4 else 1
    return frame.like(np.ascontiguousarray(frame.values[:, ::factor]), frame.x[::factor])


@stage("Inverse filter", "$A(z) = Σ_{k=0}^{P} a_k (1 − damping)^k z^{−k}$", x=Axis.FRAME_TIME)
def inverse_filter(decimated: Frames, *, order: int, damping: float) -> Frames:
    """Linear prediction finds the filter that leaves the least of the frame: its formants go."""
    taps = np.arange(order + 1)
    a = decimated.like(_windowed(decimated.values)).predictor(order) * (1 - damping) ** taps
    return decimated.like(a.astype(np.float32), taps * _step_ms(decimated))


@stage("Spectrum", "$20 log₁₀ |X(f)|$, about its mean", unit="dB", x=Axis.FREQUENCY)
def spectrum(decimated: Frames) -> Frames:
    """The harmonics, under the formants that the inverse filter is to cancel."""
    return _decibels(decimated, _windowed(decimated.values))


@stage("Filter response", "$20 log₁₀ |A(f)|$", unit="dB", x=Axis.FREQUENCY)
def response(inverse_filter: Frames, decimated: Frames) -> Frames:
    """The filter dips where the frame is strongest, so what passes has a flatter spectrum."""
    return _decibels(decimated, inverse_filter.values)


@stage("Residual", "$e(m) = Σ_{k=0}^{P} a_k x(m − k)$", x=Axis.FRAME_TIME)
def residual(decimated: Frames, inverse_filter: Frames) -> Frames:
    """What prediction misses is the excitation: one pulse a period, with little ringing."""
    x, a = decimated.values, inverse_filter.values
    order = a.shape[1] - 1
    left = sum(a[:, k, None] * x[:, order - k : x.shape[1] - k] for k in range(order + 1))
    return decimated.like(np.asarray(left), decimated.x[order:])


@stage("Autocorrelation", r"$r(τ) = \frac{Σ e(m) e(m + τ)}{Σ e(m)²}$, interpolated", x=Axis.PERIOD)
def autocorrelation(residual: Frames, *, fmin: float) -> Frames:
    """A step of 0.5 ms is too coarse for a period, so the curve is interpolated to 8 kHz."""
    factor, lags = round(_step_ms(residual) * RATE / 1000), int(RATE / fmin) + 3
    size = 2 * fft.next_fast_len((len(residual.x) + lags // factor) // 2 + 1, real=True)
    power = np.abs(fft.rfft(_windowed(residual.values), size)) ** 2
    power[:, -1] /= min(factor, 2)  # the top bin gets a mirror image in the longer transform
    r = fft.irfft(power, size * factor)[:, :lags]  # zeros added to a spectrum interpolate
    return residual.like(r / np.maximum(r[:, :1], 1e-30), np.arange(lags) * 1000 / RATE)


def _windowed(rows: np.ndarray) -> np.ndarray:
    return np.asarray(rows * np.hamming(rows.shape[1]), np.float32)


def _step_ms(frames: Frames) -> float:
    return float(frames.x[1] - frames.x[0])


def _decibels(frames: Frames, rows: np.ndarray) -> Frames:
    size = max(_RESPONSE_POINTS, rows.shape[1])
    level = 20 * np.log10(np.abs(fft.rfft(rows, size)) + 1e-9)
    hertz = fft.rfftfreq(size, _step_ms(frames) / 1000)
    return frames.like(level - level.mean(axis=1, keepdims=True), hertz)


def _filter_cause(probe: Probe, true: float) -> Cause | None:
    """Blames the filter if a shorter or gentler one finds the pitch, or a longer one does."""
    gains, order = probe.row("response"), probe.settings["order"]
    if gains is None:
        return None
    if order > 4 and probe.mends(true, order=order // 2):
        text = f"A filter of order {order} cancels the harmonics of {true:.0f} Hz too"
        return Cause(f"{text}; a lower order spares them.", "response", "order")
    gain = np.interp(true, probe.get("response", Frames).x, gains)
    gentler = round((1 + probe.settings["damping"]) / 2, 2)
    if gain < 0 and probe.mends_nearby(true, damping=gentler):
        text = f"The filter takes {-gain:.0f} dB off the fundamental, {true:.0f} Hz"
        return Cause(f"{text}; more damping finds it.", "response", "damping")
    if order + 2 <= ORDER.high and probe.mends_nearby(true, order=order + 2):
        text = f"A formant still rings after a filter of order {order}; a higher order removes it."
        return Cause(text, "residual", "order")
    return None


PANELS = (
    Panel(
        "frame",
        "Decimation",
        (
            Layer("frame s(n)", "frame", Role.CONTEXT),
            Layer("decimated x(m)", "decimated"),
        ),
        x=Axis.FRAME_TIME,
        also=("decimated",),
    ),
    Panel(
        "response",
        "Inverse filter",
        (
            Layer("spectrum X(f)", "spectrum"),
            Layer("response A(f)", "response", Role.DERIVED, Style.BOLD),
        ),
        x=Axis.FREQUENCY,
        y="level (dB)",
        limits=(-30, 45),
        also=("inverse_filter", "spectrum"),
    ),
    Panel(
        "residual", "Residual", (Layer("residual e(m)", "residual", Role.DERIVED),), Axis.FRAME_TIME
    ),
)

DETECTOR = Detector(
    "sift",
    title="SIFT",
    summary="The autocorrelation of what a short inverse filter leaves (Markel).",
    parameters=(ORDER, DAMPING),
    stages=(
        front_end(cutoff=900, silence=(0.1, 0.05), frame_periods=(3, 2.4)),
        decimated,
        inverse_filter,
        spectrum,
        response,
        residual,
        autocorrelation,
        peak_ending(autocorrelation, cause=_filter_cause, voicing=(0.3, 0.2), switch_cost=0.15),
    ),
    panels=PANELS,
)
