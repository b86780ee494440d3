import itertools

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from morphviz.dsp import RATE, morphology
from tests.teaching.picture import near, rms

RISING = "erosion", "opening", "open_close", "close_open", "closing", "dilation"


def windows(panel, name="sound", times=1):
    """For each sample in view, the M samples around it; with `times` 2, all that may cover it."""
    start, end = panel.plot.x.low, panel.plot.x.high
    reach = times * (panel.settings["M"] // 2)
    curve = panel.stage(name, start - 0.03, end + 0.03)
    centres = curve.indices(panel.stage(name).times)
    return sliding_window_view(curve.values, 2 * reach + 1)[centres - reach]


def placements(panel):
    """For each sample in view, what lies under the element in each place that covers it."""
    return sliding_window_view(windows(panel, times=2), panel.settings["M"], axis=1)


def rests_on_the_signal(panel, side):
    """The drawn element covers the cursor, and touches the signal from below (1) or above (−1)."""
    (start, end), (level, _) = panel.drawn("element")
    under = side * panel.wave("sound", start, end)
    return len(under) == panel.settings["M"] and np.isclose(under.min(), side * level)


def narrowest_extreme(values):
    starts = np.flatnonzero(np.diff(values)) + 1
    rises = np.diff(values)[starts - 1] > 0
    return np.diff(starts)[rises[:-1] != rises[1:]].min()


def test_the_sliding_element(step):
    (a,) = step.panels
    step.claim("M = 15 samples long", near(np.ptp(a.drawn("element")[0]) * RATE, a.settings["M"]))
    step.claim("the lowest sample", a.wave("erosion") == windows(a).min(axis=1))
    step.aside("That is the erosion", "Press A")  # test_window.py presses it
    for time in 0.505, 0.515:
        (panel,) = step.at(time).panels
        (x, y), place = panel.drawn("ε(s)"), panel.drawn("element")[0].mean()
        step.claim(
            "grows behind it", near(x[~np.isnan(y)][-1], time, 1e-3), near(place, time, 1e-6)
        )


def test_erosion_and_dilation(step):
    a, b = step.panels
    s, low, high = a.wave("sound"), a.wave("erosion"), b.wave("dilation")
    step.claim("the highest sample", high == windows(b).max(axis=1))
    M = a.settings["M"]
    step.claim("over M samples", np.sum(low == s.min()) == M, np.sum(high == s.max()) == M)
    step.claim("between the two", low <= s, s <= high)
    a, b = step.after(M=3).panels
    step.aside("Drag M down to 3")
    step.claim("close in", rms(b.wave("dilation") - a.wave("erosion")) < rms(high - low) / 2)


def test_opening(step):
    b = step.panels[1]
    s, opening = b.wave("sound"), b.wave("opening")
    step.claim("Not all of it", opening == windows(b, "erosion").max(axis=1), np.any(opening < s))
    highest = placements(b).min(axis=2).max(axis=1)
    step.claim("as high as it will go", opening == highest, rests_on_the_signal(b, 1))
    step.claim("peaks are cut off", opening.max() < s.max() / 10)
    step.claim("full depth", opening.min() == s.min())
    step.aside("Set M to 3")
    step.claim("comes back", step.after(M=3).panels[1].wave("opening").max() > s.max() / 2)


def test_closing(step):
    b = step.panels[1]
    s, closing = b.wave("sound"), b.wave("closing")
    lowest = placements(b).max(axis=2).min(axis=1)
    step.claim("from above", closing == lowest, rests_on_the_signal(b, -1))
    step.claim("are filled", closing.min() > s.min() / 10, closing.max() == s.max())
    turned = step.after("stress", inverted=True).panels[1]
    step.claim("opening upside down", closing == -turned.wave("opening"))
    whole = b.wave("closing", 0, 4)
    step.claim("a second time", morphology.closing(whole, b.settings["M"]) == whole)
    step.aside("Switch on Inverted polarity")
    step.claim("turned over", turned.wave("closing") == -b.wave("opening"))


def test_peaks_and_valleys_together(step):
    a, b = step.panels
    low, high, M = a.wave("open_close"), b.wave("close_open"), a.settings["M"]
    step.claim("then fills", low >= a.wave("opening"), np.any(low > a.wave("opening")))
    step.claim("the other order", high <= b.wave("closing"), np.any(high < b.wave("closing")))
    step.claim("narrower than M", narrowest_extreme(low) >= M, narrowest_extreme(high) >= M)
    step.claim("runs low", low < 0, high > 0)
    clicked = step.after("stress", clicks=100).panels[0]
    spikes = np.abs(clicked.wave("sound") - a.wave("sound"))
    widths = [narrowest_extreme(clicked.wave(name)) for name in ("open_close", "close_open")]
    step.aside("Add 100 clicks")
    step.claim("sprouts spikes", spikes.max() > 0.4)
    step.claim("neither gets a spike", min(widths) >= M)


def test_longer_than_a_period(step):
    a, b = step.panels
    step.claim("a vowel begins", rms(a.wave("sound", 0.315, 0.325)) < rms(a.wave("sound")) / 5)
    step.claim("63 samples", near(RATE / step.true_pitch, 63), a.settings["M"] == 91)
    steady = 0.352, 0.385
    s = a.wave("sound", *steady)
    step.claim(
        "runs along the tallest peaks",
        near(a.wave("close_open", *steady), s.max(), 0.35),
        near(b.wave("open_close", *steady), s.min(), 0.2),
        np.diff(a.wave("close_open", 0.32, 0.35)) >= 0,
        a.wave("close_open")[0] < s.max() / 10,
    )
    step.aside("We will make", "Drag M down to 21")
    short = step.after(M=21).panels[0]
    step.claim("the outline is lost", short.wave("close_open", *steady).min() < s.max() / 2)


def test_one_element_six_filters(step):
    a = step.panels[0]
    outputs = [a.wave(name) for name in RISING]
    step.claim("the lowest or the highest", outputs[0] == windows(a).min(axis=1))
    step.claim("the signal's own samples", np.isin(outputs, a.wave("sound", 0.4, 0.6)))
    step.claim("never cross", [low <= high for low, high in itertools.pairwise(outputs)])
    short, s = step.after(M=3).panels[0], a.wave("sound")
    step.aside("Drag M down to 3")
    step.claim("close in", [rms(short.wave(n) - s) < 0.6 * rms(a.wave(n) - s) for n in RISING])
