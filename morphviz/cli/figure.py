"""`morphviz figure`: a figure, an animation, a handout or a web page. It needs no display."""

import argparse
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from morphviz.cli.console import progress_bar, warn
from morphviz.cli.options import number
from morphviz.cli.pictures import (
    add_picture_options,
    asked_lesson,
    asked_steps,
    asked_workspace,
    has_own_recording,
)
from morphviz.errors import MorphvizError
from morphviz.files.limits import WIDTHS_MM
from morphviz.gui.display import require_qt, use_no_display
from morphviz.scene.composer import Composer
from morphviz.scene.figure_content import showing_stretch
from morphviz.scene.scene import Request, load_request
from morphviz.teaching.lessons import Lesson
from morphviz.teaching.sliders import SliderRun, find_slider, offered_sliders
from morphviz.workspace.opening_work import with_saved_work
from morphviz.workspace.state import Workspace

_CURSOR = "cursor"
_FIGURES, _PAGES, _ANIMATIONS = (".png", ".svg", ".pdf"), (".html", ".htm"), (".gif", ".mp4")

_warn_once = cache(warn)  # every step of a lesson may read the same damaged file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_picture_options(parser)
    parser.add_argument("--start", metavar="S", type=float, help="seconds")
    parser.add_argument(
        "--end",
        metavar="S",
        type=float,
        help="seconds; a stretch of up to 0.25 s fills the waveforms, a longer one the contour",
    )
    parser.add_argument("--width", metavar="MM", type=_width, help="in print, with 8 pt type")
    parser.add_argument(
        "--no-caption", action="store_true", help="leave out the caption and the equations under it"
    )
    parser.add_argument("--handout", action="store_true", help="a lesson with its text, on A4")
    parser.add_argument(
        "--animate",
        metavar="NAME=FROM:TO",
        type=_animation,
        help="sweep a slider, as in M=21:201; or `cursor`, which runs across the close-up",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        type=Path,
        required=True,
        help=".png, .svg or .pdf; a lesson's PDF has a page for each step, and its .html is a web "
        "page; .gif or .mp4 with --animate",
    )


def run(arguments: argparse.Namespace) -> int:
    path, suffix = arguments.output, arguments.output.suffix.lower()
    lesson = _lesson(arguments)
    _check_together(arguments, lesson)
    steps = lesson.steps if lesson else ()
    workspaces = [step.workspace for step in steps] or [asked_workspace(arguments, Workspace())]
    if path.resolve() in (w.recording.path.resolve() for w in workspaces if w.recording.path):
        raise MorphvizError(f"{path.name} is the recording itself; choose another name.")
    if not steps:
        workspaces = [_with_work(workspaces[0], arguments)]
    sweep = _sweep(arguments.animate, workspaces[0], steps[0].sliders if steps else ())
    load = partial(_request, start=arguments.start, end=arguments.end)
    has_caption = not arguments.no_caption
    use_no_display()
    require_qt()

    from morphviz.gui.app import application
    from morphviz.gui.plot.figure import Figure
    from morphviz.gui.plot.figure_layout import Format
    from morphviz.gui.publish import animation, figures, handout, web
    from morphviz.gui.publish.progress import CommandProgress

    application()
    with progress_bar(path.name) as show:
        progress, note = CommandProgress(show), None
        if arguments.animate:
            animation.save_animation(path, load(workspaces[0]), sweep, has_caption, progress)
        elif lesson and (arguments.handout or suffix in _PAGES):
            write = web.save_page if suffix in _PAGES else handout.save_handout
            note = write(path, lesson, load, has_caption, progress)
        else:
            format = Format.for_paper(arguments.width, has_caption)
            scenes = (Composer().final_scene(load(workspace)) for workspace in workspaces)
            note = figures.save_figures(path, [Figure.of_view(scene, format) for scene in scenes])
    if note:
        warn(note)
    return 0


def _lesson(arguments: argparse.Namespace) -> Lesson | None:
    """With only the steps that are to be drawn."""
    lesson, index = asked_lesson(arguments)
    if lesson is None:
        return None
    steps = asked_steps(arguments, lesson).steps
    if arguments.lesson_step or arguments.output.suffix.lower() not in (".pdf", *_PAGES):
        steps = (steps[index if arguments.lesson_step else lesson.main_index],)
    if has_own_recording(arguments):
        steps = tuple(
            step.showing(step.on(asked_workspace(arguments, step.workspace))) for step in steps
        )
    return replace(lesson, steps=steps)


def _with_work(workspace: Workspace, arguments: argparse.Namespace) -> Workspace:
    recording, notes = with_saved_work(workspace.recording, Path(arguments.file or "").name)
    for note in notes:
        _warn_once(note)
    return replace(workspace, recording=recording)


def _check_together(arguments: argparse.Namespace, lesson: Lesson | None) -> None:
    name, suffix = arguments.output.name, arguments.output.suffix.lower()
    has_text = arguments.handout or suffix in _PAGES
    if suffix not in (*_FIGURES, *_PAGES, *_ANIMATIONS):
        raise MorphvizError(
            f"{name} cannot be drawn: end its name in .png, .svg or .pdf; in .html for a lesson; "
            "or in .gif or .mp4 for --animate."
        )
    if arguments.handout and suffix not in (".pdf", *_PAGES):
        raise MorphvizError(
            f"A handout is a PDF or a web page, so {name} must end in .pdf or .html."
        )
    if arguments.animate and suffix not in _ANIMATIONS:
        raise MorphvizError(f"An animation is a GIF or an MP4, so {name} must end in .gif or .mp4.")
    if suffix in _ANIMATIONS and not arguments.animate:
        raise MorphvizError(
            f"Say what moves in {name}, with --animate NAME=FROM:TO or --animate cursor; "
            "a still figure ends in .png, .svg or .pdf."
        )
    if has_text and lesson is None:
        raise MorphvizError("A handout or a web page is made of a lesson; give --lesson NAME.")
    if arguments.width and (has_text or arguments.animate):
        raise MorphvizError("--width is for a figure; a handout, page or animation has its own.")


def _sweep(
    asked: str | None, workspace: Workspace, of_step: Iterable[tuple[str, str]]
) -> SliderRun | None:
    if asked in (None, _CURSOR):
        return None
    name, _, ends = str(asked).partition("=")
    slider = find_slider(offered_sliders(workspace, of_step), name.strip())
    first, last = ends.split(":")
    return SliderRun.of(workspace, slider, first.strip(), last.strip())


def _request(workspace: Workspace, start: float | None, end: float | None) -> Request:
    return showing_stretch(load_request(workspace, _warn_once), start, end, "--")


def _width(text: str) -> float:
    least, most = WIDTHS_MM
    if not least <= (millimetres := number(text.removesuffix("mm"))) <= most:
        raise argparse.ArgumentTypeError(f"give millimetres from {least} to {most}, not {text!r}")
    return millimetres


def _animation(text: str) -> str:
    name, _, ends = text.partition("=")
    if text != _CURSOR and not (name and ends.count(":") == 1):
        raise argparse.ArgumentTypeError(
            f"write NAME=FROM:TO, as in M=21:201, or cursor, not {text!r}"
        )
    return text
