"""One parameter is set badly. The causes must name it, and the fix must move it back."""

from functools import partial

import numpy as np
import pytest
import soundfile

import morphviz
from morphviz.contour import Reference
from morphviz.detectors import configure
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.files.references import read_reference
from morphviz.scoring.causes import diagnose
from morphviz.scoring.failures import find_failures
from morphviz.scoring.fixes import find_fixes
from morphviz.scoring.measures import count_errors
from morphviz.scoring.trials import SettingsScorer
from tests.signals import vowel

MALE, FEMALE = ["fda-rl003", "arctic-jmk-a0002"], ["fda-sb003", "arctic-slt-a0002"]
RANGED = ("morph-time", "morph-spectrum", "area", "segment-path", "consensus", "yin")
FAULTS = [
    *((detector, "fmin", 220, MALE) for detector in RANGED),
    *((detector, "fmax", 130, FEMALE) for detector in RANGED),
    ("morph-spectrum", "M", 45, MALE + FEMALE),
    ("segment-path", "C", 1.01, MALE + FEMALE),
    *(
        (detector, "voicing", 0.95, MALE + FEMALE)
        for detector in ("morph-time", "morph-spectrum", "autoc", "cepstrum", "consensus")
    ),
]


def speech(test_data, name):
    path = test_data / "speech" / f"{name}.flac"
    return Analysis(Signal.of(*soundfile.read(path))), read_reference(path.with_suffix(".f0.csv"))


def inspect(analysis, reference, settings):
    """Every failure's diagnosis, and the best fix of the worst."""
    failures = find_failures(analysis.track(settings), reference)
    probe_at = partial(analysis.probe, settings)
    diagnoses = [diagnose(settings.detector, probe_at, failure) for failure in failures]
    fixes = find_fixes(SettingsScorer(analysis.track, reference), settings, diagnoses[0])
    return diagnoses, fixes[0] if fixes else None


def share_naming(parameter, diagnoses):
    frames = np.array([len(diagnosis.failure.times) for diagnosis in diagnoses])
    return frames[[d.cause.parameter == parameter for d in diagnoses]].sum() / frames.sum()


@pytest.mark.parametrize(("detector", "parameter", "value", "names"), FAULTS)
def test_a_planted_fault_is_named_and_moved_back(test_data, detector, parameter, value, names):
    settings, usual = configure(detector, changes={parameter: value}), configure(detector)
    found = [inspect(*speech(test_data, name), settings) for name in names]
    assert share_naming(parameter, [d for diagnoses, _ in found for d in diagnoses]) > 0.5
    mended = [fix for _, fix in found if fix and fix.parameter.name == parameter]
    assert len(mended) >= 0.75 * len(names)
    for fix in mended:
        assert (fix.new - value) * (usual[parameter] - value) > 0
        assert fix.gain > 0


# The fourth speaker, jmk, has waveforms that read about as well either way up.
@pytest.mark.parametrize("name", ["fda-rl003", "arctic-slt-a0025", "fda-sb024"])
def test_the_wrong_polarity_is_named_and_turned(test_data, name):
    analysis, reference = speech(test_data, name)
    both = (configure("area", changes={"polarity": sign}) for sign in ("positive", "negative"))
    wrong = max(both, key=lambda settings: count_errors(analysis.track(settings), reference).ffe)
    diagnoses, fix = inspect(analysis, reference, wrong)
    assert share_naming("polarity", diagnoses) > 0.5
    assert fix.parameter.name == "polarity" and fix.gain > 0


@pytest.fixture
def steady():
    analysis = Analysis(Signal.of(vowel(120, 1), 16000))
    times = np.arange(10, 90) / 100
    return analysis, Reference(times, np.full(80, 120.0), np.ones(80, bool))


def test_the_fix_is_the_smallest_change_and_its_promise_is_kept(steady):
    analysis, reference = steady
    settings = configure("morph-time", changes={"fmin": 200})
    _, fix = inspect(analysis, reference, settings)

    def wrong_at(fmin):
        track = morphviz.track(vowel(120, 1), 16000, "morph-time", fmin=fmin)
        return count_errors(track, reference).wrong

    assert fix.parameter.name == "fmin"
    assert wrong_at(fix.new) == fix.stretch[1].wrong <= 8 < wrong_at(fix.new + 1)


def test_a_search_can_be_cancelled(steady):
    analysis, reference = steady
    settings = configure("morph-time", changes={"fmin": 200})
    diagnoses, _ = inspect(analysis, reference, settings)

    def cancel(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        find_fixes(SettingsScorer(analysis.track, reference), settings, diagnoses[0], cancel)
