"""Cutting a signal into frames, and what is measured on all of them at once."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from morphviz.dsp import Array


def cut_frames(samples: Array, centres: Array, length: int) -> Array:
    """Frames of shape (centres, length), with zeros beyond the signal's ends."""
    padded = np.zeros(len(samples) + length, samples.dtype)
    padded[length // 2 : length // 2 + len(samples)] = samples
    frames: Array = sliding_window_view(padded, length)[centres]
    return frames


def autocorrelation(frames: Array, lags: int) -> Array:
    """r(τ) / r(0) for τ below `lags`, of shape (frames, lags). An empty frame gives zeros."""
    size = fft.next_fast_len(frames.shape[1] + lags, real=True)
    spectrum = fft.rfft(frames, size)
    spectrum *= spectrum.conj()
    r = fft.irfft(spectrum, size)[:, :lags]
    normalised: Array = r / np.maximum(r[:, :1], np.finfo(r.dtype).tiny)
    return normalised


def highest_peaks(curves: Array, low: int, high: int) -> tuple[Array, Array]:
    """Position and height of each row's highest local maximum in columns `low` to `high`.

    A parabola through three points refines both. A row without a maximum gives NaN.
    """
    left, middle, right = (curves[:, low + shift : high + 1 + shift] for shift in (-1, 0, 1))
    heights = np.where((middle > left) & (middle >= right), middle, -np.inf)
    rows, best = np.arange(len(curves)), heights.argmax(axis=1)
    found = np.isfinite(heights[rows, best])
    a, b, c = left[rows, best], middle[rows, best], right[rows, best]
    offset = 0.5 * (a - c) / np.where(found, (a - b) + (c - b), np.nan)
    return low + best + offset, b - 0.25 * (a - c) * offset
