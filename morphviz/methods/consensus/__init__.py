"""Consensus, our own detector: the three papers' cues, added up on one grid of pitches."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from morphviz.detectors.declare import Detector, Probe, Stage
from morphviz.detectors.parts import denoising
from morphviz.detectors.parts.framing import level
from morphviz.detectors.parts.front_end import levels
from morphviz.detectors.parts.noise_floor import is_denoising, noise_floor
from morphviz.detectors.parts.path import path, path_decision
from morphviz.methods.consensus import causes, choice, cues, fitted, recording, voicing
from morphviz.methods.consensus.panels import PANELS
from morphviz.methods.consensus.parameters import PARAMETERS
from morphviz.methods.consensus.voicing_causes import leading_term, term_in_words

_LOW_ENDS_HZ, _HIGH_ENDS_HZ = (30, 40, 60, 120, 240), (500, 800, 1200)


def _over_a_wider_range(*stages: Stage) -> list[Stage]:
    """The cues follow Fmin and Fmax in coarse steps, so most of a drag only picks candidates."""
    return [
        stage.in_steps(
            fmin=lambda fmin: max(end for end in _LOW_ENDS_HZ if end <= fmin),
            fmax=lambda fmax: min(end for end in _HIGH_ENDS_HZ if end >= fmax),
        )
        for stage in stages
    ]


def _level_pitch(fmin: float) -> float:
    """A level over more than 20 ms blurs the ends of vowels, so only the deepest range has one."""
    return 30 if fmin < 40 else 50


def _needs_the_floor(settings: Mapping[str, Any]) -> bool:
    return is_denoising(settings) or fitted.is_fitted(settings)


def _decision(probe: Probe) -> str:
    if probe.row("total") is None:
        return f"silent: level {probe.at('level'):.3f} ≤ {probe.settings['silence']:.3f}"
    leading = leading_term(probe, is_voiced=not math.isnan(probe.at("path")))
    return path_decision(probe) + (f"; {term_in_words(*leading)}" if leading else "")


DETECTOR = Detector(
    name="consensus",
    title="Consensus",
    summary="The cues of three detectors, added up, and the best path through their sum.",
    parameters=PARAMETERS,
    stages=(
        replace(noise_floor, when=_needs_the_floor),
        replace(denoising.frame_spectra, when=_needs_the_floor),
        *denoising.PICTURES,
        denoising.denoised,
        levels,
        recording.band_levels,
        *_over_a_wider_range(denoising.signal, cues.low_passed),
        level.reading("low_passed", "band_levels").in_steps(fmin=_level_pitch),
        *_over_a_wider_range(
            cues.clipped,
            cues.waveform_cue,
            cues.spectrum,
            cues.long_spectrum,
            cues.residue,
            cues.long_residue,
            cues.spectrum_cue,
            cues.segment_cue,
        ),
        choice.total,
        choice.candidates,
        voicing.direct,
        voicing.prominence,
        voicing.faintness,
        voicing.harmonic_support,
        voicing.noisiness,
        choice.lead,
        fitted.circumstances,
        *map(fitted.term_stage, fitted.GROUPS),
        voicing.unvoiced,
        path.reading(*path.inputs, when=None),
        choice.contour,
    ),
    panels=PANELS,
    decision=_decision,
    explain=causes.explain,
    outline=(
        "signal",
        "waveform_cue",
        "spectrum_cue",
        "segment_cue",
        "total",
        "unvoiced",
        "path",
        "contour",
    ),
)
