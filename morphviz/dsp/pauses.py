"""Tells a pause from a soft voice, and a knock from a loud one, in frames of 128 ms."""

import numpy as np
from scipy import fft

from morphviz.dsp import RATE, Array

_PIECE = slice(160, 416)  # 32 ms, which is sought again in the rest of the frame's middle
_PERIODS, _LATER = slice(RATE // 1200, RATE // 45), slice(290, 480)  # lags; the second 36 to 60 ms
_CLEAR = 0.8  # of the similarity
_MAINS_LAGS = np.array([(160, 320), (133, 400)])  # one and several periods of 50 and of 60 Hz
_MARGIN, _MAINS_MARGIN = 0.01, 0.02  # of the similarity, beyond what noise explains
_TWINS = 0.6  # of the frames that repeat
_OVER_QUIETEST = 10
_PARTS, _BURST = 8, 6


def is_voice(frames: Array, power: Array) -> Array:
    """Which of the quietest frames are a voice. They come in order, and `power` has their spectra.

    Noise does not repeat. Hum repeats as well after many periods as after one, and either has the
    period of the mains, or is the same in all these frames.
    """
    similarity = _similarity(frames)
    near = _top(similarity[:, _PERIODS])
    is_clear: Array = near > _CLEAR
    if not is_clear.any():
        return is_clear
    allowed = 1 - near + _MARGIN
    is_steady = _top(similarity[:, _LATER]) > near - allowed
    is_mains = similarity[:, _MAINS_LAGS].min(axis=2).max(axis=1) > near - allowed - _MAINS_MARGIN
    amplitudes, totals = np.sqrt(power), power.sum(axis=1)
    alike = 2 * np.einsum("ik,jk->ij", amplitudes, amplitudes) / (totals[:, None] + totals + 1e-30)
    twins = ((1 - alike < allowed[:, None]) & is_clear).sum(axis=1)
    is_faint = totals < _OVER_QUIETEST * totals[is_clear][:2].max()
    is_hum = is_steady & is_faint & (is_mains | (twins > _TWINS * is_clear.sum()))
    voiced: Array = is_clear & ~is_hum
    return voiced


def _similarity(frames: Array) -> Array:
    """1 − |a − b|² / (|a|² + |b|²), for a piece a of each frame and the piece b at each lag."""
    length = _PIECE.stop - _PIECE.start
    rest = frames[:, _PIECE.start : _PIECE.stop + _LATER.stop]
    rest = rest - rest.mean(axis=1, keepdims=True)
    size = fft.next_fast_len(rest.shape[1], real=True)
    products = fft.irfft(fft.rfft(rest, size) * fft.rfft(rest[:, :length], size).conj(), size)
    sums = np.square(rest).cumsum(axis=1, dtype=np.float64)
    energies = sums[:, length - 1 :] + sums[:, length - 1 : length] + 1e-30
    energies[:, 1:] -= sums[:, :-length]
    similarity: Array = 2 * products[:, : energies.shape[1]] / energies
    # A rumble resembles itself at short lags without ever having swung back.
    similarity *= np.minimum.accumulate(similarity, axis=1) < 0
    return similarity


def is_burst(frames: Array) -> Array:
    """Whether a short part of each frame is far louder than most of it, as a click is."""
    parts = frames.reshape(len(frames), _PARTS, -1)
    energies = np.sort(np.einsum("ijk,ijk->ij", parts, parts), axis=1)
    bursts: Array = energies[:, -1] > _BURST * energies[:, _PARTS // 2 - 1]
    return bursts


def _top(curves: Array) -> Array:
    """Each row's highest value, from a parabola through three points."""
    around = curves[:, 1:-1].argmax(axis=1) + np.arange(3)[:, None]
    before, top, after = curves[np.arange(len(curves)), around]
    bend = np.maximum(2 * top - before - after, np.abs(before - after) + 1e-9)
    height: Array = top + (before - after) ** 2 / (8 * bend)
    return height
