"""What the fitted voicing knows about a frame: named measures, in one group for each term.

A measure is one row of values a frame, or several rows for several moments. None depends on the
gain, and all but the usual pitch reach less far than a block's margin. Levels are in bels.
"""

import numpy as np

from morphviz.dsp import HOP, Array, floor, morphology, salience, stft
from morphviz.methods.consensus.recording import BandLevels
from morphviz.plugin import Curve, Frames, NoiseFloor

Measures = dict[str, Array]

_NEUTRAL_HZ = 150
_OCTAVES = 1.3  # a pitch that lies further from the neutral one is treated like one this far
_CLEAR = 0.3  # strength
_JUMP = 0.3  # octaves
_SYLLABLE = 25  # frames
_LONG_ENOUGH_S = 3
_BAND_EDGES = np.searchsorted(stft.HERTZ, (75, 300, 900, 2000, 3400))


def circumstances(level: Curve, band_levels: BandLevels, noise_floor: NoiseFloor) -> Measures:
    """What holds for the recording. Every term knows these."""
    voice, noise, _ = _band_floors(noise_floor, level.times)
    seconds = min(noise_floor.times[0] + noise_floor.times[-1], _LONG_ENOUGH_S)
    measures = {
        "voice over noise": np.clip(_bels(voice[:2]) - _bels(noise[:2]), -1, 3.5),
        "share of the lowest band": _bels(voice[:1] + noise[:1], 1e-3),
        "decay": _bels(np.array([[band_levels.decay]]), 1e-3),
        "quiet level": _bels(np.array([[band_levels.quiet / band_levels.loud]]) ** 2, 1e-5),
        "length": _bels(np.array([[seconds]]), 0.2),
    }
    return {name: rows + np.zeros(len(level.values)) for name, rows in measures.items()}


def periodicity(
    lead: Curve,
    total: Frames,
    waveform_cue: Frames,
    spectrum_cue: Frames,
    segment_cue: Frames,
    harmonic_support: Curve,
) -> Measures:
    """Weighs the three cues at the leading pitch, in this frame and in those around it."""
    along = _Along(lead, total)
    strength, segment = along.read(total), along.read(segment_cue)
    return {
        "sum": strength,
        "sum nearby": _around(strength, -3, -2, -1, 1, 2, 3),
        "mean of the sum": _means(strength, (-10, -1), (1, 10), (-_SYLLABLE, _SYLLABLE)),
        "waveform cue": along.read(waveform_cue),
        "spectrum cue": _around(along.read(spectrum_cue), -2, 0, 2),
        "segment cue": _around(segment, -2, -1, 0, 1, 2),
        "segments' difference": _bels(1 - np.minimum(segment, 1), 0.01),
        "segment cue an octave up": along.read(segment_cue, steps=salience.STEPS_PER_OCTAVE),
        "pitch": np.clip(_octaves(lead), -_OCTAVES, _OCTAVES),
        "harmonicity": harmonic_support.values,
    }


def melody(lead: Curve, total: Frames, level: Curve) -> Measures:
    """Weighs how steadily the leading pitch moves, and how far it lies from the usual one."""
    along, octaves = _Along(lead, total), _octaves(lead)
    weights = np.maximum(along.read(total) - _CLEAR, 0) * np.minimum(level.values, 1) ** 2 + 1e-9
    order = octaves.argsort()
    running = weights[order].cumsum()
    usual = octaves[order[np.searchsorted(running, running[-1] / 2)]]
    syllable = (-_SYLLABLE, _SYLLABLE)
    nearby = _means(weights * octaves, syllable) / np.maximum(_means(weights, syllable), 1e-9)
    before, after = _around(octaves, -1, 1)
    steps = np.minimum(np.abs(octaves - before), _JUMP)
    return {
        "usual pitch": np.full(len(octaves), min(max(usual, -_OCTAVES), _OCTAVES)),
        "from the usual pitch": octaves - usual,
        "from the syllable's pitch": octaves - nearby,
        "step": _around(np.sqrt(steps), -1, 0, 1, 2),
        "mean step": _means(steps, (-6, 0), (1, 7)),
        "slope": np.clip(after - before, -_JUMP / 2, _JUMP / 2),
        "sum at this pitch": along.read(total, frames=np.array([[-6], [-3], [3], [6]])),
    }


def loudness(
    level: Curve, prominence: Curve, low_passed: Curve, band_levels: BandLevels
) -> Measures:
    """Weighs the level, and how it rises and falls. An echo falls, and a vowel rises first."""
    here = _bels(np.square(level.values))
    hops = np.zeros((len(here), HOP), np.float32)
    hops.reshape(-1)[: len(low_passed.values)] = low_passed.values / band_levels.loud
    in_hops = _bels(np.einsum("ij,ij->i", hops, hops) / HOP)
    highest = morphology.dilation(here, _SYLLABLE)
    return {
        "level": here,
        "prominence": np.maximum(prominence.values, -50),
        "rise": _around(here, -12, -8, -5, -3, -2, -1, 1, 2, 3, 5, 8) - here,
        "rise within the frame": _around(in_hops, -1, 0) - here,
        "under the peaks": _around(highest, -(_SYLLABLE // 2), _SYLLABLE // 2) - here,
        "over the trough": here - morphology.erosion(here, 2 * _SYLLABLE + 1),
    }


def timbre(frame_spectra: Frames, noise_floor: NoiseFloor) -> Measures:
    """Weighs four bands of the sound as it was recorded, against the noise and the voice."""
    voice, noise, loud = _band_floors(noise_floor, frame_spectra.times)
    power = _in_bands(frame_spectra.values) / loud
    here = _bels(power)
    return {
        "over the noise": np.clip(here - _bels(noise), -1, 3),
        "under the loud frames": np.maximum(here - _bels(voice + noise), -4),
        "share": here - _bels(power.sum(axis=0)),
        "rise": (_around(here, -5, -2, 2) - here[:, None]).reshape(-1, here.shape[1]),
    }


class _Along:
    """Reads a salience at each frame's leading pitch. A silent frame gives 0."""

    def __init__(self, lead: Curve, grid: Frames) -> None:
        self._frames, self._length = lead.indices(grid.times), len(lead.values)
        octaves = np.log2(np.nan_to_num(lead.values[self._frames] / grid.x[0], nan=1))
        self._steps = np.rint(octaves * salience.STEPS_PER_OCTAVE).astype(np.intp)

    def read(self, cue: Frames, steps: int = 0, frames: Array | int = 0) -> Array:
        """`steps` up the grid, and `frames` later."""
        rows = np.minimum(np.maximum(np.arange(len(self._frames)) + frames, 0), len(cue.values) - 1)
        values = np.zeros((*rows.shape[:-1], self._length))
        values[..., self._frames] = cue.values[
            rows, np.minimum(self._steps + steps, len(cue.x) - 1)
        ]
        return values


def _octaves(lead: Curve) -> Array:
    return np.log2(np.where(lead.values > 0, lead.values / _NEUTRAL_HZ, 1))


def _around(values: Array, *frames: int) -> Array:
    """A row for each of so many frames later. The values at the ends are repeated."""
    return values.take(np.add.outer(frames, np.arange(values.shape[-1])), axis=-1, mode="clip")


def _means(values: Array, *spans: tuple[int, int]) -> Array:
    """A row for each span, which runs from one number of frames later to another."""
    count = len(values)
    sums = values.take(np.arange(-_SYLLABLE - 1, count + _SYLLABLE), mode="clip").cumsum()
    return np.array(
        [
            (sums[_SYLLABLE + 1 + last :][:count] - sums[_SYLLABLE + first :][:count])
            / (last - first + 1)
            for first, last in spans
        ]
    )


def _bels(power: Array, least: float = 1e-6) -> Array:
    bels: Array = np.log10(power + least)
    return bels


def _in_bands(power: Array) -> Array:
    """From (frames, bins) to (bands, frames)."""
    return np.add.reduceat(power, _BAND_EDGES, axis=1)[:, :-1].T


def _band_floors(noise_floor: NoiseFloor, times: Array) -> tuple[Array, Array, Array]:
    """The bands of the loud voice and of the noise as shares of their sum, and that sum."""
    both = np.vstack([_in_bands(noise_floor.voice), _in_bands(noise_floor.noise)])
    both = noise_floor.at(times, both.T).T
    loud = both.sum(axis=0) + floor.TINY
    return both[: len(both) // 2] / loud, both[len(both) // 2 :] / loud, loud
