"""Compare on a recording whose contours do not fit the cache together."""

from dataclasses import replace

from morphviz.engine import analysis
from morphviz.files.examples import UTTERANCE
from morphviz.scene.composer import Composer
from morphviz.scene.scene import load_request
from morphviz.workspace.pages import COMPARE
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace


def test_every_detector_gets_a_score_and_a_cursor_step_computes_no_contour(monkeypatch):
    monkeypatch.setattr(analysis, "_CONTOUR_BYTES", 5000)
    workspace = Workspace(Recording(UTTERANCE.path).with_companions()).with_page(COMPARE)
    workspace = workspace.with_panels(tuple(workspace.offered_panels()))
    composer, request = Composer(), load_request(workspace, print)
    scene = composer.final_scene(request)
    assert [p.shown.detector for p in scene.panels if "FFE" in p.plot.title] == [
        *workspace.detectors
    ]
    computed = composer.analysed(request).analysis.computed
    computed.clear()
    stepped = replace(workspace, view=scene.view.stepped(1, False))
    assert next(composer.scenes(replace(request, workspace=stepped))).is_final
    assert not computed
