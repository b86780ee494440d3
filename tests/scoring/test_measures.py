import mir_eval
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import morphviz
from morphviz.contour import Reference, Track, estimate_at
from morphviz.files.references import read_reference
from morphviz.scoring.measures import ErrorCounts, count_errors

NAN = np.nan
pitches = st.sampled_from([NAN, NAN, 50, 97, 100, 102.9, 103, 116, 121, 200])
pairs = st.lists(st.tuples(pitches, pitches))


def scored(frames, sure=True, **span):
    true, found = np.array(frames, float).reshape(-1, 2).T
    times = np.arange(len(true)) / 100
    return count_errors(
        Track(times, found), Reference(times, true, np.full(len(true), sure)), **span
    )


def assert_agrees_with_mir_eval(ours, times, true, found):
    theirs = mir_eval.melody.evaluate(times, np.nan_to_num(true), times, np.nan_to_num(found))
    assert ours.rpa == pytest.approx(100 * theirs["Raw Pitch Accuracy"])
    assert ours.voicing_recall == pytest.approx(100 * theirs["Voicing Recall"])
    assert ours.voicing_false_alarm == pytest.approx(100 * theirs["Voicing False Alarm"])


def test_each_measure_on_frames_counted_one_by_one():
    voiced = [(100, 100), (100, 110), (200, 220), (100, 200), (100, NAN)]
    assert scored([*voiced, (NAN, 100), *[(NAN, NAN)] * 4]).measures() == pytest.approx(
        {
            "ffe": 30,
            "gpe": 25,
            "vde": 20,
            "fpe": 2 * 1200 * np.log2(1.1) / 3,
            "rpa": 20,
            "success": 40,
            "voicing_recall": 80,
            "voicing_false_alarm": 20,
        }
    )


def test_success_is_within_15_hertz_either_way():
    found = [285, 315, 284.9, 315.1]
    assert [scored([(300, hertz)]).success for hertz in found] == [100, 100, 0, 0]


@given(pairs)
def test_rpa_and_the_voicing_measures_agree_with_mir_eval(frames):
    frames = [(100, 100), (NAN, NAN), *frames]  # mir_eval makes up a value where we give NaN
    assert_agrees_with_mir_eval(scored(frames), np.arange(len(frames)) / 100, *np.array(frames).T)


def test_they_agree_on_real_speech(test_data):
    sound = min((test_data / "speech").glob("arctic-*.flac"))
    recording, reference = morphviz.load(sound), read_reference(sound.with_suffix(".f0.csv"))
    track = morphviz.track(recording.samples, recording.rate, "autoc")
    frames = np.minimum(np.rint(reference.times * 100).astype(int), len(track.f0) - 1)
    true, found = reference.f0[reference.sure], track.f0[frames][reference.sure]
    assert_agrees_with_mir_eval(
        count_errors(track, reference), np.arange(len(true)) / 100, true, found
    )


@given(pairs, pairs)
def test_adding_tallies_pools_the_frames(first, second):
    pooled = (scored(first) + scored(second)).measures()
    assert pooled == pytest.approx(scored(first + second).measures(), nan_ok=True)


def test_unsure_frames_and_those_outside_the_span_are_left_out():
    frames = [(100, 200), (100, 100), (100, 100), (100, NAN)]
    assert scored(frames, sure=[False, True, True, False]) == scored(frames[1:3])
    assert scored(frames, start=0.01, end=0.02) == scored(frames[1:3])
    assert np.isnan(list(ErrorCounts().measures().values())).all()


def test_between_frames_close_values_are_joined_and_else_the_nearer_counts():
    track = Track(np.arange(4) / 100, np.array([100, 110, 220, NAN]))
    times = np.array([-1, 0.0025, 0.014, 0.015, 0.016, 0.025, 0.026, 1])
    assert_allclose(estimate_at(track, times), [100, 102.5, 110, 110, 220, 220, NAN, NAN])
