"""Where a reference is itself uncertain: at a jump of an octave, and at the edges of voicing."""

from typing import NamedTuple

import numpy as np

from morphviz.contour import Reference, is_right
from morphviz.dsp import Array

_OCTAVE = 0.75, 1.25  # a jump within these bounds, in octaves, is one of an octave
_LONGEST_S = 0.1  # a voice may stay an octave down for longer than this
_MOST_QUOTED = 4
_EDGE_S = 0.021
_BESIDE_S = 0.05
_CLEAR, _BETTER, _PLAIN = 0.7, 0.2, 0.9  # correlations of the wave
_STRAY = 0.5  # octaves; a voice's own first and last periods may be less far off than this


class Slip(NamedTuple):
    """A few frames in which the reference is probably wrong."""

    times: Array  # of the reference's frames that lie far from the voice around them
    text: str
    voice: float  # Hz, around them


class Periodicity(NamedTuple):
    """How well the wave repeats in one frame of a slip."""

    time: float
    pitch: float  # the reference's
    own: float  # the correlation at that pitch
    other: float  # and at the pitch of the voice around the slip


def slip_among(times: Array, nearby: Reference) -> Slip | None:
    """The short excursions of `nearby` by an octave that hold one of `times`, quoting the first."""
    f0 = np.where(nearby.sure, nearby.f0, np.nan)
    if np.isnan(f0).all():
        return None
    usual = np.nanmedian(f0)
    strays = np.flatnonzero(np.abs(np.log2(f0 / usual)) > _OCTAVE[0] - 0.1)
    slips = []
    for run in np.split(strays, np.flatnonzero(np.diff(strays) > 1) + 1):
        if not np.isin(nearby.times[run], times).any() or np.ptp(nearby.times[run]) > _LONGEST_S:
            continue
        with_sides = f0[max(run[0] - 1, 0) : run[-1] + 2]
        jumps = np.abs(np.diff(np.log2(with_sides)))
        if (jumps > _OCTAVE[0]).any():
            quoted = with_sides[~np.isnan(with_sides)]
            voice = quoted[np.abs(np.log2(quoted / usual)).argmin()]
            slips.append(Slip(nearby.times[run], _text(quoted), voice))
    return _joined(slips)


def spike_among(times: Array, found: Array, nearby: Reference) -> Slip | None:
    """Lone frames in which the reference leaves its neighbours, while the contour does not.

    Where the contour is unvoiced, it cannot say which of two frames is the odd one: a third must.
    """
    f0 = np.pad(np.where(nearby.sure, nearby.f0, np.nan), 2, constant_values=np.nan)
    slips = []
    for time, pitch in zip(times, found, strict=True):
        around = f0[nearby.times.searchsorted(time) :][:5]
        own, beside = around[2], [each for each in around[[1, 3]] if each > 0]
        if not (own > 0 and beside) or any(is_right(own, each) for each in beside):
            continue
        if np.isnan(pitch):
            pitch = beside[1] if len(beside) == 2 else around[0 if around[1] > 0 else 4]
        if all(is_right(pitch, each) for each in beside):
            quoted = ", ".join(f"{each:.0f}" for each in around[1:4] if each > 0)
            text = f"The reference leaps for one frame ({quoted} Hz): an odd period, or wrong."
            slips.append(Slip(np.array([time]), text, beside[0]))
    return _joined(slips)


def checked_against_wave(slip: Slip, correlations: list[Periodicity]) -> Slip:
    """Without the frames in which the waveform confirms the reference."""
    borne_out = [each for each in correlations if each.own >= max(_CLEAR, each.other + _BETTER)]
    among = borne_out or correlations
    _, pitch, own, other = among[len(among) // 2]
    measured = f"correlation {own:.2f} at {pitch:.0f} Hz, {other:.2f} at {slip.voice:.0f} Hz"
    if borne_out:
        excused = np.setdiff1d(slip.times, [each.time for each in borne_out])
        return Slip(excused, f"{slip.text} But the wave bears it out ({measured}).", slip.voice)
    if other < min(_CLEAR, own + _BETTER):
        return slip._replace(text=f"{slip.text} The wave does not settle it ({measured}).")
    return slip


def edge_remark(times: Array, nearby: Reference) -> str:
    """Says so if all that is wrong is where a voiced stretch starts or ends, by a frame or two."""
    is_voiced = ~np.isnan(nearby.f0)
    rows = nearby.times.searchsorted(times)
    edges = [
        row
        for row in (rows[0] - 1, rows[-1] + 1)
        if 0 <= row < len(is_voiced) and is_voiced[row] != is_voiced[rows[0]]
    ]
    if len(edges) == 2 and np.ptp(times) < _EDGE_S:
        state = "voiced" if is_voiced[rows[0]] else "unvoiced"
        frames = "this frame" if len(times) == 1 else "these frames"
        return f"The reference is {state} in {frames} alone."
    for row in edges:
        if nearby.sure[row] and np.abs(times - nearby.times[row]).max() <= _EDGE_S:
            is_later = row > rows[0]
            event = "starts" if is_voiced[row] == is_later else "ends"
            return f"The reference's voicing {event} just {'after' if is_later else 'before'} this."
    return ""


def stray_remark(time: float, found: float, nearby: Reference) -> str:
    """For a frame that is wrongly voiced: says so if its pitch does not go on from the voice's."""
    beside = _voice_beside(time, nearby)
    if not len(beside) or not np.abs(np.log2(beside / found)).min() >= _STRAY:
        return ""
    return f"The {found:.0f} Hz found is not the pitch of the voice beside it, {beside[0]:.0f} Hz."


def carried_on_remark(time: float, found: float, correlation: float, nearby: Reference) -> str:
    """For a frame that is wrongly voiced: says so if the voice beside it is plainly there too."""
    beside = _voice_beside(time, nearby)
    if not (len(beside) and is_right(found, beside[0]) and correlation >= _PLAIN):
        return ""
    return (
        f"The voice beside it is plainly here too (correlation {correlation:.2f} at "
        f"{found:.0f} Hz), though the reference leaves it out."
    )


def _voice_beside(time: float, nearby: Reference) -> Array:
    """The reference's pitches close to `time`, the nearest first."""
    distances = np.where(nearby.sure & (nearby.f0 > 0), np.abs(nearby.times - time), np.inf)
    order = distances.argsort(kind="stable")
    pitches: Array = nearby.f0[order[distances[order] <= _BESIDE_S]]
    return pitches


def _joined(slips: list[Slip]) -> Slip | None:
    if not slips:
        return None
    return slips[0]._replace(times=np.concatenate([each.times for each in slips]))


def _text(values: Array) -> str:
    quoted = [f"{value:.0f}" for value in values]
    if len(quoted) > _MOST_QUOTED + 1:
        quoted[2:-2] = ["…"]
    size = "over an octave" if np.abs(np.diff(np.log2(values))).max() > _OCTAVE[1] else "an octave"
    return f"The reference jumps by {size} here ({', '.join(quoted)} Hz), so it may be wrong."
