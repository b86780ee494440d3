"""`evaluate --track`: another tool's contour among the detectors."""

import json
from pathlib import Path

import numpy as np
import parselmouth
import pytest
import soundfile

from tests.signals import vowel

TIMES = np.arange(0, 1, 0.015)
TRUE = np.where((TIMES > 0.2) & (TIMES < 0.8), 150, 0)


def write(path, f0, times=TIMES):
    np.savetxt(path, np.column_stack([times, f0]), "%g", ",", header="time,f0", comments="")


def recording(stem):
    Path(stem).parent.mkdir(exist_ok=True)
    soundfile.write(f"{stem}.wav", np.pad(vowel(150), 3200), 16000)
    write(f"{stem}.f0.csv", TRUE)


def scores(run, *words):
    result = run("evaluate", *words, "--detector", "yin", "--json")
    assert result.status == 0, result.messages
    return json.loads(result.out)["detectors"], result.messages


def test_a_track_is_scored_at_its_own_times_and_its_failures_are_listed(run):
    recording("a")
    is_halved = (TIMES > 0.4) & (TIMES < 0.55)
    write("tool (v2).csv", np.where(is_halved, 75, TRUE))
    found, _ = scores(run, "a.wav", "--track", "tool (v2).csv", "--track", "a.f0.csv",
                      "--reference", "a.f0.csv", "--failures")  # fmt: skip
    assert list(found) == ["yin", "tool (v2).csv", "a.f0.csv"]
    assert found["a.f0.csv"]["ffe"] == found["a.f0.csv"]["fpe"] == 0
    assert found["tool (v2).csv"]["ffe"] == pytest.approx(100 * is_halved.mean())
    assert [failure["kind"] for failure in found["tool (v2).csv"]["failures"]] == ["halving"]


def test_praats_pitch_beside_the_sound_is_tested_and_not_taken_for_the_reference(run):
    recording("a")
    Path("a.f0.csv").rename("a.csv")
    parselmouth.Sound("a.wav").to_pitch().save_as_text_file("a.Pitch")
    found, _ = scores(run, "a.wav", "--track", "a.Pitch")
    assert found["a.Pitch"]["frames"] == len(TIMES)
    assert found["a.Pitch"]["ffe"] < 6


def test_a_suffix_takes_the_file_beside_each_sound_and_all_are_scored_on_the_same(run):
    for stem in "abc":
        recording(f"set/{stem}")
    write("set/a.tool.csv", TRUE)
    write("set/b.tool.csv", 2 * TRUE)
    found, (warning, octave) = scores(run, "set", "--track", ".tool.csv")
    assert "b.tool.csv seems to lie an octave above" in octave
    assert "Left out for want of NAME.tool.csv" in warning
    assert [file["gpe"] for file in found[".tool.csv"]["files"]] == [0, 100]
    assert found[".tool.csv"]["frames"] == found["yin"]["frames"]


def test_two_files_of_one_name_stay_apart_and_a_short_one_is_unvoiced_after_its_end(run):
    recording("a")
    for folder, count in (("old", 30), ("new", len(TIMES))):
        Path(folder).mkdir()
        write(f"{folder}/f0.csv", TRUE[:count], TIMES[:count])
    found, (warning,) = scores(run, "a.wav", "--track", "old/f0.csv", "--track", "new/f0.csv")
    assert "but the sound 1.00 s" in warning
    assert found["f0.csv"]["voicing_false_alarm"] == 0
    assert found["f0.csv"]["voicing_recall"] < 50 < found["new/f0.csv"]["voicing_recall"]


def test_midi_numbers_without_times_are_read_with_the_step(run):
    recording("a")
    np.savetxt("tool.pv", np.where(TRUE, 69 + 12 * np.log2(150 / 440), 0))
    found, (note,) = scores(run, "a.wav", "--track", "tool.pv", "--step", "0.015")
    assert "read as MIDI" in note
    assert found["tool.pv"]["rpa"] == 100


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("a.wav", "--track", "gone.csv"), "gone.csv does not exist"),
        (("a.wav", "--track", ".gone"), "No sound in a.wav has NAME.gone beside it."),
        (("a.wav", "b.wav", "--track", "a.f0.csv"), "is for one recording, not 2"),
        (("a.wav", "--track", "a.f0.csv"), "a.wav has no reference"),
    ],
)
def test_what_cannot_be_tested_gets_one_sentence(run, words, cause):
    recording("a")
    recording("b")
    status, _, (message,) = run("evaluate", *words)
    assert status == 1
    assert cause in message
