"""What each refinement, the noise's removal and each part of consensus buys."""

from collections.abc import Iterator
from statistics import fmean

from benchmarks import page
from benchmarks.conditions import HUM, LOUD_NOISE, MEAN
from benchmarks.speech import CLEAN
from benchmarks.trials import Trials
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import PRESETS
from morphviz.detectors.registry import OURS
from morphviz.methods.consensus.parameters import PLAIN

_CONSENSUS_PARTS: dict[str, dict[str, float]] = {
    "whole": {},
    "without the band weights": {"band_weights": False},
    "without taking off noise": {"denoise": False},
    "without the fitted terms": {"fitted": False},
    "plain: without either, or the subharmonic cost": PLAIN,
    "without the waveform cue": {"waveform_weight": 0},
    "without the spectrum cue": {"spectrum_weight": 0},
    "without the segment cue": {"segment_weight": 0},
}


def refinements(trials: Trials) -> dict[str, str]:
    headings = ("Detector", "Parameter", "Paper → refined", "Added to paper", "Taken from refined")
    conditions = [c for c in (CLEAN, HUM, LOUD_NOISE) if c in trials.field.conditions]
    denoising = (
        [page.label(name, "refined"), *(_without_and_with(trials, name, c) for c in conditions)]
        for name in OURS
        if name != "consensus"
    )
    return {
        "refinements": page.table(headings, _refinement_rows(trials)),
        "denoising": page.table(("Detector", *conditions), denoising),
    }


def parts(trials: Trials) -> dict[str, str]:
    conditions = trials.field.conditions
    errors = {
        part: [trials.of("consensus", "paper", c, **changes).pooled.ffe for c in conditions]
        for part, changes in _CONSENSUS_PARTS.items()
    }
    rows: list[list[str | float]] = [[part, *row, fmean(row)] for part, row in errors.items()]
    return {"consensus": page.table(("`consensus`", *conditions, MEAN), rows)}


def _without_and_with(trials: Trials, name: str, condition: str) -> str:
    results = (trials.of(name, "refined", condition, denoise=is_on) for is_on in (False, True))
    return " → ".join(f"{result.pooled.ffe:.1f}" for result in results)


def _refinement_rows(trials: Trials) -> Iterator[list[str]]:
    for name, detector in DETECTORS.items():
        paper, refined = (detector.preset(preset) for preset in PRESETS)
        for parameter in detector.parameters:
            if (old := paper[parameter.name]) != (new := refined[parameter.name]):
                changes = (
                    trials.of(name, preset, **{parameter.name: value}).pooled.ffe
                    - trials.of(name, preset).pooled.ffe
                    for preset, value in (("paper", new), ("refined", old))
                )
                values = f"{parameter.text(old)} → {parameter.text(new)}"
                yield [f"`{name}`", f"`{parameter.name}`", values, *map(_signed, changes)]


def _signed(change: float) -> str:
    return f"{change:+.2f}".replace("-", "−") if round(change, 2) else "0"
