"""Filters with no delay."""

from functools import lru_cache

import numpy as np
from scipy import fft
from scipy.ndimage import uniform_filter1d

from morphviz.dsp import Array


def remove_dc(samples: Array, length: int) -> Array:
    """Subtract a triangular running mean, which passes periods under `length` samples."""
    length |= 1
    drift = uniform_filter1d(uniform_filter1d(samples, length), length)
    centred: Array = samples - drift
    return centred


def low_pass(samples: Array, cutoff: float) -> Array:
    """Zero-phase low-pass that halves the amplitude at `cutoff`, in cycles a sample."""
    padded = len(samples) + round(8 / cutoff)  # so that the response does not wrap around
    size = fft.next_fast_len(padded, real=True)
    spectrum = fft.rfft(samples, size)
    spectrum *= _butterworth_gain(size, cutoff)
    filtered: Array = fft.irfft(spectrum, size)[: len(samples)]
    return filtered


@lru_cache(maxsize=8)
def _butterworth_gain(size: int, cutoff: float) -> Array:
    """The gain of a fourth-order Butterworth filter run forwards and backwards."""
    ratio = np.arange(size // 2 + 1, dtype=np.float32) / np.float32(size * cutoff)
    gain: Array = 1 / (1 + np.square(np.square(np.square(ratio))))
    return gain


def running_median(values: Array, length: int) -> Array:
    """The median of an odd number of values around each one. The end values are repeated."""
    around = np.arange(len(values))[:, None] + np.arange(length) - length // 2
    return np.sort(values.take(around, mode="clip"), axis=1)[:, length // 2]
