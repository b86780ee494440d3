"""Why consensus got a frame wrong: the noise, the gate, a cue, the voicing evidence or the path."""

import math

import numpy as np

from morphviz.methods.consensus.choice import octave_bias, shares
from morphviz.methods.consensus.noise_causes import drowned, left_in
from morphviz.methods.consensus.voicing_causes import CHANCE, against, false_voicing, refused
from morphviz.plugin import Candidates, Cause, Frames, Probe, is_right

_CUES = ("waveform", "spectrum", "segment")
_HEAVY = CHANCE / 3


def explain(probe: Probe, true: float) -> Cause | None:
    taken = probe.at("contour")
    if is_right(taken, true):
        return None
    if cause := left_in(probe, taken) if math.isnan(true) else drowned(probe, true):
        return cause
    if probe.row("total") is None:
        level, least = probe.at("level"), probe.settings["silence"]
        text = f"The level, {level:.3f}, is not above the silence threshold of {least:g}"
        return Cause(f"{text}, so no pitch is sought.", "level", "silence")
    if cause := _tilted(probe, true, taken) or _taken_for_a_subharmonic(probe, true, taken):
        return cause
    here = probe.get("candidates", Candidates).at(probe.time)
    if math.isnan(true):
        return false_voicing(probe, taken, here.strength_of(taken))
    if not (right := here.best_for(true)):
        return _no_candidate(probe, true, here)
    pitch, strength = right
    opening = Candidates.named(pitch, true)
    if not math.isnan(taken):
        return _beaten(probe, opening, pitch, strength, taken, here.strength_of(taken))
    if strength < probe.at("unvoiced"):
        return refused(probe, opening, strength)
    passes = f"{opening} passes {against(probe, strength)}, but"
    for cost, why in (
        ("switch_cost", "too briefly to outweigh the cost of switching to voiced"),
        ("jump_cost", "the jump in pitch to it costs more"),
    ):
        if is_right(probe.retried(**{cost: 0}).at("contour"), true):
            return Cause(f"{passes} {why}.", "path", cost)
    if (best := float(here.strengths.max())) > strength:
        rival = float(here.values[here.strengths.argmax()])
        return _beaten(probe, opening, pitch, strength, rival, best)
    return None


def _tilted(probe: Probe, true: float, taken: float) -> Cause | None:
    """Blame the octave cost if it weighs heavily here, and a smaller one mends the frame."""
    loss, gain = -np.nan_to_num(_bias(probe, true)), np.nan_to_num(_bias(probe, taken))
    smaller = probe.settings["octave_cost"] / 4
    if loss + gain < _HEAVY or not is_right(probe.retried(octave_cost=smaller).at("path"), true):
        return None
    if loss > max(gain, 0) or math.isnan(taken):
        text = f"The octave cost takes {loss:.2f} off the true pitch, {true:.0f} Hz."
    elif math.isnan(true):
        text = f"The octave cost adds {gain:.2f} to {taken:.0f} Hz, which then passes as voiced."
    else:
        text = f"The octave cost gives {taken:.0f} Hz a lead of {loss + gain:.2f} on {true:.0f} Hz."
    return Cause(text, "total", "octave_cost")


def _taken_for_a_subharmonic(probe: Probe, true: float, taken: float) -> Cause | None:
    if not taken > true or not is_right(probe.retried(subharmonic_cost=0).at("path"), true):
        return None
    text = f"The true pitch, {true:.0f} Hz, is weakened as a subharmonic of {taken:.0f} Hz."
    return Cause(text, "total", "subharmonic_cost")


def _no_candidate(probe: Probe, true: float, here: Candidates) -> Cause:
    opening = f"No candidate lies near {true:.0f} Hz"
    if len(here.times) and here.strengths.max() >= CHANCE:
        return _dissent(probe, opening, true, float(here.values[here.strengths.argmax()]))
    there = ", ".join(f"{cue} {_salience(probe, cue, true):.2f}" for cue in _CUES)
    return Cause(f"{opening}; the cues there are: {there}.", "total")


def _beaten(
    probe: Probe, opening: str, pitch: float, strength: float, taken: float, rival: float
) -> Cause:
    other = f"{taken:.0f} Hz ({strength:.2f} against {rival:.2f})"
    if strength >= rival:
        text = f"{opening} beats {other}, but the jump in pitch to it costs more."
        return Cause(text, "path", "jump_cost")
    if strength - _bias(probe, pitch) >= rival - _bias(probe, taken):
        text = f"{opening} has the better cues, but the octave cost puts it behind {other}."
        return Cause(text, "total", "octave_cost")
    return _dissent(probe, f"{opening} has {strength:.2f} against {rival:.2f}", pitch, taken)


def _dissent(probe: Probe, opening: str, true: float, rival: float) -> Cause:
    """Blame the cue that gives the rival most of its lead."""
    weights = shares(*(probe.settings[f"{cue}_weight"] for cue in _CUES))
    pairs = [(_salience(probe, cue, true), _salience(probe, cue, rival)) for cue in _CUES]
    leads = [weight * (other - own) for weight, (own, other) in zip(weights, pairs, strict=True)]
    worst = int(np.argmax(leads))
    if leads[worst] < _bias(probe, rival) - _bias(probe, true):
        return Cause(f"{opening}: the octave cost favours {rival:.0f} Hz.", "total", "octave_cost")
    cue, (own, other) = _CUES[worst], pairs[worst]
    if leads[worst] <= 0:
        return Cause(f"{opening}: the sum has stronger peaks, as at {rival:.0f} Hz.", "total")
    text = f"{opening}: the {cue} cue prefers {rival:.0f} Hz ({other:.2f} to {own:.2f})."
    # Where no other cue is for the true pitch, no weight would help.
    is_outvoted = any(own > other for own, other in pairs)
    return Cause(text, f"{cue}_cue", f"{cue}_weight" if is_outvoted else "")


def _bias(probe: Probe, pitch: float) -> float:
    return float(octave_bias(np.array(pitch), probe.settings["octave_cost"]))


def _salience(probe: Probe, cue: str, pitch: float) -> float:
    curves = probe.get(f"{cue}_cue", Frames)
    row = curves.at(probe.time)
    assert row is not None
    return float(np.interp(pitch, curves.x, row))
