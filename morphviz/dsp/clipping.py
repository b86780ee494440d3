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
        clipped = np.maximum(s - upper, 0) + np.minimum(s - lower, 0)
    else:
        clipped = np.subtract(s >= upper, s <= lower, dtype=s.dtype)
    return clipped
