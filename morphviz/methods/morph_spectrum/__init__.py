"""The pitch from the ripple that is left when a morphological envelope is taken off the spectrum.

G. Y. Jiang and T. Y. Choi, "New Pitch Detectors Using Morphological Filters" (1995), Fig. 4, 5, 7.
"""

from dataclasses import replace
from functools import partial

from morphviz.methods.morph_spectrum import causes, panels, stages
from morphviz.methods.morph_spectrum.animation import ANIMATED_PANELS
from morphviz.methods.morph_spectrum.parameters import (
    FRONT,
    FULL_SALIENCE_DB,
    PARAMETERS,
    uses_comb,
    voicing_meaning,
)
from morphviz.plugin import Cause, Detector, Probe, peak_ending

_ending = partial(
    peak_ending,
    stages.salience,
    strength=False,
    level=stages.low_level,
    gate="low_energy",
    cause=causes.cause,
)
# A voice's peak is about half as high as in an autocorrelation, and so are the costs.
_ENDING = _ending(
    decision=causes.decision, clear=0.3, voicing=(0.2, 0.06), jump_cost=0.5, switch_cost=0.2
)
# Without the comb, the peak is seen in the LPC spectrum, so the causes quote it in dB.
_IN_DECIBELS = _ending(
    clear=0.35, shown=lambda height: f"{height * FULL_SALIENCE_DB:z.1f} dB"
).explain
_VOICING = _ENDING.panel["raw_contour"]
_LEVEL, _GATE, *_PEAK = _VOICING.layers


def _explain(probe: Probe, true: float) -> Cause | None:
    return _IN_DECIBELS(probe, true) if _IN_DECIBELS and not uses_comb(probe.settings) else None


DETECTOR = Detector(
    name="morph-spectrum",
    title="Morph spectrum",
    summary="LPC of the ripple that a morphological envelope leaves behind (Jiang and Choi).",
    parameters=(
        *PARAMETERS,
        replace(_ENDING.parameter("voicing"), main=False, meaning=voicing_meaning),
    ),
    stages=(FRONT, *stages.STAGES, _ENDING),
    panels=(
        *panels.OVER_TIME,
        replace(
            _VOICING,
            layers=(
                replace(_LEVEL, label="below 1 kHz"),
                replace(_GATE, label="its threshold"),
                *_PEAK,
            ),
        ),
        *panels.LEVELS,
        _ENDING.panel["path"],
        _ENDING.panel["contour"],
        *panels.IN_A_FRAME,
        *ANIMATED_PANELS,
    ),
    panels_in_order=True,
    explain=_explain,
    outline=(
        "level",
        "low_level",
        "log_spectrum",
        "opening",
        "closing",
        "envelope",
        "residue",
        "lpc_spectrum",
        "raw_contour",
    ),
)
