"""Consensus, our own detector: the three papers' cues, added up on one grid of pitches."""

import math
from dataclasses import replace

from morphviz.methods.consensus import (
    causes,
    choice,
    clarity,
    cues,
    fitted,
    phrases,
    recording,
    voicing,
)
from morphviz.methods.consensus.panels import PANELS
from morphviz.methods.consensus.parameters import ENDING, FRONT, PARAMETERS
from morphviz.methods.consensus.voicing_causes import leading_term, term_in_words
from morphviz.plugin import Detector, Probe

_LOW_ENDS_HZ, _HIGH_ENDS_HZ = (30, 40, 60, 120, 240), (500, 800, 1200)


# The cues follow Fmin and Fmax in coarse steps, so most of a drag only picks candidates.
_IN_WIDE_STEPS = {
    "fmin": lambda fmin: max(end for end in _LOW_ENDS_HZ if end <= fmin),
    "fmax": lambda fmax: min(end for end in _HIGH_ENDS_HZ if end >= fmax),
}
_CUES = (
    FRONT.stage["signal"],
    cues.low_passed,
    cues.clipped,
    cues.waveform_cue,
    cues.spectrum,
    cues.long_spectrum,
    cues.residue,
    cues.long_residue,
    cues.spectrum_cue,
    cues.segment_cue,
)


def _level_pitch(fmin: float) -> float:
    """A level over more than 20 ms blurs the ends of vowels, so only the deepest range has one."""
    return 30 if fmin < 40 else 50


def _decision(probe: Probe) -> str:
    if probe.row("total") is None:
        return f"silent: level {probe.at('level'):.3f} ≤ {probe.settings['silence']:.3f}"
    leading = leading_term(probe, is_voiced=not math.isnan(probe.at("path")))
    assert ENDING.decision
    return ENDING.decision(probe) + (f"; {term_in_words(*leading)}" if leading else "")


DETECTOR = Detector(
    name="consensus",
    title="Consensus",
    summary="The cues of three detectors, added up, and the best path through their sum.",
    parameters=PARAMETERS,
    stages=(
        FRONT,
        *(
            replace(FRONT.stage[name], when=fitted.needs_the_floor)
            for name in ("noise_floor", "declicked", "frame_spectra")
        ),
        recording.band_levels,
        phrases.phrases,
        phrases.phrase_level,
        phrases.level.in_steps(fmin=_level_pitch),
        *(each.in_steps(**_IN_WIDE_STEPS) for each in _CUES),
        choice.total,
        choice.candidates,
        voicing.direct,
        voicing.prominence,
        voicing.faintness,
        voicing.harmonic_support,
        voicing.noisiness,
        choice.lead,
        clarity.lead_strength,
        clarity.clarity,
        clarity.regularity,
        clarity.held_note,
        fitted.circumstances,
        *map(fitted.term_stage, fitted.GROUPS),
        voicing.relief,
        voicing.unvoiced,
        ENDING,
    ),
    panels=PANELS,
    panels_in_order=True,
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
