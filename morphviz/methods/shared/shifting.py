"""The clipped frame shifts against itself, and its autocorrelation grows."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from morphviz.dsp import Array
from morphviz.methods.shared.clipping import AUTOCORRELATION_PANEL, faded
from morphviz.plugin import RATE, Axis, Frames, Layer, Panel, Points, Probe, Role, Style

# The copy has passed every shift at the first share of the run, and by the second it has gone
# back to the period that was chosen.
_ALL_TRIED, _BACK = 0.8, 0.95
_SEARCH_RANGE, _, _, _PEAK = AUTOCORRELATION_PANEL.layers


class _Shift(NamedTuple):
    lag: int
    tried: int  # the greatest lag so far
    times: Array  # in ms
    frame: Array  # scaled to a peak of 1, which does not change r(τ)
    copy: Array
    r: Array


def _shift(probe: Probe) -> _Shift | None:
    clipped, r = probe.row("clipped_frame"), probe.row("autocorrelation")
    if clipped is None or r is None:
        return None
    last, share = len(r) - 1, probe.run.share
    chosen = np.nan_to_num(np.append(_chosen(probe).x, np.nan)[0] * RATE / 1000, nan=last)
    lag = round(float(np.interp(share, [0, _ALL_TRIED, _BACK], [0, last, min(chosen, last)])))
    frame = faded(clipped)
    frame = frame / (np.abs(frame).max() or 1)
    copy = np.append(np.zeros(lag), frame)[: len(frame)]
    times = probe.get("clipped_frame", Frames).x
    return _Shift(lag, lag if share < _ALL_TRIED else last, times, frame, copy, r)


def _chosen(probe: Probe) -> Points:
    assert callable(_PEAK.source)
    return _PEAK.source(probe) or Points()


def _of_shift(points: Callable[[_Shift], Points]) -> Callable[[Probe], Points | None]:
    return lambda probe: points(shift) if (shift := probe.once(_shift)) else None


def _so_far(shift: _Shift) -> Points:
    lags = np.arange(len(shift.r))
    return Points(lags * 1000 / RATE, np.where(lags <= shift.tried, shift.r, np.nan))


def _present(shift: _Shift) -> Points:
    return Points([shift.lag * 1000 / RATE], [shift.r[shift.lag]])


def _product(side: np.ufunc) -> Callable[[Probe], Points | None]:
    return _of_shift(lambda shift: Points(shift.times, side(shift.frame * shift.copy, 0)))


def _peak(probe: Probe) -> Points:
    return _chosen(probe) if probe.run.share >= _ALL_TRIED else Points()


ANIMATED_PANELS = (
    Panel(
        "clipped_frame",
        "The frame shifts",
        (
            Layer("frame c(n)", _of_shift(lambda s: Points(s.times, s.frame)), style=Style.BOLD),
            Layer(
                "its copy, τ later",
                _of_shift(lambda s: Points(s.times, s.copy)),
                Role.DERIVED,
                Style.FILL,
            ),
        ),
        x=Axis.FRAME_TIME,
        y="c / peak",
        limits=(-1, 1),
        optional=True,
        animated=True,
        name="shifting_frame",
    ),
    Panel(
        "autocorrelation",
        "Their product",
        (
            Layer("adds", _product(np.maximum), Role.UPPER, Style.FILL),
            Layer("takes away", _product(np.minimum), Role.LOWER, Style.FILL),
            Layer("product", _of_shift(lambda s: Points(s.times, s.frame * s.copy))),
        ),
        x=Axis.FRAME_TIME,
        y="c · copy",
        limits=(-1, 1),
        optional=True,
        animated=True,
        name="shifted_product",
    ),
    Panel(
        "autocorrelation",
        "Its sum",
        (
            _SEARCH_RANGE,
            Layer("correlation r(τ)", _of_shift(_so_far), style=Style.BOLD),
            Layer("this shift", _of_shift(_present), Role.DERIVED, Style.STEMS),
            Layer("peak", _peak, Role.PITCH, Style.DOTS),
        ),
        x=Axis.PERIOD,
        y="r(τ)",
        limits=(-1, 1),
        also=("peak",),
        optional=True,
        animated=True,
        name="growing_autocorrelation",
    ),
)
