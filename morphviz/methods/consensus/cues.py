"""The three cues, each a salience over time and pitch."""

from collections.abc import Callable

import numpy as np

from morphviz.dsp import Array, filters, morphology, salience
from morphviz.dsp.clipping import centre_clip
from morphviz.plugin import RATE, Curve, Frames, stage

_FRAME = 320  # 40 ms, or 2.4 periods of 60 Hz
_LOWEST_IN_FRAME_HZ = 60
_HANDOVER_HZ = (55, 75)
_FRICATIVES_HZ = 1750


def _needs_long_frames(fmin: float) -> bool:
    return fmin < _LOWEST_IN_FRAME_HZ


def _band_top(fmax: float) -> float:
    """Room for three harmonics of the highest pitch."""
    return min(3.5 * fmax, RATE / 2)


def tilted(samples: Array, cutoff: float) -> Array:
    """A gentle slope favours the lowest harmonics of any voice, and removes no voice altogether."""
    return filters.tilt(samples, cutoff / RATE, _FRICATIVES_HZ / RATE)


def _on_grid(times: Array, fmin: float, fmax: float, cue: Callable[[int, slice], Array]) -> Frames:
    """A cue from (frame scale, grid steps). Only the deepest pitches get frames twice as long."""
    steps = salience.grid(fmin, fmax)
    pitches, values = salience.PITCHES[steps], cue(1, steps)
    if _needs_long_frames(fmin):
        share = np.interp(pitches[pitches < _HANDOVER_HZ[1]], _HANDOVER_HZ, (1, 0))
        deep = values[:, : len(share)]
        deep += share * (cue(2, slice(steps.start, steps.start + len(share))) - deep)
    return Frames(times, values, x=pitches)


@stage("Low-pass", "$s(n)$, falling by 6 dB an octave above the cutoff, with no delay")
def low_passed(signal: Curve, *, cutoff: float) -> Curve:
    """The lowest harmonics stand highest above noise, and fricatives have little energy there."""
    return signal.like(tilted(signal.values, cutoff))


@stage("Clipped waveform", "$c(n)$ = what $s(n)$ has beyond $ratio · ψ(s)$ or $ratio · φ(s)$")
def clipped(signal: Curve, *, clip_ratio: float, fmin: float) -> Curve:
    """Morphological thresholds follow the peaks and troughs, and cut away the ripple between."""
    s, element = signal.values, round(0.7 * RATE / min(fmin, _LOWEST_IN_FRAME_HZ)) | 1
    lower = clip_ratio * morphology.open_close(s, element).clip(-np.inf, 0)
    upper = clip_ratio * morphology.close_open(s, element).clip(0, np.inf)
    return signal.like(centre_clip(s, lower, upper, "subtract"))


@stage("Waveform cue", r"$A(F) = \frac{r_c(1 / F)}{r_w(1 / F)}$, of $c(n)$ and of the window")
def waveform_cue(
    clipped: Curve, level: Curve, *, silence: float, fmin: float, fmax: float
) -> Frames:
    """As in Morph time, the clipped waveform matches itself when shifted by one period."""
    times = level.times[level.values > silence]

    def cue(scale: int, steps: slice) -> Array:
        centres, length = clipped.indices(times), scale * _FRAME
        return salience.autocorrelation(clipped.values, centres, length, _band_top(fmax), steps)

    return _on_grid(times, fmin, fmax, cue)


@stage("Spectrum", r"$x(k) = \sqrt{|S(k)|}$ of a 40 ms Hann frame")
def spectrum(signal: Curve, level: Curve, *, silence: float, fmax: float) -> Frames:
    """The square root lets weak harmonics count, without lifting the noise as a logarithm does."""
    return _spectrum(signal, level.times[level.values > silence], _FRAME, fmax)


@stage(
    "Long spectrum",
    r"$x(k) = \sqrt{|S(k)|}$ of an 80 ms Hann frame",
    when=lambda settings: _needs_long_frames(settings["fmin"]),
)
def long_spectrum(signal: Curve, spectrum: Frames, *, fmax: float) -> Frames:
    """Harmonics less than 60 Hz apart need a longer frame. Higher pitches keep the short one."""
    return _spectrum(signal, spectrum.times, 2 * _FRAME, fmax)


def _spectrum(signal: Curve, times: Array, length: int, fmax: float) -> Frames:
    centres = signal.indices(times)
    magnitudes = salience.magnitudes(signal.values, centres, length, length, _band_top(fmax))
    return Frames(times, np.sqrt(magnitudes), x=np.arange(magnitudes.shape[1]) * RATE / length)


@stage("Residue", r"$g(k) = x(k) − \frac{γ(x) + ξ(x)}{2}$")
def residue(spectrum: Frames, *, M: int) -> Frames:
    """Taking off the morphological envelope removes the formants and leaves the harmonics."""
    x = spectrum.values
    return spectrum.like(x - (morphology.opening(x, M) + morphology.closing(x, M)) / 2)


long_residue = residue.reading(
    "long_spectrum", name="long_residue", title="Long residue", when=long_spectrum.when
)


@stage("Spectrum cue", r"$C(F) ∝ \frac{Σ g(f) · cos(2π f / F) / \sqrt{f}}{Σ x(f) / \sqrt{f}}$")
def spectrum_cue(
    residue: Frames,
    spectrum: Frames,
    long_residue: Frames,
    long_spectrum: Frames,
    *,
    fmin: float,
    fmax: float,
) -> Frames:
    """As in Morph spectrum, the residue ripples once a harmonic. A comb measures that ripple."""

    def cue(scale: int, steps: slice) -> Array:
        g, x = (residue, spectrum) if scale == 1 else (long_residue, long_spectrum)
        return salience.comb(g.values, x.values, scale * _FRAME, steps)

    return _on_grid(residue.times, fmin, fmax, cue)


@stage(
    "Segment cue", r"$S(F) = 1 − \frac{|a − b|²}{|a|² + |b|²}$, for adjacent segments of $1 / F$"
)
def segment_cue(
    low_passed: Curve, level: Curve, *, silence: float, fmin: float, fmax: float
) -> Frames:
    """As in Segment path, the period before the frame's centre resembles the period after it."""
    times, steps = level.times[level.values > silence], salience.grid(fmin, fmax)
    values = salience.segment_similarity(low_passed.values, low_passed.indices(times), steps)
    return Frames(times, values, x=salience.PITCHES[steps])
