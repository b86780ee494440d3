import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from scipy import ndimage

import morphviz
from morphviz import MorphvizError, morphology
from tests.signals import vowel

# Each filter as the running minima and maxima that define it, in the order of use.
DEFINITIONS = {
    "erode": [min],
    "dilate": [max],
    "opening": [min, max],
    "closing": [max, min],
    "open_close": [min, max, max, min],
    "close_open": [max, min, min, max],
}
SCIPY = {
    "erode": [ndimage.grey_erosion],
    "dilate": [ndimage.grey_dilation],
    "opening": [ndimage.grey_opening],
    "closing": [ndimage.grey_closing],
    "open_close": [ndimage.grey_opening, ndimage.grey_closing],
    "close_open": [ndimage.grey_closing, ndimage.grey_opening],
}


def literal(row, name, M):
    for extreme in DEFINITIONS[name]:
        row = [extreme(row[max(n - M // 2, 0) : n + M // 2 + 1]) for n in range(len(row))]
    return row


def test_the_module_offers_just_the_six_filters():
    assert dir(morphology) == sorted(DEFINITIONS)


@given(
    arrays(np.float64, array_shapes(max_dims=3, max_side=12), elements=st.floats(allow_nan=False)),
    st.integers(0, 15),
)
def test_each_follows_its_definition_along_the_last_axis(x, half):
    x.flags.writeable = False
    for name in DEFINITIONS:
        found = getattr(morphology, name)(x, 2 * half + 1)
        assert np.array_equal(found, np.apply_along_axis(literal, -1, x, name, 2 * half + 1))
        assert not np.shares_memory(found, x)


@pytest.mark.parametrize("M", [1, 91, 1023, 1501])
@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.int16, np.uint8, bool])
def test_each_agrees_with_scipy_and_keeps_the_type(M, dtype):
    walk = np.random.default_rng(0).normal(size=(2, 4000)).cumsum(axis=1)
    x = (walk > 0 if dtype is bool else walk - walk.min()).astype(dtype)
    for name, steps in SCIPY.items():
        wanted = x.astype(float)
        for step in steps:
            wanted = step(wanted, size=(1, M), mode="nearest")
        found = getattr(morphology, name)(x, M)
        assert found.dtype == dtype and np.array_equal(found, wanted)


def test_they_give_the_thresholds_of_the_detector():
    stages = morphviz.analyse(vowel(120), 16_000, "morph-time", M=91)
    for name in "open_close", "close_open":
        found = getattr(morphology, name)(stages["low_passed"].values, 91)
        assert np.array_equal(found[200:-200], stages[name].values[200:-200])


def test_lists_whole_floats_and_any_length_are_taken():
    assert morphology.erode([3, 1, 4, 5], 3.0).tolist() == [1, 1, 1, 4]
    assert morphology.dilate([3, 1, 4, 5], np.int64(10**12 + 1)).tolist() == [5] * 4


@pytest.mark.parametrize(
    ("x", "M", "message"),
    [
        ([1, 2], 90, "odd number of samples, such as 89 or 91, not 90"),
        ([1, 2], 91.5, "91 or 93, not 91.5"),
        *(([1, 2], M, "such as 1 or 3") for M in (0, -1, True, "3", None, np.nan, np.inf, [3])),
        *((x, 3, "real numbers with at least one") for x in ([], 5, "ab", None, [1j], [[1], []])),
        ([1, np.nan], 3, "no NaN"),
        (5, [1, 2], "x must be"),
    ],
)
def test_a_refusal_says_what_is_valid(x, M, message):
    for name in DEFINITIONS:
        with pytest.raises(MorphvizError, match=message):
            getattr(morphology, name)(x, M)
