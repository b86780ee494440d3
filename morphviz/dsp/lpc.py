"""Linear prediction by the autocorrelation method, for many rows at once."""

import numpy as np
from scipy import fft

from morphviz.dsp import Array

_NOISE_FLOOR = 1e-5  # keeps the recursion stable on a row that is perfectly predictable


def predictor(rows: Array, order: int) -> tuple[Array, Array]:
    """Each row's error filter (1, a₁ … aₚ), and the share of its power that is left.

    This is the Levinson-Durbin recursion. A row of zeros gives (1, 0 … 0) and 1.
    """
    columns = np.ascontiguousarray(rows.T)
    r = np.zeros((order + 1, len(rows)))
    for lag in range(min(order + 1, len(columns))):
        r[lag] = np.einsum("kr,kr->r", columns[lag:], columns[: len(columns) - lag])
    r /= np.where(r[0] > 0, r[0], 1) * (1 + _NOISE_FLOOR)
    a, error = np.zeros_like(r), np.ones(len(rows))
    a[0] = 1
    for step in range(1, order + 1):
        reflection = -np.einsum("kr,kr->r", a[:step], r[step:0:-1]) / error
        a[1 : step + 1] += reflection * a[step - 1 :: -1]
        error *= 1 - reflection**2
    return a.T, error


def spectrum(rows: Array, order: int, size: int) -> Array:
    """Each row's LPC spectrum in dB over its mean power, at ω = 2πi / size from 0 to π."""
    a, error = predictor(rows, order)
    size_covering = size * -(-(order + 1) // size)  # a shorter FFT would cut the filter off
    response = np.abs(fft.rfft(a.astype(np.float32), size_covering))[:, :: size_covering // size]
    gain = np.sqrt(error, dtype=np.float32)[:, None]
    decibels: Array = 20 * np.log10(gain / np.maximum(response, 1e-6))
    return decibels
