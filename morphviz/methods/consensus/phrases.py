"""The level that a frame is held against: that of its own phrase, and not the recording's."""

from dataclasses import dataclass

import numpy as np

from morphviz.dsp import FRAME_RATE, Array, stft
from morphviz.dsp.phrases import OVER_NOISE, phrase_levels
from morphviz.methods.consensus.fitted import needs_the_floor
from morphviz.methods.consensus.parameters import FRONT
from morphviz.methods.consensus.recording import BandLevels
from morphviz.plugin import Curve, Fact, Levels, NoiseFloor, RecordingStats, fact, stage

_LEAST = 1e-3


@dataclass(frozen=True, eq=False)
class Phrases(Fact):
    levels: Array  # of each frame's phrase, as a share of the recording's loud level


@fact(
    "Phrases",
    "the level's opening over 90 ms, and then its closing over 1.4 s",
    when=needs_the_floor,
)
def phrases(recording_stats: RecordingStats, levels: Levels, noise_floor: NoiseFloor) -> Phrases:
    """The opening drops clicks. The closing bridges pauses, but follows a fade or a change of
    speaker. It stays within 34 dB of the frame, so that no soft vowel is skipped, and 30 dB over
    the noise, so that a pause does not pass for a soft phrase.
    """
    peaks = phrase_levels(recording_stats.levels) / levels.loud
    least = np.clip(OVER_NOISE * stft.rms_of(noise_floor.noise) / levels.loud, _LEAST, 1)
    times = np.arange(len(peaks)) / FRAME_RATE
    return Phrases(np.maximum(peaks, np.interp(times, noise_floor.times, least), out=peaks))


@stage("Phrase level", r"$\frac{level of the phrase}{loud level of the recording}$")
def phrase_level(sound: Curve, phrases: Phrases | None) -> Curve:
    """A frame is faint or silent only beside its own phrase, so a quiet speaker counts as much as
    a loud one. With neither denoising nor fitted terms, the whole recording is one phrase.
    """
    grid = sound.per_frame()
    values = np.ones(len(grid.values))
    if phrases:  # while a recording grows, they end before it does
        known = phrases.levels[grid.first :][: len(values)]
        values[: len(known)] = known
    return grid.like(values)


@stage("Level", r"$\frac{RMS of s(n) around the centre}{level of the phrase}$")
def level(low_passed: Curve, band_levels: BandLevels, phrase_level: Curve, *, fmin: float) -> Curve:
    """Measured over 20 ms, or the longest period, so that it falls as soon as the voice stops."""
    overall = FRONT.stage["level"].function(low_passed, band_levels, fmin=fmin)
    assert isinstance(overall, Curve)
    return overall.like(overall.values / phrase_level.values)
