"""Random rooms, noises and lines for a fit. All are made here, and none is recorded.

So whatever is fitted on them has met none of the real noises and rooms on which it is scored.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import soxr
from numpy.random import Generator
from scipy import fft
from scipy.signal import butter, fftconvolve, sosfilt, sosfiltfilt

from benchmarks.speech import Utterance
from morphviz.contour import Reference
from morphviz.dsp import RATE, Array, degrade
from scripts import voice_changes
from scripts.voice_changes import wander


def spoilt(heard: Utterance, crowd: Sequence[Array], random: Generator) -> Utterance:
    """An utterance at 8 kHz through a random chain: voice, level, room, noise, hum and line."""
    chance = random.random
    if chance() < 0.6:
        heard = _at_speed(heard, 2 ** np.clip(random.normal(0.05, 0.3), -0.6, 1.1))
    if chance() < 0.15:
        heard = voice_changes.livelier(heard, random)
    if chance() < 0.08:
        heard = voice_changes.breathy(heard, random)
    # Noise is set against the softer passages, which would otherwise be lost in it.
    usual = heard.samples.std()
    if chance() < 0.12:
        heard = voice_changes.beside(heard, crowd[random.integers(len(crowd))], random)
    x = heard.samples
    if chance() < 0.15:
        x = x * voice_changes.dynamics(len(x), random)
    softer_db = 20 * np.log10(max(x.std() / (usual or 1), 1))
    if chance() < 0.33:
        x = fftconvolve(x, _room(random))[: len(x)]
    if chance() < 0.55:
        x = mixed(x, _noise(len(x), crowd, random), random.triangular(-6, 0, 28) + softer_db)
    if chance() < 0.12:
        hertz = random.choice([50, 60, 100, 120, random.uniform(45, 400)])
        x = degrade.mains_hum(
            x, RATE, random.uniform(0, 35) + softer_db, hertz, random.integers(1 << 30)
        )
    if chance() < 0.4:  # the microphone
        x = _shaped(x, _ripple(len(x), 4, random))
    if chance() < 0.17:
        x = _line(x, random)
    if chance() < 0.05:
        x = knocked(x, random)
    if chance() < 0.03:
        x = np.clip(x, *np.percentile(x, [1, 99]))
    return replace(heard, samples=(0.5 * x / (np.abs(x).max() or 1)).astype(np.float32))


def _at_speed(heard: Utterance, speed: float) -> Utterance:
    old = heard.reference
    new = replace(old, times=old.times / speed, f0=old.f0 * speed)
    return replace(heard, samples=soxr.resample(heard.samples, RATE * speed, RATE), reference=new)


def word(heard: Utterance, random: Generator) -> Utterance:
    """A word or two, with no pause around them."""
    old, seconds = heard.reference, random.uniform(0.3, 1.5)
    start = max(round(random.choice(old.times) - seconds / 2, 2), 0)
    kept = (old.times >= start) & (old.times < start + seconds)
    new = Reference(old.times[kept] - start, old.f0[kept], old.sure[kept])
    samples = heard.samples[round(start * RATE) : round((start + seconds) * RATE)]
    return replace(heard, samples=samples, reference=new)


def _room(random: Generator) -> Array:
    """The direct sound, a few reflections, and a tail whose high bands die sooner or later."""
    rt60 = np.exp(random.uniform(np.log(0.12), np.log(1.3)))
    times = np.arange(round(rt60 * RATE)) / RATE
    noise = random.standard_normal(len(times))
    low = sosfilt(butter(2, random.uniform(250, 800), fs=RATE, output="sos"), noise)
    tail = low * 10 ** (-3 * times / rt60)
    tail += (noise - low) * 10 ** (-3 * times / (rt60 * random.uniform(0.6, 1.3)))
    tail *= np.minimum(times / random.uniform(0.003, 0.025), 1) ** 2
    early = random.integers(8, 300, 6)
    tail[early] += random.normal(0, 0.2, 6) * np.linalg.norm(tail)
    tail = _shaped(tail, _ripple(len(tail), 3, random))
    response: Array = tail / np.linalg.norm(tail) * 10 ** (random.uniform(-10, 8) / 20)
    response[0] += 1
    return response


def _noise(length: int, crowd: Sequence[Array], random: Generator) -> Array:
    makers: list[Callable[[], Array]] = [
        lambda: random.standard_normal(length),
        lambda: coloured(length, random),
        lambda: _gusty(length, random),
        lambda: _babble(length, crowd, random),
        lambda: _clatter(length, random),
        lambda: _tones(length, random),
    ]
    first, second = random.choice(len(makers), 2, p=(0.17, 0.23, 0.2, 0.22, 0.12, 0.06))
    noise = makers[first]()
    if random.random() < 0.4:
        return mixed(noise, makers[second](), random.uniform(0, 15))
    return noise


def coloured(length: int, random: Generator) -> Array:
    """From rumble to hiss, with resonances."""
    hertz = fft.rfftfreq(length, 1 / RATE) + 1
    corner, slope = 40 * 2 ** random.uniform(0, 5), random.uniform(0, 3) ** 1.3
    gain = (1 + (hertz / corner) ** 2) ** (-slope / 2) / (
        1 + (corner / random.uniform(1.5, 20) / hertz) ** 2
    )
    return _shaped(random.standard_normal(length), gain * _ripple(length, 5, random))


def _gusty(length: int, random: Generator) -> Array:
    """Wind and traffic: two noises, each of which swells and fades."""
    first, second = (
        coloured(length, random)
        * np.exp(random.uniform(0.2, 0.9) * wander(length, 0.05 * 30 ** random.random(), random))
        for _ in range(2)
    )
    return mixed(first, second, random.uniform(0, 10))


def _babble(length: int, crowd: Sequence[Array], random: Generator) -> Array:
    babble = np.zeros(length)
    for _ in range(round(4 * 6 ** random.random())):
        voice = crowd[random.integers(len(crowd))]
        places = random.integers(len(voice)) + np.arange(length) * 2 ** random.normal(0, 0.15)
        said = np.interp(places % len(voice), np.arange(len(voice)), voice)
        babble += said * random.uniform(0.4, 1) / voice.std()
    if random.random() < 0.6:
        babble = fftconvolve(babble, _room(random))[:length]
    return _shaped(babble, _ripple(length, 4, random))


def _clatter(length: int, random: Generator) -> Array:
    """Knocks, drops and things that ring, over a little steady noise."""
    clatter, times = np.zeros(length), np.arange(RATE // 3) / RATE
    for start in random.integers(length, size=1 + int(length / RATE * 15 ** random.random())):
        sound = coloured(len(times), random)
        ringing = np.sin(2 * np.pi * np.outer(150 * 25 ** random.random(3), times)).sum(axis=0)
        sound = sound / sound.std() + random.choice([0, 2]) * ringing
        sound *= np.exp(random.normal() - times / (0.003 * 25 ** random.random()))
        clatter[start : start + len(times)] += sound[: length - start]
    return mixed(clatter, coloured(length, random), random.uniform(0, 20))


def knocked(samples: Array, random: Generator) -> Array:
    """With one knock, which may be far louder than the voice."""
    times = np.arange(RATE // 10) / RATE
    knock = coloured(len(times), random) * np.exp(-times / (0.0005 * 30 ** random.random()))
    knock *= np.abs(samples).max() / np.abs(knock).max() * 50 ** random.random()
    start, both = random.integers(len(samples)), samples.copy()
    both[start : start + len(knock)] += knock[: len(samples) - start]
    return both


def _tones(length: int, random: Generator) -> Array:
    """A motor or a fan, whose speed wavers."""
    hertz = (
        25 * 12 ** random.random() * (1 + 0.03 * random.random() ** 2 * wander(length, 1, random))
    )
    phase = 2 * np.pi * np.cumsum(hertz) / RATE
    tones = np.sum([np.sin(k * phase) * np.exp(random.normal()) / k for k in range(1, 9)], axis=0)
    return mixed(tones, coloured(length, random), random.uniform(-8, 10))


def _line(samples: Array, random: Generator) -> Array:
    """A telephone or a small loudspeaker, perhaps with a hiss of its own."""
    edges = random.uniform(180, 400), random.uniform(3000, 3800)
    band = butter(random.integers(2, 6), edges, "band", fs=RATE, output="sos")
    passed: Array = (sosfiltfilt if random.random() < 0.65 else sosfilt)(band, samples)
    if random.random() < 0.35:
        return mixed(passed, random.standard_normal(len(passed)), random.uniform(25, 55))
    return passed


def mixed(samples: Array, noise: Array, snr_db: float) -> Array:
    both: Array = samples + noise * (samples.std() / noise.std() * 10 ** (-snr_db / 20))
    return both


def _shaped(samples: Array, gain: Array) -> Array:
    """`gain` is given from 0 to 4 kHz, in any number of even steps."""
    size = fft.next_fast_len(len(samples), real=True)
    gain = np.interp(np.linspace(0, 1, size // 2 + 1), np.linspace(0, 1, len(gain)), gain)
    shaped: Array = fft.irfft(fft.rfft(samples, size) * gain, size)[: len(samples)]
    return shaped


def _ripple(length: int, decibels: float, random: Generator) -> Array:
    """A gain that wanders by about so many dB from one octave to the next."""
    hertz, knots = fft.rfftfreq(length, 1 / RATE), np.geomspace(40, RATE / 2, 9)
    gain: Array = np.interp(hertz, knots, 10 ** (random.normal(0, decibels, len(knots)) / 20))
    return gain
