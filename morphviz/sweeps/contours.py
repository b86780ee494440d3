"""A sweep for Python: every contour is kept."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from morphviz.contour import Reference
from morphviz.detectors.declare import Setting, Settings
from morphviz.dsp import FRAME_RATE, HOP
from morphviz.engine.jobs import no_progress
from morphviz.engine.signal import Signal
from morphviz.engine.stress import Stress
from morphviz.errors import MorphvizError
from morphviz.sweeps.axes import SweepAxis
from morphviz.sweeps.errors import Errors, errors_after, lowest
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.pieces import Source, Sweep
from morphviz.sweeps.standard import Standard
from morphviz.workspace.reference_choice import STAND_IN
from morphviz.workspace.swept import Swept, checked_swept, parse_swept

Over = str | Sequence[str] | Mapping[str, Iterable[Setting]]


@dataclass(frozen=True, eq=False)
class SweptContours:
    """A contour for each value: `f0` has the shape (values, times), with NaN where unvoiced.

    With two parameters, each of `values` is a pair, and so is `best`.
    """

    values: NDArray[np.generic]
    times: NDArray[np.float64] = field(repr=False)
    f0: NDArray[np.float64] = field(repr=False)
    ffe: NDArray[np.float64]  # in per cent; NaN where no error can be claimed
    best: Setting | tuple[Setting, ...] | None
    against: str  # "reference", or "consensus" if its estimate stands in


def grid_of(over: Over, settings: Settings) -> Grid:
    if isinstance(over, Mapping):
        named = checked_swept([Swept.named(str(name), settings.detector) for name in over])
        axes = [_axis(*pair, settings) for pair in zip(named, over.values(), strict=True)]
        return Grid.of(axes, settings, Stress())
    texts = [over] if isinstance(over, str) else over
    if not (isinstance(texts, Sequence) and all(isinstance(text, str) for text in texts)):
        raise MorphvizError(f'Give over as a name, or as {{"M": values}}, not {over!r}.')
    return Grid.over(parse_swept(texts, settings.detector), settings, Stress())


def _axis(swept: Swept, values: Iterable[Setting], settings: Settings) -> SweepAxis:
    parameter = swept.parameter(settings.detector)
    is_list = np.iterable(values) and not isinstance(values, str)
    if not (is_list and (parsed := tuple(map(parameter.parse, values)))):
        raise MorphvizError(
            f"Give a list of one or more values for {swept.name}; each must be {parameter.allowed}."
        )
    return SweepAxis(parameter, swept.is_stress, parsed)


def sweep_contours(grid: Grid, signal: Signal, reference: Reference | None) -> SweptContours:
    standard = Standard.for_grid(grid, reference)
    sweep, errors = Sweep(grid, Source(signal, standard)), Errors(grid)
    times = np.arange(-(-len(signal.samples) // HOP)) / FRAME_RATE
    f0 = np.full((len(grid.points), len(times)), np.nan)
    for piece in sweep.pieces(no_progress):
        first = round(piece.contours.times[0] * FRAME_RATE)
        f0[piece.rows, first : first + len(piece.contours.times)] = piece.contours.f0
        errors = errors_after(errors, piece, sweep)
        for error in sweep.failures.values():
            raise error
    ffe = np.full(len(f0), np.nan) if standard.is_own else errors.ffe.ravel()
    points = [point if len(point) > 1 else point[0] for point in grid.points]
    index = lowest(ffe.reshape(grid.shape))
    values = np.array(points, object if len(grid.axes) > 1 else None)
    against = STAND_IN if standard.is_estimate else standard.kind
    return SweptContours(values, times, f0, ffe, None if index is None else points[index], against)
