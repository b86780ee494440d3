import numpy as np
import pytest
from scipy.linalg import solve_toeplitz
from scipy.signal import freqz

from morphviz.dsp import lpc

ROWS = np.random.default_rng(0).standard_normal((5, 129)) + np.cos(0.9 * np.arange(129))


def normal_equations(row, order):
    r = np.correlate(row, row, "full")[len(row) - 1 :][: order + 1]
    a = np.r_[1, -solve_toeplitz(r[:-1], r[1:])]
    return a, a @ r / r[0]


@pytest.mark.parametrize("order", [2, 8, 32])
def test_the_predictor_solves_the_normal_equations(order):
    for row, a, error in zip(ROWS, *lpc.predictor(ROWS, order), strict=True):
        expected_a, expected_error = normal_equations(row, order)
        assert a == pytest.approx(expected_a, abs=1e-4)
        assert error == pytest.approx(expected_error, abs=1e-4)


@pytest.mark.parametrize(("order", "size"), [(8, 256), (32, 16)])
def test_the_spectrum_is_the_response_of_the_all_pole_filter(order, size):
    for row, decibels in zip(ROWS, lpc.spectrum(ROWS, order, size), strict=True):
        a, error = normal_equations(row, order)
        _, response = freqz(error**0.5, a, np.linspace(0, np.pi, size // 2 + 1))
        assert decibels == pytest.approx(20 * np.log10(np.abs(response)), abs=0.02)


def test_a_cosine_peaks_at_its_frequency():
    row = np.cos(2 * np.pi * 70 / 256 * np.arange(129))
    assert lpc.spectrum(row[None], 8, 256).argmax() == 70


def test_zeros_and_rows_shorter_than_the_order_give_finite_spectra():
    assert not lpc.spectrum(np.zeros((1, 50)), 8, 64).any()
    assert np.isfinite(lpc.spectrum(ROWS[:, :3], 32, 64)).all()
