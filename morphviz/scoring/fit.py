"""Whether a contour from a file can be a sound's pitch, and if not, the likely cause.

It is compared with a detector's estimate, which may itself be wrong. So a cause is named only where
undoing it makes the two agree far better, or where they have next to nothing in common.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from morphviz.contour import Reference, Track, estimate_at, is_right
from morphviz.dsp import FRAME_RATE, Array

_CLOSE, _VERY_CLOSE = 0.04, 0.005  # of the pitch; the second shows a shift in a slow melody
_CLOSE_TO_LINE = 0.15  # a stylised contour strays from the pitch by design
_HIGHEST_NOTE = 100
_SAME_VOICE = 0.06
_LEAST_FRAMES = 30  # voiced in the estimate; fewer are no evidence
_GOOD, _POOR = 0.5, 0.3  # shares of the voiced frames that agree
_NEAR, _FAR = 5, 300  # frames of shift that are tried
_LEAST_SHIFT_S = 0.02  # corpora differ by less in where they put a frame's time
_LEFT_BY_SHIFT = 0.6  # of the disagreement, at most
_CLEAR_GAIN = 0.1  # in the share that agrees
_PAUSES = 0.15  # of the estimate's frames
_LENGTH_SLACK_S, _LENGTH_SLACK = 0.25, 0.1
_UNITS: dict[str, Callable[[Array], Array]] = {
    "MIDI numbers, not Hz; read it with {prefix}unit midi": lambda v: _semitones(v - 69, 440),
    "semitones from 27.5 Hz; convert it to Hz": lambda v: _semitones(v, 27.5),
    "semitones from 1 Hz; convert it to Hz": lambda v: _semitones(v, 1),
    "cents from 10 Hz; convert it to Hz": lambda v: _semitones(v / 100, 10),
    "MIDI cents; convert it to Hz": lambda v: _semitones(v / 100 - 69, 440),
    "mel; convert it to Hz": lambda v: 700 * np.expm1(v / 1127),
}


def mismatch_warning(
    reference: Reference, estimate: Track, duration: float, prefix: str = "--"
) -> str | None:
    """One warning, or None. `estimate` covers some or all of a sound of `duration` seconds.

    `prefix` starts the names of the options that it recommends.
    """
    name = reference.name or "The reference"
    length = float(reference.times.max(initial=0))
    is_as_long = lengths_agree(length, duration)
    cause = None
    if _can_compare(reference, estimate):
        cause = _unit(reference, estimate)
        if reference.has_voicing:  # a smooth line says too little about its timing
            cause = cause or _voicing(reference, estimate)
            cause = cause or _shift(reference, estimate, _VERY_CLOSE)
            cause = cause or _shift(reference, estimate, _CLOSE)
        if is_as_long:
            cause = cause or _other_pitch(reference, estimate)
        elif length > 0:
            cause = cause or _step(reference, estimate, duration / length)
    cause = cause and cause.format(prefix=prefix)
    if is_as_long:
        return cause and f"{name} {cause}."
    cure = f"it {cause}" if cause else "check that they belong together"
    return f"{name} lasts {length:.2f} s but the sound {duration:.2f} s; {cure}."


def lengths_agree(length: float, duration: float) -> bool:
    return abs(length - duration) <= max(_LENGTH_SLACK_S, _LENGTH_SLACK * duration)


def fits_better_unmoved(reference: Reference, estimate: Track) -> bool:
    """Whether the file's own times fit the sound clearly better than the reader's shift."""
    if not (reference.moved_s and _can_compare(reference, estimate)):
        return False
    unmoved = replace(reference, times=reference.times - reference.moved_s)
    moved_fit, unmoved_fit = (
        np.mean([_best_shift(each, estimate, 0, close)[1] for close in (_CLOSE, _VERY_CLOSE)])
        for each in (reference, unmoved)
    )
    return bool(unmoved_fit >= _GOOD and unmoved_fit > moved_fit + _CLEAR_GAIN)


def holds_midi_numbers(track: Track, estimate: Track) -> bool:
    """Whether the values are the voice's pitch as MIDI numbers, and not in Hz, even if halved."""
    values, voice = track.f0[track.f0 > 0], estimate.f0[estimate.f0 > 0]
    if not (len(values) and len(voice)) or values.max() > _HIGHEST_NOTE:
        return False
    usual, middle = float(np.median(voice)), float(np.median(values))
    in_hertz = any(abs(factor * middle / usual - 1) < _SAME_VOICE for factor in (1, 2))
    return not in_hertz and is_right(440 * 2 ** ((middle - 69) / 12), usual)


def _can_compare(reference: Reference, estimate: Track) -> bool:
    return bool(np.sum(estimate.f0 > 0) >= _LEAST_FRAMES) and len(reference.times) > 1


def _unit(reference: Reference, estimate: Track) -> str | None:
    if _best_shift(reference, estimate, _NEAR)[1] >= _POOR:
        return None
    fits = {
        unit: _best_shift(replace(reference, f0=to_hertz(reference.f0)), estimate, _NEAR)[1]
        for unit, to_hertz in _UNITS.items()
    }
    unit = max(fits, key=lambda unit: fits[unit])
    return f"seems to hold {unit}" if fits[unit] >= _GOOD else None


def _voicing(reference: Reference, estimate: Track) -> str | None:
    is_voiced = reference.f0[reference.sure] > 0
    shared = (estimate.times >= reference.times[0]) & (estimate.times <= reference.times[-1])
    shared &= np.interp(estimate.times, reference.times, reference.sure) > 0.5
    if not is_voiced.any():
        return "has no voiced frames, although the sound has"
    if is_voiced.all() and np.isnan(estimate.f0[shared]).sum() > _PAUSES * shared.sum():
        return (
            "has no unvoiced frames, so the sound's pauses will count as errors; "
            "write 0 there, or add a column of confidence"
        )
    return None


def _shift(reference: Reference, estimate: Track, close: float) -> str | None:
    shift, fit = _best_shift(reference, estimate, _FAR, close)
    # A part of a longer recording may have kept its times.
    start = float(reference.times[0])
    rest, fit_at_0 = _best_shift(
        replace(reference, times=reference.times - start), estimate, _NEAR, close
    )
    if abs(start) > _FAR / FRAME_RATE and fit_at_0 > fit:
        shift, fit = rest - start, fit_at_0
    _, now = _best_shift(reference, estimate, 0, close)
    is_far_better = 1 - fit < _LEFT_BY_SHIFT * (1 - now) and fit - now > _CLEAR_GAIN
    if abs(shift) < _LEAST_SHIFT_S or fit < _GOOD or not is_far_better:
        return None
    side = "early" if shift > 0 else "late"
    # An offset takes the place of the reader's own shift.
    cure = f"add {shift + reference.moved_s:.2f} to its {{prefix}}offset"
    return f"seems shifted: it runs {abs(shift):.2f} s {side}; {cure}"


def _step(reference: Reference, estimate: Track, stretch: float) -> str | None:
    _, now = _best_shift(reference, estimate, _NEAR)
    _, fit = _best_shift(replace(reference, times=reference.times * stretch), estimate, _NEAR)
    step = stretch * float(np.median(np.diff(reference.times)))
    is_far_better = fit >= max(_POOR, 2 * now)
    return f"fits if its values are about {step:.2g} s apart" if is_far_better else None


def _other_pitch(reference: Reference, estimate: Track) -> str | None:
    below, same, above = (
        _best_shift(replace(reference, f0=reference.f0 * factor), estimate, 2)[1]
        for factor in (2, 1, 0.5)
    )
    if same < _POOR / 3 and max(below, above) >= _GOOD:
        return f"seems to lie an octave {'below' if below > above else 'above'} the sound's pitch"
    # In a creaky voice, the estimate's octave is no evidence.
    if below + same + above >= _POOR or not _overlap(reference, estimate):
        return None
    return "does not follow the sound's pitch; it may be another recording's, or in another unit"


def _overlap(reference: Reference, estimate: Track) -> bool:
    """Whether the reference is sure of enough of the voice to be judged by it."""
    sure = np.interp(estimate.times[estimate.f0 > 0], reference.times, reference.sure)
    return bool(np.sum(sure > 0.5) >= _LEAST_FRAMES)


def _best_shift(
    reference: Reference, estimate: Track, reach: int, close: float = _CLOSE
) -> tuple[float, float]:
    """The shift in seconds, up to `reach` frames, with the most agreement; and that agreement.

    It is the share with nearly the same pitch, of the frames that either of the two calls voiced.
    """
    times = estimate.times[0] + np.arange(-reach, len(estimate.times) + reach) / FRAME_RATE
    unsure_as_negative = Track(reference.times, np.where(reference.sure, reference.f0, -1))
    truth = estimate_at(unsure_as_negative, times).astype(np.float32)
    beyond = np.abs(times - np.clip(times, reference.times[0], reference.times[-1]))
    truth[beyond > _LEAST_SHIFT_S] = np.nan
    truths, found = sliding_window_view(truth, len(estimate.times)), estimate.f0.astype(np.float32)
    is_voiced = (found > 0) | ((truths > 0) & reference.has_voicing)
    counted = np.sum(is_voiced & ~(truths < 0), axis=1)
    close = close if reference.has_voicing else _CLOSE_TO_LINE
    hits = np.sum(np.abs(truths - found) <= close * found, axis=1)
    agreements, shifts = hits / np.maximum(counted, _LEAST_FRAMES), reach - np.arange(len(hits))
    best = np.lexsort((np.abs(shifts), -agreements))[0]  # the smallest shift wins a tie
    return float(shifts[best] / FRAME_RATE), float(agreements[best])


def _semitones(count: Array, base: float) -> Array:
    hertz: Array = base * 2 ** np.minimum(count / 12, 20)
    return hertz
