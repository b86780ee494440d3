"""What the fitted voicing knows about a frame: named measures, in one group for each term.

A measure is one row of values a frame, or several rows for several moments. None depends on the
gain or on a louder phrase elsewhere, and none reaches beyond a block's margin. Levels are in bels.
"""

import math

import numpy as np

from morphviz.dsp import HOP, Array, floor, morphology, salience, stft
from morphviz.methods.consensus.neighbours import SYLLABLE, Along, around, means, octaves_of
from morphviz.methods.consensus.recording import BandLevels
from morphviz.plugin import Curve, Frames, NoiseFloor

Measures = dict[str, Array]

OF_RECORDING = 6  # the last rows of the circumstances

_OCTAVES = 1.3  # a pitch that lies further from 150 Hz is treated like one this far
_CLEAR = 0.3  # strength
_JUMP = 0.3  # octaves
_LONG_ENOUGH_S = 3
_BAND_EDGES = np.searchsorted(stft.HERTZ, (75, 300, 900, 2000, 3400))


def circumstances(
    level: Curve,
    phrase_level: Curve,
    lead_strength: Curve,
    clarity: Curve,
    regularity: Curve,
    held_note: Curve,
    band_levels: BandLevels,
    noise_floor: NoiseFloor,
) -> Measures:
    """What every term knows: first of the frame, then the `OF_RECORDING` rows."""
    voice, noise, _ = _band_floors(noise_floor, level.times)
    phrase, strength = np.square(phrase_level.values), lead_strength.values
    before, after = means(strength, (-8, -1), (1, 8))
    seconds = min(noise_floor.times[0] + noise_floor.times[-1], _LONG_ENOUGH_S)
    return {
        "level": _bels(np.square(level.values), 1e-4),
        "sum": strength,
        "rise of the sum": after - before,
        "clarity": clarity.values,
        "clarity nearby": morphology.dilation(clarity.values, SYLLABLE),
        "irregularity": _bels(1 - np.minimum(regularity.values, 1), 0.01),
        "held note": held_note.values,
        "voice over noise": _bels(voice[:2] * phrase / (noise[:2] + 1e-12)).clip(-1, 3.5),
        "share of the lowest band": _bels(voice[:1] + noise[:1], 1e-3) + np.zeros(len(phrase)),
        "decay": np.full(len(phrase), math.log10(band_levels.decay + 1e-3)),
        "quiet level": _bels(
            np.minimum((band_levels.quiet / band_levels.loud) ** 2 / phrase, 1), 1e-5
        ),
        "length": np.full(len(phrase), math.log10(seconds + 0.2)),
    }


def periodicity(
    lead: Curve,
    lead_strength: Curve,
    waveform_cue: Frames,
    spectrum_cue: Frames,
    segment_cue: Frames,
    harmonic_support: Curve,
) -> Measures:
    """Weighs the three cues at the leading pitch, in this frame and in those around it."""
    along, strength = Along(lead, segment_cue), lead_strength.values
    segment = along.read(segment_cue)
    return {
        "sum nearby": around(strength, -6, -3, -2, -1, 1, 2, 3, 6),
        "mean of the sum": means(strength, (-10, -1), (1, 10), (-SYLLABLE, SYLLABLE)),
        "waveform cue": along.read(waveform_cue),
        "spectrum cue": around(along.read(spectrum_cue), -2, 0, 2),
        "segment cue": around(segment, -2, -1, 0, 1, 2),
        "segments' difference": _bels(1 - np.minimum(segment, 1), 0.01),
        "segment cue an octave up": along.read(segment_cue, steps=salience.STEPS_PER_OCTAVE),
        "pitch": octaves_of(lead).clip(-_OCTAVES, _OCTAVES),
        "harmonicity": harmonic_support.values,
    }


def melody(lead: Curve, lead_strength: Curve, total: Frames, level: Curve) -> Measures:
    """Weighs how steadily the leading pitch moves, and how far it lies from its syllable's."""
    octaves = octaves_of(lead)
    weights = np.maximum(lead_strength.values - _CLEAR, 0) * np.minimum(level.values, 1) ** 2 + 1e-9
    syllable = (-SYLLABLE, SYLLABLE)
    nearby = means(weights * octaves, syllable) / np.maximum(means(weights, syllable), 1e-9)
    before, after = around(octaves, -1, 1)
    steps = np.minimum(np.abs(octaves - before), _JUMP)
    return {
        "pitch": octaves.clip(-_OCTAVES, _OCTAVES),
        "from the syllable's pitch": octaves - nearby,
        "step": around(np.sqrt(steps), -1, 0, 1, 2),
        "mean step": means(steps, (-6, 0), (1, 7)),
        "slope": (after - before).clip(-_JUMP / 2, _JUMP / 2),
        "sum at this pitch": Along(lead, total).read_around(total, -6, -3, 3, 6),
    }


def loudness(
    level: Curve,
    phrase_level: Curve,
    prominence: Curve,
    signal: Curve,
    low_passed: Curve,
    band_levels: BandLevels,
) -> Measures:
    """Weighs how the level rises and falls. An echo falls, and a vowel rises first."""
    phrase = np.square(phrase_level.values)
    here = np.log10(phrase * (np.square(level.values) + 1e-6))
    low, whole = (_in_hops(each.values, len(here)) for each in (low_passed, signal))
    in_hops = np.log10(_mean_squares(low) / band_levels.loud**2 + 1e-6 * phrase)
    highest = morphology.dilation(morphology.erosion(here, 3), SYLLABLE)
    tops = np.maximum.reduceat(np.abs(signal.values), np.arange(0, len(signal.values), HOP))
    mean_square = around(_mean_squares(whole), -1, 0, 1).mean(axis=0) + floor.TINY
    return {
        "prominence": np.maximum(prominence.values, -50),
        "rise": around(here, -12, -8, -5, -3, -2, -1, 1, 2, 3, 5, 8) - here,
        "rise within the frame": around(in_hops, -1, 0) - here,
        "under the peaks": around(highest, -(SYLLABLE // 2), SYLLABLE // 2) - here,
        "over the trough": here - morphology.erosion(here, 2 * SYLLABLE + 1),
        "crest factor": np.log10((morphology.dilation(tops, 3) ** 2 / mean_square).clip(1, 100)),
    }


def timbre(frame_spectra: Frames, phrase_level: Curve, noise_floor: NoiseFloor) -> Measures:
    """Weighs four bands of the sound as it was recorded, against the noise and the voice."""
    voice, noise, loud = _band_floors(noise_floor, frame_spectra.times)
    phrase = np.square(phrase_level.values)
    power = _in_bands(frame_spectra.values) / loud + 1e-6 * phrase
    here = np.log10(power)
    return {
        "over the noise": (here - np.log10(noise + 1e-6 * phrase)).clip(-1, 3),
        "under the phrase": np.maximum(here - np.log10(phrase * (voice + noise + 1e-6)), -4),
        "share": here - np.log10(power.sum(axis=0)),
        "rise": (around(here, -5, -2, 2) - here[:, None]).reshape(-1, here.shape[1]),
    }


def _bels(power: Array, least: float = 1e-6) -> Array:
    bels: Array = np.log10(power + least)
    return bels


def _in_hops(samples: Array, count: int) -> Array:
    hops = np.zeros((count, HOP), np.float32)
    hops.reshape(-1)[: len(samples)] = samples
    return hops


def _mean_squares(rows: Array) -> Array:
    squares: Array = np.einsum("ij,ij->i", rows, rows) / rows.shape[1]
    return squares


def _in_bands(power: Array) -> Array:
    """From (frames, bins) to (bands, frames)."""
    return np.add.reduceat(power, _BAND_EDGES, axis=1)[:, :-1].T


def _band_floors(noise_floor: NoiseFloor, times: Array) -> tuple[Array, Array, Array]:
    """The bands of the loud voice and of the noise as shares of their sum, and that sum."""
    both = np.concatenate([_in_bands(noise_floor.voice), _in_bands(noise_floor.noise)])
    both = noise_floor.at(times, both.T).T
    loud = both.sum(axis=0) + floor.TINY
    return both[: len(both) // 2] / loud, both[len(both) // 2 :] / loud, loud
