"""The map of two parameters: one upwards, one across, and the error as colour."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from morphviz.detectors.declare import PRESETS, Number, Points, Role, Style
from morphviz.engine.jobs import Progress
from morphviz.scene.cells import Cell, Cells
from morphviz.scene.context import Context
from morphviz.scene.maps import pictures
from morphviz.scene.maps.folder import empty_note, folder_results, folder_title
from morphviz.scene.maps.setup import STILL_LOADING, Ghost, Known, MapSetup, drawn
from morphviz.scene.maps.side import SideCurves, with_side
from morphviz.scene.plots import Palette, Plot, Trace
from morphviz.sweeps.errors import CountErrors, Errors, worth_marking
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.tables import Table, error_table
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.snippets import has_presets

_LEAST_SPAN, _WIDEST_SPAN = 2, 20  # of the colours, in points of FFE


def pair_map_plot(context: Context, shown: PanelChoice, pixels: int) -> Plot:
    setup = MapSetup.of(context, shown)
    task = _task(setup)
    known, standard = setup.known(task), task and task.source.standard
    ghost = setup.ghost(_task, lambda errors: (errors.grid, errors.ffe))
    scope = " in the selection" if context.view.selection else ""
    title = setup.title(known, scope, standard.name if standard and standard.is_estimate else "")
    title += f". {known.value.note}" if known.value and known.value.note else ""
    is_own, note = bool(standard and standard.is_own), "" if task else STILL_LOADING
    return _remembered(title, note, setup, known, known.value, is_own, ghost, setup.table(), pixels)


def folder_pair_map_plot(context: Context, shown: PanelChoice, pixels: int) -> Plot:
    setup = MapSetup.of(context, shown)
    known, ghost = folder_results(setup)
    swept = known.value if known.value and known.value.files else None
    title, note = folder_title(setup, known), "" if swept else empty_note(setup, known)
    errors, is_own = swept.pooled if swept else None, bool(swept and swept.is_own)

    def table(_: Progress) -> Table:
        assert swept
        return error_table(swept)

    return _remembered(title, note, setup, known, errors, is_own, ghost, table, pixels)


def _task(setup: MapSetup) -> CountErrors | None:
    source, selection = setup.source(), setup.context.view.selection
    return CountErrors(setup.grid, source, selection, setup.focus()) if source else None


def _remembered(
    title: str,
    note: str,
    setup: MapSetup,
    known: Known[Any],
    errors: Errors | None,
    is_own: bool,
    ghost: Ghost | None,
    table: Callable[[Progress], Table],
    pixels: int,
) -> Plot:
    plot = Plot(title, setup.scales[1], setup.scales[0], note=note)
    if errors is None:
        return setup.with_present(with_side(plot, setup, None))
    up, across = errors.grid.axes
    has_best = known.is_complete and not (is_own or errors.grid.varies_stress)
    best = worth_marking(errors.ffe) if has_best else None
    draw = partial(_plot, plot, known, errors, best, is_own, pixels)
    plot = setup.context.answers.get(setup.shown, (plot, known, is_own, pixels), draw)
    place = setup.present_place(1)
    column = across.index_at(across.places[-1] if math.isnan(place) else place)
    if ghost:
        ghost = replace(ghost, ffe=ghost.ffe[:, column]) if ghost.grid.axes[1] == across else None
    curves = SideCurves(
        up, errors.ffe[:, column], is_own, known.is_stale, False, ghost=ghost, whole=errors.ffe
    )
    plot = with_side(plot, setup, curves)
    assert plot.side
    at_column = f"{across.parameter.label} = {across.text(across.values[column])}"
    side = replace(plot.side, x=replace(plot.side.x, label=f"% at {at_column}"), tags=())

    def cell_at(x: float | None, y: float) -> Cell:
        row, at = up.index_at(y), column if x is None else across.index_at(x)
        said = replace(curves, ffe=errors.ffe[:, at]).words(row)
        point = up.values[row], across.values[at]
        return Cell(point, (up.words(point[0]), across.words(point[1]), said))

    cells = Cells(errors.grid, cell_at, table, errors.ffe, best)
    return setup.with_present(replace(plot, side=side, cells=cells))


def _plot(
    plot: Plot, known: Known[Any], errors: Errors, best: int | None, is_own: bool, pixels: int
) -> Plot:
    grid, ffe = errors.grid, errors.ffe
    up, across = grid.axes
    if np.isnan(ffe).all():
        return plot
    low = math.floor(np.nanmin(ffe))
    widest = 100 if grid.varies_stress else _WIDEST_SPAN
    high = low + min(max(math.ceil(np.nanmax(ffe)) - low, _LEAST_SPAN), widest)
    cells = pictures.error_shades(ffe, low, high, is_finer_at_low=True)
    if not known.is_final:
        cells = pictures.with_gaps_filled(pictures.with_gaps_filled(cells).T).T
        cells *= np.reshape([trial is not None for trial in grid.trials], grid.shape)
    rows = pictures.spread_over(cells, up.edges, plot.y)
    picture = pictures.spread_over(rows.T, across.edges, plot.x, pixels).T
    ends = f"{low} to {high} %{' or more' if np.nanmax(ffe) > high else ''}"
    label = f"{ends} of the frames change" if is_own else f"FFE {ends}"
    traces = [*_advice(grid, plot), *_presets(grid, plot)]
    if best is not None:
        point = grid.points[best]
        values = (
            f"{a.parameter.label} = {a.text(v)}" for a, v in zip(grid.axes, point, strict=True)
        )
        name = f"best: {', '.join(values)}, {ffe.flat[best]:.1f} %"
        dot = Points([across.place(point[1])], [up.place(point[0])])
        traces += drawn(name, Role.PITCH, Style.DOTS, dot, plot)
    return replace(
        plot,
        traces=tuple(traces),
        image=pictures.image_of(plot, picture, Palette.ERRORS, known.is_stale, label),
    )


def _advice(grid: Grid, plot: Plot) -> tuple[Trace, ...]:
    """A frame around the cells that the paper advises, if it speaks of both parameters."""
    sides = []
    for axis in grid.axes:
        if not (isinstance(axis.parameter, Number) and axis.parameter.advice):
            return ()
        first, last = (axis.index_at(axis.place(value)) for value in axis.parameter.advice)
        if (axis.values[first], axis.values[last]) != axis.parameter.advice:
            return ()
        sides.append(axis.edges[[first, last + 1]])
    frame = Points(sides[1][[0, 1, 1, 0, 0]], sides[0][[0, 0, 1, 1, 0]])
    return drawn("advised", Role.SIGNAL, Style.DASHED, frame, plot)


def _presets(grid: Grid, plot: Plot) -> tuple[Trace, ...]:
    if grid.varies_stress:
        return ()
    (up, across), detector = grid.axes, grid.detector
    presets = [detector.preset(name) for name in PRESETS]
    places = {(across.place(each[across.name]), up.place(each[up.name])) for each in presets}
    label = "the presets" if has_presets(detector) else "default"
    return drawn(label, Role.SIGNAL, Style.CROSSES, Points(*zip(*places, strict=True)), plot)
