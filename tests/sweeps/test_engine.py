import numpy as np
import pytest

import morphviz
from morphviz.contour import Reference
from morphviz.detectors import DETECTORS, configure
from morphviz.engine.analysis import Analysis
from morphviz.engine.jobs import no_progress
from morphviz.engine.signal import Signal
from morphviz.engine.stress import Stress
from morphviz.scoring.measures import count_errors
from morphviz.scoring.outcomes import Outcome
from morphviz.sweeps.errors import CountErrors
from morphviz.sweeps.frames import MapFrames
from morphviz.sweeps.pieces import Focus, Source, Sweep
from morphviz.sweeps.standard import Standard
from morphviz.workspace.view import Span
from tests.signals import vowel
from tests.sweeps.test_axes import grid

RATE = 8000
SHORT = vowel(110, 0.5, RATE)
TRUTH = np.arange(50) / 100, np.full(50, 110)


@pytest.fixture(scope="module")
def long():
    """Three blocks of a glide, with a reference whose times lie between the frames."""
    samples = vowel(np.geomspace(90, 300, 9 * RATE), rate=RATE)
    times = np.arange(0.0021, 9, 0.007)
    f0 = np.where(times % 1 < 0.8, np.interp(times, [0, 4.5, 9], [90, 164, 300]), np.nan)
    reference = Reference(times, f0, times % 2 < 1.9)
    return samples, Source(Signal.of(samples, RATE), Standard(reference))


@pytest.mark.parametrize("name", DETECTORS)
def test_each_row_is_what_track_gives(name):
    parameter = next(p for p in DETECTORS[name].parameters if p.main)
    values = grid(name, parameter.name).axes[0].values[::9]
    swept = morphviz.sweep(SHORT, RATE, name, over={parameter.name: values}, reference=TRUTH)
    for value, f0 in zip(values, swept.f0, strict=True):
        alone = morphviz.track(SHORT, RATE, name, **{parameter.name: value})
        np.testing.assert_array_equal(f0, alone.f0)
    np.testing.assert_array_equal(swept.times, alone.times)


def test_blocks_in_any_order_score_what_the_whole_contour_does(long):
    samples, source = long
    swept, focus = grid("morph-time", "M=11:31"), Focus(Span(5, 6))
    errors = CountErrors(swept, source, focus=focus).run()
    frames = MapFrames(swept, source, focus).run()
    part = CountErrors(swept, source, Span(3.5, 4.5)).run()
    for row, (M,) in enumerate(swept.points):
        track = morphviz.track(samples, RATE, "morph-time", M=M)
        alone = count_errors(track, source.standard.reference)
        assert errors.counts[row].measures() == pytest.approx(alone.measures())
        _, unvoiced, right, high, low, missed, false = frames.totals[row]
        assert (high + low, missed, false) == (alone.gross, alone.missed, alone.false)
        assert unvoiced + right == alone.frames - alone.wrong
        assert part.counts[row].ffe == count_errors(track, source.standard.reference, 3.5, 4.5).ffe


def test_a_reference_without_voicing_counts_no_missed_frames():
    reference = Reference(*TRUTH, np.ones(50, bool), has_voicing=False)
    swept, source = (
        grid("morph-time", "M=3:31"),
        Source(Signal.of(SHORT, RATE), Standard(reference)),
    )
    errors, frames = CountErrors(swept, source).run(), MapFrames(swept, source).run()
    for row, (M,) in enumerate(swept.points):
        alone = count_errors(morphviz.track(SHORT, RATE, "morph-time", M=M), reference)
        assert errors.counts[row] == alone
        assert frames.totals[row, Outcome.UNVOICED :].sum() == alone.frames
    assert errors.counts[0].frames < 50


def test_too_high_and_too_low_are_told_apart():
    reference = Reference(TRUTH[0], np.repeat([70.0, 180], 25), np.ones(50, bool))
    source = Source(Signal.of(SHORT, RATE), Standard(reference))
    (row,) = MapFrames(grid("morph-time", "M=91:91"), source).run().outcomes
    assert (row[10], row[40]) == (Outcome.TOO_HIGH, Outcome.TOO_LOW)


def test_a_coarse_map_of_the_range_in_view_comes_first_and_follows_the_view(long):
    focus = Focus(Span(8.2, 8.9))
    pieces = Sweep(grid("morph-time", "M"), long[1], focus=focus).pieces(no_progress)
    coarse, fine = next(pieces), next(pieces)
    assert (coarse.contours.times[0], len(coarse.rows), len(fine.rows)) == (8, 8, 24)
    assert fine.contours.times[0] == 8
    focus.span = Span(0, 1)
    assert next(pieces).contours.times[0] == 0


def test_stages_that_a_parameter_does_not_reach_run_once():
    swept = grid("morph-spectrum", "M=3:9", "P=4:8")
    reference = Reference(*TRUTH, np.ones(50, bool))
    sweep = Sweep(swept, Source(Signal.of(SHORT, RATE), Standard(reference)))
    list(sweep.pieces(no_progress))
    assert [sweep.computed[name] for name in ("magnitude", "residue", "peak")] == [1, 4, 20]


def test_a_pair_skips_a_crossed_range():
    over = {"fmin": [60, 200], "fmax": [150, 400]}
    swept = morphviz.sweep(SHORT, RATE, "yin", over=over, reference=TRUTH)
    assert swept.values.tolist() == [[60, 150], [60, 400], [200, 150], [200, 400]]
    assert swept.ffe[0] < 20 < swept.ffe[3] and np.isnan(swept.ffe[2])
    assert swept.best[0] == 60


def test_a_row_of_the_stress_is_the_contour_under_that_stress():
    swept = morphviz.sweep(SHORT, RATE, "autoc", over={"snr": [-20, 30]})
    for snr, f0 in zip(swept.values, swept.f0, strict=True):
        heard = Stress("white", snr).applied_to(Signal.of(SHORT, RATE))
        np.testing.assert_array_equal(f0, Analysis(heard).track(configure("autoc")).f0)
    assert swept.ffe[1] < 15 and swept.ffe[0] > 80  # the stand-in has heard no noise


def test_without_a_reference_consensus_stands_in():
    swept = morphviz.sweep(SHORT, RATE, "morph-time", over="M")
    estimate = morphviz.track(SHORT, RATE, "consensus", "refined")
    given = morphviz.sweep(SHORT, RATE, "morph-time", over="M", reference=estimate)
    assert (swept.against, given.against, swept.f0.shape) == ("consensus", "reference", (32, 50))
    np.testing.assert_array_equal(swept.ffe, given.ffe)
    assert swept.ffe[list(swept.values).index(swept.best)] == swept.ffe.min() < swept.ffe[0]


def test_consensus_claims_no_error_against_itself():
    swept = morphviz.sweep(SHORT, RATE, over={"voicing": [0.1, 0.9]})
    assert swept.best is None and np.isnan(swept.ffe).all() and (swept.f0[0] > 0).any()


def test_a_users_function_is_swept():
    def steady(samples, rate, *, hertz=100):
        return [0, len(samples) / rate], [hertz, hertz]

    swept = morphviz.sweep(SHORT, RATE, steady, over={"hertz": (60, 110, 200)}, reference=TRUTH)
    assert swept.best == 110


@pytest.mark.parametrize(
    "arguments",
    [
        {"over": {"M": []}},
        {"over": {"M": 5}},
        {"over": {"M": [4]}},
        {"over": 5},
        {"over": "M", "reference": ([0, 1], [100])},
        {"over": "M", "reference": ([1, 0], [100, 100])},
        {"over": "M", "reference": "speech.f0.csv"},
    ],
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(morphviz.MorphvizError):
        morphviz.sweep(SHORT, RATE, "morph-time", **arguments)
