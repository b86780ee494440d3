"""The error against one parameter, or against two."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from morphviz.detectors.declare import PRESETS, Number, Parameter, Setting, Settings
from morphviz.errors import MorphvizError
from morphviz.scoring.measures import ErrorCounts
from morphviz.scoring.trials import SettingsScorer, changed_if_valid, spread

_CURVE_STOPS, _MAP_STOPS = 40, 12

Point = tuple[Setting, ...]  # a value for each swept parameter


@dataclass(frozen=True)
class Sweep:
    settings: Settings
    parameters: tuple[Parameter, ...]  # one or two
    # From and to, by name. A number that has none is swept over its whole slider.
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    scores: Mapping[Point, ErrorCounts] = field(default_factory=dict)  # as far as they are known

    def __post_init__(self) -> None:
        if len({parameter.name for parameter in self.parameters}) < len(self.parameters):
            raise MorphvizError(f"{self.parameters[0].label} cannot be swept against itself.")

    @property
    def axes(self) -> list[list[Setting]]:
        """Each parameter's values. The present one and the presets' are always among them."""
        stops = _CURVE_STOPS if len(self.parameters) == 1 else _MAP_STOPS
        return [
            self._numbers(p, stops) if isinstance(p, Number) else spread(p, stops)
            for p in self.parameters
        ]

    @property
    def points(self) -> list[Point]:
        return list(itertools.product(*self.axes))

    def changes(self, point: Point) -> dict[str, Setting]:
        return {p.name: value for p, value in zip(self.parameters, point, strict=True)}

    def run(
        self, scorer: SettingsScorer, span: tuple[float, float] | None = None
    ) -> Iterator[tuple["Sweep", float]]:
        """Ever fuller sweeps, each with the share that is done."""
        points, scores = self.points, {}
        for done, point in enumerate(points, 1):
            if settings := changed_if_valid(self.settings, self.changes(point)):
                scores[point] = scorer.score(settings, span)
            yield replace(self, scores=dict(scores)), done / len(points)

    def pooled_with(self, scores: Mapping[Point, ErrorCounts]) -> "Sweep":
        """With the frames of one more recording."""
        pooled = {point: self.scores.get(point, ErrorCounts()) + scores[point] for point in scores}
        return replace(self, scores=pooled)

    def _numbers(self, number: Number, stops: int) -> list[Setting]:
        low, high = sorted(self.ranges.get(number.name, (number.low, number.high)))
        even = spread(number, stops, (number.nearest(low), number.nearest(high)))
        presets = (self.settings.detector.preset(name)[number.name] for name in PRESETS)
        return sorted({*even, *presets, self.settings[number.name]})
