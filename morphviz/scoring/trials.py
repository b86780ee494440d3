"""Scores other settings on one recording, and spreads values over a slider."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from morphviz.contour import Reference, Track
from morphviz.detectors.declare import Choice, Number, Parameter, Setting, Settings
from morphviz.errors import MorphvizError
from morphviz.scoring.measures import ErrorCounts, count_errors

_REACH_S = 0.02  # a reference's time lies between two frames, perhaps in different blocks


@dataclass(frozen=True)
class SettingsScorer:
    track: Callable[[Settings, float, float | None], Track]  # the contour from a start to an end
    reference: Reference

    def score(self, settings: Settings, span: tuple[float, float] | None = None) -> ErrorCounts:
        start, end = span or (-math.inf, math.inf)
        reach = (start - _REACH_S, end + _REACH_S) if span else (0, None)
        return count_errors(self.track(settings, *reach), self.reference, start, end)


def changed_if_valid(settings: Settings, changes: dict[str, Setting]) -> Settings | None:
    """None where the values cannot go together, as with fmin above fmax."""
    try:
        return settings.changed(changes)
    except MorphvizError:
        return None


def spread(
    parameter: Parameter, most: int, ends: tuple[Setting, Setting] | None = None
) -> list[Setting]:
    """Up to `most` values from one end to the other, spaced as on the slider, and none twice.

    The ends are the slider's, unless others are given. Of a choice or a switch, every option.
    """
    if not isinstance(parameter, Number):
        options: list[Setting] = [False, True]
        options = list(parameter.options) if isinstance(parameter, Choice) else options
        options = list(dict.fromkeys([*options, *(ends or ())]))
        start, end = map(options.index, ends or (options[0], options[-1]))
        return options[start : end + 1] if start <= end else options[end : start + 1][::-1]
    first, last = map(parameter.parse, ends or (parameter.low, parameter.high))
    low, high = sorted((first, last))
    space = np.geomspace if parameter.logarithmic and low > 0 else np.linspace
    between = (_on_a_step(parameter, value) for value in space(first, last, most)[1:-1].tolist())
    return list(dict.fromkeys([first, *(value for value in between if low < value < high), last]))


def _on_a_step(number: Number, value: float) -> float:
    """Also beyond the slider's ends, which an open parameter may pass."""
    stop = round(number.low + round((value - number.low) / number.step) * number.step, 9)
    return number.parse(stop) if number.is_open else number.nearest(value)


def effective_parameters(settings: Settings) -> list[Parameter]:
    """The parameters that the other settings leave with an effect."""
    return [p for p in settings.detector.parameters if p.when is None or p.when(settings)]
