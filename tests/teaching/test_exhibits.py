"""The voice lab and the sorted success, beyond what the lessons say of them."""

from dataclasses import replace

import numpy as np
import pytest

from morphviz.detectors import DETECTORS
from morphviz.exhibits import VOICE_LAB
from morphviz.scene.composer import Composer
from morphviz.scene.scene import load_request
from morphviz.teaching.lessons import find_lesson
from morphviz.workspace.listening import stage_audio
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span
from tests.teaching.picture import Picture, near

LAB = Workspace(page=VOICE_LAB.name).with_values(VOICE_LAB.name, {"tract": "resonators"})
MOVED = {"tract": "paper", "lips": True}


@pytest.mark.parametrize("parameter", VOICE_LAB.parameters, ids=lambda parameter: parameter.name)
def test_each_slider_changes_the_sound_that_is_drawn_and_analysed(parameter):
    before = Picture(LAB, ())
    after = before.supposing(**{parameter.name: MOVED.get(parameter.name) or parameter.high})
    heard = after.scene.recording.signal.samples
    assert np.abs(heard - before.scene.recording.signal.samples).max() > 0.001
    assert np.array_equal(after.panels[0].wave("speech", 0, 1), heard)


@pytest.mark.parametrize("stage", ["pulse", "response", "speech"])
def test_each_part_of_the_voice_is_heard_at_its_pitch(stage):
    lab = Picture(LAB, ()).supposing(f0=100)
    audio = stage_audio(lab.scene.recording.signal, lab.workspace.on_page, stage, Span(0.2, 0.8))
    samples = np.concatenate(list(audio.chunks()))
    samples -= samples.mean()
    lags = np.arange(20, 130)
    period = lags[np.argmax([samples[lag:] @ samples[:-lag] for lag in lags])]
    assert near(audio.rate / period, 100)


@pytest.mark.parametrize("detector", DETECTORS)
def test_the_lab_feeds_each_detector_with_its_exact_pitch(detector):
    workspace = LAB.with_values(VOICE_LAB.name, {"f0": 120, "glide": 5, "N1": 35, "N2": 12})
    picture = Picture(workspace.with_page(detector).with_preset(detector, "refined"), ())
    assert picture.scene.score.frames == 100 and picture.scene.score.ffe < 5


def test_the_last_success_curves_stay_faintly_while_new_ones_are_scored():
    workspace, composer = find_lesson("cheapest-path").steps[-1].workspace, Composer()
    request = load_request(workspace, print)
    scored = composer.final_scene(request)
    quieter = replace(scored.request, workspace=workspace.with_values("stress", {"snr": 20}))
    scenes = scored, next(composer.scenes(quieter)), composer.final_scene(quieter)
    before, first, last = (scene.panels[0].plot for scene in scenes)
    assert first.note == "Scoring…" and first.traces[0].opacity < 1
    assert np.array_equal(first.traces[0].y, before.traces[0].y)
    assert not last.note and last.traces[0].y.mean() > before.traces[0].y.mean()
