"""A contour's failures or doubts, their causes, and the settings that would mend one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from morphviz.contour import Reference, Track
from morphviz.detectors.declare import Settings
from morphviz.engine.analysis import Analysis
from morphviz.engine.jobs import Progress
from morphviz.engine.signal import Signal
from morphviz.engine.tasks import Task
from morphviz.scoring.causes import Diagnosis, diagnose
from morphviz.scoring.doubt.evidence import Evidence
from morphviz.scoring.doubt.model import doubted
from morphviz.scoring.doubt.stretches import doubtful_stretches
from morphviz.scoring.failures import Failure, find_failures
from morphviz.scoring.findings import Finding
from morphviz.scoring.fixes import Fix, find_fixes
from morphviz.scoring.trials import SettingsScorer

_MOST_LISTED = 300


class Findings(NamedTuple):
    worst: list[Finding]
    total: int  # listed or not
    doubt: float | None = None  # the mean over all frames; None against a reference


def diagnoses(
    analysis: Analysis, settings: Settings, failures: Sequence[Failure], progress: Progress
) -> tuple[Diagnosis, ...]:
    """In the order of `failures`."""
    found = {}
    # In time order, each block's stages are computed once and then come from the cache.
    for failure in sorted(failures, key=lambda failure: failure.start):
        found[failure] = diagnose(settings.detector, partial(analysis.probe, settings), failure)
        progress(len(found) / len(failures))
    return tuple(found[failure] for failure in failures)


@dataclass(frozen=True)
class ListFindings(Task[Findings]):
    """The failures against a reference, or with none the doubts."""

    signal: Signal
    settings: Settings
    against: Reference | Evidence
    known: Track | None = field(default=None, compare=False)  # the contour under these settings

    def steps(self, progress: Progress) -> Iterator[Findings]:
        analysis, against = Analysis(self.signal), self.against
        track = self.known or analysis.track(self.settings, progress=progress)
        if isinstance(against, Reference):
            failures = find_failures(track, against)
            explained = diagnoses(analysis, self.settings, failures[:_MOST_LISTED], progress)
            yield Findings(list(map(Finding.of_failure, explained)), len(failures))
            return
        contour, found = doubted(track, against), []
        stretches, total = doubtful_stretches(contour, against, _MOST_LISTED)
        for stretch in stretches:
            found.append(Finding.of_doubt(stretch, self.signal))
            progress(len(found) / len(stretches))
        yield Findings(found, total, float(contour.doubt.mean()))


@dataclass(frozen=True)
class FindFixes(Task[list[Fix]]):
    title = "Looking for a fix"

    signal: Signal
    settings: Settings
    reference: Reference
    diagnosis: Diagnosis

    def steps(self, progress: Progress) -> Iterator[list[Fix]]:
        done = 0.0

        def report(share: float) -> None:
            nonlocal done
            progress(done := share)

        track = partial(Analysis(self.signal).track, progress=lambda _: progress(done))
        yield find_fixes(
            SettingsScorer(track, self.reference), self.settings, self.diagnosis, report
        )
