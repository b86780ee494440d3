"""A workspace as JSON. docs/workspaces.md describes the format.

Every member may be left out, which keeps lessons short. A saved workspace lists its page's panels
and every setting of the detectors in use, so that a later change of a default cannot change its
picture.
"""

import itertools
import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import Detector
from morphviz.engine.stress import Stress
from morphviz.errors import MorphvizError
from morphviz.files.documents import WORKSPACE, JsonField, read_document, write_document
from morphviz.workspace.display import Display
from morphviz.workspace.migrations import upgraded
from morphviz.workspace.missing import MissingDetectors
from morphviz.workspace.own import own_files
from morphviz.workspace.pages import COMPARE, DECLARED, OPENING_DETECTOR
from morphviz.workspace.recording import Recording
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.state import Pin, Workspace
from morphviz.workspace.stored_contours import reference_from_json, tracks_from_json
from morphviz.workspace.stored_names import known_name, path_from_json, path_to_json
from morphviz.workspace.stored_settings import (
    not_installed,
    panel_from_json,
    panel_to_json,
    panels_from_json,
    panels_to_json,
    settings_from_json,
    settings_to_json,
)
from morphviz.workspace.view import Span, View
from morphviz.workspace.work import WORK_MEMBERS, SoundKey, Work

# From a document and the detectors' files that it names, to those that the user lets it run
Permit = Callable[[Path, Sequence[Path]], Mapping[Path, Detector]]

_MEMBERS = (
    *("recording", "channel", "page", "detector", "view", "reference", "labels"),
    *(
        "folder",
        "panels",
        "enlarged",
        "contour",
        "diagram",
        "display",
        "stress",
        "settings",
        "pinned",
    ),
    *("pinned_stress", *WORK_MEMBERS, "work_made_on", "tracks"),
    *("detector_files", "needs_reference", "pinned_recording"),
)


def save_workspace(path: Path, workspace: Workspace) -> None:
    write_document(path, WORKSPACE, workspace_to_json(workspace, path.parent))


def read_workspace(path: Path, permit: Permit | None = None) -> Workspace:
    _, content = read_document(path, WORKSPACE)
    try:
        return workspace_from_json(content, path.parent, permitted(path, [content], permit))
    except MorphvizError as error:
        raise MorphvizError(f"{path.name} cannot be opened: {error}") from None


def permitted(
    document: Path, workspaces: Iterable[JsonField], permit: Permit | None
) -> Mapping[Path, Detector]:
    """The users' detectors that a document names, as far as `permit` runs them. We run none."""
    named = (_detector_files(node, document.parent).values() for node in workspaces)
    files = list(filter(os.path.isfile, dict.fromkeys(itertools.chain(*named))))
    return permit(document, files) if permit and files else {}


def workspace_to_json(workspace: Workspace, folder: Path) -> dict[str, Any]:
    recording, missing, in_use = workspace.recording, workspace.missing, workspace.in_use
    reference, pin, made_on = recording.reference, workspace.pin, recording.work_made_on
    files = {each.name: file for file, each in own_files(workspace).items()}
    tracks = *recording.unreadable_contours, *(each.choice for each in recording.contours)
    in_panels = (shown.detector for shown in itertools.chain(*workspace.panels.values()))
    in_use |= files.keys() & {*workspace.panels, *in_panels}
    settings = settings_to_json(workspace.settings, in_use, missing.settings)
    pinned_json = pin and settings_to_json(pin.settings, in_use, missing.pinned)
    stored = {*settings, *(pinned_json or ())}
    return {
        "recording": path_to_json(recording.path, folder),
        "channel": recording.channel,
        "page": workspace.page,
        "detector": workspace.detector,
        "view": workspace.view and asdict(workspace.view),
        "reference": _reference_to_json(reference, folder),
        "needs_reference": workspace.needs_reference,
        **recording.work.to_json(),
        "work_made_on": made_on._asdict() if made_on and recording.work else None,
        "tracks": {
            choice.name: {"path": path_to_json(choice.path, folder), **asdict(choice.reading)}
            for choice in tracks
        },
        "labels": path_to_json(recording.labels, folder),
        "folder": path_to_json(workspace.folder, folder),
        "panels": panels_to_json({**workspace.panels, workspace.page: workspace.chosen_panels}),
        "enlarged": workspace.enlarged and panel_to_json(workspace.enlarged),
        "contour": workspace.shows_contour,
        "diagram": workspace.shows_diagram,
        "display": workspace.display.to_json(),
        "stress": _stress_to_json(workspace.stress, folder),
        "detector_files": {
            name: path_to_json(file, folder)
            for name, file in {**missing.files, **files}.items()
            if name in stored
        },
        "settings": settings,
        "pinned": pinned_json,
        "pinned_stress": pin and pin.stress and _stress_to_json(pin.stress, folder),
        "pinned_recording": pin and pin.recording and _last_to_json(pin.recording, folder),
    }


def workspace_from_json(
    node: JsonField, folder: Path, own: Mapping[Path, Detector] | None = None
) -> Workspace:
    node = upgraded(node)
    node.allow_only(_MEMBERS)
    # A file has settings for each detector that it uses. Any other unknown name is misspelt.
    files, own = _detector_files(node, folder), own or {}
    declared = {**DECLARED, **{n: own[f].renamed(n) for n, f in files.items() if f in own}}
    contours, lost = tracks_from_json(node, folder, declared)
    declared |= {contour.name: contour.page for contour in contours}
    files = {name: file for name, file in files.items() if name not in declared}
    kept: dict[str, Any] = {name: {} for name in (*files, *(each.name for each in lost))}
    kept |= not_installed(node["settings"], declared, files)
    missing = MissingDetectors(kept, not_installed(node["pinned"], declared, files), files)
    detectors = [name for name, each in declared.items() if isinstance(each, Detector)]
    absent = missing.settings.keys()
    page = known_name(node["page"], "page", [*declared, COMPARE], absent) or OPENING_DETECTOR
    made_on, pinned_stress = node["work_made_on"], node["pinned_stress"]
    made_on.allow_only(SoundKey._fields)
    recording = Recording(
        path_from_json(node["recording"], folder),
        node["channel"].optional(int),
        reference_from_json(node["reference"], folder, absent),
        path_from_json(node["labels"], folder),
        contours=contours,
        unreadable_contours=lost,
        work_made_on=SoundKey.from_json(made_on) if made_on else None,
    ).with_work(Work.from_json(node))
    stress = _stress(pinned_stress, folder) if pinned_stress else None
    pinned = settings_from_json(node["pinned"], declared) if node["pinned"] else None
    last = _last(node["pinned_recording"], folder, absent) if node["pinned_recording"] else None
    workspace = Workspace(
        recording,
        detector=known_name(node["detector"], "detector", detectors, absent) or OPENING_DETECTOR,
        settings=settings_from_json(node["settings"], declared),
        pin=Pin(pinned, stress, last) if pinned else None,
        stress=_stress(node["stress"], folder),
        view=_view(node["view"]) if node["view"] else None,
        folder=path_from_json(node["folder"], folder),
        panels=panels_from_json(node["panels"], absent, declared),
        shows_contour=node["contour"].optional(bool) is not False,
        display=Display.from_json(node["display"]),
        shows_diagram=bool(node["diagram"].optional(bool)),
        needs_reference=bool(node["needs_reference"].optional(bool)),
        missing=missing,
    ).with_page(page)
    for shown in itertools.chain(*workspace.panels.values()):
        workspace.settings_of(shown)  # refuses changes that cross Fmin and Fmax
    is_enlarged = node["enlarged"] and node["page"].data not in absent
    enlarged = panel_from_json(node["enlarged"], page, absent, declared) if is_enlarged else None
    return replace(workspace.with_panels(workspace.chosen_panels), enlarged=enlarged)


def _reference_to_json(reference: ReferenceChoice, folder: Path) -> dict[str, Any]:
    return asdict(reference) | {"path": path_to_json(reference.path, folder)}


def _last_to_json(recording: Recording, folder: Path) -> dict[str, Any]:
    return {
        "recording": path_to_json(recording.path, folder),
        "channel": recording.channel,
        "reference": _reference_to_json(recording.reference, folder),
    }


def _last(node: JsonField, folder: Path, absent: Collection[str]) -> Recording:
    node.allow_only(("recording", "channel", "reference"))
    reference = reference_from_json(node["reference"], folder, absent)
    return Recording(
        path_from_json(node["recording"], folder), node["channel"].optional(int), reference
    )


def _stress_to_json(stress: Stress, folder: Path) -> dict[str, Any]:
    return asdict(stress) | {"noise_file": path_to_json(stress.noise_file, folder)}


def _stress(node: JsonField, folder: Path) -> Stress:
    values = {name: value for name, value in node.plain().items() if name != "noise_file"}
    return Stress(noise_file=path_from_json(node["noise_file"], folder)).changed(values)


def _detector_files(node: JsonField, folder: Path) -> dict[str, Path]:
    files = {}
    for name, member in node["detector_files"].members().items():
        text = member.required(str)
        if "\0" in text or not text.lower().endswith(".py"):
            raise member.refusal("the path of a Python file")
        if not DETECTORS.is_taken(name):  # a package that has come since takes the name over
            files[name] = Path(os.path.realpath(folder / text))
    return files


def _view(node: JsonField) -> View:
    node.allow_only(("range", "detail", "cursor", "selection"))
    selection = Span(*node["selection"].pair()) if node["selection"] else None
    shown, detail = Span(*node["range"].pair()), Span(*node["detail"].pair())
    cursor = node["cursor"].optional(float)
    return View(shown, detail, detail.centre if cursor is None else cursor, selection)
