"""Reading a curve in the frames around each frame, and a cue at each frame's leading pitch."""

import numpy as np

from morphviz.dsp import Array, salience
from morphviz.plugin import Curve, Frames

SYLLABLE = 25  # frames

_NEUTRAL_HZ = 150


class Along:
    """Reads a cue at each frame's leading pitch. A silent frame gives 0."""

    def __init__(self, lead: Curve, grid: Frames) -> None:
        self._frames, self._length = lead.indices(grid.times), len(lead.values)
        octaves = np.log2(np.fmax(lead.values[self._frames] / grid.x[0], 1))
        self._steps = np.rint(octaves * salience.STEPS_PER_OCTAVE).astype(np.intp)
        self._row_starts = np.arange(0, grid.values.size, len(grid.x))

    def read(self, cue: Frames, steps: int = 0) -> Array:
        """`steps` up the grid."""
        values = np.zeros(self._length)
        columns = np.minimum(self._steps + steps, len(cue.x) - 1)
        values[self._frames] = cue.values.take(self._row_starts + columns)
        return values

    def read_around(self, cue: Frames, *frames: int) -> Array:
        """A row for each of so many frames later, all at the pitch of the frame itself."""
        values = np.zeros((len(frames), self._length))
        values[:, self._frames] = cue.values.take(around(self._row_starts, *frames) + self._steps)
        return values


def octaves_of(lead: Curve) -> Array:
    """From 150 Hz, which also stands for a silent frame's pitch."""
    return np.log2(np.where(lead.values > 0, lead.values / _NEUTRAL_HZ, 1))


def around(values: Array, *frames: int) -> Array:
    """A row for each of so many frames later. The values at the ends are repeated."""
    places: Array = np.array(frames)[:, None] + np.arange(values.shape[-1])
    return values.take(places, axis=-1, mode="clip")


def means(values: Array, *spans: tuple[int, int]) -> Array:
    """A row for each span, which runs from one number of frames later to another."""
    count = len(values)
    sums = values.take(np.arange(-SYLLABLE - 1, count + SYLLABLE), mode="clip").cumsum()
    rows = np.empty((len(spans), count))
    for row, (first, last) in zip(rows, spans, strict=True):
        np.subtract(sums[SYLLABLE + 1 + last :][:count], sums[SYLLABLE + first :][:count], out=row)
        row /= last - first + 1
    return rows
