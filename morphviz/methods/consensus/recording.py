"""What consensus measures once a recording: the levels of its low band, and the room's decay."""

from dataclasses import dataclass

import numpy as np

from morphviz.dsp import HOP, filters, morphology
from morphviz.dsp.frames import frames_every, percentile
from morphviz.methods.consensus.cues import tilted
from morphviz.plugin import RATE, Levels, NoiseFloor, RecordingStats, fact

CLICK, ECHO_DELAY = 5, 6  # frames

_MAINS_PERIOD = RATE // 50
_ACTIVE_RANGE = 0.03  # pauses, however long, do not count towards "loud"
_LEAST_GAIN = 0.2  # about what the low-pass leaves of the highest voice
_HEARD_POWER = 0.03


@dataclass(frozen=True, eq=False)
class BandLevels(Levels):
    decay: float  # the share of its power that a sound still has 60 ms after it stops


@fact(
    "Low-passed levels", "loud and quiet behind the low-pass; decay = the steepest falls in 60 ms"
)
def band_levels(
    recording_stats: RecordingStats,
    levels: Levels,
    noise_floor: NoiseFloor | None,
    *,
    cutoff: float,
    denoise: bool,
    band_weights: bool,
) -> BandLevels:
    """A telephone line or a hiss changes the low band's share, so it gets levels of its own.
    No sound dies away faster than the room lets it, so the steepest falls measure the room.
    """
    sound = tilted(filters.remove_dc(recording_stats.spread, _MAINS_PERIOD), cutoff)
    frames = frames_every(sound, 2 * HOP, 2 * HOP)
    rms = np.sqrt(np.einsum("ij,ij->i", frames, frames) / frames.shape[1], dtype=np.float64)
    active = rms >= _ACTIVE_RANGE * morphology.erosion(rms, CLICK).max()
    # Excerpts of a long recording may miss the voice altogether.
    measured = percentile(rms[active], 95)
    loud = max(measured, _LEAST_GAIN * levels.loud)
    quiet = percentile(rms, 10)
    power = np.maximum(rms**2 - quiet**2, 0)
    before, after = power[: -ECHO_DELAY // 2], power[ECHO_DELAY // 2 :]
    heard = before > _HEARD_POWER * loud**2
    decay = min(percentile(after[heard] / before[heard], 5), 1) if heard.any() else 0
    if noise_floor and denoise:
        of_voice, of_noise = noise_floor.left(cutoff, band_weights)
        loud, quiet = max(measured * of_voice, loud * min(of_voice, 1)), quiet * of_noise
    return BandLevels(loud, quiet, levels.swing, decay)
