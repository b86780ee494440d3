"""How loud and how quiet a recording is."""

from dataclasses import dataclass

import numpy as np

from morphviz.detectors.declare import Fact, RecordingStats, fact
from morphviz.detectors.declare.pitch_range import FMAX, FMIN
from morphviz.dsp import RATE, Array, frames
from morphviz.dsp.filters import remove_dc
from morphviz.dsp.frames import percentile
from morphviz.dsp.morphology import erosion

_SILENCE = 1e-7  # under the last bit of 24-bit sound; keeps ratios finite
_SUSTAINED_FRAMES = 9
_ACTIVE_RANGE = 10 ** (-30 / 20)
_FAINT = 10 ** (-40 / 20)
_STEADY = 3  # the most by which the loud frames of a steady noise exceed its quiet ones
_NOISE_FRAME = 512  # long enough that noise does not repeat by chance
_CLEAR_PEAK = 0.5


@dataclass(frozen=True, eq=False)
class Levels(Fact):
    loud: float  # RMS
    quiet: float  # RMS
    swing: float  # half of the peak-to-peak range in loud frames


@fact("Recording levels", "loud = 95th, quiet = 10th percentile of the frames' levels")
def levels(recording_stats: RecordingStats) -> Levels:
    """Thresholds are shares of these, so neither the gain nor one click changes the result.
    In a recording of nothing but faint, steady noise, they are shares of full scale.
    """
    sustained = erosion(recording_stats.levels, _SUSTAINED_FRAMES).max()
    active = (
        recording_stats.levels >= sustained * _ACTIVE_RANGE
    )  # long pauses must not lower "loud"
    loud = max(percentile(recording_stats.levels[active], 95), _SILENCE)
    quiet = max(percentile(recording_stats.levels, 10), _SILENCE)
    if loud < min(_FAINT, _STEADY * quiet) and not _repeats(recording_stats.loudest):
        return Levels(loud=1, quiet=quiet, swing=1)
    return Levels(loud, quiet, swing=max(percentile(recording_stats.swings[active], 95), _SILENCE))


def _repeats(samples: Array) -> bool:
    """Whether a twentieth of the sound has a clear period, as a faint but steady vowel has."""
    shortest, longest = int(RATE / FMAX.high), int(RATE / FMIN.low)
    centres = np.arange(0, len(samples), _NOISE_FRAME // 2)
    cut = frames.cut_frames(remove_dc(samples, longest // 2), centres, _NOISE_FRAME)
    _, heights = frames.highest_peaks(frames.autocorrelation(cut, longest + 2), shortest, longest)
    return percentile(np.nan_to_num(heights), 95) >= _CLEAR_PEAK
