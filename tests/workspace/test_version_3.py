"""Files as version 3 writes them. Every later release must open them, so they never change."""

from pathlib import Path

import numpy as np
import pytest

from morphviz.scene.step_text import step_text
from morphviz.teaching.lessons import read_lesson, save_lesson
from morphviz.workspace.format import read_workspace, save_workspace
from morphviz.workspace.work_store import open_store
from tests.workspace.test_version_2 import scene_of

SAMPLES = Path(__file__).resolve().with_name("version-3")


def test_a_workspace_that_needs_a_reference_gets_an_estimate():
    scene = scene_of(read_workspace(SAMPLES / "workspace.json"))
    assert scene.recording.reference.is_estimate and "FFE" in scene.panels[1].plot.title


def test_a_lessons_fields_and_language_open_and_survive_saving(tmp_path):
    lesson = read_lesson(SAMPLES / "lesson.json")
    (step,) = lesson.steps
    scene = scene_of(step.workspace)
    words = step_text(step, scene)
    *start, period, _ = words.text.split()
    assert " ".join(start) == "M = 91 a 21, 10 dB, {1, 2}. Perioda je"
    truth = step.workspace.recording.path.with_suffix(".f0.csv")
    pitch = np.interp(0.53, *np.genfromtxt(truth, delimiter=",", skip_header=1).T)
    assert float(period) == pytest.approx(1000 / pitch, abs=0.1)
    assert (words.question, words.task, lesson.language) == ("Kolik v 0.53 s?", "Klávesa S.", "cs")
    assert step_text(step, scene, on_page=True).task == "Posuvník."
    save_lesson(tmp_path / "again.json", lesson)
    assert read_lesson(tmp_path / "again.json") == lesson


def test_maps_and_the_pinned_recording_open_and_survive_saving(tmp_path):
    workspace = read_workspace(SAMPLES / "maps.json")
    over_time, pair, folder = (placed.plot for placed in scene_of(workspace).panels)
    assert over_time.cells.grid.axes[0].values == (21, 23, 25)
    assert "pinned: man.flac" in over_time.labels_of_curves
    assert pair.title.startswith("Map of Clipper × Signal to noise") and pair.cells.ffe.shape == (
        3,
        2,
    )
    assert folder.title.startswith("Map of M on the synthetic examples")
    save_workspace(tmp_path / "again.json", workspace)
    assert read_workspace(tmp_path / "again.json") == workspace


def test_a_contour_may_keep_its_times():
    kept, shifted = read_workspace(SAMPLES / "contours.json").recording.contours
    assert (kept.track.times[1], shifted.track.times[1]) == (0, 0.03)


def test_a_copy_of_the_work_says_what_it_was_made_on():
    workspace = read_workspace(SAMPLES / "work.json")
    recording = workspace.recording
    assert recording.work.summary == "1 correction and 1 check" and recording.is_done
    assert recording.work_made_on == open_store(recording.path).key
    assert [shown.panel for shown in workspace.visible_panels()] == ["waveform"]
