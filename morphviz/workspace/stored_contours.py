"""The reference and other tools' contours in a stored workspace."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, get_args

from morphviz.detectors import DETECTORS
from morphviz.errors import MorphvizError
from morphviz.files.documents import JsonField
from morphviz.files.reading import Columns, ReadOptions, Unit
from morphviz.files.sound import open_sound
from morphviz.workspace.pages import COMPARE
from morphviz.workspace.reference_choice import ReferenceChoice, ReferenceKind
from morphviz.workspace.stored_names import known_name, path_from_json
from morphviz.workspace.tracks import ImportedContour, TrackChoice


def reference_from_json(node: JsonField, folder: Path, absent: Collection[str]) -> ReferenceChoice:
    implied = "file" if node["path"] else "none"
    kind: Any = known_name(node["kind"], "kind of reference", get_args(ReferenceKind)) or implied
    node.allow_only([field.name for field in fields(ReferenceChoice)])
    if (needed := {"file": "path", "channel": "channel"}.get(kind)) and not node[needed]:
        raise node[needed].refusal(f"given for the kind {kind}")
    choice = ReferenceChoice(
        kind,
        path_from_json(node["path"], folder),
        node["step"].optional(float),
        node["channel"].optional(int),
        known_name(node["detector"], "detector", DETECTORS, absent),
        plain=bool(node["plain"].optional(bool)),
    )
    choice = choice.read_as(_reading(node))
    if node["detector"] and choice.detector is None and kind != "file":
        return ReferenceChoice()  # another detector's contour would be another reference
    return (
        replace(choice, pitch_range=node["pitch_range"].pair()) if node["pitch_range"] else choice
    )


def tracks_from_json(
    node: JsonField, folder: Path, taken: Collection[str]
) -> tuple[tuple[ImportedContour, ...], tuple[TrackChoice, ...]]:
    """Other tools' contours: those that could be read, and the rest."""
    read, lost, recording, duration = [], [], None, None
    if node["tracks"].members() and (recording := path_from_json(node["recording"], folder)):
        with suppress(MorphvizError):  # the recording may have moved, and is asked for later
            duration = open_sound(recording, node["channel"].optional(int)).duration
    for name, member in node["tracks"].members().items():
        member.allow_only(["path", *(field.name for field in fields(ReadOptions))])
        if name in (*taken, COMPARE) or not (path := path_from_json(member["path"], folder)):
            raise member.refusal("a path, under a name that no detector has")
        choice = TrackChoice(name, path, _reading(member))
        try:
            read.append(ImportedContour.read(choice, path, recording, duration))
        except MorphvizError:
            lost.append(choice)
    return tuple(read), tuple(lost)


def _reading(node: JsonField) -> ReadOptions:
    unit: Any = known_name(node["unit"], "unit", get_args(Unit))
    columns = _columns(node["columns"]) if node["columns"] else None
    step, offset = node["step"].optional(float), node["offset"].optional(float) or 0
    return ReadOptions(step, offset, unit, columns, bool(node["keeps_times"].optional(bool)))


def _columns(node: JsonField) -> Columns:
    node.allow_only([field.name for field in fields(Columns)])
    numbers = node["pitch"].required(int), node["time"].optional(int), node["voicing"].optional(int)
    if any(number and number < 0 for number in numbers):
        raise MorphvizError("The columns of a reference are counted from 0.")
    return Columns(*numbers, bool(node["in_milliseconds"].optional(bool)))
