"""What doubt is fitted and tested on: recordings, spoilt in many ways, and contours of each.

The speakers are dealt into folds, and each fold has noises and a room of its own. Leaving a fold
out therefore leaves out its speakers, its noises and its room together.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import soxr
from scipy.signal import lfilter

from benchmarks import conditions, peers
from benchmarks.speech import CLEAN, Utterance, read_folder
from morphviz.contour import Track, estimate_at
from morphviz.detectors import configure
from morphviz.dsp import RATE, Array, degrade, frames, lpc
from morphviz.engine.analysis import Analysis
from morphviz.engine.evidence import gather_evidence
from morphviz.engine.signal import Signal
from morphviz.scoring.doubt.evidence import Evidence
from morphviz.scoring.voice_range import VoiceRange
from scripts import made_voices, voice_changes

FOLDS = 4
WHITE, SUNG, CREAK, WHISPER, OTHER = "White 10 dB", "Sung", "Creak", "Whisper", "Other"
CHANGING = "Changing level"
TESTED = ("consensus", "morph-time", peers.PRAAT)  # Praat is never fitted on

_HARDER = [c for c in conditions.EIGHT if c not in (CLEAN, conditions.NOISE)]
_SPEEDS = (0.45, 2.4, 3.2)  # a recording played at these speeds leaves the usual range
_SONGS = 15  # synthetic ones, a fold
_WHISPER_FRAME_S = 0.025
_ORDINARY_VOICE = VoiceRange(np.array([160.0]))
_WIDE = ("consensus", "yin", "consensus", "segment-path")
# Contours that are good and bad in other ways than the tested ones
_OTHERS = (
    *(
        (name, "paper", {})
        for name in ("area", "segment-path", "yin", "cepstrum", "morph-spectrum")
    ),
    *((name, "refined", {}) for name in ("autoc", "cepstrum", "morph-spectrum", "morph-time")),
    ("segment-path", "refined", {"fmin": 40, "fmax": 900}),
    ("consensus", "paper", {"fmin": 40, "fmax": 1000}),
    ("consensus", "paper", {"fmin": 140}),
    ("consensus", "paper", {"fmax": 170}),
)


@dataclass(frozen=True, eq=False)
class Case:
    fold: int
    condition: str
    utterance: Utterance
    evidence: Evidence
    contours: dict[str, Track]


def cases(data: Path) -> Iterator[Case]:
    """`data` has the folders speech/ and field/, with noise/, rooms/, sung/ and creak/ in that."""
    random, praat = np.random.default_rng(0), peers.praat()
    for turn, (fold, condition, heard) in enumerate(_recordings(data)):
        analysis = Analysis(Signal.of(heard.samples, heard.rate))
        # Half of the voices out of range stand for a lone cry or creak amid ordinary speech.
        is_lone = condition == OTHER and turn % 2
        evidence = gather_evidence(analysis, voice=_ORDINARY_VOICE if is_lone else None)
        contours = {name: analysis.track(configure(name)) for name in TESTED[:2]}
        other = analysis.track(configure(*_OTHERS[turn % len(_OTHERS)]))
        contours[OTHER] = _mangled(contours["consensus"], random) if turn % 5 == 0 else other
        if condition == OTHER:
            wide = configure(_WIDE[turn // 2 % len(_WIDE)], "refined", {"fmin": 35, "fmax": 1100})
            contours["wide"] = analysis.track(wide)
        else:
            times, its_own = other.times, praat(heard.samples, heard.rate)
            contours[peers.PRAAT] = Track(times, estimate_at(its_own, times))
        yield Case(fold, condition, heard, evidence, contours)


def _recordings(data: Path) -> Iterator[tuple[int, str, Utterance]]:
    field, random = conditions.Field.read(data / "field"), np.random.default_rng(1)
    for fold, speech in enumerate(_dealt(read_folder(data / "speech"))):
        own = conditions.Field(field.noises[fold::FOLDS], field.rooms[fold::FOLDS])
        for condition in (CLEAN, conditions.NOISE):
            yield from ((fold, condition, each) for each in own.spoilt(speech, condition))
        for seed, each in enumerate(speech):
            noisy = degrade.white_noise(each.samples, each.rate, 10, seed)
            yield fold, WHITE, replace(each, samples=noisy)
        for turn, condition in enumerate(_HARDER):
            yield from (
                (fold, condition, each) for each in own.spoilt(speech[turn % 3 :: 3], condition)
            )
        second = conditions.SECOND_SPEAKER
        yield from ((fold, second, each) for each in own.spoilt(speech, second)[::2])
        yield from ((fold, CHANGING, _with_dynamics(each, random)) for each in speech[1::3])
        yield from ((fold, CHANGING, made_voices.song(random)) for _ in range(_SONGS))
        yield from ((fold, WHISPER, _whispered(each)) for each in speech[1::5])
        for turn, speed in enumerate(_SPEEDS):
            yield from (
                (fold, OTHER, _played_at(each, speed))
                for each in speech[turn :: 2 if speed > 1 else 4]
            )
    for condition in (SUNG, CREAK):
        voices = read_folder(data / "field" / condition.lower())
        # These are named CORPUS-SPEAKER-PIECE.
        named = [replace(each, speaker=re.sub(r"-[^-]*$", "", each.speaker)) for each in voices]
        for fold, dealt in enumerate(_dealt(named)):
            yield from ((fold, condition, each) for each in dealt)


def _dealt(speech: list[Utterance]) -> list[list[Utterance]]:
    speakers = sorted({each.speaker for each in speech})
    return [[u for u in speech if u.speaker in speakers[fold::FOLDS]] for fold in range(FOLDS)]


def _played_at(heard: Utterance, speed: float) -> Utterance:
    reference = heard.reference
    reference = replace(reference, times=reference.times / speed, f0=reference.f0 * speed)
    return replace(heard, rate=round(heard.rate * speed), reference=reference)


def _with_dynamics(heard: Utterance, random: np.random.Generator) -> Utterance:
    samples = soxr.resample(heard.samples, heard.rate, RATE)
    gain = voice_changes.dynamics(len(samples), random)
    return replace(heard, samples=(samples * gain / gain.max()).astype(np.float32), rate=RATE)


def _whispered(heard: Utterance) -> Utterance:
    """Noise through the speech's own formants, which can pass for a high pitch."""
    rate, size = heard.rate, round(_WHISPER_FRAME_S * heard.rate)
    centres, random = np.arange(0, len(heard.samples), size // 2), np.random.default_rng(0)
    cut = frames.cut_frames(heard.samples, centres, size) * frames.hann(size)
    filters, _ = lpc.predictor(cut, rate // 1000 + 2)
    whisper = np.zeros(len(heard.samples) + 2 * size)
    for start, frame, tract in zip(centres, cut, filters, strict=True):
        noise = lfilter([1, -1], tract, random.standard_normal(2 * size))[size:]
        whisper[start : start + size] += noise / noise.std() * frame.std() * frames.hann(size)
    silent = replace(heard.reference, f0=np.full(len(heard.reference.f0), np.nan))
    return replace(heard, samples=whisper[size // 2 :][: len(heard.samples)], reference=silent)


def _mangled(track: Track, random: np.random.Generator) -> Track:
    """With stretches moved, dropped and held through pauses, as an unknown tool might have."""
    f0: Array = track.f0.copy()
    for start in random.integers(0, len(f0), len(f0) // 60):
        stretch = slice(start, start + random.integers(2, 60))
        factor = random.choice([0.5, 2, 0.67, 1.35, np.nan, 0])
        f0[stretch] = f0[stretch] * factor if factor else random.uniform(70, 400)
    return Track(track.times, f0)
