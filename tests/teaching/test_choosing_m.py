import numpy as np

from morphviz.dsp import RATE
from tests.teaching.picture import lobes, near, on_all_examples, rms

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


def test_every_m_at_once(step):
    a, b = step.panels
    rows, period = step.rows("M"), RATE / step.scene.recording.reference.f0
    missed = {M: row.missed_frames for M, row in rows.items()}
    under = sum(np.sum(period[frames] > M) for M, frames in missed.items())
    best = min(row.ffe for row in rows.values())
    step.aside("Each row of the map", "Yellow frames", "At the side", "Lower M to 11")
    step.claim("under the green line", under > 0.85 * sum(map(len, missed.values())))
    step.claim("any M will do", [row.ffe < best + 2 for M, row in rows.items() if M > 90])
    step.claim(f"and {best:.1f} % at best", rows[a.plot.cells.best[0]].ffe == best)
    short = step.after(M=11).panels[1]
    gaps = [np.median(p.wave("close_open") - p.wave("open_close")) for p in (short, b)]
    step.claim("meet", gaps[0] < gaps[1] / 5, short.score.missed > short.score.voiced / 2)


def test_the_map_in_noise(step):
    rows, (best,) = step.rows("M"), step.panels[0].plot.cells.best
    long, period = rows[207].score, RATE / np.nanmedian(step.scene.recording.reference.f0)
    step.aside("The same kind of map", "Raise Signal to noise")
    step.claim("fails too", long.missed > rows[best].score.missed + 20, long.gross > 10)
    step.claim(
        f"is {best}, with an FFE of {rows[best].ffe:.1f}",
        [rows[best].ffe <= row.ffe for row in rows.values()],
    )
    step.claim("shorter than a period", best < period)
    quiet = step.after("stress", snr=30).rows("M")
    step.claim("all but go", [row.ffe < 7 for M, row in quiet.items() if M > 60])


def test_many_voices(step):
    (best,), ffe = step.panels[0].plot.cells.best, step.panels[0].plot.cells.best_ffe
    short, chosen = (on_all_examples("morph-time", M=M) for M in (19, best))
    step.aside("This map sorts", "Its colour", "Lower M to 19")
    step.claim("needs a longer element", short.low > 3 * chosen.low, short.high < 5)
    step.claim("One M for all", near(chosen.ffe, ffe, 1e-9), best > RATE / 100)
    step.after(M=19)
    step.claim("still right", short.high < 5, short.low > 20)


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
