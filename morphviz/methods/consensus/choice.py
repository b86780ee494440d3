"""From the three cues to the candidates among which the path chooses."""

import math

import numpy as np

from morphviz.dsp import Array, frames, salience
from morphviz.dsp.frames import within_range
from morphviz.methods.consensus.fitted import is_fitted
from morphviz.methods.consensus.parameters import ENDING
from morphviz.plugin import Candidates, Curve, Frames, stage

_CANDIDATES = 4
_NEUTRAL_HZ = 150
_DOUBLE, _TRIPLE = (round(salience.STEPS_PER_OCTAVE * math.log2(n)) for n in (2, 3))  # grid steps
_CLEAR = 0.6
_NEVER = -100.0  # a strength of "unvoiced" that any candidate beats


def shares(*weights: float) -> list[float]:
    """The weights, scaled to add up to 1."""
    return [weight / (sum(weights) or 1) for weight in weights]


def octave_bias(pitches: Array, octave_cost: float) -> Array:
    bias: Array = octave_cost * np.log2(pitches / _NEUTRAL_HZ, dtype=np.float32)
    return bias


@stage(
    "Sum",
    "weighted mean of $A(F)$, $C(F)$ and $S(F)$ + octave cost · $log₂(F / 150)$"
    " − subharmonic cost · what $2F$ or $3F$ has over 0.6",
)
def total(
    waveform_cue: Frames,
    spectrum_cue: Frames,
    segment_cue: Frames,
    *,
    waveform_weight: float,
    spectrum_weight: float,
    segment_weight: float,
    octave_cost: float,
    subharmonic_cost: float,
) -> Frames:
    """The cues err in different places, so only the true pitch is high in all three. A rough voice
    repeats best after two or three periods, so a pitch loses where its multiple is clear as well.
    """
    a, c, s = shares(waveform_weight, spectrum_weight, segment_weight)
    values = a * waveform_cue.values
    values += c * spectrum_cue.values
    values += s * segment_cue.values
    values += octave_bias(segment_cue.x, octave_cost)
    excess = subharmonic_cost * (values[:, _DOUBLE:] - _CLEAR).clip(0, np.inf)
    excess[:, : _DOUBLE - _TRIPLE] = np.maximum(
        excess[:, : _DOUBLE - _TRIPLE], excess[:, _TRIPLE - _DOUBLE :]
    )
    values[:, :-_DOUBLE] -= excess
    return segment_cue.like(values)


@stage("Candidates", "the four highest peaks of the sum from Fmin to Fmax", unit="Hz")
def candidates(total: Frames, *, fmin: float, fmax: float) -> Candidates:
    """A parabola places each peak between the steps of the pitch grid."""
    searched, first = salience.grid(fmin, fmax), int(np.searchsorted(salience.PITCHES, total.x[0]))
    low, high = searched.start + 1 - first, searched.stop - 2 - first
    steps, strengths = frames.several_peaks(total.values, low, high, _CANDIDATES)
    pitches = total.x[0] * 2 ** (steps / salience.STEPS_PER_OCTAVE)
    return Candidates.from_table(total.times, within_range(pitches, fmin, fmax), strengths)


@stage("Leading pitch", "the best path, if every frame were voiced", unit="Hz", when=is_fitted)
def lead(candidates: Candidates, level: Curve, *, jump_cost: float) -> Curve:
    """The fitted terms judge this pitch: whether it is a voice's, or chance."""
    never = level.like(np.full(len(level.values), _NEVER))
    led = ENDING.stage["path"].function(candidates, never, jump_cost=jump_cost, switch_cost=0)
    assert isinstance(led, Curve)
    return led
