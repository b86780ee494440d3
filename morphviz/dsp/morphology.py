"""Morphological filters with a flat, symmetric element of odd length M (Jiang and Choi, eq. 1-6).

They work along the last axis, and the element is cut short at the ends.
"""

from scipy.ndimage import maximum_filter1d, minimum_filter1d

from morphviz.dsp import Array


def erosion(s: Array, M: int) -> Array:
    """ε(s), the running minimum (eq. 1)."""
    return minimum_filter1d(s, M, mode="nearest")


def dilation(s: Array, M: int) -> Array:
    """δ(s), the running maximum (eq. 2)."""
    return maximum_filter1d(s, M, mode="nearest")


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
