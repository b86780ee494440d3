"""Which channel holds the voice. Channels are never mixed: they may cancel, or be two voices."""

from collections.abc import Iterable

import numpy as np
from scipy import fft

from morphviz.dsp import Array

_FRAME_S = 0.05
_VOICE_HZ, _FORMANTS_FROM_HZ = (70, 3400), 500
_PERIODS_S = 1 / 500, 1 / 60
_PERIODIC = 0.4  # of a windowed autocorrelation
_APERIODIC_WEIGHT = 1e-3  # so that hiss loses to a voice, and still beats silence
_AUDIBLE = 10 ** (-20 / 10)
_AS_BRIGHT = 10 ** (-3 / 10)


def voice_channel(excerpts: Iterable[Array], rate: int, channels: int) -> int:
    """The index of the first channel that is neither much fainter nor duller than the others.

    A laryngograph is as periodic as speech and often louder, but it has no formants.
    """
    energies = np.full((2, channels), 1e-30)
    for excerpt in excerpts:
        for channel in range(channels):
            energies[:, channel] += _voiced_energies(excerpt[:, channel], rate)
    whole, formants = energies
    brightness = np.where(formants >= _AUDIBLE * formants.max(), formants / whole, 0)
    return int(np.argmax(brightness >= _AS_BRIGHT * brightness.max()))


def has_voice(excerpt: Array, rate: int) -> bool:
    return any(_spectra(samples, rate)[2].any() for samples in excerpt.T if samples.any())


def _voiced_energies(samples: Array, rate: int) -> tuple[float, float]:
    """The energy of the periodic frames: in the whole band of the voice, and among formants."""
    hertz, power, is_periodic = _spectra(samples, rate)
    spectrum = np.where(is_periodic, 1, _APERIODIC_WEIGHT) @ power
    return spectrum.sum(), spectrum[hertz >= _FORMANTS_FROM_HZ].sum()


def _spectra(samples: Array, rate: int) -> tuple[Array, Array, Array]:
    """The frequencies, each frame's power in the band of the voice, and whether it is periodic."""
    length = min(round(_FRAME_S * rate), len(samples))
    frames = samples[: len(samples) // length * length].reshape(-1, length)
    frames = np.where(np.isfinite(frames), frames, 0).astype(np.float64)
    frames = (frames - frames.mean(axis=1, keepdims=True)) * np.hanning(length)
    size = fft.next_fast_len(round(1.5 * _FRAME_S * rate), real=True)
    hertz = fft.rfftfreq(size, 1 / rate)
    power = np.abs(fft.rfft(frames, size)) ** 2 * (hertz >= _VOICE_HZ[0]) * (hertz <= _VOICE_HZ[1])
    correlation = fft.irfft(power, size)
    shortest, longest = (round(period * rate) for period in _PERIODS_S)
    is_periodic = correlation[:, shortest:longest].max(axis=1) > _PERIODIC * correlation[:, 0]
    return hertz, power, is_periodic
