"""What can be heard, as streams: the recording, a waveform stage, or the pitch as a hum."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from morphviz.detectors.declare import Curve, Settings
from morphviz.dsp import RATE, Array
from morphviz.dsp.hum import hum_chunks
from morphviz.engine.analysis import BLOCK_S, Analysis
from morphviz.engine.jobs import Progress
from morphviz.engine.signal import Signal
from morphviz.engine.tasks import Task
from morphviz.errors import MorphvizError
from morphviz.files.sound import Sound
from morphviz.workspace.corrections import Corrections
from morphviz.workspace.view import Span

_HUM_PIECE_S = 32  # the contour is computed this far ahead of the playhead
_HUM_UNDER_VOICE = 0.6


class Audio(NamedTuple):
    chunks: Callable[[], Iterator[Array]]  # may be called on any thread, and again for a loop
    rate: int


def recording_audio(sound: Sound, span: Span) -> Audio:
    """The file itself, at its own rate."""
    count = round(span.end * sound.rate) - round(span.start * sound.rate)
    return Audio(lambda: _first(sound.chunks(span.start), count), sound.rate)


def signal_audio(signal: Signal, span: Span) -> Audio:
    """What the detectors hear."""

    def chunks() -> Iterator[Array]:
        gain = 1 / max(_peak(signal), 1)  # added noise may exceed full scale
        for piece in _pieces(span, BLOCK_S):
            yield gain * signal.samples[round(piece.start * RATE) : round(piece.end * RATE)]

    return Audio(chunks, RATE)


def stage_audio(signal: Signal, settings: Settings, name: str, span: Span) -> Audio:
    def chunks() -> Iterator[Array]:
        analysis = Analysis(signal)
        for piece in _pieces(span, BLOCK_S):
            curve = analysis.stage(settings, name, *piece)
            assert isinstance(curve, Curve)
            yield np.nan_to_num(curve.values).astype(np.float32)

    return Audio(chunks, waveform_rates(settings)[name])


def no_louder_than(signal: Signal, audio: Audio) -> Audio:
    """A stage such as three-level clipping is at full scale, however quiet the voice is."""

    def chunks() -> Iterator[Array]:
        most = min(_peak(signal), 1)
        for chunk in audio.chunks():
            yield chunk * min(most / (float(np.abs(chunk).max(initial=0)) or 1), 1)

    return Audio(chunks, audio.rate)


def hum_audio(
    signal: Signal, settings: Settings, corrections: Corrections, span: Span, with_voice: bool
) -> Audio:
    def chunks() -> Iterator[Array]:
        analysis, peak = Analysis(signal), _peak(signal) or 1
        for piece in _pieces(span, _HUM_PIECE_S):
            track = corrections.over(analysis.track(settings, *piece))
            at = round(piece.start * RATE)
            for hum in hum_chunks(track.times, track.f0, RATE, *piece):
                if with_voice:
                    voice = signal.samples[at : at + len(hum)]
                    hum = _HUM_UNDER_VOICE * (hum[: len(voice)] + voice / peak)
                at += len(hum)
                yield hum

    return Audio(chunks, RATE)


def waveform_rates(settings: Settings) -> dict[str, int]:
    """The stages that are waveforms, with their sample rates, found on a moment of silence."""
    stages = Analysis(Signal.of(np.zeros(RATE // 10), RATE)).stages(settings)
    return {n: v.rate for n, v in stages.items() if isinstance(v, Curve) and v.is_waveform}


@dataclass(frozen=True)
class FindWaveforms(Task[dict[Hashable, list[str]]]):
    """Which stages can be heard, by `waveform_key`. It takes running them to know."""

    keys: frozenset[Hashable]
    settings: tuple[Settings, ...] = field(compare=False)

    @classmethod
    def of(cls, *settings: Settings) -> "FindWaveforms":
        distinct = {waveform_key(each): each for each in settings}
        return cls(frozenset(distinct), tuple(distinct.values()))

    def steps(self, progress: Progress) -> Iterator[dict[Hashable, list[str]]]:
        found: dict[Hashable, list[str]] = {}
        for each in self.settings:
            with suppress(MorphvizError):  # a stage that fails is the picture's to report
                found[waveform_key(each)] = list(waveform_rates(each))
        yield found


def waveform_key(settings: Settings) -> Hashable:
    return settings.detector, tuple(filter(settings.is_on, settings.detector.stage))


def _peak(signal: Signal) -> float:
    return float(max(-signal.hops[0].min(), signal.hops[1].max()))


def _pieces(span: Span, seconds: int) -> Iterator[Span]:
    """The span, cut at each multiple of `seconds`."""
    for index in range(int(span.start // seconds), math.ceil(span.end / seconds)):
        yield Span(max(index * seconds, span.start), min((index + 1) * seconds, span.end))


def _first(chunks: Iterable[Array], count: int) -> Iterator[Array]:
    for chunk in chunks:
        yield chunk[:count]
        count -= len(chunk)
        if count <= 0:
            return
