"""Where a voice lies, whatever Fmin and Fmax say, and whether they leave much of it out.

A detector cannot tell: it reports a cry at 560 Hz as 280 Hz. So a few hundred loud frames are
searched over all pitches, which costs the same for a minute as for an hour.
"""

import math
from dataclasses import dataclass

import numpy as np

from morphviz.detectors.declare.pitch_range import FMAX, FMIN
from morphviz.dsp import HOP, RATE, Array, filters, frames, morphology, salience
from morphviz.dsp.phrases import OVER_NOISE, phrase_levels

_MOST_FRAMES, _FEWEST_FRAMES, _EVERY = 240, 80, 6  # of the loud frames, one in six is searched
_LOUD = 10 ** (-18 / 20)  # of the phrase's level: mains hum in the pauses stays under this
_EXCERPT = 800
_SHORT_FRAME, _LONG_FRAME, _LONG_BELOW_HZ = 320, 640, 65
_TOP_HZ = 3800
_OCTAVE_COST = 0.03  # multiples of a period match as well as the period
_CLEAR = 0.55  # the salience of a frame that is surely voiced
_VOICE_SHARE = 0.12  # a rumble has a few clear frames by chance
# Shares of the voice. Ordinary speech creaks below its range, but seldom leaves it at the top.
_MUCH, _MUCH_ABOVE, _FEWEST_OUTSIDE = 0.15, 0.07, 4
_ROUGH_HZ, _ROUGH_COST = 200, 0.07  # an octave; a rough cry repeats best after two periods
_SLACK = 1.02  # a voice on the very edge is still found
_ROOM_BELOW, _ROOM_ABOVE = 0.65, 1.4  # the ends of phrases are too faint to be sampled


@dataclass(frozen=True)
class RangeMismatch:
    """Much of the voice lies outside `searched`, and all of it inside `fitting`. Both are in Hz."""

    searched: tuple[float, float]
    fitting: tuple[float, float]
    below: float  # shares of the voice
    above: float

    @property
    def finding(self) -> str:
        fmin, fmax = self.searched
        sides = {f"below Fmin ({fmin:g} Hz)": self.below, f"above Fmax ({fmax:g} Hz)": self.above}
        where = " or ".join(side for side, share in sides.items() if share >= _MUCH / 3)
        share = round(10 * (self.below + self.above)) * 10
        amount = "The voice" if share == 100 else f"About {share} % of the voice"
        return f"{amount} lies {where}, where no pitch is searched for."

    @property
    def fitting_text(self) -> str:
        return "{:g}–{:g} Hz".format(*self.fitting)


@dataclass(frozen=True, eq=False)
class VoiceRange:
    pitches: Array  # Hz, of a sample of the clearly voiced frames

    @classmethod
    def of(cls, samples: Array, levels: Array) -> "VoiceRange":
        """From the sound at the analysis rate, and the level of each of its frames."""
        sustained = morphology.erosion(levels, 5)  # a click is not a voice
        audible = sustained[sustained > _LOUD * sustained.max()]
        if not len(audible):
            return cls(np.empty(0))
        # A soft phrase counts beside a loud one, if it stands clear of the noise.
        phrases = np.maximum(phrase_levels(levels), OVER_NOISE * frames.percentile(levels, 10))
        loud = np.flatnonzero(sustained > _LOUD * np.minimum(phrases, np.percentile(audible, 90)))
        count = min(max(len(loud) // _EVERY, _FEWEST_FRAMES), _MOST_FRAMES, len(loud))
        centres = HOP * loud[np.linspace(0, len(loud) - 1, count).astype(np.intp)]
        excerpts = samples.take(centres[:, None] + np.arange(_EXCERPT) - _EXCERPT // 2, mode="clip")
        excerpts -= excerpts.mean(axis=1, keepdims=True)
        rough = _ROUGH_COST * np.log2(np.maximum(salience.PITCHES / _ROUGH_HZ, 1), dtype=np.float32)
        last = len(salience.PITCHES) - 2
        steps, strengths = frames.highest_peaks(_salience(excerpts) + rough, 1, last)
        pitches = salience.PITCHES[0] * 2 ** (steps / salience.STEPS_PER_OCTAVE)
        clear = pitches[strengths - np.interp(pitches, salience.PITCHES, rough) >= _CLEAR]
        return cls(clear if len(clear) >= _VOICE_SHARE * count else clear[:0])

    @property
    def usual(self) -> float:
        """The median pitch, or NaN for a recording with no clear voice."""
        return float(np.median(self.pitches)) if len(self.pitches) else math.nan

    def misfit(self, fmin: float, fmax: float) -> RangeMismatch | None:
        is_below, is_above = self.pitches < fmin / _SLACK, self.pitches > fmax * _SLACK
        outside = int(is_below.sum() + is_above.sum())
        is_much = outside >= _MUCH * len(is_above) or is_above.sum() >= _MUCH_ABOVE * len(is_above)
        if outside < _FEWEST_OUTSIDE or not is_much:
            return None
        low, high = np.percentile(self.pitches, [4, 96])
        # An end that fits stays, unless it lies over an octave away and only invites errors.
        fitting = (
            max(min(_rounded(_ROOM_BELOW * low), max(fmin, _rounded(low / 2))), FMIN.low),
            min(max(_rounded(_ROOM_ABOVE * high), min(fmax, _rounded(2 * high))), FMAX.high),
        )
        return RangeMismatch((fmin, fmax), fitting, float(is_below.mean()), float(is_above.mean()))


def _salience(excerpts: Array) -> Array:
    """How well each pitch explains each excerpt, by its waveform and by its harmonics."""
    sound = excerpts.reshape(-1)
    centres = np.arange(len(excerpts)) * _EXCERPT + _EXCERPT // 2
    split = int(np.searchsorted(salience.PITCHES, _LONG_BELOW_HZ))
    harmonics = []
    for length, steps in ((_LONG_FRAME, slice(split)), (_SHORT_FRAME, slice(split, None))):
        x = np.sqrt(salience.magnitudes(sound, centres, length, length, _TOP_HZ))
        envelope = (morphology.opening(x, 5) + morphology.closing(x, 5)) / 2
        harmonics.append(salience.comb(x - envelope, x, length, steps))
    low_band = filters.tilt(sound, 500 / RATE, 1750 / RATE)
    repeats = salience.segment_similarity(low_band, centres, slice(0, None))
    total: Array = 0.6 * repeats + 0.4 * np.hstack(harmonics)
    return total + _OCTAVE_COST * np.log2(salience.PITCHES / 150, dtype=np.float32)


def _rounded(hz: float) -> int:
    step = 5 if hz < 100 else 10 if hz < 400 else 50
    return round(hz / step) * step
