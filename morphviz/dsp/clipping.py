"""Centre clipping: what lies between a lower and an upper threshold becomes zero."""

import numpy as np

from morphviz.dsp import Array

CLIPPERS = ("keep", "subtract", "three-level")


def centre_clip(s: Array, lower: Array | float, upper: Array | float, clipper: str) -> Array:
    """Samples beyond a threshold stay as they are, lose the threshold, or become ±1."""
    clipped: Array
    if clipper == "keep":
        clipped = s * ((s >= upper) | (s <= lower))
    elif clipper == "subtract":
        clipped = (s - upper).clip(0, np.inf) + (s - lower).clip(-np.inf, 0)
    else:
        clipped = np.subtract(s >= upper, s <= lower, dtype=s.dtype)
    return clipped
