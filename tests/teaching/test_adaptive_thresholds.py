import numpy as np

from morphviz.scene.diagram import block_layout
from tests.teaching.picture import lobes, near, rms

LOUD, FADED = (1.017, 1.035), (1.065, 1.075)  # two periods, and the vowel's end


def swings(wave):
    return len(lobes(wave)) + len(lobes(-wave))


def rivals(panel, pitch):
    """The highest value of r(τ) well between 0 and one period."""
    lags, r = panel.row("autocorrelation")
    return r[np.abs(lags * pitch / 1000 - 0.5) < 0.2].max()


def test_cut_off_the_ringing(step):
    a, b = step.panels
    s = a.wave("low_passed", *LOUD)
    step.claim("each period ring", len(lobes(s)) >= 8)
    step.claim("Centre clipping removes most", swings(b.wave("clipped", *LOUD)) < swings(s) / 2)
    step.claim(
        "runs along the troughs",
        near(a.wave("open_close", *LOUD), s.min(), 0.15),
        near(a.wave("close_open", *LOUD), s.max(), 0.15),
    )
    tips = step.after(clip_ratio=0.9).panels[1].wave("clipped", *LOUD)
    step.aside("Raise Clip ratio to 0.9")
    step.claim("Only the tips", len(lobes(tips)) == 2, np.mean(tips != 0) < 0.15)


def test_what_the_paper_leaves_out(step):
    a, b, c, _ = step.panels
    step.claim(
        "almost nothing",
        b.settings["clip_ratio"] == 1,
        rms(b.wave("clipped")) < rms(c.wave("clipped")) / 10,
    )
    step.claim("most voiced frames", b.score.missed > b.score.voiced / 2)
    step.claim("the dashed lines", near(a.drawn("scaled g")[1], 0.68 * a.drawn("g(n)")[1]))
    step.claim("The main peaks pass", c.wave("clipped").max() > c.wave("signal").max() / 4)
    step.claim("starts at 0.68", a.settings.detector.preset()["clip_ratio"] == 0.68)
    step.claim("fall apart", step.contour.ffe < 4, step.after(clip_ratio=1).contour.ffe > 30)


def test_three_clippers(step):
    kept, subtracted, levels = (panel.wave("clipped") for panel in step.panels)
    a = step.panels[0]
    s, above = a.wave("low_passed"), kept > 0
    step.aside("a second open choice")
    step.claim(
        "kept whole",
        kept[above] == s[above],
        np.allclose(subtracted[above], (s - a.wave("upper"))[above]),
        levels == np.sign(kept),
    )
    step.claim(
        "The same samples",
        np.sign(subtracted) == levels,
        [near(panel.pitch, step.true_pitch) and panel.ffe < 4 for panel in step.panels],
    )
    step.claim(
        "no jumps",
        np.abs(np.diff(subtracted)).max() <= np.abs(np.diff(s)).max(),
        a.settings.detector.preset()["clipper"] == "subtract",
    )
    unclipped = [panel.wave("clipped") for panel in step.after(clip_ratio=0).panels]
    step.aside("Set Clip ratio to 0")
    step.claim("give back the signal", np.allclose(unclipped, [s, s, np.sign(s)]))


def test_a_frame_against_itself(step):
    a, b, c = step.panels
    frame, copy = a.drawn("c(n)")[1], a.drawn("copy,")[1]
    shift, height = c.drawn("this shift")
    step.aside("Set Clip ratio to 0")
    lag = round(shift[-1] * 8)
    step.claim("a copy", np.allclose(copy[lag:], frame[:-lag]))
    product = b.drawn("product")[1]
    step.claim(
        "multiply the two",
        np.allclose(product, frame * copy),
        near(product.sum() / np.sum(frame**2), height.max(), 0.1),
    )
    step.claim("7.6 ms", near(shift, 7.6), near(1000 / step.true_pitch, 7.6), height.max() > 0.7)
    unclipped = step.after(clip_ratio=0).panels[2]
    step.claim("also matches", rivals(unclipped, step.true_pitch) > 3 * rivals(c, step.true_pitch))


def test_from_pulses_to_a_period(step):
    *_, c, d = step.panels
    pitch = step.true_pitch
    step.aside("Lower Clip ratio to 0.2")
    step.claim("gives the pitch", near(c.drawn("peak")[0], 1000 / pitch))
    step.claim("Without clipping", d.settings["clip_ratio"] == 0, rivals(d, pitch) > 0.15)
    step.claim("nearly flat", rivals(c, pitch) < 0.05)
    step.claim("grow back", rivals(step.after(clip_ratio=0.2).panels[2], pitch) > 0.08)


def test_the_whole_detector(step):
    a = step.panels[0]
    blocks = block_layout(a.settings)
    step.claim("The blocks", step.workspace.shows_diagram, blocks["clipped"].feeds_contour)
    step.claim("decide the voicing", {"open_close", "close_open"} <= set(blocks["gap"].inputs))
    step.claim(
        "meet in a pause",
        a.wave("gap", 0.4, 0.6) > 0.4,
        a.wave("gap", 1.12, 1.22) < a.settings["silence"],
        len(a.stage("clipped_frame", 1.12, 1.22).times) == 0,
    )
    times, heights = a.drawn("peak")
    voiced = a.track.times[~np.isnan(a.track.f0)]
    step.claim("also reaches", np.interp(voiced, times, heights) >= a.settings["voicing"])
    before, moved = a.settings.fingerprints, step.after(M=61).contour.settings.fingerprints
    step.claim("light up", moved["gap"] != before["gap"], moved["signal"] == before["signal"])
    step.claim("vanishes", np.isnan(step.after(voicing=0.9).contour.track.f0))


def test_clipping_by_two_thresholds(step):
    a, b, c, d, e, f = step.panels
    step.aside("Fig. 2", "Lower M to 21")
    step.claim("from below", c.drawn("f(n)")[1] < 0.01, e.drawn("g(n)")[1] > -0.01)
    step.claim("adds up to (b)", d.drawn("troughs")[1] + f.drawn("peaks")[1] == b.drawn("c(n)")[1])
    gap = e.wave("close_open", *FADED) - c.wave("open_close", *FADED)
    step.claim("close in with it", gap < np.ptp(a.wave("low_passed", *LOUD)) / 10)
    short = step.after(M=21).panels[1]
    g = short.wave("close_open", *LOUD)
    step.claim(
        "more ringing passes",
        g.min() < g.max() / 2,
        swings(short.wave("clipped")) > 1.5 * swings(b.wave("clipped")),
    )
