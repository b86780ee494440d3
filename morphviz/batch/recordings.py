"""Tracks many recordings."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from morphviz.batch.picklable import PicklableSettings
from morphviz.batch.pool import Outcome, cores, run_files
from morphviz.contour import Track
from morphviz.detectors.declare import Marks, Settings
from morphviz.detectors.declare.detector import marks_stage
from morphviz.dsp import Array
from morphviz.engine.analysis import BLOCK_S, Analysis
from morphviz.engine.evidence import gather_evidence, voice_range
from morphviz.engine.jobs import Progress, part_of
from morphviz.scoring.doubt.evidence import WITNESSES
from morphviz.scoring.doubt.model import Doubted, doubted
from morphviz.workspace.corrections import Corrections
from morphviz.workspace.loading import load_recording
from morphviz.workspace.opening_work import with_saved_work
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.work import Work

READING_SHARE = 0.3
_WORTH_A_POOL_BYTES = 20_000_000  # less sound than this is done before new processes have started
_FOREIGN_PASSES = 100  # a user's detector may well be this much slower than ours


@dataclass(frozen=True)
class Tracked:
    sound: Path
    pitch: Track | Array  # the contour with its corrections, or the times of the pitch marks
    duration: float
    notes: tuple[str, ...]
    corrections: Corrections
    labels: Path | None = None  # if a workspace names them


def track_files(
    paths: Sequence[Path],
    settings: Settings,
    *,
    marks: bool = False,
    doubt: bool = False,
    corrections: bool = True,
    channel: int | None = None,
    workspaces: Mapping[Path, Workspace] | None = None,
    progress: Progress | None = None,
) -> Iterator[Outcome[Tracked]]:
    """Each file's contour, with its doubt on request, or with `marks` its pitch marks.

    A path that is among `workspaces` stands for that one's recording and settings.
    """
    sent = PicklableSettings(settings)
    stored = {
        path: (replace(each.recording, contours=()), PicklableSettings(each.active))
        for path, each in (workspaces or {}).items()
    }

    sounds = [stored[path][0].path or path if path in stored else path for path in paths]
    every = [sent, *(own for _, own in stored.values())]
    workers = workers_for(sounds, every, len(WITNESSES) if doubt else 1)
    task = partial(_track, sent, stored, marks, doubt, corrections, channel)
    return run_files(task, paths, workers, progress)


def workers_for(paths: Sequence[Path], settings: Sequence[PicklableSettings], passes: int) -> int:
    if not all(each.is_picklable for each in settings):
        return 1
    if any(stage.is_user_code for each in settings for stage in each.settings.detector.stages):
        passes += _FOREIGN_PASSES
    size = 0
    for path in paths:
        with suppress(OSError):
            size += path.stat().st_size
    return cores() if size * passes > _WORTH_A_POOL_BYTES else 1


def _track(
    sent: PicklableSettings,
    stored: Mapping[Path, tuple[Recording, PicklableSettings]],
    marks: bool,
    doubt: bool,
    is_corrected: bool,
    channel: int | None,
    path: Path,
    progress: Progress,
) -> Tracked:
    recording, sent = stored.get(path, (Recording(path), sent))
    recording = replace(recording, channel=channel or recording.channel)
    recording, notes = with_saved_work(recording, path.name)
    corrections = recording.corrections if is_corrected else Corrections()
    notes, path = notes if is_corrected else [], recording.path or path
    if marks and corrections:
        notes.append(f"{path.name} has corrections, which pitch marks cannot hold.")
        corrections = Corrections()
    loaded = load_recording(Recording(path, recording.channel), part_of(progress, 0, READING_SHARE))
    settings, analysis = sent.settings, Analysis(loaded.signal)
    rest = part_of(progress, READING_SHARE, 1 - READING_SHARE)
    pitch: Track | Array
    if doubt:
        share = 1 / len(WITNESSES)
        track = analysis.track(settings, progress=part_of(rest, 0, share))
        pitch = doubted(track, gather_evidence(analysis, part_of(rest, share, 1 - share)))
    else:
        pitch = (
            _marks(analysis, settings, rest) if marks else analysis.track(settings, progress=rest)
        )
    if isinstance(pitch, Track):
        notes += _tick_notes(path, recording.work, pitch) if is_corrected else []
        pitch = _corrected(pitch, corrections)
    notes = [*loaded.notes, *notes, *_range_notes(path, analysis, settings)]
    return Tracked(
        path, pitch, loaded.duration, tuple(dict.fromkeys(notes)), corrections, recording.labels
    )


def _tick_notes(path: Path, work: Work, track: Track) -> list[str]:
    """A tick was given to one contour, and this may be another."""
    is_settled = work.settled(track)
    ticked = (is_settled[each.first : each.frames.stop] for each in work.confirmed.stretches)
    if not (count := sum(2 * frames.sum() < len(frames) for frames in ticked)):
        return []
    return [
        f"{path.name}: This contour differs from {count} of the stretches that you marked as "
        "right; use the detector and the settings that you checked under."
    ]


def _corrected(track: Track, corrections: Corrections) -> Track:
    """A corrected frame is in no doubt."""
    corrected = corrections.over(track)
    if not isinstance(track, Doubted):
        return corrected
    is_open = ~corrections.of(range(len(track.f0)))[0]
    return Doubted(track.times, corrected.f0, track.of_voicing * is_open, track.of_pitch * is_open)


def _range_notes(path: Path, analysis: Analysis, settings: Settings) -> list[str]:
    if misfit := voice_range(analysis.signal).misfit(settings["fmin"], settings["fmax"]):
        cure = "--set fmin={:g} --set fmax={:g}".format(*misfit.fitting)
        return [f"{path.name}: {misfit.finding} {misfit.fitting_text} fits: give {cure}."]
    return []


def _marks(analysis: Analysis, settings: Settings, progress: Progress) -> Array:
    parts, blocks = [], analysis.blocks()
    for block in blocks:
        # Just short of the next block, which would otherwise be computed as well.
        start, end = block * BLOCK_S, math.nextafter((block + 1) * BLOCK_S, 0)
        marks = analysis.stage(settings, marks_stage(settings.detector), start, end)
        assert isinstance(marks, Marks)
        parts.append(marks.times)
        progress((block + 1) / len(blocks))
    return np.concatenate(parts)
