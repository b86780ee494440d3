"""Files as version 2 writes them. Every later release must open them, so they never change."""

from pathlib import Path

import numpy as np
import pytest

import morphviz
from morphviz.files.reading import Columns, ReadOptions
from morphviz.scene.composer import Composer
from morphviz.scene.scene import load_request
from morphviz.teaching.lessons import read_lesson, save_lesson
from morphviz.teaching.questions import Question
from morphviz.workspace.display import Display
from morphviz.workspace.format import read_workspace
from tests.workspace.test_own import run_all

SAMPLES = Path(__file__).resolve().with_name("version-2")


def scene_of(workspace):
    return Composer().final_scene(load_request(workspace, pytest.fail))


def test_a_workspace_opens_whole():
    workspace = read_workspace(SAMPLES / "workspace.json", run_all)
    assert (workspace.page, workspace.active["hertz"]) == ("steady", 110)
    assert workspace.pin.settings["steady"]["hertz"] == 90
    assert not workspace.settings["consensus"]["fitted"] and workspace.settings["amdf"]["viterbi"]
    assert (workspace.stress.noise, workspace.stress.hum, workspace.stress.snr) == ("hum", 60, 20)
    assert workspace.pin.stress.reverberation == 0.3
    assert workspace.recording.reference.reading == ReadOptions(
        None, 0.01, "hz", Columns(pitch=1, time=0)
    )
    assert workspace.recording.corrections.stretches == ((50, (120, 121.5, 0)),)
    assert workspace.display == Display(
        {"pitch": (80, 200)}, {"contour": {"reference"}}, True, True
    )
    shown = [placed.shown.key for placed in scene_of(workspace).panels]
    assert shown == ["steady/waveform", "other/scored-contour", "amdf/scored-contour"]
    other = morphviz.track(np.zeros(8000), 8000, detector=workspace.detectors["other"]).f0
    assert np.isnan(other[:38]).all() and other[42:95] == pytest.approx(220)


def test_a_lesson_opens_whole_and_survives_saving(tmp_path):
    lesson = read_lesson(SAMPLES / "lesson.json")
    guess, watch = lesson.steps
    assert (guess.equation, guess.is_typeset) == (r"$f = s \circ B$", True)
    assert guess.question == Question("Where do the thresholds go?", ("scaled g",), (2,), True)
    assert (guess.workspace.active["M"], guess.workspace.recording.stem) == (21, "woman")
    assert lesson.main_index == 1 and scene_of(guess.workspace).panels
    assert [placed.shown.panel for placed in scene_of(watch.workspace).panels] == ["growing_path"]
    save_lesson(tmp_path / "again.json", lesson)
    assert read_lesson(tmp_path / "again.json") == lesson
