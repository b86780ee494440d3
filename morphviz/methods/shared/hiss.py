"""Whether a recording is mere hiss, for the detectors that have no test of periodicity."""

from dataclasses import dataclass

import numpy as np

from morphviz.dsp import Array
from morphviz.plugin import RATE, Cause, Fact, Probe, RecordingStats, fact

HISS_ONLY = "unvoiced: nothing in the recording repeats more than hiss does"

_STRETCH = RATE // 8
_LAGS = slice(round(RATE / 1200), round(RATE / 30) + 1)  # all periods that the sliders allow
_FFT_SIZE = 1280  # a stretch and the longest lag
_CHANCE = 6  # standard deviations of the autocorrelation of white noise


@dataclass(frozen=True, eq=False)
class Content(Fact):
    is_hiss: bool


@fact("Hiss only", "no 125 ms of the recording repeats more than white noise does by chance")
def content(recording_stats: RecordingStats) -> Content:
    """Thresholds follow the recording's level, so a recording of mere hiss would count as loud."""
    loudest, length = recording_stats.loudest, min(_STRETCH, len(recording_stats.loudest))
    stretches = loudest[: len(loudest) // length * length].reshape(-1, length)
    strongest = np.einsum("ij,ij->i", stretches, stretches).argmax()  # nearly always settles it
    looks = stretches[strongest, None], stretches, loudest[None, -length:]
    return Content(not any(map(_beats_chance, looks)))


def _beats_chance(stretches: Array) -> bool:
    count = stretches.shape[1]
    centred = stretches - stretches.sum(axis=1, keepdims=True, dtype=np.float64) / count
    correlations = np.fft.irfft(np.abs(np.fft.rfft(centred, _FFT_SIZE)) ** 2)
    chance = _CHANCE / count**0.5 * correlations[:, :1]
    return bool((correlations[:, _LAGS] > chance).any())


def hiss_cause(probe: Probe, stage: str) -> Cause | None:
    if probe.get("content", Content).is_hiss:
        return Cause("Nothing in the recording repeats more than hiss does.", stage)
    return None
