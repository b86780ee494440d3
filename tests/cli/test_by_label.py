"""`track --by` and `evaluate --by`."""

import csv
import io
import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call

from morphviz.contour import Track
from morphviz.files.exports import write_contour
from morphviz.files.textgrid import Interval, Tier
from morphviz.workspace.by_label import pitch_header, pitch_rows
from morphviz.workspace.corrections import Corrections
from tests.files import phrase
from tests.files.phrase import F0, TIMES, table

WORDS = [(0.3, 0.9, "a"), (0.9, 1.2, "pause"), (1.2, 1.8, "b"), (2.0, 2.6, "a")]


def write_labels(path, intervals=WORDS, duration=3, names="Words tones"):
    grid = call("Create TextGrid", 0, duration, names, "tones")
    for time in sorted({time for start, end, _ in intervals for time in (start, end)}):
        if 0 < time < duration:
            call(grid, "Insert boundary", 1, time)
    for start, end, label in intervals:
        place = call(grid, "Get interval at time", 1, (start + end) / 2)
        call(grid, "Set interval text", 1, place, label)
    call(grid, "Insert point", 2, 0.504, "H*")
    grid.save(str(Path(path).absolute()))


def recording(stem, **labels):
    Path(stem).parent.mkdir(exist_ok=True)
    phrase.write_sound(f"{stem}.wav")
    Path(f"{stem}.f0.csv").write_text(table("time_s,f0_hz", TIMES, F0))
    write_labels(f"{stem}.TextGrid", **labels)


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def assert_praat_measures_the_same(row, pitch, points):
    span = float(row["start_s"]), float(row["end_s"])
    praat = {
        "mean_hz": call(pitch, "Get mean", *span, "Hertz"),
        "median_hz": call(pitch, "Get quantile", *span, 0.5, "Hertz"),
        "min_hz": call(pitch, "Get minimum", *span, "Hertz", "None"),
        "max_hz": call(pitch, "Get maximum", *span, "Hertz", "None"),
    }
    praat["range_st"] = 12 * np.log2(praat["max_hz"] / praat["min_hz"])
    for index in range(points):
        time = span[0] + (index + 0.5) * (span[1] - span[0]) / points
        praat[f"point_{index + 1}_hz"] = call(pitch, "Get value at time", time, "Hertz", "Linear")
    ours = {name: float(str(row[name]) or "nan") for name in praat}
    assert ours == pytest.approx(praat, abs=6e-4, nan_ok=True), span


@pytest.mark.parametrize("digits", [2, 3, 5], ids=["on the frames", "on ties", "anywhere"])
def test_praat_measures_the_same_on_a_corrected_contour(tmp_path, digits):
    random = np.random.default_rng(digits)
    f0 = np.where(random.random(300) < 0.3, np.nan, random.uniform(80, 400, 300))
    track = Track(np.arange(300) / 100, f0)
    corrections = Corrections().with_pitches(100, np.array([np.nan] * 20 + [222.0] * 30))
    write_contour(tmp_path / "a.Pitch", corrections.over(track), 3, "pitch")
    pitch = parselmouth.read(str(tmp_path / "a.Pitch"))
    borders = np.unique([0, 3, *random.uniform(0, 3, 120).round(digits)])
    tier = Tier("t", tuple(Interval(a, b, "x") for a, b in pairwise(borders)))
    for row in pitch_rows("a.wav", tier, track, corrections, 4):
        assert_praat_measures_the_same(
            dict(zip(pitch_header(False, 4), row, strict=True)), pitch, 4
        )


def test_the_shares_of_an_interval_that_are_voiced_and_corrected():
    track = Track(np.arange(100) / 100, np.full(100, 100.0))
    corrections = Corrections().with_pitches(20, np.array([np.nan] * 10 + [200.0] * 10))
    tier = Tier("t", (Interval(0.095, 0.595, "x"), Interval(0.595, 0.8, "y")))
    x, y = (
        dict(zip(pitch_header(False, 0), row, strict=True))
        for row in pitch_rows("a.wav", tier, track, corrections)
    )
    assert (x["voiced"], x["corrected"], x["range_st"]) == (0.8, 0.4, 12)
    assert (y["voiced"], y["corrected"], y["range_st"]) == (1, 0, 0)


def test_praat_measures_the_same_on_exported_real_speech(run, test_data):
    random = np.random.default_rng(0)
    for source in sorted((test_data / "speech").glob("*.flac"))[::40]:
        samples, rate = soundfile.read(source, frames=60_000)
        soundfile.write(f"{source.stem}.wav", samples, rate)
        borders = np.unique(random.uniform(0, len(samples) / rate, 20).round(3))
        labels = [(start, end, "x") for start, end in pairwise(borders)]
        write_labels(f"{source.stem}.TextGrid", labels, len(samples) / rate)
    assert run("track", ".", "--format", "pitch", "-o", "out").status == 0
    rows = rows_of(run("track", ".", "--by", "words", "--points", "5").out)
    assert sum(bool(row["mean_hz"]) for row in rows) > 10
    for row in rows:
        pitch = parselmouth.read(str(Path("out", row["file"]).with_suffix(".Pitch").absolute()))
        assert_praat_measures_the_same(row, pitch, 5)


def test_one_table_has_a_row_for_each_labelled_interval_of_each_file(run):
    recording("set/a")
    recording("set/b", intervals=[(0.4, 0.6, "c"), (0.6, 0.7, " ")])
    status, out, messages = run("track", "set", "--by", "WORDS", "--points", "2", "--doubt")
    assert status == 0 and not messages
    assert out.splitlines()[0] == (
        "file,label,start_s,end_s,voiced,mean_hz,median_hz,min_hz,max_hz,range_st,corrected,"
        "doubt,point_1_hz,point_2_hz"
    )
    *of_a, c = rows_of(out)
    assert [(Path(row["file"]).stem, row["label"]) for row in of_a] == [("a", w[2]) for w in WORDS]
    found = [float(c[name]) for name in ("point_1_hz", "mean_hz", "point_2_hz")]
    assert found == pytest.approx(phrase.pitch_at(np.array([0.45, 0.5, 0.55])), rel=0.01)
    assert float(c["voiced"]) == 1 and float(c["corrected"]) == 0 and float(c["doubt"]) < 0.1
    assert float(of_a[1]["voiced"]) < 0.2 and not of_a[1]["point_1_hz"]


def test_a_point_has_the_pitch_at_its_time_and_no_frames_to_score(run):
    recording("a")
    (row,) = rows_of(run("track", "a.wav", "--by", "tones").out)
    assert row["label"] == "H*" and row["mean_hz"] == row["median_hz"] == row["max_hz"]
    assert float(row["mean_hz"]) == pytest.approx(phrase.pitch_at(np.array([0.504]))[0], rel=0.01)
    status, _, (message,) = run("evaluate", "a.wav", "--by", "tones", "--detector", "autoc")
    assert status == 1 and "points" in message


def test_labels_stay_text(run):
    labels = ["=1+1", 'say "a", b', "two\nlines", "ʃə"]
    recording("a", intervals=[(n / 2, n / 2 + 0.5, label) for n, label in enumerate(labels)])
    assert run("track", "a.wav", "--by", "words", "-o", "out.csv").status == 0
    assert (text := Path("out.csv").read_text("utf-8")).startswith("\ufeff")
    assert [row["label"] for row in rows_of(text)] == ["'=1+1", *labels[1:]]


@pytest.mark.parametrize("command", ["track", "evaluate"])
def test_missing_labels_are_named_and_the_other_files_go_on(run, command):
    for stem in "abc":
        recording(f"set/{stem}", names="phones tones" if stem == "b" else "Words tones")
    Path("set/a.TextGrid").unlink()
    status, out, (no_grid, no_tier) = run(command, "set", "--by", "words", "--detector", "autoc")
    assert status == 1 and "pause" in out
    assert "a.wav has no labels; put a.TextGrid beside it" in no_grid
    assert "b.TextGrid has no tier 'words'; its tiers are 'phones', 'tones'" in no_tier


@pytest.mark.parametrize(
    ("labels", "cause"),
    [({"intervals": []}, "has no labels"), ({"intervals": [(4, 5, "a")], "duration": 6}, "5.00 s")],
)
def test_labels_that_do_not_fit_get_a_warning(run, labels, cause):
    recording("a", **labels)
    status, out, (warning,) = run("track", "a.wav", "--by", "words")
    assert status == 0 and cause in warning
    assert not any(row["mean_hz"] for row in rows_of(out))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--points", "3"), "--points needs --by"),
        (("--by", "words", "--points", "0"), "from 1 to 1000"),
        (("--by", "words", "-o", "a.Pitch"), "write CSV"),
        (("--by", "words", "-o", "."), "one table"),
    ],
)
def test_options_that_do_not_go_together(run, words, cause):
    recording("a")
    status, _, messages = run("track", "a.wav", *words)
    assert status and cause in messages[-1]


def test_evaluate_pools_each_label_over_the_files_with_most_errors_first(run):
    for stem in "ab":
        recording(f"set/{stem}")
        halved = np.where((TIMES > 1.195) & (TIMES < 1.495), F0 / 2, F0)
        Path(f"set/{stem}.tool.csv").write_text(table("time,f0", TIMES, halved))
    words = "evaluate", "set", "--by", "words", "--detector", "autoc", "--track", ".tool.csv"
    found = json.loads(run(*words, "--json").out)["detectors"]
    b, a, pause = found[".tool.csv"]["labels"]
    assert [(row["label"], row["frames"]) for row in (b, a, pause)] == [
        ("b", 120),
        ("a", 240),
        ("pause", 60),
    ]
    assert b["ffe"] == pytest.approx(100 * np.count_nonzero(F0[120:150]) / 60) and a["ffe"] == 0
    assert pause["gpe"] is None and len(found["autoc"]["labels"]) == 3
    last = [line.split() for line in run(*words).out.splitlines()[-3:]]
    assert [(line[0], *line[-2:]) for line in last] == [
        (".tool.csv", "120", "b"),
        (".tool.csv", "240", "a"),
        (".tool.csv", "60", "pause"),
    ]
