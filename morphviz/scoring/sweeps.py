"""The error against one parameter, or against two."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from morphviz.detectors.declare import Number, Parameter, Setting, Settings
from morphviz.scoring.measures import Tally
from morphviz.scoring.trials import Trials, attempt, spread

_CURVE_STOPS, _MAP_STOPS = 40, 12

Point = tuple[Setting, ...]  # a value for each swept parameter


@dataclass(frozen=True)
class Sweep:
    settings: Settings
    parameters: tuple[Parameter, ...]  # one or two
    scores: Mapping[Point, Tally] = field(default_factory=dict)  # as far as they are known

    @property
    def axes(self) -> list[list[Setting]]:
        """Each parameter's values. The present one is always among them."""
        stops = _CURVE_STOPS if len(self.parameters) == 1 else _MAP_STOPS
        return [
            sorted({*spread(p, stops), self.settings[p.name]})
            if isinstance(p, Number)
            else spread(p, stops)
            for p in self.parameters
        ]

    def changes(self, point: Point) -> dict[str, Setting]:
        return {p.name: value for p, value in zip(self.parameters, point, strict=True)}

    def run(
        self, trials: Trials, span: tuple[float, float] | None = None
    ) -> Iterator[tuple["Sweep", float]]:
        """Ever fuller sweeps, each with the share that is done."""
        points: list[Point] = [()]
        for values in self.axes:
            points = [(*point, value) for point in points for value in values]
        scores = {}
        for done, point in enumerate(points, 1):
            if settings := attempt(self.settings, self.changes(point)):
                scores[point] = trials.score(settings, span)
            yield replace(self, scores=dict(scores)), done / len(points)
