"""Resampling for sound that is watched as it arrives."""

import math

import numpy as np
import soxr

from morphviz.dsp import Array

_REACH_S = 0.015  # beyond this, soxr's filter for 8 kHz is below float32's precision


class PromptResampler:
    """Gives what `soxr.ResampleStream` gives, but holds back 15 ms where that holds up to 160 ms.

    Each call resamples the recent past afresh and keeps what lies clear of both ends.
    """

    def __init__(self, rate: int, new_rate: int) -> None:
        self._rates = rate, new_rate
        common = math.gcd(rate, new_rate)
        self._step, self._new_step = rate // common, new_rate // common  # where the two grids meet
        self._reach = round(_REACH_S * new_rate)
        self._recent = np.zeros(0, np.float32)
        self._given = 0  # output samples of `_recent` that have been returned

    def resample_chunk(self, chunk: Array, last: bool = False) -> Array:
        self._recent = np.concatenate([self._recent, chunk])
        resampled: Array = soxr.resample(self._recent, *self._rates)
        end = len(resampled) if last else max(len(resampled) - self._reach, self._given)
        new = resampled[self._given : end]
        steps = max(end - self._reach, 0) // self._new_step
        self._recent = self._recent[steps * self._step :]
        self._given = end - steps * self._new_step
        return new
