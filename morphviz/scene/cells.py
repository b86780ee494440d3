"""What a map answers to the mouse and the keys."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from morphviz.dsp import Array
from morphviz.engine.jobs import Progress
from morphviz.sweeps.grid import Grid, Point
from morphviz.sweeps.tables import Table


class Cell(NamedTuple):
    point: Point
    words: tuple[str, ...]  # what pointing at it says
    time: float | None = None  # of a frame that it stands for
    path: Path | None = None  # that frame's recording, if it is not the open one


@dataclass(frozen=True, eq=False)
class Cells:
    grid: Grid  # its first axis runs upwards, and a second one across
    at: Callable[[float | None, float], Cell]  # from x and y; x is None in the plot at the side
    table: Callable[[Progress], Table]  # its errors, to be exported
    ffe: Array  # in the grid's shape
    best_index: int | None = None  # among the grid's points
    cell_table: Callable[[Progress], Table] | None = None  # if the cells say more than `table`

    @property
    def best(self) -> Point | None:
        return None if self.best_index is None else self.grid.points[self.best_index]

    @property
    def best_ffe(self) -> float:
        return math.nan if self.best_index is None else float(self.ffe.flat[self.best_index])
