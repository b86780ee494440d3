"""The stages of `morph-spectrum`, in the order of the paper's Fig. 4 and 5."""

import numpy as np
from scipy import fft

from morphviz.dsp import lpc, morphology
from morphviz.dsp.frames import hann, lag_count
from morphviz.methods.morph_spectrum.parameters import FRONT, FULL_SALIENCE_DB, fft_size, uses_comb
from morphviz.plugin import RATE, Axis, Curve, Frames, Levels, stage

_LOW_BAND_HZ = 1000
_FLOOR = 1e-5  # −100 dB: keeps the logarithm finite
_HANN_POWER = 3 / 8
_FULL_RIPPLE_DB = 10  # on the log scale, a cosine of this amplitude counts as 1
_FULL_RIPPLE_SHARE = 2 / 3  # on the root scale, one of this share of the spectrum's mean does


@stage("Frame", "$s(n) · Hann window$   (Fig. 5a)", x=Axis.FRAME_TIME)
def frame(
    signal: Curve, level: Curve, *, silence: float, frame_periods: float, fmin: float
) -> Frames:
    """The frame is as long as the FFT, so that M counts true bins. Silent frames are skipped."""
    size = fft_size(frame_periods, fmin)
    cut = signal.frames(level.times[level.values > silence], size / RATE)
    return cut.like(cut.values * hann(size))


@stage(
    "Magnitude spectrum",
    r"$|S(k)| = \frac{|FFT of the frame|}{loud level of the recording}$",
    x=Axis.FREQUENCY,
)
def magnitude(frame: Frames, levels: Levels) -> Frames:
    """A voiced frame has a harmonic at every multiple of F0."""
    size = len(frame.x)
    # The squares of the bins then add up to the frame's power.
    scale = (2 / _HANN_POWER) ** 0.5 / (size * levels.loud)
    values = np.abs(fft.rfft(frame.values)) * scale
    return Frames(frame.times, values, x=np.arange(size // 2 + 1) * RATE / size)


@stage("Level below 1 kHz", r"$\sqrt{Σ |S(k)|²}$, over the bins below 1 kHz")
def low_level(magnitude: Frames, level: Curve, *, fmax: float) -> Curve:
    """Voiced sound has much of its energy below 1 kHz, and a fricative has little."""
    low = magnitude.values[:, : np.searchsorted(magnitude.x, max(_LOW_BAND_HZ, 1.2 * fmax))]
    return level.filled(magnitude.times, np.sqrt(np.einsum("ij,ij->i", low, low)), elsewhere=0)


@stage(
    "Log spectrum", r"$x(k) = 20 log₁₀ |S(k)|$, or $\sqrt{|S(k)|}$   (Fig. 5b)", x=Axis.FREQUENCY
)
def log_spectrum(magnitude: Frames, *, scale: str) -> Frames:
    """The logarithm turns the product of formants and harmonics into a sum."""
    if scale == "root":
        return magnitude.like(np.sqrt(magnitude.values))
    return magnitude.like(np.log(magnitude.values + _FLOOR) * np.float32(20 / np.log(10)))


@stage("Opening", "$γ(x) = δ(ε(x))$   (eq. 3, Fig. 5c)", x=Axis.FREQUENCY)
def opening(log_spectrum: Frames, *, M: int) -> Frames:
    """The opening cuts off every harmonic that is narrower than M bins."""
    return log_spectrum.like(morphology.opening(log_spectrum.values, M))


@stage("Above opening", "$x(k) − γ(x)$   (Fig. 5d)", x=Axis.FREQUENCY)
def above_opening(log_spectrum: Frames, opening: Frames) -> Frames:
    """What the opening cut off: the harmonics' peaks."""
    return log_spectrum.like(log_spectrum.values - opening.values)


@stage("Closing", "$ξ(x) = ε(δ(x))$   (eq. 4, Fig. 5e)", x=Axis.FREQUENCY)
def closing(log_spectrum: Frames, *, M: int) -> Frames:
    """The closing fills every valley that is narrower than M bins."""
    return log_spectrum.like(morphology.closing(log_spectrum.values, M))


@stage("Below closing", "$x(k) − ξ(x)$   (Fig. 5f)", x=Axis.FREQUENCY)
def below_closing(log_spectrum: Frames, closing: Frames) -> Frames:
    """What the closing filled: the valleys between the harmonics."""
    return log_spectrum.like(log_spectrum.values - closing.values)


@stage("Envelope", r"$f(k) = \frac{γ(x) + ξ(x)}{2}$   (eq. 9, Fig. 5g)", x=Axis.FREQUENCY)
def envelope(opening: Frames, closing: Frames) -> Frames:
    """Midway between the opening and the closing lie the formants, without the harmonics."""
    return opening.like((opening.values + closing.values) / 2)


@stage("Residue", "$g(k) = x(k) − f(k)$   (eq. 10, Fig. 5h)", x=Axis.FREQUENCY)
def residue(log_spectrum: Frames, envelope: Frames) -> Frames:
    """Without the formants, a ripple is left that repeats once for each harmonic."""
    return log_spectrum.like(log_spectrum.values - envelope.values)


@stage("Residue in band", "$g(k) − its mean$, below the band's edge", x=Axis.FREQUENCY)
def ripple(
    residue: Frames, low_level: Curve, *, low_energy: float, band: float, fmax: float
) -> Frames:
    """Only frames with enough energy below 1 kHz go on to the search for a period."""
    bins = np.searchsorted(residue.x, max(band, 2.5 * fmax), side="right")
    strong = low_level.values[low_level.indices(residue.times)] > low_energy
    values = residue.values[strong, :bins]
    centred = values - values.mean(axis=1, keepdims=True)
    return Frames(residue.times[strong], centred, x=residue.x[:bins])


@stage(
    "LPC spectrum",
    r"$\frac{E}{|1 + Σ aₚ e^{−jωp}|²}$ of $g(k)$, at $τ = \frac{ωN}{2π}$   (Fig. 5i)",
    unit="dB",
    x=Axis.PERIOD,
)
def lpc_spectrum(ripple: Frames, *, P: int, frame_periods: float, fmin: float) -> Frames:
    """Read as a signal along k, the residue has one strong frequency, and that is the period."""
    decibels = lpc.spectrum(ripple.values, P, fft_size(frame_periods, fmin))
    return ripple.over_lags(decibels[:, : lag_count(fmin)])


@stage(
    "Comb", "$Σ g(k) · cos(2πkτ / N)$, against the spectrum's size", when=uses_comb, x=Axis.PERIOD
)
def comb(ripple: Frames, log_spectrum: Frames, *, scale: str, fmin: float) -> Frames:
    """A cosine with its crests on the multiples of 1/τ fits only if the harmonics lie there."""
    bins, size = len(ripple.x), 2 * (len(log_spectrum.x) - 1)
    amplitude = fft.rfft(ripple.values, size).real[:, : lag_count(fmin)] * (2 / bins)
    if scale == "log":
        return ripple.over_lags(amplitude / _FULL_RIPPLE_DB)
    rows = np.searchsorted(log_spectrum.times, ripple.times)
    mean = log_spectrum.values[rows, :bins].mean(axis=1, keepdims=True)
    return ripple.over_lags(amplitude / (_FULL_RIPPLE_SHARE * mean + _FLOOR))


@stage("Salience", r"$(1 − weight) · \frac{LPC spectrum}{20 dB}$ $+ weight · comb$", x=Axis.PERIOD)
def salience(lpc_spectrum: Frames, comb: Frames | None, *, comb_weight: float) -> Frames:
    """The curve in which the peak is sought. In the paper it is the LPC spectrum alone."""
    share = lpc_spectrum.values * ((1 - comb_weight) / FULL_SALIENCE_DB)
    return lpc_spectrum.like(share if comb is None else share + comb_weight * comb.values)


STAGES = (
    FRONT.stage["level"].reading("signal", "levels"),
    frame,
    magnitude,
    low_level,
    log_spectrum,
    opening,
    above_opening,
    closing,
    below_closing,
    envelope,
    residue,
    ripple,
    lpc_spectrum,
    comb,
    salience,
)
