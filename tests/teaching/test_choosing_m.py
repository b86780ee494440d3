import numpy as np

from morphviz.dsp import RATE
from tests.teaching.picture import lobes, near, rms

DIP = 2.878, 2.886  # the weak period
FADE = 2.935, 2.965


def pulses(panel, *span, name="clipped"):
    return len(lobes(panel.wave(name, *span)))


def test_a_period_and_a_half(step):
    a, b = step.panels
    period, g = RATE / step.true_pitch, a.wave("close_open")
    step.claim("longer than a period", a.settings["M"] > period)
    step.aside("The paper advises")
    step.claim("61 samples, so M = 91 spans 1.5", round(period) == 61, near(91 / period, 1.5))
    step.claim("lie flat", g.min() > 0.85 * g.max(), pulses(b) < pulses(b, name="low_passed") / 2)
    g = step.after(M=25).panels[0].wave("close_open")
    step.aside("Drag M down to 25")
    step.claim("sag in every period", len(lobes(0.8 * g.max() - g)) >= 4)


def test_too_short(step):
    a, b, c = step.panels
    period = RATE / step.true_pitch
    step.claim("M = 21 spans 0.3 periods", near(a.settings["M"] / period, 1 / 3, 0.1))
    g = a.wave("close_open")
    step.claim("sinks in", g.min() < g.max() / 2)
    advised = step.supposing(M=91).panels[1]
    passing = [np.count_nonzero(panel.wave("clipped")) for panel in (b, advised)]
    step.claim("More than twice", passing[0] > 2 * passing[1])
    step.claim(
        "it has rivals",
        near(c.pitch, step.true_pitch),
        sum(peak.max() > 0.15 for peak in lobes(c.row("autocorrelation")[1])) > 6,
    )
    g = step.after(M=63).panels[0].wave("close_open")
    step.claim("just over one period", period < 63 < 1.1 * period)
    step.claim("lie flat", g.min() > 0.85 * g.max())


def test_too_long(step):
    a, b = step.panels
    advised, advised_clipped = step.after(M=91).panels
    step.claim("spans 3.0 periods", near(a.settings["M"] * a.pitch / RATE, 3))
    step.claim(
        "bridges the dip at 2.88 s",
        a.wave("upper", *DIP) > a.wave("low_passed", *DIP).max(),
        pulses(b, *DIP) == 0,
    )
    step.claim(
        "A plain fade",
        [np.abs(a.wave(n, *FADE) - advised.wave(n, *FADE)) < 0.01 for n in ("upper", "lower")],
    )
    step.aside("Lower M to 91")
    step.claim(
        "its pulse is back",
        rms(advised.wave("upper", *DIP)) < 0.85 * rms(a.wave("upper", *DIP)),
        pulses(advised_clipped, *DIP) > 0,
    )


def test_what_the_score_says(step):
    short, advised, long = step.panels
    step.aside("FFE is the share", "Set Noise to white")
    step.claim(f"{short.ffe:.1f} % with M = 21 (a)", short.ffe > advised.ffe)
    step.claim(
        "far worse",
        [panel.settings["M"] for panel in step.panels] == [21, 91, 201],
        short.score.missed > short.score.voiced / 4,
        abs(long.ffe - advised.ffe) < 1,
    )
    noisy = step.after("stress", noise="white")
    short, advised, long = noisy.panels
    voice, span = step.contour.wave("low_passed", 1.45, 2.2), (1.45, 2.2)
    likeness = [np.corrcoef(p.wave("clipped", *span), voice)[0, 1] for p in (short, advised)]
    step.claim(
        "the short element wins",
        noisy.workspace.stress.snr == -5,
        short.ffe < min(advised.ffe, long.ffe) - 3,
        rms(short.wave("upper", *span)) < rms(advised.wave("upper", *span)),
        likeness[0] > likeness[1],
    )


def test_no_m_suits_every_voice(step):
    a, b = step.panels
    low, high = (
        np.nanmin(step.scene.recording.reference.f0),
        np.nanmax(step.scene.recording.reference.f0),
    )
    step.aside("The advice counts periods")
    step.claim("by two octaves", near(high / low, 4))
    step.claim("296 Hz, so M = 91 spans 3.4", near(step.true_pitch, 296))
    upper = [np.sum(panel.wrong() > 1.2) for panel in (a, b)]
    step.claim("the upper octave", upper[0] > len(a.wrong()) / 2)
    step.claim(
        f"M = 31 (b), FFE goes from {a.ffe:.1f} to {b.ffe:.1f}",
        b.settings["M"] == 31,
        upper[1] < 0.7 * upper[0],
    )
    best = min(range(11, 132, 10), key=lambda M: step.after(M=M).contour.ffe)
    step.claim("sweep M", best < 61)


def test_three_lengths_side_by_side(step):
    a, b, c, d, e = step.panels
    dip, before, swell, end = (
        a.wave("low_passed", start, start + 0.008).max() for start in (DIP[0], 2.862, 2.92, 2.957)
    )
    step.claim("dips at 2.88 s", dip < 0.6 * before, swell > 2 * dip, end < swell / 4)
    step.claim("Conventional clipping (b)", pulses(b, *DIP, name="conventional") == 0)
    period = 1 / c.pitch
    starts = np.arange(2.86, 2.95, period / 4)
    step.claim(
        "every period keeps a pulse",
        near(91 / RATE / period, 1.4),
        [pulses(c, start, start + 1.1 * period) > 0 for start in starts],
    )
    step.claim("lets the ringing through", d.settings["M"] == 21, pulses(d) > 1.5 * pulses(c))
    step.claim("M = 201 loses", e.settings["M"] == 201, pulses(e, *DIP) == 0)
    _, b, _, _, gentle = step.after(clip_ratio=0.3).panels
    step.aside("Lower Clip ratio to 0.3")
    step.claim(
        "returns in (b) and (e)",
        pulses(b, *DIP, name="conventional") > 0,
        pulses(gentle, *DIP) > 0,
        pulses(gentle) > 1.5 * pulses(e),
    )
