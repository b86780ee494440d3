"""The map of one recording: time across, and each frame coloured by its outcome."""

from dataclasses import replace
from functools import partial

import numpy as np

from morphviz.contour import Track
from morphviz.detectors.declare import Style
from morphviz.dsp import FRAME_RATE, Array
from morphviz.scene.cells import Cell, Cells
from morphviz.scene.context import Context
from morphviz.scene.maps import pictures
from morphviz.scene.maps.guides import guides
from morphviz.scene.maps.setup import STILL_LOADING, Ghost, Known, MapSetup, legend_entry
from morphviz.scene.maps.side import SideCurves, with_side
from morphviz.scene.plots import Palette, Plot
from morphviz.scene.scales import time_scale
from morphviz.scene.traces import broken_at_jumps
from morphviz.scoring.outcomes import WRONG, Outcome
from morphviz.sweeps.frames import FrameOutcomes, MapFrames
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.standard import Standard
from morphviz.sweeps.tables import frame_table
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.view import Span

_ERRORS = {
    Outcome.RIGHT: "right",
    Outcome.TOO_HIGH: "too high",
    Outcome.TOO_LOW: "too low",
    Outcome.MISSED: "missed",
    Outcome.FALSE: "falsely voiced",
}
_CHANGES = dict(
    zip(_ERRORS, ("the same", "higher", "lower", "turns unvoiced", "turns voiced"), strict=True)
)
_OTHERS = {Outcome.UNKNOWN: "not scored", Outcome.UNVOICED: "unvoiced in both"}


def map_plot(context: Context, shown: PanelChoice, pixels: int) -> Plot:
    setup, view = MapSetup.of(context, shown), context.view
    task = _task(setup)
    known, standard = setup.known(task), task.source.standard if task else None
    ghost = setup.ghost(_task, partial(_errors, selection=view.selection))
    against = standard.name if standard and standard.is_estimate else ""
    title = setup.title(known, against=against)
    title += "; FFE of the selection" if view.selection else ""
    hidden = context.display.hidden.get(shown.key, frozenset())
    inputs = known, title, setup.scales, view.range, view.selection, hidden, pixels, ghost
    plot = Plot(title, time_scale(view.range), setup.scales[0], note="" if task else STILL_LOADING)
    draw = partial(_plot, plot, setup, known, standard, ghost, pixels)
    return setup.with_present(context.answers.get(shown, (*inputs, plot.note), draw))


def _task(setup: MapSetup) -> MapFrames | None:
    source = setup.source()
    return MapFrames(setup.grid, source, setup.focus()) if source else None


def _shares(frames: FrameOutcomes, selection: Span | None) -> Array:
    """Of each wrong outcome at each value, in per cent of the scored frames."""
    totals = frames.totals_in(selection)
    scored = totals[:, Outcome.UNVOICED :].sum(axis=1, keepdims=True)
    shares: Array = 100 * totals[:, WRONG[0] :] / np.where(scored, scored, np.nan)
    return shares


def _errors(frames: FrameOutcomes, selection: Span | None) -> tuple[Grid, Array]:
    return frames.grid, _shares(frames, selection).sum(axis=1)


def _plot(
    plot: Plot,
    setup: MapSetup,
    known: Known[FrameOutcomes],
    standard: Standard | None,
    ghost: Ghost | None,
    pixels: int,
) -> Plot:
    is_own, against = (standard.is_own, standard.name) if standard else (False, "")
    names, context = _CHANGES if is_own else _ERRORS, setup.context
    legend = tuple(legend_entry(name, outcome, Style.FILL) for outcome, name in names.items())
    if (frames := known.value) is None:
        return with_side(replace(plot, traces=legend), setup, None)
    axis, reference = frames.grid.axes[0], frames.reference
    columns = _frames_at(reference.times, pictures.pixel_centres(plot.x, 2 * pixels))
    cells = frames.outcomes[:, columns] * (columns >= 0) if len(reference.times) else None
    if cells is None:
        return with_side(replace(plot, note="The reference has no frames."), setup, None)
    cells = cells if known.is_final else pictures.with_gaps_filled(cells)
    for outcome, name in names.items():
        if name in context.display.hidden.get(setup.shown.key, ()):
            cells[cells == outcome] = Outcome.UNVOICED
    picture = pictures.spread_over(cells, axis.edges, plot.y)
    seen = np.unique(columns[columns >= 0])
    voice = Track(reference.times[seen], np.where(reference.sure[seen], reference.f0[seen], np.nan))
    times, pitch = map(np.asarray, broken_at_jumps(voice)[:2])
    shares = _shares(frames, context.view.selection)
    curves = SideCurves(
        axis, shares.sum(axis=1), is_own, known.is_stale, known.is_complete, shares, ghost=ghost
    )

    def cell_at(x: float | None, y: float) -> Cell:
        row = axis.index_at(y)
        point, words = (axis.values[row],), [axis.words(axis.values[row])]
        if x is None:
            kinds = (f"{names[o]} {s:.1f} %" for o, s in zip(WRONG, shares[row], strict=True) if s)
            return Cell(point, (*words, curves.words(row), *kinds))
        (frame,) = _frames_at(reference.times, np.array([x]))
        time = float(reference.times[frame]) if frame >= 0 else x
        outcome = Outcome(frames.outcomes[row, frame] if frame >= 0 else 0)
        said = f"{time:.2f} s: {(names | _OTHERS)[outcome]}"
        return Cell(point, (*words, said, f"in all, {curves.words(row)}"), time)

    plot = replace(
        plot,
        title=f"{plot.title}. {frames.note}" if frames.note else plot.title,
        traces=legend + guides(frames.grid, times, pitch, plot, pixels),
        image=pictures.image_of(plot, picture, Palette.OUTCOMES, known.is_stale),
        cells=Cells(
            frames.grid,
            cell_at,
            setup.table(),
            curves.ffe,
            curves.best,
            lambda _: frame_table(frames, names | _OTHERS, against),
        ),
    )
    return with_side(plot, setup, curves)


def _frames_at(times: Array, places: Array) -> Array:
    """The nearest of a reference's frames, or −1 where it has none near."""
    if len(times) < 2:
        return np.where(np.abs(places[:, None] - times).min(1, initial=1) * FRAME_RATE < 0.5, 0, -1)
    after = np.clip(times.searchsorted(places), 1, len(times) - 1)
    nearest = after - (places - times[after - 1] < times[after] - places)
    step = np.median(np.diff(times[:1000]))
    return np.where(np.abs(times[nearest] - places) <= 0.75 * step, nearest, -1)
