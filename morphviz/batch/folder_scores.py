"""A folder's recordings against the detectors: the scores, and the failures by cause."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from morphviz.batch.folders import Column, Folder, FolderTable
from morphviz.batch.pool import Outcome
from morphviz.batch.scores import Scored, score_files
from morphviz.detectors.declare import Settings
from morphviz.engine.jobs import Progress
from morphviz.engine.tasks import Task
from morphviz.files.exports import write_table
from morphviz.scoring.findings import Finding
from morphviz.scoring.measures import MEASURES
from morphviz.scoring.voice import Trait
from morphviz.workspace.tracks import TrackChoice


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


def write_scores(path: Path, table: FolderTable[Scored]) -> None:
    rows: list[list[object]] = []
    for outcome in sorted(table.outcomes, key=lambda outcome: outcome.path):
        name = table.folder.name_of(outcome.path)
        if outcome.result is None:
            rows.append([name, "", *[None] * len(MEASURES), None, outcome.error])
            continue
        for column, counts in zip(table.columns, outcome.result.error_counts, strict=True):
            values = (round(value, 3) for value in counts.measures().values())
            rows.append(
                [name, name_of(column), *values, counts.frames, " ".join(outcome.result.notes)]
            )
    write_table(path, ["file", "detector", *MEASURES, "frames", "note"], rows)


@dataclass(frozen=True)
class ScoreFolder(Task[FolderTable[Scored]]):
    title = "Scoring the folder"
    finishes_when_stale = True

    folder: Folder
    columns: tuple[Column, ...]
    earlier: FolderTable[Scored] | None = field(default=None, compare=False)

    def steps(self, progress: Progress) -> Iterator[FolderTable[Scored]]:
        table = FolderTable[Scored](self.folder, self.columns).with_rows_of(self.earlier)
        scorable, lacking = set(self.folder.with_references), table.lacking
        unscored = (
            Outcome[Scored](path, error=f"{path.name} has no reference; our own exports are none.")
            for path in lacking
            if path not in scorable
        )
        scored = _scored([path for path in lacking if path in scorable], self.columns, progress)
        return table.filled(chain(unscored, scored))


@dataclass(frozen=True)
class TotalCauses(Task[FolderCauses]):
    title = "Totalling the causes"

    folder: Folder
    column: Column

    def steps(self, progress: Progress) -> Iterator[FolderCauses]:
        places: dict[Finding, Path] = {}
        count = 0
        yield FolderCauses(self.column, {}, 0)
        for outcome in _scored(self.folder.with_references, [self.column], progress, failures=True):
            if outcome.result and outcome.result.error_counts[0].frames:
                found = map(Finding.of_failure, outcome.result.failures[0])
                places.update(dict.fromkeys(found, outcome.path))
                count += 1
            yield FolderCauses(self.column, dict(places), count)


def _scored(
    sounds: Sequence[Path], columns: Sequence[Column], progress: Progress, failures: bool = False
) -> Iterator[Outcome[Scored]]:
    settings = [column for column in columns if isinstance(column, Settings)]
    tracks = [column for column in columns if isinstance(column, TrackChoice)]
    return score_files(sounds, settings, tracks=tracks, failures=failures, progress=progress)
