"""Every combination of the swept values, with all else as it is."""

import itertools
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from morphviz.detectors.declare import PRESETS, Number, Pipeline, Setting, Settings
from morphviz.engine.stress import Stress
from morphviz.errors import MorphvizError
from morphviz.files.paths import stamp
from morphviz.sweeps.axes import SweepAxis, axis_of
from morphviz.workspace.swept import Swept, with_stress_values

Point = tuple[Setting, ...]  # a value for each axis

_COUNTS = {1: 32, 2: 14}  # of each axis's values, by the number of axes


class Trial(NamedTuple):
    settings: Settings
    stress: Stress


@dataclass(frozen=True)
class Grid:
    """The present value of a swept parameter does not enter its key, so that one may move."""

    axes: tuple[SweepAxis, ...]
    key: Hashable
    settings: Settings = field(compare=False)
    stress: Stress = field(compare=False)

    @classmethod
    def over(cls, over: Sequence[Swept], settings: Settings, stress: Stress) -> "Grid":
        axes = [_axis(swept, over, settings, stress) for swept in over]
        return cls.of(axes, settings, stress)

    @classmethod
    def of(cls, axes: Sequence[SweepAxis], settings: Settings, stress: Stress) -> "Grid":
        swept = {axis.name for axis in axes if not axis.is_stress}
        others = tuple(value for name, value in settings.items() if name not in swept)
        stress_key = stress.key
        if firsts := {axis.name: axis.values[0] for axis in axes if axis.is_stress}:
            noise = stress.noise_file and stamp(stress.noise_file)
            stress_key = with_stress_values(stress, firsts), noise
        return cls(tuple(axes), (settings.detector, others, stress_key), settings, stress)

    @property
    def detector(self) -> Pipeline:
        return self.settings.detector

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis.values) for axis in self.axes)

    @property
    def varies_stress(self) -> bool:
        return any(axis.is_stress for axis in self.axes)

    @cached_property
    def points(self) -> list[Point]:
        return list(itertools.product(*(axis.values for axis in self.axes)))

    @cached_property
    def trials(self) -> list[Trial | None]:
        """For each point; None where its values cannot go together, as with Fmin above Fmax."""
        return [self._trial(point) for point in self.points]

    def changes(self, point: Point, of_stress: bool) -> dict[str, Setting]:
        pairs = zip(self.axes, point, strict=True)
        return {axis.name: value for axis, value in pairs if axis.is_stress == of_stress}

    def words(self, point: Point) -> str:
        return ", ".join(axis.words(value) for axis, value in zip(self.axes, point, strict=True))

    def present(self, axis: SweepAxis) -> Setting | None:
        """None for the level of a noise that is switched off."""
        if not axis.is_stress:
            value: Setting = self.settings[axis.name]
            return value
        return None if axis in self._idle({}) else getattr(self.stress, axis.name)

    @cached_property
    def without_effect(self) -> list[SweepAxis]:
        """The axes that the other settings switch off, whatever the other axis does."""
        choices = (self.changes(point, of_stress=False) for point in self.points)
        idle = [axis for axis in self.axes if not axis.is_stress and axis.parameter.when]
        for changes in choices if idle else ():
            idle = [axis for axis in idle if axis in self._idle(changes)]
        return idle

    @cached_property
    def preset(self) -> str:
        """The one that the other settings are nearest to."""
        swept = {axis.name for axis in self.axes if not axis.is_stress}
        others = {item for item in self.settings.items() if item[0] not in swept}
        return min(PRESETS, key=lambda name: len(others - self.detector.preset(name).items()))

    def check(self) -> None:
        """Refuses a grid in which no point is valid, with the reason for the first."""
        if not any(self.trials):
            self._changed(self.points[0])

    def _idle(self, changes: Mapping[str, Setting]) -> list[SweepAxis]:
        return [
            axis
            for axis in self.axes
            if (when := axis.parameter.when)
            and not when(vars(self.stress) if axis.is_stress else {**self.settings, **changes})
        ]

    def _changed(self, point: Point) -> Trial:
        of_stress = self.changes(point, of_stress=True)
        stress = with_stress_values(self.stress, of_stress) if of_stress else self.stress
        return Trial(self.settings.changed(self.changes(point, of_stress=False)), stress)

    def _trial(self, point: Point) -> Trial | None:
        try:
            return self._changed(point)
        except MorphvizError:
            return None


def _axis(swept: Swept, over: Sequence[Swept], settings: Settings, stress: Stress) -> SweepAxis:
    parameter, ends = swept.parameter(settings.detector), swept.ends
    names = {each.name for each in over if not each.is_stress}
    if isinstance(parameter, Number) and names & {"fmin", "fmax"} == {swept.name}:
        low, high = ends or (parameter.low, parameter.high)
        if swept.name == "fmin":
            high = min(high, parameter.nearest(settings["fmax"] - parameter.step))
        else:
            low = max(low, parameter.nearest(settings["fmin"] + parameter.step))
        ends = (low, high) if low <= high else ends
    axis = axis_of(parameter, swept.is_stress, _COUNTS[len(over)], ends)
    if swept == Swept("noise", is_stress=True) and stress.noise_file is None:
        return replace(axis, values=tuple(value for value in axis.values if value != "file"))
    return axis
