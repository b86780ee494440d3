"""The eight field conditions: speech as it is recorded in noise, in rooms and on the telephone.

Spoilt speech is at 16 kHz, and ratios are against each file's overall level. The files take the
noises, rooms and hums in turn, each with its own seed. The reference stays that of clean speech.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import soxr
from scipy.signal import butter, fftconvolve, sosfiltfilt

import morphviz
from benchmarks.speech import CLEAN, CLICKS, WHITE, Utterance, read_folder
from morphviz.batch.folders import find_sounds
from morphviz.dsp import FRAME_RATE, Array, degrade

RATE = 16_000
NOISE, LOUD_NOISE, ROOM = "Noise 10 dB", "Noise 0 dB", "Room"
TELEPHONE, HUM, CLASSROOM = "Telephone", "Hum 20 dB", "Classroom"
EIGHT = (CLEAN, WHITE, NOISE, LOUD_NOISE, ROOM, TELEPHONE, HUM, CLASSROOM)
MEAN = "Mean"
SECOND_SPEAKER = "Second speaker, 26 dB down"
# Voices with references of their own, as (folder, Fmin). Creak falls below the usual range.
VOICES = {"Singing": ("sung", 60), "Creak": ("creak", 40)}

_RECORDED = (NOISE, LOUD_NOISE, ROOM, CLASSROOM)
_HUMS_HZ = (50, 60, 100, 120)
_DIRECT_SOUND = RATE // 1000  # where it lies in a room's file
_SECOND_SPEAKER_DB = 26
_TELEPHONE = butter(4, (300, 3400), "band", fs=RATE, output="sos")


@dataclass(frozen=True, eq=False)
class Field:
    """Recorded noises, the impulse responses of real rooms, and other voices."""

    noises: list[Array] = field(default_factory=list)
    rooms: list[Array] = field(default_factory=list)
    voices: dict[str, list[Utterance]] = field(default_factory=dict)

    @classmethod
    def read(cls, folder: Path) -> "Field":
        """From a folder that has the folders noise/ and rooms/, and perhaps those of `VOICES`."""
        places = {name: folder / place for name, (place, _) in VOICES.items()}
        voices = {name: read_folder(place) for name, place in places.items() if place.is_dir()}
        return cls(_sounds(folder / "noise"), _sounds(folder / "rooms"), voices)

    @property
    def conditions(self) -> tuple[str, ...]:
        """The `EIGHT`, or the four that need nothing recorded."""
        return tuple(c for c in EIGHT if (self.noises and self.rooms) or c not in _RECORDED)

    def spoilt(self, speech: Sequence[Utterance], condition: str) -> list[Utterance]:
        """The speech under one of the `EIGHT`, with clicks or as a second speaker."""
        if condition == CLEAN:
            return list(speech)
        if condition == SECOND_SPEAKER:
            return [_beside_a_louder(speech, turn) for turn in range(len(speech))]
        heard = (
            self._spoil(soxr.resample(u.samples, u.rate, RATE), condition, turn)
            for turn, u in enumerate(speech)
        )
        return [
            replace(u, samples=samples.astype(np.float32), rate=RATE)
            for u, samples in zip(speech, heard, strict=True)
        ]

    def _spoil(self, samples: Array, condition: str, turn: int) -> Array:
        if condition in (ROOM, CLASSROOM):
            room = self.rooms[turn % len(self.rooms)]
            samples = fftconvolve(samples, room)[_DIRECT_SOUND:][: len(samples)]
        if condition in (NOISE, LOUD_NOISE, CLASSROOM):
            ratio = {NOISE: 10, LOUD_NOISE: 0, CLASSROOM: 15}[condition]
            noise = self.noises[turn % len(self.noises)]
            return degrade.recorded_noise(samples, RATE, ratio, noise, turn)
        if condition == WHITE:
            return degrade.white_noise(samples, RATE, 0, turn)
        if condition == HUM:
            return degrade.mains_hum(samples, RATE, 20, _HUMS_HZ[turn % len(_HUMS_HZ)], turn)
        if condition == TELEPHONE:
            return np.asarray(sosfiltfilt(_TELEPHONE, samples))
        if condition == CLICKS:
            return degrade.clicks(samples, RATE, 10, turn)
        if condition != ROOM:
            raise ValueError(f"There is no condition {condition!r}.")
        return samples


def _beside_a_louder(speech: Sequence[Utterance], turn: int) -> Utterance:
    """After or before as long a turn of someone else, who is not scored."""
    own = speech[turn]
    others = [u for u in speech if u.speaker != own.speaker] or speech
    other = others[turn * 37 % len(others)]  # a stride that meets every speaker
    hop = own.rate / FRAME_RATE
    length = round(len(own.samples) // hop * hop)
    loud = np.resize(soxr.resample(other.samples, other.rate, own.rate), length)
    quiet = own.samples * loud.std() / own.samples.std() * 10 ** (-_SECOND_SPEAKER_DB / 20)
    if turn % 2:
        return replace(own, samples=np.r_[quiet, loud].astype(np.float32))
    later = replace(own.reference, times=own.reference.times + length / own.rate)
    return replace(own, samples=np.r_[loud, quiet].astype(np.float32), reference=later)


def _sounds(folder: Path) -> list[Array]:
    sounds = (morphviz.load(path) for path in find_sounds(folder))
    return [soxr.resample(sound.samples, sound.rate, RATE) for sound in sounds]
