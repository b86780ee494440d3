import numpy as np
import pytest

from morphviz import MorphvizError
from morphviz.detectors import DETECTORS, configure
from morphviz.detectors.declare import PRESETS, Number
from morphviz.engine.stress import Stress
from morphviz.sweeps.errors import lowest
from morphviz.sweeps.grid import Grid
from morphviz.workspace.swept import parse_swept


def grid(detector, *over, **changes):
    settings = configure(detector, changes=changes)
    return Grid.over(parse_swept(over, settings.detector), settings, Stress())


def test_a_pair_holds_all_that_the_paper_advises():
    lengths, orders = grid("morph-spectrum", "M", "P").axes
    assert {5, 7} <= set(lengths.values) and {6, 7, 8} <= set(orders.values)


def test_a_preset_takes_the_place_of_its_neighbour():
    for axis in grid("yin", "fmin", "fmax").axes:
        assert np.diff(np.log2(axis.values)).min() > 0.15
    assert 60 in grid("yin", "fmin", "fmax").axes[0].values


def test_a_narrow_range_has_every_stop():
    assert grid("morph-spectrum", "M=10:22").axes[0].values == (11, 13, 15, 17, 19, 21)


def test_one_end_of_the_pitch_range_stops_at_the_other():
    assert grid("yin", "fmin", fmax=300).axes[0].values[-1] == 299
    assert grid("yin", "fmax", fmin=80).axes[0].values[0] == 81


@pytest.mark.parametrize("name", DETECTORS)
def test_every_parameter_has_valid_values_with_the_presets_among_them(name):
    detector = DETECTORS[name]
    for parameter in detector.parameters:
        (axis,) = (swept := grid(name, parameter.name)).axes
        assert {detector.preset(each)[parameter.name] for each in PRESETS} <= set(axis.values)
        assert all(swept.trials) and (np.diff(axis.edges) > 0).all()
        assert not isinstance(parameter, Number) or len(axis.values) <= 38


def test_only_the_other_settings_tell_two_grids_apart():
    assert grid("morph-time", "M", M=21) == grid("morph-time", "M")
    assert grid("morph-time", "M", clip_ratio=0.5) != grid("morph-time", "M")


def test_of_equally_good_values_the_middle_one_is_best():
    assert lowest(np.array([9, 2, 2, 2, np.nan, 5])) == 2
    assert lowest(np.array([np.nan])) is None


@pytest.mark.parametrize(
    ("over", "words"),
    [
        (["M", "M"], "M cannot be swept against itself"),
        (["M", "fmin", "fmax"], "one parameter or two"),
        (["Q"], "clip_ratio.*snr"),
        (["M=91:21"], "is empty.*M=3:401"),
        (["M=4:4"], "is empty"),
        (["M=1:900"], "valid range, M=3:401"),
        (["M=nan:9"], "valid range"),
        (["M=21"], "FROM:TO"),
        (["clipper=1:2"], "one of keep"),
        (["fmin=600:700"], "must be below fmax"),
    ],
)
def test_a_refusal_says_what_is_valid(over, words):
    with pytest.raises(MorphvizError, match=words):
        grid("morph-time", *over).check()
