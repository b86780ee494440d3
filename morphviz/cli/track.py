"""`morphviz track`: contours, pitch marks, or a table by label."""

import argparse
import os
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from morphviz.batch.contour_files import SUFFIXES, lines_of, targets_in, write_tracked
from morphviz.batch.pool import Outcome
from morphviz.batch.recordings import Tracked, track_files
from morphviz.cli.console import complain, progress_bar, warn, write_out
from morphviz.cli.inputs import expand, located
from morphviz.cli.options import add_detector_options, settings_from
from morphviz.cli.pictures import permit_from, with_asked_settings
from morphviz.contour import Track, impossible_pitch
from morphviz.detectors import DEFAULT_DETECTOR, DETECTORS
from morphviz.detectors.declare import Settings
from morphviz.detectors.declare.detector import marks_stage
from morphviz.errors import MorphvizError
from morphviz.files.documents import SUFFIX
from morphviz.files.exports import csv_line, write_lines, write_table
from morphviz.files.paths import SOUND_SUFFIXES, is_file, is_folder
from morphviz.files.textgrid import find_textgrid
from morphviz.workspace.by_label import (
    MOST_POINTS,
    pitch_header,
    pitch_rows,
    tier_beside,
    tier_notes,
)
from morphviz.workspace.format import read_workspace
from morphviz.workspace.state import Workspace
from morphviz.workspace.work_file import sound_of

_NOT_WRITTEN = "xlsx", "xls", "ods", "json", "npy", "npz", "mat", "textgrid"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", nargs="+", type=Path, help="sounds, folders or workspaces"
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE_OR_FOLDER", default="-", help="default: standard output"
    )
    parser.add_argument(
        "--format",
        type=str.lower,
        choices=SUFFIXES,
        help="default: what the output's suffix says, else csv",
    )
    parser.add_argument(
        "--doubt", action="store_true", help="add a column: each frame's chance of being wrong"
    )
    parser.add_argument(
        "--by", metavar="TIER", help="one table, with a row for each label of this TextGrid tier"
    )
    parser.add_argument(
        "--points",
        metavar="N",
        type=_points,
        default=0,
        help="with --by, add the pitch at N evenly spaced places in each interval",
    )
    parser.add_argument(
        "--no-corrections",
        action="store_true",
        help="the detector's own contour, where a recording has saved corrections",
    )
    add_detector_options(parser)
    parser.set_defaults(ask=None)


def run(arguments: argparse.Namespace) -> int:
    sounds = expand(map(sound_of, arguments.files))
    stored = {path: _workspace(arguments, path) for path in sounds if path.suffix.lower() == SUFFIX}
    in_use = [each.active for each in stored.values()]
    if len(stored) < len(sounds):
        in_use.append(settings_from(arguments, DEFAULT_DETECTOR))
    if len(set(arguments.named)) > 1:
        warn(f"track runs one detector, so it takes the last one named, {arguments.detector}.")
    output = None if arguments.output == "-" else Path(arguments.output)
    named_format = output.suffix[1:].lower() if output else ""
    format = arguments.format or (named_format if named_format in SUFFIXES else "csv")
    if output and named_format in _NOT_WRITTEN and not arguments.format:
        warn(f"{output.name} will hold CSV, whatever its name says; end it in .csv.")
    is_by_label = arguments.by is not None
    if (arguments.doubt or is_by_label) and format != "csv":
        option = "--by" if is_by_label else "--doubt"
        raise MorphvizError(f"A {SUFFIXES[format][1:]} has no place for {option}; write CSV.")
    if arguments.points and not is_by_label:
        raise MorphvizError("--points needs --by TIER, the tier whose intervals get the points.")
    if format == "pointprocess":
        for settings in in_use:
            _check_marks(settings)
    is_many = len(arguments.files) > 1 or is_folder(arguments.files[0])
    targets = None
    if output:
        _protect(output, sounds)
        names_folder = is_folder(output) or arguments.output.endswith(("/", os.sep))
        if names_folder and is_by_label:
            raise MorphvizError("--by gives one table; give -o a name such as table.csv.")
        if names_folder or (is_many and named_format not in SUFFIXES and not is_by_label):
            targets = targets_in(output, sounds, format, warn)
    if is_many and targets is None and format != "csv":
        raise MorphvizError(f"A {SUFFIXES[format][1:]} holds one recording; give -o FOLDER.")
    failed: list[Path] = []
    with progress_bar("Tracking") as progress:
        outcomes = track_files(
            list(sounds),
            in_use[-1],
            marks=format == "pointprocess",
            doubt=arguments.doubt,
            corrections=not arguments.no_corrections,
            channel=arguments.channel,
            workspaces=stored,
            progress=progress,
        )
        results = _reported(outcomes, failed)
        if is_by_label:
            header = pitch_header(arguments.doubt, arguments.points)
            tables = list(_tables_by_label(results, arguments.by, arguments.points, failed))
            if tables:  # or else an earlier output stays as it is
                _write_table(header, chain(*tables), output)
        elif targets:
            _write_each(results, targets, format, failed)
        else:
            _write_together(results, output, format, is_many)
    return 1 if failed else 0


def _workspace(arguments: argparse.Namespace, path: Path) -> Workspace:
    """Under the settings that the options give."""
    workspace = with_asked_settings(arguments, read_workspace(path, permit_from(arguments)))
    if workspace.recording.path is None:
        raise MorphvizError(f"{path} holds the voice lab, and no recording to track.")
    if stress := workspace.stress.description():
        warn(f"{path} is tracked without its stress ({stress}).")
    return workspace


def _points(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= MOST_POINTS):
        raise argparse.ArgumentTypeError(f"give a number from 1 to {MOST_POINTS}, not {text!r}")
    return int(text)


def _check_marks(settings: Settings) -> None:
    stage = marks_stage(settings.detector)
    if not stage or not settings.is_on(stage):
        able = " or ".join(name for name, detector in DETECTORS.items() if detector.marks)
        raise MorphvizError(
            f"{settings.detector.name} finds no pitch marks for a PointProcess; "
            f"use --detector {able}."
        )


def _protect(target: Path, sounds: Iterable[Path]) -> None:
    if is_file(target) and any(is_file(sound) and target.samefile(sound) for sound in sounds):
        raise MorphvizError(f"{target} is one of the inputs; give another output.")
    if target.suffix.lower() in SOUND_SUFFIXES and not is_folder(target):
        raise MorphvizError(f"{target} is the name of a sound; give -o a name such as out.csv.")


def _reported(
    outcomes: Iterable[Outcome[Tracked]], failed: list[Path]
) -> Iterator[tuple[Path, Tracked]]:
    for outcome in outcomes:
        if outcome.result is None:
            complain(located(outcome.error, outcome.path))
            failed.append(outcome.path)
            continue
        for note in outcome.result.notes:
            warn(located(note, outcome.result.sound))
        if count := len(outcome.result.corrections.stretches):
            complain(f"{outcome.result.sound}: {count} correction{'s' * (count > 1)} applied.")
        pitch = outcome.result.pitch
        if isinstance(pitch, Track) and (warning := impossible_pitch(pitch.f0)):
            warn(f"{outcome.path}: {warning}")
        yield outcome.path, outcome.result


def _write_each(
    results: Iterable[tuple[Path, Tracked]],
    targets: dict[Path, Path],
    format: str,
    failed: list[Path],
) -> None:
    for sound, result in results:
        try:
            if note := write_tracked(targets[sound], result, format):
                warn(located(note, targets[sound]))
        except MorphvizError as error:
            complain(str(error))
            failed.append(sound)


def _write_together(
    results: Iterator[tuple[Path, Tracked]], output: Path | None, format: str, is_many: bool
) -> None:
    first = next(results, None)
    if first is None:  # an earlier output stays as it is
        return
    lines = _with_file_column(chain([first], results)) if is_many else lines_of(first[1], format)
    if output:
        _save(output, lines)
    else:
        write_out(lines)


def _tables_by_label(
    results: Iterable[tuple[Path, Tracked]], tier_name: str, points: int, failed: list[Path]
) -> Iterator[list[list[object]]]:
    for _, result in results:
        sound = result.sound
        try:
            tier = tier_beside(sound, tier_name, result.duration, result.labels)
        except MorphvizError as error:
            complain(located(str(error), sound, find_textgrid(sound)))
            failed.append(sound)
            continue
        for note in tier_notes(tier, sound.name, result.duration):
            warn(located(note, sound))
        assert isinstance(result.pitch, Track)
        yield list(pitch_rows(sound, tier, result.pitch, result.corrections, points))


def _write_table(header: list[str], rows: Iterable[list[object]], output: Path | None) -> None:
    if output is None:
        write_out(chain([csv_line(header)], map(csv_line, rows)))
    elif note := write_table(output, header, rows):
        warn(located(note, output))


def _save(path: Path, lines: Iterable[str]) -> None:
    if note := write_lines(path, lines):
        warn(located(note, path))


def _with_file_column(results: Iterable[tuple[Path, Tracked]]) -> Iterator[str]:
    for index, (_, result) in enumerate(results):
        header, *rows = lines_of(result, "csv")
        if not index:
            yield f"{header},file"
        name = csv_line([result.sound])
        yield from (f"{row},{name}" for row in rows)
