"""What an animated panel draws is what gave the pitch."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import morphviz
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import PRESETS, Style
from morphviz.engine.signal import Signal
from morphviz.methods.area.values import Verdict
from morphviz.scene.composer import Composer
from morphviz.scene.scene import Request
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span, View
from tests.signals import vowel

ANIMATED = ("morph-time", "autoc", "morph-spectrum", "area", "segment-path")
SHARES = (0, 0.13, 0.4, 0.77, 1)
RATE = 16000


@pytest.fixture(scope="module")
def samples():
    """Two blocks, so that a run can cross the edge at 4 s."""
    clean = vowel(125, 4.5)
    return clean + np.random.default_rng(1).normal(0, 0.1 * clean.std(), len(clean))


class Watched:
    def __init__(self, samples, page, preset="paper", centre=1.0, **changes):
        workspace = Workspace(Recording(Path("a.wav"))).with_page(page).with_preset(page, preset)
        self.workspace = workspace.with_values(page, changes).watching()
        self.view = View(Span(0, 4.5), Span.around(centre, 0.064), centre)
        self.stages = morphviz.analyse(samples, RATE, page, preset, **changes)
        self._signal, self._composer = Signal.of(samples, RATE), Composer()

    def scene(self, share):
        workspace = replace(self.workspace, view=self.view.run_to(share))
        return self._composer.final_scene(Request(workspace, LoadedRecording(signal=self._signal)))

    def at(self, share):
        """The layers by panel and label, before they are thinned."""
        return {
            (placed.shown.panel, trace.raw.label): trace.raw
            for placed in self.scene(share).panels
            for trace in placed.plot.traces
        }

    def now(self, share):
        return self.view.run_to(share).cursor

    def in_view(self, times):
        return (times > self.view.detail.start) & (times < self.view.detail.end)


@pytest.mark.parametrize("page", DETECTORS)
def test_animations_are_offered_and_leave_the_first_picture_alone(page):
    workspace = Workspace().with_page(page)
    assert bool(workspace.animated_panels) == (page in ANIMATED)
    assert not set(workspace.animated_panels) & set(workspace.usual_panels)


@pytest.mark.parametrize("page", ANIMATED)
def test_through_a_run_the_curves_move_and_the_axes_and_legends_do_not(samples, page):
    watched = Watched(samples, page)
    runs = zip(*(watched.scene(share).panels for share in SHARES), strict=True)
    for first, *later in ([placed.plot for placed in run] for run in runs):
        for plot in later:
            assert (plot.x, plot.y) == (first.x, first.y)
            assert plot.labels_of_curves == first.labels_of_curves
            assert plot.traces != first.traces


def test_the_other_panels_and_the_status_stay_on_the_frame_that_is_watched(samples):
    watched = Watched(samples, "autoc")
    usual = PanelChoice("autoc", "autocorrelation")
    watched.workspace = watched.workspace.with_panel(usual, True)
    early, late = watched.scene(0.1), watched.scene(0.9)
    assert early.status == late.status and early.status.startswith("1.00 s")
    assert early.panels[0].shown == usual and early.panels[0].plot == late.panels[0].plot


@pytest.mark.parametrize("M", [3, 9])
def test_the_elements_touch_the_spectrum_and_their_middle_is_the_envelope(samples, M):
    watched = Watched(samples, "morph-spectrum", M=M)
    x, hertz = watched.stages["log_spectrum"].at(1.0), watched.stages["log_spectrum"].x
    for share in SHARES:
        k, heights = round(share * (len(x) - 1)), []
        slide, grow = (placed.plot for placed in watched.scene(share).panels)
        bars = [t for t in slide.traces if t.style is Style.BOLD and t.tone.name == "PITCH"]
        for bar, touching in zip(bars, (np.min, np.max), strict=True):
            covered = (hertz >= bar.x[0]) & (hertz <= bar.x[1])
            assert covered[k] and (covered.sum() == M or share in (0, 1))
            assert bar.y[0] == touching(x[covered])
            heights.append(bar.y[0])
        assert np.mean(heights) == pytest.approx(watched.stages["envelope"].at(1.0)[k])
        (residue,) = (t for t in grow.traces if t.style is Style.BOLD)
        assert np.array_equal(residue.raw.y, watched.stages["residue"].at(1.0)[: k + 1])


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("page", ["morph-time", "autoc"])
def test_the_drawn_product_sums_to_the_autocorrelation(samples, page, preset):
    watched = Watched(samples, page, preset)
    r = watched.stages["autocorrelation"].at(1.0)
    for share in SHARES:
        drawn = watched.at(share)
        frame, copy = (drawn["shifting_frame", n].y for n in ("frame c(n)", "its copy, τ later"))
        lag = round(drawn["growing_autocorrelation", "this shift"].x[0] * 8)
        assert np.array_equal(copy[lag:], frame[: len(frame) - lag])
        total = sum(drawn["shifted_product", name].y.sum() for name in ("adds", "takes away"))
        assert total / (frame**2).sum() == pytest.approx(r[lag], abs=1e-5)
        curve = drawn["growing_autocorrelation", "correlation r(τ)"].y
        assert np.array_equal(curve[~np.isnan(curve)], r if share == 1 else r[: lag + 1])
        assert len(drawn["growing_autocorrelation", "peak"].x) == (share == 1)
    assert lag == round(8000 / watched.stages["raw_contour"].at(1.0)) == 64


@pytest.mark.parametrize("centre", [1.0, 4.0])
def test_areas_get_their_verdicts_as_the_cursor_passes_them(samples, centre):
    watched = Watched(samples, "area", centre=centre)
    areas = watched.stages["areas"]
    for share in SHARES:
        drawn, is_past = watched.at(share), areas.times <= watched.now(share)
        stems = {name: drawn["judged_areas", name].x for name in ("accepted", "to come")}
        stems = {name: times[watched.in_view(times)] for name, times in stems.items()}
        here = watched.in_view(areas.times)
        is_accepted = here & is_past & (areas.verdicts == Verdict.ACCEPTED)
        assert stems["accepted"] == pytest.approx(areas.times[is_accepted])
        assert stems["to come"] == pytest.approx(areas.times[here & ~is_past])
        filled = drawn["judged_lobes", "accepted"]
        assert not filled.y[filled.x > watched.now(share)].any()
    assert is_accepted.sum() >= 8


def test_a_lobes_sum_grows_to_its_area_and_meets_the_level_that_judged_it(samples):
    watched = Watched(samples, "area")
    area = watched.stages["areas"].accepted.between(0.99, 1.01).where([0])
    share = (area.times[0] - 1e-7 - watched.view.detail.start) / watched.view.detail.length
    drawn, largest = watched.at(share), watched.stages["prominent"].largest
    assert drawn["judged_areas", "summing"].y == pytest.approx(area.values / largest, rel=1e-4)
    assert drawn["judged_areas", "must reach"].y[-1] == pytest.approx(area.last[0] / 2 / largest)


@pytest.mark.parametrize("changes", [{}, {"preset": "refined"}, {"pieces": True}], ids=str)
def test_the_path_grows_along_drawn_edges_into_the_one_that_gave_the_pitch(samples, changes):
    watched = Watched(samples, "segment-path", **changes)
    for share in SHARES:
        drawn = watched.at(share)
        like, unlike, path = (
            {
                tuple(np.r_[x[:2], y[:2]])
                for x, y in zip(*np.reshape([s.x, s.y], (2, -1, 3)), strict=True)
            }
            for s in (drawn["growing_path", name] for name in ("like pair", "unlike pair", "path"))
        )
        assert {edge for edge in path if edge[0] > watched.view.detail.start} <= like | unlike
        assert watched.now(share) - 0.009 < max(edge[1] for edge in path) <= watched.now(share)
    watched.view = replace(watched.view, range=Span(4, 4.5), detail=Span(4.4, 4.5))
    arcs, whole = watched.at(1)["growing_cuts", "path"], watched.stages["path"].between(4.33, 5)
    assert len(arcs.x) > 10
    assert np.array_equal([arcs.x, arcs.ends], [whole.times, whole.ends])
