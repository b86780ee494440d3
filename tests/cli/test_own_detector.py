"""`--detector FILE.py`."""

import json
import os
import shutil

import pytest

from morphviz.batch import recordings
from morphviz.detectors import DETECTORS
from morphviz.files.examples import UTTERANCE
from morphviz.workspace.format import save_workspace
from morphviz.workspace.own import with_own
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace

STEADY = """
import os
print("loaded")

def pitch(samples, rate, *, hertz=120.0):
    print("called")
    open(f"process-{os.getpid()}", "w").close()
    return [0, len(samples) / rate], [hertz, hertz]
"""


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine.py").write_text(STEADY)
    return "mine.py"


def test_track_takes_a_file_and_its_keywords_and_keeps_its_prints_apart(run, mine):
    result = run("track", UTTERANCE.path, "--detector", mine, "--set", "hertz=1000")
    header, *rows = result.out.splitlines()
    assert header == "time_s,f0_hz" and {float(row.split(",")[1]) for row in rows} == {1000}
    assert {"loaded", "called"} <= set(result.messages)


def test_detectors_lists_a_files_parameters(run, mine):
    assert "hertz=120  a number" in run("detectors", "--detector", mine).out


def test_other_processes_score_it_as_this_one_does(run, mine, tmp_path, monkeypatch):
    for stem in "ab":
        shutil.copy(UTTERANCE.path, f"{stem}.flac")
        shutil.copy(UTTERANCE.path.with_suffix(".f0.csv"), f"{stem}.f0.csv")
    words = "evaluate", ".", "--detector", mine, "--set", "hertz=110", "--json", "--failures"
    monkeypatch.setattr(recordings, "_WORTH_A_POOL_BYTES", 0)
    monkeypatch.setattr(recordings, "cores", lambda: 2)
    pooled = json.loads(run(*words).out)
    assert list(tmp_path.glob("process-*")) and not (tmp_path / f"process-{os.getpid()}").exists()
    monkeypatch.setattr(recordings, "cores", lambda: 1)
    assert json.loads(run(*words).out) == pooled and pooled["detectors"]["mine"]["rpa"] > 0


def test_a_mistake_is_one_line_with_its_place(run, tmp_path):
    (tmp_path / "bad.py").write_text("def pitch(samples, rate):\n    return times, f0\n")
    result = run("track", UTTERANCE.path, "--detector", "bad.py")
    assert (result.status, result.out, len(result.messages)) == (1, "", 1)
    assert "bad.py, line 2: NameError" in result.messages[0]


@pytest.mark.parametrize("picture", [["figure", "-o"], ["--screenshot"]], ids=lambda p: p[0])
def test_a_document_runs_no_code_unless_the_command_names_it(run, mine, tmp_path, picture, qapp):
    workspace, name = with_own(Workspace(Recording(UTTERANCE.path)), DETECTORS.find(mine))
    save_workspace(tmp_path / "saved.json", workspace.with_page(name))
    (tmp_path / mine).write_text(STEADY + "open('ran', 'w').close()")
    refused = run(*picture, "out.png", "saved.json")
    assert refused.status == 1 and f"--detector {tmp_path / mine}" in refused.messages[-1]
    assert not (tmp_path / "ran").exists() and not (tmp_path / "out.png").exists()
    assert run(*picture, "out.png", "saved.json", "--detector", mine).status == 0
    assert (tmp_path / "ran").exists() and list(tmp_path.glob("process-*"))
    (tmp_path / mine).unlink()
    without = run(*picture, "out.png", "saved.json")
    assert without.status == 0 and "is missing" in without.messages[-1]


def test_evaluate_scores_each_detector_that_is_named(run, mine, tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / mine).write_text(STEADY.replace("[hertz, hertz]", "[hertz / 2] * 2"))

    def scores(*names, changes=()):
        options = [word for name in names for word in ("--detector", name)]
        return json.loads(run("evaluate", UTTERANCE.path, "--json", *options, *changes).out)

    change = "--set", "hertz=130"
    together = scores(mine, "yin", f"old/{mine}", changes=change)["detectors"]
    assert list(together) == [mine, "yin", f"old/{mine}"]
    assert together["yin"] == scores("yin")["detectors"]["yin"]
    for file in (mine, f"old/{mine}"):
        assert together[file] == scores(file, changes=change)["detectors"]["mine"]


def test_evaluate_points_out_a_detector_that_finds_nothing(run, mine):
    note = "mine calls every frame unvoiced"
    words = "evaluate", UTTERANCE.path, "--detector", mine
    assert note in run(*words, "--set", "hertz=0").messages[-1]
    assert not any(note in message for message in run(*words).messages)


def test_a_file_is_not_run_without_its_suffix_but_is_pointed_to(run, mine):
    result = run("track", UTTERANCE.path, "--detector", "mine")
    assert (
        result.status == 1 and len(result.messages) == 1 and "write mine.py" in result.messages[0]
    )
