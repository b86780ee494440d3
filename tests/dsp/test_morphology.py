import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import ndimage

from morphviz.dsp.morphology import close_open, closing, dilation, erosion, open_close, opening

signals = arrays(np.float32, st.integers(1, 80), elements=st.floats(-9, 9, width=32))
lengths = st.integers(0, 50).map(lambda half: 2 * half + 1)


def literal(extreme, s, M):
    """Equations 1 and 2: the extreme over those samples of the element that lie in the signal."""
    element = range(-(M // 2), M // 2 + 1)
    return [extreme(s[n + m] for m in element if 0 <= n + m < len(s)) for n in range(len(s))]


def literal_opening(s, M):
    return literal(max, literal(min, s, M), M)


def literal_closing(s, M):
    return literal(min, literal(max, s, M), M)


@given(signals, lengths)
def test_every_filter_equals_its_equation(s, M):
    assert erosion(s, M).tolist() == literal(min, s, M)
    assert dilation(s, M).tolist() == literal(max, s, M)
    assert opening(s, M).tolist() == literal_opening(s, M)
    assert closing(s, M).tolist() == literal_closing(s, M)
    assert open_close(s, M).tolist() == literal_closing(literal_opening(s, M), M)
    assert close_open(s, M).tolist() == literal_opening(literal_closing(s, M), M)


@pytest.mark.parametrize("M", [1023, 1025, 4001])
def test_long_elements_equal_the_equation(M):
    s = np.random.default_rng(0).standard_normal(3000).cumsum()
    around = [s[max(n - M // 2, 0) : n + M // 2 + 1] for n in range(len(s))]
    assert erosion(s, M).tolist() == [part.min() for part in around]
    assert dilation(s, M).tolist() == [part.max() for part in around]


def test_rows_are_filtered_one_by_one():
    rows = np.random.default_rng(0).standard_normal((7, 129))
    assert np.array_equal(opening(rows, 5), ndimage.grey_opening(rows, (1, 5), mode="nearest"))
    assert np.array_equal(closing(rows, 45), ndimage.grey_closing(rows, (1, 45), mode="nearest"))


@given(signals, lengths)
def test_the_signal_lies_between_its_opening_and_its_closing(s, M):
    ordered = [erosion(s, M), opening(s, M), s, closing(s, M), dilation(s, M)]
    assert (np.diff(ordered, axis=0) >= 0).all()


@pytest.mark.parametrize("operator", [opening, closing, open_close, close_open])
@given(signals, lengths)
def test_a_second_pass_changes_nothing(operator, s, M):
    assert np.array_equal(operator(operator(s, M), M), operator(s, M))


@pytest.mark.parametrize(
    ("operator", "dual"), [(erosion, dilation), (opening, closing), (open_close, close_open)]
)
@given(signals, lengths)
def test_turning_the_signal_over_swaps_duals(operator, dual, s, M):
    assert np.array_equal(operator(-s, M), -dual(s, M))
