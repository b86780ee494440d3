"""Scores many recordings. The window's table and `evaluate` share this."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from morphviz.batch.picklable import PicklableSettings
from morphviz.batch.pool import Outcome, run_files
from morphviz.batch.recordings import READING_SHARE, workers_for
from morphviz.contour import Reference
from morphviz.detectors.declare import Settings
from morphviz.engine.analysis import Analysis
from morphviz.engine.findings import diagnoses
from morphviz.engine.jobs import Progress, part_of
from morphviz.errors import MorphvizError
from morphviz.files.reading import AS_WRITTEN, ReadOptions
from morphviz.files.references import find_reference
from morphviz.files.sound import open_sound
from morphviz.scoring.causes import Diagnosis
from morphviz.scoring.failures import find_failures
from morphviz.scoring.measures import ErrorCounts, count_errors
from morphviz.workspace.by_label import errors_by_label, require_intervals, tier_beside, tier_notes
from morphviz.workspace.loading import LoadedRecording, load_recording
from morphviz.workspace.recording import Recording
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.tracks import ImportedContour, TrackChoice

_TRACKING_SHARE = 0.3  # of a detector's part, if its failures are explained too


@dataclass(frozen=True)
class Scored:
    """`error_counts`, `failures` and `by_label` have an entry for each setting, then each track."""

    error_counts: tuple[ErrorCounts, ...]  # of no frames, for a track that is missing
    reference: Path
    notes: tuple[str, ...]
    failures: tuple[tuple[Diagnosis, ...], ...]  # worst first; empty unless asked for
    by_label: tuple[dict[str, ErrorCounts], ...]  # empty unless asked for


def score_files(
    paths: Sequence[Path],
    settings: Sequence[Settings],
    *,
    reference: Path | None = None,
    reading: ReadOptions = AS_WRITTEN,
    tracks: Sequence[TrackChoice] = (),
    channel: int | None = None,
    failures: bool = False,
    by: str | None = None,
    progress: Progress | None = None,
) -> Iterator[Outcome[Scored]]:
    """Each file's errors against `reference`, or else against the reference beside it.

    `failures` also explains every wrong stretch, which takes several times as long. `by` names the
    tier whose labels are scored one by one.
    """
    sent = [PicklableSettings(each) for each in settings]
    task = partial(_score, sent, tracks, reference, reading, channel, failures, by)
    return run_files(task, paths, workers_for(paths, sent, len(settings)), progress)


def load_with_reference(
    path: Path,
    progress: Progress,
    source: Path | None = None,
    reading: ReadOptions = AS_WRITTEN,
    channel: int | None = None,
    under_test: Collection[Path | None] = (),
) -> tuple[LoadedRecording, Reference]:
    """Without a `source`, the reference must lie beside the sound."""
    choice = ReferenceChoice.of_file(source or find_reference(path, under_test, reading))
    if choice.path is None:
        open_sound(path, channel)  # a file that is no sound has the better message
        raise MorphvizError(f"{path.name} has no reference; put {path.stem}.f0.csv beside it.")
    loaded = load_recording(Recording(path, channel, choice.read_as(reading)), progress)
    assert loaded.reference
    return loaded, loaded.reference


def _score(
    sent: list[PicklableSettings],
    tracks: Sequence[TrackChoice],
    source: Path | None,
    reading: ReadOptions,
    channel: int | None,
    wants_failures: bool,
    tier_name: str | None,
    path: Path,
    progress: Progress,
) -> Scored:
    files = [choice.file_for(path) for choice in tracks]
    reading_progress = part_of(progress, 0, READING_SHARE)
    loaded, reference = load_with_reference(path, reading_progress, source, reading, channel, files)
    analysis = Analysis(loaded.signal)
    tier = None if tier_name is None else tier_beside(path, tier_name, loaded.duration)
    if tier:
        require_intervals(tier, path.name)
    imported = [
        ImportedContour.read(choice, file, path, loaded.duration, loaded.signal) if file else None
        for choice, file in zip(tracks, files, strict=True)
    ]

    def scored(
        column: Settings | ImportedContour | None, part: Progress
    ) -> tuple[ErrorCounts, tuple[Diagnosis, ...], dict[str, ErrorCounts]]:
        tracking = _TRACKING_SHARE if wants_failures else 1
        if column is None:
            return ErrorCounts(), (), {}
        if isinstance(column, ImportedContour):
            settings, track = column.page.preset(), column.track
        else:
            settings, track = column, analysis.track(column, progress=part_of(part, 0, tracking))
        failures = find_failures(track, reference) if wants_failures else []
        rest = part_of(part, tracking, 1 - tracking)
        by_label = errors_by_label(track, reference, tier) if tier else {}
        return (
            count_errors(track, reference),
            diagnoses(analysis, settings, failures, rest),
            by_label,
        )

    columns: list[Settings | ImportedContour | None] = [*(s.settings for s in sent), *imported]
    share = (1 - READING_SHARE) / len(columns)
    parts = (part_of(progress, READING_SHARE + n * share, share) for n in range(len(columns)))
    error_counts, failures, by_label = zip(*map(scored, columns, parts), strict=True)
    notes = *loaded.notes, *(note for each in imported if each for note in each.notes)
    label_notes = tier_notes(tier, path.name, loaded.duration) if tier else []
    assert loaded.reference_of.path
    return Scored(
        error_counts, loaded.reference_of.path, (*notes, *label_notes), failures, by_label
    )
