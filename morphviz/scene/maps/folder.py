"""The map of a folder: the voice's pitch across, and the share of wrong frames as colour."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from morphviz.batch.folders import Folder, ScanFolder
from morphviz.dsp import Array
from morphviz.engine.tasks import Result
from morphviz.scene.cells import Cell, Cells
from morphviz.scene.context import FOLDER, Context
from morphviz.scene.maps import pictures
from morphviz.scene.maps.guides import guides
from morphviz.scene.maps.setup import Ghost, Known, MapSetup, task_name
from morphviz.scene.maps.side import SideCurves, with_side
from morphviz.scene.plots import Palette, Plot, Scale
from morphviz.scene.scales import zoomable
from morphviz.scene.scene import Request
from morphviz.sweeps.errors import Errors
from morphviz.sweeps.files import PITCH_EDGES, SweepFolder, SweptFiles
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.tables import error_table, pitch_table
from morphviz.workspace.pages import PanelChoice

_DARKEST = 60  # per cent
_LEAST_FRAMES, _LEAST_SHARE = 5, 0.002  # a band with fewer frames would show chance alone
_USUAL_OCTAVES = 6.0, 8.6


def folder_map_plot(context: Context, shown: PanelChoice, pixels: int) -> Plot:
    setup = MapSetup.of(context, shown)
    known, ghost = folder_results(setup)
    title = folder_title(setup, known)
    inputs = (
        known,
        title,
        setup.scales,
        context.display.zooms,
        pixels,
        ghost,
        empty_note(setup, known),
    )
    draw = partial(_plot, title, setup, known, ghost, pixels)
    return setup.with_present(context.answers.get(shown, inputs, draw))


def folder_results(setup: MapSetup) -> tuple[Known[SweptFiles], Ghost | None]:
    folder = setup.context.folder()

    def task(of: MapSetup) -> SweepFolder | None:
        return SweepFolder(of.grid, folder) if folder else None

    def errors(swept: SweptFiles) -> tuple[Grid, Array]:
        return swept.pooled.grid, swept.pooled.ffe

    return setup.known(task(setup)), setup.ghost(task, errors, is_of_recording=False)


def with_folder_swept(request: Request, folder: Folder, swept: SweptFiles) -> Request:
    """For a figure of recordings that a command has swept already. The map is the only panel."""
    (shown,), workspace = request.workspace.chosen_panels, request.workspace
    results: dict[Hashable, Result[Any]] = {
        FOLDER: Result(ScanFolder(folder.path, request.file_revision), folder),
        task_name(shown): Result(SweepFolder(swept.pooled.grid, folder), swept),
    }
    return replace(request, workspace=replace(workspace, folder=folder.path), results=results)


def folder_title(setup: MapSetup, known: Known[SweptFiles]) -> str:
    name, swept = Folder(setup.context.workspace.folder, ()).name, known.value
    if swept is None:
        return setup.title(known, f" on {name}")
    count = len(swept.files)
    scope = f" on {name}, {count} recording{'' if count == 1 else 's'}"
    scope += "" if known.is_final else " so far"
    title = setup.title(known, scope, swept.standard if swept.is_estimate else "")
    # The count comes before the reason, whose end a narrow panel cuts off.
    left_out = f"{len(swept.failures)} left out{', the first' if swept.failures[1:] else ''}"
    return f"{title}. {left_out}: {swept.failures[0]}" if swept.failures else title


def empty_note(setup: MapSetup, known: Known[SweptFiles]) -> str:
    is_unlisted = setup.context.folder() is None and FOLDER not in setup.context.pending
    if is_unlisted or known.is_final:
        return "No recording here has been mapped."
    return "Mapping…"


def _plot(
    title: str, setup: MapSetup, known: Known[SweptFiles], ghost: Ghost | None, pixels: int
) -> Plot:
    swept, y = known.value, setup.scales[0]
    if swept is None or not swept.files:
        x = Scale("pitch (Hz)", *_USUAL_OCTAVES, is_logarithmic=True)
        return with_side(Plot(title, x, y, note=empty_note(setup, known)), setup, None)
    grid, by_file = swept.pooled.grid, swept.by_pitch
    axis = grid.axes[0]
    voiced, wrong = swept.voiced_and_wrong
    is_shown = voiced >= max(_LEAST_FRAMES, _LEAST_SHARE * voiced.sum(axis=1).max())
    shares = 100 * wrong / np.where(is_shown, voiced, np.nan)
    bands = np.flatnonzero(is_shown.any(axis=0))
    low, high = PITCH_EDGES[[bands[0], bands[-1] + 1]].tolist() if len(bands) else _USUAL_OCTAVES
    x = Scale("pitch (Hz)", low, high, is_logarithmic=True)
    plot = Plot(title, zoomable(x, "voice", setup.context.display, (low, high)), y)
    rows = pictures.spread_over(pictures.error_shades(shares, 0, _DARKEST), axis.edges, y)
    picture = pictures.spread_over(rows.T, PITCH_EDGES, plot.x, pixels).T
    verb = "changed" if swept.is_own else "wrong"
    label = f"0 to {_DARKEST} % of voiced frames {verb}"
    files = [Errors(grid, file.counts).ffe for file in swept.files]
    curves = SideCurves(
        axis, swept.pooled.ffe, swept.is_own, known.is_stale, known.is_complete, None, files, ghost
    )

    def cell_at(x: float | None, y: float) -> Cell:
        row = axis.index_at(y)
        point, value = (axis.values[row],), axis.words(axis.values[row])
        band = -1 if x is None else int(PITCH_EDGES.searchsorted(x)) - 1
        if not (0 <= band < shares.shape[1] and is_shown[row, band]):
            return Cell(point, (value, f"in all, {curves.words(row)}"))
        at = row, band
        path, worst = max(by_file, key=lambda each: (each[1].wrong[at], each[1].voiced[at]))
        hertz = "{:.0f}–{:.0f} Hz".format(*2 ** PITCH_EDGES[band : band + 2])
        said = f"{hertz}: {shares[at]:.0f} % of {voiced[at]} frames {verb}"
        return Cell(point, (value, said, f"a click opens {path.name}"), worst.times[at], path)

    octaves = np.linspace(plot.x.low, plot.x.high, 50)
    plot = replace(
        plot,
        traces=guides(grid, octaves, 2**octaves, plot, pixels),
        image=pictures.image_of(plot, picture, Palette.ERRORS, known.is_stale, label),
        cells=Cells(
            grid,
            cell_at,
            lambda _: error_table(swept),
            curves.ffe,
            curves.best,
            lambda _: pitch_table(swept),
        ),
    )
    return with_side(plot, setup, curves)
