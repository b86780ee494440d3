"""The plots that every page shares: the overview, the spectrogram, contours and labels."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from morphviz.contour import Track
from morphviz.detectors.declare import Axis, Points, Role, Settings, Style
from morphviz.dsp import FRAME_RATE, RATE, Array
from morphviz.engine.signal import Signal
from morphviz.files.textgrid import Tier
from morphviz.scene.context import Context
from morphviz.scene.overlays import NO_OVERLAYS, ContourOverlays
from morphviz.scene.plots import Image, Label, Plot, RawTrace, Scale, Trace
from morphviz.scene.ranges import padded
from morphviz.scene.scales import axis_scale, time_scale
from morphviz.scene.stage_plots import ghosts, reference_label, reference_points
from morphviz.scene.traces import broken_at_jumps, traces_of, zigzag
from morphviz.scoring.failures import Kind, wrong_frames
from morphviz.scoring.measures import ErrorCounts
from morphviz.workspace.display import Display
from morphviz.workspace.marks import UserMarks
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.view import Span, View

_OTHERS = "other detectors"
_MOST_LABELS = 300
_LEAST_PIXELS_A_MARKER = 1.5  # a frame; with fewer, the markers move to the foot of the plot
_FOOT = 0.06  # of the height


def overview_plot(signal: Signal, duration: float, pixels: int) -> Plot:
    hops = signal.hops.shape[1]
    if hops < pixels:
        starts = np.unique(np.linspace(0, len(signal.samples) - 1, pixels).astype(np.intp))
        times, low, high = starts / RATE, signal.samples, signal.samples
    else:
        columns = max(round(pixels * signal.duration / duration), 1)
        starts = np.linspace(0, hops, columns, endpoint=False).astype(np.intp)
        times, low, high = starts / FRAME_RATE, signal.hops[0], signal.hops[1]
    x, y = zigzag(times, np.minimum.reduceat(low, starts), np.maximum.reduceat(high, starts))
    trace = Trace("", Role.SIGNAL, Style.LINE, x, y.astype(np.float64), 0.6, is_dense=True)
    y_scale = Scale("", *padded(float(y.min()), float(y.max())))
    return Plot("", time_scale(Span(0, duration)), y_scale, (trace,))


def wide_band_plot(image: Image, span: Span, display: Display) -> Plot:
    y = axis_scale(Axis.FREQUENCY, 0, RATE / 2, display, is_upright=True)
    return Plot("Wide-band spectrogram", time_scale(span), y, image=image)


def contour_plot(
    context: Context,
    shown: PanelChoice | None,
    title: str,
    pixels: int,
    others: Sequence[Settings] = (),
    image: Image | None = None,
    overlays: ContourOverlays = NO_OVERLAYS,
) -> Plot:
    """A contour over the range, on its reference, with the wrong frames marked by kind."""
    span, reference, settings = context.view.range, context.reference, context.settings(shown)
    blocks = context.analysis.blocks(span.start - 0.02, span.end + 0.02)
    wanted = math.log2(settings["fmin"] * 0.8), math.log2(settings["fmax"] * 1.3)
    track = context.analysis.known_track(settings, blocks)
    low, high = context.ranges.exact("contour", overlays.room(span, *wanted))
    x, y = time_scale(span), axis_scale(Axis.LOG_FREQUENCY, low, high, context.display, True)
    is_crowded = span.length * FRAME_RATE > 3 * pixels

    def drawn(label: str, tone: Role, style: Style, points: Points) -> list[Trace]:
        raw = RawTrace.of(label, tone, Style.DOTS if is_crowded else style, points)
        if is_crowded:  # before the logarithm, which would take long on an hour
            step = len(raw.x) // (4 * pixels) + 1
            raw = RawTrace.of(label, tone, Style.DOTS, Points(raw.x[::step], raw.y[::step]))
        return traces_of(raw.logarithmic(False, True), x, y, pixels)

    def contour(label: str, tone: Role, style: Style, track: Track) -> list[Trace]:
        return drawn(
            label,
            tone,
            style,
            Points(track.times, track.f0) if is_crowded else broken_at_jumps(track),
        )

    traces = overlays.under(x, y, pixels)
    if reference is not None:
        points = reference_points(reference, span)
        traces += drawn(reference_label(reference), Role.REFERENCE, Style.BOLD, points)
    for index, other in enumerate(others):
        known = context.analysis.known_track(other, blocks)
        (line,) = contour("", Role.CONTEXT, Style.LINE, known)
        traces.append(replace(line, label="" if index else _OTHERS, group=_OTHERS))
    live = contour("pitch", Role.PITCH, Style.BOLD, overlays.uncorrected(track))
    if ghost := context.ghost(shown):
        known = ghost.analysis.known_track(ghost.settings(shown), blocks)
        traces += ghosts(contour("pitch", Role.PITCH, Style.BOLD, known), live)
    traces += live + overlays.over(track, x, y, pixels)
    # Frames that are not computed yet would count as missed.
    if reference is not None and context.analysis.has_contour(settings, blocks):
        imported = context.workspace.recording.contour(settings.detector.name)
        for wrong in wrong_frames(imported.track if imported else track, reference, *span):
            pitch = np.log2(np.where(np.isnan(wrong.found), wrong.true, wrong.found))
            traces += _markers(wrong.kind, wrong.times, pitch, x, y, pixels)
    if others and reference is not None:  # this legend also serves the small plots below it
        nothing = np.empty(0)
        traces += (Trace(kind.value, kind, Style.DOTS, nothing, nothing) for kind in Kind)
    return Plot(title, x, y, tuple(traces), image)


def scored_title(
    title: str, view: View, score: ErrorCounts | None, pinned: ErrorCounts | None = None
) -> str:
    if score is None or not score.frames:
        return title
    change = f" ({score.ffe - pinned.ffe:+z.1f})".replace("-", "−") if pinned else ""
    return f"{title}: FFE {score.ffe:.1f} %{change}{' in the selection' if view.selection else ''}"


def _markers(
    kind: Kind, times: Array, pitch: Array, x: Scale, y: Scale, pixels: int
) -> list[Trace]:
    """On the wrong frames; zoomed out, where they would bury the contour, in a row below it."""
    if pixels >= _LEAST_PIXELS_A_MARKER * x.size * FRAME_RATE:
        points = Points(times, np.clip(pitch, y.low, y.high))
        return traces_of(RawTrace.of(kind.value, kind, Style.DOTS, points), x, y, pixels)
    _, apart = np.unique(times // (2 * x.size / pixels), return_index=True)
    points = Points(times[apart], np.full(len(apart), y.low + _FOOT * y.size))
    (row,) = traces_of(RawTrace.of(kind.value, kind, Style.DOTS, points), x, y, pixels)
    return [replace(row, is_dense=True)]


def without_error_names(plot: Plot) -> Plot:
    traces = (replace(t, label="") if isinstance(t.tone, Kind) else t for t in plot.traces)
    return replace(plot, traces=tuple(traces))


def marks_traces(marks: UserMarks, plot: Plot, pixels: int) -> tuple[Trace, ...]:
    """The user's own period marks and unvoiced stretches, on a plot over time."""
    periods = [mark for mark in marks.periods if plot.x.low <= mark <= plot.x.high]
    stretches = [s for s in marks.unvoiced if s.end >= plot.x.low and s.start <= plot.x.high]
    raw_traces = []
    if stretches:
        points = Points([s.start for s in stretches], ends=[s.end for s in stretches])
        raw_traces.append(RawTrace.of("marked unvoiced", Role.REFERENCE, Style.BAND, points))
    if periods:
        raw_traces.append(RawTrace.of("your marks", Role.REFERENCE, Style.RULE, Points(periods)))
    return tuple(t for raw in raw_traces for t in traces_of(raw, plot.x, plot.y, pixels))


def tiers_plot(tiers: Sequence[Tier], span: Span) -> Plot:
    labels = []
    for row, tier in enumerate(tiers):
        seen = [i for i in tier.intervals if i.end >= span.start and i.start <= span.end]
        if len(seen) <= _MOST_LABELS:  # more would be too narrow to read
            labels += [Label(row, i.start, i.end, " ".join(i.label.split())) for i in seen]
    x, y = time_scale(span), Scale("", 0, len(tiers))
    return Plot("", x, y, rows=tuple(tier.name for tier in tiers), labels=tuple(labels))
