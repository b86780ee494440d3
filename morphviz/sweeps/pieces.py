"""The engine of all sweeps: a grid's contours on one recording, some rows of a block at a time.

Each row is computed by the same `Analysis` as any other contour, so it equals `morphviz.track`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from morphviz.contour import Reference, Track, estimate_at
from morphviz.dsp import FRAME_RATE, Array
from morphviz.engine.analysis import BLOCK_S, Analysis
from morphviz.engine.jobs import Progress
from morphviz.engine.signal import Signal
from morphviz.engine.stress import Stress
from morphviz.errors import MorphvizError
from morphviz.scoring.measures import ErrorCounts, count_frames
from morphviz.scoring.outcomes import outcomes_of
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.standard import Standard
from morphviz.workspace.view import Span

_COARSE_STEP = 4  # the first pass takes every fourth value
_ROWS_AT_ONCE = 32
_STAGE_BYTES = _KEPT_BYTES = 16_000_000
_REACH_S = 0.02  # a reference's time lies between two frames, perhaps in different blocks


@dataclass(eq=False)
class Focus:
    """The range in view. It may move while a sweep runs, which then turns to it."""

    span: Span


@dataclass(frozen=True)
class Source:
    """A recording, as a sweep needs it."""

    clean: Signal
    standard: Standard
    heard: Signal | None = field(default=None, compare=False)  # under the grid's stress, if known


def _keep_freed_memory() -> None:
    """Spare each row the page faults for the memory that the last has freed: a third of its time.

    glibc keeps freed memory for reuse, but only twice as much as the largest block that it has seen
    freed (M_TRIM_THRESHOLD in mallopt(3)). This block is never written to, so it costs nothing.
    """
    np.empty(_KEPT_BYTES // 2, np.uint8)


class Piece(NamedTuple):
    rows: list[int]  # indices into the grid's points
    contours: Track  # its `f0` has a row for each
    frames: slice  # of the whole reference
    reference: Reference  # those frames alone

    def outcomes(self) -> Array:
        """An `Outcome` for each row and frame."""
        return outcomes_of(estimate_at(self.contours, self.reference.times), self.reference)

    def counts(self, span: Span | None = None) -> Iterator[tuple[int, ErrorCounts]]:
        """As `count_errors` gives them for each row."""
        reference, (start, end) = self.reference, span or (-np.inf, np.inf)
        scored = reference.sure & (reference.times >= start) & (reference.times <= end)
        true, has_voicing = reference.f0[scored], reference.has_voicing
        estimates = estimate_at(self.contours, reference.times[scored])
        for row, found in zip(self.rows, estimates, strict=True):
            counted = slice(None) if has_voicing else ~np.isnan(found) | np.isnan(true)
            yield row, count_frames(true[counted], found[counted], has_voicing)


class Sweep:
    """One run. With a `focus`, a coarse pass over the range in view comes first."""

    def __init__(
        self, grid: Grid, source: Source, span: Span | None = None, focus: Focus | None = None
    ) -> None:
        grid.check()
        self.reference = source.standard.blank(source.clean)
        self.failures: dict[int, MorphvizError] = {}  # rows at which a user's detector has failed
        self.computed: Counter[str] = Counter()  # how often each stage has run
        self._grid, self._source, self._focus = grid, source, focus
        self._trials = {row: trial for row, trial in enumerate(grid.trials) if trial}
        self._shared = self._shared_stages()
        self._stress: Stress | None = None
        self._analysis = Analysis(source.clean)
        reach = (span.start - _REACH_S, span.end + _REACH_S) if span else (0, None)
        self._blocks, self._last = self._analysis.blocks(*reach), self._analysis.blocks()[-1]
        self._ends: dict[int, Array] = {}  # of a block: each row's first and last pitch
        self._done: defaultdict[int, set[int]] = defaultdict(set)

    def pieces(self, progress: Progress) -> Iterator[Piece]:
        """Together they hold each row's pitch at each frame of the reference exactly once."""
        source, grid = self._source, self._grid
        _keep_freed_memory()
        heard = source.clean if grid.varies_stress else self._under(grid.stress).signal
        estimate = source.standard.filler(self.reference, source.clean, heard)
        done, total = 0, len(self._trials) * len(self._blocks)
        for block, rows in self._by_stress() if grid.varies_stress else self._by_block():
            progress(done / total)
            estimate(block)
            pitches = {}
            for row in rows:
                if (pitch := self._pitch(row, block)) is not None:
                    pitches[row] = pitch
                progress((done := done + 1) / total)
            if pitches:
                yield from self._pieces_of(block, list(pitches), np.array(list(pitches.values())))
        if len(self.failures) == len(self._trials):
            raise next(iter(self.failures.values()))

    def _pitch(self, row: int, block: int) -> Array | None:
        settings, stress = self._trials[row]
        analysis = self._under(stress)
        try:
            return None if row in self.failures else analysis.pitch(settings, block, self._shared)
        except MorphvizError as error:
            self.failures[row] = error
            return None

    def _under(self, stress: Stress) -> Analysis:
        if stress != self._stress:
            source, self._stress = self._source, stress
            self._analysis = Analysis(source.clean)  # first, so that two long signals never coexist
            is_known = source.heard and not self._grid.varies_stress
            heard = source.heard if source.heard and is_known else stress.applied_to(source.clean)
            self._analysis = Analysis(heard, _STAGE_BYTES)
            self._analysis.computed = self.computed
        return self._analysis

    def _shared_stages(self) -> set[str]:
        """Those that several rows have alike. Only these are worth keeping."""
        uses = Counter(
            (name, fingerprint, stress)
            for settings, stress in self._trials.values()
            for name, fingerprint in settings.fingerprints.items()
        )
        return {name for (name, _, _), count in uses.items() if count > 1}

    def _passes(self) -> list[list[int]]:
        """Rows that share stages follow each other, while those are still kept."""
        grid = self._grid

        def stages(row: int) -> list[int]:
            return [each or 0 for each in self._trials[row].settings.fingerprints.values()]

        rows = sorted(self._trials, key=stages)
        if self._focus is None:
            return [rows]
        step = _COARSE_STEP // len(grid.shape)
        on_step = np.all(np.indices(grid.shape) % step == step // 2, axis=0).ravel()
        passes = [r for r in rows if on_step[r]], [r for r in rows if not on_step[r]]
        return [each for each in passes if each]

    def _in_view(self) -> range:
        return self._analysis.blocks(*self._focus.span) if self._focus else self._blocks

    def _by_block(self) -> Iterator[tuple[int, list[int]]]:
        passes, blocks = self._passes(), np.array(self._blocks)
        passed = np.zeros(len(blocks), int)
        for _ in range(len(passes) * len(blocks)):
            view = self._in_view()
            away = np.maximum(view[0] - blocks, blocks - view[-1])
            urgency = np.where(away > 0, len(passes) + away, passed)
            index = int(np.where(passed < len(passes), urgency, np.inf).argmin())
            rows = passes[passed[index]]
            passed[index] += 1
            for first in range(0, len(rows), _ROWS_AT_ONCE):
                yield self._blocks[index], rows[first : first + _ROWS_AT_ONCE]

    def _by_stress(self) -> Iterator[tuple[int, list[int]]]:
        """A stress is applied to the whole recording, so its rows are done together."""
        groups: defaultdict[Stress, list[int]] = defaultdict(list)
        for row in (row for rows in self._passes() for row in rows):
            groups[self._trials[row].stress].append(row)
        view = self._in_view()
        for is_in_view in (True, False):
            for rows in groups.values():
                yield from ((b, rows) for b in self._blocks if (b in view) == is_in_view)

    def _pieces_of(self, block: int, rows: list[int], f0: Array) -> Iterator[Piece]:
        """The block's own, and those of a reference's times between it and its neighbours."""
        times = (block * BLOCK_S * FRAME_RATE + np.arange(f0.shape[1])) / FRAME_RATE
        start, end = times[0] if block else -np.inf, np.inf if block == self._last else times[-1]
        search = self.reference.times.searchsorted
        yield self._piece(rows, times, f0, slice(search(start), search(end, "right")))
        ends = self._ends.setdefault(block, np.empty((len(self._grid.points), 2)))
        ends[rows] = f0[:, [0, -1]]
        self._done[block].update(rows)
        for later in (block, block + 1):
            gap = (later * BLOCK_S * FRAME_RATE + np.array([-1, 0])) / FRAME_RATE
            frames = slice(search(gap[0], "right"), search(gap[1]))
            both = [r for r in rows if r in self._done[later - 1] and r in self._done[later]]
            if both and frames.stop > frames.start:
                pair = self._ends[later - 1][both, 1], self._ends[later][both, 0]
                yield self._piece(both, gap, np.column_stack(pair), frames)

    def _piece(self, rows: Sequence[int], times: Array, f0: Array, frames: slice) -> Piece:
        whole = self.reference
        columns = whole.times[frames], whole.f0[frames], whole.sure[frames]
        part = Reference(*columns, has_voicing=whole.has_voicing)
        return Piece(list(rows), Track(times, f0), frames, part)
