"""Where a plot offers a parameter to the mouse, and what a drag makes of it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from morphviz.detectors.declare import Style
from morphviz.detectors.declare.panels import DragRule
from morphviz.scene.plots import PINNED, Plot, RawTrace, Scale, Trace
from morphviz.scene.readouts import values_at


@dataclass(frozen=True)
class DragHandle:
    parameter: str
    rule: DragRule
    moves_across: bool  # else up and down
    scale: Scale  # along which it moves
    place: float
    origin: float = 0  # from which its place is measured

    def moved(self, value: float, distance: float) -> float:
        """What a parameter of `value` becomes when the handle moves along its axis."""
        before, after = (self.scale.value_at(p) for p in (self.place, self.place + distance))
        return self.rule(value, before - self.origin, after - self.origin)


def handle_at(plot: Plot, x: float, y: float, reach: tuple[float, float]) -> DragHandle | None:
    """The nearest handle, if one lies within `reach` across and up."""
    near = []
    for trace in plot.traces:
        if trace.raw and trace.raw.drags and len(trace.x) and trace.group != PINNED:
            for handle in _handles(plot, trace, trace.raw, x, y, reach[1]):
                place, most = (x, reach[0]) if handle.moves_across else (y, reach[1])
                near.append((abs(handle.place - place) / most, handle))
    distance, nearest = min(near, key=lambda pair: pair[0], default=(0, None))
    return nearest if distance <= 1 else None


def _handles(
    plot: Plot, trace: Trace, raw: RawTrace, x: float, y: float, reach_up: float
) -> Iterator[DragHandle]:
    names, rule = raw.drags, raw.drag_rule
    if raw.style is Style.RULER:
        if y <= trace.y.max() + reach_up:
            yield from _ends(plot, raw, trace.x[0], trace.x[-1])
    elif raw.style is Style.BAND:
        yield from _ends(plot, raw, raw.x[0], raw.ends[0])
    else:
        is_rule = raw.style is Style.RULE
        places = raw.x if is_rule else values_at(raw, x, 0)
        for index, place in enumerate(places.tolist()):
            name = names if isinstance(names, str) else names[index % 2]
            yield DragHandle(name, rule, is_rule, plot.x if is_rule else plot.y, place)


def _ends(plot: Plot, raw: RawTrace, start: float, end: float) -> Iterator[DragHandle]:
    names, origin = raw.drags, 0.0
    if isinstance(names, str):
        names, origin = (names, names), plot.x.value_at(float(np.mean([start, end])))
    for name, place in zip(names, (start, end), strict=True):
        yield DragHandle(name, raw.drag_rule, True, plot.x, float(place), origin)
