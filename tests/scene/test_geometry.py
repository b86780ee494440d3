import itertools

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from morphviz.detectors.declare import Points, Role, Style
from morphviz.engine.signal import Signal
from morphviz.gui.plot.ticks import ticks
from morphviz.scene.plots import RawTrace, Scale
from morphviz.scene.ranges import Ranges
from morphviz.scene.spectrograms import spectrogram
from morphviz.scene.traces import traces_of
from morphviz.workspace.view import Span


def line(x, y, scale, pixels):
    raw = RawTrace.of("line", Role.SIGNAL, Style.LINE, Points(x, y))
    return traces_of(raw, scale, Scale("", -1, 1), pixels)[0]


@given(st.integers(0, 99_999))
def test_thinning_keeps_a_single_peak_in_its_pixel(place):
    y = np.zeros(100_000)
    y[place] = 1
    trace = line(np.arange(len(y)), y, Scale("", 0, len(y)), 500)
    assert len(trace.x) <= 1000
    assert abs(trace.x[trace.y.argmax()] - place) <= 200 and trace.y.max() == 1


def test_a_value_between_two_breaks_gets_a_visible_length():
    trace = line([0, 1, 2], [np.nan, 5, np.nan], Scale("", 0, 2), 500)
    assert np.ptp(trace.x[trace.y == 5]) > 0


def test_an_axis_holds_still_while_it_is_held_and_fits_afterwards():
    ranges = Ranges()
    first = ranges.fitted("y", (0, 1))
    ranges.is_held = True
    assert ranges.fitted("y", (0, 50)) == first
    ranges.is_held = False
    assert ranges.fitted("y", (0, 50))[1] >= 50


@given(st.floats(-4000, 4000), st.floats(0.005, 4000), st.integers(200, 1500))
def test_ticks_say_where_they_stand_and_keep_apart(low, size, pixels):
    found = ticks(Scale("", low, low + size), pixels, 45)
    assert len(found) >= 2
    for share, text in found:
        assert abs(float(text.replace("−", "-")) - (low + share * size)) < size / 1000
    assert all((b[0] - a[0]) * pixels > 26 for a, b in itertools.pairwise(found))


def test_the_spectrogram_has_a_tone_at_its_frequency():
    image = spectrogram(
        Signal.of(np.sin(2 * np.pi * 220 * np.arange(8000) / 8000), 8000), Span(0, 1)
    )
    rows = image.pixels[:, image.pixels.shape[1] // 2]
    octaves = image.y[0] + (rows.argmax() + 0.5) / len(rows) * (image.y[1] - image.y[0])
    assert abs(octaves - np.log2(220)) < 0.05


def test_lines_that_share_a_layer_are_thinned_one_by_one():
    x = np.tile(np.arange(5000), 3)
    trace = line(x, np.repeat([0, 1, 2], 5000), Scale("", 0, 5000), 100)
    assert len(trace.x) < 700
    assert not np.nansum(np.abs(np.diff(trace.y)))
