"""Spectral flattening by linear prediction, a baseline.

B. S. Atal's method, from L. R. Rabiner, M. J. Cheng, A. E. Rosenberg and C. A. McGonegal, "A
Comparative Performance Study of Several Pitch Detection Algorithms" (1976).
"""

from typing import Any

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
    front_end,
    peak_ending,
    stage,
)

_PERIODS_NEEDED = 4  # with fewer in the frame, the window blurs the harmonics into one another


def _factor(cutoff: float, fmax: float) -> int:
    return next((k for k in (4, 2) if max(cutoff, 1.2 * fmax) <= RATE / k / 2), 1)


def _order(span: float, fmin: float, factor: int) -> int:
    return max(round(span * RATE / factor / fmin), 4)


SPAN = Number(
    "span",
    help="How far back the predictor looks, in periods of Fmin. It must reach the last period.",
    default=1.23,
    low=0.2,
    high=1.8,
    step=0.01,
    unit="periods",
    meaning=lambda s, _: f"order {_order(s['span'], s['fmin'], _factor(s['cutoff'], s['fmax']))}",
)


@stage("Decimation", "$x(m) = s(4m)$, at 2 kHz", x=Axis.FRAME_TIME)
def decimated(frame: Frames, *, cutoff: float, fmax: float) -> Frames:
    """At a quarter of the rate, 41 coefficients reach further back than the longest period."""
    kept = slice(None, None, _factor(cutoff, fmax))
    return frame.like(frame.values[:, kept].copy(), frame.x[kept])


@stage("Predictor", "$A(z) = Σ_{k=0}^{P} a_k z^{−k}$ $= Π (1 − z_k / z)$", x=Axis.FRAME_TIME)
def predictor(decimated: Frames, *, span: float, fmin: float) -> Frames:
    """So high an order gives each harmonic a pair of poles of its own, near the unit circle."""
    step = decimated.x[1] - decimated.x[0]
    order = _order(span, fmin, round(step * RATE / 1000))
    windowed = decimated.like(decimated.values * np.hamming(len(decimated.x)))
    return decimated.like(windowed.predictor(order), np.arange(order + 1) * step)


@stage("LPC spectrum", "$−20 log₁₀ |A(f)|$", unit="dB", x=Axis.FREQUENCY)
def lpc_spectrum(predictor: Frames) -> Frames:
    """The harmonics stand out sharply, but the formants still make some far higher than others."""
    spectrum = _transformed(predictor, 16)
    return predictor.like(-20 * np.log10(np.abs(spectrum[0])), spectrum[1])


@stage(
    "Newton's identities", "$c(n) = Σ z_k^n$ $= −n a_n − Σ_{k=1}^{n−1} a_k c(n − k)$", x=Axis.PERIOD
)
def pole_sums(predictor: Frames) -> Frames:
    """The sum of the poles' powers, found without the poles. Each counts alike, strong or weak."""
    a = np.ascontiguousarray(predictor.values.T)
    c = np.zeros_like(a)
    for n in range(1, len(a)):
        c[n] = -n * a[n] - np.einsum("kr,kr->r", a[1:n], c[n - 1 : 0 : -1])
    return predictor.like(c.T.astype(np.float32))


@stage("Flattened spectrum", "$F(f) = Σ c(n) cos(2π f n / Fs)$", x=Axis.FREQUENCY)
def flattened(pole_sums: Frames) -> Frames:
    """Every harmonic now has a peak of the same area, so the formants are gone."""
    spectrum, hertz = _transformed(pole_sums, 4)
    return pole_sums.like(spectrum.real.copy(), hertz)


@stage("Correlation", r"$r(τ) = \frac{1}{τ}$ · the transform of $F(f)$, tapered", x=Axis.PERIOD)
def correlation(flattened: Frames, *, fmin: float) -> Frames:
    """The poles' powers are in step after one period. A period of τ samples has τ poles."""
    rate, lags = 2 * flattened.x[-1], np.arange(int(RATE / fmin) + 3, dtype=np.int16)
    # The top of the band has been low-passed away, and its poles are those of noise.
    taper = np.cos(np.pi * flattened.x / rate, dtype=np.float32) ** 2
    size = round(RATE / flattened.x[1])  # zeros added to a spectrum interpolate
    r = fft.irfft(flattened.values * taper, size).take(lags, axis=1, mode="wrap") * (
        lags < size / 2
    )
    # A whole peak is divided by the τ of its middle, as a divisor that grows would shift it.
    starts = np.maximum.accumulate(lags * (r <= 0), axis=1)
    ends = np.minimum.accumulate(np.where(r <= 0, lags, lags[-1])[:, ::-1], axis=1)[:, ::-1]
    factor = round(RATE / rate)
    samples = np.maximum((starts + ends) / np.float32(2 * factor), 2)
    return flattened.like(2 * factor * r / samples, lags * (1000 / RATE))


def _transformed(frames: Frames, padding: int) -> tuple[np.ndarray, np.ndarray]:
    size = 2 * fft.next_fast_len(padding * len(frames.x) // 2, real=True)
    return fft.rfft(frames.values, size), fft.rfftfreq(size, frames.x[1] / 1000)


def _model_cause(probe: Probe, true: float) -> Cause | None:
    """The predictor must reach back one period, and the frame must hold several."""
    if probe.row("frame") is None:
        return None
    period, reach = 1000 / true, probe.get("predictor", Frames).x[-1]
    if reach < period:
        text = f"The predictor reaches back {reach:.1f} ms, less than the true {period:.1f} ms."
        return Cause(text, "predictor", "span")
    periods = np.ptp(probe.get("frame", Frames).x) / period
    longer = min(probe.settings["frame_periods"] * 1.5, 5)
    if periods < _PERIODS_NEEDED and probe.mends(true, frame_periods=longer):
        text = f"The frame holds only {periods:.1f} periods; a longer one finds the pitch."
        return Cause(text, "lpc_spectrum", "frame_periods")
    return None


# A voice's peak is about half as high as in an autocorrelation, and so are the costs.
_HALVED: dict[str, Any] = {
    "voicing": (0.15, 0.12),
    "quiet_cost": (0, 0.15),
    "jump_cost": 0.5,
    "switch_cost": 0.1,
}

PANELS = (
    Panel(
        "frame",
        "Decimated frame",
        (Layer("frame s(n)", "frame", Role.CONTEXT), Layer("decimated x(m)", "decimated")),
        x=Axis.FRAME_TIME,
        also=("decimated",),
    ),
    Panel(
        "lpc_spectrum",
        "LPC spectrum",
        (Layer("all-pole model 1 / A(f)", "lpc_spectrum"),),
        x=Axis.FREQUENCY,
        y="level (dB)",
        limits=(-25, 50),
        also=("predictor",),
    ),
    Panel(
        "flattened",
        "Flattened spectrum",
        (Layer("flattened F(f)", "flattened", Role.DERIVED),),
        x=Axis.FREQUENCY,
        y="F(f)",
        also=("pole_sums",),
    ),
)

DETECTOR = Detector(
    "lpc",
    title="LPC",
    summary="The correlation of a spectrum that high-order prediction has flattened (Atal).",
    parameters=(SPAN,),
    stages=(
        front_end(silence=(0.1, 0.05)),
        *(decimated, predictor, lpc_spectrum, pole_sums, flattened, correlation),
        peak_ending(correlation, cause=_model_cause, **_HALVED),
    ),
    panels=PANELS,
)
