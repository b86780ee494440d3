from dataclasses import replace

import numpy as np
import pytest

from morphviz.contour import Reference
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import Axis
from morphviz.engine.signal import Signal
from morphviz.errors import MorphvizError
from morphviz.files.documents import JsonField
from morphviz.files.examples import EXAMPLES
from morphviz.scene.composer import Composer
from morphviz.scene.scales import axis_scale
from morphviz.scene.scene import Request
from morphviz.scene.spectrograms import wide_band_spectrogram
from morphviz.scoring.failures import Kind
from morphviz.workspace.display import Display
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span, View
from tests.signals import vowel

WORKSPACE = Workspace(Recording(EXAMPLES[0].path))


def test_one_stage_under_different_parameters_has_one_value_axis():
    panels = tuple(
        PanelChoice("morph-time", "clipped_frame", (("clip_ratio", ratio),)) for ratio in (0.1, 0.9)
    )
    workspace = replace(WORKSPACE, panels={"morph-time": panels})
    scene = Composer().final_scene(
        Request(workspace, LoadedRecording(signal=Signal.of(vowel(120, 0.5), 16_000)))
    )
    much, little = (placed.plot for placed in scene.panels)
    assert much.y == little.y
    assert much.y.high > much.traces[0].y.max() > 3 * little.traces[0].y.max()


def test_the_same_stage_of_two_detectors_has_one_value_axis():
    panels = tuple(PanelChoice(name, "clipped_frame") for name in ("morph-time", "autoc"))
    workspace = replace(WORKSPACE, panels={"morph-time": panels})
    scene = Composer().final_scene(
        Request(workspace, LoadedRecording(signal=Signal.of(vowel(120, 0.5), 16_000)))
    )
    ours, theirs = (placed.plot for placed in scene.panels)
    assert (ours.y.low, ours.y.high) == (theirs.y.low, theirs.y.high)
    assert all(np.nanmax(trace.y) < theirs.y.high for trace in theirs.traces)


@pytest.mark.parametrize("page", DETECTORS)
def test_a_silent_frame_has_the_axes_of_a_frame(page):
    scene = Composer().final_scene(
        Request(WORKSPACE.with_page(page), LoadedRecording(signal=Signal.of(np.zeros(8000), 8000)))
    )
    least = {Axis.PERIOD: 10, Axis.FRAME_TIME: 2, Axis.FREQUENCY: 500, Axis.LOG_FREQUENCY: 2}
    for placed in scene.panels:
        assert placed.plot.x.size > least.get(placed.shown.declaration.x, 0), placed.shown


def test_zoomed_out_the_markers_leave_the_contour_free():
    times = np.arange(1000) / 100
    wrong = Reference(times, np.full(1000, 240.0), np.ones(1000, bool))
    request = Request(
        WORKSPACE, LoadedRecording(signal=Signal.of(vowel(120, 10), 16_000), reference=wrong)
    )
    composer = Composer()

    def markers(seconds):
        view = View(Span(1, 1 + seconds), Span(1.4, 1.5), 1.45)
        scene = composer.final_scene(replace(request, workspace=replace(WORKSPACE, view=view)))
        return 2 ** next(t.y for t in scene.contour.traces if t.tone is Kind.HALVING)

    assert markers(2) == pytest.approx(120, rel=0.02)
    assert markers(8).max() < 60


def test_the_wide_band_spectrogram_has_a_tone_and_a_click_in_their_places():
    samples = 0.05 * np.sin(2 * np.pi * 3000 * np.arange(8000) / 8000)
    samples[4000] = 1
    image = wide_band_spectrogram(Signal.of(samples, 8000), Span(0.4, 0.6))
    rows, columns = image.pixels.shape
    hertz = np.interp(image.pixels[:, 10].argmax() + 0.5, (0, rows), image.y)
    time = np.interp(image.pixels[rows // 3].argmax() + 0.5, (0, columns), image.x)
    assert (hertz, time) == (pytest.approx(3000, abs=40), pytest.approx(0.5, abs=0.001))


def test_the_display_comes_back_from_json():
    display = Display({"period": Span(2, 9)}, semitones=True).with_curve_toggled("contour", "pitch")
    assert Display.from_json(JsonField(display.to_json())) == display


@pytest.mark.parametrize("zooms", [{"pitch": [0, 100]}, {"period": [3, 3 + 1e-12]}, {"period": 4}])
def test_a_zoom_that_cannot_be_drawn_is_refused_by_name(zooms):
    with pytest.raises(MorphvizError, match=rf"display\.zooms\.{min(zooms)} must be"):
        Display.from_json(JsonField({"zooms": zooms}, "display"))


@pytest.mark.parametrize(
    ("zoom", "shown"), [((1, 3), (1, 3)), ((4, 9), (4, 9)), ((6, 9), (0, 5)), ((-9, 9), (0, 5))]
)
def test_a_linked_panel_follows_a_zoom_only_into_its_own_data(zoom, shown):
    scale = axis_scale(Axis.FRAME_TIME, 0, 5, Display({"frame_time": Span(*zoom)}), False)
    assert (scale.low, scale.high) == shown
