"""The lobes of a waveform, and the comparison of their areas. Positions are in samples."""

import numpy as np

from morphviz.dsp import Array

_ROUNDING = 1 - 1e-9


def signed_areas(samples: Array) -> tuple[Array, Array]:
    """The zero crossings, placed between samples, and the sum of the samples between each two."""
    negative = samples < 0
    before = np.flatnonzero(negative[:-1] != negative[1:])
    low, high = samples[before].astype(np.float64), samples[before + 1]
    sums = np.add.reduceat(samples, before + 1)[:-1]
    return before + low / (low - high), sums.astype(np.float64)


def last_mark(times: Array, areas: Array, marks: Array, memory: float) -> tuple[Array, Array]:
    """For each area, the size and the time of the last of the rows `marks` before it.

    The size counts as 0 once it is older than `memory`. Before the first mark the time is −∞.
    """
    latest = times[marks].searchsorted(times) - 1  # −1 picks the value that is appended
    marked_at = np.append(times[marks], -np.inf)[latest]
    return np.append(areas[marks], 0)[latest] * (times <= marked_at + memory), marked_at


def polarity_votes(areas: Array, widths: Array, least: float) -> tuple[int, int]:
    """How many lobes vote for the positive side, and how many for the negative.

    A lobe votes if its area reaches `least` and that of both neighbours. It votes for its own side,
    unless it is narrower than both.
    """
    sizes = np.abs(areas)
    voters = 1 + np.flatnonzero(sizes[1:-1] >= least)
    voters = voters[sizes[voters] >= np.maximum(sizes[voters - 1], sizes[voters + 1])]
    is_narrowest = widths[voters] < np.minimum(widths[voters - 1], widths[voters + 1])
    positive = int(((areas[voters] > 0) != is_narrowest).sum())
    return positive, len(voters) - positive


def overshadowed(times: Array, areas: Array, among: Array, share: float, reach: float) -> Array:
    """Which of the areas `among` are under `share` of one that follows within `reach`."""
    result = np.zeros(len(areas), bool)
    if reach:
        at, sizes = times[among], areas[among]
        bounds = np.column_stack([np.arange(len(at)), at.searchsorted(at + reach, "right")])
        largest = np.maximum.reduceat(np.append(sizes, 0), bounds.ravel())[::2]
        result[among] = sizes < share * largest
    return result


def evened(periods: Array, shortest: float, longest: float, gap: float) -> Array:
    """The periods that are in range. One over `gap` is a pause, and becomes NaN.

    A mark that slips lengthens one period and shortens the next. So any other period that is out
    of range takes the mean of the three around it, and becomes NaN only if that is out too.
    """
    result = np.where(periods <= gap, periods, np.nan)
    strays = np.flatnonzero((result < shortest * _ROUNDING) | (result > longest))
    if len(strays):
        means = result.take(strays[:, None] + np.arange(-1, 2), mode="clip").mean(axis=1)
        result[strays] = np.where((shortest <= means) & (means <= longest), means, np.nan)
    return result


def largest_sustained(times: Array, areas: Array, width: float) -> float:
    """The largest area that is matched in three stretches of `width` in a row, unlike a click's.

    A sound too short for that gives its largest area.
    """
    stretches = (times / width).astype(np.intp)
    peaks = np.zeros(stretches[-1] + 3)
    np.maximum.at(peaks, stretches, areas)
    sustained = np.minimum(np.minimum(peaks[:-2], peaks[1:-1]), peaks[2:]).max()
    return float(sustained or areas.max())
