"""A folder's recordings against the detectors: the scores, and the failures by cause."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from morphviz.batch.folders import Folder
from morphviz.batch.pool import Outcome
from morphviz.batch.scores import Scored, score_files
from morphviz.detectors.declare import Settings
from morphviz.engine.jobs import Progress
from morphviz.engine.tasks import Task
from morphviz.errors import MorphvizError
from morphviz.files.exports import write_table
from morphviz.scoring.findings import Finding
from morphviz.scoring.measures import MEASURES
from morphviz.scoring.voice import Trait
from morphviz.workspace.tracks import TrackChoice

Column = Settings | TrackChoice  # the detectors come first


def name_of(column: Column) -> str:
    return column.name if isinstance(column, TrackChoice) else column.detector.name


def title_of(column: Column) -> str:
    return f"*{column.name}" if isinstance(column, TrackChoice) else column.detector.title


@dataclass(frozen=True)
class FolderCauses:
    column: Column
    places: dict[Finding, Path]  # every failure, with its recording
    recordings: int

    def worst(self, cause: Trait) -> Finding:
        alike = (finding for finding in self.places if finding.sound.kind is cause)
        return max(alike, key=lambda finding: finding.frames)


@dataclass(frozen=True)
class FolderTable:
    folder: Folder
    columns: tuple[Column, ...]
    outcomes: tuple[Outcome[Scored], ...] = ()
    is_complete: bool = False

    def name(self, outcome: Outcome[Scored]) -> str:
        return outcome.path.relative_to(self.folder.path or outcome.path.parent).as_posix()

    def changed_in(self, now: Folder) -> set[Path]:
        """The sounds whose files have changed, come or gone since they were scored."""
        return {sound.path for sound in set(self.folder.sounds) ^ set(now.sounds)}

    def write(self, path: Path) -> None:
        rows: list[list[object]] = []
        for outcome in self.outcomes:
            if outcome.result is None:
                rows.append([self.name(outcome), "", *[None] * len(MEASURES), None, outcome.error])
                continue
            for column, counts in zip(self.columns, outcome.result.error_counts, strict=True):
                values = (round(value, 3) for value in counts.measures().values())
                detector, note = name_of(column), " ".join(outcome.result.notes)
                rows.append([self.name(outcome), detector, *values, counts.frames, note])
        write_table(path, ["file", "detector", *MEASURES, "frames", "note"], rows)


@dataclass(frozen=True)
class ScoreFolder(Task[FolderTable]):
    title = "Scoring the folder"
    finishes_when_stale = True

    folder: Folder
    columns: tuple[Column, ...]

    def steps(self, progress: Progress) -> Iterator[FolderTable]:
        table = FolderTable(self.folder, self.columns)
        for outcome in _scored(self.folder, self.columns, progress):
            yield (table := replace(table, outcomes=(*table.outcomes, outcome)))
        yield replace(table, is_complete=True)


@dataclass(frozen=True)
class TotalCauses(Task[FolderCauses]):
    title = "Totalling the causes"

    folder: Folder
    column: Column

    def steps(self, progress: Progress) -> Iterator[FolderCauses]:
        places: dict[Finding, Path] = {}
        count = 0
        for outcome in _scored(self.folder, [self.column], progress, failures=True):
            if outcome.result and outcome.result.error_counts[0].frames:
                found = map(Finding.of_failure, outcome.result.failures[0])
                places.update(dict.fromkeys(found, outcome.path))
                count += 1
            yield FolderCauses(self.column, dict(places), count)


def _scored(
    folder: Folder, columns: Sequence[Column], progress: Progress, failures: bool = False
) -> Iterator[Outcome[Scored]]:
    if not (sounds := [sound.path for sound in folder.sounds]):
        raise MorphvizError(f"{folder.name} holds no sound files.")
    settings = [column for column in columns if isinstance(column, Settings)]
    tracks = [column for column in columns if isinstance(column, TrackChoice)]
    return score_files(sounds, settings, tracks=tracks, failures=failures, progress=progress)
