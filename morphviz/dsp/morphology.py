"""Morphological filters with a flat, symmetric element of odd length M (Jiang and Choi, eq. 1-6).

They work along the last axis, and the element is cut short at the ends.
"""

import numpy as np

from morphviz.dsp import Array

# Doubling takes one vectorised pass for each power of two in M, and ten passes still cost a fifth
# of SciPy's routine, whose cost is the same for any M. That takes over for longer elements.
_LONGEST_BY_DOUBLING = 1024


def erosion(s: Array, M: int) -> Array:
    """ε(s), the running minimum (eq. 1)."""
    return _running(np.minimum, s, M)


def dilation(s: Array, M: int) -> Array:
    """δ(s), the running maximum (eq. 2)."""
    return _running(np.maximum, s, M)


def opening(s: Array, M: int) -> Array:
    """γ(s) = δ(ε(s)), which removes peaks narrower than M (eq. 3)."""
    return dilation(erosion(s, M), M)


def closing(s: Array, M: int) -> Array:
    """ξ(s) = ε(δ(s)), which fills valleys narrower than M (eq. 4)."""
    return erosion(dilation(s, M), M)


def open_close(s: Array, M: int) -> Array:
    """φ(s) = ξ(γ(s)) (eq. 5). The two dilations in the middle are one of length 2M − 1."""
    return erosion(dilation(erosion(s, M), 2 * M - 1), M)


def close_open(s: Array, M: int) -> Array:
    """ψ(s) = γ(ξ(s)) (eq. 6). The two erosions in the middle are one of length 2M − 1."""
    return dilation(erosion(dilation(s, M), 2 * M - 1), M)


def resting_place(s: Array, n: int, M: int) -> int:
    """The centre of the element that covers n and rises highest under s, which is to γ(s)(n)."""
    first = max(n - M + 1, 0)
    reach = erosion(s[first : n + M], M)
    places = np.arange(max(n - M // 2, 0), min(n + M // 2 + 1, len(s)))
    best = places[reach[places - first] == reach[places - first].max()]
    return int(best[len(best) // 2])


def _running(extreme: np.ufunc, s: Array, M: int) -> Array:
    if M > _LONGEST_BY_DOUBLING:
        from scipy.ndimage import maximum_filter1d, minimum_filter1d

        running = minimum_filter1d if extreme is np.minimum else maximum_filter1d
        return running(s, M, mode="nearest")
    # Transposed, each pass runs over one stretch of memory, however short the rows are.
    columns, before = s.T, M // 2
    result = np.empty((len(columns) + M - 1, *columns.shape[1:]), s.dtype)
    result[:before], result[before + len(columns) :] = columns[:1], columns[-1:]
    result[before : before + len(columns)] = columns
    covered = 1
    while 2 * covered < M:
        result = extreme(result[:-covered], result[covered:])
        covered *= 2
    result = extreme(result[: len(columns)], result[M - covered :]) if M > 1 else result
    return result.T
