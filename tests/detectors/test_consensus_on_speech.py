"""Consensus on real speech that is spoilt, transposed or soft, and the causes of its failures."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.conditions import CLASSROOM, HUM, LOUD_NOISE, TELEPHONE, Field
from benchmarks.peers import praat
from benchmarks.speech import ours, read_folder, run
from morphviz.detectors import configure
from morphviz.detectors.declare.checks import stages_shown
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.scoring.causes import UNKNOWN, frame_cause, frame_of
from morphviz.scoring.failures import wrong_frames

CONSENSUS = ours("consensus")


@pytest.fixture(scope="module")
def sentences(test_data):
    return read_folder(test_data / "speech")[:100:4]


@pytest.mark.parametrize("condition", [LOUD_NOISE, HUM, CLASSROOM, TELEPHONE])
def test_it_beats_praat_on_spoilt_speech(test_data, sentences, condition):
    heard = Field.read(test_data / "field").spoilt(sentences, condition)
    assert run(CONSENSUS, heard).pooled.ffe < run(praat(), heard).pooled.ffe


@pytest.mark.parametrize("speed", [0.5, 1, 2])
def test_transposed_speech_is_found_with_the_widest_range(sentences, speed):
    def transposed(utterance):
        old = utterance.reference
        new = replace(old, times=old.times / speed, f0=old.f0 * speed)
        return replace(utterance, rate=round(utterance.rate * speed), reference=new)

    heard = [transposed(utterance) for utterance in sentences]
    ffe = run(ours("consensus", fmin=30, fmax=1200), heard).pooled.ffe
    assert ffe < min(run(praat(fmin=30, fmax=1200), heard).pooled.ffe, 7)


def test_a_sentence_20_db_softer_than_the_next_is_found(sentences):
    joined = [replace(u, samples=np.concatenate([u.samples / 10, u.samples])) for u in sentences]
    assert run(CONSENSUS, joined).pooled.ffe < 6


def causes(utterances, **changes):
    """The cause of every wrong frame, with its probe, by utterance and time."""
    settings, found = configure("consensus", changes=changes), {}
    for utterance in utterances:
        analysis = Analysis(Signal.of(utterance.samples, utterance.rate))
        for wrong in wrong_frames(analysis.track(settings), utterance.reference):
            for time, true in zip(wrong.times, wrong.true, strict=True):
                probe = analysis.probe(settings, frame_of(time))
                found[utterance, time] = frame_cause(settings.detector, probe, true), probe
    return found


def test_wrong_frames_get_causes_that_a_panel_bears_out(sentences):
    found = causes(sentences).values()
    assert np.mean([cause is not UNKNOWN for cause, _ in found]) > 0.9
    panels = configure("consensus").detector.panels
    assert {cause.stage for cause, _ in found} <= {
        "",
        *(s for p in panels for s in stages_shown(p)),
    }
    compared = [(re.search(r"\((\S+) [≥<] (\S+)\)", cause.text), probe) for cause, probe in found]
    assert any(numbers for numbers, _ in compared)
    for numbers, probe in compared:
        if numbers:
            assert float(numbers[1]) <= probe.row("total").max() + 0.05
            assert float(numbers[2]) == pytest.approx(probe.at("unvoiced"), abs=0.006)


def test_a_term_is_blamed_for_false_voicing_only_if_it_decides(sentences):
    pattern = r"\((\S+) ≥ (\S+)\) passes, as .* lowers? the threshold by (\d\.\d\d)"
    blamed = [re.search(pattern, cause.text) for cause, _ in causes(sentences).values()]
    assert any(blamed)
    for strength, threshold, term in (map(float, each.groups()) for each in blamed if each):
        assert strength <= threshold + term + 0.015


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("voicing", 0.9),
        ("voicing", 0.6),
        ("voicing", 0),
        ("silence", 0.5),
        ("quiet_cost", 0),
        ("harmonicity", 1),
        ("switch_cost", 2),
        ("jump_cost", 4),
        ("octave_cost", 0.3),
        ("quiet_cost", 1),
        ("fmin", 250),
        ("fmax", 90),
    ],
)
def test_a_planted_fault_is_blamed_for_the_frames_that_it_spoils(sentences, name, value):
    before = causes(sentences[::3])
    after = causes(sentences[::3], **{name: value})
    blamed = Counter(after[frame][0].parameter for frame in after.keys() - before.keys())
    assert blamed[name] > blamed.total() / 2, blamed
