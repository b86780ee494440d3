import numpy as np
import pytest
from scipy import ndimage

from morphviz.dsp.filters import low_pass, remove_dc, running_median

N = np.arange(4000)
MIDDLE = slice(500, -500)


@pytest.mark.parametrize("ratio", [0.25, 0.8, 1, 1.5, 3])
@pytest.mark.parametrize("cutoff", [0.04, 0.11])
def test_the_low_pass_has_a_butterworth_gain_and_no_delay(cutoff, ratio):
    tone = np.sin(2 * np.pi * ratio * cutoff * N).astype(np.float32)
    expected = tone / (1 + ratio**8)
    assert low_pass(tone, cutoff)[MIDDLE] == pytest.approx(expected[MIDDLE], abs=2e-3)


@pytest.mark.parametrize("count", [1, 50, 1000])
def test_remove_dc_subtracts_a_triangular_mean(count):
    samples = np.random.default_rng(0).standard_normal(count) + 3
    triangle = np.convolve(np.ones(133), np.ones(133)) / 133**2
    mean = np.convolve(np.pad(samples, 132, mode="symmetric"), triangle, "valid")
    assert remove_dc(samples, 133) == pytest.approx(samples - mean, abs=1e-9)


def test_a_constant_leaves_exact_zeros():
    assert not remove_dc(np.full(999, 0.3, np.float32), 133).any()


@pytest.mark.parametrize("length", [1, 3, 15])
def test_the_running_median_equals_scipys(length):
    values = np.random.default_rng(0).standard_normal(40)
    expected = ndimage.median_filter(values, length, mode="nearest")
    assert np.array_equal(running_median(values, length), expected)
