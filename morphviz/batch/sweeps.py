"""A sweep of one recording, or of many, each against the reference beside it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from morphviz.batch.folders import Folder
from morphviz.batch.picklable import PicklableSettings
from morphviz.batch.pool import Outcome, run_files
from morphviz.batch.recordings import workers_for
from morphviz.batch.scores import load_with_reference
from morphviz.contour import Reference
from morphviz.detectors.declare import Pipeline, Setting
from morphviz.engine.analysis import Analysis
from morphviz.engine.jobs import Progress
from morphviz.engine.signal import Signal
from morphviz.engine.tasks import Task
from morphviz.errors import MorphvizError
from morphviz.scoring.measures import ErrorCounts
from morphviz.scoring.sweeps import Point, Sweep
from morphviz.scoring.trials import SettingsScorer
from morphviz.workspace.view import Span

Scores = Mapping[Point, ErrorCounts]


class Swept(NamedTuple):
    sweep: Sweep
    scope: str  # what has been scored so far, in words


class Excerpt(NamedTuple):
    signal: Signal
    reference: Reference
    selection: Span | None


@dataclass(frozen=True)
class RunSweep(Task[Swept]):
    """The present value of a swept parameter is no part of the key, so it can be adopted."""

    title = "Sweeping"

    source: Excerpt | Folder
    detector: Pipeline
    others: Mapping[str, Setting]
    ranges: Mapping[str, tuple[float, float]]
    sweep: Sweep = field(compare=False)

    @classmethod
    def of(cls, source: Excerpt | Folder, sweep: Sweep) -> "RunSweep":
        swept = {parameter.name for parameter in sweep.parameters}
        others = {name: value for name, value in sweep.settings.items() if name not in swept}
        return cls(source, sweep.settings.detector, others, sweep.ranges, sweep)

    def steps(self, progress: Progress) -> Iterator[Swept]:
        if isinstance(self.source, Folder):
            return self._of_folder(self.source, progress)
        return self._of_excerpt(self.source, progress)

    def _of_excerpt(self, excerpt: Excerpt, progress: Progress) -> Iterator[Swept]:
        scope, done = "the selection" if excerpt.selection else "the whole recording", 0.0
        yield Swept(self.sweep, scope)
        track = partial(Analysis(excerpt.signal).track, progress=lambda _: progress(done))
        for so_far, done in self.sweep.run(
            SettingsScorer(track, excerpt.reference), excerpt.selection
        ):
            progress(done)
            yield Swept(so_far, scope)

    def _of_folder(self, folder: Folder, progress: Progress) -> Iterator[Swept]:
        sweep, sounds = self.sweep, folder.with_references
        if not sounds:
            raise MorphvizError(f"No sound in {folder.name} has a reference beside it.")
        yield Swept(sweep, folder.name)
        pooled, failure = 0, ""
        for outcome in sweep_files(sounds, sweep, progress):
            if outcome.result is None:
                failure = failure or f" ({outcome.error.removesuffix('.')})"
            else:
                sweep, pooled = sweep.pooled_with(outcome.result), pooled + 1
            yield Swept(sweep, f"{pooled} of {len(sounds)} recordings in {folder.name}{failure}")


def sweep_files(
    paths: Sequence[Path], sweep: Sweep, progress: Progress | None = None
) -> Iterator[Outcome[Scores]]:
    """`Sweep.pooled_with` adds the results up."""
    sent, names = (
        PicklableSettings(sweep.settings),
        [parameter.name for parameter in sweep.parameters],
    )
    task = partial(_sweep, sent, names, dict(sweep.ranges))
    return run_files(task, paths, workers_for(paths, [sent], len(sweep.points)), progress)


def _sweep(
    sent: PicklableSettings,
    names: list[str],
    ranges: dict[str, tuple[float, float]],
    path: Path,
    progress: Progress,
) -> Scores:
    loaded, reference = load_with_reference(path, lambda _: progress(0))
    sweep = Sweep(sent.settings, tuple(map(sent.settings.detector.parameter, names)), ranges)
    scores = sweep.scores
    for so_far, share in sweep.run(SettingsScorer(Analysis(loaded.signal).track, reference)):
        progress(share)
        scores = so_far.scores
    return scores
