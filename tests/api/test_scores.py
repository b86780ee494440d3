import json

import numpy as np
import pytest

import morphviz
from morphviz import MorphvizError
from morphviz.cli import main
from morphviz.files.examples import WOMAN

TIMES = np.arange(5) / 100


def evaluated(capsys, name, *arguments):
    assert main(["evaluate", "--json", "--detector", "autoc", *map(str, arguments)]) == 0
    entry = json.loads(capsys.readouterr().out)["detectors"][name]
    return {key: value for key, value in entry.items() if key != "files"}


def scored(sound, reference):
    loaded = morphviz.load(sound)
    track = morphviz.track(loaded.samples, loaded.rate, "autoc")
    return morphviz.score(track, morphviz.load_reference(reference))


def test_a_score_is_that_of_the_command(capsys):
    found = scored("example:woman.flac", "example:woman.f0.csv")
    assert found == evaluated(capsys, "autoc", WOMAN.path) and found["ffe"] > 0


def test_so_it_is_on_real_speech_whose_reference_has_unsure_frames(capsys, test_data):
    sound = test_data / "speech" / "keele-f1.flac"
    assert not morphviz.load_reference(sound.with_suffix(".f0.csv")).sure.all()
    assert scored(sound, sound.with_suffix(".f0.csv")) == evaluated(capsys, "autoc", sound)


def test_another_tools_contour_is_scored_as_by_the_command(capsys, tmp_path):
    truth = morphviz.load_reference("example:woman.f0.csv")
    part = slice(50, int(np.flatnonzero(truth.f0 > 0)[-20]))  # it ends in the middle of a vowel
    times, f0 = truth.times[part], np.nan_to_num(truth.f0[part] * 1.01).round(2)
    np.savetxt(path := tmp_path / "tool.txt", np.c_[times, f0])
    wanted = evaluated(capsys, "tool.txt", WOMAN.path, "--track", path)
    for contour in morphviz.load_reference(path), (times, f0):
        with pytest.warns(UserWarning, match="The track ends at"):
            assert morphviz.score(contour, truth) == wanted


def test_pairs_are_scored_frame_by_frame():
    found = morphviz.score((TIMES, [100, 200, 0, 100, -1]), (TIMES, [100, 100, 100, 0, np.nan]))
    assert (found["frames"], found["ffe"], found["gpe"], found["vde"]) == (5, 60, 50, 40)
    assert morphviz.score((TIMES, [0] * 5), (TIMES, [0] * 5))["gpe"] is None


def test_a_file_without_times_needs_its_step(tmp_path):
    (path := tmp_path / "bare.f0").write_text("0\n100.5\n110.5\n")
    with pytest.raises(MorphvizError, match="give step=SECONDS"):
        morphviz.load_reference(path)
    assert morphviz.load_reference(path, step=0.005).times.tolist() == [0, 0.005, 0.01]
    with pytest.raises(MorphvizError, match=r"gone\.csv"):
        morphviz.load_reference(tmp_path / "gone.csv")


@pytest.mark.parametrize(
    ("contour", "message"),
    [
        ("speech.f0.csv", "load_reference reads a file"),
        (TIMES, r"a pair \(times, f0\)"),
        (None, r"a pair \(times, f0\)"),
        ((TIMES, [1, 2]), r"one length.*\(5,\) and \(2,\)"),
        (([], []), "at least 1"),
        ((TIMES, list("abcde")), "real numbers"),
        ((TIMES[::-1], TIMES), "rising order"),
        ((TIMES, [np.inf] * 5), "0 or NaN where unvoiced"),
    ],
)
def test_a_refusal_names_the_argument_and_what_is_valid(contour, message):
    good = TIMES, [100] * 5
    for role, arguments in ("track", (contour, good)), ("reference", (good, contour)):
        with pytest.raises(MorphvizError, match=f"The {role}.*{message}"):
            morphviz.score(*arguments)


def test_times_in_another_unit_get_a_warning():
    truth = morphviz.load_reference("example:woman.f0.csv")
    with pytest.warns(UserWarning, match="The track ends at .* both times are in seconds"):
        morphviz.score((truth.times * 1000, truth.f0), truth)


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_sweep_and_a_figure_check_the_reference_and_the_advice_can_be_followed(tmp_path):
    sound = morphviz.load("example:woman.flac")
    truth = morphviz.load_reference("example:woman.f0.csv")
    notes = np.nan_to_num(69 + 12 * np.log2(truth.f0 / 440))
    np.savetxt(path := tmp_path / "notes.txt", np.c_[truth.times + 0.1, notes])

    def sweep(**options):
        reference = morphviz.load_reference(path, **options)
        over = {"M": [91]}
        return morphviz.sweep(
            sound.samples, sound.rate, "morph-time", over=over, reference=reference
        )

    with pytest.warns(UserWarning, match="runs 0.10 s late; add -0.10 to its offset"):
        sweep(unit="midi")
    assert sweep(unit="midi", offset=-0.1).ffe[0] < 10
    with pytest.warns(UserWarning, match="seems to hold MIDI numbers"):
        morphviz.figure(sound.samples, sound.rate, reference=(truth.times, notes))


@pytest.mark.parametrize("options", [{"step": 10}, {"step": "1"}, {"offset": np.nan}, {"unit": 1}])
def test_a_bad_option_is_named(options):
    with pytest.raises(MorphvizError, match=next(iter(options))):
        morphviz.load_reference("example:woman.f0.csv", **options)
