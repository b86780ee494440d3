"""A recording's steady noise, measured once, so that no block's edge can change it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from morphviz.detectors.declare import Fact, RecordingStats, fact
from morphviz.dsp import FRAME_RATE, HOP, Array, floor, stft

_STRETCH_S = 4
_MOST_STRETCHES, _MOST_FRAMES = 200, 48  # so that an hour costs no more than 13 minutes
_SHORT_S = (0.4, 1.2)  # one syllable would pass for noise, so a short recording has a lower floor


def is_denoising(settings: Mapping[str, Any]) -> bool:
    return bool(settings["denoise"])


@dataclass(frozen=True, eq=False)
class NoiseFloor(Fact):
    """One row for each stretch of the recording. Spectra are power on the bins of `stft`."""

    times: Array  # of the stretches' middles
    noise: Array
    least_gains: Array
    voice: Array  # what the recording's loud frames have beyond that noise
    weights: Array  # of the bands
    is_held: Array  # the stretch's steady tones, if it has any, were taken for a held note

    @property
    def loud(self) -> float:
        """The power of the strongest bin, which the pictures call 0 dB."""
        return float((self.voice + self.noise).max() + floor.TINY)

    def left(self, cutoff: float, is_weighted: bool) -> tuple[float, float]:
        """About how much is left of the loud and of the quiet level, behind a gentle low-pass."""
        passed = 1 / (1 + (stft.HERTZ / cutoff) ** 2)
        kept = passed * self.weights**2 if is_weighted else passed
        noise = self.least_gains**2 * self.noise
        loud, quiet = (
            ((after * kept).sum() + floor.TINY) / ((before * passed).sum() + floor.TINY)
            for before, after in (
                (self.voice + self.noise, self.voice + noise),
                (self.noise, noise),
            )
        )
        return math.sqrt(loud), math.sqrt(quiet)

    def at(self, times: Array, rows: Array) -> Array:
        """Something that has a row a stretch, at other times. It may be one row for all."""
        if len(rows) == 1:
            return rows
        place = np.interp(times, self.times, np.arange(len(rows)))
        near = np.arange(int(place.min(initial=len(rows) - 1)), math.ceil(place.max(initial=0)) + 1)
        shares = np.maximum(1 - np.abs(place[:, None] - near), 0).astype(np.float32)
        between: Array = shares @ rows[near]
        return between


@fact("Noise floor", "$N(f)$ = 3 × the 20th percentile of $|S(f)|²$ over time", when=is_denoising)
def noise_floor(recording_stats: RecordingStats) -> NoiseFloor:
    """What is there four fifths of the time is noise, unless the quietest frames are a voice: then
    the percentile falls. Steady tones are hum only under another, louder sound.
    """
    levels, loudest = recording_stats.levels, recording_stats.loudest
    count = min(max(len(levels) // (_STRETCH_S * FRAME_RATE), 1), _MOST_STRETCHES)
    times, cuts = recording_stats.stretches(count, floor.LONG_FRAME, _MOST_FRAMES)
    stretches = [floor.Stretch.of(frames) for frames in cuts]
    if len(loudest) < (len(levels) - 1) * HOP:  # the voice may lie between the stretches' frames
        whole = len(loudest) // floor.LONG_FRAME * floor.LONG_FRAME
        loud = floor.loud_spectrum(
            [floor.Stretch.of(loudest[:whole].reshape(-1, floor.LONG_FRAME))]
        )
    else:
        loud = floor.loud_spectrum(stretches)
    noise, hiss, is_held = floor.steady_noise(stretches, loud)
    least = floor.least_gains(noise, hiss)
    noise *= 10 ** np.interp(np.count_nonzero(levels) / FRAME_RATE, _SHORT_S, (-3, 0))
    voice = floor.voice_spectrum(loud, noise)
    weights = floor.band_weights(voice, noise, is_held)
    return NoiseFloor(times, noise, least, voice, weights, is_held)
