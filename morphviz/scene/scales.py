"""Zoom: from the workspace to an axis, and from a gesture on an axis back to the workspace.

Axes with the same key are linked, because they read the same place in the workspace.
"""

import math
from dataclasses import replace

from morphviz.detectors.declare import Axis
from morphviz.dsp import RATE
from morphviz.scene.plots import Scale
from morphviz.scene.ranges import Range
from morphviz.workspace.display import PITCH_AXIS, Display
from morphviz.workspace.panel_kinds import RANGE
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import OPENING_RANGE_S, SHORTEST_S, Span

PITCH_BOUNDS = math.log2(22), math.log2(2200)
SEMITONES = "pitch (st re 100 Hz)"

_BOUNDS = {Axis.LOG_FREQUENCY: PITCH_BOUNDS, Axis.FREQUENCY: (0, RATE / 2), Axis.PERIOD: (0, 50)}
_ROOM_AROUND = 3  # how many of its own lengths a value axis can be moved or widened by
_DEEPEST_ZOOM = 1000


def time_scale(span: Span, key: str = RANGE) -> Scale:
    return Scale(Axis.TIME.value, *span, key=key)


def axis_scale(axis: Axis, low: float, high: float, display: Display, is_upright: bool) -> Scale:
    """An axis that all panels share. One that runs across ends where its data do."""
    is_pitch = axis is Axis.LOG_FREQUENCY
    least, most = _BOUNDS.get(axis, (low, high)) if is_upright else (low, high)
    label = SEMITONES if is_pitch and display.semitones else axis.value
    scale = Scale(label, low, high, is_pitch, in_semitones=is_pitch and display.semitones)
    key = PITCH_AXIS if is_pitch else axis.name.lower()
    return zoomable(scale, key, display, (min(least, low), max(most, high)))


def zoomable(scale: Scale, key: str, display: Display, bounds: Range | None = None) -> Scale:
    usual, room = (scale.low, scale.high), _ROOM_AROUND * scale.size
    low, high = _zoomed(usual, bounds, display.zooms.get(key), scale.is_logarithmic)
    bounds = bounds or (min(scale.low - room, low), max(scale.high + room, high))
    return replace(scale, low=low, high=high, key=key, bounds=bounds, usual=usual)


def wanted_span(workspace: Workspace, scale: Scale) -> Span:
    """What the axis shows once the scene has caught up with the workspace."""
    if workspace.view and scale.is_time:
        return workspace.view.range if scale.key == RANGE else workspace.view.detail
    zoom = workspace.display.zooms.get(scale.key)
    return _zoomed(scale.usual, scale.bounds, zoom, scale.is_logarithmic)


def scaled_span(span: Span, scale: Scale, factor: float, about: float) -> Span:
    factor = max(factor, min(_shortest(scale) / span.length, 1))
    return Span(about + (span.start - about) * factor, about + (span.end - about) * factor)


def with_span(workspace: Workspace, scale: Scale, span: Span, duration: float) -> Workspace:
    if scale.is_time:
        if (view := workspace.view) is None:
            return workspace
        view = view.with_range(span) if scale.key == RANGE else view.with_detail(span)
        return replace(workspace, view=view.within(duration))
    if not scale.key:
        return workspace
    least, most = scale.bounds
    length = min(max(span.length, _shortest(scale)), most - least)
    start = max(min(span.centre - length / 2, most - length), least)
    is_usual = math.dist((start, start + length), scale.usual) < 1e-6 * length
    zoom = None if is_usual else Span(scale.value_at(start), scale.value_at(start + length))
    return replace(workspace, display=workspace.display.with_zoom(scale.key, zoom))


def unzoomed(workspace: Workspace, pitch: float, duration: float) -> Workspace:
    """Every axis as it is when a recording opens, but around the cursor, where `pitch` is."""
    if view := workspace.view:
        view = replace(
            view,
            range=Span.around(view.cursor, OPENING_RANGE_S),
            detail=view.zoomed_to(view.detail, view.cursor, pitch).detail,
        ).within(duration)
    return replace(workspace, view=view, display=workspace.display.unzoomed())


def _zoomed(usual: Range, bounds: Range | None, zoom: Span | None, is_logarithmic: bool) -> Span:
    """A linked panel ignores a zoom that lies beside all that it has, or around all of it."""
    if zoom is None or (is_logarithmic and zoom.start <= 0):
        return Span(*usual)
    low, high = map(math.log2, zoom) if is_logarithmic else zoom
    if bounds == usual and not (usual[0] < low < usual[1] or usual[0] < high < usual[1]):
        return Span(*usual)
    return Span(low, high)


def _shortest(scale: Scale) -> float:
    if scale.is_time:
        return SHORTEST_S
    return (scale.bounds[1] - scale.bounds[0]) / _DEEPEST_ZOOM
