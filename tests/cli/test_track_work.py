"""`track` exports what the user has corrected, and says so. Scores do without it."""

import csv
import io
import json
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from morphviz.workspace.format import save_workspace
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.work import Work
from morphviz.workspace.work_store import open_store
from tests.signals import vowel
from tests.works import add_work, contents, correction, old_workspace


@pytest.fixture
def sound(tmp_path):
    (tmp_path / "corpus").mkdir()
    soundfile.write(sound := tmp_path / "corpus" / "a.wav", vowel(120, 1), 16_000)
    add_work(sound, correction(10, 240) | correction(40, 0))
    return sound


def pitches(text, *frames):
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1)[frames, 1].round(-1).tolist()


def test_corrections_are_applied_and_counted_unless_they_are_left_out(run, sound, tmp_path):
    before = contents(sound.parent)
    result = run("track", "corpus", "-o", "out", "--doubt")
    assert result.messages == ["morphviz: corpus/a.wav: 2 corrections applied."]
    text = (tmp_path / "out" / "a.csv").read_text()
    assert pitches(text, 15, 30, 45) == [240, 120, 0] and "\n0.45,0,0.0000\n" in text
    plain = run("track", sound, "--no-corrections")
    assert pitches(plain.out, 15, 45) == [120, 120] and not plain.messages
    assert contents(sound.parent) == before


def test_the_table_by_label_has_them(run, sound):
    grid = '"ooTextFile"\n"TextGrid"\n0 1 <exists> 1 "IntervalTier" "w" 0 1 1 0.095 0.295 "a"'
    sound.with_suffix(".TextGrid").write_text(grid)
    (row,) = csv.DictReader(io.StringIO(run("track", sound, "--by", "w").out))
    assert (float(row["corrected"]), float(row["max_hz"])) == (0.5, 240)


def test_a_changed_sound_is_tracked_without_them_and_with_a_warning(run, sound):
    soundfile.write(sound, vowel(120, 0.9), 16_000)
    result = run("track", sound)
    assert pitches(result.out, 15) == [120] and "is kept aside" in result.messages[0]


def test_a_contour_that_differs_from_what_was_ticked_gets_a_warning(run, sound):
    add_work(sound, Work(confirmed=(correction(60, 120) | correction(80, 60)).corrections))
    result = run("track", sound)
    assert "differs from 1 of the stretches" in result.messages[0]
    assert pitches(result.out, 85) == [120]


def test_scores_judge_the_detector_without_them(run, sound):
    np.savetxt(sound.with_suffix(".f0.csv"), [(n / 100, 120) for n in range(10, 90)], "%g", ",")
    assert '"ffe": 0.0' in json.dumps(json.loads(run("evaluate", sound, "--json").out))


@pytest.mark.parametrize("version", [1, 2])
def test_an_old_workspace_is_tracked_with_its_own_corrections_on_top(run, sound, version):
    stored = old_workspace(sound.with_name("w.json"), sound, correction(15, 60, 15), version)
    result = run("track", stored)
    assert pitches(result.out, 12, 17, 25, 45) == [240, 60, 60, 0]
    assert "from 0.15 to 0.19 s" in result.messages[0]
    assert "the workspace w.json is kept aside" in run("track", sound).messages[0]


def test_a_workspace_brings_its_settings_and_no_work_that_has_been_changed_since(run, sound):
    then = Recording(sound, work_made_on=open_store(sound).key).with_work(correction(10, 60))
    workspace = Workspace(then).with_page("autoc").with_values("autoc", {"fmin": 70})
    save_workspace(stored := sound.with_name("w.json"), workspace)
    assert run("track", stored).out == run("track", sound, "--detector=autoc", "--set=fmin=70").out
    assert "Work from w.json is kept aside" in run("track", stored).messages[0]
    save_workspace(stored, replace(workspace, recording=Recording()))
    assert "no recording to track" in run("track", stored).messages[0]
