"""The steady noise in a recording, and the gains that take it off.

Noise is measured in long frames, which part a hum's lines from a voice's harmonics. All that is
returned is power on the bins of `stft`, whose short frames follow the voice.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import fft

from morphviz.dsp import RATE, Array, morphology, pauses, stft
from morphviz.dsp.frames import hann

LONG_FRAME = 1024
TINY = np.float32(1e-30)

_LONG_HERTZ = fft.rfftfreq(LONG_FRAME, 1 / RATE)
_DRIFT_BINS = 3  # under 20 Hz
_QUIET_SHARE, _LOUD_SHARE = 0.2, 0.25  # of the frames
_MEAN_OVER_FLOOR = 3  # noise is about this much stronger than its 20th percentile
_LINE_BINS = 9  # 70 Hz, which is wider than any steady tone
_LASTING = 3  # stretches
_MAINS_HZ, _MAINS_TOLERANCE_HZ, _MAINS_TOP_HZ = (50, 60), 12, 260
# How far the loud frames must stand over the quiet ones, if lines in those are to be a hum
_OVER_MAINS, _OVER_ANY_TONE = 10**0.45, 10**1.2
_LEAST_PAUSES = 0.25  # of the quietest frames
# One note swells if its loud and quiet spectra have the same lines or the same shape. A low voice
# is shaped much like the mains, so those need a closer match where they are over 22 dB quieter.
_SAME_LINES, _SAME_SHAPE, _VERY_SAME_SHAPE, _MOST_SWELL = 0.85, 0.93, 0.98, 10**2.2
_LEAST_GAIN = 0.1
_LEAST_WEIGHT = 0.05
_FUNDAMENTALS, _FIRST_FORMANT = slice(4, 7), slice(12, 37)  # 100 to 150, and 300 to 900 Hz
_CUT_DB = (15, 25)  # from no lift to all of it
_THIN, _MOST_LIFT = 10**-1.5, 10**4
_NOISE_ROOM = 30  # keeps the lifted noise this far under the lifted voice


class Stretch(NamedTuple):
    """Long frames from one stretch of a recording."""

    power: Array  # (frames, bins), without DC or drift
    is_burst: Array
    muted: int  # frames of digital silence, which says nothing about the noise
    quiet: Array  # the numbers of the quietest other frames, in order
    quiet_frames: Array

    @classmethod
    def of(cls, frames: Array) -> "Stretch":
        centred = frames - frames.mean(axis=-1, keepdims=True)
        is_burst = pauses.is_burst(centred)
        centred *= hann(LONG_FRAME)
        power = stft.power_of(fft.rfft(centred))
        power[:, :_DRIFT_BINS] = 0
        totals = power.sum(axis=1)
        muted = min(int(np.count_nonzero(totals == 0)), len(totals) - 1)
        count = int(_QUIET_SHARE * (len(totals) - muted)) + 1
        quiet = totals.argsort()[muted : muted + count]
        return cls(power, is_burst, muted, quiet, frames[quiet])

    def floor(self) -> tuple[Array, float, bool]:
        """Each bin's low percentile, the same of the total, and whether there are pauses.

        The fewer of the quietest frames are pauses, the lower the percentile.
        """
        voiced = int(pauses.is_voice(self.quiet_frames, self.power[self.quiet]).sum())
        unvoiced = len(self.quiet) - voiced
        rank = max(unvoiced - 1 - (voiced + 1) // 2, unvoiced // 3)
        floor = np.sort(self.power.T, axis=1)[:, self.muted + rank]
        return floor, self.power[self.quiet[rank]].sum(), unvoiced > _LEAST_PAUSES * len(self.quiet)


def loud_spectrum(stretches: Sequence[Stretch]) -> Array:
    """The mean of the loudest frames, as a long spectrum. Clicks and knocks are passed over."""
    power = np.concatenate([each.power for each in stretches])
    is_burst = np.concatenate([each.is_burst for each in stretches])
    count = max(round(_LOUD_SHARE * len(power)), 1)
    totals = power.sum(axis=1) * np.where(is_burst, TINY, 1)
    mean: Array = power[totals.argsort()[-count:]].mean(axis=0)
    return mean


def steady_noise(stretches: Iterable[Stretch], loud: Array) -> tuple[Array, Array, Array]:
    """Each stretch's noise, the part of it that is not hum, and where a voice was spared."""
    floor, quiet, has_pauses = map(
        np.array, zip(*(each.floor() for each in stretches), strict=True)
    )
    if len(floor) > 1:
        floor = morphology.opening(floor.T, _LASTING).T
    smooth = morphology.opening(floor, _LINE_BINS)
    is_held = ~has_pauses | _is_held(floor - smooth, _MEAN_OVER_FLOOR * smooth, quiet, loud)
    noise, hiss = (_MEAN_OVER_FLOOR * _shortened(part) for part in (floor, smooth))
    return np.where(is_held[:, None], hiss, noise), hiss, is_held


def _is_held(lines: Array, hiss: Array, quiet: Array, loud: Array) -> Array:
    """A note that never stops is its own floor. Lines are a hum only under another, louder sound.

    The mains need the least proof, since few voices have their pitch and no formant.
    """
    on_mains = np.einsum("ij,kj->ik", lines, _mains_bins()).max(axis=1) > 0.6 * lines.sum(axis=1)
    is_loud = loud.sum() < np.where(on_mains, _OVER_MAINS, _OVER_ANY_TONE) * lines.sum(axis=1)
    never_stops = loud.sum() < _OVER_MAINS * quiet
    louder = np.maximum(loud - hiss - lines, 0)
    shape = _likeness(_shortened(lines), _shortened(louder))
    may_be_hum = on_mains & (loud.sum() > _MOST_SWELL * lines.sum(axis=1))
    swells = shape > np.where(may_be_hum, _VERY_SAME_SHAPE, _SAME_SHAPE)
    is_held: Array = is_loud | never_stops | swells | (_likeness(lines, louder) > _SAME_LINES)
    return is_held


def _likeness(one: Array, other: Array) -> Array:
    """The cosine between the amplitude spectra of two power spectra, row by row."""
    one, other = (part / np.maximum(part.sum(axis=1, keepdims=True), TINY) for part in (one, other))
    cosine: Array = np.sqrt(one * other).sum(axis=1)
    return cosine


def voice_spectrum(loud: Array, noise: Array) -> Array:
    """What the loud frames have beyond each stretch's noise."""
    voice: Array = np.maximum(_shortened(loud[None]) - noise, 0)
    return voice


def least_gains(noise: Array, hiss: Array) -> Array:
    """Hiss loses 20 dB at most, as more would leave chirps. Hum sinks to the hiss around it."""
    least: Array = _LEAST_GAIN * np.sqrt((hiss + TINY) / (noise + TINY))
    return least


def gains(power: Array, noise: Array, least: Array, subtraction: float) -> Array:
    """1 − subtraction · noise / power, down to `least`. The power is a mean of three frames."""
    gain = power + TINY
    gain[1:] += power[:-1]
    gain[:-1] += power[1:]
    gain[0] += power[0]
    gain[-1] += power[-1]
    with np.errstate(over="ignore"):
        np.divide(noise, gain, out=gain)
        gain *= -3 * subtraction
    gain += 1
    clamped: Array = np.maximum(gain, least, out=gain)
    return clamped


def band_weights(voice: Array, noise: Array, is_held: Array) -> Array:
    """Each band's share of voice, with the lowest lifted where a telephone line has cut them."""
    shares = np.maximum(voice / (voice + _MEAN_OVER_FLOOR * noise + TINY), _LEAST_WEIGHT)
    weights: Array = shares / shares[:, : _FIRST_FORMANT.stop].max(axis=1, keepdims=True)
    lift = _lift((voice + _NOISE_ROOM * noise) * weights**2, noise)
    # The floor under a held note is its own skirts, and says nothing about the line.
    weights[~is_held, : _FIRST_FORMANT.start] *= lift[~is_held]
    return weights


def _lift(heard: Array, noise: Array) -> Array:
    """Gains that bring the bands under 300 Hz back towards the first formant's level.

    A high voice has nothing there either, but only a line cuts the noise as well.
    """
    wanted = _THIN * heard[:, _FIRST_FORMANT].max(axis=1, keepdims=True) + TINY
    low = heard[:, : _FIRST_FORMANT.start].copy()
    low[:, : _FUNDAMENTALS.start] = low[:, : _FUNDAMENTALS.start + 1].max(axis=1, keepdims=True)
    missing = wanted / np.clip(np.maximum.accumulate(low, axis=1), wanted / _MOST_LIFT, wanted)
    kept, cut = (noise[:, band].mean(axis=1) + TINY for band in (_FIRST_FORMANT, _FUNDAMENTALS))
    is_cut = np.interp(10 * (np.log10(kept) - np.log10(cut)), _CUT_DB, (0, 1))
    lift: Array = missing ** (is_cut[:, None] / 2)
    return lift


def _shortened(power: Array) -> Array:
    """Long spectra as the short frames see them."""
    short: Array = (_blur() @ power[:, :, None])[:, :, 0]
    return short


@cache
def _blur() -> Array:
    offsets = (stft.HERTZ[:, None] - _LONG_HERTZ) * stft.FRAME / RATE
    lobe = (np.sinc(offsets) + (np.sinc(offsets - 1) + np.sinc(offsets + 1)) / 2) ** 2
    lobe[lobe < 1e-7] = 0
    blur: Array = lobe / lobe.sum(axis=1, keepdims=True) * stft.FRAME / LONG_FRAME
    return blur.astype(np.float32)


@cache
def _mains_bins() -> Array:
    mains = np.array(_MAINS_HZ)[:, None]
    distances = np.abs((_LONG_HERTZ + mains / 2) % mains - mains / 2)
    near: Array = (distances <= _MAINS_TOLERANCE_HZ) * (_LONG_HERTZ < _MAINS_TOP_HZ) * np.float32(1)
    return near
