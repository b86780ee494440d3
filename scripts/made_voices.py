"""Synthetic sounds of the kinds that read speech lacks, with their true pitch, for a fit."""

import numpy as np
from numpy.random import Generator
from scipy.ndimage import uniform_filter1d
from scipy.signal import butter, fftconvolve, sosfilt

from benchmarks.speech import Utterance
from morphviz.contour import Reference, Track
from morphviz.dsp import FRAME_RATE, HOP, RATE, Array
from morphviz.dsp.frames import soft_edges
from morphviz.dsp.voice import (
    MODEL_RATE,
    Voice,
    glottal_flow,
    pitch_of,
    pulse_times,
    synthesise,
    tract_response,
)
from scripts.spoiling import coloured, knocked, mixed
from scripts.voice_changes import dynamics, swing, wander


def some(random: Generator) -> list[Utterance]:
    """About two minutes of them."""
    return [
        make(random)
        for make, count in ((notes, 24), (song, 20), (creak, 16), (no_voice, 10))
        for _ in range(count)
    ]


def notes(random: Generator) -> Utterance:
    """A synthetic voice that holds one note throughout, or sings a few, loud and soft."""
    count, usual = random.choice([1, 1, 2, 3, 4]), 60 * 2 ** random.uniform(-1.2, 4.2)
    sounds, pitches = [], []
    for _ in range(count):
        frames = random.integers(40, 80 + 120 // count)
        hertz = np.clip(usual * 2 ** random.normal(0, 0.3), 31, 1180)
        sound, f0 = _note(hertz, frames / FRAME_RATE, random)
        pause = random.choice([0, random.integers(5, 60)])
        sound *= soft_edges(len(sound), 0.5 / frames) * 10 ** -random.choice(
            [0, 1.7 * random.random()]
        )
        sounds += [sound, np.zeros(pause * RATE // FRAME_RATE)]
        pitches += [f0[:frames], np.full(pause, np.nan)]
    return _utterance(np.concatenate(sounds), np.concatenate(pitches))


def song(random: Generator) -> Utterance:
    """One synthetic breath, steady or with leaps and vibrato, whose level moves by up to 42 dB."""
    frames, usual = random.integers(80, 300), 75 * 2 ** random.uniform(0, 3.3)
    times, seconds = np.arange(frames + 1) / FRAME_RATE, frames / FRAME_RATE
    changes = np.cumsum(random.random(frames + 1) < random.choice([0, 0.025]))
    octaves = uniform_filter1d(random.normal(0, 0.3, frames + 1)[changes], random.integers(3, 12))
    vibrato = swing((frames + 1) * HOP, random)[::HOP]
    octaves += random.choice([0, random.uniform(0, 0.13)]) * vibrato
    planned = Track(times, np.clip(usual * 2**octaves, 62, 1100))
    pulses = pulse_times(planned, random.choice([0, random.uniform(0, 0.015)]), random)
    opening = random.uniform(0.25, 0.7) * MODEL_RATE / usual
    flow = glottal_flow(pulses, opening, opening * random.uniform(0.15, 0.5), seconds, RATE)
    sound = _through_a_tract(flow, random)[: len(flow)]
    sound = mixed(sound, random.standard_normal(len(sound)), random.uniform(8, 70))
    sound *= dynamics(len(sound), random) * soft_edges(len(sound), 0.5 / frames)
    pauses = random.choice([0, 1]) * random.integers(5, 70, 2)
    sound = np.pad(sound, pauses * HOP)
    sound = knocked(sound, random) if random.random() < 0.2 else sound
    f0 = np.pad(pitch_of(pulses, times[:-1]).f0, pauses, constant_values=np.nan)
    return _utterance(sound / np.abs(sound).max(), f0)


def creak(random: Generator) -> Utterance:
    """A synthetic syllable that falls into creak: slower, fainter and less even pulses."""
    frames, start = random.integers(25, 60), random.uniform(90, 240)
    times, seconds = np.arange(frames + 1) / FRAME_RATE, frames / FRAME_RATE
    into = np.clip((times / seconds - random.uniform(0.1, 0.5)) * random.uniform(1.5, 4), 0, 1)
    planned = Track(times, start * (max(start * random.uniform(0.4, 0.8), 48) / start) ** into)
    pulses = pulse_times(planned, random.uniform(0.01, 0.05), random)
    flow = glottal_flow(pulses, random.uniform(10, 35), random.uniform(2, 6), seconds, RATE)
    period = np.searchsorted(pulses, np.arange(len(flow)) / RATE, "right") - 1
    uneven = random.normal(0, 0.15, len(pulses)) + random.uniform(0, 0.3) * (
        np.arange(len(pulses)) % 2
    )
    flow *= np.exp((uneven - random.uniform(0.3, 2.5)) * np.interp(pulses, times, into))[period]
    sound = _through_a_tract(flow, random)
    pause = random.choice([2, random.integers(2, 50)])
    sound = np.pad(sound, pause * RATE // FRAME_RATE)
    f0 = np.pad(pitch_of(pulses, times[:-1]).f0, (pause, pause + 5), constant_values=np.nan)
    return _utterance(mixed(sound, coloured(len(sound), random), random.uniform(25, 55)), f0)


def no_voice(random: Generator) -> Utterance:
    """Noise alone, steady or in bursts, as in a whisper."""
    frames = random.integers(100, 300)
    x = coloured(frames * RATE // FRAME_RATE, random)
    if random.random() < 0.5:
        low = 150 * 16 ** random.random()
        edges = low, min(low * random.uniform(1.7, 4), 3900)
        x = sosfilt(butter(4, edges, "band", fs=RATE, output="sos"), x)
    if random.random() < 0.6:
        x *= np.maximum(wander(len(x), random.uniform(0.1, 0.3), random), 0.003)
    return _utterance(x, np.full(frames, np.nan))


def rumble(random: Generator) -> Utterance:
    """Four seconds of steady noise, from pink to brown."""
    spectrum = np.fft.rfft(random.standard_normal(4 * RATE))
    hertz = np.maximum(np.fft.rfftfreq(4 * RATE, 1 / RATE), random.uniform(10, 40))
    samples = np.fft.irfft(spectrum / hertz ** random.uniform(0.4, 1.1))
    return _utterance(samples / np.abs(samples).max(), np.full(4 * FRAME_RATE, np.nan))


def _through_a_tract(flow: Array, random: Generator) -> Array:
    first, second, third = random.uniform((280, 850, 2300), (950, 2200, 3000))
    tract = Voice(formants=(first, second, third), bandwidths=(80, 110, 170), tract="resonators")
    sound: Array = fftconvolve(np.diff(flow, prepend=0), tract_response(tract, 0.05, RATE))
    return sound


def _utterance(samples: Array, f0: Array) -> Utterance:
    reference = Reference(np.arange(len(f0)) / FRAME_RATE, f0, np.ones(len(f0), bool))
    return Utterance("synthetic", samples.astype(np.float32), RATE, reference)


def _note(hertz: float, seconds: float, random: Generator) -> tuple[Array, Array]:
    if random.random() < 0.4:  # a tone of a few harmonics, or of many
        times, lowest = np.arange(round(seconds * RATE)) / RATE, random.choice([1, 1, 2])
        numbers = np.arange(lowest, min(lowest + 2 ** random.integers(6), 3800 / hertz))[:, None]
        if lowest > 1 and len(numbers) < 3:
            numbers = np.ones((1, 1))
        numbers = numbers[:: 2 if lowest == 1 and random.random() < 0.3 else 1]
        waves = np.sin(2 * np.pi * hertz * numbers * times) / numbers ** random.uniform(0, 1.5)
        return waves.sum(axis=0) / waves.sum(axis=0).max(), np.full(len(times), hertz)
    first, second, third = random.uniform((270, 850, 2300), (850, 2300, 3000))
    voice = Voice(
        f0=hertz,
        glide=random.choice([0, random.normal(0, 2)]),
        jitter=random.choice([0, random.uniform(0, 0.015)]),
        formants=(first, second, third),
        bandwidths=(random.uniform(50, 120), 110, 170),
        N1=random.uniform(10, 50),
        N2=random.uniform(3, 12),
        tract="resonators",
    )
    sound, true = synthesise(voice, seconds, RATE, random.integers(1 << 30))
    return sound, true.f0
