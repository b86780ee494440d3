"""Synthetic voices of known pitch, made without any of the product's code."""

import numpy as np
from scipy.signal import lfilter

FORMANTS = {
    "a": (730, 1090, 2440),
    "e": (530, 1840, 2480),
    "i": (270, 2290, 3010),
    "o": (570, 840, 2410),
    "u": (300, 870, 2240),
}


def vowel(pitch, seconds=0.6, rate=16000, sound="a"):
    """A source-filter vowel. `pitch` is a number in Hz, or an array with one value a sample."""
    f0 = np.full(round(seconds * rate), float(pitch)) if np.isscalar(pitch) else np.asarray(pitch)
    phase = 2 * np.pi * np.cumsum(f0) / rate
    harmonics = range(1, int(min(0.45 * rate, 3800) / f0.max()) + 1)
    samples = sum(np.sin(k * phase) / k for k in harmonics)
    for formant, bandwidth in zip(FORMANTS[sound], (90, 110, 170), strict=True):
        radius = np.exp(-np.pi * bandwidth / rate)
        poles = [1, -2 * radius * np.cos(2 * np.pi * formant / rate), radius**2]
        samples = lfilter([sum(poles)], poles, samples)
    return (0.5 * samples / np.abs(samples).max()).astype(np.float32)
