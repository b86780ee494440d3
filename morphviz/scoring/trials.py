"""Scores other settings on one recording: what a fix and a sweep are made of."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from morphviz.contour import Reference, Track
from morphviz.detectors.declare import Choice, Number, Parameter, Setting, Settings
from morphviz.errors import MorphvizError
from morphviz.scoring.measures import Tally, tally

_REACH_S = 0.02  # a reference's time lies between two frames, perhaps in different blocks


@dataclass(frozen=True)
class Trials:
    track: Callable[[Settings, float, float | None], Track]  # the contour from a start to an end
    reference: Reference

    def score(self, settings: Settings, span: tuple[float, float] | None = None) -> Tally:
        start, end = span or (-math.inf, math.inf)
        reach = (start - _REACH_S, end + _REACH_S) if span else (0, None)
        return tally(self.track(settings, *reach), self.reference, start, end)


def attempt(settings: Settings, changes: dict[str, Setting]) -> Settings | None:
    """None where the values cannot go together, as with fmin above fmax."""
    try:
        return settings.changed(changes)
    except MorphvizError:
        return None


def spread(parameter: Parameter, most: int) -> list[Setting]:
    """Every option, or up to `most` stops from one end of the slider to the other."""
    if isinstance(parameter, Number):
        return list(dict.fromkeys(parameter.at_fraction(n / (most - 1)) for n in range(most)))
    return list(parameter.options) if isinstance(parameter, Choice) else [False, True]


def effective(settings: Settings) -> list[Parameter]:
    """The parameters that the other settings leave with an effect."""
    return [p for p in settings.detector.parameters if p.when is None or p.when(settings)]
