"""Where the segment method lost the true pitch, or why its path ran through unvoiced sound.

A lost pitch is traced through the forward pass, which the panels show in full.
"""

import math

import numpy as np

from morphviz.dsp import Array
from morphviz.methods.segment_path.decision import passes_at_cursor, path_with
from morphviz.methods.segment_path.graph import Cuts, Nodes, Pairs
from morphviz.methods.shared.causes import ms
from morphviz.methods.shared.hiss import hiss_cause
from morphviz.plugin import Cause, Curve, Periods, Probe, compared, is_right

_FAINT = 0.06  # of loud speech
_OTHER_SOUND = 1.5  # a neighbour that differs in length by more is no period of the same voice
_FOLLOWED = 4  # true periods on each side of the frame


def explain(probe: Probe, true: float) -> Cause | None:
    if cause := hiss_cause(probe, "skip"):
        return cause
    if math.isnan(true):
        return _false_voicing(probe)
    if cause := _wrong_pass(probe, true):
        return cause
    segments = probe.get("segments", Nodes)
    holding = np.flatnonzero((segments.times <= probe.time) & (probe.time < segments.ends))
    pitches = 1 / (segments.ends - segments.times)
    rows = holding[[is_right(pitch, true) for pitch in pitches[holding].tolist()]]
    if not len(rows):
        return _in_silence(probe, probe.time, 1 / true) or _no_segment(probe, 1 / true)
    pairs = probe.get("pairs", Pairs)
    own = np.flatnonzero(np.isin(pairs.left, rows) | np.isin(pairs.right, rows))
    if not len(own):
        return _no_partner(probe, rows, (-1, 1))
    return _not_taken(probe, int(own[pairs.mismatches[own].argmin()]), true)


def _false_voicing(probe: Probe) -> Cause:
    name, _, mismatch = min(passes_at_cursor(probe), key=lambda found: found.mismatch)
    level, skip, silence = probe.at("level"), probe.at("skip"), probe.settings["silence"]
    if silence < level < _FAINT and mismatch < 0.5:
        text = (
            f"Two faint segments pass as alike ({mismatch:.2f}), and their level, {level:.3f}, "
            f"is above the silence threshold of {silence:.3f}."
        )
        return Cause(text, "skip", "silence")
    numbers = compared(mismatch, skip, is_strict=True)
    if mismatch <= skip:
        text = f"Adjacent segments are alike: their mismatch is under the skip cost ({numbers})."
    else:
        text = (
            "The frame is kept voiced to match its neighbours, although its mismatch is over the "
            f"skip cost ({numbers})."
        )
    stage = "segments" if name == "forward" else "mirrored_path"
    return Cause(text, stage, "skip_cost")


def _wrong_pass(probe: Probe, true: float) -> Cause | None:
    right = [found for found in passes_at_cursor(probe) if is_right(found.pitch, true)]
    wrong = [found for found in passes_at_cursor(probe) if not is_right(found.pitch, true)]
    if not right or not wrong:
        return None
    text = (
        f"The {right[0].name} pass has the true period (mismatch {right[0].mismatch:.2f}), but "
        f"the {wrong[0].name} pass has {ms(1 / wrong[0].pitch)} ({wrong[0].mismatch:.2f})."
    )
    return Cause(text, "mirrored_path", "mirror")


def _in_silence(probe: Probe, time: float, reach: float) -> Cause | None:
    level, silence = probe.get("level", Curve), probe.settings["silence"]
    lowest = level.values[level.indices(time + reach * np.linspace(-1, 1, 9))].min()
    if lowest > silence:
        return None
    text = (
        f"Cutting points are missing where the level, {lowest:.3f}, "
        f"is under the silence threshold of {silence:.3f}."
    )
    return Cause(text, "skip", "silence")


def _no_segment(probe: Probe, period: float) -> Cause | None:
    times = probe.get("points", Cuts).times
    after = times.searchsorted(probe.time, "right")
    lengths = np.subtract.outer(times[after:][:40], times[:after][-40:]).ravel()
    if not len(lengths):
        return None
    nearest = lengths[np.abs(np.log(lengths / period)).argmin()]
    if is_right(1 / nearest, 1 / period):
        name = "fmin" if nearest * probe.settings["fmin"] > 1 else "fmax"
        limit = f"1/{name.title()} ({ms(1 / probe.settings[name], 2)})"
        text = f"The period's cutting points are {ms(nearest, 2)} apart, beyond {limit}."
        return Cause(text, "points", name)
    text = (
        f"No two cutting points around the frame are a true period ({ms(period)}) apart; "
        f"the nearest distance is {ms(nearest)}."
    )
    return Cause(text, "points")


def _no_partner(probe: Probe, rows: Array, sides: tuple[int, ...]) -> Cause:
    """Why no pair joins these segments to the one before (−1) or after (1)."""
    segments = probe.get("segments", Nodes)
    lengths, ratios = segments.ends - segments.times, []
    for row in rows:
        for side in sides:
            meets = segments.first == segments.last[row]
            if side < 0:
                meets = segments.last == segments.first[row]
            ratios += np.exp(np.abs(np.log(lengths[meets] / lengths[row]))).tolist()
    ratio, length = min(ratios, default=math.inf), lengths[rows[0]]
    if ratio > _OTHER_SOUND:
        middle = segments.times[rows[0]] + length * (0.5 + np.mean(sides))
        if cause := _in_silence(probe, middle, length * len(sides) * 0.75):
            return cause
        return Cause(
            f"The true period of {ms(length)} has no neighbour of a similar length.", "points"
        )
    text = (
        f"A true period and its best neighbour differ in length by a factor of {ratio:.3f}, "
        f"more than C = {probe.settings['C']:.2f}."
    )
    return Cause(text, "path", "C")


def _not_taken(probe: Probe, pair: int, true: float) -> Cause | None:
    """The true period is in the graph. `pair` is the best that it belongs to."""
    own, skip = probe.get("pairs", Pairs).mismatches[pair], probe.at("skip")
    _, pitch, mismatch = passes_at_cursor(probe)[0]
    if probe.settings["pieces"] and _mended(probe, true, pieces=False):
        text = f"The true period (mismatch {own:.2f}) is lost only because the work is in pieces."
        return Cause(text, "path", "pieces")
    if probe.settings["short_bias"] and not pitch < true and _mended(probe, true, short_bias=0):
        text = f"The true period has a mismatch of {own:.2f}, and loses only by the short bias."
        return Cause(text, "segments", "short_bias")
    if mismatch <= own:
        text = (
            f"The path's segments of {ms(1 / pitch)} have a mismatch of {mismatch:.3f}, "
            f"against {own:.3f} for the true period."
        )
        return Cause(text, "segments", "short_bias" if pitch < true else "fmax")
    if own > skip:
        numbers = compared(own, skip, is_strict=True)
        text = (
            f"The true period is unlike the next: its mismatch is over the skip cost ({numbers})."
        )
        return Cause(text, "segments", "skip_cost")
    if probe.settings["onset_cost"] and _mended(probe, true, onset_cost=0):
        text = f"True periods match ({own:.2f} ≤ {skip:.2f}), but too few to repay the onset cost."
        return Cause(text, "path", "onset_cost")
    return _broken_chain(probe, pair, true)


def _mended(probe: Probe, true: float, **changes: float) -> bool:
    """Whether the path would be right here. It needs the whole block, whose rows it counts."""
    path = path_with(probe, **changes)
    lengths = (path.ends - path.times)[(path.times <= probe.time) & (probe.time < path.ends)]
    return any(is_right(1 / length, true) for length in lengths)


def _broken_chain(probe: Probe, pair: int, true: float) -> Cause | None:
    """The true period is the best choice here, so follow it both ways to where it is not."""
    pairs, periods = probe.get("pairs", Pairs), probe.get("periods", Periods)
    tips = {-1: pair, 1: pair}
    for _ in range(_FOLLOWED):
        for side, tip in tips.items():
            near, far = (pairs.left, pairs.right)[::side]
            onward = np.flatnonzero(near == far[tip])
            if not len(onward):
                return _no_partner(probe, far[[tip]], (side,))
            tips[side] = row = onward[pairs.mismatches[onward].argmin()]
            own, joint = pairs.mismatches[row], pairs.joints[row]
            pitch, mismatch = periods.at(joint)
            where = f"{ms(abs(joint - probe.time))} {'later' if joint > probe.time else 'earlier'}"
            if mismatch < own and not is_right(pitch, true):
                text = (
                    f"The true period matches here, but {where} its mismatch is {own:.2f}, "
                    f"against {mismatch:.2f} for the path's {ms(1 / pitch)}."
                )
                return Cause(text, "path", "short_bias" if pitch < true else "fmax")
            if own > (skip := probe.get("skip", Curve).at(joint)):
                text = (
                    f"The true period matches here, but {where} its mismatch is {own:.2f}, "
                    f"over the skip cost of {skip:.2f}."
                )
                return Cause(text, "path", "skip_cost")
    return None
