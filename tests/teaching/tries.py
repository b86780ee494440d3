"""What holds for every step's "Try": it is carried out as it is written, and the class sees it."""

import re

import numpy as np

from morphviz.scoring.outcomes import Outcome
from morphviz.teaching.lessons import slider_parameter

_CELLS = 80, 24  # about what the back row can tell apart in a panel
_LEAST_CHANGE = 0.2


def untried(step, trials):
    """`trials` are the moves of a step's test: (owner, name, value, before, after)."""
    offered = {slider: slider_parameter(step.workspace, *slider) for slider in step.sliders}
    named = {slider: p for slider, p in offered.items() if _pattern(p.label).search(step.task)}
    faults = []
    for slider, parameter in named.items():
        values = [value for *moved, value, _, _ in trials if tuple(moved) == slider]
        if not any(_is_asked_for(step.task, parameter, value) for value in values):
            faults.append(f"{parameter.label} is not moved as the text says, but to {values}")
    changes = [change(old, new) for *moved, _, old, new in trials if tuple(moved) in named]
    if named and max(changes, default=0) < _LEAST_CHANGE:
        faults.append(f"The picture hardly changes: {changes}")
    return faults


def change(before, after):
    """In the plot that changes most, the share of a curve's cells that are new or gone."""
    pairs = list(zip(before.panels, after.panels, strict=False))
    pairs += [(before.contour, after.contour)] * before.workspace.shows_contour
    shares = [0]
    for old, new in pairs:
        if old.plot.cells:  # a map
            first, second = old.plot.image.pixels, new.plot.image.pixels
            is_coloured = np.maximum(first, second) > Outcome.UNVOICED
            shares.append(np.mean((first != second)[is_coloured]))
        for label in {*old.plot.labels_of_curves, *new.plot.labels_of_curves}:
            first, second = (_cells(panel.plot, label, old.plot) for panel in (old, new))
            shares.append(len(first ^ second) / max(len(first | second), 1))
    return round(max(shares), 2)


def _cells(plot, label, axes):
    cells = set()
    for trace in plot.traces:
        if trace.label == label:
            x = (trace.x - axes.x.low) / axes.x.size * _CELLS[0]
            y = (trace.y - axes.y.low) / axes.y.size * _CELLS[1]
            seen = (x >= 0) & (x <= _CELLS[0]) & np.isfinite(y)
            cells |= set(zip(x[seen] // 1, y[seen] // 1, strict=True))
    return cells


def _pattern(words):
    return re.compile(rf"(?<![\w.]){re.escape(words)}(?!\w|\.\d| =)")


def _is_asked_for(task, parameter, value):
    if isinstance(value, bool):
        return f"{'on' if value else 'off'} {parameter.label}" in task or "on or off" in task
    return _pattern(value if isinstance(value, str) else f"{value:g}".replace("-", "−")).search(
        task
    )
