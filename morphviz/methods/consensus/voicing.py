"""The evidence that a frame is not voiced: it is faint, or no harmonics are near."""

import numpy as np

from morphviz.dsp import morphology
from morphviz.methods.consensus.fitted import is_fitted
from morphviz.methods.consensus.recording import CLICK, ECHO_DELAY, BandLevels
from morphviz.plugin import Curve, Frames, stage

KNEE_DB = -10
REGULAR = 0.97

_KEPT_POWER = 0.2  # where a voice never pauses, it passes for its own noise and echo
_MOST_DB = 20
_MOST_IF_REGULAR = 0.3
_RUMBLE_HZ = 100  # a comb of closer teeth fits rumble by chance, so it counts for less
_FAINTEST = 1e-5
# In frames. Each reaches less far than a block's margin, so that blocks join without a seam.
_SYLLABLE, _KEPT_UP, _HARMONIC_REACH = 51, 9, 45


@stage(
    "Direct level",
    r"$\sqrt{level² − quiet² − echo}$, where echo = echo weight · decay · the same 60 ms earlier",
)
def direct(
    level: Curve, phrase_level: Curve, band_levels: BandLevels, *, echo_weight: float
) -> Curve:
    """What is left of the level without the steady noise and the room's echo of earlier sound."""
    power = (np.maximum(level.values, _FAINTEST) * phrase_level.values) ** 2
    own = np.maximum(power - (band_levels.quiet / band_levels.loud) ** 2, 0)
    own[ECHO_DELAY:] -= echo_weight * band_levels.decay * own[:-ECHO_DELAY]
    return level.like(np.sqrt(np.maximum(own, _KEPT_POWER * power)) / phrase_level.values)


@stage(
    "Prominence", "$direct level − adaptation · top$, the highest level within 250 ms", unit="dB"
)
def prominence(direct: Curve, level: Curve, phrase_level: Curve, *, adaptation: float) -> Curve:
    """A breath or the tail of a vowel is faint beside its syllable. A soft passage is not."""
    lasting = morphology.erosion(level.values * phrase_level.values, CLICK)
    syllable = morphology.dilation(lasting, _SYLLABLE) / phrase_level.values
    against = np.maximum(syllable, _FAINTEST) ** adaptation
    return level.like(20 * np.log10(direct.values / against))


@stage("Harmonicity", "$H$ = the best 90 ms mean of $C(F) · min(F / 100, 1)$ within 220 ms")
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


@stage("Faintness", r"$quiet cost · \frac{q}{10 dB}$, for a prominence $q$ under −10 dB, up to 20")
def faintness(prominence: Curve, *, quiet_cost: float) -> Curve:
    """The fainter a frame is, the more periodic it must be. A clear voice always passes."""
    return prominence.like(quiet_cost * np.clip(KNEE_DB - prominence.values, 0, _MOST_DB) / 10)


@stage("Noisiness", "$least harmonicity − H$, where $H$ is under it")
def noisiness(harmonic_support: Curve, *, harmonicity: float) -> Curve:
    """With no clear harmonics anywhere near, a periodic frame is probably chance."""
    return harmonic_support.like(np.maximum(harmonicity - harmonic_support.values, 0))


@stage(
    "Relief",
    "what $faintness + noisiness + fitted terms$ have beyond 0.3, if the regularity is over 0.97",
    when=is_fitted,
)
def relief(
    regularity: Curve,
    faintness: Curve,
    noisiness: Curve,
    periodicity_term: Curve,
    loudness_term: Curve,
    timbre_term: Curve,
    melody_term: Curve,
) -> Curve:
    """A very regular sound is a voice, however faint it is and however its level moves."""
    terms = faintness, noisiness, periodicity_term, loudness_term, timbre_term, melody_term
    excess = np.maximum(sum(term.values for term in terms) - _MOST_IF_REGULAR, 0)
    return faintness.like(excess * (regularity.values > REGULAR))


@stage(
    "Voicing evidence",
    "$unvoiced = voicing threshold$ $+ faintness + noisiness$ $+ fitted terms − relief$",
)
def unvoiced(
    faintness: Curve,
    noisiness: Curve,
    relief: Curve | None,
    periodicity_term: Curve | None,
    loudness_term: Curve | None,
    timbre_term: Curve | None,
    melody_term: Curve | None,
    *,
    voicing: float,
) -> Curve:
    """The strength that a candidate must beat for its frame to be voiced."""
    terms = periodicity_term, loudness_term, timbre_term, melody_term
    fitted = sum(term.values for term in terms if term) - (relief.values if relief else 0)
    return faintness.like(voicing + faintness.values + noisiness.values + fitted)
