"""The three papers' claims, each as a comparison that the speech decides."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from benchmarks.page import table
from benchmarks.speech import CLEAN, CLICKS, WHITE, Result, ours
from benchmarks.trials import Trials
from morphviz.dsp.voice import Voice, pulse_response
from morphviz.scoring.failures import Kind, wrong_frames

Row = tuple[str, str, str]

_TIE, _TIE_IN_TIME = 0.03, 0.1  # figures that differ by a smaller share decide nothing
_PAPER_SHARES = {90: 300, 85: 410}  # of 450 files
_POOR_SUCCESS = 80
_MORPHOLOGICAL = ("morph-time", "morph-spectrum")
_EARLIER = ("autoc", "cepstrum", "sift", "dard", "pproc", "lpc", "amdf")


def tables(trials: Trials) -> dict[str, str]:
    papers = {"jiang-choi": _jiang_and_choi, "bae-ann": _bae_and_ann, "segment": _segment_paper}
    claims = {
        f"claims-{name}": table(("Claim", "Measured", "Holds?"), rows(trials))
        for name, rows in papers.items()
    }
    return claims | _against_earlier_methods(trials)


def _against_earlier_methods(trials: Trials) -> dict[str, str]:
    """Jiang and Choi's two detectors beside the seven methods that their introduction names."""
    names = (*_MORPHOLOGICAL, *_EARLIER)
    clean, noisy = (
        {name: trials.of(name, condition=condition).pooled.ffe for name in names}
        for condition in (CLEAN, WHITE)
    )
    seconds = trials.seconds({name: ours(name) for name in names})
    merits = {"more accurate": (clean, _TIE), "more robust": (noisy, _TIE)}
    merits["quicker"] = seconds, _TIE_IN_TIME
    verdicts = []
    for own in _MORPHOLOGICAL:
        for merit, (figures, margin) in merits.items():
            rivals = defaultdict(list)
            for rival in _EARLIER:
                pair = {name: figures[name] for name in (own, rival)}
                rivals[_verdict(pair, margin)].append(f"`{rival}`")
            columns = (", ".join(rivals[verdict]) or "none" for verdict in ("yes", "a tie", "no"))
            verdicts.append([f"`{own}` is {merit}", *columns])
    return {
        "claims-earlier": table(
            ("Detector", "FFE %", "FFE % in white noise at 0 dB", "Seconds"),
            ([f"`{name}`", clean[name], noisy[name], seconds[name]] for name in names),
        ),
        "claims-earlier-verdicts": table(
            ("Claim", "Holds against", "A tie", "Fails against"), verdicts
        ),
    }


def _jiang_and_choi(trials: Trials) -> Iterator[Row]:
    def time(**changes: float | str) -> Result:
        return trials.of("morph-time", "paper", CLEAN, **changes)

    def spectrum(**changes: float | str) -> Result:
        return trials.of("morph-spectrum", "paper", CLEAN, **changes)

    ratios = {"as they are": time(clip_ratio=1), "scaled": time()}
    yield _least("The thresholds can clip as they are", "ffe", ratios)
    for bad, fault in ((21, "small"), (201, "large")):
        sizes = {f"M = {M}": time(M=M) for M in (91, bad)}
        yield _least(f"In time, M = {bad} is too {fault}", "ffe", sizes)
    following = {"1.5 periods": time(follow_pitch="on"), "M = 91": time(follow_pitch="off")}
    yield _least("M is best at 1.5 periods", "ffe", following)
    sizes = {f"M = {M}": spectrum(M=M) for M in (5, 45)}
    yield _least("In the spectrum, M = 45 is too large", "ffe", sizes)
    yield _least("P = 12 is too large", "ffe", {f"P = {P}": spectrum(P=P) for P in (8, 12)})


def _bae_and_ann(trials: Trials) -> Iterator[Row]:
    area, autoc = trials.of("area"), trials.of("autoc")
    yield _quickest("`area` is quicker than autocorrelation", trials, "area", "autoc")
    filters = {"without": area, "with a low-pass": trials.of("area", low_pass="on")}
    yield _least("A filter would add nothing", "ffe", filters, tie="yes")
    rivals = {"`area`": area, "`autoc`": autoc}
    yield _least("It needs no voicing decision", "vde", rivals, tie="yes")
    clicked = {f"`{name}`": trials.of(name, condition=CLICKS) for name in ("area", "autoc")}
    rises = {name: clicked[name].pooled.ffe - rivals[name].pooled.ffe for name in rivals}
    measured = f"10 clicks a second add to FFE: {_listed(rises)}"
    yield "Clicks hardly disturb it (under one point)", measured, _yes(rises["`area`"] < 1)
    polarities = {"one lobe": area, "a vote of all": trials.of("area", polarity="vote")}
    yield _least("One lobe tells the polarity", "ffe", polarities, tie="yes")
    measured = f"the next largest positive lobe has {(share := _second_lobe()):.2f} of its area"
    yield "In the voice model, the first lobe is the largest", measured, _yes(share < 1)
    yield "It alone passes the ½ rule", "the same", _yes(share < 0.5)


def _segment_paper(trials: Trials) -> Iterator[Row]:
    def path(**changes: float | str) -> Result:
        return trials.of("segment-path", "paper", CLEAN, **changes)

    for success, files in _PAPER_SHARES.items():
        claimed = 100 * files / 450
        paper, refined = (
            trials.of("segment-path", preset).files_above(success)
            for preset in ("paper", "refined")
        )
        verdict = "yes" if paper >= claimed else "when refined" if refined >= claimed else "no"
        measured = f"paper {paper:.1f} %, refined {refined:.1f} %"
        yield f"{claimed:.1f} % of the files have over {success} % success", measured, verdict
    for claim, measure, name, on, off in (
        ("Interpolation makes it more precise", "fpe", "interpolation", "on", "off"),
        ("The median helps", "ffe", "median", 5, 1),
        ("The mirrored pass cuts gross errors", "gpe", "mirror", "on", "off"),
        ("Pieces cut gross errors", "gpe", "pieces", "on", "off"),
    ):
        yield _least(claim, measure, {"with": path(**{name: on}), "without": path(**{name: off})})
    proposal = {"with both": path(pieces="on", mirror="on"), "with neither": path()}
    yield _least("Its proposal, pieces and mirroring together, cuts gross errors", "gpe", proposal)
    octaves = {name: _octave_errors(trials, result) for name, result in proposal.items()}
    measured = f"% of voiced frames: {_listed(octaves)}"
    yield "It cuts halving and doubling", measured, _verdict(octaves, _TIE)
    yield _least("It is more accurate in all", "ffe", proposal)
    times = trials.seconds(
        {word: ours("segment-path", pieces=word == "with") for word in ("with", "without")}
    )
    yield "Pieces make it quicker", f"seconds: {_listed(times)}", _verdict(times, _TIE_IN_TIME)
    kinds = _lost_frames(trials, path(), _POOR_SUCCESS)
    share = 100 * (kinds[Kind.HALVING] + kinds[Kind.DOUBLING]) / max(kinds.total(), 1)
    missed = 100 * kinds[Kind.MISSED] / max(kinds.total(), 1)
    yield (
        f"Files under {_POOR_SUCCESS} % fail mainly by halving and doubling",
        f"{share:.0f} % of their lost voiced frames; {missed:.0f} % are called unvoiced",
        _yes(share > 50) if kinds else "no such file",
    )


def _octave_errors(trials: Trials, result: Result) -> float:
    kinds = _lost_frames(trials, result)
    return 100 * (kinds[Kind.HALVING] + kinds[Kind.DOUBLING]) / max(result.pooled.voiced, 1)


def _lost_frames(trials: Trials, result: Result, success: float = np.inf) -> Counter[Kind]:
    """The wrong voiced frames of the files whose success is under this."""
    kinds: Counter[Kind] = Counter()
    for utterance, track, counts in zip(
        trials.speech, result.tracks, result.error_counts, strict=True
    ):
        if counts.success < success:
            wrong = wrong_frames(track, utterance.reference)
            kinds.update({w.kind: len(w.times) for w in wrong if w.kind is not Kind.FALSE})
    return kinds


def _second_lobe() -> float:
    """The largest later positive area of the model's period, as a share of the first."""
    period = pulse_response(Voice(), 1 / Voice().f0)
    edges = [0, *np.flatnonzero(np.diff(period > 1e-9 * period.max())) + 1, len(period)]
    lobes = [period[start:end] for start, end in pairwise(edges)]
    first, *later = (lobe.sum() for lobe in lobes if lobe.max() > 1e-9 * period.max())
    return float(max(later) / first)


def _least(claim: str, measure: str, results: Mapping[str, Result], tie: str = "a tie") -> Row:
    """The claim holds if the first result has the lower error."""
    errors = {name: getattr(result.pooled, measure) for name, result in results.items()}
    return claim, f"{measure.upper()}: {_listed(errors)}", _verdict(errors, _TIE, tie)


def _quickest(claim: str, trials: Trials, *detectors: str) -> Row:
    times = trials.seconds({f"`{name}`": ours(name) for name in detectors})
    return claim, f"seconds: {_listed(times)}", _verdict(times, _TIE_IN_TIME)


def _verdict(figures: Mapping[str, float], margin: float, tie: str = "a tie") -> str:
    own, other = figures.values()
    return tie if abs(own - other) <= margin * max(own, other) else _yes(own < other)


def _listed(figures: Mapping[str, float]) -> str:
    return " against ".join(f"{figure:.2f} ({name})" for name, figure in figures.items())


def _yes(holds: bool) -> str:
    return "yes" if holds else "no"
