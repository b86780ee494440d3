import numpy as np
import pytest

from morphviz import MorphvizError
from morphviz.detectors.parts.path import Candidates
from morphviz.engine.analysis import Analysis
from morphviz.engine.evidence import offered_candidates
from morphviz.engine.signal import Signal
from morphviz.workspace.correcting import by_octaves, next_candidate, through
from tests.signals import vowel

NAN = np.nan


@pytest.mark.parametrize("ends", [(120, 200), (560, 700)])
def test_a_line_of_candidates_follows_a_glide_even_above_the_usual_range(ends):
    true = np.linspace(*ends, 16000)
    candidates = offered_candidates(Analysis(Signal.of(vowel(true), 16000)), 0.2, 0.8)
    true = true[::160][20:80]
    halved = true / 2
    halved[:5] = NAN
    pitch = next_candidate(candidates.at(0.5), halved[30], 1)
    if pitch < 0.8 * true[30]:  # two thirds of the pitch may be a candidate too
        pitch = next_candidate(candidates.at(0.5), pitch, 1)
    chosen = through(halved, 20, candidates, 50, pitch)
    assert np.isnan(chosen[:5]).all()
    assert chosen[5:] == pytest.approx(true[5:], rel=0.02)


def test_a_line_from_an_unvoiced_frame_fills_the_pause_and_stops_at_a_long_gap():
    times = np.array([0, 1, 3, 9]) / 100
    candidates = Candidates(times, np.array([100.0, 104, 108, 110]), np.ones(4))
    chosen = through(np.full(10, NAN), 0, candidates, 1, 104)
    assert np.array_equal(chosen, [100, 104, NAN, 108, *[NAN] * 6], equal_nan=True)


def test_what_cannot_be_done_says_why():
    one = Candidates(np.zeros(1), np.array([100.0]), np.ones(1))
    with pytest.raises(MorphvizError, match="No candidate lies lower"):
        next_candidate(one, 100, -1)
    with pytest.raises(MorphvizError, match="no pitch to move"):
        by_octaves(np.full(3, NAN), 1)
    with pytest.raises(MorphvizError, match="stays between"):
        by_octaves(np.array([20.0]), -1)
