from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morphviz.contour import Reference, Track, estimate_at
from morphviz.detectors import configure
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.scoring.causes import UNKNOWN, diagnose, frame_of
from morphviz.scoring.failures import Kind, find_failures
from morphviz.scoring.measures import count_errors
from tests.signals import vowel

NAN = np.nan


def pair(true, found, sure=None):
    times = np.arange(len(true)) / 100
    sure = np.ones(len(true), bool) if sure is None else np.array(sure)
    return Track(times, np.array(found, float)), Reference(times, np.array(true, float), sure)


def test_each_kind_is_named_and_the_longest_comes_first():
    true = [200] * 20 + [NAN] * 5
    found = [100] + [200] + [400] * 2 + [200] + [290] * 3 + [NAN] * 4 + [200] * 13
    failures = find_failures(*pair(true, found))
    assert [(f.kind, len(f.times)) for f in failures] == [
        (Kind.FALSE, 5),
        (Kind.MISSED, 4),
        (Kind.GROSS, 3),
        (Kind.DOUBLING, 2),
        (Kind.HALVING, 1),
    ]
    assert (failures[1].start, failures[1].end) == pytest.approx((0.075, 0.115))


def test_a_short_gap_is_bridged_and_a_long_one_is_not():
    found = [NAN, 100, NAN] + [100] * 6 + [NAN]
    assert [len(f.times) for f in find_failures(*pair([100] * 10, found))] == [2, 1]


def test_unsure_frames_never_fail():
    assert not find_failures(*pair([100, NAN], [NAN, 100], sure=[False, False]))


pitches = st.sampled_from([NAN, 50, 82, 100, 119, 121, 200, 333])


@given(st.lists(st.tuples(pitches, pitches), min_size=1, max_size=40))
def test_the_failures_hold_exactly_the_frames_that_ffe_counts(frames):
    track, reference = pair(*zip(*frames, strict=True))
    listed = [time for failure in find_failures(track, reference) for time in failure.times]
    assert len(listed) == len(set(listed)) == count_errors(track, reference).wrong


def test_the_explained_frame_is_the_one_that_is_scored():
    track = Track(np.arange(200) / 100, np.where(np.arange(200) % 2, 100.0, 300.0))
    times = np.arange(130) * 0.015
    explained = [track.f0[round(100 * frame_of(time))] for time in times]
    assert explained == estimate_at(track, times).tolist()


def first_diagnosis(settings, true):
    analysis = Analysis(Signal.of(vowel(120), 16000))
    track = analysis.track(settings)
    reference = Reference(track.times, np.full(len(track.f0), true), np.ones(len(track.f0), bool))
    failure = find_failures(track, reference)[0]
    return diagnose(settings.detector, lambda time: analysis.probe(settings, time), failure)


@pytest.mark.parametrize(("name", "value"), [("fmin", 150), ("fmax", 100)])
def test_a_voice_outside_the_range_is_blamed_on_the_range(name, value):
    diagnosis = first_diagnosis(configure("morph-time", changes={name: value}), 120.0)
    assert diagnosis.cause.parameter == name
    assert "120.0 Hz" in diagnosis.sentence and f"{value} Hz" in diagnosis.sentence


def test_a_detector_that_cannot_tell_says_so():
    silent = replace(configure("yin").detector, explain=lambda probe, true: None)
    assert first_diagnosis(silent.preset(), 240.0).blame is UNKNOWN
