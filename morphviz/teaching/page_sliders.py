"""Which sliders a step has on a web page, and where they stop."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from morphviz.detectors.declare import Number, Setting
from morphviz.errors import MorphvizError
from morphviz.teaching.lessons import Step
from morphviz.teaching.sliders import LabelledWorkspace, Slider, cursor_at, step_sliders
from morphviz.workspace.state import Workspace

_NUMBER = re.compile(r"(?<![\w.])[-−]?\d+(?:\.\d+)?")


def page_sliders(start: Workspace, step: Step) -> list[Callable[[int], list[LabelledWorkspace]]]:
    """The step's first, the cursor if it runs an animation, and the first that the Try names.

    Each takes a number of stops. One of those that it gives is `start` itself.
    """
    sliders = [slider for slider in step_sliders(start, step.sliders) if slider.has_effect(start)]
    movers = [partial(_slider_moments, slider, start, step.task) for slider in sliders[:1]]
    if step.is_animated:
        movers.append(partial(_cursor_moments, start))
    named = {s: found.start() for s in sliders if (found := _mention(s, step.task))}
    if named and (tried := min(named, key=named.__getitem__)) != sliders[0]:
        movers.append(partial(_slider_moments, tried, start, step.task))
    return list(movers)


def _mention(slider: Slider, task: str) -> re.Match[str] | None:
    return re.search(rf"\b{re.escape(slider.parameter.label)}\b", task, re.IGNORECASE)


def _cursor_moments(start: Workspace, count: int) -> list[LabelledWorkspace]:
    assert start.view is not None
    times = np.linspace(*start.view.detail, count)
    moments = [cursor_at(start, time) for time in times.tolist()]
    nearest = np.abs(times - start.view.cursor).argmin()
    moments[nearest] = start, cursor_at(start, start.view.cursor)[1]
    return moments


def _slider_moments(
    slider: Slider, start: Workspace, task: str, count: int
) -> list[LabelledWorkspace]:
    return [
        (start if value == slider.value(start) else slider.moved(start, value), slider.text(value))
        for value in _values(slider, start, task, count)
    ]


def _values(slider: Slider, workspace: Workspace, task: str, count: int) -> list[Setting]:
    """The step's own value, those that its Try names, and others spread over the slider."""
    own, number = slider.value(workspace), slider.parameter
    if not isinstance(number, Number):
        return list(dict.fromkeys([*slider.possible(workspace), own]))
    chosen = {float(own)}
    for found in _NUMBER.findall(task):
        with suppress(MorphvizError):
            value = number.parse(found.replace("−", "-"))
            if len(chosen) < count / 2 and slider.allows(workspace, value):
                chosen.add(value)
    spread = [float(value) for value in slider.possible(workspace)]

    def distance(value: float) -> float:
        return min(abs(number.fraction(value) - number.fraction(other)) for other in chosen)

    while spread and len(chosen) < count and distance(farthest := max(spread, key=distance)):
        chosen.add(farthest)
    return [number.parse(value) for value in sorted(chosen)]
