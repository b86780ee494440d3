"""How the segment method is drawn."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from morphviz.methods.segment_path.decision import pair_at_cursor
from morphviz.plugin import (
    PERIOD_LIMITS,
    RATE,
    Axis,
    Curve,
    Layer,
    Marks,
    Panel,
    Points,
    Probe,
    Role,
    Segments,
    Style,
    threshold_line,
)

Source = Callable[[Probe], Points | None]

_MOST_CANDIDATES = 400  # more would be a smear, and slow to draw
_ZOOM = np.arange(-3, 5)  # the samples shown around a cutting point
_NO_PAIR = "No two adjacent segments here are of a similar length."


def on_zero(stage: str) -> Source:
    def source(probe: Probe) -> Points:
        times = probe.get(stage, Marks).times
        return Points(times, np.zeros(len(times)))

    return source


def _bars(stage: str) -> Callable[[Probe], Points]:
    """Segments at the height of their length in ms. Candidates fade as their cost rises."""

    def source(probe: Probe) -> Points:
        found = probe.get(stage, Segments)
        if stage != "candidates":
            return Points(found.times, (found.ends - found.times) * 1000, found.ends)
        found = found.where(found.values.argsort()[:_MOST_CANDIDATES])
        strength = np.clip(1 - np.sqrt(found.values / 2), 0, 1)
        return Points(found.times, (found.ends - found.times) * 1000, found.ends, strength)

    return source


def _arcs(stage: str) -> Callable[[Probe], Points]:
    """The same as arcs over the waveform: the longer the segment, the higher its arc."""

    def source(probe: Probe) -> Points:
        bars = _bars(stage)(probe)
        peak = np.abs(probe.get("low_passed", Curve).values).max(initial=0)
        return bars._replace(
            y=2 * peak * np.sqrt(np.asarray(bars.y) * probe.settings["fmin"] / 1000)
        )

    return source


def _mirrored_arcs(probe: Probe) -> Points:
    arcs = _arcs("mirrored_path")(probe)
    return arcs._replace(y=-np.asarray(arcs.y))


def _piece_edges(probe: Probe) -> Points:
    length = probe.settings["piece_length"] / 1000
    pieces = np.unique(probe.get("low_passed", Curve).times // length)
    return Points(pieces[1:] * length)


def _overlaid(part: str) -> Source:
    def source(probe: Probe) -> Points | None:
        pair, waveform = probe.once(pair_at_cursor), probe.get("low_passed", Curve)
        if not len(pair.times):
            return None
        start, joint, end = pair.times[0], pair.joints[0], pair.ends[0]
        lengths = {"left": joint - start, "right": end - joint}
        offsets = np.arange(0, lengths.get(part, min(lengths.values())), 1 / RATE)
        near = waveform.between(start - 1 / RATE, end + 1 / RATE)
        left, right = (np.interp(at + offsets, near.times, near.values) for at in (start, joint))
        return Points(offsets * 1000, {"left": left, "right": right}.get(part, left - right))

    return source


def _around_cut(part: str) -> Source:
    def source(probe: Probe) -> Points | None:
        pair, waveform = probe.once(pair_at_cursor), probe.get("low_passed", Curve)
        if not len(pair.times):
            return None
        before = np.floor(pair.joints[0] * RATE) / RATE
        if part == "cut":
            offset = pair.joints[0] - before if probe.settings["interpolation"] else 1 / RATE
            return Points([offset * 1000])
        offsets = _ZOOM / RATE
        return Points(offsets * 1000, waveform.values[waveform.indices(before + offsets)])

    return source


def _candidates_by_period(probe: Probe) -> Points:
    here = probe.get("candidates", Segments)
    here = here.where((here.times <= probe.time) & (probe.time < here.ends))
    return Points((here.ends - here.times) * 1000, np.minimum(here.values, 2))


def _taken_by_period(probe: Probe) -> Points:
    path = probe.get("path", Segments)
    here = path.where((path.times <= probe.time) & (probe.time < path.ends))
    return Points((here.ends - here.times) * 1000, np.minimum(here.values, 2))


def period_limits(settings: Mapping[str, Any]) -> tuple[float, float]:
    return 0, 1050 / settings["fmin"]


def _skip_by_period(probe: Probe) -> Points | None:
    """A line over every period, so that the axis holds still while the candidates change."""
    if not np.size(_candidates_by_period(probe).x):
        return None
    return Points(period_limits(probe.settings), [probe.at("skip")] * 2)


def _path_nodes(probe: Probe) -> Points:
    return _bars("path")(probe)._replace(ends=())


_PIECES = Layer("pieces", _piece_edges, Role.THRESHOLD, Style.RULE, lambda s: s["pieces"])

OVER_TIME = (
    Panel(
        "points",
        "Low-pass and points",
        (
            Layer("before the low-pass", "signal", Role.CONTEXT),
            Layer("signal s(n)", "low_passed"),
            Layer("eligible points", on_zero("points"), Role.DERIVED, Style.DOTS),
        ),
        also=("signal", "low_passed"),
    ),
    Panel(
        "candidates",
        "Segments",
        (
            Layer("signal s(n)", "low_passed"),
            Layer("candidates", _arcs("candidates"), Role.DERIVED, Style.ARCS),
            Layer("cheapest path", _arcs("path"), Role.PITCH, Style.ARCS),
            Layer("marks", on_zero("marks"), Role.PITCH, Style.DOTS),
            _PIECES,
        ),
        also=("segments", "marks"),
        height=3,
    ),
    Panel(
        "path",
        "Graph",
        (
            Layer("segments", _bars("candidates"), Role.DERIVED, Style.BARS),
            Layer("cheapest path", _bars("path"), Role.PITCH, Style.BARS),
            Layer("cuts", _path_nodes, Role.PITCH, Style.DOTS),
            _PIECES,
            PERIOD_LIMITS,
        ),
        y=Axis.PERIOD,
        limits=period_limits,
        height=3,
        empty=_NO_PAIR,
    ),
    Panel(
        "mirrored_path",
        "Both passes",
        (
            Layer("signal s(n)", "low_passed", Role.CONTEXT),
            Layer("forward", _arcs("path"), Role.PITCH, Style.ARCS),
            Layer("mirrored", _mirrored_arcs, Role.LOWER, Style.ARCS),
            Layer("its points", on_zero("mirrored_points"), Role.LOWER, Style.DOTS),
        ),
        also=("mirrored_points", "mirrored_segments", "mirrored_pairs", "mirrored_periods"),
        when=lambda settings: settings["mirror"],
    ),
    Panel(
        "skip",
        "Level and skip cost",
        (
            Layer("level", "level"),
            threshold_line("silence", "silence"),
            Layer("skip cost", "skip", Role.DERIVED),
        ),
        y="share",
        also=("level", "levels", "content"),
        wide=True,
        optional=True,
    ),
)
AT_THE_CURSOR = (
    Panel(
        "pairs",
        "Pair at the cursor",
        (
            Layer("difference x₁−x₂", _overlaid("difference"), Role.DERIVED, Style.FILL),
            Layer("left x₁", _overlaid("left")),
            Layer("right x₂", _overlaid("right"), Role.PITCH),
        ),
        x=Axis.PERIOD_TIME,
        empty=_NO_PAIR,
    ),
    Panel(
        "segments",
        "Mismatches",
        (
            Layer("skip cost", _skip_by_period, Role.THRESHOLD, Style.DASHED),
            Layer("mismatch m", _candidates_by_period, Role.DERIVED, Style.STEMS),
            Layer("taken", _taken_by_period, Role.PITCH, Style.DOTS),
        ),
        x=Axis.PERIOD,
        y="mismatch",
        limits=(0, 2.1),
        empty=_NO_PAIR,
    ),
    Panel(
        "periods",
        "Interpolation",
        (
            Layer("signal s(n)", _around_cut("samples")),
            Layer("samples", _around_cut("samples"), Role.SIGNAL, Style.STEMS),
            Layer("cut", _around_cut("cut"), Role.PITCH, Style.RULE),
        ),
        x=Axis.PERIOD_TIME,
        empty=_NO_PAIR,
    ),
)
