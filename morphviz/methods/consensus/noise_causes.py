"""Frames that are wrong because of steady noise, or because of taking it off."""

import math

import numpy as np

from morphviz.dsp import stft
from morphviz.dsp.floor import TINY
from morphviz.methods.consensus.recording import BandLevels
from morphviz.plugin import Cause, Frames, NoiseFloor, Probe, is_right

_LOW_HARMONICS = (stft.HERTZ >= 50) & (stft.HERTZ <= 1000)
_DROWNED_DB = 3
_NEAR_QUIET = 2  # times the quiet level


def drowned(probe: Probe, true: float) -> Cause | None:
    """A voice that hardly rises over the floor goes with the noise, or is lost in it."""
    if not probe.settings["denoise"] or (over := _over_the_floor(probe)) > _DROWNED_DB:
        return None
    opening = f"Under 1 kHz the frame is only {max(over, 0):.0f} dB over the noise floor"
    if is_right(probe.retried(subtraction=0).at("contour"), true):
        text = f"{opening}, so the voice is taken off with the noise."
        return Cause(text, "clean_spectrogram", "subtraction")
    return Cause(f"{opening}, so the noise hides the voice.", "floor_spectrogram")


def left_in(probe: Probe, taken: float) -> Cause | None:
    """A pitch in a pause that is no louder than the recording's quietest frames."""
    levels, settings = probe.get("band_levels", BandLevels), probe.settings
    found = f"The steady sound in the pauses passes for a voice at {taken:.0f} Hz"
    if settings["denoise"] and _over_the_floor(probe) < _DROWNED_DB:
        more = min(2 * settings["subtraction"] + 1, 6)
        if math.isnan(probe.retried(subtraction=more).at("contour")):
            return Cause(f"{found}: too much of it is left.", "clean_spectrogram", "subtraction")
    is_steady = probe.at("level") < _NEAR_QUIET * levels.quiet / levels.loud
    if is_steady and not settings["denoise"] and math.isnan(probe.retried(denoise=True).at("path")):
        return Cause(f"{found}, and it is not taken off.", "level", "denoise")
    return None


def _over_the_floor(probe: Probe) -> float:
    """In dB."""
    spectra, floor = probe.get("frame_spectra", Frames), probe.get("noise_floor", NoiseFloor)
    power = spectra.values[np.abs(spectra.times - probe.time).argmin()]
    noise = floor.at(np.array([probe.time]), floor.noise)[0]
    heard, steady = (float(each[_LOW_HARMONICS].sum() + TINY) for each in (power, noise))
    return 10 * math.log10(heard / steady)
