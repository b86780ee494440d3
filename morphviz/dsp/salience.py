"""How well each pitch of one shared grid explains a frame, by three different measures.

Each result has the shape (frames, pitches), and is about 1 for a clean periodic sound. Whatever
lies between a spectrum or a curve over lags and the grid is linear, so it is one cached matrix.
"""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy import fft

from morphviz.dsp import RATE, Array
from morphviz.dsp.frames import cut_frames, hann

STEPS_PER_OCTAVE = 48
# 30 to 1200 Hz, with two steps to spare, so that a peak at either end has neighbours.
PITCHES: Array = 30 * 2 ** (np.arange(-2, 259) / STEPS_PER_OCTAVE)

_TINY = np.float32(1e-30)
_SPAN = 0.022 * RATE  # short periods are compared in groups, up to this many samples long
_FLAT_BELOW_HZ = 60
_LEAST_CONTRAST = 0.5  # making up for more blur than this would only magnify noise
_SHARED_TEETH = 0.15
_ONE_THREAD = 1 << 18  # multiplications in the largest product that BLAS keeps to one thread
_TILE_ROWS = 24


@lru_cache(maxsize=8)
def grid(fmin: float, fmax: float) -> slice:
    """The part of `PITCHES` that covers a range, with a step to spare at each end."""
    low, high = (STEPS_PER_OCTAVE * math.log2(hz / PITCHES[0]) for hz in (fmin, fmax))
    return slice(math.floor(low + 1e-6) - 1, math.ceil(high - 1e-6) + 2)


def magnitudes(samples: Array, centres: Array, length: int, size: int, top_hz: float) -> Array:
    """The magnitude spectrum below `top_hz` of Hann frames, padded to `size` samples."""
    frames = cut_frames(samples, centres, length)
    frames *= hann(length)
    spectra: Array = np.abs(fft.rfft(frames, size)[:, : math.ceil(top_hz * size / RATE)])
    return spectra


def autocorrelation(
    samples: Array, centres: Array, length: int, top_hz: float, steps: slice
) -> Array:
    """r(1 / pitch) / r(0) of Hann frames, divided by the same of the window alone."""
    size = fft.next_fast_len(round(1.5 * length), real=True)
    power = np.square(magnitudes(samples, centres, length, size, top_hz))
    power *= _band_weights(size, power.shape[1]) ** 2
    cosines = _corrected_cosines(length, size, power.shape[1])[:, steps]
    return _ratio(_product(power, cosines), power.sum(axis=1, keepdims=True))


def comb(residue: Array, spectrum: Array, length: int, steps: slice) -> Array:
    """The share of `spectrum` that its `residue` puts on a pitch's harmonics, not between them."""
    bins = spectrum.shape[1]
    total = np.einsum("ij,j->i", spectrum, _band_weights(length, bins))
    return _ratio(_product(residue, _comb_teeth(length, bins)[:, steps]), total[:, None])


def segment_similarity(samples: Array, centres: Array, steps: slice) -> Array:
    """1 − |a − b|² / (|a|² + |b|²), for segments a and b that meet at each centre.

    They are one period long, or several where periods are short.
    """
    longest = math.ceil(max(RATE / PITCHES[steps.start], _SPAN)) + 3
    # With a column for each frame, every step runs along one stretch of memory.
    columns = cut_frames(samples, centres, 2 * longest).T.copy()
    before, after = columns[longest - 1 :: -1], columns[longest:]
    # With `before` running backwards, a·b for every length at once is a convolution.
    size = fft.next_fast_len(2 * longest, real=True)
    spectra = fft.rfft(before, size, axis=0)
    spectra *= fft.rfft(after, size, axis=0)
    products = fft.irfft(spectra, size, axis=0)[:longest]
    columns *= columns
    energies = before + after
    for shorter, longer in pairwise(energies):  # `cumsum` adds one number at a time, and is slower
        longer += shorter
    # Rounding in the FFT must not pass for similarity where the short segments are empty.
    energies += 1e-5 * energies[-1]
    return _product(_ratio(2 * products, energies).T, _period_groups()[:longest, steps])


def _product(rows: Array, matrix: Array) -> Array:
    """rows @ matrix, in small tiles: BLAS threads would spin and take the window's core."""
    tiles = np.zeros((-(-len(rows) // _TILE_ROWS), _TILE_ROWS, len(matrix)), np.float32)
    tiles.reshape(-1, len(matrix))[: len(rows)] = rows
    product = np.empty((*tiles.shape[:2], matrix.shape[1]), np.float32)
    width = max(_ONE_THREAD // (_TILE_ROWS * len(matrix)) // 16 * 16, 8)
    for first in range(0, matrix.shape[1], width):
        strip = np.s_[..., first : first + width]
        np.matmul(tiles, matrix[strip], out=product[strip])
    return product.reshape(-1, matrix.shape[1])[: len(rows)]


def _ratio(part: Array, whole: Array) -> Array:
    ratio: Array = part / whole.clip(_TINY, np.inf)  # thrice as quick as `maximum` with a number
    return ratio


def _phases(size: int, bins: int) -> Array:
    """Each bin's frequency in cycles of each pitch, of shape (bins, pitches)."""
    return np.outer(np.arange(bins) * RATE / size, 1 / PITCHES)


@lru_cache(maxsize=16)
def _band_weights(size: int, bins: int) -> Array:
    """Low harmonics are the steadiest and count most. The top quarter of the band fades out."""
    index = np.arange(bins, dtype=np.float32)
    slope = np.maximum(index * (RATE / size / _FLAT_BELOW_HZ), 1) ** -0.5
    weights: Array = slope * np.minimum(4 * (1 - index / bins), 1)
    return weights


@lru_cache(maxsize=8)
def _corrected_cosines(length: int, size: int, bins: int) -> Array:
    cosines = np.cos(2 * np.pi * _phases(size, bins))
    window = np.abs(fft.rfft(hann(length), size)[:bins]) ** 2
    window[0] /= 2
    fading = np.maximum(np.einsum("i,ij->j", window, cosines) / window.sum(), 0.2)
    corrected: Array = (cosines / fading).astype(np.float32)
    return corrected


@lru_cache(maxsize=8)
def _comb_teeth(length: int, bins: int) -> Array:
    phases = _phases(length, bins)
    # Close harmonics blur into each other. Without this, the comb would lean to the octave above.
    offsets = np.linspace(-2, 2, 33)
    lobe = np.sqrt(np.abs(np.sinc(offsets) + (np.sinc(offsets - 1) + np.sinc(offsets + 1)) / 2))
    contrast = lobe @ np.cos(2 * np.pi * np.outer(offsets, phases[1])) / lobe.sum()
    # Sharp harmonics also fit the combs of half and a third of the pitch, on every second or third
    # tooth. Those teeth are a little shorter.
    shared = np.cos(np.pi * phases) + np.cos(2 / 3 * np.pi * phases)
    teeth = np.cos(2 * np.pi * phases) - _SHARED_TEETH * contrast**2 * shared
    teeth *= phases > 0.25  # no tooth at 0 Hz
    teeth *= _band_weights(length, bins)[:, None] / np.maximum(contrast, _LEAST_CONTRAST)
    scaled: Array = (2 * teeth).astype(np.float32)  # the envelope takes half of a harmonic
    return scaled


@lru_cache(maxsize=1)
def _period_groups() -> Array:
    """Weights of shape (lengths − 1, pitches) that average a curve over multiples of a period."""
    periods = RATE / PITCHES
    weights = np.zeros((math.ceil(periods[0]) + 3, len(PITCHES)), np.float32)
    for multiple in range(1, math.ceil(_SPAN / periods[-1])):
        shares = np.clip(2 - 2 * multiple * periods / _SPAN, multiple == 1, 1)
        (columns,) = np.nonzero(shares)
        whole, part = np.divmod(multiple * periods[columns] - 1, 1)
        for node in range(-1, 3):  # cubic interpolation between whole lengths
            others = [(part - other) / (node - other) for other in range(-1, 3) if other != node]
            weights[whole.astype(int) + node, columns] += shares[columns] * math.prod(others)
    weights /= weights.sum(axis=0)
    return weights
