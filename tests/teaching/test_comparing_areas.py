import numpy as np

from morphviz.methods.area.values import Verdict
from morphviz.scoring.failures import Kind
from tests.teaching.picture import changes, lobes, near

WHOLE = 0, 4


def marks(panel, *span):
    return panel.stage("marks", *span).times


def test_the_first_lobe_is_the_largest(step):
    a, b, c = step.panels
    areas, signal = b.stage("areas"), a.stage("signal", 1.49, 1.55)
    whole = lobes(signal.values)
    sums = np.array([lobe.sum() for lobe in whole])
    step.claim(
        "Add up the samples",
        np.abs(areas.values[:, None] - sums).min(axis=1) < 0.02,
        np.abs(np.interp(areas.times, signal.times, signal.values)) < 1e-3,
    )
    step.aside("Fig. 6", "Switch on Telephone band")
    first = [lobe for lobe in whole[1:-1] if lobe.sum() > sums.max() / 2]
    later = [lobe for lobe in whole[1:-1] if lobe.sum() <= sums.max() / 2]
    lead = {f: min(map(f, first)) / max(map(f, later)) for f in (np.max, len, np.sum)}
    step.claim("tall and wide", lead[np.max] > 1, lead[len] > 1)
    step.claim(
        "stands out more",
        lead[np.sum] > 1.5 * lead[np.max],
        near(np.diff(marks(c)), 1 / step.true_pitch, 0.05),
    )
    thin = step.after("stress", telephone=True).contour
    step.claim("go astray", len(marks(thin)) != len(marks(c)), thin.score.gpe > 20 + c.score.gpe)


def test_lobe_by_lobe(step):
    a, b = step.panels
    now, period = step.scene.view.cursor, 1 / step.true_pitch
    step.aside("Lower “Accept from”")
    times, filled = a.drawn("accepted")
    ends, heights = (values[1::2] for values in b.drawn("accepted"))
    step.claim(
        "each positive lobe", filled >= 0, filled.any(), filled[times > now] == 0, ends < now
    )
    step.claim(
        "0.5 of the last", heights[1:] >= heights[:-1] / 2, near(np.diff(ends), period, 0.05)
    )
    step.claim("passed over", b.drawn("rejected")[1] < heights.min() / 2)
    more = step.after(accept=0.3).panels[1].drawn("accepted")[0][1::2]
    step.claim("gets in too", len(more) >= 2 * len(ends))


def test_a_quarter_and_a_half(step):
    a = step.panels[0]
    areas = a.stage("areas")
    share, verdicts = areas.values / areas.last, areas.verdicts
    step.claim("the last one accepted", areas.accepted.last[1:] == areas.accepted.values[:-1])
    step.claim("Under 0.25", verdicts[share < 0.25] <= Verdict.IGNORED, Verdict.IGNORED in verdicts)
    all_marks = marks(a, *WHOLE)
    since = areas.times - all_marks[all_marks.searchsorted(areas.times) - 1]
    is_due = (share >= 0.5) & (since >= 1 / a.settings["fmax"])
    step.claim("From 0.5", (verdicts == Verdict.ACCEPTED) == is_due, Verdict.TOO_SOON in verdicts)
    step.claim("follow the voice", np.ptp(a.drawn("accept")[1]) > 0.2 * a.drawn("accept")[1].max())
    unexamined = np.array_equal(marks(step.after(examine=0).contour, *WHOLE), all_marks)
    step.claim("only saves work", unexamined)
    step.claim("no mark moves", unexamined)
    step.claim("true marks are lost", len(marks(step.after(accept=1).contour)) < len(marks(a)) - 2)


def test_the_contour(step):
    a, b = step.panels
    step.aside("Fig. 7", "Set Floor to 0")
    step.claim("the reference is exact", not step.scene.recording.reference.is_estimate)
    step.claim(f"in {a.ffe:.1f} % of the frames", a.ffe < 5)
    step.claim("no separate test", not a.settings["steady_only"], a.settings["median"] == 1)
    hiss = 0.555, 0.595
    step.claim(
        "Hiss crosses zero",
        len(a.stage("lobes", *hiss).times) > 4 * len(a.stage("lobes", 0.62, 0.66).times),
        b.stage("areas", *hiss).verdicts == Verdict.UNDER_FLOOR,
    )
    step.claim("false pitch", step.after(floor=0).contour.score.voicing_false_alarm > 70)


def test_the_papers_own_vowel(step):
    b = step.panels[1]
    areas = b.stage("areas")
    shares = areas.values[areas.verdicts != Verdict.UNDER_FLOOR] / areas.values.max()
    later = shares[shares < 0.9]
    step.claim("well over half", near(later, 0.7, 0.1), near(len(later) / len(shares), 2 / 3, 0.1))
    step.claim("passes the ½ rule", later > b.settings["accept"], b.settings["accept"] == 0.5)
    step.claim(
        "reports 496 Hz for a pitch of 167 Hz",
        len(marks(b)) == len(shares),
        near(np.nanmedian(b.track.f0), 500, 0.1),
        near(step.true_pitch, 167),
    )
    step.claim("drops onto the reference", step.after(accept=0.85).contour.ffe < 5)


def test_which_way_up(step):
    a, b = step.panels
    areas = a.stage("lobes").values
    step.aside("A recorder may", "Set Polarity to vote")
    step.claim("point down", step.workspace.stress.inverted, -areas.min() > 1.3 * areas.max())
    before, own, after = b.drawn("widths")[0].reshape(-1, 2)[:, 1]
    whole = a.stage("lobes", *WHOLE)
    largest = whole.times[whole.values.argmax()]
    step.claim(
        "the largest positive lobe",
        abs(largest - 2.05) < 0.005,
        b.plot.x.low < largest < b.plot.x.high,
    )
    step.claim(
        "not the narrowest",
        own > min(before, after),
        a.probe.value("sign").sign == 1,
        a.score.gpe > 50,
    )
    voted = step.after(polarity="vote")
    step.claim(
        "on or off", voted.contour.ffe < 5, voted.after("stress", inverted=False).contour.ffe < 5
    )


def test_clicks(step):
    a, b = step.panels
    clean = step.after("stress", clicks=0).contour
    added = np.abs(a.wave("sound") - clean.wave("sound"))
    step.claim(
        "little area",
        added.max() >= np.abs(clean.wave("sound")).max(),
        0 < np.count_nonzero(added) < 10,
        added.max() < b.stage("areas").accepted.values / 3,
    )
    step.claim(
        "hardly disturbed", a.score.gpe < 6, near(np.diff(marks(a)), 1 / step.true_pitch, 0.15)
    )
    step.aside("has limits")
    step.claim("cuts a first lobe", a.score.gross > clean.score.gross)
    step.claim("in a pause", len(a.wrong(Kind.FALSE)) > len(clean.wrong(Kind.FALSE)))
    many = step.after("stress", clicks=100)
    false = many.contour.score.false
    step.claim("fill with false pitch", false > 20)
    step.claim("clears them", many.after(floor=0.25).contour.score.false < false / 5)


def test_two_refinements(step):
    a, b, c = step.panels
    step.claim("in the wrong place", a.settings == a.settings.detector.preset(), a.score.gross > 30)
    step.claim(
        f"gives {b.ffe:.1f} % (b)",
        changes(a.settings, b.settings) == {"polarity": "regular"},
        b.score.gross < a.score.gross / 2,
    )
    step.claim(
        f"gives {c.ffe:.1f} % (c)",
        changes(b.settings, c.settings) == {"low_pass": True},
        c.ffe < b.ffe,
    )
    step.aside("Raise “Accept from”")
    step.claim("helps the first", b.ffe < step.after(accept=0.7).panels[0].ffe < a.ffe)
