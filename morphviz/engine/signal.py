"""A recording at the analysis rate. It can grow, as a file loads or a microphone delivers."""

import itertools
import math
import os
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

import numpy as np
import soxr
from numpy.typing import ArrayLike

from morphviz.detectors.declare import RecordingStats
from morphviz.dsp import HOP, RATE, Array
from morphviz.dsp.resampling import PromptResampler
from morphviz.errors import MorphvizError
from morphviz.files import limits

_CHUNK = 1 << 18
_LARGEST_SAMPLE = 1e12  # float32 still holds the energy of a frame
_identities = itertools.count()


@dataclass(frozen=True, eq=False)
class Signal:
    """A frozen view of the sound so far, safe to hand to another thread."""

    samples: Array  # float32 at 8 kHz
    hops: Array  # (minimum, maximum, mean, mean square) of each 10 ms, as four rows
    identity: int  # the same for all views of one growing recording
    is_complete: bool

    @classmethod
    def of(cls, samples: ArrayLike, rate: float) -> "Signal":
        """Resample one channel of sound. NaN and infinity count as silence."""
        array, rate = _one_channel(samples), _checked_rate(rate)
        if len(array) / rate > limits.LONGEST_S:
            raise MorphvizError(
                f"At {rate:g} Hz the samples last longer than the limit of "
                f"{limits.LONGEST_HOURS} hours; split them into parts."
            )
        chunks = (array[start : start + _CHUNK] for start in range(0, len(array), _CHUNK))
        return cls.from_chunks(chunks, rate, len(array))

    @classmethod
    def from_chunks(cls, chunks: Iterable[Array], rate: float, expected: int = 0) -> "Signal":
        """Resample a stream, so that the sound is never whole in memory at its own rate."""
        builder = SignalBuilder(rate, expected)
        for chunk in chunks:
            builder.append(chunk)
        return builder.finish()

    @property
    def duration(self) -> float:
        return len(self.samples) / RATE

    @cached_property
    def stats(self) -> RecordingStats:
        edges = self.hops[:, [0, 0]], self.hops, self.hops[:, -1:]
        low, high, mean, power = np.concatenate(edges, axis=1)
        variance = (_over_frames(np.add, power) - _over_frames(np.add, mean) ** 2 / 4) / 4
        swings = (_over_frames(np.maximum, high) - _over_frames(np.minimum, low)) / 2
        return RecordingStats(self.samples, np.sqrt(np.maximum(variance, 0)), swings)


class SignalBuilder:
    """Takes sound chunk by chunk. The result does not depend on where the chunks were cut."""

    def __init__(self, rate: float, expected: int = 0, live: bool = False) -> None:
        """`live` keeps `so_far` close behind small chunks, and needs a whole-number rate."""
        rate = _checked_rate(rate)
        self._resampler = None
        if rate != RATE:
            self._resampler = (
                PromptResampler(round(rate), RATE) if live else soxr.ResampleStream(rate, RATE, 1)
            )
        hops = math.ceil(expected / rate * RATE / HOP) + 2
        self._samples = np.empty(hops * HOP, np.float32)
        self._hops = np.empty((4, hops))
        self._length = 0
        self._identity = next(_identities)

    def append(self, chunk: Array) -> None:
        low, high = float(chunk.min(initial=0)), float(chunk.max(initial=0))
        if not -_LARGEST_SAMPLE <= low <= high <= _LARGEST_SAMPLE:
            chunk = np.where(np.abs(chunk) <= _LARGEST_SAMPLE, chunk, 0)
        chunk = np.ascontiguousarray(chunk, np.float32)
        self._store(self._resampler.resample_chunk(chunk) if self._resampler else chunk)

    def so_far(self) -> Signal | None:
        """The whole hops that have arrived, or None before the first."""
        length = self._length - self._length % HOP
        return self._view(length, is_complete=False) if length else None

    def finish(self) -> Signal:
        if self._resampler:
            self._store(self._resampler.resample_chunk(np.zeros(0, np.float32), last=True))
        if not self._length:  # a sample or two at a high rate resample to nothing
            self._store(np.zeros(1, np.float32))
        length = self._length
        self._store(np.full(-length % HOP, self._samples[length - 1]))
        return self._view(length, is_complete=True)

    def _view(self, length: int, is_complete: bool) -> Signal:
        samples = self._samples[:length]
        samples.flags.writeable = False
        return Signal(samples, self._hops[:, : -(-length // HOP)], self._identity, is_complete)

    def _store(self, samples: Array) -> None:
        start, end = self._length, self._length + len(samples)
        if end > len(self._samples):
            self._grow(2 * end // HOP + 1)
        self._samples[start:end] = samples
        self._length = end
        first, last = start // HOP, end // HOP
        if last > first:
            new = self._samples[first * HOP : last * HOP]
            starts = np.arange(0, len(new), HOP)
            exact = new.astype(np.float64).reshape(-1, HOP)  # a DC offset must not drown the power
            self._hops[0, first:last] = np.minimum.reduceat(new, starts)
            self._hops[1, first:last] = np.maximum.reduceat(new, starts)
            self._hops[2, first:last] = np.einsum("ij->i", exact) / HOP
            self._hops[3, first:last] = np.einsum("ij,ij->i", exact, exact) / HOP

    def _grow(self, hops: int) -> None:
        # New arrays, because views of the old ones may be in use on another thread.
        samples, summary = np.empty(hops * HOP, np.float32), np.empty((4, hops))
        samples[: self._length] = self._samples[: self._length]
        summary[:, : self._length // HOP] = self._hops[:, : self._length // HOP]
        self._samples, self._hops = samples, summary


def _over_frames(combine: np.ufunc, hops: Array) -> Array:
    """Combine each four neighbouring hops into one 40 ms frame."""
    pairs = combine(hops[:-1], hops[1:])
    frames: Array = combine(pairs[:-2], pairs[2:])
    return frames


def _checked_rate(rate: object) -> float:
    if isinstance(rate, np.ndarray | np.generic) and rate.size == 1:  # as NPZ and MAT files give it
        rate = rate.item()
    if isinstance(rate, Real) and limits.LOWEST_RATE <= float(rate) <= limits.HIGHEST_RATE:
        return float(rate)
    raise MorphvizError(
        f"The sample rate must be a number from {limits.LOWEST_RATE} to {limits.HIGHEST_RATE} Hz, "
        f"not {reprlib.repr(rate)}."
    )


def _one_channel(samples: ArrayLike) -> Array:
    if isinstance(samples, str | os.PathLike):
        raise MorphvizError("Give samples, not a file name; morphviz.load reads them from a file.")
    if hasattr(samples, "samples"):
        raise MorphvizError("Give the sound's .samples and .rate, not the sound itself.")
    try:
        array = np.asarray(samples)
    except ValueError:
        raise MorphvizError("The samples must be one channel, not rows of any length.") from None
    except TypeError:  # a stage refuses to pass for an array
        raise MorphvizError("Give a stage's .values as the samples, not the stage.") from None
    if array.dtype.kind not in "iuf":
        raise MorphvizError(f"The samples must be real numbers, not {array.dtype.name}.")
    if not array.size:
        raise MorphvizError("There are no samples to analyse.")
    if array.ndim == 0 or array.size != max(array.shape):
        raise MorphvizError(
            f"The samples must be one channel, not the shape {array.shape}; "
            "pick one, as in samples[:, 0]."
        )
    return array.reshape(-1)
