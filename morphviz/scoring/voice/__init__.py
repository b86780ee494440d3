"""What the sound does at a moment, measured from the signal alone and for no detector."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Protocol

from morphviz.detectors.declare import RecordingStats
from morphviz.dsp import Array
from morphviz.scoring.voice import loudness, pulses
from morphviz.scoring.voice.background import Background, background_of
from morphviz.scoring.voice.creak import creak
from morphviz.scoring.voice.description import Description, Trait
from morphviz.scoring.voice.excerpt import Excerpt

__all__ = ["Description", "MeasuredSignal", "Trait", "correlation", "describe"]


class MeasuredSignal(Protocol):
    """Samples with their recording's statistics, such as the engine's `Signal`."""

    @property
    def samples(self) -> Array: ...

    @property
    def stats(self) -> RecordingStats: ...


def describe(
    recording: MeasuredSignal, time: float, pitch: float = math.nan, rival: float = math.nan
) -> Description:
    """The most specific trait, with the sentence of a second one if there is one.

    `pitch` is the likeliest pitch in Hz, or NaN if there is none or it is not known. `rival` is
    another that was found or offered there, which a formant may explain.
    """
    sound, background = Excerpt(recording.samples, time, pitch), background_of(recording.stats)
    found = list(islice(filter(None, _traits(sound, background, rival)), 2))
    if not found:
        regularity = pulses.regularity(sound, rival)
        if faint := loudness.faintness(sound, background):  # a soft voice, or a breath?
            return faint._replace(text=f"{faint.text} {regularity.text}")
        return pulses.formant(sound) or regularity
    return Description(found[0].kind, " ".join(trait.text for trait in found))


def correlation(recording: MeasuredSignal, time: float, pitch: float) -> float:
    """How well the wave repeats at about that pitch, from 0 to 1."""
    return pulses.correlation(Excerpt(recording.samples, time, pitch))


def _traits(sound: Excerpt, background: Background, rival: float) -> Iterator[Description | None]:
    """The most specific first. Echo, noise and creak stand alone, as they mislead the rest."""
    buried = loudness.echo(sound, background) or loudness.noise(sound, background)
    if alone := buried or creak(sound):
        yield alone
        return
    yield pulses.alternation(sound)
    yield None if math.isnan(rival) else pulses.formant(sound, rival)
    yield loudness.change(sound, background)
    yield pulses.glide(sound)
    yield pulses.hiss(sound)
