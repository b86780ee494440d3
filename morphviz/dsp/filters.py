"""Filters with no delay."""

import math
from functools import lru_cache

import numpy as np

from morphviz.dsp import Array
from morphviz.dsp.frames import windows

_TILE = 32  # a matrix product of this size is quick, and too small for BLAS to start threads


def remove_dc(samples: Array, length: int) -> Array:
    """Subtract a triangular running mean, which passes periods under `length` samples."""
    length |= 1
    offset = samples - samples[0]  # a constant then leaves exact zeros, not rounding errors
    reach = length - 1
    if reach < len(samples):
        mirrored = np.concatenate([offset[:reach][::-1], offset, offset[::-1][:reach]])
    else:
        mirrored = np.pad(offset, reach, mode="symmetric")
    centred: Array = offset - _running_sum(_running_sum(mirrored, length), length) / length**2
    return centred


def low_pass(samples: Array, cutoff: float) -> Array:
    """Zero-phase low-pass that halves the amplitude at `cutoff`, in cycles a sample."""
    return _convolve(samples, _butterworth_taps(cutoff))


def tilt(samples: Array, corner: float, top: float) -> Array:
    """Zero-phase low-pass that falls by 6 dB an octave from `corner`, and steeply from `top`."""
    return _convolve(samples, _tilt_taps(corner, top))


def _convolve(samples: Array, taps: Array) -> Array:
    reach = (len(taps) - _TILE) // 2
    tiles = -(-len(samples) // _TILE**2)
    padded = np.zeros(tiles * _TILE**2 + 2 * reach, np.result_type(samples, taps))
    padded[reach : reach + len(samples)] = samples
    stretches = windows(padded, len(taps), _TILE).copy().reshape(tiles, _TILE, len(taps))
    filtered: Array = (stretches @ taps).reshape(-1)[: len(samples)]
    return filtered


def running_median(values: Array, length: int) -> Array:
    """The median of an odd number of values around each one. The end values are repeated."""
    around = np.arange(len(values))[:, None] + np.arange(length) - length // 2
    return np.sort(values.take(around, mode="clip"), axis=1)[:, length // 2]


def _running_sum(values: Array, length: int) -> Array:
    """Sums of `length` neighbours, built by doubling, so that no rounding error accumulates."""
    sums, covered = values, 1
    for bit in f"{length:b}"[1:]:
        sums, covered = sums[:-covered] + sums[covered:], 2 * covered
        if bit == "1":
            sums, covered = sums[:-1] + values[covered:], covered + 1
    return sums


@lru_cache(maxsize=8)
def _butterworth_taps(cutoff: float) -> Array:
    """A fourth-order Butterworth filter run forwards and backwards, as a convolution matrix."""
    reach = math.ceil(3.5 / cutoff) + 1  # by then the response has fallen by 70 dB
    gain = 1 / (1 + (np.fft.rfftfreq(8 * reach) / cutoff) ** 8)
    return _as_taps(gain, reach)


@lru_cache(maxsize=8)
def _tilt_taps(corner: float, top: float) -> Array:
    frequencies = np.fft.rfftfreq(1024)
    gain = (1 + (frequencies / corner) ** 2) ** -0.5 / (1 + (frequencies / top) ** 8)
    return _as_taps(gain, math.ceil(max(0.6 / corner, 3.5 / top)))


def _as_taps(gain: Array, reach: int) -> Array:
    response = np.fft.irfft(gain)
    delays = np.arange(_TILE + 2 * reach)[:, None] - np.arange(_TILE) - reach
    return np.where(np.abs(delays) <= reach, response[delays % len(response)], 0).astype(np.float32)
