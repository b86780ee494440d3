"""The plot at a map's side: the error at each value, with the best and the presets marked."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from morphviz.detectors.declare import PRESETS, Points, Role, Style
from morphviz.dsp import Array
from morphviz.scene.maps.pictures import image_of, pixel_centres, spread_over, with_gaps_filled
from morphviz.scene.maps.setup import STALE_OPACITY, Ghost, MapSetup, drawn, legend_entry
from morphviz.scene.plots import PINNED, Palette, Plot, Scale, Tag, Trace
from morphviz.scoring.outcomes import WRONG
from morphviz.sweeps.axes import SweepAxis
from morphviz.sweeps.errors import worth_marking
from morphviz.workspace.snippets import DEFAULT_PRESET, has_presets

_COLUMNS = 400
_EACH, _EACH_OPACITY, _MOST_FILES = "each recording", 0.3, 200
_TIMES_THE_LEAST, _LEAST_TOP = 4, 10  # the axis ends where the differences near the best still show


@dataclass(frozen=True)
class SideCurves:
    axis: SweepAxis
    ffe: Array  # at each of its values
    is_own: bool  # then these are changes and no errors
    is_stale: bool
    has_best: bool
    kinds: Array | None = None  # the share of each wrong outcome, which add up to `ffe`
    files: Sequence[Array] = ()
    ghost: Ghost | None = None
    whole: Array | None = None  # the map of which `ffe` is one column, so that all have one axis

    @property
    def best(self) -> int | None:
        """Less stress is always better, so that has no best value."""
        is_meant = self.has_best and not (self.is_own or self.axis.is_stress)
        return worth_marking(self.ffe) if is_meant else None

    def words(self, index: int) -> str:
        if np.isnan(ffe := self.ffe[index]):
            return "not scored"
        return f"{ffe:.1f} % of the frames change" if self.is_own else f"FFE {ffe:.1f} %"


def with_side(plot: Plot, setup: MapSetup, curves: SideCurves | None) -> Plot:
    """The map's legend also names the curves at its side."""
    name = "changed %" if curves and curves.is_own else "FFE %"
    ends = setup.context.ranges.exact((setup.shown, "side"), (0, _top(curves)))
    side = Plot("", Scale(name, *ends), replace(plot.y, label=""))
    if curves is None:
        return replace(plot, side=side)
    places, named = curves.axis.places, []
    traces: list[Trace] = []
    if len(curves.files) > 1:
        files = curves.files[:: len(curves.files) // _MOST_FILES + 1]
        x = np.concatenate([np.append(ffe, np.nan) for ffe in files])
        y = np.tile(np.append(places, np.nan), len(files))
        traces.append(Trace(_EACH, Role.CONTEXT, Style.LINE, x, y, _EACH_OPACITY, is_dense=True))
        named.append(legend_entry(_EACH, Role.CONTEXT, Style.LINE))
    if ghost := curves.ghost:
        pinned = _line(
            ghost.label, Role.DERIVED, Style.DASHED, ghost.ffe, ghost.grid.axes[0].places
        )
        traces.append(replace(pinned, group=PINNED))
        named.append(legend_entry(ghost.label, Role.DERIVED, Style.DASHED))
    is_pooled = len(curves.files) > 1
    style, label = (Style.BOLD, "pooled") if is_pooled else (Style.LINE, "")
    if curves.kinds is None or ghost:  # else the bars say it all
        traces.append(_line(label, Role.SIGNAL, style, curves.ffe, places))
    named += [legend_entry(label, Role.SIGNAL, style)] if label else []
    if curves.is_stale:
        traces = [replace(trace, opacity=trace.opacity * STALE_OPACITY) for trace in traces]
    tags = _preset_tags(setup, curves)
    if (best := curves.best) is not None:
        ffe, value = curves.ffe[best], curves.axis.text(curves.axis.values[best])
        traces += drawn("", Role.PITCH, Style.DOTS, Points([ffe], [places[best]]), side)
        tags.insert(0, Tag(ffe, places[best], f"best: {value} ({ffe:.1f} %)", "best", Role.PITCH))
    side = replace(side, traces=tuple(traces), tags=tuple(tags))
    if curves.kinds is not None:
        bars = spread_over(_bars(curves, curves.kinds, side.x), curves.axis.edges, side.y)
        side = replace(side, image=image_of(side, bars, Palette.OUTCOMES, curves.is_stale))
    return replace(plot, side=side, traces=(*plot.traces, *named))


def _line(label: str, tone: Role, style: Style, ffe: Array, places: Array) -> Trace:
    known = ~np.isnan(ffe)
    return Trace(label, tone, style, ffe[known], places[known])


def _top(curves: SideCurves | None) -> float:
    if curves is None or np.isnan(curves.ffe).all():
        return _LEAST_TOP
    ghost = [curves.ghost.ffe] if curves.ghost and not np.isnan(curves.ghost.ffe).all() else []
    every = [curves.ffe if curves.whole is None else curves.whole, *ghost]
    least, most = max(map(np.nanmin, every)), max(map(np.nanmax, every))
    if curves.is_own or curves.axis.is_stress:
        return float(max(1.05 * most, _LEAST_TOP))
    return float(min(max(_TIMES_THE_LEAST * least, min(1.05 * most, 25), _LEAST_TOP), 100))


def _bars(curves: SideCurves, kinds: Array, x: Scale) -> Array:
    """A bar for each value, with a stretch for each wrong outcome."""
    ends = np.nan_to_num(kinds).cumsum(axis=1)
    passed = (pixel_centres(x, _COLUMNS) > ends[:, :, None]).sum(axis=1)
    beyond = 1  # any outcome that is drawn as the ground, other than "unknown"
    bars = np.array([*WRONG, beyond], np.uint8)[passed] * ~np.isnan(curves.ffe)[:, None]
    return bars if curves.has_best else with_gaps_filled(bars)


def _preset_tags(setup: MapSetup, curves: SideCurves) -> list[Tag]:
    axis, detector = curves.axis, setup.grid.detector
    if axis.is_stress:
        return []
    names = defaultdict(list)
    for preset in PRESETS if has_presets(detector) else PRESETS[:1]:
        names[detector.preset(preset)[axis.name]].append(
            preset if has_presets(detector) else DEFAULT_PRESET
        )
    return [
        Tag(
            float(curves.ffe[axis.values.index(value)]),
            axis.place(value),
            f"{'both presets' if len(presets) > 1 else presets[0]}: {axis.text(value)}",
            "presets" if len(presets) > 1 else presets[0],
            Role.SIGNAL,
        )
        for value, presets in names.items()
        if value in axis.values
    ]
