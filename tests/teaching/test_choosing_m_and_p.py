import numpy as np

from tests.teaching.picture import lobes, near, on_all_examples, rms
from tests.teaching.spectra import at_harmonics, slow_part

PITCH = 131.7  # of the utterance at 0.52 s


def height(panel):
    return panel.drawn("peak")[1][0]


def width(panel):
    """Of the LPC spectrum's peak, 3 dB under its top."""
    periods, level = panel.drawn("LPC")
    return np.ptp(periods[level > height(panel) - 3])


def is_right(panel):
    return near(panel.pitch, PITCH)


def test_m_too_large(step):
    a, b, c = step.panels
    (hertz, x), opening = a.drawn("x(k)"), a.drawn("γ(x)")[1]
    step.claim("about ten harmonics", near(a.settings["M"] * hertz[1] / step.true_pitch, 10, 0.1))
    formant = (hertz > 600) & (hertz < 850)
    step.claim("cuts it off", (x - opening)[formant] > 10)
    slow = np.ptp(slow_part(b.drawn("g(k)")[1]))
    step.claim("a slow wave", slow > 10)
    step.claim("a rise near 0 ms", c.drawn("LPC")[1][0] > 3)
    _, level, advised = step.after(M=5).panels
    step.aside("Lower M to 5")
    step.claim(
        "levels out",
        np.ptp(slow_part(level.drawn("g(k)")[1])) < slow / 2,
        advised.drawn("LPC")[1][0] < 0,
        height(advised) > height(c) + 2,
    )


def test_m_too_small(step):
    a, b = step.panels
    (hertz, x), envelope, pitch = a.drawn("x(k)"), a.drawn("f(k)")[1], step.true_pitch

    def ripple(values):
        return np.mean(np.subtract(*(at_harmonics(hertz, values, pitch, o, 7) for o in (0, 0.5))))

    step.aside("no such case", "Raise M to 7")
    step.claim("320 Hz apart", 10 < pitch / hertz[1] < 12, a.settings["M"] == 3)
    residue = b.drawn("g(k)")[1]
    step.claim("follows the harmonics", ripple(envelope) > 0.7 * ripple(x), a.ffe > 25)
    wider = step.after(M=7).panels[1]
    step.claim("must be too wide", [step.after(M=M).contour.ffe < 4 for M in (7, 9, 11)])
    step.claim("ripple is back", rms(wider.drawn("g(k)")[1]) > 2 * rms(residue), wider.ffe < 3)


def test_every_m_at_once(step):
    rows, (best,) = step.rows("M"), step.panels[0].plot.cells.best
    pitch = step.scene.recording.reference.f0
    step.aside("Each row of the map", "The green line", "The dashed lines", "Lower M to 3")
    step.claim("by two octaves", near(np.nanmax(pitch) / np.nanmin(pitch), 4))
    wide, narrow = rows[61].wrong(), rows[3].wrong()
    step.claim("a wide element fails", np.sum(wide < 0.7) > 15, np.sum(narrow > 1.7) > 25)
    step.claim(
        f"is {best}, with an FFE of {rows[best].ffe:.1f}",
        [rows[best].ffe <= row.ffe for row in rows.values()],
    )
    before, after = step.panels[1], step.after(M=3).panels[1]
    ripples = [
        np.mean(
            np.subtract(*(at_harmonics(*p.drawn("f(k)"), step.true_pitch, o, 7) for o in (0, 0.5)))
        )
        for p in (before, after)
    ]
    step.claim("climbs into the harmonics", ripples[1] > 2 * ripples[0], np.sum(narrow > 1.7) > 25)


def test_many_voices(step):
    (best,), ffe = step.panels[0].plot.cells.best, step.panels[0].plot.cells.best_ffe
    narrow, chosen, wide = (on_all_examples("morph-spectrum", M=M) for M in (3, best, 17))
    step.aside("This map sorts", "Its colour", "Raise M to 17")
    step.claim("rises with the pitch", narrow.low <= chosen.low, narrow.high > 5 * chosen.high)
    step.claim("the right compromise", best in (5, 7), near(chosen.ffe, ffe, 1e-9))
    step.after(M=17)
    step.claim("still right", wide.high < 5, wide.low > 20)


def test_the_order_p(step):
    def peaks(panel):
        return len(lobes(np.diff(panel.drawn("LPC")[1])))

    low, advised, high = step.panels
    step.claim("one peak", [peaks(panel) <= panel.settings["P"] / 2 for panel in step.panels])
    step.claim("broad and low", peaks(low) == 1, height(low) < height(advised) - 3)
    step.claim("makes it sharp", width(advised) < width(low) / 2)
    step.claim("lesser peaks", high.settings["P"] == 30, peaks(high) > 6, is_right(high))
    step.claim("does no harm", high.ffe < advised.ffe + 1)
    low, advised, high = step.after(M=45).panels
    step.aside("Set M to 45")
    step.claim("loses the period", not is_right(low), is_right(advised), is_right(high))


def test_what_the_score_says(step):
    def ffe(M, P):
        return step.panels[0].under(M=M, P=P).ffe

    M, P = step.panels[0].plot.cells.best
    advised = [ffe(length, order) for length in (5, 7) for order in (6, 7, 8)]
    step.aside("Each cell", "Set M to 45")
    step.claim(f"M = {M} and P = {P}, with an FFE of {ffe(M, P):.1f} %", ffe(M, P) <= min(advised))
    step.claim(f"give {ffe(5, 8):.1f} %", step.contour.ffe == ffe(5, 8))
    step.claim("comes close", min(advised) < ffe(M, P) + 2)
    step.claim("a high P", abs(ffe(5, 12) - ffe(5, 8)) < 1, ffe(45, 12) < ffe(45, 8) - 5)
    step.claim("over half", step.after(M=45, P=32).contour.ffe < ffe(45, 8) / 2)


def test_two_lengths_two_orders(step):
    _, b, c, d, e, f, g, h, i, j = step.panels
    choices = [(p.settings["M"], p.settings["P"]) for p in (g, h, i, j)]
    step.claim("Fig. 7", choices == [(5, 8), (45, 8), (5, 12), (45, 12)])
    outline = slow_part(b.drawn("x(k)")[1])
    follows, misses = (np.abs(slow_part(p.drawn("f(k)")[1]) - outline).max() for p in (c, d))
    step.claim("follows the formants", follows < 5, np.ptp(slow_part(e.drawn("g(k)")[1])) < 5)
    step.claim("it misses them", misses > 8, np.ptp(slow_part(f.drawn("g(k)")[1])) > 10)
    step.claim("lowers the LPC peak", height(h) < height(g) - 2, height(j) < height(i) - 2)
    step.claim("as good as (g)", is_right(g), is_right(i), height(i) >= height(g))
    peaks = [panel.drawn("peak")[0] for panel in step.after(fmin=150).panels[6:]]
    step.claim("above this voice", PITCH < 150)
    step.claim("a wrong period", [len(at) == 1 and not near(at, 1000 / PITCH, 0.1) for at in peaks])
