"""What holds for a whole recording: its loud level, its noise, and whether it has reverberation."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.ndimage import label

from morphviz.detectors.declare import RecordingStats
from morphviz.dsp import FRAME_RATE, RATE, Array
from morphviz.scoring.voice.excerpt import MS, TINY, Excerpt

STEP_MS = 60  # over which rises and falls are measured

_ACTIVE_DB = 30  # under the loudest
_AUDIBLE_NOISE_DB = 27  # under the loud level
_PLATEAU_DB, _WAVERING_DB, _ABOVE_NOISE_DB = 2, 3.5, 5
_CLEAR_PERIOD = 0.8
_QUIET_PLACES, _STRETCH = 9, 40 * MS
_LEAST_FRAMES = FRAME_RATE
_STEEP_RISE_DB, _SLOW_FALL_DB, _SLOW_SHARE = 12, 13, 0.6


class Background(NamedTuple):
    loud: float  # dB
    noise: float | None  # dB; None if the pauses are quiet, or there are none
    fastest_fall: float | None  # dB in `STEP_MS`; None unless sounds end as slowly as in a room


_known: WeakKeyDictionary[RecordingStats, Background] = WeakKeyDictionary()


def background_of(stats: RecordingStats) -> Background:
    if stats not in _known:
        levels = 10 * np.log10(np.maximum(stats.levels.astype(np.float64) ** 2, TINY))
        active = levels[levels >= np.percentile(levels, 99) - _ACTIVE_DB]
        loud = float(np.percentile(active, 95))
        _known[stats] = Background(loud, _noise(stats, levels, loud), _ringing(levels, loud))
    return _known[stats]


def _noise(stats: RecordingStats, levels: Array, loud: float) -> float | None:
    """The level of the quietest tenth, if that is a steady hum or has no pitch."""
    lowest, floor, low = np.percentile(levels, [3, 10, 15])
    if not _ABOVE_NOISE_DB < loud - floor < _AUDIBLE_NOISE_DB:
        return None
    if low - lowest > _WAVERING_DB:  # these are the quiet sounds of speech without pauses
        return None
    pauses = label(levels < floor + _PLATEAU_DB)[1]
    if low - lowest < _PLATEAU_DB and pauses > 1:  # one steady stretch may be a soft vowel
        return float(floor)
    return None if _has_pitch_where_quiet(stats.spread) else float(floor)


def _has_pitch_where_quiet(samples: Array) -> bool:
    stretches = samples[: len(samples) // _STRETCH * _STRETCH].reshape(-1, _STRETCH)
    quietest = stretches.var(axis=1).argsort()[: len(stretches) // 10 + 1][:_QUIET_PLACES]
    excerpts = (Excerpt(samples, (row + 0.5) * _STRETCH / RATE, np.nan) for row in quietest)
    likeness = [each.best_lag(0, _STRETCH, each.period, 0)[1] for each in excerpts]
    return not likeness or bool(np.median(likeness) >= _CLEAR_PERIOD)


def _ringing(levels: Array, loud: float) -> float | None:
    """Dry speech ends about as abruptly as it starts. In a room it still starts so."""
    if len(levels) < _LEAST_FRAMES:
        return None
    step, audible = STEP_MS * FRAME_RATE // 1000, np.maximum(levels, loud - _ACTIVE_DB)
    changes = audible[step:] - audible[:-step]
    fall, rise = np.percentile(changes, [1, 99]) * (-1, 1)
    return (
        float(fall)
        if rise > _STEEP_RISE_DB and fall < min(_SLOW_FALL_DB, _SLOW_SHARE * rise)
        else None
    )
