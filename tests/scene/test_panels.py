"""Every declared panel, composed without Qt."""

from dataclasses import replace

import numpy as np
import pytest

import morphviz
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import PRESETS, Number
from morphviz.engine.signal import Signal
from morphviz.files.examples import EXAMPLES
from morphviz.scene.composer import Composer
from morphviz.scene.diagram import block_layout
from morphviz.scene.scene import Request, load_request
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.pages import DECLARED, PanelChoice
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace


@pytest.fixture(scope="module")
def utterance():
    return load_request(Workspace(Recording(EXAMPLES[0].path).with_companions()), pytest.fail)


def with_every_panel(workspace, page, preset="paper"):
    panels = tuple(PanelChoice(page, panel.key) for panel in DECLARED[page].panels)
    return replace(workspace.with_page(page).with_preset(page, preset), panels={page: panels})


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("page", DETECTORS)
def test_on_a_vowel_every_panel_shows_something_and_names_it(utterance, page, preset):
    workspace = with_every_panel(utterance.workspace, page, preset)
    scene = Composer().final_scene(replace(utterance, workspace=workspace))
    assert len(DECLARED[page].panel) == len(DECLARED[page].panels)
    for placed in scene.panels:
        plot = placed.plot
        assert plot.title and plot.x.label and plot.y.label and not plot.note, placed.shown
        assert plot.x.low < plot.x.high and plot.y.low < plot.y.high
        named = {trace.tone for trace in plot.traces if trace.label}
        assert {trace.tone for trace in plot.traces if len(trace.x)} <= named, placed.shown


@pytest.mark.parametrize("page", DECLARED)
@pytest.mark.parametrize(
    "samples", [np.zeros(1), np.zeros(8000), np.sin(np.arange(160))], ids=["one", "zeros", "short"]
)
def test_every_panel_copes_with_next_to_no_sound(page, samples):
    for preset in PRESETS:
        workspace = with_every_panel(Workspace(Recording(EXAMPLES[0].path)), page, preset)
        scene = Composer().final_scene(
            Request(workspace, LoadedRecording(signal=Signal.of(samples, 8000)))
        )
        assert scene.panels and scene.status


@pytest.mark.parametrize("page", DETECTORS)
def test_every_panel_copes_with_each_slider_at_its_ends(utterance, page):
    composer, usual = Composer(), with_every_panel(utterance.workspace, page, "refined")
    for number in (p for p in DECLARED[page].parameters if isinstance(p, Number)):
        ends = {"fmin": (30, 499), "fmax": (61, 1200)}.get(number.name, (number.low, number.high))
        for value in ends:
            workspace = usual.with_values(page, {number.name: value})
            scene = composer.final_scene(replace(utterance, workspace=workspace))
            assert all(np.isfinite([p.plot.y.low, p.plot.y.high]).all() for p in scene.panels)


@pytest.mark.parametrize("page", DETECTORS)
def test_the_drawn_contour_is_the_one_that_python_gives(utterance, page):
    recording = morphviz.load(EXAMPLES[0].path)
    track = morphviz.track(recording.samples, recording.rate, page)
    scene = Composer().final_scene(
        replace(utterance, workspace=utterance.workspace.with_page(page))
    )
    drawn = next(trace for trace in scene.contour.traces if trace.label == "pitch")
    voiced = ~np.isnan(drawn.y)
    assert set(drawn.y[voiced]) == set(np.log2(track.f0[~np.isnan(track.f0)]))


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("page", DETECTORS)
def test_in_a_diagram_arrows_point_right_and_no_blocks_share_a_place(page, preset):
    blocks = block_layout(DETECTORS[page].preset(preset))
    assert len({(block.column, block.row) for block in blocks.values()}) == len(blocks)
    assert all(blocks[i].column < b.column for b in blocks.values() for i in b.inputs)
    assert blocks["sound"].feeds_contour and blocks["contour"].feeds_contour
