"""The lobes of a waveform, and the comparison of their areas. Positions are in samples."""

import numpy as np

from morphviz.dsp import Array


def signed_areas(samples: Array) -> tuple[Array, Array]:
    """The zero crossings, placed between samples, and the sum of the samples between each two."""
    negative = samples < 0
    before = np.flatnonzero(negative[:-1] != negative[1:])
    low, high = samples[before].astype(np.float64), samples[before + 1]
    sums = np.add.reduceat(samples, before + 1)[:-1]
    return before + low / (low - high), sums.astype(np.float64)


def compare(times: Array, areas: Array, share: float, soonest: float, memory: float) -> Array:
    """The areas that reach `share` of the last accepted one, and come `soonest` or more after it.

    The last area is forgotten when it is older than `memory`.
    """
    accepted = []
    level, opens, forgets = 0.0, -np.inf, -np.inf
    for index, (time, area) in enumerate(zip(times.tolist(), areas.tolist(), strict=True)):
        if time >= opens and (area >= level or time > forgets):
            accepted.append(index)
            level, opens, forgets = share * area, time + soonest, time + memory
    return np.array(accepted, np.intp)


def largest_ahead(times: Array, areas: Array, reach: float) -> Array:
    """The largest of each area and those that follow it within `reach`."""
    bounds = np.column_stack([np.arange(len(times)), times.searchsorted(times + reach, "right")])
    largest: Array = np.maximum.reduceat(np.append(areas, 0), bounds.ravel())[::2]
    return largest


def largest_sustained(times: Array, areas: Array, width: float) -> float:
    """The largest area that is matched in three stretches of `width` in a row, unlike a click's.

    A sound too short for that gives its largest area.
    """
    stretches = (times / width).astype(np.intp)
    peaks = np.zeros(stretches[-1] + 3)
    np.maximum.at(peaks, stretches, areas)
    sustained = np.minimum(np.minimum(peaks[:-2], peaks[1:-1]), peaks[2:]).max()
    return float(sustained or areas.max())
