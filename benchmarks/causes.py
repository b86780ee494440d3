"""Draw a seeded sample of causes, each under the panels that it speaks of, to be read by eye.

Detectors take turns. Within one, each failure in the folder is equally likely.
"""

import argparse
import random
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks import driver  # noqa: F401  (it lets Qt run without a display)
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import PRESETS
from morphviz.engine.analysis import Analysis
from morphviz.gui.app import application
from morphviz.gui.plot.figure import Figure
from morphviz.gui.publish.figures import save_figures
from morphviz.scene.composer import Composer
from morphviz.scene.scene import load_request
from morphviz.scoring.causes import diagnose
from morphviz.scoring.failures import find_failures
from morphviz.workspace.recording import Recording
from morphviz.workspace.snippets import preset_state
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span, View

SOUNDS = ".flac", ".wav"
RANGE_S, DETAIL_S = 0.8, 0.14


def failures_of(requests, settings):
    return [
        (request, failure)
        for request in requests
        for failure in find_failures(
            Analysis(request.recording.signal).track(settings), request.recording.reference
        )
    ]


def picture(request, settings, failure):
    """The view that the inspector goes to, with the status line and the cause as its caption."""
    found = diagnose(
        settings.detector, partial(Analysis(request.recording.signal).probe, settings), failure
    )
    view = View(Span.around(found.time, RANGE_S), Span.around(found.time, DETAIL_S), found.time)
    workspace = request.workspace.with_page(settings.detector.name).with_settings(settings)
    if (blamed := workspace.panel_of(found.cause.stage)) is not None:
        workspace = workspace.with_panel(blamed, True)
    request = replace(request, workspace=replace(workspace, view=view), is_inspecting=True)
    scene = Composer().final_scene(request)
    words = (
        f"{workspace.recording.stem}, {settings.detector.name} ({preset_state(settings)}), "
        f"{failure.kind.value} from {failure.start:.3f} to {failure.end:.3f} s\n"
        f"Status: {scene.status}\nCause: {found.sentence}"
    )
    return replace(Figure.of_view(scene), caption=words)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="FLAC or WAV files, each with its reference")
    parser.add_argument("output", type=Path, help="a folder for the pictures")
    parser.add_argument("--count", type=int, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--detector", action="append", choices=DETECTORS)
    parser.add_argument("--preset", choices=PRESETS, default="paper")
    arguments = parser.parse_args()
    application()
    arguments.output.mkdir(parents=True, exist_ok=True)
    paths = sorted(p for p in arguments.folder.absolute().iterdir() if p.suffix in SOUNDS)
    loaded = (load_request(Workspace(Recording(path).with_companions()), print) for path in paths)
    requests = [request for request in loaded if request.recording.reference]
    names, chance = list(arguments.detector or DETECTORS), random.Random(arguments.seed)
    for turn, name in enumerate(names[: arguments.count]):
        settings = DETECTORS[name].preset(arguments.preset)
        numbers = range(turn + 1, arguments.count + 1, len(names))
        failures = failures_of(requests, settings)
        drawn = chance.sample(failures, min(len(numbers), len(failures)))
        for number, (request, failure) in zip(numbers, drawn, strict=False):
            figure = picture(request, settings, failure)
            save_figures(arguments.output / f"{number:02}.png", [figure])
            print(f"{number:02}  {figure.caption}\n")


if __name__ == "__main__":
    main()
