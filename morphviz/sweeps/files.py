"""A sweep of many recordings, on all cores: each one's errors, and the errors by pitch."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from morphviz.batch.folders import Folder
from morphviz.batch.picklable import PicklableSettings
from morphviz.batch.pool import Outcome as FileOutcome
from morphviz.batch.pool import run_files
from morphviz.batch.recordings import workers_for
from morphviz.dsp import Array
from morphviz.engine.jobs import Progress, part_of
from morphviz.engine.tasks import Task
from morphviz.errors import MorphvizError
from morphviz.scoring.outcomes import Outcome
from morphviz.sweeps.axes import SweepAxis
from morphviz.sweeps.errors import Counts, Errors, added, errors_after, without_failures
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.pieces import Piece, Source, Sweep
from morphviz.sweeps.standard import OWN, REFERENCE, Standard
from morphviz.workspace.loading import load_recording
from morphviz.workspace.recording import Recording
from morphviz.workspace.reference_choice import STAND_IN, ReferenceChoice
from morphviz.workspace.swept import Swept

PITCH_EDGES: Array = np.log2(25) + np.arange(37) / 6  # bands of a whole tone, from 25 to 1600 Hz

_READING_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class ByPitch:
    """Arrays of the shape (points, bands of the true pitch)."""

    voiced: Array
    wrong: Array
    times: Array  # of a frame in that band: a wrong one, if there is any

    @classmethod
    def empty(cls, points: int) -> "ByPitch":
        shape = points, len(PITCH_EDGES) - 1
        return cls(np.zeros(shape, np.int32), np.zeros(shape, np.int32), np.zeros(shape))

    def add(self, piece: Piece) -> None:
        outcomes, reference, rows = piece.outcomes(), piece.reference, np.array(piece.rows)
        bands = np.digitize(np.log2(np.where(reference.sure, reference.f0, np.nan)), PITCH_EDGES)
        for band in np.unique(bands[(bands > 0) & (bands < len(PITCH_EDGES))]) - 1:
            frames = np.flatnonzero(bands == band + 1)
            is_wrong = outcomes[:, frames] >= Outcome.TOO_HIGH
            wrong = is_wrong.sum(axis=1)
            middle = (is_wrong.cumsum(axis=1) > wrong[:, None] // 2).argmax(axis=1)
            times = reference.times[frames[np.where(wrong, middle, len(frames) // 2)]]
            is_better = (wrong > self.wrong[rows, band]) | (self.voiced[rows, band] == 0)
            self.times[rows[is_better], band] = times[is_better]
            self.voiced[rows, band] += (outcomes[:, frames] != Outcome.UNKNOWN).sum(axis=1)
            self.wrong[rows, band] += wrong


@dataclass(frozen=True, eq=False)
class SweptFile:
    path: Path
    against: str  # `Standard.kind`
    standard: str  # its name
    counts: Counts
    by_pitch: ByPitch | None  # of a sweep over one parameter
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class SweptFiles:
    pooled: Errors
    files: tuple[SweptFile, ...] = ()
    failures: tuple[str, ...] = ()  # a sentence for each file that could not be swept

    def with_outcome(self, outcome: FileOutcome[SweptFile]) -> "SweptFiles":
        """A point at which the detector fails on one file has no pooled score."""
        if (file := outcome.result) is None:
            return replace(self, failures=(*self.failures, outcome.error))
        known = self.pooled.counts
        both = ((row, each) for row, each in file.counts.items() if row in known or not self.files)
        counts = added({row: known[row] for row in file.counts if row in known}, both)
        return SweptFiles(Errors(self.pooled.grid, counts), (*self.files, file), self.failures)

    @property
    def is_own(self) -> bool:
        return any(file.against == OWN for file in self.files)

    @property
    def is_estimate(self) -> bool:
        return any(file.against != REFERENCE for file in self.files)

    @property
    def standard(self) -> str:
        """What the files were held against, in words."""
        others = [file for file in self.files if file.against != REFERENCE]
        if not others:
            return "the references" if len(self.files) > 1 else "the reference"
        if len(others) == len(self.files):
            return others[0].standard
        return f"the references, and for {len(others)} without one {others[0].standard}"

    @cached_property
    def by_pitch(self) -> list[tuple[Path, ByPitch]]:
        return [(file.path, file.by_pitch) for file in self.files if file.by_pitch]

    @cached_property
    def voiced_and_wrong(self) -> tuple[Array, Array]:
        """The frames of all files, by point and band of the pitch."""
        voiced, wrong = np.sum([(each.voiced, each.wrong) for _, each in self.by_pitch], axis=0)
        return voiced, wrong


@dataclass(frozen=True)
class SweepFolder(Task[SweptFiles]):
    title = "Mapping the folder"
    gives_way = True
    is_of_recording = False

    grid: Grid
    folder: Folder

    def steps(self, progress: Progress) -> Iterator[SweptFiles]:
        referenced = set(self.folder.with_references)
        recordings = [
            Recording(sound.path, reference=ReferenceChoice.of_file(sound.reference))
            if sound.path in referenced
            else Recording(sound.path)
            for sound in self.folder.sounds
            if self.folder.path or sound.path in referenced
        ]
        swept, recordings = SweptFiles(Errors(self.grid)), comparable(recordings, self.grid)
        for outcome in sweep_files(recordings, self.grid, progress):
            yield (swept := swept.with_outcome(outcome))
        yield swept


@dataclass(frozen=True)
class SweepFile(Task[SweptFiles]):
    """A recording that is not open. If it cannot be read any more, the result is empty."""

    gives_way = True

    grid: Grid
    recording: Recording
    stamp: object

    def steps(self, progress: Progress) -> Iterator[SweptFiles]:
        (outcome,) = sweep_files([self.recording], self.grid, progress)
        yield SweptFiles(Errors(self.grid)).with_outcome(outcome)


def comparable(recordings: Sequence[Recording], grid: Grid) -> list[Recording]:
    """The stand-in cannot judge itself, and its changes must not be pooled with errors."""
    referenced = [each for each in recordings if each.reference.kind != "none"]
    return referenced if referenced and grid.detector.name == STAND_IN else list(recordings)


def sweep_files(
    recordings: Sequence[Recording], grid: Grid, progress: Progress | None = None
) -> Iterator[FileOutcome[SweptFile]]:
    grid.check()
    by_path = {each.path: each for each in recordings if each.path}
    sent, paths = _PicklableGrid(grid), list(by_path)
    workers = workers_for(paths, [sent.settings], len(grid.points))
    return run_files(partial(_sweep, sent, by_path), paths, workers, progress)


class _PicklableGrid:
    def __init__(self, grid: Grid) -> None:
        self.settings, self._stress = PicklableSettings(grid.settings), grid.stress
        self._axes = [(Swept(axis.name, axis.is_stress), axis.values) for axis in grid.axes]

    def unpacked(self) -> Grid:
        settings = self.settings.settings
        axes = [
            SweepAxis(swept.parameter(settings.detector), swept.is_stress, values)
            for swept, values in self._axes
        ]
        return Grid.of(axes, settings, self._stress)


def _sweep(
    sent: _PicklableGrid, recordings: dict[Path, Recording], path: Path, progress: Progress
) -> SweptFile:
    grid, recording = sent.unpacked(), recordings[path]
    loaded = load_recording(recording, part_of(progress, 0, _READING_SHARE))
    standard = Standard.for_grid(grid, loaded.reference, recording.reference.estimator)
    sweep, errors = Sweep(grid, Source(loaded.signal, standard)), Errors(grid)
    by_pitch = ByPitch.empty(len(grid.points)) if len(grid.axes) == 1 else None
    try:
        for piece in sweep.pieces(part_of(progress, _READING_SHARE, 1 - _READING_SHARE)):
            errors = errors_after(errors, piece, sweep)
            if by_pitch:
                by_pitch.add(piece)
    except MorphvizError as error:
        raise MorphvizError(f"{path.name}: {error}") from None
    errors = without_failures(errors, sweep)
    notes = (*loaded.notes, *([f"{path.name}: {errors.note}"] if errors.note else []))
    return SweptFile(path, standard.kind, standard.name, errors.counts, by_pitch, notes)
