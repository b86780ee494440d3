"""The plot of a declared panel."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from morphviz.contour import Reference
from morphviz.detectors.declare import (
    Axis,
    Curve,
    Frames,
    Layer,
    Panel,
    Points,
    Probe,
    Role,
    Rows,
    Segments,
    Settings,
    Style,
)
from morphviz.detectors.declare.detector import marks_stage
from morphviz.detectors.declare.probe import Run
from morphviz.dsp import FRAME_RATE, RATE, Array
from morphviz.scene.context import Context
from morphviz.scene.plots import PINNED, Image, Plot, RawTrace, Scale, Trace
from morphviz.scene.ranges import Range, extent, padded
from morphviz.scene.scales import PITCH_BOUNDS, axis_scale, time_scale, zoomable
from morphviz.scene.traces import GUIDE_STYLES, traces_of
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.panel_kinds import DETAIL
from morphviz.workspace.view import Span

GHOST_OPACITY = 0.5
_FROM_ZERO = (Style.FILL, Style.STEMS, Style.ARCS)
_EMPTY_RANGES = {Axis.PERIOD: (0, 20), Axis.FREQUENCY: (0, RATE / 2)}
_PITCH_AXES = (Axis.PERIOD, Axis.FREQUENCY, Axis.LOG_FREQUENCY)


def stage_plot(context: Context, shown: PanelChoice, pixels: int) -> Plot:
    panel, settings = shown.declaration, context.settings(shown)
    assert panel
    span = context.wide_span if panel.wide else context.view.detail
    probe = _probe(context, panel, settings, span)
    raw_traces = _raw_traces(panel, probe)
    truth = [_on_axes(s, panel) for s in _truth(context, panel, settings, span)]
    has_data = any(len(s.x) for s in raw_traces if s.style not in GUIDE_STYLES)
    x = _x_scale(context, shown, panel, probe, raw_traces + truth if has_data else [])
    image = _image(panel, probe)
    before = []
    if (ghost := context.ghost(shown)) and (pinned := ghost.settings(shown)).is_on(panel.stage):
        before = _raw_traces(panel, _probe(ghost, panel, pinned, span))
    y = _y_scale(context, shown, panel, settings, raw_traces + before, x, image)
    if image is not None:  # a broad line would hide the very ridge that it points to
        truth = [replace(raw, style=Style.DASHED) for raw in truth]
    traces = [trace for raw in truth + raw_traces for trace in traces_of(raw, x, y, pixels)]
    traces = ghosts([t for s in before for t in traces_of(s, x, y, pixels)], traces) + traces
    is_empty = not has_data and image is None
    note = (panel.empty if panel.x is not Axis.TIME else "Nothing here.") if is_empty else ""
    return Plot(shown.title(context.workspace.page), x, y, tuple(traces), image, note)


def ghosts(pinned: list[Trace], live: list[Trace]) -> list[Trace]:
    """The pinned traces that differ from the live ones, made faint. One of them is named."""
    differing = [t for t in pinned if t not in live and t.style is not Style.BAND and len(t.x)]
    return [
        replace(
            trace,
            label="" if index else PINNED,
            group=PINNED,
            opacity=trace.opacity * GHOST_OPACITY,
        )
        for index, trace in enumerate(differing)
    ]


def reference_points(reference: Reference, span: Span) -> Points:
    low, high = np.searchsorted(reference.times, span)
    part = slice(max(low - 1, 0), high + 1)
    return Points(reference.times[part], np.where(reference.sure[part], reference.f0[part], np.nan))


def reference_label(reference: Reference) -> str:
    return "estimate" if reference.is_estimate else "reference"


def _probe(context: Context, panel: Panel, settings: Settings, span: Span) -> Probe:
    """Panels over the same span share one probe, so that each stage is cut out only once."""
    analysis, cursor = context.analysis, context.view.cursor
    run, is_in_time = Run(*span, cursor), panel.x is Axis.TIME
    key = settings, span if is_in_time else None, panel.animated
    if key not in context.probes:
        if not is_in_time:
            probe = analysis.probe(settings, context.frame_time)
        elif panel.animated:  # the whole block, since a path depends on all that came before
            probe = replace(analysis.probe(settings, cursor), time=span.centre)
        else:
            probe = analysis.span_probe(settings, cursor, *run.surroundings)
        context.probes[key] = replace(probe, run=run) if panel.animated else probe
    return context.probes[key]


def _layers(panel: Panel, probe: Probe) -> Iterator[Layer]:
    return (layer for layer in panel.layers if layer.when is None or layer.when(probe.settings))


def _raw_traces(panel: Panel, probe: Probe) -> list[RawTrace]:
    return [
        _on_axes(_raw_trace(layer, points), panel)
        for layer in _layers(panel, probe)
        if layer.style is not Style.IMAGE and (points := _points(layer, probe)) is not None
    ]


def _raw_trace(layer: Layer, points: Points) -> RawTrace:
    raw = RawTrace.of(layer.label, layer.role, layer.style, points)
    return replace(raw, drags=layer.drags, drag_rule=layer.drag_rule) if layer.drags else raw


def _points(layer: Layer, probe: Probe) -> Points | None:
    if callable(layer.source):
        return layer.source(probe)
    match value := probe.value(layer.source):
        case Frames():
            row = value.at(probe.time)
            return Points() if row is None else Points(value.x, row)
        case Segments():
            return Points(value.times, value.values, value.ends)
        case Curve() | Rows():
            return Points(value.times, value.values)
    return None


def _on_axes(raw: RawTrace, panel: Panel) -> RawTrace:
    return raw.logarithmic(panel.x is Axis.LOG_FREQUENCY, panel.y is Axis.LOG_FREQUENCY)


def _truth(context: Context, panel: Panel, settings: Settings, span: Span) -> Iterator[RawTrace]:
    """Where the reference lies on this panel's axes. An animation would give its answer away."""
    if context.reference is None or panel.animated:
        return
    name, pitch = reference_label(context.reference), context.true_pitch
    cuts_periods = context.request.is_inspecting and bool(marks_stage(settings.detector))
    if panel.x in _PITCH_AXES and pitch > 0:
        place = 1000 / pitch if panel.x is Axis.PERIOD else pitch
        yield RawTrace.of(name, Role.REFERENCE, Style.RULE, Points([place]))
    elif panel.x is Axis.TIME and panel.y in _PITCH_AXES:
        times, f0, *_ = reference_points(context.reference, span)
        values = 1000 / np.asarray(f0) if panel.y is Axis.PERIOD else f0
        yield RawTrace.of(name, Role.REFERENCE, Style.LINE, Points(times, values))
    elif panel.x is Axis.TIME and not panel.wide and cuts_periods and pitch > 0:
        # A length and not marks: the reference does not tell where the pulses are.
        yield RawTrace.of(f"one {name} period", Role.REFERENCE, Style.RULER, Points([1 / pitch]))


def _x_scale(
    context: Context, key: Hashable, panel: Panel, probe: Probe, raw_traces: list[RawTrace]
) -> Scale:
    if panel.x is Axis.TIME:
        return (
            time_scale(context.wide_span) if panel.wide else time_scale(context.view.detail, DETAIL)
        )
    placed = (raw for raw in raw_traces if raw.style is not Style.RULER)
    wanted = extent(part for raw in placed for part in (raw.x, raw.ends))
    # A drag can move a moment to another place, where an axis that held still would show nothing.
    place = wanted if panel.x is Axis.MOMENT else None
    low, high = place or context.ranges.exact(
        (key, "x"), wanted or _empty_frame_range(panel, probe)
    )
    return axis_scale(panel.x, low, high, context.display, is_upright=False)


def _empty_frame_range(panel: Panel, probe: Probe) -> Range | None:
    """A frame that was skipped has no points, but its stage still knows its axis."""
    sources = (layer.source for layer in _layers(panel, probe))
    values = (probe.value(source) for source in sources if isinstance(source, str))
    axes = [value.x for value in values if isinstance(value, Frames)]
    if panel.x is Axis.LOG_FREQUENCY:
        return extent([np.log2(x[x > 0]) for x in axes]) or PITCH_BOUNDS
    return extent(axes) or _EMPTY_RANGES.get(panel.x, (-20, 20))


def _y_scale(
    context: Context,
    shown: PanelChoice,
    panel: Panel,
    settings: Settings,
    raw_traces: list[RawTrace],
    x: Scale,
    image: Image | None,
) -> Scale:
    name = panel.y(settings) if callable(panel.y) else panel.y
    limits = panel.limits(settings) if callable(panel.limits) else panel.limits
    if image is not None:
        low, high = context.ranges.exact((shown, "y"), image.y)
    elif limits is not None:
        low, high = np.log2(limits) if name is Axis.LOG_FREQUENCY else limits
        low, high = context.ranges.exact((shown, "y"), padded(low, high))
    else:
        data = None if context.ranges.holds((shown, "y")) else _extent_in_view(raw_traces, x)
        low, high = context.ranges.fitted((shown, "y"), data)
    low, high = context.shared_ranges.get(shown, (low, high))
    if isinstance(name, Axis):
        return axis_scale(name, low, high, context.display, is_upright=True)
    key = f"{shown.key}/{name}" if callable(panel.y) else shown.key  # a zoom holds for one unit
    return zoomable(Scale(name, low, high, names=panel.y_names), key, context.display)


def shared_ranges(plots: Mapping[PanelChoice, Plot]) -> dict[PanelChoice, Range]:
    """One value axis for the panels that show a stage under other parameters or detectors."""
    alike: defaultdict[tuple[str, str, str], dict[PanelChoice, Range]] = defaultdict(dict)
    for shown, plot in plots.items():
        alike[shown.panel, plot.x.label, plot.y.label][shown] = plot.y.usual
    return {
        shown: (min(low for low, _ in group.values()), max(high for _, high in group.values()))
        for group in alike.values()
        if len(set(group.values())) > 1
        for shown in group
    }


def _extent_in_view(raw_traces: list[RawTrace], x: Scale) -> Range | None:
    parts: list[Array] = []
    for raw in raw_traces:
        if raw.style is Style.LEVEL:
            parts.append(raw.y)
        elif raw.style not in GUIDE_STYLES and len(raw.x) == len(raw.y) > 0:
            parts.append(raw.y[(raw.x >= x.low) & (raw.x <= x.high)])
            if raw.style in _FROM_ZERO:
                parts.append(np.zeros(1))
    return extent(parts)


def _image(panel: Panel, probe: Probe) -> Image | None:
    layer = next((layer for layer in _layers(panel, probe) if layer.style is Style.IMAGE), None)
    if layer is None or not isinstance(layer.source, str):
        return None
    frames = probe.value(layer.source)
    if not isinstance(frames, Frames) or not frames.values.size:
        return None
    numbers = np.rint(frames.times * FRAME_RATE).astype(np.intp)
    values = np.nan_to_num(frames.values, posinf=0, neginf=0)
    floor, ceiling = 0 if values.max() > 0 else values.min(), values.max()
    if isinstance(panel.limits, tuple):
        floor, ceiling = panel.limits
    pixels = np.zeros((len(frames.x), numbers[-1] - numbers[0] + 1), np.uint8)
    shades = (values - floor) / (ceiling - floor or 1)
    pixels[:, numbers - numbers[0]] = np.clip(shades.T * 255, 0, 255)
    rows = np.log2(frames.x) if panel.y is Axis.LOG_FREQUENCY else frames.x
    if rows[0] > rows[-1]:
        rows, pixels = rows[::-1], np.ascontiguousarray(pixels[::-1])
    half = float(rows[-1] - rows[0]) / max(2 * len(rows) - 2, 1)
    times = (float(numbers[0] - 0.5) / FRAME_RATE, float(numbers[-1] + 0.5) / FRAME_RATE)
    return Image(layer.label, pixels, times, (float(rows[0]) - half, float(rows[-1]) + half))
