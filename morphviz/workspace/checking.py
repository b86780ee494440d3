"""Reads a contour for a sound, and warns if it cannot be that sound's pitch.

A reference and a contour under test go through the same reader and the same checks.
"""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from morphviz.contour import Reference, Track
from morphviz.detectors import configure
from morphviz.dsp import FRAME_RATE
from morphviz.engine.analysis import BLOCK_S, Analysis
from morphviz.engine.signal import Signal
from morphviz.files.examples import is_pitch_of_example
from morphviz.files.own_output import is_own_output
from morphviz.files.reading import AS_WRITTEN, ReadOptions
from morphviz.files.references import passed_over, read_reference
from morphviz.scoring.fit import fits_better_unmoved, holds_midi_numbers, mismatch_warning

_ESTIMATOR = "consensus", "refined", {"fmin": 50, "fmax": 1000}
_HEARD_S = 4 * BLOCK_S  # from where the contour is first voiced
_REACH_STEPS = 2  # beyond a file's ends its last value holds for half of this, then it is unvoiced


class CheckedContour(NamedTuple):
    track: Track  # at the file's own times
    options: ReadOptions  # with what the sound has shown: the unit, or that the times are right
    notes: tuple[str, ...]


def checked_reference(
    path: Path,
    options: ReadOptions,
    signal: Signal,
    duration: float,
    recording: Path | None = None,
) -> Reference:
    """`duration` is that of `recording`, which a `signal` that is still loading has not reached."""
    if options == AS_WRITTEN and is_pitch_of_example(path, recording):
        return read_reference(path, options, duration)  # exact, so it need not delay the picture
    if is_own_output(path):
        reference = read_reference(path, options, duration, recording=recording)
        note = (
            f"{path.name} is a detector's own output; unless it was corrected, scores against it "
            "show only how well the detectors agree."
        )
        reference = replace(reference, notes=(*reference.notes, note))
    else:
        reference, _ = _checked(path, options, signal, duration, recording, is_under_test=False)
    skipped = passed_over(recording, path, options) if recording else []
    return replace(reference, notes=(*skipped, *reference.notes))


def checked_contour(
    path: Path,
    options: ReadOptions,
    signal: Signal | None,
    duration: float | None,
    recording: Path | None = None,
) -> CheckedContour:
    read, options = _checked(path, options, signal, duration, recording, is_under_test=True)
    return CheckedContour(under_test(read), options, read.notes)


def mismatch(reference: Reference, signal: Signal, prefix: str) -> str | None:
    """The warning for a reference that has been read without its sound."""
    return mismatch_warning(reference, _estimate(signal, reference), signal.duration, prefix)


def under_test(read: Reference) -> Track:
    """A contour from elsewhere. Frames that it marks as unsure, or leaves out, are unvoiced."""
    step = float(np.median(np.diff(read.times))) if len(read.times) > 1 else 1 / FRAME_RATE
    ends = read.times[0] - _REACH_STEPS * step, read.times[-1] + _REACH_STEPS * step
    times = np.pad(read.times, 1, constant_values=ends)
    f0 = np.pad(np.where(read.sure, read.f0, np.nan), 1, constant_values=np.nan)
    return Track(times, f0, has_voicing=read.has_voicing)


def _checked(
    path: Path,
    options: ReadOptions,
    signal: Signal | None,
    duration: float | None,
    recording: Path | None,
    is_under_test: bool,
) -> tuple[Reference, ReadOptions]:
    read = partial(read_reference, path, duration=duration, recording=recording)
    contour, notes = read(options), []
    estimate = _estimate(signal, contour) if signal else Track(np.empty(0), np.empty(0))
    # The truth is never changed on a guess, so a reference in MIDI numbers gets a warning instead.
    if is_under_test and options.unit is None and holds_midi_numbers(contour, estimate):
        options = replace(options, unit="midi")
        contour = read(options)
        notes.append(f"{path.name} is read as MIDI note numbers.")
    if fits_better_unmoved(contour, estimate):
        options = replace(options, keeps_times=True)
        contour = read(options)
    prefix = "--track-" if is_under_test else "--"
    if duration and (warning := mismatch_warning(contour, estimate, duration, prefix)):
        notes.append(warning)
    return replace(contour, notes=(*contour.notes, *notes)), options


def _estimate(signal: Signal, contour: Track) -> Track:
    first_voiced = float(contour.times[np.argmax(contour.f0 > 0)])
    start = max(min(first_voiced // BLOCK_S * BLOCK_S, signal.duration - _HEARD_S), 0)
    end = min(start + _HEARD_S, signal.duration)
    return Analysis(signal).track(configure(*_ESTIMATOR), start, end)
