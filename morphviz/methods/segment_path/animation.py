"""The cheapest path grows through the graph, and changes its mind when a cheaper one appears."""

from collections.abc import Callable

import numpy as np

from morphviz.dsp import Array
from morphviz.methods.segment_path.decision import path_with
from morphviz.methods.segment_path.graph import Pairs
from morphviz.methods.segment_path.panels import Source, on_zero, period_limits
from morphviz.plugin import Axis, Curve, Layer, Panel, Points, Probe, Role, Segments, Style

_MOST_EDGES = 300  # more would be a smear, and slow to draw


def path_so_far(probe: Probe) -> Segments:
    """The path stage itself, on the pairs that have ended.

    It takes the pairs in the order of their ends, so this is what it holds when it gets here.
    """
    pairs = probe.get("pairs", Pairs)
    path = path_with(probe, pairs=pairs.where(pairs.ends <= probe.run.now))
    return path.between(*probe.run.surroundings)


def _edges(probe: Probe) -> Pairs:
    pairs = probe.once(Probe.near_run).get("pairs", Pairs)
    return pairs.where(np.sort(pairs.mismatches.argsort()[:_MOST_EDGES]))


def _places(starts: Array, ends: Array) -> Points:
    """A segment's node stands where it ends, at the height of its length in ms."""
    return Points(ends, (ends - starts) * 1000)


def _lines(starts: Array, joints: Array, ends: Array) -> Points:
    """From the node of each left segment to that of its right one."""
    left, right, gap = _places(starts, joints), _places(joints, ends), np.full(len(ends), np.nan)
    return Points(
        np.column_stack([left.x, right.x, right.x]).ravel(),
        np.column_stack([left.y, right.y, gap]).ravel(),
    )


def _edge_lines(are_alike: bool) -> Source:
    """The edges that have ended: those that cost less than skipping their sound, or the others."""

    def source(probe: Probe) -> Points:
        edges, skip = probe.once(_edges), probe.get("skip", Curve)
        is_alike = edges.mismatches <= skip.values[skip.indices(edges.joints)]
        edges = edges.where((edges.ends <= probe.run.now) & (is_alike == are_alike))
        return _lines(edges.times, edges.joints, edges.ends)

    return source


def _nodes(is_drawn: Callable[[Array, float], Array]) -> Source:
    """The segments that the drawn edges join. One without a partner cannot be on any path."""

    def source(probe: Probe) -> Points:
        edges = probe.once(_edges)
        nodes = probe.get("segments", Segments).where(np.union1d(edges.left, edges.right))
        nodes = nodes.where(is_drawn(nodes.ends, probe.run.now))
        return _places(nodes.times, nodes.ends)

    return source


def _path_nodes(probe: Probe) -> Points:
    path = probe.once(path_so_far)
    return _places(path.times, path.ends)


def _path_edges(probe: Probe) -> Points:
    path = probe.once(path_so_far)
    left = np.flatnonzero(path.ends[:-1] == path.times[1:])  # elsewhere the path skips
    return _lines(path.times[left], path.ends[left], path.ends[left + 1])


def _path_arcs(probe: Probe) -> Points:
    """No higher than the waveform, so that the axis holds still as they come."""
    path, waveform = probe.once(path_so_far), probe.get("low_passed", Curve)
    peak = waveform.between(probe.run.start, probe.run.end).values.max(initial=0)
    return Points(path.times, np.full(len(path.times), peak), path.ends)


ANIMATED_PANELS = (
    Panel(
        "path",
        "Where it cuts",
        (
            Layer("signal s(n)", "low_passed"),
            Layer("eligible points", on_zero("points"), Role.DERIVED, Style.DOTS),
            Layer("path", _path_arcs, Role.PITCH, Style.ARCS),
        ),
        also=("points",),
        optional=True,
        animated=True,
        name="growing_cuts",
    ),
    Panel(
        "path",
        "The cheapest path so far",
        (
            Layer("unlike pair", _edge_lines(are_alike=False), Role.CONTEXT, Style.DASHED),
            Layer("like pair", _edge_lines(are_alike=True), Role.LOWER),
            Layer("to come", _nodes(np.greater), Role.CONTEXT, Style.DOTS),
            Layer("segment", _nodes(np.less_equal), Role.DERIVED, Style.DOTS),
            Layer("path", _path_edges, Role.PITCH, Style.BOLD),
            Layer("", _path_nodes, Role.PITCH, Style.DOTS),
        ),
        y=Axis.PERIOD,
        limits=period_limits,
        also=("segments", "pairs"),
        height=3,
        optional=True,
        animated=True,
        name="growing_path",
    ),
)
