"""A reference is checked against its sound, and no export can lose one."""

import json
from pathlib import Path

import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call

from morphviz.files.examples import MAN, WOMAN
from morphviz.files.reading import AS_WRITTEN
from morphviz.files.references import find_reference
from morphviz.files.sound import open_sound
from morphviz.files.textgrid import find_textgrid, read_textgrid
from morphviz.workspace.checking import checked_reference
from morphviz.workspace.loading import read_signal
from tests.files.phrase import EVERYWHERE, F0, RATE, TIMES, midi, samples, table, write_sound

RIGHT = table("time_s,f0_hz", TIMES, F0)


@pytest.fixture
def score(run):
    write_sound("a.wav")

    def score(*options, sound="a.wav"):
        status, out, messages = run("evaluate", sound, "--detector", "autoc", "--json", *options)
        assert status == 0, messages
        return json.loads(out)["detectors"]["autoc"]["ffe"], messages

    return score


@pytest.mark.parametrize(
    ("text", "cause", "cure"),
    [
        (table("", TIMES, midi(F0)), "--unit midi", ["--unit", "midi"]),
        (table("", TIMES - 0.02, F0), "0.02 s early; add 0.02 ", ["--offset", "0.02"]),
        (table("", TIMES + 0.25, F0), "0.25 s late; add -0.25 ", ["--offset", "-0.25"]),
        (table("", TIMES + 60, F0), "lasts 62.99 s but the sound 3.00 s", ["--offset=-60"]),
        (table("", TIMES * 2, F0), "about 0.01 s apart", None),
        (table("", TIMES, EVERYWHERE), "no unvoiced frames", None),
        (table("", TIMES, 0 * F0), "no voiced frames", None),
        (table("", TIMES, F0 / 2), "an octave below", None),
        (table("", TIMES, 1.3 * F0[::-1]), "another recording", None),
        (table("", TIMES[:150], F0[:150]), "lasts 1.49 s but the sound 3.00 s; check", None),
    ],
    ids=range(10),
)
def test_a_reference_that_cannot_be_the_sounds_gets_one_warning(score, text, cause, cure):
    Path("a.csv").write_text(RIGHT)
    right, messages = score()
    assert right < 5 and not messages
    Path("a.csv").write_text(text)
    _, (message,) = score()
    assert cause in message
    if cure:
        assert score(*cure) == (pytest.approx(right, abs=0.4), [])


def test_the_pitch_of_an_example_is_trusted_only_with_its_own_sound():
    def notes(example):
        sound, pitch = open_sound(example.path), find_reference(MAN.path)
        signal = read_signal(sound)
        return checked_reference(pitch, AS_WRITTEN, signal, sound.duration, sound.path).notes

    assert not notes(MAN) and notes(WOMAN)


def test_no_real_reference_gets_a_warning(test_data):
    sounds = [*(test_data / "speech").glob("*.flac"), *(test_data / "field").rglob("*.flac")]
    pairs = [(open_sound(path), found) for path in sounds if (found := find_reference(path))]
    assert len(pairs) > 100
    for sound, path in pairs:
        assert not checked_reference(path, AS_WRITTEN, read_signal(sound), sound.duration).notes


@pytest.mark.parametrize("layout", ["text file", "short text file", "binary file"])
def test_a_part_cut_out_in_praat_and_saved_with_its_labels(score, layout):
    part = parselmouth.Sound(samples(), RATE).extract_part(0.25, 3, preserve_times=True)
    part.save("part.wav", "WAV")
    grid = call(part, "To TextGrid", "PitchTier", "")
    call(grid, "Insert boundary", 1, 1.25)
    call(grid, "Set interval text", 1, 1, "Pitch 1")
    things = [part.to_intensity(), grid, part.to_pitch(0.01)]
    call(things, f"Save as {layout}", str(Path("part.Collection").absolute()))
    ffe, (message,) = score(sound="part.wav")
    assert ffe < 5 and "starts at 0.25 s" in message
    assert score("--offset", "-0.25", sound="part.wav") == (ffe, [])
    assert score("--reference", "part.Collection")[0] < 5  # on the whole sound it is in place
    (tier,) = read_textgrid(find_textgrid("part.wav"), 2.75)
    assert tier.intervals[0] == (0, 1, "Pitch 1")


@pytest.mark.parametrize("output", [".", "a.csv"])
def test_track_keeps_a_reference_whose_name_it_takes(run, score, output):
    Path("a.csv").write_text(RIGHT)
    before = score()
    status, _, (message,) = run("track", "a.wav", "-o", output, "--detector", "autoc")
    assert status == 0 and "kept as a.kept.csv" in message
    assert run("track", "a.wav", "-o", output) == (0, "", [])
    assert Path("a.csv").read_text() == run("track", "a.wav").out
    assert sorted(path.name for path in Path().iterdir()) == ["a.csv", "a.kept.csv", "a.wav"]
    assert Path("a.kept.csv").read_text() == RIGHT and score() == before


def test_output_that_was_corrected_by_hand_is_a_reference(run, score):
    corrected = []
    for pitch in 150, 160:
        run("track", "a.wav", "-o", "a.csv")
        corrected.append(Path("a.csv").read_text().replace("\n0.1,0\n", f"\n0.1,{pitch}\n"))
        Path("a.csv").write_text(corrected[-1])
        assert "kept as" in run("track", "a.wav", "-o", "a.csv").messages[0]
    assert [Path(name).read_text() for name in ("a.kept-2.csv", "a.kept.csv")] == corrected
    assert find_reference("a.wav") == Path("a.kept.csv")


def test_our_output_does_not_hide_a_reference_of_a_later_suffix(run, score):
    Path("a.csv").write_text(RIGHT)
    before = score()
    assert run("track", "a.wav", "-o", "a.PitchTier").status == 0
    assert score() == before


@pytest.mark.parametrize("format", ["csv", "pitchtier"])
def test_a_detectors_own_output_gets_a_warning_wherever_it_was_made(run, score, format):
    Path("a.f0").write_text(run("track", "a.wav", "--detector", "yin", "--format", format).out)
    assert "a detector's own output" in score()[1][0]


def test_the_window_takes_the_unit_and_the_offset(run):
    write_sound("a.wav")
    Path("a.pv").write_text(table("", midi(F0[2::2])))
    words = "a.wav", "--step", "0.02", "--screenshot", "a.png"
    assert "--unit midi" in run(*words).messages[0]
    assert run(*words, "--unit", "midi", "--offset", "0.02") == (0, "", [])
    assert run(*words, "--offset", np.nan).status == 2
