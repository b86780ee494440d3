"""Puts a map into a workspace, and takes the values of one of its cells."""

from collections.abc import Sequence
from dataclasses import replace

from morphviz.detectors.declare import Setting
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.panel_kinds import FOLDER_MAP_KEY, MAP_KEY
from morphviz.workspace.state import Workspace
from morphviz.workspace.swept import Swept, with_stress_values


def with_map(
    workspace: Workspace,
    over: Sequence[Swept],
    is_of_folder: bool,
    replaced: PanelChoice | None = None,
) -> Workspace:
    """In the place of another map; or else of the contour's detector, on its page."""
    key, now = FOLDER_MAP_KEY if is_of_folder else MAP_KEY, workspace
    if replaced is None:
        now = (
            workspace
            if workspace.page == workspace.detector
            else workspace.with_page(workspace.detector)
        )
        replaced = next((shown for shown in now.chosen_panels if shown.over), None)
    base = replaced or PanelChoice.of(workspace.active.detector, key)
    new, chosen = replace(base, panel=key, over=tuple(over)), now.chosen_panels
    panels = (
        [new if shown == replaced else shown for shown in chosen] if replaced else [new, *chosen]
    )
    enlarged = new if replaced and now.enlarged == replaced else None
    return replace(now.with_panels(tuple(dict.fromkeys(panels))), enlarged=enlarged)


def with_swept_values(
    workspace: Workspace, shown: PanelChoice, values: Sequence[Setting]
) -> Workspace:
    """With a value for each parameter of a map."""
    pairs = list(zip(shown.over, values, strict=True))
    own = {swept.name: value for swept, value in pairs if not swept.is_stress}
    stress = {swept.name: value for swept, value in pairs if swept.is_stress}
    changed = workspace.with_values(shown.detector, own)
    return replace(changed, stress=with_stress_values(workspace.stress, stress))
