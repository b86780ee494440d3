import numpy as np

from tests.teaching.picture import lobes, near


def is_a_draw(picture):
    a, b = picture.panels
    return abs(a.ffe - b.ffe) < 2


def test_two_contours(step):
    a, b = step.panels
    step.claim("Fig. 6", [p.settings.detector.name for p in (a, b)] == ["morph-time", "autoc"])
    step.claim("scored by FFE", [f"FFE {p.ffe:.1f} %" in p.plot.title for p in (a, b)])
    step.claim(f"{a.ffe:.1f} % against {b.ffe:.1f} %", a.ffe < 5)
    step.claim("that is a draw", is_a_draw(step), a.ffe < 5, b.ffe < 5)
    a, b = step.after("stress", noise="white").panels
    step.claim("a gap opens", b.ffe > a.ffe + 4)


def test_where_one_level_fails(step):
    def pulses(panel):
        """In the later, louder half of the frame."""
        times, clipped = panel.drawn("c(n)")
        return len(lobes(np.abs(clipped[times > 0])))

    a, b, c, d = step.panels
    first, _, last = np.array_split(np.abs(d.drawn("s(n)")[1]), 3)
    level = b.probe.at("clip_level")
    step.claim("quieter end", near(level, 0.68 * first.max(), 0.15), first.max() < last.max())
    periods = 0.02 * step.true_pitch
    step.claim("ringing gets through", level < last.max() / 2, pulses(d) > 4 * periods)
    step.claim(
        "step up with each period",
        np.diff(a.wave("upper", 0.328, 0.36)[::63]) >= 0,
        pulses(c) < 0.75 * pulses(d),
    )
    step.claim("both still find", near(c.pitch, step.true_pitch), near(d.pitch, step.true_pitch))
    *_, c, d = step.at(0.37).panels
    step.aside("as at 0.37 s")
    step.claim("much alike", np.corrcoef(c.drawn("c(n)")[1], d.drawn("c(n)")[1])[0, 1] > 0.95)


def test_in_noise(step):
    a, b = step.panels
    step.claim("as strong as the voice", step.workspace.stress.snr == 0, not is_a_draw(step))
    step.claim(f"of {a.ffe:.1f} %, and AUTOC (b) of {b.ffe:.1f}", near(a.ffe / b.ffe, 0.75, 0.1))
    shared = "low_passed", "autocorrelation", "peak"
    stages = a.settings.detector.stage, b.settings.detector.stage
    step.claim(
        "The two share",
        [stages[0][name].function is stages[1][name].function for name in shared],
        [a.settings[n] == b.settings[n] for n in ("cutoff", "frame_periods", "voicing", "clipper")],
    )
    step.aside("Raise Signal to noise")
    step.claim("a draw again", is_a_draw(step.after("stress", snr=20)))


def test_another_voice(step):
    a, b = step.panels
    step.claim(f"{a.ffe:.1f} % in (a), and {b.ffe:.1f} % in (b)", a.ffe <= b.ffe)
    step.claim("it is a draw", is_a_draw(step))
    step.aside("One sentence cannot", "“Accuracy” in the manual", "Set Noise to none")
    clean = step.after("stress", noise="none")
    step.claim("still a draw", is_a_draw(clean), [panel.ffe < a.ffe / 2 for panel in clean.panels])


def test_was_it_a_fair_race(step):
    gentle, hard = step.panels, step.after(clip_ratio=0.68).after("autoc", clip_ratio=0.68).panels
    step.aside("Back to the woman", "Set both ratios")  # test_comparisons.py holds it to that
    step.claim("the customary ratio", [p.settings == p.settings.detector.preset() for p in hard])
    step.claim("too hard", hard[1].score.missed > 1.5 * gentle[1].score.missed)
    step.claim("ratios of 0.4 and 0.4", [p.settings["clip_ratio"] == 0.4 for p in gentle])
    step.claim("is gone", is_a_draw(step))
    harm = [after.ffe - before.ffe for before, after in zip(gentle, hard, strict=True)]
    step.claim("less harmful", 0 < harm[0] < 0.6 * harm[1])
    step.claim("opens again", hard[1].ffe > hard[0].ffe + 4)
