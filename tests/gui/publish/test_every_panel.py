"""Whatever the window can show can be exported."""

from pathlib import Path

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from morphviz.detectors import DETECTORS
from morphviz.gui.plot.figure import Figure
from morphviz.plugin import Choice, Switch
from morphviz.workspace.pages import PanelChoice
from tests.gui.publish.readers import picture


def exported(scene):
    """Draws each panel alone and then all together, and returns their names."""
    figures = [Figure.of_panel(scene, panel.shown) for panel in scene.panels]
    for figure in [*figures, Figure.of_view(scene)]:
        assert np.ptp(np.frombuffer((image := figure.image(0.2)).constBits(), "u4")), image
    return {panel.shown.panel for panel in scene.panels}


@pytest.mark.parametrize("name", DETECTORS)
def test_every_panel_exports_with_inspect_closed_and_open(user, truth, name):
    session, declared = user.session, DETECTORS[name].panel
    truth.write_text(truth.read_text().replace(",200", ",300"))  # so that there is a failure
    user.drop(truth)
    every = tuple(PanelChoice(name, key) for key in declared)
    seen = set()
    for workspace in with_every_option(session.workspace.with_page(name), name):
        if new := tuple(p for p in every if p.panel not in seen and workspace.is_available(p)):
            session.edit(workspace.with_panels(new))
            user.settle()
            seen |= exported(session.current_scene)
    assert seen == set(declared)
    session.edit(session.workspace.with_panels(every[:0]))
    user.press("N")
    assert user.inspector.isVisible() and exported(session.current_scene)


def with_every_option(workspace, name):
    """Some panels appear only with a switch, a choice or a low range."""
    for preset in ("paper", "refined"):
        yield (usual := workspace.with_preset(name, preset))
        for parameter in DETECTORS[name].parameters:
            if isinstance(parameter, Choice | Switch):
                for value in getattr(parameter, "options", (True, False)):
                    yield usual.with_values(name, {parameter.name: value})
    yield workspace.with_values(name, {"fmin": 30})


def test_the_waveform_that_inspect_adds_is_exported_and_copied(user, truth, tmp_path):
    truth.write_text(truth.read_text().replace(",200", ",300"))
    user.drop(truth)
    user.press("5", "N")
    assert "waveform" in user.panels
    assert picture(user.export(tmp_path / "a.png", "Figure").read_bytes()).std() > 10
    QApplication.clipboard().clear()
    user.press("Ctrl+Shift+C")
    assert not QApplication.clipboard().image().isNull()


def test_the_stored_sample_exports_with_its_own_detector(figure, monkeypatch, tmp_path):
    monkeypatch.chdir(Path(__file__).parents[2] / "workspace" / "version-2")
    assert figure(f"workspace.json --detector steady.py -o {tmp_path}/a.svg")[0] == 0
    assert "Waveform" in (tmp_path / "a.svg").read_text("utf-8")
