"""From the arguments of the window and of `figure` to the workspace that they ask for."""

import argparse
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from morphviz.batch.folders import find_sounds
from morphviz.cli.options import (
    add_detector_options,
    add_over_option,
    add_reading_options,
    add_track_option,
    own_detectors,
    reading_from,
    tracks_from,
)
from morphviz.detectors.declare import Detector
from morphviz.detectors.declare.parameters import unknown
from morphviz.detectors.registry import is_file_name
from morphviz.detectors.user_code.files import file_of
from morphviz.errors import MorphvizError
from morphviz.exhibits import VOICE_LAB
from morphviz.files.documents import LESSON, SUFFIX, WORKSPACE, read_document
from morphviz.files.examples import UTTERANCE, Example
from morphviz.files.paths import is_folder
from morphviz.files.reading import AS_WRITTEN
from morphviz.files.sound import open_sound
from morphviz.sweeps.grid import Grid
from morphviz.teaching.lessons import Lesson, find_lesson, read_lesson
from morphviz.workspace.format import Permit, read_workspace
from morphviz.workspace.loading import read_contour
from morphviz.workspace.maps import with_map
from morphviz.workspace.own import own_files, with_own
from morphviz.workspace.pages import COMPARE
from morphviz.workspace.recording import Recording
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.state import Workspace
from morphviz.workspace.swept import parse_swept


def add_picture_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?",
        type=Path,
        help="a sound, a workspace or a lesson (default: a synthetic example)",
    )
    parser.add_argument("--reference", metavar="FILE", type=Path, help="the true pitch")
    add_reading_options(parser)
    add_track_option(parser)
    parser.add_argument("--lesson", metavar="NAME", help="from `morphviz lessons`, or a file")
    parser.add_argument("--lesson-step", metavar="N", type=int, help="from 1")
    add_over_option(parser)
    add_detector_options(parser)
    parser.set_defaults(ask=None)  # the window puts its question here


def permit_from(arguments: argparse.Namespace) -> Permit:
    """A document's code runs if `--detector` names its file too, or if the user agrees."""

    def permit(document: Path, files: Sequence[Path]) -> Mapping[Path, Detector]:
        named = {file_of(detector): detector for detector in own_detectors(arguments).values()}
        others = [file for file in files if file not in named]
        if others and not arguments.ask:
            options = " ".join(f"--detector {file}" for file in others)
            raise MorphvizError(f"it runs a detector's code. If you trust that, give {options}")
        asked = arguments.ask(document, others) if others else {}
        return {file: named[file] for file in files if file in named} | asked

    return permit


def asked_lesson(arguments: argparse.Namespace) -> tuple[Lesson | None, int]:
    """The lesson, if there is one, and the index of the step to start on."""
    permit = permit_from(arguments)
    lesson = None if arguments.lesson is None else find_lesson(arguments.lesson, permit)
    if _document_kind(arguments.file) == LESSON:
        lesson = lesson or read_lesson(arguments.file, permit)
    if lesson and arguments.over:
        raise MorphvizError("A lesson shows its own panels, so it takes no --over.")
    if lesson and arguments.track:
        raise MorphvizError("A lesson shows its own detectors, so it takes no --track.")
    is_about_sound = (
        arguments.reference or arguments.channel or reading_from(arguments) != AS_WRITTEN
    )
    if lesson and is_about_sound and not has_own_recording(arguments):
        raise MorphvizError(
            "A lesson brings its own recordings; give a FILE with --reference, --channel, --step, "
            "--offset or --unit."
        )
    if arguments.lesson_step is None:
        return lesson, 0
    if lesson is None:
        raise MorphvizError("--lesson-step needs a lesson; give --lesson NAME.")
    if not 1 <= arguments.lesson_step <= len(lesson.steps):
        raise MorphvizError(
            f"This lesson has the steps 1 to {len(lesson.steps)}, not {arguments.lesson_step}."
        )
    return lesson, arguments.lesson_step - 1


def has_own_recording(arguments: argparse.Namespace) -> bool:
    return arguments.file is not None and _document_kind(arguments.file) != LESSON


def asked_workspace(
    arguments: argparse.Namespace, base: Workspace, example: Example = UTTERANCE
) -> Workspace:
    """FILE or else the example, with its reference, under the settings that the options give."""
    if is_file_name(str(arguments.file)):
        raise MorphvizError(f"{arguments.file} is no sound; give it as --detector {arguments.file}")
    if _document_kind(arguments.file) == WORKSPACE:
        workspace = read_workspace(arguments.file, permit_from(arguments))
    elif _is_mapped_folder(arguments):
        workspace = replace(base, folder=arguments.file.absolute())
        workspace = workspace.opened_on(Recording(_first_sound(workspace.folder)).with_companions())
    else:
        sound = arguments.file.absolute() if has_own_recording(arguments) else example.path
        workspace = base.opened_on(Recording(sound).with_companions())
    if arguments.channel:
        workspace = workspace.with_recording_changed(channel=arguments.channel)
    for track in tracks_from(arguments, [*workspace.settings, COMPARE]):
        workspace = workspace.with_contour(read_contour(track, workspace.recording))
    if arguments.reference:
        choice = ReferenceChoice("file", arguments.reference.absolute())
        workspace = workspace.with_recording_changed(reference=choice)
    reading = reading_from(arguments, workspace.recording.reference.reading)
    workspace = workspace.with_recording_changed(
        reference=workspace.recording.reference.read_as(reading)
    )
    return with_asked_map(arguments, with_asked_settings(arguments, workspace))


def with_asked_map(arguments: argparse.Namespace, workspace: Workspace) -> Workspace:
    """In place of a map that a stored workspace has."""
    if not arguments.over:
        return workspace
    if workspace.imported:
        raise MorphvizError(
            "Another tool's contour has no parameters; name one of ours with --detector."
        )
    over = parse_swept(arguments.over, workspace.active.detector)
    Grid.over(over, workspace.active, workspace.stress).check()
    return with_map(workspace, over, _is_mapped_folder(arguments))


def _is_mapped_folder(arguments: argparse.Namespace) -> bool:
    return bool(arguments.over and arguments.file and is_folder(arguments.file))


def _first_sound(folder: Path | None) -> Path:
    """The first that can be read, as a bad file must not stop the folder's map."""
    for sound in find_sounds(folder) if folder else ():
        with suppress(MorphvizError):
            return open_sound(sound).path
    raise MorphvizError(f"{folder} has no sound files in it that can be read.")


def with_asked_settings(
    arguments: argparse.Namespace, workspace: Workspace, of_lesson: Collection[Path] = ()
) -> Workspace:
    """A file that the lesson or the picture uses already is only permitted, and not turned to."""
    page = arguments.detector
    for given, detector in own_detectors(arguments).items():
        stored = own_files(workspace).get(file := file_of(detector) or Path())
        is_used = file in of_lesson or (stored and stored.name in workspace.in_use)
        if not is_used:
            workspace, name = with_own(workspace, detector)
        if given == arguments.detector:
            page = None if is_used else name
    if page is not None:
        if page not in (*workspace.settings, COMPARE):
            raise unknown("detector", page, [*workspace.settings, COMPARE, "FILE.py"])
        if page == VOICE_LAB.name:
            workspace = workspace.opened_on(Recording())
        workspace = workspace.with_page(page)
    if arguments.preset is not None:
        for name in workspace.detectors:
            workspace = workspace.with_preset(name, arguments.preset)
    return workspace.with_values(workspace.on_page.detector.name, dict(arguments.set))


def asked_steps(arguments: argparse.Namespace, lesson: Lesson) -> Lesson:
    """The lesson under the settings that the options give."""
    files = {file for step in lesson.steps for file in own_files(step.workspace)}
    steps = (
        step.showing(with_asked_settings(arguments, step.workspace, files)) for step in lesson.steps
    )
    return replace(lesson, steps=tuple(steps))


def _document_kind(path: Path | None) -> str | None:
    is_document = path is not None and path.suffix.lower() == SUFFIX
    return read_document(path, WORKSPACE, LESSON)[0] if path and is_document else None
