"""Taking steady noise and hum off the sound, before a detector's own stages."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from morphviz.detectors.declare import (
    Curve,
    Frames,
    Number,
    Switch,
    stage,
)
from morphviz.detectors.parts.noise_floor import NoiseFloor, is_denoising, noise_floor
from morphviz.dsp import FRAME_RATE, HOP, RATE, Array, floor, stft
from morphviz.dsp.clicks import limit_clicks
from morphviz.dsp.filters import remove_dc

_DRIFT_PERIOD = RATE // 20


DENOISE = Switch(
    name="denoise",
    label="Take off noise",
    help="Takes steady noise and hum off the sound first. A held note is spared.",
    default=False,
)
SUBTRACTION = Number(
    name="subtraction",
    label="Subtraction",
    help="How many times the noise floor is taken off. More leaves less noise, and less voice.",
    default=1.5,
    low=0,
    high=6,
    step=0.1,
    when=is_denoising,
)
BAND_WEIGHTS = Switch(
    name="band_weights",
    label="Band weights",
    help="Weakens the bands that are mostly noise, and lifts those that a telephone line has cut.",
    default=True,
    when=is_denoising,
)


@dataclass(frozen=True, eq=False)
class Spectra(Frames):
    """`values` are power."""

    parts: Array  # each bin's real and imaginary part, in turn


@stage("Without clicks", "the sound, clipped at 7 × the swing that lasts 50 ms", when=is_denoising)
def declicked(sound: Curve) -> Curve:
    """A knock would spread over the frames around it, and hide a soft voice there."""
    return sound.like(limit_clicks(sound.values))


@stage("Frames' spectra", "$S(f)$ of 40 ms Hann frames", when=is_denoising)
def frame_spectra(declicked: Curve) -> Spectra:
    """Noise and voice overlap in time, but seldom in time and frequency at once."""
    spectra = stft.spectra(remove_dc(declicked.values, _DRIFT_PERIOD))
    times = (declicked.first // HOP + np.arange(len(spectra))) / FRAME_RATE
    return Spectra(times, stft.power_of(spectra), stft.HERTZ, spectra.view(np.float32))


@stage("Spectrogram", "$|S(f)|²$", unit="dB", when=is_denoising)
def noisy_spectrogram(frame_spectra: Spectra, noise_floor: NoiseFloor) -> Frames:
    """Steady noise is an even haze here, and hum a set of level lines. A voice comes and goes."""
    return _picture(frame_spectra.times, frame_spectra.values, noise_floor)


@stage("Floor", "$N(f)$ at each moment", unit="dB", when=is_denoising)
def floor_spectrogram(frame_spectra: Spectra, noise_floor: NoiseFloor) -> Frames:
    """The floor moves gradually from one stretch to the next. A held note is no part of it."""
    noise = noise_floor.at(frame_spectra.times, noise_floor.noise)
    everywhere = np.broadcast_to(noise, frame_spectra.values.shape)
    return _picture(frame_spectra.times, everywhere, noise_floor)


@stage(
    "What is left",
    r"$G(f) = 1 − subtraction · \frac{N(f)}{|S(f)|²}$, times the band's weight",
    unit="dB",
    when=is_denoising,
)
def clean_spectrogram(
    frame_spectra: Spectra, noise_floor: NoiseFloor, *, subtraction: float, band_weights: bool
) -> Frames:
    """What stands well over the floor is kept, and the rest loses 20 dB, or more if it is hum. A
    band's weight is the share of it that is voice in the loud frames.
    """
    gains = _gains(frame_spectra, noise_floor, subtraction, band_weights)
    return _picture(frame_spectra.times, frame_spectra.values * gains**2, noise_floor)


@stage("Without the noise", "$G(f) · S(f)$, turned back into sound", when=is_denoising)
def denoised(
    sound: Curve,
    frame_spectra: Spectra,
    noise_floor: NoiseFloor,
    *,
    subtraction: float,
    band_weights: bool,
) -> Curve:
    """This is the sound that the detector works on. Listen to it beside the recording."""
    gains = _gains(frame_spectra, noise_floor, subtraction, band_weights)
    spectra = frame_spectra.parts.view(np.complex64) * gains
    return sound.like(stft.sound_of(spectra, len(sound.values)))


def _gains(spectra: Spectra, noise_floor: NoiseFloor, subtraction: float, weighs: bool) -> Array:
    at = partial(noise_floor.at, spectra.times)
    noise, least = at(noise_floor.noise), at(noise_floor.least_gains)
    gains = floor.gains(spectra.values, noise, least, subtraction)
    if weighs:
        gains *= at(noise_floor.weights)
    return gains


def _picture(times: Array, power: Array, noise_floor: NoiseFloor) -> Frames:
    return Frames(times, 10 * np.log10(power / np.float32(noise_floor.loud) + 1e-12), stft.HERTZ)


PARAMETERS = (DENOISE, SUBTRACTION, BAND_WEIGHTS)
PICTURES = (noisy_spectrogram, floor_spectrogram, clean_spectrogram)
STAGES = (noise_floor, declicked, frame_spectra, *PICTURES, denoised)
