"""What a recording says about its pitch. No slider changes it, so it is gathered once."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from morphviz.detectors.declare import Settings
from morphviz.detectors.declare.pitch_range import FMAX, FMIN
from morphviz.dsp import Array
from morphviz.methods import area, consensus, morph_time, segment_path, yin
from morphviz.scoring.voice_range import VoiceRange

# The fit knows each witness's habits, so the list is fixed, whatever else is registered.
_SECOND_OPINIONS = (segment_path.DETECTOR, yin.DETECTOR, area.DETECTOR, morph_time.DETECTOR)
WITNESSES = ("consensus", "wide consensus", *(detector.name for detector in _SECOND_OPINIONS))
CANDIDATES = 4  # a frame, of each of the first two witnesses
# Added to an alternative's strength: for each witness that finds it; if the wide one finds it where
# the others cannot; and, taken off, for each octave from the pitch before and after.
_VOTE, _UNHEARD, _LEAP = 0.1, 0.5, 0.3
_SPAN_PERCENTILES = 4, 96  # of the voice's pitches; the rest may be errors
_BEYOND_SPAN = 2.4  # an octave, and what still counts as one: creak and falsetto reach this far


def searched_range(voice: VoiceRange) -> tuple[float, float]:
    """The usual range, widened if much of the voice lies outside it."""
    fmin, fmax = float(FMIN.default), float(FMAX.default)
    misfit = voice.misfit(fmin, fmax)
    return (min(fmin, misfit.fitting[0]), max(fmax, misfit.fitting[1])) if misfit else (fmin, fmax)


def witness_settings(voice: VoiceRange) -> list[Settings]:
    """In the order of `WITNESSES`. The wide one hears a lone cry or creak beyond the range."""
    fmin, fmax = searched_range(voice)
    usual, wide = {"fmin": fmin, "fmax": fmax}, {"fmin": FMIN.low, "fmax": FMAX.high}
    return [
        consensus.DETECTOR.preset("refined").changed(usual),
        consensus.DETECTOR.preset("refined").changed(wide),
        *(detector.preset("refined").changed(usual) for detector in _SECOND_OPINIONS),
    ]


@dataclass(frozen=True, eq=False)
class Evidence:
    """Each array has one row a frame. Pitches are in Hz, and NaN is unvoiced or missing."""

    pitches: Array  # (frames, witnesses)
    candidates: Array  # (frames, 2, CANDIDATES), the strongest first
    strengths: Array  # like `candidates`; 0 where there is none
    unvoiced: Array  # the strength that consensus gives to having no pitch
    levels: Array  # (frames, bands) in dB against the band's loud level, from low to high
    repeats: Array  # (frames, 2): how well a period repeats 2.5 ms before and after the centre
    floors: tuple[float, ...]  # each band's quiet level, in dB against its loud one
    fall: float  # dB that the low band loses in 60 ms when a sound stops; little in an echoing room
    voice: VoiceRange

    def __len__(self) -> int:
        return len(self.pitches)

    def part(self, frames: slice) -> "Evidence":
        arrays: dict[str, Any] = {
            name: array[frames] for name, array in vars(self).items() if type(array) is np.ndarray
        }
        return replace(self, **arrays)

    def is_beyond(self, f0: Array) -> Array:
        """Whether a pitch lies where only the wide witness searches."""
        fmin, fmax = searched_range(self.voice)
        beyond: Array = (f0 < fmin) | (f0 > fmax)
        return beyond

    def strength_at(self, f0: Array) -> Array:
        """Of each frame's strongest candidate near `f0`, or 0."""
        strength: Array = (self.strengths * is_near(self.candidates, f0[:, None, None])).max((1, 2))
        return strength

    def alternatives(self, f0: Array) -> Array:
        """For each frame, the likeliest pitch that is clearly not `f0`, or NaN.

        One that is far from all the rest of the voice is offered only if it is well attested.
        """
        path, wide = self.pitches[:, 0], self.pitches[:, 1]
        heard = np.flatnonzero(~np.isnan(path))
        melody = np.interp(np.arange(len(self)), heard, path[heard]) if len(heard) else np.nan
        low, high = np.percentile(path[heard], _SPAN_PERCENTILES) if len(heard) else (0, np.inf)
        chosen, best = np.full(len(self), np.nan), np.full(len(self), -np.inf)
        for offered in (*self.pitches.T, *self.candidates.reshape(len(self), -1).T):
            votes = is_near(self.pitches, offered[:, None]).sum(axis=1)
            is_in_reach = (offered >= low / _BEYOND_SPAN) & (offered <= high * _BEYOND_SPAN)
            is_plausible = is_in_reach | (votes > 1) | is_near(offered, wide)
            merit = (
                self.strength_at(offered)
                + _VOTE * votes
                + _UNHEARD * (self.is_beyond(offered) & is_near(offered, wide))
                - _LEAP * np.nan_to_num(np.abs(np.log2(offered / melody))).clip(max=1.5)
            )
            is_better = (merit > best) & is_plausible & ~is_near(offered, f0)
            chosen[is_better], best[is_better] = offered[is_better], merit[is_better]
        return chosen


def is_near(one: Array, other: Array) -> Array:
    """Whether two pitches are too close for a gross error. NaN is near nothing."""
    near: Array = np.maximum(one, other) < 1.2 * np.minimum(one, other)
    return near
