"""Random changes that make read speech more like singing, shouting or an interview, for a fit."""

from dataclasses import replace

import numpy as np
import soxr
from numpy.random import Generator
from scipy.ndimage import uniform_filter1d
from scipy.signal import lfilter

from benchmarks.speech import Utterance
from morphviz.dsp import HOP, RATE, Array

_FINER = 4  # straight lines between samples are exact enough at this many times the rate


def livelier(heard: Utterance, random: Generator) -> Utterance:
    """Played at a speed that keeps changing, which gives it wide leaps or a vibrato."""
    length = 3 * len(heard.samples)
    octaves = random.uniform(0, 0.35) * wander(length, random.uniform(0.12, 0.5), random)
    if random.random() < 0.5:
        octaves += random.uniform(0.02, 0.12) * swing(length, random)
    speeds = 2 ** np.clip(octaves + random.uniform(0, 0.5), -0.6, 1.2)
    places = np.cumsum(speeds) - speeds[0]
    places = places[places < len(heard.samples)]
    fine, old = soxr.resample(heard.samples, 1, _FINER), heard.reference
    moved = np.interp(old.times * RATE, places, np.arange(len(places)))
    new = replace(old, times=moved / RATE, f0=old.f0 * speeds[moved.astype(np.intp)])
    samples = np.interp(_FINER * places, np.arange(len(fine)), fine)
    return replace(heard, samples=samples.astype(np.float32), reference=new)


def breathy(heard: Utterance, random: Generator) -> Utterance:
    """With weaker high harmonics, and a hiss that follows the voice's level."""
    soft = lfilter([1], [1, -random.uniform(0, 0.9)], heard.samples)
    level = np.sqrt(np.maximum(uniform_filter1d(soft**2, 2 * HOP), 0))
    hiss = lfilter([1], [1, -random.uniform(0, 0.8)], random.standard_normal(len(soft)))
    samples = soft + hiss / hiss.std() * level * 10 ** (-random.uniform(3, 20) / 20)
    return replace(heard, samples=samples.astype(np.float32))


def beside(heard: Utterance, other: Array, random: Generator) -> Utterance:
    """After or before a louder speaker, or between two turns of one, who is not scored."""
    gain = heard.samples.std() / other.std() * 10 ** (random.uniform(5, 36) / 20)
    turn = gain * other[: min(len(other) // HOP, 300) * HOP]
    before, after = (turn[: len(turn) * n] for n in random.choice([(1, 0), (0, 1), (1, 1)]))
    reference = replace(heard.reference, times=heard.reference.times + len(before) / RATE)
    return replace(heard, samples=np.r_[before, heard.samples, after], reference=reference)


def dynamics(length: int, random: Generator) -> Array:
    """A gain from 1 upwards: soft passages, a fade or a swell, steps, or a tremor."""
    kind, bels = random.integers(4), random.triangular(0.3, 2.1, 2.1)
    if kind == 0:
        shape = wander(length, random.uniform(0.15, 1), random)
    elif kind == 1:
        shape = wander(length, length / RATE, random)
    elif kind == 2:
        shape = random.random(length)[np.cumsum(random.random(length) < 1.2 / RATE)]
        shape = uniform_filter1d(shape, round(300 ** random.random()))
    else:
        shape, bels = swing(length, random), bels * random.uniform(0.3, 1)
    gain: Array = 10 ** (bels * (shape - shape.min()) / (np.ptp(shape) or 1))
    return gain


def swing(length: int, random: Generator) -> Array:
    """A sine as quick as a vibrato or a tremor."""
    return np.sin(2 * np.pi * (random.uniform(3, 8) * np.arange(length) / RATE + random.random()))


def wander(length: int, seconds: float, random: Generator) -> Array:
    """Straight lines between random heights of about 1, which lie `seconds` apart."""
    places = np.arange(length) / (seconds * RATE) + random.random()
    knots = random.standard_normal(int(places[-1]) + 2)
    wandering: Array = np.interp(places, np.arange(len(knots)), knots)
    return wandering
