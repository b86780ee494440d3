"""Other trackers' output scores as the true pitch does, as a reference and under test."""

import json
from pathlib import Path

import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call

from morphviz.files.reading import ReadOptions
from morphviz.workspace.format import read_workspace, save_workspace
from morphviz.workspace.loading import read_contour
from morphviz.workspace.recording import Recording
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.state import Workspace
from morphviz.workspace.tracks import TrackChoice
from tests.files import phrase
from tests.files.phrase import EVERYWHERE, F0, TIMES, midi, table


@pytest.fixture
def scores(run):
    """The measures of the last row, and the warnings."""
    phrase.write_sound("a.wav")
    Path("right.csv").write_text(table("time_s,f0_hz", TIMES, F0))

    def scores(*options):
        status, out, messages = run("evaluate", "a.wav", "--detector", "autoc", "--json", *options)
        assert status == 0, messages
        return [*json.loads(out)["detectors"].values()][-1], messages

    return scores


def write(contents):
    Path("theirs").write_bytes(contents if isinstance(contents, bytes) else contents.encode())


def records():
    with Path("theirs").open("wb") as file:
        np.save(file, np.rec.fromarrays([F0, F0 > 0], "f8,f8", names="frequency,strength"))


def manipulation():
    tier = call("Create PitchTier", "right", 0, 3)
    for time in np.flatnonzero(F0):
        call(tier, "Add point", TIMES[time], F0[time])
    thing = call(parselmouth.Sound("a.wav"), "To Manipulation", 0.01, 75, 600)
    call([thing, tier], "Replace pitch tier")
    thing.save(str(Path("theirs").absolute()), "SHORT_TEXT")


AS_REFERENCE = "--reference", "theirs"
UNDER_TEST = "--reference", "right.csv", "--track", "theirs"
WRITERS = {
    "ComParE with centred frames": (lambda: write(phrase.opensmile("F0final_sma", early=0)), None),
    "ComParE": (lambda: write(phrase.opensmile("F0final_sma")), "shifted by 0.03 s"),
    "eGeMAPS": (lambda: write(phrase.opensmile("F0semitoneFrom27.5Hz_sma3nz")), "by 0.03 s"),
    "Parselmouth": (records, None),
    "pandas": (lambda: write(phrase.series(F0)), None),
    "Manipulation": (manipulation, None),
    "SSFF": (lambda: write(phrase.ssff({"F0 FLOAT 1": F0})), None),
}


@pytest.mark.parametrize("layout", WRITERS)
def test_it_scores_as_the_true_pitch(scores, layout):
    writer, note = WRITERS[layout]
    writer()
    right, _ = scores("--reference", "right.csv")
    against, warnings = scores(*AS_REFERENCE, "--step", "0.01")
    assert against["ffe"] == pytest.approx(right["ffe"], abs=0.1)
    assert [note in warning for warning in warnings] == ([True] if note else [])
    tested, same = scores(*UNDER_TEST, "--step", "0.01")
    assert tested["ffe"] == 0 and tested["fpe"] < 0.1 and same == warnings


def test_voicesauce_is_scored_in_its_intervals_and_for_its_own_recording(scores):
    write(phrase.voicesauce("a", "b"))
    found, warnings = scores(*AS_REFERENCE)
    assert found["frames"] == 561 + 561 and found["ffe"] < 1
    assert len(warnings) == 2 and "labelled intervals" in warnings[1]
    assert scores(*UNDER_TEST)[0]["gpe"] == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table("", TIMES, EVERYWHERE), "has no unvoiced frames"),
        (table("", TIMES, 0 * F0), "has no voiced frames"),
        (table("", TIMES, F0 / 2), "an octave below"),
        (table("", TIMES, 1.3 * F0[::-1]), "another recording's"),
        (table("", TIMES * 2, F0), "about 0.01 s apart"),
        (table("", TIMES + 0.25, F0), "add -0.25 to its --offset"),
    ],
    ids=range(6),
)
def test_a_contour_under_test_gets_the_warning_of_a_reference(scores, text, cause):
    write(text)
    _, (warning,) = scores(*AS_REFERENCE)
    assert cause in warning
    assert scores(*UNDER_TEST)[1] == [warning.replace("--", "--track-")]


def test_each_contour_under_test_has_its_own_step_offset_and_unit(run, scores):
    write(table("", midi(phrase.pitch_at(0.05 + np.arange(580) / 200))))
    own = "--track-step", "0.005", "--track-offset", "0.05", "--track-unit", "midi"
    found, warnings = scores(*UNDER_TEST, *own)
    assert found["ffe"] == 0 and not warnings
    found, warnings = scores(*UNDER_TEST, *own, "--track", "right.csv")
    assert found["ffe"] == 0 and not warnings
    status, _, (message,) = run("evaluate", "a.wav", *own)
    assert status == 1 and "needs a --track" in message


def test_a_stylised_pitch_tier_is_scored_for_pitch_alone(scores):
    tier = call("Create PitchTier", "stylised", 0, 3)
    for time, hertz in (0.3, 210), (0.9, 170), (1.2, 140), (1.8, 190), (2.6, 125):
        call(tier, "Add point", time, hertz)
    tier.save(str(Path("theirs").absolute()))
    for options in AS_REFERENCE, UNDER_TEST:
        found, (note,) = scores(*options, "--failures")
        assert "holds no voicing" in note
        assert found["ffe"] == found["gpe"] == 0 and not found["failures"]
        assert found["vde"] is found["voicing_recall"] is found["voicing_false_alarm"] is None
        assert found["frames"] == pytest.approx(np.count_nonzero(F0), abs=10)


@pytest.mark.parametrize("spoilt", [b"\0\1\2\3", b"0\n120\n121\n"], ids=["damaged", "no times"])
def test_a_neighbour_that_cannot_be_read_does_not_hide_one_that_can(scores, spoilt):
    right, _ = scores("--reference", "right.csv")
    Path("right.csv").rename("a.csv")
    Path("a.f0").write_bytes(spoilt)
    found, (warning,) = scores()
    assert found["ffe"] == right["ffe"]
    assert "a.f0 " in warning and "a.csv is used in its place" in warning


def test_a_neighbour_without_times_is_used_if_the_step_is_given(scores):
    Path("right.csv").rename("a.csv")
    Path("a.f0").write_text(table("", F0[::2]))
    assert scores("--step", "0.02")[0]["frames"] == 150


@pytest.mark.parametrize("early", [0, 0.03])
def test_a_saved_workspace_shifts_a_contour_as_the_sound_had_shown(scores, early):
    write(phrase.opensmile("F0final_sma", early))
    recording = Recording(Path("a.wav").absolute())
    contour = read_contour(TrackChoice.of("theirs", ()), recording)
    save_workspace(Path("work.json"), Workspace(recording).with_contour(contour))
    (again,) = read_workspace(Path("work.json")).recording.contours
    assert again.track.times[1] == contour.track.times[1] == early


@pytest.mark.parametrize(
    "options", [(*AS_REFERENCE, "--offset", "0"), (*UNDER_TEST, "--track-offset", "0")]
)
def test_an_offset_of_0_keeps_opensmiles_times(scores, options):
    write(phrase.opensmile("F0final_sma"))
    _, (warning,) = scores(*options)
    assert "it runs 0.03 s early" in warning


def test_a_saved_reference_keeps_its_times_too(scores):
    write(phrase.opensmile("F0final_sma"))
    choice = ReferenceChoice.of_file(Path("theirs").absolute())
    choice = choice.read_as(ReadOptions(keeps_times=True))
    save_workspace(Path("w.json"), Workspace(Recording(Path("a.wav").absolute(), reference=choice)))
    assert read_workspace(Path("w.json")).recording.reference.reading.keeps_times
