"""A source-filter voice whose pitch is known exactly.

The chain is Fig. 5 of Bae and Ann, "The High Speed Pitch Extraction of Speech Signals Using the
Area Comparison Method": impulse train, glottal pulse, vocal tract, lip radiation. The tract is
either their first formant alone or three resonators.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import soxr
from scipy import fft

from morphviz.contour import Track
from morphviz.dsp import FRAME_RATE, Array

MODEL_RATE = 10_000  # the paper's rate, at which N1 and N2 count samples
_OVERSAMPLING = 4  # the pulse has a corner, which would alias
_PEAK = 0.5


@dataclass(frozen=True)
class Voice:
    """The defaults are the paper's: a 6 ms period and one formant at 500 Hz."""

    f0: float = 1000 / 6  # Hz, at the start
    glide: float = 0.0  # semitones from the start to the end
    jitter: float = 0.0  # standard deviation of each period, as a share of it
    formants: tuple[float, float, float] = (500.0, 1500.0, 2500.0)  # Hz
    bandwidths: tuple[float, float, float] = (50.0, 110.0, 170.0)  # Hz
    N1: float = 13  # the glottis opens for this many samples at 10 kHz
    N2: float = 4  # and closes for this many
    noise: float = 0.0  # white noise, as a share of the voice's RMS level
    tract: Literal["paper", "resonators"] = "paper"  # "paper" uses the first formant only
    lips: bool = True


def rosenberg(n: Array, N1: float, N2: float) -> Array:
    """The glottal pulse g(n) at sample numbers `n`, which may be fractional."""
    opening = (1 - np.cos(np.pi / N1 * n)) / 2
    closing = np.cos(np.pi / (2 * N2) * (n - N1))
    return np.where((n < 0) | (n > N1 + N2), 0, np.where(n <= N1, opening, closing))


def first_formant(t: Array, F1: float, B: float) -> Array:
    """h(t) = 4B / (π − 4πB²t²) · cos(πBt) · cos(2πF₁t − π/2), at times `t` in seconds."""
    # The first two factors are a sum of two sincs, which has no 0/0 at t = 1/(2B).
    envelope = B * (np.sinc(B * t + 0.5) + np.sinc(B * t - 0.5))
    response: Array = envelope * np.sin(2 * np.pi * F1 * t)
    return response


def lip_radiation(samples: Array) -> Array:
    """The filter 1 − z⁻¹."""
    return np.diff(samples, prepend=0)


def glottal_pulse(voice: Voice, seconds: float, rate: float = MODEL_RATE) -> Array:
    """The first `seconds` of g."""
    return rosenberg(_times(seconds, rate) * MODEL_RATE, voice.N1, voice.N2)


def tract_response(voice: Voice, seconds: float, rate: float = MODEL_RATE) -> Array:
    """The first `seconds` of h, the vocal tract's answer to an impulse."""
    t = _times(seconds, rate)
    if voice.tract == "paper":
        return first_formant(t, voice.formants[0], voice.bandwidths[0])
    return _resonate((t == 0).astype(float), voice, rate)


def pulse_response(voice: Voice, seconds: float, rate: float = MODEL_RATE) -> Array:
    """The first `seconds` of h ∗ g. With `seconds` = 1 / f0 it is the paper's one period."""
    pulse, response = glottal_pulse(voice, seconds, rate), tract_response(voice, seconds, rate)
    size = fft.next_fast_len(2 * len(pulse), real=True)
    convolved: Array = fft.irfft(fft.rfft(pulse, size) * fft.rfft(response, size), size)
    return convolved[: len(pulse)]


def synthesise(
    voice: Voice, seconds: float = 1.0, rate: int = 16_000, seed: int = 0
) -> tuple[Array, Track]:
    """The voice's float32 samples, and its exact pitch every 10 ms."""
    random = np.random.default_rng(seed)
    pulses = impulse_train(voice, seconds, random)
    if voice.tract == "paper":
        samples = _paper_periods(voice, pulses, seconds, rate)
    else:
        samples = _resonate(glottal_flow(pulses, voice.N1, voice.N2, seconds, rate), voice, rate)
    if voice.lips:
        samples = lip_radiation(samples)
    samples = samples + voice.noise * samples.std() * random.standard_normal(len(samples))
    samples *= _PEAK / (np.abs(samples).max() or 1)
    times = np.arange(np.ceil(seconds * FRAME_RATE)) / FRAME_RATE
    return samples.astype(np.float32), pitch_of(pulses, times)


def impulse_train(voice: Voice, seconds: float, random: np.random.Generator) -> Array:
    """When each of the voice's periods starts, with its glide and jitter."""
    times = np.arange(np.ceil(seconds * FRAME_RATE) + 1) / FRAME_RATE
    planned = Track(times, voice.f0 * 2 ** (voice.glide / 12 * times / seconds))
    return pulse_times(planned, voice.jitter, random)


def pulse_times(planned: Track, jitter: float, random: np.random.Generator) -> Array:
    """When each period starts, in seconds, from 0 to beyond the end of the planned contour."""
    step = 1 / MODEL_RATE
    spare = 3 / planned.f0[-1]
    middles = np.arange(step / 2, planned.times[-1] + spare, step)
    cycles = np.concatenate([[0], np.cumsum(np.interp(middles, planned.times, planned.f0)) * step])
    lengths = np.clip(1 + jitter * random.standard_normal(2 * int(cycles[-1])), 0.5, 1.5)
    starts = np.concatenate([[0], np.cumsum(lengths)])
    pulses: Array = np.interp(starts[starts <= cycles[-1]], cycles, np.arange(len(cycles)) * step)
    return pulses


def pitch_of(pulses: Array, times: Array) -> Track:
    """One over each period, placed at its middle and read at `times`."""
    return Track(times, np.interp(times, (pulses[:-1] + pulses[1:]) / 2, 1 / np.diff(pulses)))


def glottal_flow(pulses: Array, N1: float, N2: float, seconds: float, rate: int) -> Array:
    """A train of Rosenberg pulses. One that is longer than its period is squeezed to fit."""
    period, elapsed = _place_in_period(pulses, seconds, rate)
    speeds = np.maximum(MODEL_RATE, (N1 + N2) / np.diff(pulses))
    return _decimate(rosenberg((elapsed * speeds[period]).astype(np.float32), N1, N2))


def _paper_periods(voice: Voice, pulses: Array, seconds: float, rate: int) -> Array:
    """Each period is h ∗ g, cut at the next pulse.

    The paper's h rings for 30 ms. Added up over many periods it would leave a bare tone at F₁.
    """
    _, elapsed = _place_in_period(pulses, seconds, rate)
    longest, fine_rate = np.diff(pulses).max(), rate * _OVERSAMPLING
    period = pulse_response(voice, longest, fine_rate)
    return _decimate(np.interp(elapsed, _times(longest, fine_rate), period))


def _resonate(samples: Array, voice: Voice, rate: float) -> Array:
    """Three two-pole resonators in a row, each with a gain of 1 at 0 Hz."""
    ringing = round(3 * rate / min(voice.bandwidths))  # by then it has fallen by 80 dB
    size = fft.next_fast_len(len(samples) + ringing, real=True)
    spectrum = fft.rfft(samples.astype(np.float64), size)
    delay = np.exp(-2j * np.pi / size * np.arange(len(spectrum)))
    for formant, bandwidth in zip(voice.formants, voice.bandwidths, strict=True):
        radius = np.exp(-np.pi * bandwidth / rate)
        a1, a2 = -2 * radius * np.cos(2 * np.pi * formant / rate), radius**2
        spectrum *= (1 + a1 + a2) / (1 + delay * (a1 + a2 * delay))
    filtered: Array = fft.irfft(spectrum, size)[: len(samples)]
    return filtered


def _place_in_period(pulses: Array, seconds: float, rate: int) -> tuple[Array, Array]:
    """For each oversampled instant: which period it is in, and the seconds since that began."""
    t = np.arange(round(seconds * rate) * _OVERSAMPLING) / (rate * _OVERSAMPLING)
    period = np.repeat(np.arange(len(pulses) - 1), np.diff(np.searchsorted(t, pulses)))
    return period, t - pulses[period]


def _decimate(samples: Array) -> Array:
    decimated: Array = soxr.resample(samples.astype(np.float32), _OVERSAMPLING, 1)
    return decimated


def _times(seconds: float, rate: float) -> Array:
    return np.arange(round(seconds * rate)) / rate
