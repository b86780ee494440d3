import numpy as np

from morphviz.scene.diagram import block_layout
from tests.teaching.picture import lobes, near, rms
from tests.teaching.spectra import at_harmonics, slow_part


def cycle(panel):
    """Hertz from one crest of the residue to the next, by a Fourier transform."""
    hertz, residue = panel.drawn("g(k)")
    return hertz[1] * 4096 / np.abs(np.fft.rfft(residue - residue.mean(), 4096)).argmax()


def test_a_frame_and_its_spectrum(step):
    a, b = step.panels
    frame, pitch = a.row("frame")[1], step.true_pitch

    def contrast(panel):
        hertz, x = panel.drawn("x(k)")
        return np.subtract(*(at_harmonics(hertz, x, pitch, offset, 24) for offset in (0, 0.5)))

    step.claim("fade their ends", 3 < len(frame) * pitch / 8000 < 6, np.abs(frame[[0, -1]]) < 1e-3)
    step.claim("every multiple of F0", contrast(b) > 0)
    step.aside("we must part them", "Set Noise to white")
    noisy = contrast(step.after("stress", noise="white").panels[1])
    step.claim("drown first", noisy[:8].mean() > 10, noisy[14:].mean() < 4)


def test_under_and_over_the_harmonics(step):
    end = step.scene.view.detail.end
    (a,), (done,), pitch = step.panels, step.at(end).panels, step.true_pitch
    (hertz, x), opening, closing = (
        done.drawn("x(k)"),
        done.drawn("opening")[1],
        done.drawn("closing")[1],
    )
    step.claim(
        "along the spectrum", opening <= x, x <= closing, len(a.drawn("opening")[1]) < len(x)
    )
    step.claim("about 30 Hz", near(hertz[1], 30, 0.1))
    step.claim("132 Hz apart, and M is 5", a.settings["M"] == 5, near(pitch, 132, 0.01))
    step.claim("fits into none", 5 * hertz[1] > pitch)
    step.claim(
        "joins the valleys",
        np.median(at_harmonics(hertz, x - opening, pitch, 0.5)) < 3,
        np.median(at_harmonics(hertz, closing - x, pitch)) < 3,
    )
    short = step.after(M=3).at(end).panels[0]
    gap = short.drawn("closing")[1] - short.drawn("opening")[1]
    step.aside("Set M to 3")
    step.claim("draw together", gap.mean() < 0.75 * np.mean(closing - opening))


def test_formants_out_ripple_left(step):
    a, b = step.panels
    (hertz, envelope), residue = a.drawn("f(k)"), b.drawn("g(k)")[1]
    step.claim("Midway", np.allclose(2 * envelope, a.row("opening")[1] + a.row("closing")[1]))
    step.claim("carries the formants", 600 < hertz[envelope == envelope.max()].mean() < 850)
    step.claim("falls steeply", envelope[hertz > 3200] < envelope.max() - 40)
    step.claim("about zero", np.abs(slow_part(residue)) < 5)
    step.claim("have a say", rms(residue[(hertz > 2000) & (hertz < 3000)]) > rms(residue) / 2)
    a, b = step.at(2.15).panels
    other = a.drawn("f(k)")[1]
    step.claim("the “i” at 2.15 s", hertz[other.argmax()] < 400)
    step.claim(
        "changes shape", np.ptp(other - envelope) > 30, np.abs(slow_part(b.row("residue")[1])) < 5
    )


def test_the_ripples_frequency_is_a_time(step):
    a, b = step.panels
    step.aside("Read the residue", "Lower P to 2")
    step.claim("a cycle every F0 hertz", near(cycle(a), step.true_pitch))
    step.claim("finds that frequency", near(b.drawn("peak")[0], 1000 / cycle(a)))
    step.claim("127 Hz", near(step.true_pitch, 127, 0.01), near(b.drawn("peak")[0], 7.9, 0.015))
    low = step.after(P=2).panels[1]
    levels = [panel.drawn("LPC")[1] for panel in (b, low)]
    sharp, broad = (np.sum(level > level.max() - 3) for level in levels)
    step.claim("grows broad", broad > 2 * sharp, near(low.drawn("peak")[0], 7.9, 0.1))


def test_an_octave_higher(step):
    (a, b), lower = step.panels, step.at(0.7)
    step.claim(
        "twice as wide",
        near(step.true_pitch, 2 * lower.true_pitch),
        near(cycle(a), 2 * cycle(lower.panels[0])),
    )
    step.claim("4.0 ms, half of what it was", near(b.drawn("peak")[0], 7.9 / 2, 0.05))
    step.aside("as at 0.7 s")
    step.claim("moves back", near(lower.panels[1].drawn("peak")[0], 7.9))


def test_silent_unvoiced_or_voiced(step):
    a, _, c = step.panels
    blocks, least = block_layout(a.settings), a.settings["low_energy"]
    step.aside("Fig. 4")
    columns = [blocks[name].column for name in ("level", "low_level", "peak", "raw_contour")]
    step.claim("three tests", step.workspace.shows_diagram, np.diff(columns) > 0)
    vowel, pause = step.at(1.55).panels[2], step.at(1.15).panels[2]
    step.claim("skips a silent frame", pause.probe.row("frame") is None)
    step.claim(
        "has an envelope",
        np.isfinite(c.drawn("f(k)")[1]),
        c.probe.at("low_level") < least,
        np.isclose(a.drawn("unvoiced")[0], step.scene.view.cursor).any(),
    )
    step.claim("A voiced frame", vowel.probe.at("low_level") > least, vowel.pitch > 0)
    step.claim("harmonics appear", np.median(at_harmonics(*vowel.row("residue"), vowel.pitch)) > 5)
    step.claim("no spectrum at all", pause.plot.note != "")


def test_from_a_frame_to_its_period(step):
    _, b, c, d, e, f, g, h, i = step.panels
    pitch = step.true_pitch
    hertz, x = b.drawn("x(k)")
    opening, closing = c.drawn("γ(x)")[1], e.drawn("ξ(x)")[1]
    step.claim("on one page", opening <= x, x <= closing)
    step.claim(
        "cuts the harmonics off",
        np.median(at_harmonics(*d.drawn("x−γ(x)"), pitch)) > 10,
        np.median(at_harmonics(*f.drawn("x−ξ(x)"), pitch, 0.5)) < -10,
    )
    step.claim("Midway", np.allclose(g.drawn("f(k)")[1], (opening + closing) / 2))
    ripples = len(lobes(h.drawn("g(k)")[1][hertz < 20.5 * pitch]))
    step.claim("once for each harmonic", ripples == 20, near(i.drawn("peak")[0], 1000 / pitch))
    step.aside("the arrow keys")
    for later in map(step.at, (0.4, 0.46, 0.58, 0.64)):
        step.claim("stays on", near(later.panels[-1].drawn("peak")[0], 1000 / later.true_pitch))
