"""Which sliders a step has on a web page, and the values at which they stop.

The page holds a picture for every combination of those values, so there can be only a few.
"""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from morphviz.detectors.declare import Number, Setting
from morphviz.errors import MorphvizError
from morphviz.teaching.lessons import Step
from morphviz.teaching.sliders import Slider, step_sliders
from morphviz.workspace.state import Workspace

CURSOR = "Cursor"

_MOST_SLIDERS, _MOST_VALUES, _MOST_NAMED = 3, 13, 3
_LEAST_VALUES = 4  # of a slider that the Try asks to move, and does not say where to
_END_SHARE, _WIDE_RATIO = 0.1, 20
_NUMBER = re.compile(r"(?<![\w.])[-−]?\d+(?:\.\d+)?")
_TIME = re.compile(r"(\d+(?:\.\d+)?)\ss\b")
_KEYS = {"A": f"move the {CURSOR} slider", "Space": "use the player"}


def with_page_controls(text: str) -> str:
    """With the page's own controls in place of "press A" and "press Space"."""

    def control(found: re.Match[str]) -> str:
        words = _KEYS[found[2]]
        return words[0].upper() + words[1:] if found[1] == "P" else words

    return re.sub(rf"\b([Pp])ress ({'|'.join(_KEYS)})\b", control, text)


@dataclass(frozen=True)
class PageSlider:
    slider: Slider | None  # None moves the cursor
    own: Setting  # the step's value
    asked: tuple[Setting, ...]  # by the Try
    chosen: tuple[Setting, ...]  # where it stops: `own`, then `asked`, then others
    spare: tuple[Setting, ...]  # further values, the most useful first

    @property
    def name(self) -> str:
        return self.slider.name if self.slider else CURSOR

    @property
    def values(self) -> list[Setting]:
        """The chosen ones, from left to right."""
        if self.slider and not isinstance(self.slider.parameter, Number):
            return sorted(self.chosen, key=self.slider.options.index)
        return sorted(self.chosen, key=float)

    def label(self, value: Setting) -> str:
        return self.slider.value_text(value) if self.slider else f"{float(value):.3f} s"

    def moved(self, workspace: Workspace, value: Setting) -> Workspace:
        if self.slider:
            return self.slider.moved(workspace, value)
        view, time = workspace.view, float(value)
        assert view is not None
        is_in_close_up = view.detail.holds(time)
        return replace(
            workspace, view=replace(view, cursor=time) if is_in_close_up else view.centred_on(time)
        )


def page_sliders(start: Workspace, step: Step, task: str) -> list[PageSlider]:
    """Those that the Try names, the cursor if it is meant to move, and the step's first.

    `task` is the Try as the page words it. Each slider has only the values that this needs.
    """
    offered = step_sliders(start, step.sliders)
    effective = [slider for slider in offered if slider.has_effect(start)]
    cursor = [_cursor(start, task)] if step.is_animated or CURSOR in task else []
    words = _words_about(offered, task)
    if not words and not cursor:  # as in "Set both costs to 0"
        words = dict.fromkeys(effective[:2], task)
    named = list(words)[: _MOST_SLIDERS - len(cursor)]
    first = effective[:1] if len(named) + len(cursor) < 2 else []
    taken = [slider for slider in offered if slider in (*named, *first)]
    sliders = []
    for slider in taken:
        own, asked = slider.value(start), _asked_values(slider, start, words.get(slider, ""))
        spare = _spare_values(slider, start, [own, *asked])
        sliders.append(PageSlider(slider, own, tuple(asked), (own,), (*asked, *spare)))
    for index, slider in enumerate(taken):
        count = len(sliders[index].asked) or (_LEAST_VALUES - 1) * (slider in named)
        for _ in sliders[index].spare[:count]:
            sliders = _with_next_value(start, sliders, index)
    return [*sliders, *cursor]


def _words_about(sliders: Sequence[Slider], task: str) -> dict[Slider, str]:
    """For each slider that the Try names, the words from there up to the next slider's name."""
    places, rest = {}, task
    # Long names first, so that Noise is not found in "Signal to noise".
    for label in sorted({s.parameter.label for s in sliders}, key=len, reverse=True):
        if found := _mention(label, rest):
            places[label] = found.start()
            rest = found.re.sub(" " * len(label), rest)
    labels = sorted(places, key=places.__getitem__)
    edges = [0, *(places[label] for label in labels[1:]), len(task)]
    return {
        slider: task[edges[n] : edges[n + 1]]
        for n, label in enumerate(labels)
        for slider in sliders
        if slider.parameter.label == label
    }


def with_more_values(
    start: Workspace, sliders: Sequence[PageSlider], most_stops: float
) -> list[PageSlider]:
    """The sliders take turns to gain a value, while their combinations are at most `most_stops`."""
    grown = list(sliders)

    def can_grow(slider: PageSlider) -> bool:
        stops = stop_count(grown) * (len(slider.chosen) + 1) / len(slider.chosen)
        return bool(slider.spare) and len(slider.chosen) < _MOST_VALUES and stops <= most_stops

    while growing := [index for index, slider in enumerate(grown) if can_grow(slider)]:
        grown = _with_next_value(start, grown, min(growing, key=lambda n: len(grown[n].chosen)))
    return grown


def stop_count(sliders: Sequence[PageSlider]) -> int:
    return math.prod(len(slider.chosen) for slider in sliders)


def stops(
    start: Workspace, sliders: Sequence[PageSlider]
) -> Iterator[tuple[tuple[Setting, ...], Workspace]]:
    """Every combination of values with its workspace. The last slider changes fastest."""
    for values in itertools.product(*(slider.values for slider in sliders)):
        workspace = start
        for slider, value in zip(sliders, values, strict=True):
            workspace = workspace if value == slider.own else slider.moved(workspace, value)
        yield values, workspace


def _with_next_value(start: Workspace, sliders: list[PageSlider], index: int) -> list[PageSlider]:
    """The first spare value is taken, or dropped if it clashes, as an Fmin above Fmax does."""
    slider = sliders[index]
    value, rest = slider.spare[0], replace(slider, spare=slider.spare[1:])
    before, after = sliders[:index], sliders[index + 1 :]
    with suppress(MorphvizError):
        list(stops(start, [*before, replace(slider, chosen=(value,)), *after]))
        rest = replace(rest, chosen=(*slider.chosen, value))
    return [*before, rest, *after]


def _mention(words: str, task: str) -> re.Match[str] | None:
    """A label of a letter or two is a symbol, whose case counts."""
    flags = re.IGNORECASE if len(words) > 2 else re.NOFLAG
    return re.search(rf"(?<!\w){re.escape(words)}(?!\w)", task, flags)


def _asked_values(slider: Slider, start: Workspace, words: str) -> list[Setting]:
    parameter = slider.parameter
    values: list[Setting] = []
    if isinstance(parameter, Number):
        for found in _NUMBER.findall(_TIME.sub("", words) if parameter.unit != "s" else words):
            with suppress(MorphvizError):
                values.append(parameter.parse(found.replace("−", "-")))
    else:
        values = [option for option in slider.options if _mention(str(option), words)]
    others = [value for value in dict.fromkeys(values) if value != slider.value(start)]
    return list(others[:_MOST_NAMED])


def _spare_values(
    slider: Slider, start: Workspace, taken: Sequence[Setting]
) -> tuple[Setting, ...]:
    """Round ones. A wide range, as that of M, is divided by ratios and not by differences."""
    if not isinstance(number := slider.parameter, Number):
        return tuple(value for value in slider.possible(start) if value not in taken)
    rounded = [number.nearest(float(f"{value:.2g}")) for value in slider.possible(start)]
    is_wide = 0 < _WIDE_RATIO * number.low < number.high and min(map(float, taken)) > 0
    place = math.log if is_wide else number.fraction
    order = _farthest_first(list(map(place, rounded)), [place(float(value)) for value in taken])
    return tuple(rounded[index] for index in order)


def _cursor(start: Workspace, task: str) -> PageSlider:
    """It runs across the close-up, or across the contour if the Try names a time elsewhere."""
    view = start.view
    assert view is not None
    named = [time for time in map(float, _TIME.findall(task)) if view.range.holds(time)]
    is_near = all(map(view.detail.holds, named))
    span = view.detail if is_near else view.range.scaled(0.8, view.range.centre)
    needed = list(dict.fromkeys([view.cursor, *named[:_MOST_NAMED]]))
    times = np.linspace(*span, 4 * _MOST_VALUES).tolist()
    times = [t for t in {f"{t:.3f}": t for t in times}.values() if abs(t - view.cursor) > 0.001]
    spare = [times[index] for index in _farthest_first(times, needed)]
    count = 0 if named else _LEAST_VALUES - 1
    return PageSlider(
        None, view.cursor, tuple(named), (*needed, *spare[:count]), tuple(spare[count:])
    )


def _farthest_first(places: Sequence[float], taken: Sequence[float]) -> list[int]:
    """Indices of `places`, each as far as can be from `taken` and from those before it.

    Places near an end, which teach least, come a little later.
    """
    if not places:
        return []
    low, high = min(places), max(places)
    beyond = [low - _END_SHARE * (high - low), high + _END_SHARE * (high - low)]
    distances = np.abs(np.subtract.outer(places, [*taken, *beyond])).min(axis=1)
    order: list[int] = []
    while len(order) < _MOST_VALUES and distances.any():
        order.append(index := int(distances.argmax()))
        distances = np.minimum(distances, np.abs(np.subtract(places, places[index])))
    return order
