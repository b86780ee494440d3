"""What a stage returns. Times are seconds from the start of the recording; arrays are read-only."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any, NoReturn, Self

import numpy as np

from morphviz.dsp import FRAME_RATE, RATE, Array, filters, frames, lpc

_TOLERANCE_S = 1e-9  # lets a time that is on a boundary, but for rounding, count as on it


@dataclass(frozen=True, eq=False)
class _ReadOnly:
    def __post_init__(self) -> None:
        for member in vars(self).values():
            if isinstance(member, np.ndarray):
                member.setflags(write=False)

    def __array__(self, *arguments: Any, **keywords: Any) -> NoReturn:
        """NumPy would wrap it as a single object, and fail later with a riddle."""
        raise TypeError(f"'{type(self).__name__}' is not an array")

    @property
    def nbytes(self) -> int:
        """The memory that the value keeps alive, which for a slice is its whole array."""
        arrays = (member for member in vars(self).values() if isinstance(member, np.ndarray))
        return sum(max(array.nbytes, _owner_bytes(array)) for array in arrays)


def _owner_bytes(array: Array) -> int:
    return array.base.nbytes if isinstance(array.base, np.ndarray) else 0


@dataclass(frozen=True, eq=False)
class Curve(_ReadOnly):
    """Evenly spaced values over time: a waveform, or one number a frame."""

    values: Array
    first: int  # values[0] lies at first / rate seconds
    rate: int = RATE

    @property
    def times(self) -> Array:
        return np.arange(self.first, self.first + len(self.values), dtype=float) / self.rate

    @property
    def is_waveform(self) -> bool:
        return self.rate > FRAME_RATE

    def like(self, values: Array) -> "Curve":
        """Other values at the same times."""
        return Curve(values, self.first, self.rate)

    def per_frame(self, values: Array | None = None) -> "Curve":
        """One value for each frame of a waveform: by default, the sample at its centre."""
        hop = self.rate // FRAME_RATE
        return Curve(
            self.values[::hop] if values is None else values, self.first // hop, FRAME_RATE
        )

    def low_passed(self, cutoff: float) -> "Curve":
        """Without what lies above `cutoff` Hz, and with no delay."""
        return self.like(filters.low_pass(self.values, cutoff / self.rate))

    def decimated(self, factor: int) -> "Curve":
        """Every `factor`-th value. Low-pass first, or high frequencies fold down."""
        if factor < 1 or self.rate % (factor * FRAME_RATE):
            raise ValueError(f"{self.rate} Hz / {factor} leaves no whole number of samples a frame")
        skipped = -self.first % factor
        first = (self.first + skipped) // factor
        return Curve(self.values[skipped::factor], first, self.rate // factor)

    def frames(self, times: Array, seconds: float) -> "Frames":
        """The frames of this length that are centred on `times`, with x in ms from the centre."""
        length = round(seconds * self.rate)
        cut = frames.cut_frames(self.values, self.indices(times), length)
        return Frames(times, cut, x=(np.arange(length) - length // 2) * 1000 / self.rate)

    def indices(self, times: Array) -> Array:
        """The position in `values` that is nearest to each time."""
        nearest: Array = np.rint(times * self.rate).astype(np.intp) - self.first
        return np.minimum(np.maximum(nearest, 0), len(self.values) - 1)

    def at(self, time: float) -> float:
        return float(self.values[self.indices(np.array([time]))[0]])

    def filled(self, times: Array, values: Array, elsewhere: float = np.nan) -> "Curve":
        """A curve on this grid that has `values` at `times`."""
        result = np.full(len(self.values), elsewhere, float)
        result[self.indices(times)] = values
        return self.like(result)

    def between(self, start: float, end: float) -> "Curve":
        low, high = (
            min(max(math.ceil((time - _TOLERANCE_S) * self.rate) - self.first, 0), len(self.values))
            for time in (start, end)
        )
        return Curve(self.values[low:high], self.first + low, self.rate)

    def followed_by(self, others: Sequence["Curve"]) -> "Curve":
        return self.like(np.concatenate([part.values for part in (self, *others)]))

    def columns(self) -> dict[str, Array]:
        return {"times": self.times, "values": self.values}


@dataclass(frozen=True, eq=False)
class Rows(_ReadOnly):
    """A table with one row an event. A subclass adds columns as array fields."""

    times: Array
    values: Array

    def columns(self) -> dict[str, Array]:
        kind: type = type(self)
        return {name: getattr(self, name) for name in _column_names(kind)}

    def like(self, values: Array) -> Self:
        """Other values in the same rows."""
        return replace(self, values=values)

    def where(self, chosen: Array) -> Self:
        """The rows that a mask or an index array picks."""
        picked: dict[str, Any] = {name: column[chosen] for name, column in self.columns().items()}
        return replace(self, **picked)

    def between(self, start: float, end: float) -> Self:
        inside = (self.times >= start - _TOLERANCE_S) & (self.times < end - _TOLERANCE_S)
        return self.where(inside.nonzero()[0])

    def followed_by(self, others: Sequence[Self]) -> Self:
        joined: dict[str, Any] = {
            name: np.concatenate([getattr(part, name) for part in (self, *others)])
            for name in self.columns()
        }
        return replace(self, **joined)


@cache
def _column_names(kind: type) -> list[str]:
    return [column.name for column in fields(kind) if "shared" not in column.metadata]


@dataclass(frozen=True, eq=False)
class Marks(Rows):
    """Points in time, each with a value."""


@dataclass(frozen=True, eq=False)
class Segments(Rows):
    """Stretches from `times` to `ends`, each with a value such as an area or a cost."""

    ends: Array


@dataclass(frozen=True, eq=False)
class Frames(Rows):
    """A curve a frame: `values` has the shape (times, x). Skipped frames have no row."""

    x: Array = field(metadata={"shared": True})

    def like(self, values: Array, x: Array | None = None) -> Self:
        """Other curves for the same frames, over the same x or a new one."""
        return replace(self, values=values, x=self.x if x is None else x)

    def over_lags(self, values: Array) -> Self:
        """Other curves for the same frames, over lags of 0, 1, 2 … samples, with x in ms."""
        return self.like(values, np.arange(values.shape[1]) * 1000 / RATE)

    def autocorrelation(self, longest_ms: float) -> Self:
        """r(τ) / r(0) of frames of a waveform, with x in ms from 0 to just past `longest_ms`."""
        step = float(self.x[1] - self.x[0])
        lags = math.ceil(longest_ms / step) + 2
        return self.like(frames.autocorrelation(self.values, lags), np.arange(lags) * step)

    def predictor(self, order: int) -> Array:
        """Each frame's LPC error filter (1, a₁ … aₚ), by the autocorrelation method."""
        return lpc.predictor(self.values, order)[0]

    def at(self, time: float) -> Array | None:
        """The row of the frame nearest to `time`, or None if that frame was skipped."""
        match = np.flatnonzero(np.rint(self.times * FRAME_RATE) == round(time * FRAME_RATE))
        return self.values[match[0]] if len(match) else None


@dataclass(frozen=True, eq=False)
class Fact(_ReadOnly):
    """Something that holds for the whole recording. A subclass adds the fields."""

    def between(self, start: float, end: float) -> Self:
        return self

    def followed_by(self, others: Sequence[Self]) -> Self:
        return self

    def columns(self) -> dict[str, Array]:
        return {f.name: np.atleast_1d(getattr(self, f.name)) for f in fields(self)}


Value = Curve | Rows | Fact
