"""The detectors' settings and panels in a stored workspace."""

from collections.abc import Collection, Mapping
from typing import Any

from morphviz.detectors.declare import Detector, Pipeline, Settings
from morphviz.detectors.declare.parameters import unknown
from morphviz.exhibits import EXHIBITS
from morphviz.files.documents import JsonField
from morphviz.workspace.pages import (
    COMPARE,
    DECLARED,
    PanelChoice,
    panel_keys,
)
from morphviz.workspace.panel_kinds import FOLDER_MAP_KEY, MAP_KEY
from morphviz.workspace.state import SHARED_PARAMETERS
from morphviz.workspace.stored_names import is_known
from morphviz.workspace.swept import parse_swept


def panels_to_json(panels: Mapping[str, tuple[PanelChoice, ...]]) -> dict[str, Any]:
    return {page: [panel_to_json(shown) for shown in chosen] for page, chosen in panels.items()}


def panels_from_json(
    node: JsonField,
    absent: Collection[str] | None = None,
    declared: Mapping[str, Pipeline] = DECLARED,
) -> dict[str, tuple[PanelChoice, ...]]:
    """Without the panels of the `absent` detectors; by default, of all that are not installed."""

    def chosen(page: str, row: JsonField) -> tuple[PanelChoice, ...]:
        every = (panel_from_json(element, page, absent, declared) for element in row.elements())
        return tuple(dict.fromkeys(filter(None, every)))

    return {
        page: chosen(page, row)
        for page, row in node.members().items()
        if is_known(page, "page", [*declared, COMPARE], absent)
    }


def settings_to_json(
    settings: Mapping[str, Settings], in_use: set[str], missing: Mapping[str, Any]
) -> dict[str, Any]:
    """The detectors in use, and those that the user has changed, each with every value."""
    shared = {k: v for name in in_use for k, v in settings[name].items() if k in SHARED_PARAMETERS}

    def is_changed(values: Settings) -> bool:
        default = values.detector.preset()
        return any(value != shared.get(key, default[key]) for key, value in values.items())

    # The missing ones come first, because the last Fmin and Fmax in a file hold for all.
    return {**missing} | {n: dict(s) for n, s in settings.items() if n in in_use or is_changed(s)}


def not_installed(
    node: JsonField, declared: Collection[str], files: Collection[str]
) -> dict[str, Any]:
    members = {name: member for name, member in node.members().items() if name not in declared}
    for name in members:
        if name not in files and name.lower().replace("_", "-") in DECLARED:
            raise unknown("detector", name, DECLARED)
    return {name: {k: _scalar(v) for k, v in m.members().items()} for name, m in members.items()}


def _scalar(node: JsonField) -> object:
    """A value that can be written again, which NaN cannot."""
    return node.data if isinstance(node.data, str | int) else node.required(float)


def settings_from_json(node: JsonField, declared: Mapping[str, Pipeline]) -> dict[str, Settings]:
    settings = {name: pipeline.preset() for name, pipeline in declared.items()}
    shared: dict[str, Any] = {}
    for name, member in node.members().items():
        values = member.plain()
        given = {key: values[key] for key in SHARED_PARAMETERS if key in values}
        shared = shared | given if name in declared else given | shared
        if name in declared:
            values.pop("preset", None)
            preset = declared[name].preset(member["preset"].optional(str) or "paper")
            # A user's detector may have been edited since, which must not lock the file.
            change = preset.changed if name in DECLARED else preset.changed_where_valid
            settings[name] = change(values)
    return {name: s if name in EXHIBITS else s.changed(shared) for name, s in settings.items()}


def panel_to_json(shown: PanelChoice) -> dict[str, Any]:
    over = {"over": [each.text for each in shown.over]} if shown.over else {}
    return {"detector": shown.detector, "panel": shown.panel, "changes": dict(shown.changes)} | over


def panel_from_json(
    node: JsonField, page: str, absent: Collection[str] | None, pipelines: Mapping[str, Pipeline]
) -> PanelChoice | None:
    """A panel of the page's own detector may be given by its name alone."""
    if isinstance(node.data, str):
        node = JsonField({"panel": node.data}, node.place)
    node.allow_only(("detector", "panel", "changes", "over"))
    detector = node["detector"].optional(str) or page
    if not is_known(detector, "detector", pipelines, absent):
        return None
    declared, panel = pipelines[detector], node["panel"].required(str)
    changes = node["changes"].plain()
    over = [each.required(str) for each in node["over"].elements()]
    if detector not in DECLARED:
        return PanelChoice.if_valid(declared, panel, changes, over)
    maps = [MAP_KEY, FOLDER_MAP_KEY] if isinstance(declared, Detector) else []
    if panel in maps and not over:
        raise node["over"].refusal('a list of one or two parameters, such as ["M"]')
    if panel not in (known := maps if over else panel_keys(declared)):
        raise unknown(
            f"{detector} {'map' if over else 'panel'}", panel, known or panel_keys(declared)
        )
    parsed = tuple((name, declared.parameter(name).parse(changes[name])) for name in changes)
    return PanelChoice(detector, panel, parsed, over=parse_swept(over, declared) if over else ())
