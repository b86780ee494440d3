"""What the crosshair reads off a plot. It looks up points that the scene holds already."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from morphviz.detectors.declare import Axis, Role, Style
from morphviz.dsp import Array
from morphviz.scene.plots import PINNED, Plot, RawTrace, Scale, Trace
from morphviz.scoring.failures import Kind
from morphviz.workspace.panel_kinds import DETAIL

_LINES = (Style.LINE, Style.BOLD, Style.DASHED, Style.FILL)
_POINTS = (Style.DOTS, Style.CROSSES, Style.STEMS)
_MOST_VALUES = 3  # of one curve at one place, such as a frame's candidates


class Readout(NamedTuple):
    label: str
    trace: Trace
    text: str


def semitones(hertz: float) -> float:
    return 12 * math.log2(hertz / 100)


def position_text(scale: Scale, place: float) -> str:
    """A place on an axis, with its unit."""
    value = scale.value_at(place)
    if scale.is_time:
        return f"{value:.{5 if scale.key == DETAIL else 2 if scale.size > 0.5 else 3}f} s"
    if scale.names:
        return scale.names[min(max(round(value), 0), len(scale.names) - 1)]
    if scale.in_semitones:
        text = f"{semitones(value):z.1f} st = {value:.1f} Hz"
    elif scale.label == Axis.PERIOD.value and value > 0:
        text = f"{value:.2f} ms = {1000 / value:.1f} Hz"
    else:
        unit = scale.label.rpartition(" (")[2].removesuffix(")") if " (" in scale.label else ""
        unit = scale.label if scale.label in ("dB", "Hz") else unit
        number = f"{value:z.1f}" if unit in ("Hz", "dB") or abs(value) >= 100 else f"{value:z#.3g}"
        text = f"{number} {unit}".rstrip()
    return text.replace("-", "−")


def snapped(plot: Plot, x: float) -> float:
    """The nearest sample of the plot's leading curve, so that the readings are exact."""
    lines = (s for _, s in _with_raw_traces(plot) if s.style in _LINES and len(s.x) > 2)
    leading = min(lines, key=lambda s: (s.tone is Role.REFERENCE, -len(s.x)), default=None)
    if leading is None or not _covers(leading, x, 0):
        return x
    nearest = float(leading.x[np.nanargmin(np.abs(leading.x - x))])
    return nearest if plot.x.low <= nearest <= plot.x.high else x


def readings(plot: Plot, x: float, reach: float) -> list[Readout]:
    """Each curve's value at `x`. Dots and rules count if they lie within `reach` of it."""
    found = []
    for trace, raw in _with_raw_traces(plot):
        scale = plot.x if raw.style is Style.RULE else plot.y
        values = values_at(raw, x, reach)
        if scale.names and raw.style in _LINES:
            continue  # a curve drawn in a named row has no value on that axis
        if 0 < len(values) <= _MOST_VALUES:
            label = f"{PINNED} {raw.label}" if trace.group == PINNED else raw.label
            text = ", ".join(position_text(scale, value) for value in values.tolist())
            is_marker = isinstance(raw.tone, Kind)  # its height is not a value of its own
            found.append(Readout(label, trace, "" if is_marker else text))
    return sorted(found, key=lambda r: (r.trace.group == PINNED, r.trace.tone is Role.REFERENCE))


def values_at(raw: RawTrace, x: float, reach: float) -> Array:
    """From the points before they were thinned to the pixels."""
    values = np.empty(0)
    if raw.style is Style.LEVEL:
        values = raw.y
    elif raw.style is Style.STEPS:
        values = raw.y[(raw.x <= x) & (x < np.append(raw.x[1:], np.inf))]
    elif raw.style is Style.BARS:
        values = raw.y[(raw.x <= x) & (x < raw.ends)]
    elif raw.style in (*_LINES, *_POINTS, Style.RULE) and _covers(raw, x, reach):
        distances = np.abs(raw.x - x)
        least = np.nanmin(distances)
        if raw.style in _LINES or least <= reach:
            values = (raw.x if raw.style is Style.RULE else raw.y)[distances == least]
    finite: Array = values[np.isfinite(values)]
    return finite


def _covers(raw: RawTrace, x: float, reach: float) -> bool:
    return bool((raw.x <= x + reach).any() and (raw.x >= x - reach).any())


def _with_raw_traces(plot: Plot) -> Iterator[tuple[Trace, RawTrace]]:
    """Each named curve in view once, though it may be drawn as several traces."""
    last = {t.raw: t for t in plot.traces if t.raw and t.raw.label and len(t.x)}
    return ((trace, raw) for raw, trace in last.items())
