"""The error at each point of a grid, on one recording or pooled over many."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from morphviz.dsp import Array
from morphviz.engine.jobs import Progress
from morphviz.engine.tasks import Task
from morphviz.scoring.measures import ErrorCounts
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.pieces import Focus, Piece, Source, Sweep
from morphviz.workspace.view import Span

Counts = Mapping[int, ErrorCounts]  # by the index of a grid's point


@dataclass(frozen=True, eq=False)
class Errors:
    grid: Grid
    counts: Counts = field(default_factory=dict)  # as far as they are known
    note: str = ""  # why some points have none

    @cached_property
    def ffe(self) -> Array:
        """In the grid's shape; NaN where it is not known."""
        ffe = np.full(self.grid.shape, np.nan)
        ffe.put(list(self.counts), [each.ffe for each in self.counts.values()])
        return ffe


def lowest(ffe: Array) -> int | None:
    """The flat index of the best point. Of several, the one furthest from a bad neighbour."""
    if np.isnan(ffe).all():
        return None
    tied = np.argwhere(ffe <= np.nanmin(ffe) + 1e-9)
    central = tied[np.abs(tied - np.median(tied, axis=0)).sum(axis=1).argmin()]
    return int(np.ravel_multi_index(tuple(central), ffe.shape))


def worth_marking(ffe: Array) -> int | None:
    """As `lowest`, but none where all points are alike."""
    known = ffe[~np.isnan(ffe)]
    return lowest(ffe) if len(known) and np.ptp(known) > 0 else None


def added(counts: Counts, more: Iterable[tuple[int, ErrorCounts]]) -> dict[int, ErrorCounts]:
    total = dict(counts)
    for row, each in more:
        total[row] = total[row] + each if row in total else each
    return total


def failure_note(sweep: Sweep, grid: Grid) -> str:
    if not sweep.failures:
        return ""
    row = min(sweep.failures)
    others = f" and {len(sweep.failures) - 1} more" if len(sweep.failures) > 1 else ""
    return f"With {grid.words(grid.points[row])}{others}: {sweep.failures[row]}"


def errors_after(errors: Errors, piece: Piece, sweep: Sweep, span: Span | None = None) -> Errors:
    return without_failures(Errors(errors.grid, added(errors.counts, piece.counts(span))), sweep)


def without_failures(errors: Errors, sweep: Sweep) -> Errors:
    """A row that failed in one block has no score, as it would be of other frames."""
    counts = {row: each for row, each in errors.counts.items() if row not in sweep.failures}
    return Errors(errors.grid, counts, failure_note(sweep, errors.grid))


@dataclass(frozen=True)
class CountErrors(Task[Errors]):
    title = "Mapping"
    gives_way = True

    grid: Grid
    source: Source
    span: Span | None = None
    focus: Focus | None = field(default=None, compare=False)

    def steps(self, progress: Progress) -> Iterator[Errors]:
        sweep, errors = Sweep(self.grid, self.source, self.span, self.focus), Errors(self.grid)
        for piece in sweep.pieces(progress):
            yield (errors := errors_after(errors, piece, sweep, self.span))
        yield without_failures(errors, sweep)
