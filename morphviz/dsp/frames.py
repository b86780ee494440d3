"""Cutting a signal into frames, and what is measured on all of them at once."""

from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import as_strided
from scipy import fft

from morphviz.dsp import Array


def cut_frames(samples: Array, centres: Array, length: int) -> Array:
    """Frames of shape (centres, length), with zeros beyond the signal's ends."""
    padded = np.zeros(len(samples) + length, samples.dtype)
    padded[length // 2 : length // 2 + len(samples)] = samples
    frames: Array = as_strided(padded, (len(samples) + 1, length), padded.strides * 2)[centres]
    return frames


@lru_cache(maxsize=16)
def hann(length: int) -> Array:
    """A Hann window whose top is at `length // 2`, the centre of a cut frame."""
    window = np.cos(np.pi * (np.arange(length, dtype=np.float32) - length // 2) / length) ** 2
    window.flags.writeable = False
    return window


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
    positions, heights = several_peaks(curves, low, high, 1)
    return positions[:, 0], heights[:, 0]


def several_peaks(curves: Array, low: int, high: int, count: int) -> tuple[Array, Array]:
    """As `highest_peaks`, for the `count` highest of each row: two arrays (rows, count)."""
    left, middle, right = (curves[:, low + shift : high + 1 + shift] for shift in (-1, 0, 1))
    heights = np.where((middle > left) & (middle >= right), middle, -np.inf)
    rows = np.arange(len(curves))
    best, found = np.empty((count, len(rows)), np.intp), np.empty((count, len(rows)), bool)
    for rank in range(count):
        best[rank] = heights.argmax(axis=1)
        found[rank] = heights[rows, best[rank]] > -np.inf
        heights[rows, best[rank]] = -np.inf
    offset, top = vertex(left[rows, best], middle[rows, best], right[rows, best], found)
    return (low + best + offset).T, top.T


def vertex(left: Array, middle: Array, right: Array, found: Array) -> tuple[Array, Array]:
    """Offset and height of the vertex of a parabola through three points; NaN unless `found`."""
    offset = 0.5 * (left - right) / np.where(found, (left - middle) + (right - middle), np.nan)
    return offset, middle - 0.25 * (left - right) * offset
