"""The spectrum of every 40 ms frame, and the way back from such spectra to sound."""

import numpy as np
from scipy import fft

from morphviz.dsp import HOP, RATE, Array
from morphviz.dsp.frames import frames_every, hann

FRAME = 4 * HOP
HERTZ: Array = fft.rfftfreq(FRAME, 1 / RATE)

_OVERLAP_GAIN = 1.5  # what four overlapping Hann windows add up to, each applied twice


def spectra(samples: Array) -> Array:
    """Complex, of the shape (frames, `HERTZ`). Frame i is centred on sample i × `HOP`."""
    return fft.rfft(frames_every(samples, HOP, FRAME) * hann(FRAME))


def sound_of(spectra: Array, length: int) -> Array:
    """The first `length` samples of the sound that has these spectra, by overlap and add."""
    frames = fft.irfft(spectra, FRAME)
    frames *= hann(FRAME) / _OVERLAP_GAIN
    hops = np.zeros((len(frames) + FRAME // HOP - 1, HOP), frames.dtype)
    for part in range(FRAME // HOP):
        hops[part : part + len(frames)] += frames[:, part * HOP : (part + 1) * HOP]
    return hops.reshape(-1)[FRAME // 2 :][:length]


def power_of(spectra: Array) -> Array:
    power: Array = np.abs(spectra)
    power *= power
    return power


def rms_of(power: Array) -> Array:
    """The level of the sound that has each of these power spectra."""
    rms: Array = np.sqrt(2 * power.sum(axis=-1) / (FRAME * np.square(hann(FRAME)).sum()))
    return rms
