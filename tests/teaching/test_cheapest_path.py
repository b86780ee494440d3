import numpy as np

from morphviz.dsp import RATE
from morphviz.scoring.failures import Kind
from tests.teaching.picture import lobes, near, rms


def lengths(panel, stage):
    segments = panel.stage(stage)
    return segments.ends - segments.times


def test_cut_where_neighbours_match(step):
    (a,) = step.panels
    period = 1 / step.true_pitch
    step.claim("one period each", near(lengths(a, "path"), period))
    step.claim("every way", len(lengths(a, "candidates")) > 5 * len(lengths(a, "path")))
    step.claim("differ least", a.wave("path") < np.median(a.wave("candidates")))
    step.aside("13 numbered lines", "Raise Fmin to 100 Hz")
    higher = step.after(fmin=100).panels[0]
    step.claim(
        "The long arcs go",
        lengths(a, "candidates").max() > 0.015,
        lengths(higher, "candidates") < 0.0101,
        near(lengths(higher, "path"), period),
    )


def test_points_to_cut_at(step):
    a = step.panels[0]
    before, after = a.drawn("before")[1], a.drawn("s(n)")[1]
    points, periods = a.drawn("eligible points")[0], step.scene.view.detail.length * step.true_pitch
    step.aside("Lines 2 to 5", "Lower Fmax to 150 Hz")
    step.claim("many zero crossings", len(lobes(after)) < 0.7 * len(lobes(before)))
    step.claim("Each upward crossing", len(points) == np.sum((after[:-1] < 0) & (after[1:] >= 0)))
    step.claim("several in a period", len(points) > 2 * periods)
    smooth = step.after(fmax=150).panels[0]
    step.claim(
        "one point in each period", abs(len(smooth.drawn("eligible points")[0]) - periods) < 1
    )


def test_the_distance_of_two_segments(step):
    (a,) = step.panels
    left, right, difference = (a.drawn(label)[1] for label in ("x₁", "x₂", "x₁−x₂"))
    shorter = min(len(left), len(right))
    step.aside("At each point", "Set Noise to white")
    step.claim("the shorter length", np.allclose(difference, left[:shorter] - right[:shorter]))
    step.claim("nearly coincide", rms(difference) < rms(left) / 5)
    (noisy,) = step.after("stress", noise="white").panels
    step.claim("grows", rms(noisy.drawn("x₁−x₂")[1]) > 1.5 * rms(difference))


def test_mismatch_and_skip_cost(step):
    (a,) = step.panels
    here = a.stage("candidates", 0.85, 0.92)
    here = here.where((here.times <= a.probe.time) & (a.probe.time < here.ends))
    periods, skip = (here.ends - here.times) * step.true_pitch, a.drawn("skip cost")[1]
    step.claim("Each stem", np.isin(here.values[here.values < 2], a.drawn("mismatch m")[1]))
    step.aside("Its mismatch m", "may also skip", "Set Noise to white")
    period, taken = a.drawn("taken")
    step.claim("is taken", near(period, 1000 / step.true_pitch), taken < skip.min() / 3)
    step.claim(
        "a double period matches too",
        here.values[np.abs(periods - 2) < 0.05] < skip.max(),
        np.median(here.values[np.abs(periods - np.rint(periods)) > 0.05]) > 0.5,
    )
    (noisy,) = step.after("stress", noise="white").panels
    step.claim("rises", noisy.drawn("taken")[1] > 2 * taken)


def test_the_ratio_c(step):
    (a,) = step.panels
    pairs = a.stage("pairs", 0, 4)
    ratios = (pairs.joints - pairs.times) / (pairs.ends - pairs.joints)
    step.claim("within a factor C", np.maximum(ratios, 1 / ratios) < a.settings["C"])
    step.claim("The paper takes 1.2", a.settings.detector.preset()["C"] == 1.2)
    (mended,) = step.after(C=1.2).panels
    periods = lengths(mended, "path")
    step.claim("Here C is 1.01", a.settings["C"] == 1.01, np.any(periods[:-1] / periods[1:] > 1.01))
    step.claim("double periods", len(a.wrong(Kind.HALVING)) > 10, lengths(a, "path").max() > 0.013)
    step.aside("Raise C to 1.2")
    step.claim(
        "the contour mends",
        len(lengths(mended, "candidates")) > 2 * len(lengths(a, "candidates")),
        mended.score.gross == 0,
    )


def test_the_path_grows(step):
    _, b = step.panels
    segments, period = b.stage("segments", 0.8, 1), 1000 / step.true_pitch
    nodes = set(zip(segments.ends, (segments.ends - segments.times) * 1000, strict=True))

    def points(panel, label):
        ends, heights = panel.drawn(label)
        return ends[np.isfinite(heights)], heights[np.isfinite(heights)]

    def are_nodes(label):
        return [point in nodes for point in zip(*points(b, label), strict=True)]

    step.aside("Press A.", "Lower Fmin", "keeps the cheapest way")  # test_animations.py does
    step.claim("Each node", are_nodes("segment"))
    step.claim("An edge joins", are_nodes("like pair"), are_nodes("unlike pair"))
    ends, heights = points(b, "path")
    step.claim("into periods", near(heights, period), ends <= step.scene.view.cursor)
    wider = step.after(fmin=60).panels[1]
    step.claim(
        "alike too",
        points(b, "like pair")[1] < 1.5 * period,
        near(points(wider, "like pair")[1].max(), 2 * period),
    )


def test_the_path_between_the_samples(step):
    a, b = step.panels
    f0 = a.track.f0[~np.isnan(a.track.f0)]
    step.aside("Line 13", "Switch on Interpolation")
    step.claim("a whole number", np.allclose(RATE / f0, np.rint(RATE / f0)))
    step.claim("about 45 Hz", near(RATE / 13 - RATE / 14, 45), len(np.unique(f0.round())) < 9)
    smooth, cut = step.after(interpolation=True).panels
    crossing = np.interp(cut.drawn("cut")[0][0], *cut.drawn("s(n)"))
    step.claim(
        "between two samples", abs(crossing) < 1e-4, b.drawn("cut")[0] != cut.drawn("cut")[0]
    )
    step.claim("The stairs go", smooth.score.fpe < a.score.fpe / 5)


def test_pieces_and_the_mirrored_pass(step):
    plain, pieces, mirrored, passes = step.panels
    halved = [len(panel.wrong(Kind.HALVING)) for panel in (plain, pieces, mirrored)]
    step.claim("two periods for one", halved[0] > 20)
    step.aside("The paper proposes", "Raise Short bias")
    others = (step.after("stress", snr=snr).panels for snr in (7, 5, 3))
    step.claim(
        "Working in pieces",
        pieces.settings["pieces"],
        halved[1] < halved[0],
        any(b.score.gross >= a.score.gross for a, b, *_ in others),
    )
    s, points = passes.stage("low_passed", 0, 4), passes.stage("mirrored_points").times
    step.claim(
        "the downward crossings",
        np.diff(s.values)[s.times.searchsorted(points) - 1] < 0,
        mirrored.settings["mirror"],
        halved[2] > halved[0] / 2,
    )
    biased = step.after(short_bias=0.1).panels[0]
    step.claim("more than either", len(biased.wrong(Kind.HALVING)) < min(halved) / 2)


def test_sorted_success(step):
    (a,) = step.panels
    labels = "frames with a pitch", "all frames, with the median", "all frames"
    pitched, median, plain = (a.drawn(label)[1][::2] for label in labels)
    step.claim(
        "sorts the scores", np.diff([pitched, median, plain]) >= 0, a.score.success in median
    )
    step.claim("Seven synthetic sounds", len(plain) == 7, step.workspace.stress.noise == "white")
    step.claim("can only raise", pitched >= plain, np.any(pitched > plain))
    step.claim("The median", np.any(median > plain), np.any(median[:2] < plain[:2]))
    (clean,) = step.after("stress", noise="none").panels
    step.claim("all seven", clean.drawn(labels[1])[1] > 90, "7 of 7 above 90 %" in clean.plot.title)
    step.aside("Check or score a folder")  # test_window.py does
