"""How the reference and the recording's facts are drawn on the stages."""

from dataclasses import replace

import numpy as np
import pytest

from morphviz.contour import Reference
from morphviz.detectors.declare import Role, Style
from morphviz.engine.signal import Signal
from morphviz.scene.composer import Composer
from morphviz.scene.scene import Request
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from tests.signals import vowel


def area_plots(samples, tmp_path, reference=None):
    workspace = Workspace(Recording(tmp_path / "a.wav")).with_page("area")
    request = Request(
        workspace, LoadedRecording(signal=Signal.of(samples, 16000), reference=reference)
    )
    scene = Composer().final_scene(replace(request, is_inspecting=True))
    return {placed.shown.panel: placed.plot for placed in scene.panels}


def test_the_references_period_is_a_length_and_not_a_row_of_marks(tmp_path):
    reference = Reference(np.arange(60) / 100, np.full(60, 125.0), np.ones(60, bool))
    traces = area_plots(vowel(125), tmp_path, reference)["marks"].traces
    (bar,) = [trace for trace in traces if trace.tone is Role.REFERENCE]
    assert (bar.label, bar.style) == ("one reference period", Style.RULER)
    assert np.ptp(bar.x) == pytest.approx(1 / 125)


@pytest.mark.parametrize("seconds", [3, 40])  # a long recording is measured in excerpts
def test_the_polarity_lobes_are_drawn_at_their_own_time(tmp_path, seconds):
    samples = np.tile(vowel(125, 1), seconds) / 4
    samples[(seconds - 1) * 16000 + 4000 :][:4000] *= 4
    plot = area_plots(samples, tmp_path)["deciding_lobes"]
    (wave,) = [trace for trace in plot.traces if trace.label == "signal s(n)"]
    assert plot.x.label == "time in the recording (s)"
    assert seconds - 0.77 < plot.x.low < plot.x.high < seconds - 0.48
    there = np.interp(wave.x, np.arange(len(samples)) / 16000, samples)
    assert np.corrcoef(wave.y, there)[0, 1] > 0.99
