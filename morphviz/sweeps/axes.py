"""The values that a sweep tries of one parameter, and where they lie on a map's axis."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from morphviz.detectors.declare import PRESETS, Number, Parameter, Setting
from morphviz.detectors.declare.parameters import display_text
from morphviz.dsp import Array
from morphviz.scoring.trials import spread

_WIDE_RATIO = 10  # a range whose ends are this far apart is spaced by ratios


@dataclass(frozen=True)
class SweepAxis:
    parameter: Parameter
    is_stress: bool
    values: tuple[Setting, ...]  # numbers rise

    @property
    def name(self) -> str:
        return self.parameter.name

    @cached_property
    def is_logarithmic(self) -> bool:
        number = self.parameter
        return isinstance(number, Number) and is_logarithmic(number) and float(self.values[0]) > 0

    @property
    def has_every_stop(self) -> bool:
        if not isinstance(number := self.parameter, Number):
            return True
        steps = (float(self.values[-1]) - float(self.values[0])) / number.step
        return round(steps) < len(self.values)

    def place(self, value: Setting) -> float:
        """In the coordinates of a plot. An option that is not on the axis has none."""
        if not isinstance(self.parameter, Number):
            return self.values.index(value) if value in self.values else math.nan
        if self.is_logarithmic:
            return math.log2(float(value)) if float(value) > 0 else math.nan
        return float(value)

    @cached_property
    def places(self) -> Array:
        return np.array([self.place(value) for value in self.values], float)

    @cached_property
    def edges(self) -> Array:
        """Of each value's cell, which reaches half-way to its neighbours."""
        places = self.places
        steps = np.diff(places) if len(places) > 1 else np.ones(1)
        first, last = np.minimum(steps[[0, -1]], 2 * np.median(steps))
        around = np.concatenate([[places[0] - first], places, [places[-1] + last]])
        edges: Array = (around[1:] + around[:-1]) / 2
        return edges

    def index_at(self, place: float) -> int:
        return int(np.abs(self.places - place).argmin())

    def value_at(self, place: float) -> Setting:
        """The slider's nearest stop, which may lie between the values that were tried."""
        if not isinstance(number := self.parameter, Number):
            return self.values[self.index_at(place)]
        if not self.places[0] < place < self.places[-1]:
            return self.values[self.index_at(place)]
        value = 2**place if self.is_logarithmic else place
        is_on_slider = number.low <= value <= number.high
        return number.nearest(value) if is_on_slider else self.values[self.index_at(place)]

    def text(self, value: Setting) -> str:
        return display_text(self.parameter, value)

    def words(self, value: Setting) -> str:
        return f"{self.parameter.label} = {self.text(value)} {self.parameter.unit}".rstrip()


def is_logarithmic(number: Number) -> bool:
    """What matters of a length is its ratio to the voice's, so short ones need the finer steps."""
    is_length = number.whole or number.odd
    return number.logarithmic or (is_length and 0 < _WIDE_RATIO * number.low <= number.high)


@lru_cache(maxsize=256)
def axis_of(
    parameter: Parameter, is_stress: bool, count: int, ends: tuple[float, float] | None
) -> SweepAxis:
    """Cached with its edges, since each step of a drag asks again."""
    return SweepAxis(parameter, is_stress, _values(parameter, count, ends))


def _values(
    parameter: Parameter, count: int, ends: tuple[float, float] | None
) -> tuple[Setting, ...]:
    """About `count` values, with the ends, the presets' and those that the paper advises."""
    if not isinstance(parameter, Number):
        return tuple(spread(parameter, count))
    low, high = ends or (parameter.low, parameter.high)
    number = replace(parameter, logarithmic=is_logarithmic(parameter))
    values = spread(number, count, (low, high))
    for more in range(count + 1, 3 * count):  # whole numbers coincide at the low end
        if len(values) >= count:
            break
        values = spread(number, more, (low, high))
    named = {*map(number.preset_value, PRESETS), *_advised(number)}
    kept = {values[0], values[-1], *(number.parse(v) for v in named if low <= float(v) <= high)}
    axis = SweepAxis(number, False, tuple(values))
    for value in kept - set(values):  # in place of its neighbour, so that no cell is a sliver
        nearest = axis.values[axis.index_at(axis.place(value))]
        values = [each for each in values if each != nearest]
    return tuple(sorted({*values, *kept}))


def _advised(number: Number) -> list[Setting]:
    return spread(number, 3, number.advice) if number.advice else []
