import numpy as np
import pytest

from morphviz.detectors import DETECTORS, configure
from morphviz.detectors.declare import Curve
from morphviz.engine.analysis import Analysis
from morphviz.engine.evaluator import Evaluator
from morphviz.engine.signal import Signal, SignalBuilder
from tests.signals import vowel

RATE = 8000


@pytest.fixture(scope="module")
def samples():
    """Nine seconds, so three blocks, of a wavering voice that swells and pauses."""
    times = np.arange(9 * RATE) / RATE
    voice = vowel(150 + 40 * np.sin(2 * times), rate=RATE, sound="i")
    return voice * np.maximum(np.cos(2 * np.pi * times) + 0.6, 0) * (0.2 + times / 12)


@pytest.fixture
def analysis(samples):
    return Analysis(Signal.of(samples, RATE))


def recomputed(analysis, settings):
    analysis.computed.clear()
    analysis.track(settings, 0, 1)
    return set(analysis.computed)


@pytest.mark.parametrize(
    ("detector", "change", "expected"),
    [
        ("morph-time", {"voicing": 0.5}, {"unvoiced"}),
        (
            "morph-time",
            {"clip_ratio": 0.5},
            {"lower", "upper", "clipped", "clipped_frame", "autocorrelation", "peak"},
        ),
        ("morph-spectrum", {"P": 12}, {"lpc_spectrum", "salience", "peak"}),
    ],
)
def test_only_what_follows_a_change_is_recomputed(analysis, detector, change, expected):
    settings = configure(detector)
    assert "signal" in recomputed(analysis, settings)
    assert recomputed(analysis, settings.changed(change)) == {*expected, "raw_contour", "contour"}
    assert not recomputed(analysis, settings)


def test_a_parameter_of_a_stage_that_is_off_costs_nothing(analysis):
    recomputed(analysis, configure("morph-time"))
    assert not recomputed(analysis, configure("morph-time", changes={"jump_cost": 2}))


def test_detectors_share_their_front_end(analysis):
    recomputed(analysis, configure("morph-time"))
    assert not recomputed(analysis, configure("autoc")) & {"levels", "signal", "low_passed"}


def test_a_span_computes_its_own_blocks_and_a_fact_runs_once(analysis):
    analysis.track(configure("morph-time"), 5, 6)
    assert analysis.computed["signal"] == 1
    analysis.track(configure("morph-time"))
    assert (analysis.computed["signal"], analysis.computed["levels"]) == (3, 1)


@pytest.mark.parametrize("preset", ["paper", "refined"])
@pytest.mark.parametrize("detector", DETECTORS)
def test_the_contour_is_the_same_for_any_span(analysis, detector, preset):
    settings = configure(detector, preset)
    whole = analysis.track(settings).f0
    assert np.isfinite(whole).mean() > 0.4
    for start, end in [(3.9, 4.1), (5, 5.05), (7.5, 9)]:
        fresh = Analysis(analysis.signal)
        expected = whole[round(start * 100) : round(end * 100)]
        np.testing.assert_array_equal(fresh.stage(settings, "contour", start, end).values, expected)
        np.testing.assert_array_equal(fresh.probe(settings, start).at("contour"), expected[0])
        part = fresh.track(settings, start, end)
        np.testing.assert_array_equal(part.f0, whole[np.rint(part.times * 100).astype(int)])


@pytest.mark.parametrize("detector", ["morph-time", "cepstrum", "yin"])
def test_blocks_give_what_one_pass_over_the_whole_sound_gives(analysis, detector):
    """With the longest frames and filters and the widest median, which reach furthest."""
    settings = configure(detector, "refined", {"fmin": 30, "frame_periods": 5, "median": 15})
    signal = analysis.signal
    whole = Evaluator(
        settings, {"sound": Curve(signal.samples, 0), "recording_stats": signal.stats}.get
    )
    expected = whole("contour").values
    assert np.isfinite(expected[[395, 405, 795, 805]]).all()
    np.testing.assert_allclose(analysis.track(settings).f0, expected, rtol=1e-5)


def test_stages_join_across_blocks_without_a_gap_or_an_overlap(analysis, samples):
    stages = analysis.stages(configure("morph-time"))
    assert len(stages["clipped"].values) == len(samples)
    assert (np.diff(stages["autocorrelation"].times) > 0.009).all()
    assert "path" not in stages


def test_a_recording_that_grew_ends_with_the_files_contour(analysis, samples):
    settings, builder = configure("morph-time", "refined"), SignalBuilder(RATE)
    first, *others = np.array_split(samples, 7)
    builder.append(first)
    growing = Analysis(builder.so_far())
    for chunk in others:
        growing.track(settings)
        builder.append(chunk)
        growing.grow(builder.so_far())
    growing.grow(builder.finish())
    np.testing.assert_array_equal(growing.track(settings).f0, analysis.track(settings).f0)


def test_the_known_track_has_only_the_blocks_that_were_computed(analysis):
    settings = configure("morph-time")
    second_block = analysis.track(settings, 5, 6).f0
    known = analysis.known_track(settings, analysis.blocks()).f0
    np.testing.assert_array_equal(known[400:800], second_block)
    assert np.isnan(np.r_[known[:400], known[800:]]).all()
