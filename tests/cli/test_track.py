import csv
import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import parselmouth
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal
from parselmouth.praat import call

import morphviz
from morphviz.batch import recordings as batch
from morphviz.detectors import DETECTORS
from morphviz.files import exports
from tests.files.sounds import encode
from tests.signals import vowel


def write(name, pitch=120, seconds=0.6):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(name, vowel(pitch, seconds), 16_000)


def columns(text):
    assert text.startswith("time_s,f0_hz\n")
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1).T


def usual_pitch(text):
    return round(np.median(columns(text)[1]))


def folder_contents(folder):
    return {
        path.relative_to(folder).as_posix(): usual_pitch(path.read_text())
        for path in Path(folder).rglob("*.csv")
    }


@pytest.mark.parametrize("detector", [None, *DETECTORS])
def test_python_and_the_command_give_the_same_contour(run, detector):
    phrase = np.pad(vowel(np.linspace(110, 220, 44_100), rate=44_100), 5000)
    soundfile.write("a.flac", np.tile(phrase, 6), 44_100)  # several chunks and blocks
    settings = {"detector": detector, "preset": "refined"} if detector else {}
    options = [f"--{name}={value}" for name, value in settings.items()]
    status, out, messages = run("track", "a.flac", *options, "--set", "fmin=70")
    recording = morphviz.load("a.flac")
    track = morphviz.track(recording.samples, recording.rate, **settings, fmin=70)
    times, f0 = columns(out)
    assert (status, messages) == (0, []) and 0 < np.mean(f0 > 0) < 1
    assert_array_equal(times, track.times)
    assert_allclose(f0, np.nan_to_num(track.f0), rtol=0, atol=1e-6)


def test_a_phone_memo_is_tracked(run):
    encode("memo.m4a", vowel(150), 16_000, "ipod", "aac")
    assert usual_pitch(run("track", "memo.m4a").out) == 150


def test_the_channel_is_named_on_standard_error_and_can_be_changed(run):
    soundfile.write("a.wav", np.column_stack([vowel(110), vowel(200) / 20]), 16_000)
    _, out, (message,) = run("track", "a.wav")
    assert usual_pitch(out) == 110 and "channel 1 is used" in message
    assert usual_pitch(run("track", "a.wav", "--channel", 2).out) == 200


def test_the_suffix_of_the_output_chooses_a_format_that_praat_reads(run):
    write("a.wav")
    assert run("track", "a.wav", "-o", "a.PitchTier") == (0, "", [])
    tier, (times, f0) = parselmouth.read("a.PitchTier"), columns(run("track", "a.wav").out)
    assert [call(tier, "Get value at time", time) for time in times[f0 > 0]] == [*f0[f0 > 0]]


def test_a_pitch_keeps_the_voicing_for_praat(run):
    soundfile.write(
        "a.wav", np.concatenate([vowel(120, 0.4), np.zeros(4000), vowel(700, 0.4)]), 16_000
    )
    track = "track", "a.wav", "--set", "fmax=900"  # above Praat's usual ceiling
    assert run(*track, "-o", "a.Pitch") == (0, "", [])
    pitch, (times, f0) = parselmouth.read("a.Pitch"), columns(run(*track).out)
    assert_allclose(pitch.xs(), times, atol=1e-9)
    assert_array_equal(pitch.selected_array["frequency"], f0)
    assert pitch.count_voiced_frames() == np.sum(f0 > 0) and np.isnan(pitch.get_value_at_time(0.52))
    assert pitch.get_value_at_time(0.85) == pytest.approx(700, rel=0.01)
    assert run(*track, "--format", "pitch").out == Path("a.Pitch").read_text()


def test_a_pitch_of_ours_is_not_taken_for_the_truth_on_another_machine(run):
    soundfile.write("a.wav", vowel(np.linspace(110, 150, 16_000)), 16_000)
    Path("a.Pitch").write_text(run("track", "a.wav", "--format", "pitch").out)
    assert "own output" in run("evaluate", "a.wav", "--detector", "yin").messages[0]
    parselmouth.Sound("a.wav").to_pitch().save_as_text_file("a.Pitch")
    assert run("evaluate", "a.wav", "--detector", "yin").messages == []


def test_a_name_that_promises_another_format_is_warned_of(run):
    write("a.wav")
    status, _, (message,) = run("track", "a.wav", "-o", "a.xlsx")
    assert status == 0 and "a.xlsx will hold CSV" in message


def test_of_several_detectors_the_last_is_taken_and_named(run):
    write("a.wav")
    status, out, (message,) = run("track", "a.wav", "--detector", "area", "--detector", "yin")
    assert (status, out) == run("track", "a.wav", "--detector", "yin")[:2]
    assert message.endswith("the last one named, yin.")


@pytest.mark.parametrize(("hertz", "named"), [(110e6, "110,000,000 Hz"), (2.5, "2.500 Hz")])
def test_an_impossible_pitch_is_warned_of_wherever_it_goes(run, hertz, named):
    write("a.wav")
    code = f"def pitch(samples, rate):\n    return [0.1, 0.11, 0.12], [110, {hertz}, 110]"
    Path("mine.py").write_text(code)
    status, out, (message,) = run("track", "a.wav", "--detector", "mine.py")
    assert status == 0 and hertz in columns(out)[1] and f"{named}, in 1 of its 60" in message
    with pytest.warns(UserWarning, match=named):
        track = morphviz.track(vowel(120), 16_000, "mine.py")
    with pytest.warns(UserWarning, match=named):
        stages = morphviz.analyse(vowel(120), 16_000, "mine.py")
    assert named in exports.write_contour("a.csv", track, 1)
    assert named in exports.write_stages_npz("a.npz", stages)
    assert named in exports.write_stage_csv("b.csv", stages["contour"], "contour")


@pytest.mark.parametrize("detector", ["area", "segment-path"])
def test_pitch_marks_are_those_of_python_across_blocks(run, detector):
    write("a.wav", 125, seconds=4.5)
    assert run("track", "a.wav", "--detector", detector, "-o", "a.PointProcess") == (0, "", [])
    marks = call(parselmouth.read("a.PointProcess"), "To Matrix").values[0]
    stages = morphviz.analyse(morphviz.load("a.wav").samples, 16_000, detector)
    assert_array_equal(marks, stages[DETECTORS[detector].marks].times)
    assert len(marks) > 500


@pytest.mark.parametrize("workers", [1, 2])
def test_a_bad_file_does_not_stop_a_folder(run, monkeypatch, workers):
    monkeypatch.setattr(batch, "workers_for", lambda *_: workers)
    write("in/a.wav", 110), write("in/deep/c.FLAC", 200)
    for name in "b.wav", "notes.txt", "._a.wav":
        Path("in", name).write_text("not a sound")
    status, out, (message,) = run("track", "in", "-o", "out")
    assert (status, out) == (1, "") and f"{Path('in/b.wav')} is not a sound" in message
    assert folder_contents("out") == {"a.csv": 110, "deep/c.csv": 200}


def test_inputs_with_one_stem_do_not_overwrite_each_other(run):
    inputs = {"x/a.wav": 110, "y/a.wav": 130, "x/A.flac": 150, "y/a-2.wav": 170}
    for name, pitch in inputs.items():
        write(name, pitch)
    status, _, messages = run("track", *inputs, "-o", "out")
    assert (status, len(messages)) == (0, 2)
    assert folder_contents("out") == {"a.csv": 110, "a-3.csv": 130, "A-4.csv": 150, "a-2.csv": 170}


def test_many_files_in_one_table_get_a_column_that_stays_text(run):
    write("=1+1.wav"), write("a,b.wav")
    header, *rows = csv.reader(io.StringIO(run("track", "=1+1.wav", "a,b.wav").out))
    assert header == ["time_s", "f0_hz", "file"]
    assert [row[2] for row in rows] == ["'=1+1.wav"] * 60 + ["a,b.wav"] * 60


def test_a_failure_leaves_the_earlier_output(run):
    Path("a.csv").write_text("earlier")
    assert run("track", "missing.wav", "-o", "a.csv").status == 1
    assert Path("a.csv").read_text() == "earlier"


PEAK_MB = """
import re, sys
from morphviz.cli import main
assert main(sys.argv[1:]) == 0
print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1000)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak from /proc")
def test_an_hour_at_48_khz_stays_under_600_mb(tmp_path):
    sound, output = tmp_path / "hour.wav", tmp_path / "hour.csv"
    with soundfile.SoundFile(sound, "w", 48_000, 1, "PCM_16") as file:
        file.write(np.tile(vowel(120, 1, 48_000), 30))
    with sound.open("r+b") as file:  # the rest is silence that takes no room on the disk
        file.seek(40)
        file.write((2 * 3600 * 48_000).to_bytes(4, "little"))
        file.truncate(44 + 2 * 3600 * 48_000)
    command = [sys.executable, "-c", PEAK_MB, "track", sound, "-o", output]
    assert float(subprocess.check_output(command)) < 600
    times, f0 = columns(output.read_text())
    assert len(times) == 360_000 and round(np.median(f0[:3000])) == 120
