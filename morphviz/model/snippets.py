"""The current settings as a line of Python, a command, or a figure's caption."""

import shlex

from morphviz.model.view import View
from morphviz.model.workspace import COMPARE, SORTED_SUCCESS, Workspace

_PLACEHOLDER = "speech.wav"  # the voice lab's sound is in no file


def as_python(workspace: Workspace) -> str:
    preset, changes = workspace.active.nearest_preset()
    channel = f", channel={workspace.channel}" if workspace.channel else ""
    values = {"detector": workspace.detector, "preset": preset, **changes}
    keywords = ", ".join(f"{name}={value!r}" for name, value in values.items())
    return (
        "import morphviz\n"
        f"recording = morphviz.load({str(workspace.recording or _PLACEHOLDER)!r}{channel})\n"
        f"track = morphviz.track(recording.samples, recording.rate, {keywords})\n"
    )


def as_command(workspace: Workspace) -> str:
    settings = workspace.active
    preset, changes = settings.nearest_preset()
    words = ["morphviz", "track", str(workspace.recording or _PLACEHOLDER)]
    words += ["--detector", workspace.detector, "--preset", preset]
    for name, value in changes.items():
        words += ["--set", f"{name}={settings.detector.parameter(name).text(value)}"]
    return shlex.join(words + (["--channel", str(workspace.channel)] if workspace.channel else []))


def recording_name(workspace: Workspace) -> str:
    return workspace.recording.name if workspace.recording else "the voice lab's synthetic voice"


def caption(workspace: Workspace, view: View, detectors: list[str]) -> str:
    """The recording, and each detector's main parameters with all that differ from its preset."""
    stress = workspace.stress.description()
    source = workspace.recording.name if workspace.recording else "The voice lab's synthetic voice"
    moment = f", frame at {view.cursor:.2f} s"
    panels = {shown.panel for shown in workspace.visible_panels()}
    if panels == {SORTED_SUCCESS} and not workspace.shows_contour:
        source, moment = workspace.folder.name if workspace.folder else "The synthetic examples", ""
    sentences = [f"{source}{f' with {stress}' if stress else ''}{moment}."]
    for name in detectors:
        settings = workspace.settings[name]
        preset, changes = settings.nearest_preset()
        is_brief = workspace.page == COMPARE and name != workspace.detector
        values = (
            f"{p.label} = {p.text(settings[p.name])} {p.unit}".rstrip()
            for p in settings.detector.parameters
            if (p.name in changes or (p.main and not is_brief)) and (not p.when or p.when(settings))
        )
        sentences.append(", ".join([f"{settings.detector.title} ({preset})", *values]) + ".")
    return " ".join(sentences)
