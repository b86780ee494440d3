import re
from dataclasses import replace

import numpy as np
import pytest

import morphviz
from morphviz.contour import Track, estimate_at
from morphviz.detectors import configure
from morphviz.engine.analysis import Analysis
from morphviz.engine.evidence import gather_evidence
from morphviz.engine.signal import Signal
from morphviz.files.references import read_reference
from morphviz.scoring.doubt import model
from morphviz.scoring.doubt.model import doubted
from morphviz.scoring.doubt.stretches import Suspicion, doubtful_stretches
from tests.signals import vowel

RATE = 16000
PAUSE = np.zeros(RATE // 2)


@pytest.fixture(scope="module")
def heard():
    """Vowels from 0.5 to 1.5 s, 2 to 3 s and 3.5 to 4.5 s, and their true contour."""
    glide = np.linspace(150, 190, RATE)
    samples = np.concatenate([PAUSE, *[vowel(glide), PAUSE] * 3])
    samples += 1e-3 * np.random.default_rng(0).standard_normal(len(samples))
    f0 = np.concatenate([np.full(50, np.nan), *[glide[::160], np.full(50, np.nan)] * 3])
    return gather_evidence(Analysis(Signal.of(samples, RATE))), f0


def doubts_of(evidence, f0):
    return doubted(Track(np.arange(len(f0)) / 100, f0), evidence)


def test_the_true_contour_is_trusted(heard):
    contour = doubts_of(*heard)
    assert contour.doubt.mean() < 0.05
    assert {s.suspicion for s in doubtful_stretches(contour, heard[0], 99)[0]} <= {Suspicion.EDGE}


def test_planted_errors_are_listed_octaves_first_with_the_true_pitch(heard):
    evidence, true = heard
    f0 = true.copy()
    f0[70:130] = np.nan
    f0[165:185] = 200
    f0[230:250] /= 2
    f0[395:405] *= 2  # across the edge of a block
    contour = doubts_of(evidence, f0)
    listed, count = doubtful_stretches(contour, evidence, 4)
    assert count >= 4
    assert [(s.suspicion, s.first, len(s.found)) for s in listed] == [
        (Suspicion.TOO_LOW, 230, 20),
        (Suspicion.TOO_HIGH, 395, 10),
        (Suspicion.VOICED, 70, 60),
        (Suspicion.UNVOICED, 165, 20),
    ]
    for stretch in listed:
        assert stretch.doubt > 0.7
        right = true[stretch.first : stretch.first + len(stretch.found)]
        assert stretch.might_be == pytest.approx(right, rel=0.03, nan_ok=True)
    assert listed[0].proposal == "It may be 166 Hz, not 83 Hz."
    assert listed[0].reason == "5 of 5 detectors find that pitch here."


@pytest.mark.parametrize(
    ("pitch", "witnesses", "is_offered"),
    [(45, [2], False), (900, [2], False), (85, [2], True), (45, [2, 3], True), (900, [1], True)],
)
def test_a_pitch_far_from_the_voice_needs_more_than_one_stray_witness(
    heard, pitch, witnesses, is_offered
):
    evidence, f0 = heard
    pitches, candidates = evidence.pitches.copy(), evidence.candidates.copy()
    pitches[175], candidates[175] = np.nan, np.nan  # in a pause
    pitches[175, witnesses] = pitch
    offered = replace(evidence, pitches=pitches, candidates=candidates).alternatives(f0)[175]
    assert offered == pytest.approx(pitch if is_offered else np.nan, nan_ok=True)


def test_a_child_is_not_offered_the_pitch_of_a_bass(test_data):
    recording = morphviz.load(test_data / "field/unlabelled/child-0001.flac")
    analysis = Analysis(Signal.of(recording.samples, recording.rate))
    evidence = gather_evidence(analysis)
    contour = doubted(analysis.track(configure("consensus")), evidence)
    offered = np.concatenate([s.might_be for s in doubtful_stretches(contour, evidence, 300)[0]])
    assert np.nanmin(offered) > 120


def test_a_part_of_a_contour_has_the_doubt_that_it_has_in_the_whole(heard):
    whole = doubts_of(*heard)
    part = doubted(Track(whole.times[140:320], whole.f0[140:320]), heard[0])
    assert part.doubt[5:-5] == pytest.approx(whole.doubt[145:315], abs=1e-4)


def test_doubt_does_not_depend_on_how_many_frames_are_taken_at_once(heard, monkeypatch):
    whole = doubts_of(*heard).doubt
    monkeypatch.setattr(model, "_FRAMES_AT_ONCE", 70)
    assert doubts_of(*heard).doubt == pytest.approx(whole, abs=1e-4)


def test_a_voice_above_fmax_is_doubted_though_every_detector_halves_it():
    samples = np.concatenate([PAUSE, vowel(np.linspace(540, 600, RATE)), PAUSE])
    track = morphviz.track(samples, RATE, doubt=True)
    assert np.nanmax(track.f0) <= 500
    assert track.doubt[60:140].mean() > 0.7


def test_a_lone_squeak_is_doubted_if_halved_and_trusted_if_found():
    speech = vowel(np.linspace(150, 190, 2 * RATE))
    samples = np.concatenate([speech, PAUSE, vowel(640, 0.15), PAUSE])
    halved, found = (morphviz.track(samples, RATE, doubt=True, fmax=top) for top in (500, 800))
    assert found.doubt[253:262].mean() < 0.3 < 0.6 < halved.doubt[253:262].mean()


def test_asking_for_doubt_changes_no_pitch_and_the_level_changes_no_doubt():
    samples = np.concatenate([PAUSE, vowel(np.linspace(100, 130, RATE)), PAUSE])
    plain = morphviz.track(samples, RATE, "area")
    loud, quiet = (morphviz.track(gain * samples, RATE, "area", doubt=True) for gain in (1, 0.01))
    assert plain.doubt is None
    assert np.array_equal(plain.f0, loud.f0, equal_nan=True)
    assert quiet.doubt == pytest.approx(loud.doubt, abs=0.02)


@pytest.mark.parametrize("length", [1, 100, 400, RATE, 4 * RATE, 4 * RATE + 2])
def test_silence_of_any_length_is_surely_unvoiced(length):
    track = morphviz.track(np.zeros(length), RATE, doubt=True)
    assert track.doubt.shape == track.f0.shape
    assert 0 <= track.doubt.min() <= track.doubt.max() < 0.1


@pytest.mark.parametrize(("detector", "least"), [("consensus", 0.7), ("morph-time", 0.75)])
def test_the_weights_still_fit_the_witnesses(test_data, detector, least):
    """If a witness has changed and this fails, run scripts/fit_doubt.py."""
    doubt, wrong = [], []
    for path in sorted(test_data.glob("speech/*.flac"))[::4]:
        recording, reference = morphviz.load(path), read_reference(path.with_suffix(".f0.csv"))
        track = morphviz.track(recording.samples, recording.rate, detector, doubt=True)
        times, true = reference.times[reference.sure], reference.f0[reference.sure]
        found = estimate_at(track, times)
        wrong.append((np.isnan(found) != np.isnan(true)) | (np.abs(found - true) > 0.2 * true))
        doubt.append(np.interp(times, track.times, track.doubt))
    doubt, wrong = np.concatenate(doubt), np.concatenate(wrong)
    assert wrong[doubt >= np.percentile(doubt, 90)].sum() >= least * wrong.sum()
    assert doubt.mean() == pytest.approx(wrong.mean(), rel=1 / 3)


@pytest.mark.parametrize("detector", ["consensus", "yin"])
def test_a_proposal_is_one_line_and_its_words_agree_with_its_kind(test_data, detector):
    for path in sorted(test_data.glob("field/unlabelled/*.flac")):
        recording = morphviz.load(path)
        analysis = Analysis(Signal.of(recording.samples, recording.rate))
        evidence = gather_evidence(analysis)
        contour = doubted(analysis.track(configure(detector)), evidence)
        for stretch in doubtful_stretches(contour, evidence, 300)[0]:
            other, found = re.fullmatch(r"It may be (.+), not (.+)\.", stretch.proposal).groups()
            assert other != found
            octaves = {Suspicion.TOO_LOW: 1, Suspicion.TOO_HIGH: -1}.get(stretch.suspicion)
            if octaves:
                ratio = float(other.split()[0]) / float(found.split()[0])
                assert np.log2(ratio) == pytest.approx(octaves, abs=0.28)
            if len(stretch.found) <= 3 and stretch.suspicion is not Suspicion.UNVOICED:
                assert not (np.abs(np.diff(np.log2(stretch.might_be))) > 0.6).any()
