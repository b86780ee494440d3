import csv
import json
from pathlib import Path

import numpy as np
import pytest
import soundfile

from tests.signals import vowel

AUTOC = "--detector", "autoc"


@pytest.fixture
def corpus(run):
    (folder := Path("corpus")).mkdir()
    for pitch in (90, 210):
        soundfile.write(folder / f"{pitch}.wav", vowel(pitch, 0.3), 16000)
        rows = np.column_stack([np.arange(30) / 100, np.full(30, pitch)])
        np.savetxt(folder / f"{pitch}.f0.csv", rows, "%g", ",")
    return folder


def test_each_point_is_what_evaluate_gives(run, corpus):
    found = json.loads(run("sweep", corpus, *AUTOC, "--over", "fmin=60:130", "--json").out)
    assert (found["detector"], found["against"]) == ("autoc", "reference")
    assert found["best"]["fmin"] <= 92
    for point in found["points"][::15]:
        scored = run("evaluate", corpus, *AUTOC, "--set", f"fmin={point.pop('fmin')}", "--json")
        alone = json.loads(scored.out)["detectors"]["autoc"]
        files = [(each["file"], each["ffe"]) for each in point.pop("files")]
        assert files == [(each["file"], each["ffe"]) for each in alone.pop("files")]
        assert point == pytest.approx(alone)


def test_a_bad_file_is_reported_and_the_rest_go_on(run, corpus):
    (corpus / "100.wav").write_text("no sound")
    status, out, (message,) = run("sweep", corpus, *AUTOC, "--over", "clipper")
    assert status == 1 and "100.wav" in message
    assert "2 recordings, pooled, against the references" in out and "three-level" in out


def test_every_output_says_that_an_estimate_stands_in(run, corpus):
    (corpus / "90.f0.csv").unlink()
    words = "sweep", corpus / "90.wav", *AUTOC, "--over", "clipper"
    assert "against the estimate of consensus" in run(*words).out
    assert json.loads(run(*words, "--json").out)["against"] == "consensus"
    assert run(*words, "-o", "map.svg").status == run(*words, "-o", "map.csv").status == 0
    for name in ("map.svg", "map.csv"):
        assert "the estimate of consensus" in Path(name).read_text("utf-8")
    assert "for 1 without one the estimate" in run("sweep", corpus, *words[2:]).out


def test_consensus_shows_changes_and_claims_no_error(run, corpus):
    (corpus / "90.f0.csv").unlink()
    words = "sweep", corpus / "90.wav", "--over", "fmax=70:72"
    found = json.loads(run(*words, "--json").out)
    assert found["best"] is None
    assert all(point["ffe"] is None and point["changed"] > 50 for point in found["points"])
    assert "FFE" not in run(*words).out
    assert "1 without a reference are left out" in run("sweep", corpus, *words[2:]).messages[0]


def test_a_pair_as_a_table_a_csv_and_a_figure(run, corpus):
    words = "sweep", corpus, "--detector", "morph-spectrum", "--over", "M=5:7", "--over", "P=6:8"
    out = run(*words).out
    assert out.count("*") == 1 and "Best: M = " in out
    run(*words, "-o", "pair.csv")
    rows = list(csv.DictReader(Path("pair.csv").read_text().splitlines()))
    assert len(rows) == 18 and [row["frames"] for row in rows[::6]] == ["60", "30", "30"]
    assert run(*words, "-o", "pair.svg") == (0, "", [])
    assert "Map of M × P on corpus, 2 recordings" in Path("pair.svg").read_text("utf-8")


def test_a_figure_shows_the_map_of_a_recording_or_of_a_folder(run, corpus):
    for source, title in ((corpus / "90.wav", "Map of M<"), (corpus, "Map of M on corpus")):
        assert run("figure", source, "--over", "M=21:41", "-o", "map.svg") == (0, "", [])
        assert title in Path("map.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--over", "P"], "--detector chooses another"),
        ([*AUTOC, "--over", "fmin=90:60"], "is empty"),
        ([*AUTOC, "--over", "fmin", "-o", "map.txt"], ".csv"),
        ([*AUTOC, "--over", "fmin", "-o", "gone/map.csv"], "no folder"),
        ([*AUTOC, "--over", "fmin", "--reference", "corpus/90.f0.csv"], "for one recording"),
    ],
)
def test_a_mistake_gets_one_line(run, corpus, words, said):
    status, out, (message,) = run("sweep", corpus, *words)
    assert (status, out) == (1, "") and said in message
