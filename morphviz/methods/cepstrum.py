"""The cepstrum, a baseline: A. M. Noll, "Cepstrum Pitch Determination" (1967)."""

from dataclasses import replace

import numpy as np
from scipy import fft

from morphviz.detectors.declare import (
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
    stage,
)
from morphviz.detectors.parts import framing, peak_causes, peaks
from morphviz.detectors.parts.front_end import FMAX, FMIN, levels, signal
from morphviz.detectors.parts.median import MEDIAN, MEDIAN_PANEL, contour
from morphviz.detectors.parts.path import PATH_PANEL, SPECTRAL_PATH_PARAMETERS, path
from morphviz.detectors.parts.trials import cures
from morphviz.dsp import RATE, Array
from morphviz.dsp.frames import hann

_FULL_RIPPLE_DB = 10  # a cosine of this amplitude in the log spectrum counts as 1
_CLEAR_PEAK = 0.35

PARAMETERS = (
    replace(framing.FRAME_PERIODS, default=3, refined=2.5, low=2.1, main=True),
    replace(peaks.VOICING, default=0.2, refined=0.15, main=True),
    FMIN,
    FMAX,
    replace(framing.SILENCE, default=0.1, refined=0.05),
    peaks.QUIET_COST,
    replace(
        framing.CUTOFF, help="The level is measured below this, and below 1.2 × Fmax at least."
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
    *SPECTRAL_PATH_PARAMETERS,
    peaks.OCTAVE_COST,
    MEDIAN,
)


@stage("Frame", "$s(n) · Hann window$")
def frame(
    signal: Curve, level: Curve, *, silence: float, frame_periods: float, fmin: float
) -> Frames:
    """The window must hold some three periods to part the harmonics. Silent frames are skipped."""
    length = framing.frame_length(frame_periods, fmin)
    cut = framing.frames_of(signal, level.times[level.values > silence], length)
    return cut.like(cut.values * hann(length))


@stage("Log spectrum", r"$x(k) = 20 log₁₀ \frac{|S(k)|}{max |S|}$, no lower than −depth", unit="dB")
def log_spectrum(frame: Frames, *, depth: float) -> Frames:
    """The logarithm turns the product of formants and harmonics into a slow and a quick ripple."""
    size = 2 * fft.next_fast_len(len(frame.x) * 2 // 3, real=True)
    magnitude = np.abs(fft.rfft(frame.values, size))
    magnitude /= np.maximum(magnitude.max(axis=1, keepdims=True), np.finfo(np.float32).tiny)
    decibels = 20 * np.log10(np.maximum(magnitude, 10 ** (-depth / 20)))
    return Frames(frame.times, decibels, x=np.arange(size // 2 + 1) * RATE / size)


@stage("Faded spectrum", "$y(k) = (x(k) − its mean) · w(k)$", unit="dB")
def faded(log_spectrum: Frames, *, band: float, fmax: float) -> Frames:
    """High harmonics blur when the pitch moves, so they count for less."""
    weights = _fade(log_spectrum, band, fmax)
    mean = np.einsum("ik,k->i", log_spectrum.values, weights / weights.sum())
    return log_spectrum.like((log_spectrum.values - mean[:, None]) * weights)


def _fade(spectrum: Frames, band: float, fmax: float) -> Array:
    return np.cos(np.pi / 2 * np.minimum(spectrum.x / max(band, 3 * fmax), 1), dtype=np.float32)


@stage("Cepstrum", r"$c(τ) = \frac{2 Σ y(k) · cos(2πkτ / N)}{10 dB · Σ w(k)}$")
def cepstrum(faded: Frames, *, band: float, fmin: float, fmax: float) -> Frames:
    """The formants gather near τ = 0, and the harmonics' ripple makes a peak at the period."""
    sums = fft.dct(faded.values, type=1)[:, : peaks.lag_count(fmin)]
    full = _FULL_RIPPLE_DB * _fade(faded, band, fmax).sum()
    return peaks.over_periods(faded.times, sums / full)


def _upstream(probe: Probe, true: float) -> Cause | None:
    """Looks for the loss of the harmonics' ripple in the spectrum."""
    spectrum, depth = probe.row("log_spectrum"), probe.settings["depth"]
    if spectrum is None:
        return None
    flat = round(100 * float(np.mean(spectrum < 0.01 - depth)))
    if flat > 50 and cures(probe, true, depth=100):
        text = f"The floor, {depth:g} dB down, flattens {flat} % of the spectrum and its harmonics."
        return Cause(text, "log_spectrum", "depth")
    narrower = max(probe.settings["band"] / 2, 1000)
    if cures(probe, true, band=narrower):
        text = (
            f"The high bins weaken the ripple of {true:.0f} Hz; a {narrower:.0f} Hz band mends it."
        )
        return Cause(text, "faded", "band")
    return framing.resolution_cause(probe, true)


_CUE = peak_causes.Cue("cepstrum", _CLEAR_PEAK, _upstream)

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
    replace(peaks.voicing_panel("level", "level", "low_passed"), limits=(0, 1.8)),
    PATH_PANEL,
    MEDIAN_PANEL,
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
        peaks.peak_layers("cepstrum c(τ)", "cepstrum"),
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
    stages=(
        levels,
        signal,
        framing.low_passed,
        framing.level,
        frame,
        log_spectrum,
        faded,
        cepstrum,
        peaks.peak.reading("cepstrum"),
        peaks.unvoiced,
        peaks.candidates.reading("cepstrum"),
        path,
        peaks.raw_contour,
        contour,
    ),
    panels=PANELS,
    decision=peaks.decision,
    explain=lambda probe, true: peak_causes.explain(probe, true, _CUE),
)
