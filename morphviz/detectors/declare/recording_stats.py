"""The whole recording, reduced to what recording-wide facts need."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.ndimage import minimum_filter1d

from morphviz.dsp import HOP, RATE, Array
from morphviz.dsp.frames import windows

RECORDING_STATS = "recording_stats"

_EXCERPTS = 60
_EXCERPT_SAMPLES = RATE // 2


@dataclass(frozen=True, eq=False)
class RecordingStats:
    """Levels of every frame, and 30 s of sound at most, so a fact is quick for any length."""

    _samples: Array
    levels: Array  # RMS of the 40 ms around each frame, without DC
    swings: Array  # half of the peak-to-peak range of the same 40 ms

    @cached_property
    def spread(self) -> Array:
        """Half-second excerpts at even distances, joined: a fair sample. DC is still in it."""
        return self._excerpts(np.arange(_EXCERPTS) * (len(self._samples) / _EXCERPTS))

    @cached_property
    def loudest(self) -> Array:
        """The loudest half second of each sixtieth, joined: where the voice is. DC is in it."""
        return self._samples if self._is_short else self._excerpts(self._loudest_starts)

    def time_in_loudest(self, position: float) -> float:
        """The seconds in the recording at which a position in `loudest` lies."""
        if self._is_short:
            return position / RATE
        excerpt, offset = divmod(position, _EXCERPT_SAMPLES)
        return float(self._loudest_starts[int(excerpt)] + offset) / RATE

    @cached_property
    def _loudest_starts(self) -> Array:
        sustained = minimum_filter1d(self.levels, 9)  # a click is not a voice
        parts = np.array_split(np.arange(len(sustained)), _EXCERPTS)
        centres = np.array([part[sustained[part].argmax()] for part in parts]) * HOP
        last = len(self._samples) - _EXCERPT_SAMPLES
        starts: Array = np.clip(centres - _EXCERPT_SAMPLES // 2, 0, last)
        return starts

    def stretches(self, count: int, length: int, most: int) -> tuple[Array, Iterator[Array]]:
        """The recording in `count` equal stretches, each as up to `most` evenly spaced frames.

        Gives the stretches' middles in seconds, and their frames one stretch at a time.
        """
        samples = (
            np.pad(self._samples, (0, length)) if len(self._samples) < length else self._samples
        )
        each = min(max(2 * len(samples) // (count * length) - 1, 1), most)
        starts = np.linspace(0, len(samples) - length, count * each).astype(np.intp)
        every = windows(np.ascontiguousarray(samples), length)
        frames = (every[row] for row in starts.reshape(count, each))
        return (np.arange(count) + 0.5) * len(self._samples) / (count * RATE), frames

    @property
    def _is_short(self) -> bool:
        return len(self._samples) <= _EXCERPTS * _EXCERPT_SAMPLES

    def _excerpts(self, starts: Array) -> Array:
        if self._is_short:
            return self._samples
        starts = np.clip(starts, 0, len(self._samples) - _EXCERPT_SAMPLES).astype(np.intp)
        return np.concatenate([self._samples[start : start + _EXCERPT_SAMPLES] for start in starts])
