import numpy as np

from morphviz.detectors.declare import Curve, Frames, stage
from morphviz.detectors.parts.front_end import Levels, within_range
from morphviz.detectors.parts.path import Candidates
from morphviz.dsp import frames, morphology, salience


@stage("Sum", "x")
def total(
    waveform_cue,
    spectrum_cue,
    segment_cue,
    *,
    waveform_weight,
    spectrum_weight,
    segment_weight,
    octave_bias,
):
    w = waveform_weight + spectrum_weight + segment_weight or 1
    v = waveform_weight / w * waveform_cue.values
    v += spectrum_weight / w * spectrum_cue.values
    v += segment_weight / w * segment_cue.values
    v += (octave_bias * np.log2(segment_cue.x / 150)).astype(np.float32)
    return segment_cue.like(v)


@stage("c", "x")
def candidates(total):
    steps, strengths = frames.several_peaks(total.values, 1, len(total.x) - 2, 4)
    return Candidates.from_table(total.times, total.x[0] * 2 ** (steps / 48), strengths)


@stage("c", "x")
def harmonic_support(total, spectrum_cue, level):
    best = spectrum_cue.values[np.arange(len(total.times)), total.values.argmax(axis=1)]
    per = level.filled(total.times, best, 0.0).values
    mean = np.convolve(per, np.full(5, 0.2))[2:-2]
    return level.like(morphology.dilation(mean, 31))


@stage("c", "x")
def unvoiced(
    level,
    harmonic_support,
    levels,
    *,
    voicing,
    level_weight,
    local,
    offset,
    noise_weight,
    harmonicity,
):
    lv = np.log10(np.maximum(level.values, 1e-5))
    near = morphology.dilation(morphology.erosion(lv, 5), 51)
    nz = np.minimum((min(levels.quiet / levels.loud, 0.3) / np.maximum(level.values, 1e-5)) ** 2, 1)
    u = np.maximum(voicing * (1 - noise_weight * nz), offset + level_weight * (local * near - lv))
    return level.like(u + np.maximum(harmonicity - harmonic_support.values, 0) * 2)


@stage("c", "x")
def contour(path, *, fmin, fmax):
    return path.like(within_range(path.values, fmin, fmax))
