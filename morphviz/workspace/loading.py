"""Reads what a workspace points to: its sound, its reference and its labels."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from morphviz.contour import Reference
from morphviz.detectors import configure
from morphviz.dsp import HOP, RATE
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal, SignalBuilder
from morphviz.files.references import find_reference, read_reference
from morphviz.files.sound import Sound, open_sound
from morphviz.files.textgrid import find_textgrid
from morphviz.methods.consensus.parameters import PLAIN
from morphviz.workspace.checking import checked_reference
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span

STAND_IN = "consensus"  # the reference when nothing better is at hand, and a laryngograph's reader

_FIRST_VIEW_S = 60  # a shorter recording appears whole
_REPORT_EVERY_S = 0.3
_PREVIEW_S = 16


def with_companions(workspace: Workspace) -> Workspace:
    """Add the reference and the labels that lie beside the recording."""
    if (recording := workspace.recording) is None:
        return workspace
    if workspace.reference.kind == "none" and (path := find_reference(recording)):
        workspace = replace(workspace, reference=ReferenceChoice("file", path))
    return replace(workspace, labels=workspace.labels or find_textgrid(recording))


def read_signal(sound: Sound) -> Signal:
    return Signal.from_chunks(sound.chunks(), sound.rate, sound.frames)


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


def load_reference(
    choice: ReferenceChoice,
    sound: Sound | None,
    signal: Signal | None,
    progress: Callable[[float], None] | None = None,
) -> Reference | None:
    """The chosen reference. `signal` is the sound without any stress."""
    if choice.kind == "file" and choice.path:
        if sound and signal:
            return checked_reference(choice.path, choice.reading, signal, sound.duration)
        return read_reference(choice.path, choice.reading)
    if choice.kind == "channel" and sound:
        signal = read_signal(open_sound(sound.path, choice.channel))
        name, is_estimate = f"channel {choice.channel}", False
    elif choice.kind == "detector" and signal:
        name, is_estimate = f"the estimate of {choice.detector}", True
    else:
        return None
    fmin, fmax = choice.pitch_range
    settings = configure(choice.detector or STAND_IN, "refined", {"fmin": fmin, "fmax": fmax})
    # The fit knows what a microphone hears, and not a laryngograph.
    if settings.detector.name == STAND_IN and (choice.plain or choice.kind == "channel"):
        settings = settings.changed(PLAIN)
    track = Analysis(signal).track(settings, progress=progress)
    return Reference(track.times, track.f0, np.ones(len(track.f0), bool), name, is_estimate)
