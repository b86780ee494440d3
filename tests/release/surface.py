"""Every name that a program can rely on, one a line.

Each `.txt` beside it is what this printed in the release of that name, run from the release's root
as `PYTHONPATH=. python …/surface.py MODULE`. The module is the one whose `DECLARED` has the pages:
`morphviz.model.workspace` in 3fcfa0e, and `morphviz.workspace.pages` in d99c5fc. A later list
leaves out the lines of the earlier ones.
"""

import argparse
import contextlib
import enum
import inspect
import io
import json
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import numpy as np

import morphviz
from morphviz.cli import main
from morphviz.files.examples import EXAMPLES

COMMANDS = ("window", "track", "evaluate", "figure", "detectors", "lessons")
SOUND = str(EXAMPLES[0].path)
# Those that docs/plugin.md promises
MEMBERS = {
    "Curve": "values times rate like filled indices at low_passed decimated frames between columns",
    "Frames": "times values x like at autocorrelation predictor where between columns",
    "Marks": "times values like where between columns",
    "Segments": "times values ends like where between columns",
    "Points": "x y ends",
    "Probe": "time settings at row get retried mends",
}
UNDOCUMENTED = {"is_open", "drag_rule", "empty", "y_names", "animated", "strength"}
UNDOCUMENTED |= {"RULER", "REFERENCE"}


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(arguments) == 0
    return output.getvalue()


def arguments(title, function):
    """Each also without its default, since a required argument may get one."""
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        if argument.name in ("self", *UNDOCUMENTED):
            continue
        place = {argument.VAR_KEYWORD: "**", argument.KEYWORD_ONLY: "*"}.get(argument.kind, place)
        yield (line := f"{title} argument {place} {argument.name}")
        if argument.default is not argument.empty:
            yield f"{line}={_written(argument.default)}"


def _written(default):
    if isinstance(default, enum.Enum):
        return default.name
    return repr(default) if isinstance(default, str | int | float | tuple | None) else "…"


def python_names():
    recording = morphviz.load(SOUND)
    yield from (f"python {name}" for name in morphviz.__all__)
    yield f"python MorphvizError is a {morphviz.MorphvizError.__base__.__name__}"
    for function in (morphviz.load, morphviz.track, morphviz.analyse):
        yield from arguments(f"python {function.__name__}", function)
    yield from (f"python load gives {name}" for name in vars(recording))
    track = morphviz.track(recording.samples, recording.rate)
    yield from (f"python track gives {name}" for name in vars(track))


def flags():
    for command in COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"morphviz.cli.{command}").add_arguments(parser)
        for action in parser._actions:
            takes = "nothing" if action.nargs == 0 else action.nargs or "one"
            for flag in action.option_strings or ["FILE"]:
                yield f"command {command} {flag} takes {takes}"
                yield from (f"command {command} {flag} {each}" for each in action.choices or ())


def declared_names(pages):
    for name, page in pages.items():
        yield from (f"page {name} stage {stage.name}" for stage in page.stages)
        yield from (f"page {name} panel {panel.key}" for panel in page.panels)
        for parameter in page.parameters:
            if hasattr(parameter, "low"):
                values = parameter.low, parameter.high
            else:
                values = getattr(parameter, "options", ("on", "off"))
            yield from (f"accepts {name} {parameter.name} {value}" for value in values)


def analysed_columns(detectors):
    recording = morphviz.load(SOUND)
    for detector in detectors:
        for preset in ("paper", "refined"):
            stages = morphviz.analyse(recording.samples[:16000], recording.rate, detector, preset)
            for name, value in stages.items():
                members = [*value.columns(), *(["x"] if hasattr(value, "x") else [])]
                yield from (f"analyse {detector} {preset} {name} {each}" for each in members)


def output_names():
    yield from (f"lesson {line.split()[0]}" for line in printed("lessons").splitlines())
    yield "track columns " + printed("track", SOUND).splitlines()[0]
    yield "track columns " + printed("track", SOUND, str(EXAMPLES[1].path)).splitlines()[0]
    for format in ("pitchtier", "pointprocess"):
        lines = printed("track", SOUND, "--detector", "area", "--format", format).splitlines()
        yield f"track {format} {lines[1]}"
    heading = printed("evaluate", SOUND, "--detector", "yin").splitlines()[0]
    yield "evaluate columns " + " ".join(heading.split())
    failing = "--detector", "yin", "--set", "fmin=300", "--failures"
    yield from _keys("evaluate json", json.loads(printed("evaluate", SOUND, "--json", *failing)))
    every = json.loads(printed("evaluate", SOUND, "--json"))["detectors"]
    yield from (f"evaluate runs {name}" for name in every)


def _keys(path, node):
    if isinstance(node, list):
        yield from _keys(f"{path} []", node[0])
    for key, member in node.items() if isinstance(node, dict) else ():
        yield f"{path} {key}"
        yield from _keys(f"{path} {key}", member)


def plugin_names():
    plugin = import_module("morphviz.plugin")
    for name in plugin.__all__:
        yield f"plugin {name}"
        found = getattr(plugin, name)
        if isinstance(found, enum.EnumType):
            members = (member for member in found.__members__ if member not in UNDOCUMENTED)
            yield from (f"plugin {name} has {member}" for member in members)
        elif name == "RATE":
            yield f"plugin RATE is {found}"
        elif callable(found) and name != "Probe":  # which a detector gets, and never makes
            yield from arguments(f"plugin {name}", found)
    for name, members in MEMBERS.items():
        kind = getattr(plugin, name)
        fields = getattr(kind, "__dataclass_fields__", ())
        for member in members.split():
            if member in fields or hasattr(kind, member):
                yield f"plugin {name} has {member}"
            if inspect.isfunction(method := getattr(kind, member, None)):
                yield from arguments(f"plugin {name}.{member}", method)


def later_output_names():
    yield "track columns " + printed("track", SOUND, "--doubt").splitlines()[0]
    recording = morphviz.load(SOUND)
    doubted = morphviz.track(recording.samples[:16000], recording.rate, doubt=True)
    yield f"python track gives doubt as {type(doubted.doubt).__name__}"
    with tempfile.TemporaryDirectory() as folder:
        other = Path(folder, "other.csv")
        np.savetxt(other, np.c_[doubted.times, np.nan_to_num(doubted.f0)], "%.2f", ",")
        with contextlib.redirect_stderr(io.StringIO()):  # that the contour is too short
            words = "evaluate", SOUND, "--json", "--detector", "yin", "--track", str(other)
            yield from _keys("evaluate json", json.loads(printed(*words)))


def surface(pages):
    detectors = [name for name, page in pages.items() if "contour" in page.stage]
    yield from python_names()
    yield from flags()
    yield from declared_names(pages)
    yield from analysed_columns(detectors)
    yield from output_names()
    yield from plugin_names()
    yield from later_output_names()


if __name__ == "__main__":
    print("\n".join(surface(import_module(sys.argv[1]).DECLARED)))
