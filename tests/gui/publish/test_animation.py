import json

import av
import numpy as np
import pytest

from morphviz.detectors.declare import Number
from morphviz.files.video import write_video
from morphviz.gui.publish import animation
from morphviz.scoring.trials import spread
from morphviz.teaching.sliders import find_slider, offered_sliders
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.snippets import caption
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span, View
from tests.gui.publish.readers import changed, frames

BAR = 70  # rows of pixels, in which the value and the slider stand


@pytest.fixture
def work(speech, tmp_path):
    head = {"format": "morphviz-workspace", "version": 2, "recording": speech.name}
    view = {"range": [0, 1], "detail": [0.3, 0.35]}
    shown = {"contour": False, "view": view, "panels": {"morph-time": ["thresholds"]}}
    (tmp_path / "work.json").write_text(json.dumps(head | shown))


def element(pixels):
    """The first and the last column of the structuring element, which is olive."""
    red, green, blue = np.moveaxis(pixels[len(pixels) // 2 :].astype(int), 2, 0)
    columns = np.flatnonzero(((abs(red - green) < 30) & (green - blue > 70)).sum(axis=0) > 1)
    return columns[0], columns[-1]


def test_a_sweep_lengthens_the_element_on_axes_that_hold_still(figure, work):
    assert figure("work.json --animate M=95:101 -o a.gif") == (0, [])
    shown = frames("a.gif", every=10)
    lengths = np.array([np.ptp(element(pixels)) for pixels in shown])
    assert len(set(lengths)) == 4 and (np.diff(lengths) >= 0).all()
    assert lengths[-1] / lengths[0] == pytest.approx(101 / 95, abs=0.01)
    assert changed(shown[0][BAR:-60, :110], shown[-1][BAR:-60, :110]) == 0
    assert changed(shown[0][:BAR], shown[-1][:BAR]) > 0


def test_the_cursor_runs_across_the_close_up(figure, work, monkeypatch):
    monkeypatch.setattr(animation, "_SECONDS", 1)
    assert figure("work.json --animate cursor --no-caption -o a.mp4") == (0, [])
    shown = np.array(frames("a.mp4"))[10:-10, 2 * BAR :, :, 0]  # between the rests at both ends
    places = np.abs(shown - np.median(shown, axis=0)).sum(axis=1).argmax(axis=1)
    assert np.diff(places) == pytest.approx([1450 / 9] * 7, rel=0.05)
    with av.open("a.mp4") as video:  # what slide programs play
        codec = video.streams.video[0].codec_context
        assert (codec.name, codec.pix_fmt) == ("h264", "yuv420p")


@pytest.mark.parametrize("name", ["a.gif", "a.MP4"])
def test_pictures_keep_their_colours_and_their_time(name, tmp_path):
    colours, ticks = np.array([[216, 27, 96], [0, 158, 115], [255, 255, 255]], np.uint8), [10, 1, 4]
    shots = [(np.tile(colour, (48, 64, 1)), n) for colour, n in zip(colours, ticks, strict=True)]
    write_video(tmp_path / name, shots, lambda: None)
    shown = np.array([pixels[20, 20] for pixels in frames(tmp_path / name)], int)
    assert np.abs(shown - np.repeat(colours, ticks, axis=0)).max() <= 4
    with av.open(tmp_path / name) as video:
        assert video.duration / av.time_base == pytest.approx(1.5)


@pytest.mark.parametrize("page", Workspace().settings)
def test_every_stop_of_every_slider_is_a_value_that_it_takes(page):
    for slider in offered_sliders(workspace := Workspace().with_page(page)):
        possible = slider.possible(workspace)
        stops = spread(slider.parameter, 35, (possible[-1], possible[0]))
        assert (stops[0], stops[-1]) == (possible[-1], possible[0])
        assert all(slider.parameter.parse(stop) == stop for stop in stops)
        if isinstance(slider.parameter, Number):
            assert stops == sorted(set(stops), reverse=True)


def test_a_slider_says_whose_it_is_where_two_detectors_have_it():
    alone = Workspace()
    both = alone.with_panels([*alone.chosen_panels, PanelChoice("autoc", "autocorrelation")])
    for workspace, name, text in (
        (alone, "clip_ratio", "Clip ratio = 0.5"),
        (both, "autoc.clip_ratio", "AUTOC: Clip ratio = 0.5"),
    ):
        assert find_slider(offered_sliders(workspace), name).text(0.5) == text


def test_a_caption_names_the_frame_that_an_animation_holds():
    usual, view = Workspace(), View(Span(0, 1), Span(0.3, 0.4), 0.31)
    assert "frame at 0.31 s" in caption(usual, view, [])
    assert "frame at 0.35 s" in caption(usual.with_panels(usual.animated_panels), view, [])
