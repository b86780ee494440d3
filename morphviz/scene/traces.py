"""The geometry of each style: from a layer's points to lines and dots, thinned to the pixels."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from morphviz.contour import Track
from morphviz.detectors.declare import Points, Style
from morphviz.dsp import Array
from morphviz.scene.plots import RawTrace, Scale, Trace

POINT_STYLES = (Style.DOTS, Style.CROSSES)
GUIDE_STYLES = (Style.LEVEL, Style.RULE, Style.BAND, Style.RULER)  # they fit any range

_ARC = np.append(np.linspace(0, np.pi, 13), np.nan)
_SHADES = (0.25, 0.5, 0.95)
_MOST_ARCS, _MOST_RUNS = 500, 32
_DOT_PIXELS, _MANY_TOUCHING = 7, 12  # dots that run into each other are drawn smaller
_RULER_ROWS = np.array([0.09, 0.01, 0.05, 0.05, 0.01, 0.09])  # shares of the height: ⊢⊣
_DENSE = 1.5  # points a pixel


def traces_of(raw: RawTrace, x: Scale, y: Scale, pixels: int) -> list[Trace]:
    return list(_geometry(raw, x, y, pixels))


def _geometry(s: RawTrace, x: Scale, y: Scale, pixels: int) -> Iterator[Trace]:
    def trace(xs: Array, ys: Array, style: Style = s.style, label: str = s.label) -> Trace:
        return Trace(label, s.tone, style, xs, ys, is_dense=len(xs) > _DENSE * pixels, raw=s)

    match s.style:
        case Style.LEVEL:
            yield trace(*_sticks(x.low, s.y, x.high, s.y))
        case Style.RULE:
            yield trace(*_sticks(s.x, y.low, s.x, y.high))
        case Style.BAND:
            edges = np.clip(np.column_stack([s.x, s.x, s.ends, s.ends]).ravel(), x.low, x.high)
            yield trace(edges, np.tile([y.low, y.high, y.high, y.low], len(s.x)))
        case Style.RULER:
            ends = (x.low + x.high) / 2 + np.outer(s.x[:1], [-0.5, 0.5]).ravel()
            yield trace(np.repeat(ends, 3), y.low + _RULER_ROWS[: 3 * len(ends)] * (y.high - y.low))
        case Style.STEMS:
            xs, ys = _thinned_points(s.x, s.y, x, pixels)
            yield trace(*_sticks(xs, 0, xs, ys))
            yield trace(xs, ys, Style.DOTS, label="")
        case Style.DOTS | Style.CROSSES:
            xs, ys = _thinned_points(s.x, s.y, x, pixels)
            touching = np.abs(np.diff(xs)) * pixels < _DOT_PIXELS * (x.high - x.low)
            yield replace(trace(xs, ys), is_dense=bool(touching.sum() > _MANY_TOUCHING))
        case Style.STEPS:
            xs, ys = np.repeat(np.append(s.x, x.high), 2)[1:-1], np.repeat(s.y, 2)
            yield trace(*_thinned_line(xs, ys, pixels))
        case Style.ARCS | Style.BARS:
            yield from _shaded(s, x)
        case Style.FILL:
            yield trace(*_thinned_line(*_in_view(s.x, np.nan_to_num(s.y), x), pixels))
        case _:
            yield trace(*_thinned_line(*_with_lone_points(*_in_view(s.x, s.y, x)), pixels))


def _in_view(x: Array, y: Array, scale: Scale) -> tuple[Array, Array]:
    """Without the points at both ends that lie outside the plot, but for the nearest."""
    inside = ((x >= scale.low) & (x <= scale.high)).nonzero()[0]
    part = slice(max(inside[0] - 1, 0), inside[-1] + 2) if len(inside) else slice(None)
    return x[part], y[part]


def _shaded(s: RawTrace, x: Scale) -> Iterator[Trace]:
    """Arcs or bars in three shades, because one pen a line would be slow."""
    strength = np.nan_to_num(s.strength) if len(s.strength) else np.ones(len(s.x))
    shown = np.flatnonzero((s.ends >= x.low) & (s.x <= x.high))
    if len(shown) > _MOST_ARCS * (1 if s.style is Style.ARCS else 4):
        shown = shown[np.argsort(-strength[shown])[: _MOST_ARCS * 2]]
    shade = np.clip(strength[shown] * len(_SHADES), 0, len(_SHADES) - 1).astype(int)
    for index, opacity in enumerate(_SHADES):
        rows = shown[shade == index]
        start, end, height = s.x[rows], s.ends[rows], s.y[rows]
        if s.style is Style.ARCS:
            xs = start[:, None] + np.outer(end - start, (1 - np.cos(_ARC)) / 2)
            xs, ys = xs.ravel(), np.outer(height, np.sin(_ARC)).ravel()
        else:
            xs, ys = _sticks(start, height, end, height)
        label = s.label if opacity == _SHADES[-1] else ""
        yield Trace(label, s.tone, s.style, xs, ys, opacity, len(shown) > _MOST_ARCS / 5, s)


def _sticks(
    x0: Array | float, y0: Array | float, x1: Array | float, y1: Array | float
) -> tuple[Array, Array]:
    """Separate straight lines as one line with breaks."""
    x, y = np.full((2, np.broadcast(x0, y0, x1, y1).size, 3), np.nan)
    x[:, 0], x[:, 1], y[:, 0], y[:, 1] = x0, x1, y0, y1
    return x.ravel(), y.ravel()


def _with_lone_points(x: Array, y: Array) -> tuple[Array, Array]:
    """A value between two breaks becomes a short dash, since a line would not show it."""
    missing = np.isnan(y)
    if len(y) < 2 or not missing.any():
        return x, y
    around = np.concatenate([[True], missing, [True]])
    lone = (~missing & around[2:] & around[:-2]).nonzero()[0]
    if not len(lone):
        return x, y
    reach = (x[-1] - x[0]) / len(x) / 2
    left = x.copy()
    left[lone] -= reach
    return np.insert(left, lone + 1, x[lone] + reach), np.insert(y, lone + 1, y[lone])


def _thinned_line(x: Array, y: Array, pixels: int) -> tuple[Array, Array]:
    """The minimum and maximum of each pixel column, so that no peak is lost."""
    if len(x) <= 3 * pixels:
        return x, y
    if 0 < len(returns := np.flatnonzero(x[1:] < x[:-1]) + 1) < _MOST_RUNS:  # several lines in one
        runs = zip(np.split(x, returns), np.split(y, returns), strict=True)
        lines = [np.append(_thinned_line(*run, pixels), [[np.nan]] * 2, axis=1) for run in runs]
        x, y = np.hstack(lines)
        return x, y
    starts = np.linspace(0, len(x), pixels, endpoint=False).astype(np.intp)
    return zigzag(x[starts], np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts))


def broken_at_jumps(track: Track) -> Points:
    """The contour with a break at each jump, which a line would pass off as a glide."""
    jumps = np.flatnonzero(np.abs(np.diff(np.log2(track.f0))) > 0.25) + 1
    return Points(
        np.insert(track.times, jumps, track.times[jumps]), np.insert(track.f0, jumps, np.nan)
    )


def zigzag(x: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """A line that goes up in one column and down in the next, which halves what is painted."""
    extremes = np.column_stack([low, high])
    extremes[1::2] = extremes[1::2, ::-1]
    return np.repeat(x, 2), extremes.ravel()


def _thinned_points(x: Array, y: Array, scale: Scale, pixels: int) -> tuple[Array, Array]:
    shown = np.flatnonzero((x >= scale.low) & (x <= scale.high) & ~np.isnan(y))
    shown = shown[:: len(shown) // (2 * pixels) + 1]
    return x[shown], y[shown]
