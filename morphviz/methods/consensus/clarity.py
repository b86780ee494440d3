"""Signs of a voice that owe nothing to its level: the leading pitch stays clear, or is held."""

import numpy as np

from morphviz.dsp import morphology
from morphviz.methods.consensus.fitted import is_fitted
from morphviz.methods.consensus.neighbours import SYLLABLE, Along, around, means, octaves_of
from morphviz.plugin import Curve, Frames, stage

_CLICK_FRAMES, _CLEAR_FRAMES, _NOTE_FRAMES = 5, 9, 11
_REGULAR_FRAMES, _AHEAD = 19, 6  # looking ahead leaves out the ringing at the end of a vowel
_CLEAR = (0.3, 0.55)  # strengths, from not at all to fully
_STILL = (0.5 / 12, 1.5 / 12)  # octaves in 100 ms, from fully to not at all


@stage("Leading strength", "the sum at the leading pitch", when=is_fitted)
def lead_strength(lead: Curve, total: Frames) -> Curve:
    """About 1 where the sound repeats exactly, however soft it is."""
    return lead.like(Along(lead, total).read(total))


@stage("Clarity", "the opening of the leading strength over 90 ms", when=is_fitted)
def clarity(lead_strength: Curve) -> Curve:
    """Noise repeats for a moment by chance, but only a voice keeps it up."""
    return lead_strength.like(morphology.opening(lead_strength.values, _CLEAR_FRAMES))


@stage(
    "Regularity",
    "the least segment cue at the leading pitch, from 30 ms before to 150 ms after",
    when=is_fitted,
)
def regularity(lead: Curve, segment_cue: Frames) -> Curve:
    """Each period of a clear vowel is like the last, which no echo or babble keeps up. Dips
    of under 50 ms, as at a click or where a recording is cut, are bridged.
    """
    ended = np.concatenate([[1], Along(lead, segment_cue).read(segment_cue), [1]])
    bridged = morphology.closing(ended, _CLICK_FRAMES)[1:-1]
    return lead.like(around(morphology.erosion(bridged, _REGULAR_FRAMES), _AHEAD)[0])


@stage(
    "Held note",
    "the share of 0.5 s in which a clear pitch moves under a semitone in 100 ms",
    when=is_fitted,
)
def held_note(lead: Curve, lead_strength: Curve) -> Curve:
    """Singers hold their pitch and speakers do not. A note ends more softly than a spoken vowel."""
    before, after = around(octaves_of(lead), -(_NOTE_FRAMES // 2), _NOTE_FRAMES // 2)
    is_still = np.interp(np.abs(after - before), _STILL, (1, 0))
    is_clear = np.interp(morphology.erosion(lead_strength.values, _NOTE_FRAMES), _CLEAR, (0, 1))
    return lead.like(means(is_still * is_clear, (-SYLLABLE, SYLLABLE))[0])
