"""What a workspace keeps of the noise: the plain consensus of version 1, and a noise file."""

import json
import shutil
from dataclasses import replace

import pytest

from morphviz.engine.stress import Stress
from morphviz.workspace.format import read_workspace, save_workspace
from morphviz.workspace.state import Workspace


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("settings", [{}, {"consensus": {"preset": "refined", "voicing": 0.3}}])
def test_only_version_1_opens_with_the_plain_consensus(tmp_path, version, settings):
    members = {"settings": settings, "pinned": {"yin": {}}, "reference": {"kind": "detector"}}
    path = tmp_path / "work.json"
    path.write_text(json.dumps({"format": "morphviz-workspace", "version": version, **members}))
    workspace = read_workspace(path)
    for kept in (workspace.settings["consensus"], workspace.pin.settings["consensus"]):
        assert kept["denoise"] is kept["fitted"] is (version == 2)
        assert (kept["subharmonic_cost"] == 0) is (version == 1)
    assert workspace.settings["consensus"]["voicing"] == (0.3 if settings else 0.19)
    assert workspace.recording.reference.plain is (version == 1)
    save_workspace(path, workspace)
    again = read_workspace(path)
    assert (again.settings, again.recording.reference) == (
        workspace.settings,
        workspace.recording.reference,
    )


def test_a_noise_file_moves_with_its_workspace(tmp_path):
    (folder := tmp_path.resolve() / "here").mkdir()
    stress = Stress().with_noise_from(folder / "fan.wav")
    save_workspace(folder / "work.json", replace(Workspace(), stress=stress))
    moved = shutil.move(folder, folder.with_name("there"))
    assert read_workspace(moved / "work.json").stress == stress.with_noise_from(moved / "fan.wav")
