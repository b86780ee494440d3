"""Pitches that the user has put right. They lie over whichever contour is shown.

A correction holds pitches, not the step that made them: "an octave up" would be wrong as soon as
a slider had mended the contour under it.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from morphviz.contour import Track
from morphviz.dsp import FRAME_RATE, Array
from morphviz.files.documents import JsonField
from morphviz.files.limits import HIGHEST_HZ, LONGEST_S, LOWEST_HZ
from morphviz.workspace.view import Span

_TIE = 1e-6


def frames_in(span: Span) -> range:
    """The frames whose centres lie in a span, ends included."""
    first = max(math.ceil(span.start * FRAME_RATE - _TIE), 0)
    return range(first, math.floor(span.end * FRAME_RATE + _TIE) + 1)


class Correction(NamedTuple):
    first: int  # frame
    f0: tuple[float, ...]  # Hz a frame. 0 is unvoiced, since NaN would never equal itself.

    @property
    def frames(self) -> range:
        return range(self.first, self.first + len(self.f0))


@dataclass(frozen=True)
class Corrections:
    stretches: tuple[Correction, ...] = ()  # in order, and never overlapping

    def __bool__(self) -> bool:
        return bool(self.stretches)

    def with_pitches(self, first: int, f0: Array) -> "Corrections":
        """These frames get `f0`, with NaN for unvoiced, whatever they had."""
        new = Correction(first, tuple(np.nan_to_num(f0).astype(float).round(3).tolist()))
        return self._replaced(new.frames, new)

    def without(self, frames: range) -> "Corrections":
        return self._replaced(frames)

    def __or__(self, other: "Corrections") -> "Corrections":
        """Where both have a frame, the other's pitch holds."""
        both = self
        for new in other.stretches:
            both = both._replaced(new.frames, new)
        return both

    def __sub__(self, other: "Corrections") -> "Corrections":
        """The frames to which the other does not give the same pitch."""
        theirs = set(other.stretches)
        rest = [each for each in self.stretches if each not in theirs]
        return _where(rest, lambda each: other._values(each.frames) != each.f0)

    def on_frames_of(self, other: "Corrections") -> "Corrections":
        return _where(self.stretches, lambda each: other.of(each.frames)[0])

    def of(self, frames: range) -> tuple[Array, Array]:
        """For each frame, whether it is corrected, and if so its pitch. NaN is unvoiced."""
        values = self._values(frames)
        return ~np.isnan(values), np.where(values > 0, values, np.nan)

    def covers(self, span: Span) -> bool:
        """Whether most of a span's frames are corrected."""
        return bool(self) and 2 * int(self.of(frames := frames_in(span))[0].sum()) > len(frames)

    def over(self, track: Track) -> Track:
        """`track` has one pitch a frame, and may be a part of the recording."""
        if not self or not len(track.times):
            return track
        is_corrected, f0 = self.of(frames_in(Span(track.times[0], track.times[-1])))
        return Track(track.times, np.where(is_corrected, f0, track.f0))

    def _values(self, frames: range) -> Array:
        values = np.full(len(frames), np.nan)
        for each in self.stretches[self._touching(frames)]:
            low, high = max(each.first, frames.start), min(each.frames.stop, frames.stop)
            own = each.f0[low - each.first : high - each.first]
            values[low - frames.start : high - frames.start] = own
        return values

    def _touching(self, frames: range) -> slice:
        if not frames:
            return slice(0)
        first = bisect_right(self.stretches, frames.start, key=lambda each: each.frames.stop)
        return slice(first, bisect_left(self.stretches, frames.stop, key=lambda each: each.first))

    def _replaced(self, frames: range, *new: Correction) -> "Corrections":
        if not frames:
            return self
        place = self._touching(frames)
        parts = list(new)
        for old in self.stretches[place]:
            cut = frames.stop - old.first
            parts.append(Correction(old.first, old.f0[: max(frames.start - old.first, 0)]))
            parts.append(Correction(frames.stop, old.f0[cut:]))
        middle = tuple(sorted(part for part in parts if part.f0))
        return Corrections(self.stretches[: place.start] + middle + self.stretches[place.stop :])

    def to_json(self) -> list[dict[str, object]]:
        return [{"start": c.first / FRAME_RATE, "f0": list(c.f0)} for c in self.stretches]

    @classmethod
    def from_json(cls, node: JsonField) -> "Corrections":
        """Where two overlap, the later one holds."""
        stretches = []
        for element in node.elements():
            element.allow_only(("start", "f0"))
            start = element["start"].required(float)
            if not 0 <= start <= LONGEST_S:
                raise element["start"].refusal(f"a time from 0 to {LONGEST_S} s")
            if f0 := _pitches(element["f0"]):
                stretches.append(Correction(round(start * FRAME_RATE), f0))
        is_in_order = all(a.first + len(a.f0) <= b.first for a, b in pairwise(stretches))
        return cls(tuple(stretches)) if is_in_order else cls() | cls(tuple(stretches))


def _where(stretches: Iterable[Correction], is_kept: Callable[[Correction], Array]) -> Corrections:
    parts: list[Correction] = []
    for each in stretches:
        edges = np.flatnonzero(np.diff(is_kept(each), prepend=False, append=False)).tolist()
        parts += (
            Correction(each.first + start, each.f0[start:stop])
            for start, stop in zip(edges[::2], edges[1::2], strict=True)
        )
    return Corrections(tuple(parts))


def _pitches(node: JsonField) -> tuple[float, ...]:
    """A field for each value takes long, and is needed only to name a wrong one."""
    is_right = isinstance(node.data, list) and all(
        type(hz) in (float, int) and (hz == 0 or LOWEST_HZ <= hz <= HIGHEST_HZ) for hz in node.data
    )
    values = node.data if is_right else [_pitch(value) for value in node.elements()]
    return tuple(np.array(values, float).round(3).tolist())


def _pitch(node: JsonField) -> float:
    hz = node.required(float)
    if hz and not LOWEST_HZ <= hz <= HIGHEST_HZ:
        raise node.refusal(f"0, or a pitch from {LOWEST_HZ} to {HIGHEST_HZ} Hz")
    return hz
