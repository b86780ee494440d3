"""The best path through a table of choices, one choice a frame."""

import numpy as np

from morphviz.dsp import Array


def viterbi(costs: Array, transitions: Array) -> Array:
    """The state in each frame on the path with the least total cost.

    `costs` has the shape (frames, states). `transitions[t, i, j]` is the cost of going from state
    i in frame t to state j in frame t + 1.
    """
    steps = transitions + costs[1:, None, :]
    totals = np.empty((*costs.shape, 1), steps.dtype)
    totals[:1, :, 0] = costs[:1]
    for step, before, after in zip(steps, totals, totals[1:, :, 0], strict=False):
        step += before
        np.minimum.reduce(step, 0, out=after)
    states = totals[-1:, :, 0].argmin(axis=1).tolist()
    for origins in steps.argmin(axis=1)[::-1].tolist():
        states.append(origins[states[-1]])
    return np.array(states[::-1], np.intp)


def pitch_path(
    pitches: Array, strengths: Array, unvoiced: Array, jump_cost: float, switch_cost: float
) -> Array:
    """One of each frame's candidate pitches, or NaN, so that strengths less costs are greatest.

    `pitches` and `strengths` have the shape (frames, candidates), with NaN where a frame has
    fewer. `unvoiced` is the strength of choosing none. A jump costs `jump_cost` an octave.
    """
    has_choice = np.isfinite(pitches).sum(axis=1) > 0
    needed = has_choice.copy()  # of a pause, only the first and last frames bear on the path
    needed[1:] |= has_choice[:-1]
    needed[:-1] |= has_choice[1:]
    choices = np.column_stack([np.full(needed.sum(), np.nan), pitches[needed]])
    missing = np.isnan(choices)
    costs = np.column_stack([-unvoiced[needed], -strengths[needed]])
    costs[:, 1:][missing[:, 1:]] = np.inf
    octaves = jump_cost * np.log2(np.where(missing, 1, choices))
    transitions = np.abs(octaves[:-1, :, None] - octaves[1:, None, :])
    transitions[:, 0, 1:] = transitions[:, 1:, 0] = switch_cost
    path = np.full(len(pitches), np.nan)
    path[needed] = choices[np.arange(len(choices)), viterbi(costs, transitions)]
    return path
