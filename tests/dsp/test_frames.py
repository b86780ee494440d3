import numpy as np
import pytest
from scipy.signal import find_peaks, windows

from morphviz.dsp import frames


def test_frames_are_centred_and_padded_with_zeros():
    cut = frames.cut_frames(np.arange(1.0, 7), np.array([0, 3, 5]), 4)
    assert cut.tolist() == [[0, 0, 1, 2], [2, 3, 4, 5], [4, 5, 6, 0]]


@pytest.mark.parametrize("length", [160, 161])
def test_the_window_is_symmetric_about_the_frames_centre(length):
    window, centre = frames.hann(length), length // 2
    assert window[centre] == 1
    assert window[centre + 1 : centre + 70] == pytest.approx(window[centre - 1 : centre - 70 : -1])


def test_soft_edges_are_a_tukey_window():
    assert frames.soft_edges(320, 0.15) == pytest.approx(windows.tukey(320, 0.3), abs=1e-6)


def test_the_autocorrelation_equals_its_sum():
    row = np.random.default_rng(0).standard_normal(320)
    expected = [row[lag:] @ row[: 320 - lag] / (row @ row) for lag in range(136)]
    found, of_silence = frames.autocorrelation(np.array([row, 0 * row]), 136)
    assert found == pytest.approx(expected)
    assert not of_silence.any()


def test_the_peaks_are_scipys_refined_by_a_fitted_parabola():
    curves = np.random.default_rng(0).standard_normal((6, 60))
    found = frames.several_peaks(curves, 10, 50, 4)
    for curve, positions, heights in zip(curves, *found, strict=True):
        vertices = []
        for column in 9 + find_peaks(curve[9:52])[0]:
            a, b, c = np.polyfit([-1, 0, 1], curve[column - 1 : column + 2], 2)
            vertices.append((c - b * b / (4 * a), column - b / (2 * a)))
        assert np.c_[heights, positions] == pytest.approx(np.array(sorted(vertices)[:-5:-1]))


def test_a_peak_between_two_samples_beats_a_lower_one_on_a_sample():
    curve = np.array([[0, 0.4, 0.9, 0.9, 0.4, 0, 0.5, 0.92, 0.5, 0]])
    assert frames.highest_peaks(curve, 1, 8)[0] == pytest.approx([2.5])


def test_a_row_without_a_peak_gives_nan():
    slopes_and_flat = np.array([np.arange(9.0), -np.arange(9.0), np.zeros(9)])
    assert np.isnan(frames.highest_peaks(slopes_and_flat, 1, 7)).all()


def test_a_position_moves_to_the_minimum_beside_it_or_stays():
    curves = (np.arange(10.0) - np.array([[4.3], [7.0]])) ** 2
    rows, columns = np.array([0, 0, 0, 1, 1]), np.array([3.4, 5.2, np.nan, 2.0, 7.4])
    found = frames.nearest_minima(curves, rows, columns)
    assert found == pytest.approx([4.3, 4.3, np.nan, 2.0, 7.0], nan_ok=True)
