"""`morphviz [FILE]`: the window, or a picture of it."""

import argparse
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from morphviz.cli.console import warn
from morphviz.cli.importing import garbage_collection_paused, import_hook_undone
from morphviz.cli.pictures import (
    add_picture_options,
    asked_lesson,
    asked_steps,
    asked_workspace,
    has_own_recording,
    with_asked_map,
)
from morphviz.errors import MorphvizError
from morphviz.files.documents import SUFFIX
from morphviz.files.examples import MAN
from morphviz.files.paths import is_folder
from morphviz.files.references import read_reference
from morphviz.files.sound import open_sound
from morphviz.gui.display import require_display, require_qt, use_no_display
from morphviz.workspace.state import Workspace
from morphviz.workspace.work_file import sound_of

if TYPE_CHECKING:
    from morphviz.gui.window import Window


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_picture_options(parser)
    parser.add_argument(
        "--screenshot",
        metavar="OUT.png",
        type=Path,
        help="save the window as a picture and end; needs no display",
    )


def run(arguments: argparse.Namespace) -> int:
    picture, arguments.file = arguments.screenshot, arguments.file and sound_of(arguments.file)
    if picture and picture.suffix.lower() != ".png":
        raise MorphvizError(f"A screenshot is a PNG file, so {picture.name} must end in .png.")
    folder = arguments.file if arguments.file and is_folder(arguments.file) else None
    arguments.file = None if folder else arguments.file
    new_window = cache(partial(_window, bool(picture)))  # made early only if it must ask
    if not picture:
        arguments.ask = lambda *files: new_window().controllers.own_detectors.permitted(*files)
    lesson, step = asked_lesson(arguments)
    lesson = lesson and asked_steps(arguments, lesson)
    base = lesson.steps[step].workspace if lesson else Workspace()
    workspace = asked_workspace(arguments, base, MAN)
    is_stored = arguments.file is not None and arguments.file.suffix.lower() == SUFFIX
    if picture or not is_stored:  # the window itself asks for a workspace's moved recording
        _check_readable(workspace, bool(picture and arguments.reference))
    window = new_window()
    from morphviz.gui import app

    if picture:
        window.session.noticed.connect(warn)
        window.controllers.questions.is_answered = False
    if lesson:
        own = workspace if has_own_recording(arguments) else None
        window.controllers.documents.open_lesson(lesson, step, own)
    else:
        remembered = window.session.workspace.panels
        if not is_stored:
            workspace = with_asked_map(arguments, replace(workspace, panels=remembered))
        window.controllers.documents.open_workspace(
            workspace, arguments.file if is_stored else None
        )
    if folder:
        window.controllers.worklist.is_detector_named = bool(arguments.detector)
        window.controllers.folder_scores.open_afterwards(folder)
    if not picture:
        return app.run(window)
    try:
        window.resize(app.SCREENSHOT_SIZE)
        window.show()
        app.settle(window)
        if window.session.scene is None:
            return 1
        app.save_screenshot(window, picture)
    finally:
        window.close()
    return 0


def _window(is_picture: bool) -> "Window":
    with garbage_collection_paused():
        with import_hook_undone():
            (use_no_display if is_picture else require_display)()
            require_qt()

        from morphviz.gui import app
        from morphviz.gui.controllers.preferences import Preferences
        from morphviz.gui.window import Window

    app.application()
    return Window(Preferences(None) if is_picture else Preferences.of_user())


def _check_readable(workspace: Workspace, needs_reference: bool) -> None:
    """So that a bad file gets its line in the terminal, and no empty window."""
    if workspace.recording.path:
        open_sound(workspace.recording.path, workspace.recording.channel)
    if needs_reference and workspace.recording.reference.path:
        options, sound = workspace.recording.reference.reading, workspace.recording.path
        read_reference(workspace.recording.reference.path, options, recording=sound)
