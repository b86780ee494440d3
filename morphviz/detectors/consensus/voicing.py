"""The evidence that a frame is not voiced: it is faint, or no harmonics are near."""

from dataclasses import dataclass

import numpy as np

from morphviz.detectors.consensus.cues import tilted
from morphviz.detectors.declare import Curve, Frames, Survey, fact, stage
from morphviz.detectors.parts.front_end import Levels, percentile
from morphviz.dsp import HOP, RATE, filters, morphology
from morphviz.dsp.frames import cut_frames

KNEE_DB = -10

_MAINS_PERIOD = RATE // 50
_ACTIVE_RANGE = 0.03  # pauses, however long, do not count towards "loud"
_LEAST_GAIN = 0.2  # about what the low-pass leaves of the highest voice
_KEPT_POWER = 0.2  # where a voice never pauses, it passes for its own noise and echo
_HEARD_POWER = 0.03
_MOST_DB = 20
_RUMBLE_HZ = 100  # a comb of closer teeth fits rumble by chance, so it counts for less
_FAINTEST = 1e-5
# In frames. Each reaches less far than a block's margin, so that blocks join without a seam.
_CLICK, _ECHO_DELAY, _SYLLABLE, _KEPT_UP, _HARMONIC_REACH = 5, 6, 51, 9, 45


@dataclass(frozen=True, eq=False)
class BandLevels(Levels):
    decay: float  # the share of its power that a sound still has 60 ms after it stops


@fact(
    "Low-passed levels", "loud and quiet behind the low-pass; decay = the steepest falls in 60 ms"
)
def band_levels(survey: Survey, levels: Levels, *, cutoff: float) -> BandLevels:
    """A telephone line or a hiss changes the low band's share, so it gets levels of its own.
    No sound dies away faster than the room lets it, so the steepest falls measure the room.
    """
    sound = tilted(filters.remove_dc(survey.spread, _MAINS_PERIOD), cutoff)
    frames = cut_frames(sound, np.arange(0, len(sound), 2 * HOP), 2 * HOP)
    rms = np.sqrt(np.einsum("ij,ij->i", frames, frames) / frames.shape[1], dtype=np.float64)
    active = rms >= _ACTIVE_RANGE * morphology.erosion(rms, _CLICK).max()
    # Excerpts of a long recording may miss the voice altogether.
    loud = max(percentile(rms[active], 95), _LEAST_GAIN * levels.loud)
    quiet = percentile(rms, 10)
    power = np.maximum(rms**2 - quiet**2, 0)
    before, after = power[: -_ECHO_DELAY // 2], power[_ECHO_DELAY // 2 :]
    heard = before > _HEARD_POWER * loud**2
    decay = min(percentile(after[heard] / before[heard], 5), 1) if heard.any() else 0
    return BandLevels(loud, quiet, levels.swing, decay)


@stage("Direct level", "√(level² − quiet² − echo weight · decay · the same 60 ms earlier)")
def direct(level: Curve, band_levels: BandLevels, *, echo_weight: float) -> Curve:
    """What is left of the level without the steady noise and the room's echo of earlier sound."""
    power = np.maximum(level.values, _FAINTEST, dtype=np.float64) ** 2
    own = np.maximum(power - (band_levels.quiet / band_levels.loud) ** 2, 0)
    own[_ECHO_DELAY:] -= echo_weight * band_levels.decay * own[:-_ECHO_DELAY]
    return level.like(np.sqrt(np.maximum(own, _KEPT_POWER * power)))


@stage("Prominence", "direct level − adaptation · the highest level within 250 ms", unit="dB")
def prominence(direct: Curve, level: Curve, *, adaptation: float) -> Curve:
    """A breath or the tail of a vowel is faint beside its syllable. A soft passage is not."""
    syllable = morphology.dilation(morphology.erosion(level.values, _CLICK), _SYLLABLE)
    against = np.maximum(syllable, _FAINTEST, dtype=np.float64) ** adaptation
    return level.like(20 * np.log10(direct.values / against))


@stage("Harmonicity", "H = the best 90 ms mean of C(F) · min(F / 100 Hz, 1) within 220 ms")
def harmonic_support(total: Frames, spectrum_cue: Frames, level: Curve) -> Curve:
    """Noise in a narrow band looks periodic for a while, but it has no sharp harmonics.
    F is each frame's highest peak of the sum.
    """
    peaks = total.values.argmax(axis=1)
    at_peak = spectrum_cue.values[np.arange(len(peaks)), peaks]
    at_peak *= np.minimum(total.x[peaks] / _RUMBLE_HZ, 1)
    per_frame = level.filled(total.times, at_peak, 0.0).values
    kept_up = np.convolve(per_frame, np.ones(_KEPT_UP))[_KEPT_UP // 2 : -(_KEPT_UP // 2)] / _KEPT_UP
    return level.like(morphology.dilation(kept_up, _HARMONIC_REACH))


@stage("Faintness", "quiet cost · (dB of the prominence under −10 dB, up to 20) / 10")
def faintness(prominence: Curve, *, quiet_cost: float) -> Curve:
    """The fainter a frame is, the more periodic it must be. A clear voice always passes."""
    return prominence.like(quiet_cost * np.clip(KNEE_DB - prominence.values, 0, _MOST_DB) / 10)


@stage("Noisiness", "least harmonicity − H, where H is under it")
def noisiness(harmonic_support: Curve, *, harmonicity: float) -> Curve:
    """With no clear harmonics anywhere near, a periodic frame is probably chance."""
    return harmonic_support.like(np.maximum(harmonicity - harmonic_support.values, 0))


@stage("Voicing evidence", "unvoiced = voicing threshold + faintness + noisiness")
def unvoiced(faintness: Curve, noisiness: Curve, *, voicing: float) -> Curve:
    """The strength of calling a frame unvoiced, which the path holds against the candidates."""
    return faintness.like(voicing + faintness.values + noisiness.values)
