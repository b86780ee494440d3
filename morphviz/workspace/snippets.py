"""The current settings as a line of Python, a command, or a figure's caption."""

import re
import shlex
import sys

from morphviz.detectors.declare import Parameter, Pipeline, Settings
from morphviz.detectors.user_code.files import file_of
from morphviz.exhibits import VOICE_LAB
from morphviz.workspace.pages import COMPARE
from morphviz.workspace.state import Workspace, is_method_changed
from morphviz.workspace.view import View

DEFAULT_PRESET = "default"

_PLACEHOLDER = "speech.wav"  # the voice lab's sound is in no file


def as_python(workspace: Workspace) -> str:
    preset, changes = workspace.active.nearest_preset()
    channel = f", channel={workspace.recording.channel}" if workspace.recording.channel else ""
    values = {"detector": _detector_argument(workspace), "preset": preset, **changes}
    keywords = ", ".join(f"{name}={value!r}" for name, value in values.items())
    return (
        "import morphviz\n"
        f"recording = morphviz.load({str(workspace.recording.path or _PLACEHOLDER)!r}{channel})\n"
        f"track = morphviz.track(recording.samples, recording.rate, {keywords})\n"
    )


def as_command(workspace: Workspace) -> str:
    settings = workspace.active
    preset, changes = settings.nearest_preset()
    words = ["morphviz", "track", str(workspace.recording.path or _PLACEHOLDER)]
    words += ["--detector", _detector_argument(workspace), "--preset", preset]
    for name, value in changes.items():
        words += ["--set", f"{name}={settings.detector.parameter(name).text(value)}"]
    words += ["--channel", str(workspace.recording.channel)] if workspace.recording.channel else []
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    """cmd.exe knows only double quotes, which no file name on Windows can hold."""
    if sys.platform != "win32":
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w.:=/\\+-]+", word) else f'"{word}"'


def _detector_argument(workspace: Workspace) -> str:
    return str(file_of(workspace.active.detector) or workspace.detector)


def has_presets(detector: Pipeline) -> bool:
    """If the two are the same, the detector follows no paper that it could refine."""
    return detector.preset("paper") != detector.preset("refined")


def preset_state(settings: Settings) -> str:
    """The nearest preset, and whether it has been changed."""
    preset, changes = settings.nearest_preset()
    if not has_presets(settings.detector):
        preset = DEFAULT_PRESET
    return f"{preset}, changed" if is_method_changed(changes) else preset


def caption(workspace: Workspace, view: View, detectors: list[str]) -> str:
    """The recording, and each detector's main parameters with all that differ from its preset."""
    stress = workspace.stress.description()
    source = (
        workspace.recording.name if workspace.recording.path else "The voice lab's synthetic voice"
    )
    moment = f", frame at {view.detail.centre if workspace.holds_frame else view.cursor:.2f} s"
    is_of_folder = {shown.kind.is_of_folder for shown in workspace.visible_panels()} == {True}
    if is_of_folder and not workspace.shows_contour:
        source, moment = workspace.folder.name if workspace.folder else "The synthetic examples", ""
    sentences = [f"{source}{f' with {stress}' if stress else ''}{moment}."]
    for name in detectors:
        settings = workspace.settings[name]
        _, changes = settings.nearest_preset()
        is_brief = workspace.page == COMPARE and name != workspace.detector
        values = (
            _value(p, settings)
            for p in settings.detector.parameters
            if (p.name in changes or (p.main and not is_brief)) and (not p.when or p.when(settings))
        )
        heading = f"{settings.detector.title} ({preset_state(settings)})"
        sentences.append(", ".join([heading, *values]) + ".")
    if pinned := _pinned_differences(workspace, detectors):
        sentences.append(f"Pinned: {', '.join(pinned)}.")
    return " ".join(sentences)


def _pinned_differences(workspace: Workspace, detectors: list[str]) -> list[str]:
    if (then := workspace.as_pinned) is None:
        return []
    owners = detectors if workspace.recording.path else [*detectors, VOICE_LAB.name]
    differences = [
        _value(p, then.settings[name])
        for name in owners
        for p in then.settings[name].detector.parameters
        if then.settings[name][p.name] != workspace.settings[name][p.name]
    ]
    if then.stress.description() != workspace.stress.description():
        differences.append(then.stress.description() or "no stress")
    return list(dict.fromkeys(differences))


def _value(parameter: Parameter, settings: Settings) -> str:
    text = parameter.text(settings[parameter.name])
    return f"{parameter.label} = {text} {parameter.unit}".rstrip()
