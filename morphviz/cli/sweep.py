"""`morphviz sweep`: the error at every value of one or two parameters, for each file and pooled."""

import argparse
import json
import math
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from morphviz.batch.folders import Folder, SoundFiles
from morphviz.cli.console import complain, printable, progress_bar, warn, write_out
from morphviz.cli.inputs import expand, located
from morphviz.cli.options import (
    add_detector_options,
    add_over_option,
    add_reading_options,
    reading_from,
    settings_from,
)
from morphviz.detectors import DEFAULT_DETECTOR
from morphviz.detectors.declare import PRESETS, Detector
from morphviz.engine.stress import Stress
from morphviz.errors import MorphvizError
from morphviz.files.exports import write_table
from morphviz.files.paths import is_folder
from morphviz.scoring.measures import MEASURES
from morphviz.sweeps import tables
from morphviz.sweeps.errors import Errors
from morphviz.sweeps.files import SweptFiles, comparable, sweep_files
from morphviz.sweeps.grid import Grid, Point
from morphviz.workspace.maps import with_map
from morphviz.workspace.recording import Recording
from morphviz.workspace.reference_choice import STAND_IN, ReferenceChoice
from morphviz.workspace.snippets import has_presets
from morphviz.workspace.state import Workspace
from morphviz.workspace.swept import Swept, parse_swept

_FIGURES = (".png", ".svg", ".pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="FILE_OR_FOLDER",
        nargs="+",
        type=Path,
        help=f"sounds; for one with no reference beside it, the estimate of {STAND_IN} stands in",
    )
    add_over_option(parser, is_required=True)
    parser.add_argument(
        "--reference", metavar="FILE", type=Path, help="the reference of a single sound"
    )
    add_reading_options(parser)
    parser.add_argument("--json", action="store_true", help="print JSON in place of the table")
    parser.add_argument(
        "-o", "--output", metavar="OUT", type=Path, help=".csv; or the map, as .png, .svg or .pdf"
    )
    add_detector_options(parser, f" (default: {DEFAULT_DETECTOR})")


def run(arguments: argparse.Namespace) -> int:
    settings, output = settings_from(arguments, DEFAULT_DETECTOR), arguments.output
    try:
        over = parse_swept(arguments.over, settings.detector)
    except MorphvizError as error:
        whose = (
            ""
            if arguments.detector
            else f" The detector is {DEFAULT_DETECTOR}; --detector chooses another."
        )
        raise MorphvizError(f"{error}{whose}") from None
    grid = Grid.over(over, settings, Stress())
    _check_output(output)
    for axis in grid.without_effect:
        warn(f"The other settings leave {axis.name} without effect.")
    recordings = _recordings(arguments, grid)
    by_path, swept = {each.path: each for each in recordings}, SweptFiles(Errors(grid))
    with progress_bar("Sweeping") as progress:
        for outcome in sweep_files(recordings, grid, progress):
            paths = outcome.path, by_path[outcome.path].reference.path
            if outcome.result is None:
                complain(located(outcome.error, *paths))
            for note in outcome.result.notes if outcome.result else ():
                warn(located(note, *paths))
            swept = swept.with_outcome(outcome)
    if not swept.files:
        return 1
    if arguments.json:
        write_out([json.dumps(tables.as_json(swept), indent=2, allow_nan=False)])
    elif not output:
        write_out(_lines(swept))
    if output and output.suffix.lower() in _FIGURES:
        _draw(output, over, swept, recordings, arguments.files)
    elif output and (remark := write_table(output, *tables.error_table(swept))):
        warn(remark)
    return 1 if swept.failures else 0


def _check_output(path: Path | None) -> None:
    """Before the work, which may take minutes."""
    if path and path.suffix.lower() not in (".csv", *_FIGURES):
        raise MorphvizError(
            f"{path.name} cannot be written: end its name in .csv for the numbers, "
            "or in .png, .svg or .pdf for the map."
        )
    if path and not is_folder(path.parent):
        raise MorphvizError(f"{path.name} cannot be written: there is no folder {path.parent}.")


def _recordings(arguments: argparse.Namespace, grid: Grid) -> list[Recording]:
    sounds = list(expand(arguments.files))
    if arguments.reference and len(sounds) > 1:
        raise MorphvizError(
            f"--reference is for one recording, not {len(sounds)}; "
            "put NAME.f0.csv beside each sound instead."
        )

    def recording(sound: Path) -> Recording:
        choice = ReferenceChoice.of_file(arguments.reference or SoundFiles.of(sound).reference)
        return Recording(sound, arguments.channel, choice.read_as(reading_from(arguments)))

    recordings = comparable([recording(sound) for sound in sounds], grid)
    if left_out := len(sounds) - len(recordings):
        warn(f"{left_out} without a reference are left out, since {STAND_IN} cannot judge itself.")
    return recordings


def _lines(swept: SweptFiles) -> Iterator[str]:
    grid, count, best = swept.pooled.grid, len(swept.files), tables.best_point(swept)
    scope = f"{count} recordings, pooled" if count > 1 else str(swept.files[0].path)
    yield printable(f"{grid.detector.name} on {scope}, against {swept.standard}")
    rows = _rows(swept, best) if len(grid.axes) == 1 else _matrix(swept, best)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield printable("  ".join(map(str.rjust, row, widths)).rstrip())
    if best and not grid.varies_stress:
        yield printable(f"Best: {grid.words(best)}, FFE {_ffe(swept, best):.2f} %")


def _ffe(swept: SweptFiles, point: Point) -> float:
    return float(swept.pooled.ffe.flat[swept.pooled.grid.points.index(point)])


def _cell(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:.2f}"


def _rows(swept: SweptFiles, best: Point | None) -> list[list[str]]:
    grid = swept.pooled.grid
    (axis,) = grid.axes
    presets = () if axis.is_stress else PRESETS if has_presets(grid.detector) else ()
    rows = [[axis.name, *(["Changed %"] if swept.is_own else MEASURES.values()), ""]]
    for index, counts in sorted(swept.pooled.counts.items()):
        value, scores = axis.values[index], tables.numbers(counts, swept.is_own).values()
        marks = ["best"] if (value,) == best and not axis.is_stress else []
        marks += [name for name in presets if grid.detector.preset(name)[axis.name] == value]
        rows.append([axis.parameter.text(value), *map(_cell, scores), ", ".join(marks)])
    width = max(len(row[-1]) for row in rows)
    return [[*row[:-1], row[-1].ljust(width)] for row in rows]


def _matrix(swept: SweptFiles, best: Point | None) -> list[list[str]]:
    down, across = swept.pooled.grid.axes
    corner = f"{'Changed' if swept.is_own else 'FFE'} %: {down.name} \\ {across.name}"
    rows = [[corner, *(across.parameter.text(value) for value in across.values)]]
    for value, errors in zip(down.values, swept.pooled.ffe, strict=True):
        pairs = zip(across.values, errors, strict=True)
        cells = ("*" * ((value, other) == best) + _cell(ffe) for other, ffe in pairs)
        rows.append([down.parameter.text(value), *cells])
    return rows


def _draw(
    path: Path,
    over: tuple[Swept, ...],
    swept: SweptFiles,
    recordings: list[Recording],
    given: list[Path],
) -> None:
    from morphviz.gui.display import require_qt, use_no_display
    from morphviz.scene.composer import Composer
    from morphviz.scene.maps.folder import with_folder_swept
    from morphviz.scene.scene import load_request
    from morphviz.workspace.view import Span

    settings, is_of_folder = swept.pooled.grid.settings, len(recordings) > 1
    assert isinstance(settings.detector, Detector)
    workspace = Workspace(Recording() if is_of_folder else recordings[0])
    workspace = workspace.with_detector(settings.detector).with_settings(settings)
    workspace = workspace.with_page(settings.detector.name).with_panels(())
    workspace = with_map(workspace, over, is_of_folder)
    request = load_request(replace(workspace, shows_contour=not is_of_folder), lambda note: None)
    if is_of_folder:
        folder = Path(os.path.commonpath([each.absolute() for each in given]))
        request = with_folder_swept(request, Folder(folder, ()), swept)
    else:
        view = Composer().analysed(request).opening_view(settings)
        view = replace(view, range=Span(0, request.recording.duration))
        request = replace(request, workspace=replace(request.workspace, view=view))
    use_no_display()
    require_qt()

    from morphviz.gui.app import application
    from morphviz.gui.plot.figure import Figure
    from morphviz.gui.publish.figures import save_figures

    application()
    with progress_bar(path.name) as progress:
        scene = Composer().final_scene(request, progress)
    save_figures(path, [Figure.of_view(scene)])
