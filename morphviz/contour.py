"""Pitch over time: what a detector finds, and what it is scored against."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Track:
    """A pitch contour: `times` in seconds, and `f0` in Hz with NaN where unvoiced."""

    times: NDArray[np.float64]
    f0: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Reference(Track):
    """The pitch that is taken as true. Frames where `sure` is false are not scored."""

    sure: NDArray[np.bool_]
    name: str = ""
    is_estimate: bool = False  # another detector stands in for the truth
    notes: tuple[str, ...] = ()  # warnings from reading it
