"""Morphological filters with a flat element of M samples (Jiang and Choi, eq. 1-6).

Each works along the last axis, and gives a new array of the same shape and type. The element is
centred on the sample, so M is odd, and it is cut short at the ends.
"""

import reprlib
from collections.abc import Callable
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from morphviz.dsp import Array
from morphviz.dsp import morphology as unchecked
from morphviz.errors import MorphvizError

__all__ = ["close_open", "closing", "dilate", "erode", "open_close", "opening"]


def erode(x: ArrayLike, M: int) -> Array:
    """ε(x): the minimum of the M samples around each sample."""
    return _filtered(unchecked.erosion, x, M)


def dilate(x: ArrayLike, M: int) -> Array:
    """δ(x): the maximum of the M samples around each sample."""
    return _filtered(unchecked.dilation, x, M)


def opening(x: ArrayLike, M: int) -> Array:
    """γ(x) = δ(ε(x)), which removes peaks narrower than M."""
    return _filtered(unchecked.opening, x, M)


def closing(x: ArrayLike, M: int) -> Array:
    """ξ(x) = ε(δ(x)), which fills valleys narrower than M."""
    return _filtered(unchecked.closing, x, M)


def open_close(x: ArrayLike, M: int) -> Array:
    """φ(x) = ξ(γ(x)): the opening first, and then the closing."""
    return _filtered(unchecked.open_close, x, M)


def close_open(x: ArrayLike, M: int) -> Array:
    """ψ(x) = γ(ξ(x)): the closing first, and then the opening."""
    return _filtered(unchecked.close_open, x, M)


def __dir__() -> list[str]:
    return __all__


def _filtered(operator: Callable[[Array, int], Array], x: ArrayLike, M: int) -> Array:
    array, length = _checked_array(x), _checked_length(M)
    covering = 2 * array.shape[-1] - 1  # a longer element would only take more memory
    # SciPy, which takes the longest elements, knows no half-precision floats.
    wide = array.astype(np.float32) if array.dtype == np.float16 else array
    return np.ascontiguousarray(operator(wide, min(length, covering)), array.dtype)


def _checked_array(x: ArrayLike) -> Array:
    wanted = "x must be an array of real numbers with at least one sample"
    if hasattr(x, "samples"):
        raise MorphvizError(f"{wanted}, not a whole sound; give its .samples.")
    try:
        array = np.asarray(x)
    except ValueError:
        raise MorphvizError(f"{wanted}, not rows of different lengths.") from None
    except TypeError:  # a stage refuses to pass for an array
        raise MorphvizError(f"{wanted}, not this {type(x).__name__}; give its .values.") from None
    if array.dtype.kind not in "biuf" or not array.ndim or not array.size:
        found = "complex ones" if array.dtype.kind == "c" else reprlib.repr(x)
        raise MorphvizError(f"{wanted}, not {found}.")
    if np.isnan(array).any():
        raise MorphvizError("x must have no NaN, which has no order; np.nan_to_num replaces it.")
    return array


def _checked_length(M: object) -> int:
    number = float(M) if isinstance(M, Real) and not isinstance(M, bool) else np.nan
    if number > 0 and number % 2 == 1:
        return int(number)
    below = (int(number) - 1) | 1 if 1 < number < np.inf else 1
    found = M if isinstance(M, Real) else reprlib.repr(M)
    raise MorphvizError(
        f"M must be an odd number of samples, such as {below} or {below + 2}, not {found}."
    )
