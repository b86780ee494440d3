"""The best path through a table of choices, one choice a frame."""

import numpy as np

from morphviz.dsp import Array


def viterbi(costs: Array, transitions: Array) -> Array:
    """The state in each frame on the path with the least total cost.

    `costs` has the shape (frames, states), with fewer than 256 states. `transitions[t, i, j]` is
    the cost of going from state i in frame t to state j in frame t + 1.
    """
    if not len(costs):
        return np.zeros(0, np.intp)
    # With time as the last axis, every operation runs along one stretch of memory.
    steps = np.add(transitions.transpose(1, 2, 0), costs.T[:, 1:], order="C")
    totals = _least_totals(costs[0], steps)
    steps += totals[:, None, :-1]
    count = len(totals)
    ranks = np.arange(count, 0, -1, dtype=np.uint8)[:, None, None]  # a tie goes to the first state
    origins = (count - ((steps == steps.min(axis=0)) * ranks).max(axis=0)).T.tobytes()
    last = state = int(totals[:, -1].argmin())
    earlier = [state := origins[row + state] for row in range(len(origins) - count, -1, -count)]
    return np.frombuffer(bytes([last, *earlier]), np.uint8)[::-1].astype(np.intp)


def _least_totals(start: Array, steps: Array) -> Array:
    """The least cost of reaching each state in each frame, of the shape (states, steps + 1).

    A loop over the frames would be slow. So neighbouring steps are joined into half as many long
    ones, which give every second frame, and one short step from those gives the frames between.
    """
    totals = np.empty((len(start), steps.shape[2] + 1), steps.dtype)
    if steps.shape[2] < 2:
        totals[:, 0] = start
    else:
        first, second = steps[:, :, :-1:2].copy(), steps[:, :, 1::2].copy()
        totals[:, ::2] = _least_totals(start, (first[:, :, None] + second).min(axis=1))
    totals[:, 1::2] = (totals[:, None, :-1:2] + steps[:, :, ::2]).min(axis=0)
    return totals


def pitch_path(
    pitches: Array, strengths: Array, unvoiced: Array, jump_cost: float, switch_cost: float
) -> Array:
    """One of each frame's candidate pitches, or NaN, so that strengths less costs are greatest.

    `pitches` and `strengths` have the shape (frames, candidates), with NaN where a frame has
    fewer. `unvoiced` is the strength of choosing none. A jump costs `jump_cost` an octave.
    """
    has_choice = np.logical_or.reduce(np.isfinite(pitches.T, order="C"))
    needed = has_choice.copy()  # of a pause, only the first and last frames bear on the path
    needed[1:] |= has_choice[:-1]
    needed[:-1] |= has_choice[1:]
    frames = needed.nonzero()[0]
    choices, costs = np.full((2, pitches.shape[1] + 1, len(frames)), np.nan)
    choices[1:] = pitches.take(frames, axis=0).T
    costs[0], costs[1:] = -unvoiced[frames], -strengths.take(frames, axis=0).T
    missing = np.isnan(choices)
    costs[1:][missing[1:]] = np.inf
    octaves = jump_cost * np.log2(np.where(missing, 1, choices))
    transitions = np.abs(octaves[:, None, :-1] - octaves[None, :, 1:])
    transitions[0, 1:] = transitions[1:, 0] = switch_cost
    states = viterbi(costs.T, transitions.transpose(2, 0, 1))
    path = np.full(len(pitches), np.nan)
    path[frames] = choices[states, np.arange(len(states))]
    return path
