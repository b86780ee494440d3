import itertools

import numpy as np

from morphviz.detectors import DETECTORS
from tests.teaching.picture import changes, near


def change_from_pinned(step):
    return changes(step.workspace.pin.settings["morph-time"], step.workspace.active)


def is_the_start(panel):
    return (
        panel.settings == DETECTORS["morph-time"].preset() and panel.settings["clip_ratio"] == 0.68
    )


def test_a_hard_case(step):
    (a,) = step.panels
    step.claim("ratio of −5 dB", step.workspace.stress.snr == -5)
    step.aside("FFE is the share", "Press Space")
    step.claim(f"gets {a.ffe:.1f} % of them", is_the_start(a), 25 < a.ffe < 33)
    step.claim("that it misses", a.score.missed > a.score.wrong / 2)
    step.claim("is whole", step.after("stress", snr=20).contour.ffe < 5)


def test_clip_more_gently(step):
    a = step.panels[0]
    before = step.after(clip_ratio=0.68)
    hard, span = before.panels[0], (1.45, 2.2)
    voice = step.supposing("stress", noise="none").contour.wave("low_passed", *span)
    likeness = [np.corrcoef(p.wave("clipped", *span), voice)[0, 1] for p in (hard, a)]
    step.claim("hard clipping", likeness[0] < likeness[1] - 0.05)
    step.claim(
        "A lower ratio",
        change_from_pinned(step) == {"clip_ratio": 0.4},
        np.isnan(hard.pitch) and near(a.pitch, step.true_pitch),
        a.stage("peak", *span).heights.mean() > hard.stage("peak", *span).heights.mean() + 0.05,
    )
    step.claim(f"At 0.4, FFE is {a.ffe:.1f} %", a.settings["clip_ratio"] == 0.4)
    step.claim("faint curves", any(trace.label == "pinned" for trace in a.plot.traces))
    step.claim("in brackets", f"(−{hard.ffe - a.ffe:.1f})" in step.contour.plot.title)
    step.claim("reads +0.0", "(+0.0)" in before.contour.plot.title)


def test_choose_a_path_not_a_peak(step):
    (a,) = step.panels
    now, before = step.scene.score, step.scene.pinned_score
    step.claim("Its neighbours", change_from_pinned(step) == {"viterbi": True})
    step.claim("several candidates", len(a.stage("candidates", 1.5, 1.8).times) > 2 * 30)
    step.claim("stray pitches go", now.gross + now.false < (before.gross + before.false) / 2)
    step.claim("What is left", now.missed > now.wrong / 2)
    free = step.after(jump_cost=0, switch_cost=0).contour
    step.aside("Set both costs to 0")
    step.claim("the gain is gone", near(free.ffe, before.ffe, 0.1))


def test_ask_less_of_each_frame(step):
    now, before = step.scene.score, step.scene.pinned_score
    step.claim("down from 0.3", change_from_pinned(step) == {"voicing": 0.2}, now.false < 12)
    step.claim("gaps shrink", now.missed < 0.8 * before.missed, now.ffe < before.ffe)
    alone = step.after(viterbi=False)
    step.claim("depend on each other", alone.contour.ffe > alone.after(voicing=0.3).contour.ffe)
    step.aside("Switch off Best path")
    step.claim("false pitch", alone.contour.score.false > 30)


def test_three_refinements(step):
    first, *_, last = step.panels
    step.claim("our clip ratio", is_the_start(first), step.workspace.stress.snr < 0)
    rungs = [changes(a.settings, b.settings) for a, b in itertools.pairwise(step.panels)]
    step.claim(
        "adds one refinement", rungs == [{"clip_ratio": 0.4}, {"viterbi": True}, {"voicing": 0.2}]
    )
    step.claim(
        "halve it", np.diff([p.ffe for p in step.panels]) < 0, near(last.ffe / first.ffe, 0.5, 0.2)
    )
    step.claim(f"from {first.ffe:.1f} to {last.ffe:.1f} %", last.ffe < first.ffe)
    step.aside("Raise Signal to noise")
    step.claim("alike", np.ptp([panel.ffe for panel in step.after("stress", snr=20).panels]) < 2)


def test_take_off_the_noise(step):
    a, b, c = step.panels

    def level(panel, stage, *span):
        return np.median(panel.stage(stage, *span).values)

    pause = 3.0, 3.4
    haze = a.stage("noisy_spectrogram", *pause)
    step.claim(
        "the sound itself", a.settings["denoise"], a.settings == a.settings.detector.preset()
    )
    step.claim("an even haze", np.ptp(np.median(haze.values, axis=0)[5:-5]) < 10)
    left = b.stage("clean_spectrogram", 1.45, 2.2)
    step.claim(
        "the lowest harmonics",
        level(b, "clean_spectrogram", *pause) < level(a, "noisy_spectrogram", *pause) - 15,
        np.median(left.x[left.values.argmax(axis=1)]) < 800,
    )
    _, kept, worse = step.after(subtraction=0).panels
    step.aside("Set Subtraction")
    step.claim(
        "The haze is back",
        level(kept, "clean_spectrogram", *pause) > level(b, "clean_spectrogram", *pause) + 10,
        worse.ffe > c.ffe + 1,
    )


def test_let_the_cues_vote(step):
    def rivals(panel, cue):
        """Whether the cue is near its best at the true pitch, and at another."""
        hertz, salience = panel.row(cue)
        is_true = np.abs(np.log2(hertz / step.true_pitch)) < 0.15
        return [salience[where].max() > 0.6 * salience.max() for where in (is_true, ~is_true)]

    *cues, total = step.panels
    found = np.array(list(map(rivals, cues, ("waveform_cue", "spectrum_cue", "segment_cue"))))
    step.claim("three ideas", [panel.plot.image is not None for panel in cues])
    step.claim("Each shades", found[:, 0], found[:, 1].any())
    step.claim("their sum", near(total.pitch, step.true_pitch))
    step.aside("Set Segment weight")
    step.claim("more gaps", step.after(segment_weight=0).contour.score.missed > total.score.missed)


def test_voiced_or_not(step):
    a, b = step.panels
    line, peak = a.drawn("unvoiced")[1], a.drawn("best peak")[1]
    voiced = np.isfinite(np.interp(a.drawn("unvoiced")[0], b.track.times, b.track.f0))
    step.claim("stands over", np.mean((peak > line) == voiced) > 0.85)
    by_hand = step.after(fitted=False).panels
    step.claim(
        "move it further",
        a.drawn("faintness")[1] >= 0,
        a.drawn("noisiness")[1] >= 0,
        a.settings["fitted"],
        np.std(line - by_hand[0].drawn("unvoiced")[1]) > 0.05,
    )
    step.claim("cautious", b.score.false < 5, b.score.missed > 20)
    step.aside("Switch off")
    score = by_hand[1].score
    step.claim(
        "Fewer frames",
        score.missed < b.score.missed,
        score.false > b.score.false,
        score.gross > b.score.gross,
    )


def test_what_comes_out(step):
    a, b = step.panels
    start = step.supposing("morph-time", **DETECTORS["morph-time"].preset()).panels[0]
    step.claim(
        "Consensus wins",
        b.settings == DETECTORS["consensus"].preset(),
        a.ffe - b.ffe > 1,
        b.score.missed < a.score.missed,
    )
    step.claim(
        f"{a.ffe:.1f} %, and consensus (b) of {b.ffe:.1f} %",
        is_the_start(start),
        near(b.ffe / start.ffe, 1 / 3, 0.15),
    )
    step.aside("one sentence cannot", "“Accuracy” in the manual", "Raise Signal to noise")
    refined, ours = step.after("stress", snr=5).panels
    step.claim("our own detector loses", refined.ffe < ours.ffe < b.ffe)
