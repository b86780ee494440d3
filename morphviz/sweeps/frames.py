"""The outcome of every frame of a recording, at every value of one parameter."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from morphviz.contour import Reference
from morphviz.dsp import Array
from morphviz.engine.jobs import Progress
from morphviz.engine.tasks import Task
from morphviz.scoring.outcomes import Outcome, totals
from morphviz.sweeps.errors import failure_note
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.pieces import Focus, Source, Sweep
from morphviz.workspace.view import Span


@dataclass(frozen=True, eq=False)
class FrameOutcomes:
    """The steps of one task share `outcomes`, which only gains: an hour's is too large to copy."""

    grid: Grid
    reference: Reference
    outcomes: Array  # of the shape (values, the reference's times)
    totals: Array  # of the shape (values, kinds of outcome)
    note: str = ""

    def totals_in(self, span: Span | None) -> Array:
        if span is None:
            return self.totals
        search = self.reference.times.searchsorted
        return totals(self.outcomes[:, search(span.start) : search(span.end, "right")])


@dataclass(frozen=True)
class MapFrames(Task[FrameOutcomes]):
    title = "Mapping"
    gives_way = True

    grid: Grid
    source: Source
    focus: Focus | None = field(default=None, compare=False)

    def steps(self, progress: Progress) -> Iterator[FrameOutcomes]:
        grid, sweep = self.grid, Sweep(self.grid, self.source, focus=self.focus)
        outcomes = np.zeros((len(grid.points), len(sweep.reference.times)), np.uint8)
        so_far = np.zeros((len(grid.points), len(Outcome)), int)

        def result() -> FrameOutcomes:
            outcomes[list(sweep.failures)] = so_far[list(sweep.failures)] = 0
            note = failure_note(sweep, grid)
            return FrameOutcomes(grid, sweep.reference, outcomes, so_far.copy(), note)

        for piece in sweep.pieces(progress):
            outcomes[piece.rows, piece.frames] = found = piece.outcomes()
            so_far[piece.rows] += totals(found)
            yield result()
        yield result()
