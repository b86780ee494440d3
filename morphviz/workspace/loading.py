"""Reads what a recording points to: its sound, its reference and its labels."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from morphviz.contour import Reference
from morphviz.dsp import HOP, RATE, Array
from morphviz.engine.analysis import Analysis
from morphviz.engine.jobs import Progress, no_progress
from morphviz.engine.signal import Signal, SignalBuilder
from morphviz.errors import MorphvizError
from morphviz.files.references import read_reference
from morphviz.files.sound import Sound, open_sound
from morphviz.files.textgrid import Tier, read_textgrid
from morphviz.workspace.checking import checked_reference
from morphviz.workspace.recording import Recording
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.tracks import ImportedContour, TrackChoice
from morphviz.workspace.view import Span
from morphviz.workspace.work_store import WorkStore

_FIRST_VIEW_S = 60  # a shorter recording appears whole
_REPORT_EVERY_S = 0.3
_PREVIEW_S = 16
_NO_SOUND = Signal.of(np.zeros(HOP), RATE)


@dataclass(frozen=True, eq=False)
class LoadedRecording:
    """The contents of a recording's files. The voice lab has none, and makes its own signal."""

    sound: Sound | None = None  # None while the microphone gives the signal, too
    signal: Signal = _NO_SOUND  # as far as it has been read
    duration: float = 0  # of the whole sound, also while it is still loading
    reference: Reference | None = None
    tiers: tuple[Tier, ...] = ()
    # What the reference and the tiers were read for. They count only while a recording names it.
    reference_of: ReferenceChoice = field(default_factory=ReferenceChoice)
    tiers_of: Path | None = None
    store: WorkStore | None = None  # of the sound's work; only the window opens one here

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(note for part in (self.sound, self.reference) if part for note in part.notes)

    def with_reference(
        self, choice: ReferenceChoice, progress: Progress = no_progress
    ) -> "LoadedRecording":
        return replace(self, reference=_reference(choice, self, progress), reference_of=choice)

    def with_labels(self, path: Path | None) -> "LoadedRecording":
        tiers = read_textgrid(path, self.duration if self.sound else None) if path else ()
        return replace(self, tiers=tiers, tiers_of=path)


def load_recording(recording: Recording, progress: Progress = no_progress) -> LoadedRecording:
    """The sound, its reference and its labels, all at once."""
    loaded = LoadedRecording()
    if recording.path:
        sound = open_sound(recording.path, recording.channel)
        signal = read_signal(sound, progress)
        loaded = LoadedRecording(sound, signal, sound.duration)  # a header may have overstated it
    loaded = loaded.with_reference(recording.reference, lambda _: progress(1))
    return loaded.with_labels(recording.labels)


def read_contour(choice: TrackChoice, recording: Recording) -> ImportedContour:
    if (beside := recording.path) is None:
        raise MorphvizError(f"Open the recording to which {choice.name} belongs.")
    if (path := choice.file_for(beside)) is None:
        raise MorphvizError(f"{beside.name} has no {beside.stem}{choice.name} beside it.")
    sound = open_sound(beside, recording.channel)
    named = choice if choice.path else replace(choice, name=path.name)
    return ImportedContour.read(named, path, beside, sound.duration, read_signal(sound))


def read_signal(sound: Sound, progress: Progress = no_progress) -> Signal:
    def chunks() -> Iterator[Array]:
        frames = 0
        for chunk in sound.chunks():
            frames += len(chunk)
            progress(min(frames / max(sound.frames, 1), 1))
            yield chunk

    return Signal.from_chunks(chunks(), sound.rate, sound.frames)


def growing_signal(
    sound: Sound, in_view: Callable[[], Span | None], should_stop: Callable[[], bool]
) -> Iterator[tuple[Signal, float]]:
    """Ever longer views of a sound, each with the share that is read. The last is complete.

    While the view lies beyond what has been read, the stretch in view is read first.
    """
    builder = SignalBuilder(sound.rate, sound.frames)
    frames, reported_at = 0, 0.0
    preview: tuple[Span, Signal] | None = None
    for chunk in sound.chunks():
        builder.append(chunk)
        frames += len(chunk)
        if should_stop():
            break
        seconds = frames / sound.rate
        if seconds < _FIRST_VIEW_S or time.monotonic() - reported_at < _REPORT_EVERY_S:
            continue
        signal, view = builder.so_far(), in_view()
        if view and seconds < view.centre < sound.duration:
            if preview is None or not preview[0].holds(view.centre):
                span = Span.around(view.centre, _PREVIEW_S)
                preview = span, _excerpt(sound, span)
            signal = preview[1]
        if signal:
            yield signal, min(seconds / sound.duration, 1)
        reported_at = time.monotonic()
    yield builder.finish(), 1


def _excerpt(sound: Sound, span: Span) -> Signal:
    """A stretch in its place, after silence that takes no memory until it is written to."""
    first = int(span.start) * RATE
    builder, frames = SignalBuilder(sound.rate), 0
    for chunk in sound.chunks(first / RATE):
        builder.append(chunk)
        frames += len(chunk)
        if frames >= (span.length + 1) * sound.rate:
            break
    part = builder.finish()
    samples = np.zeros(first + len(part.samples), np.float32)
    hops = np.zeros((len(part.hops), first // HOP + part.hops.shape[1]))
    samples[first:], hops[:, first // HOP :] = part.samples, part.hops
    return Signal(samples, hops, part.identity, is_complete=False)


def _reference(
    choice: ReferenceChoice, loaded: LoadedRecording, progress: Progress
) -> Reference | None:
    sound, signal = loaded.sound, loaded.signal
    if choice.kind == "file" and choice.path:
        if sound:
            return checked_reference(
                choice.path, choice.reading, signal, sound.duration, sound.path
            )
        return read_reference(choice.path, choice.reading)
    if choice.kind == "channel" and sound:
        signal = read_signal(open_sound(sound.path, choice.channel))
        name, is_estimate = f"channel {choice.channel}", False
    elif choice.kind == "detector" and signal is not _NO_SOUND:
        name, is_estimate = f"the estimate of {choice.detector}", True
    else:
        return None
    track = Analysis(signal).track(choice.settings, progress=progress)
    return Reference(track.times, track.f0, np.ones(len(track.f0), bool), name, is_estimate)
