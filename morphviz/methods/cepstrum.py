"""The cepstrum, a baseline: A. M. Noll, "Cepstrum Pitch Determination" (1967)."""

from dataclasses import replace

import numpy as np
from scipy import fft

from morphviz.dsp import Array
from morphviz.dsp.frames import frame_length, hann, lag_count
from morphviz.methods.shared.causes import resolution_cause
from morphviz.plugin import (
    RATE,
    Axis,
    Cause,
    Curve,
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
    peak_layers,
    stage,
)

_FULL_RIPPLE_DB = 10  # a cosine of this amplitude in the log spectrum counts as 1


@stage("Frame", "$s(n) · Hann window$", x=Axis.FRAME_TIME)
def frame(
    signal: Curve, level: Curve, *, silence: float, frame_periods: float, fmin: float
) -> Frames:
    """The window must hold some three periods to part the harmonics. Silent frames are skipped."""
    length = frame_length(frame_periods, fmin)
    cut = signal.frames(level.times[level.values > silence], length / RATE)
    return cut.like(cut.values * hann(length))


@stage(
    "Log spectrum",
    r"$x(k) = 20 log₁₀ \frac{|S(k)|}{max |S|}$, no lower than −depth",
    unit="dB",
    x=Axis.FREQUENCY,
)
def log_spectrum(frame: Frames, *, depth: float) -> Frames:
    """The logarithm turns the product of formants and harmonics into a slow and a quick ripple."""
    size = 2 * fft.next_fast_len(len(frame.x) * 2 // 3, real=True)
    magnitude = np.abs(fft.rfft(frame.values, size))
    magnitude /= np.maximum(magnitude.max(axis=1, keepdims=True), np.finfo(np.float32).tiny)
    decibels = 20 * np.log10(np.maximum(magnitude, 10 ** (-depth / 20)))
    return Frames(frame.times, decibels, x=np.arange(size // 2 + 1) * RATE / size)


@stage("Faded spectrum", "$y(k) = (x(k) − its mean) · w(k)$", unit="dB", x=Axis.FREQUENCY)
def faded(log_spectrum: Frames, *, band: float, fmax: float) -> Frames:
    """High harmonics blur when the pitch moves, so they count for less."""
    weights = _fade(log_spectrum, band, fmax)
    mean = np.einsum("ik,k->i", log_spectrum.values, weights / weights.sum())
    return log_spectrum.like((log_spectrum.values - mean[:, None]) * weights)


def _fade(spectrum: Frames, band: float, fmax: float) -> Array:
    return np.cos(np.pi / 2 * np.minimum(spectrum.x / max(band, 3 * fmax), 1), dtype=np.float32)


@stage("Cepstrum", r"$c(τ) = \frac{2 Σ y(k) · cos(2πkτ / N)}{10 dB · Σ w(k)}$", x=Axis.PERIOD)
def cepstrum(faded: Frames, *, band: float, fmin: float, fmax: float) -> Frames:
    """The formants gather near τ = 0, and the harmonics' ripple makes a peak at the period."""
    sums = fft.dct(faded.values, type=1)[:, : lag_count(fmin)]
    full = _FULL_RIPPLE_DB * _fade(faded, band, fmax).sum()
    return faded.over_lags(sums / full)


def _ripple_cause(probe: Probe, true: float) -> Cause | None:
    """Looks for the loss of the harmonics' ripple in the spectrum."""
    spectrum, depth = probe.row("log_spectrum"), probe.settings["depth"]
    if spectrum is None:
        return None
    flat = round(100 * float(np.mean(spectrum < 0.01 - depth)))
    if flat > 50 and probe.mends_nearby(true, depth=100):
        text = f"The spectrum is cut off {depth:g} dB under its top, which flattens {flat} % of it."
        return Cause(text, "log_spectrum", "depth")
    narrower = max(probe.settings["band"] / 2, 1000)
    if probe.mends_nearby(true, band=narrower):
        text = f"High frequencies blur the harmonics of {true:.0f} Hz; a narrower band finds it."
        return Cause(text, "faded", "band")
    return resolution_cause(probe, true)


_FRONT = front_end(silence=(0.1, 0.05), frame_periods=(3, 2.5))
# A voice's peak is about half as high as in an autocorrelation, and so are the costs.
_ENDING = peak_ending(
    cepstrum,
    strength=False,
    cause=_ripple_cause,
    clear=0.35,
    voicing=(0.2, 0.15),
    jump_cost=0.5,
    switch_cost=0.2,
)
_VOICING = _ENDING.panel["raw_contour"]

PARAMETERS = (
    replace(_FRONT.parameter("frame_periods"), low=2.1, main=True),
    _ENDING.parameter("voicing"),
    replace(
        _FRONT.parameter("cutoff"),
        help="The level is measured below this, and below 1.2 × Fmax at least.",
    ),
    Number(
        name="depth",
        label="Depth",
        help="The log spectrum goes no further than this below its top, which hides faint noise.",
        default=60,
        refined=50,
        low=10,
        high=100,
        step=1,
        unit="dB",
    ),
    Number(
        name="band",
        label="Band",
        help="The log spectrum fades out towards this, though never before 3 × Fmax.",
        default=4000,
        refined=1500,
        low=1000,
        high=4000,
        step=100,
        unit="Hz",
    ),
)

PANELS = (
    Panel("signal", "Signal", (Layer("signal s(n)", "signal"),)),
    Panel(
        "cepstrum",
        "Cepstrum over time",
        (Layer("cepstrum c(τ)", "cepstrum", Role.DERIVED, Style.IMAGE),),
        y=Axis.PERIOD,
        limits=(0, 0.4),  # the formants near τ = 0 would outshine the period's ridge
        height=3,
        wide=True,
        name="cepstrum_over_time",
    ),
    replace(_VOICING, also=(*_VOICING.also, "low_passed"), limits=(0, 1.8)),
    _ENDING.panel["path"],
    _ENDING.panel["contour"],
    Panel("frame", "Frame", (Layer("windowed s(n)·w(n)", "frame"),), x=Axis.FRAME_TIME),
    Panel(
        "log_spectrum",
        "Log spectrum",
        (Layer("spectrum x(k)", "log_spectrum"),),
        Axis.FREQUENCY,
        "dB",
    ),
    Panel(
        "faded",
        "Faded spectrum",
        (Layer("faded y(k)", "faded", Role.DERIVED),),
        Axis.FREQUENCY,
        "dB",
    ),
    Panel(
        "cepstrum",
        "Cepstrum",
        peak_layers("cepstrum c(τ)", "cepstrum"),
        x=Axis.PERIOD,
        y="c(τ)",
        limits=(-0.8, 1.8),
        also=("peak",),
        height=3,
    ),
)

DETECTOR = Detector(
    name="cepstrum",
    title="Cepstrum",
    summary="The spectrum of the log spectrum, where the harmonics make one peak (Noll).",
    parameters=PARAMETERS,
    stages=(_FRONT, frame, log_spectrum, faded, cepstrum, _ENDING),
    panels=PANELS,
    panels_in_order=True,
)
