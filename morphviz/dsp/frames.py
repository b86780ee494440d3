"""Cutting a signal into frames, and what is measured on all of them at once."""

import math
from functools import lru_cache

import numpy as np
from scipy import fft

from morphviz.dsp import HOP, RATE, Array


def frame_length(periods: float, fmin: float) -> int:
    """So many of the longest periods, in samples. Frames overlap by half at least."""
    return max(round(periods * RATE / fmin), 2 * HOP)


def lag_count(fmin: float) -> int:
    """Enough lags for a peak at the longest period to have a neighbour."""
    return math.ceil(RATE / fmin) + 2


def search_lags(fmin: float, fmax: float) -> tuple[int, int]:
    return math.floor(RATE / fmax), math.ceil(RATE / fmin)


def within_range(pitch: Array, fmin: float, fmax: float) -> Array:
    """Clamp estimates that interpolation has carried just outside Fmin–Fmax. NaN stays."""
    clamped: Array = np.minimum(np.maximum(pitch.astype(np.float64), fmin), fmax)
    return clamped


def percentile(values: Array, percent: float) -> float:
    """The nearest-rank percentile, which costs a tenth of `np.percentile` on short arrays."""
    rank = round((len(values) - 1) * percent / 100)
    return float(np.partition(values, rank)[rank])


def cut_frames(samples: Array, centres: Array, length: int) -> Array:
    """Frames of shape (centres, length), with zeros beyond the signal's ends."""
    frames: Array = windows(_padded(samples, length), length)[centres]
    return frames


def frames_every(samples: Array, step: int, length: int) -> Array:
    """As `cut_frames` at every `step`-th sample, but the frames share their memory."""
    return windows(_padded(samples, length)[:-1], length, step)


def _padded(samples: Array, length: int) -> Array:
    padded = np.zeros(len(samples) + length, samples.dtype)
    padded[length // 2 : length // 2 + len(samples)] = samples
    return padded


def windows(samples: Array, length: int, step: int = 1) -> Array:
    """Overlapping views of contiguous samples. `sliding_window_view` takes many times as long."""
    shape, size = ((len(samples) - length) // step + 1, length), samples.itemsize
    return np.ndarray(shape, samples.dtype, samples, strides=(step * size, size))


def rms_of_frames(samples: Array) -> Array:
    """The RMS of the 20 ms around each frame's centre. At the ends, of the whole 10 ms there."""
    hops = samples[: len(samples) // HOP * HOP].reshape(-1, HOP)
    powers = np.einsum("ij,ij->i", hops, hops) / HOP
    powers = np.concatenate([powers[:1], powers, powers[-1:]]) if len(hops) else np.zeros(2)
    rms: Array = np.sqrt((powers[:-1] + powers[1:]) / 2, dtype=np.float64)
    return rms[: -(-len(samples) // HOP)]


@lru_cache(maxsize=16)
def hann(length: int) -> Array:
    """A Hann window whose top is at `length // 2`, the centre of a cut frame."""
    window = np.cos(np.pi * (np.arange(length, dtype=np.float32) - length // 2) / length) ** 2
    window.flags.writeable = False
    return window


@lru_cache(maxsize=16)
def soft_edges(length: int, share: float) -> Array:
    """A window that is flat but for a cosine ramp over `share` of its length at each end."""
    from_edge = np.minimum(np.arange(length), np.arange(length)[::-1]) / (length - 1)
    window: Array = np.sin(np.pi / 2 * np.minimum(from_edge / share, 1), dtype=np.float32) ** 2
    window.flags.writeable = False
    return window


def autocorrelation(frames: Array, lags: int) -> Array:
    """r(τ) / r(0) for τ below `lags`, of shape (frames, lags). An empty frame gives zeros."""
    size = fft.next_fast_len(frames.shape[1] + lags, real=True)
    spectrum = fft.rfft(frames, size)
    spectrum *= spectrum.conj()
    r = fft.irfft(spectrum, size, overwrite_x=True)[:, :lags]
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
    offsets, heights = _refined_maxima(curves[:, low - 1 : high + 2])
    starts = np.arange(len(curves)) * heights.shape[1]
    found, places = np.empty((2, count, len(curves))), np.empty((count, len(curves)), np.intp)
    for rank, at in enumerate(places):
        np.add(starts, heights.argmax(axis=1), out=at)
        found[1, rank] = heights.take(at)
        heights.put(at, -np.inf)
    found[0] = (low - 1 + places - starts + offsets.take(places)).astype(heights.dtype)
    found[:, found[1] == -np.inf] = np.nan
    return found[0].T, found[1].T


def all_peaks(curves: Array, low: int, high: int) -> tuple[Array, Array]:
    """Refined position and height at each local maximum; elsewhere, the height is −∞."""
    offsets, heights = _refined_maxima(curves[:, low - 1 : high + 2])
    positions = (low - 1 + np.arange(heights.shape[1]) + offsets).astype(heights.dtype)
    return np.where(heights == -np.inf, 0, positions), heights


def _refined_maxima(curves: Array) -> tuple[Array, Array]:
    """At each local maximum, its parabola's offset and height; elsewhere 0 and −∞."""
    part = np.ascontiguousarray(curves)
    flat, is_peak = part.reshape(-1), np.zeros(part.shape, bool)
    is_peak.reshape(-1)[1:-1] = (flat[1:-1] > flat[:-2]) & (flat[1:-1] >= flat[2:])
    is_peak[:, 0] = is_peak[:, -1] = False
    at = is_peak.reshape(-1).nonzero()[0]
    top = flat.take(at)
    rise, fall = top - flat.take(at - 1), top - flat.take(at + 1)
    shifts = 0.5 * (rise - fall) / (rise + fall)
    offsets, heights = np.zeros(part.shape, part.dtype), np.full(part.shape, -np.inf, part.dtype)
    offsets.put(at, shifts)
    heights.put(at, top + 0.25 * (rise - fall) * shifts)
    return offsets, heights


def nearest_minima(curves: Array, rows: Array, columns: Array) -> Array:
    """Each position moved to its row's minimum within one column, refined by a parabola.

    A position with no minimum that near stays where it is, and so does NaN.
    """
    last = curves.shape[1] - 2
    near = np.clip(np.rint(np.nan_to_num(columns)).astype(np.intp)[:, None] + (-1, 0, 1), 1, last)
    lowest = near[np.arange(len(near)), curves[rows[:, None], near].argmin(axis=1)]
    fall, rise = (curves[rows, lowest + side] - curves[rows, lowest] for side in (-1, 1))
    is_minimum = (fall > 0) & (rise >= 0) & ~np.isnan(columns)
    offsets = 0.5 * (fall - rise) / np.where(is_minimum, fall + rise, 1)
    return np.where(is_minimum, lowest + offsets, columns)
