"""Brings a workspace of an older format version up to date, so that the reader knows only one.

Each step changes a workspace's JSON in place. It may not assume that the JSON is valid: a
`JsonField` refuses what has the wrong shape.
"""

import copy
from collections.abc import Callable
from dataclasses import replace

from morphviz.files.documents import JsonField
from morphviz.methods.consensus.parameters import PLAIN

_DETECTORS_OF_VERSION_1 = (
    *("morph-time", "morph-spectrum", "area", "segment-path"),
    *("consensus", "autoc", "cepstrum", "yin"),
)


def _compare_the_first_detectors(workspace: JsonField) -> None:
    """Compare showed all detectors, and there were only these."""
    if workspace["page"].data == "compare" and not workspace["panels"]["compare"]:
        rows = [{"detector": name, "panel": "scored-contour"} for name in _DETECTORS_OF_VERSION_1]
        workspace.data["panels"] = workspace["panels"].plain() | {"compare": rows}


def _keep_consensus_plain(workspace: JsonField) -> None:
    """It did not take off noise, and had neither fitted terms nor a subharmonic cost."""
    for member in ("settings", "pinned") if workspace["pinned"] else ("settings",):
        values = PLAIN | workspace[member]["consensus"].plain()
        workspace.data[member] = workspace[member].plain() | {"consensus": values}
    reference = workspace["reference"]
    if reference["kind"].data == "detector" and reference["detector"].data in (None, "consensus"):
        workspace.data["reference"] = reference.plain() | {"plain": True}


# For each version, what a file of an earlier one needs to keep its picture
_STEPS: dict[int, tuple[Callable[[JsonField], None], ...]] = {
    2: (_compare_the_first_detectors, _keep_consensus_plain),
}


def upgraded(workspace: JsonField) -> JsonField:
    """`workspace` is a whole file's content, or a lesson step's."""
    for version, steps in _STEPS.items():
        if workspace.version < version:
            members = copy.deepcopy(workspace.plain())
            workspace = replace(workspace, data=members, version=version)
            for step in steps:
                step(workspace)
    return workspace
