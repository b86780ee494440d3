"""Cuts clicks and knocks down to the sound around them."""

import numpy as np

from morphviz.dsp import HOP, Array, morphology

# In hops. The first joins the pulses of the deepest voice, and a click adds at most 4 to that.
_JOINED, _LASTING = 5, 9
_MOST = 7  # a lower limit would distort the bursts of plosives


def limit_clicks(samples: Array) -> Array:
    """Clips what lasts under 50 ms and goes beyond seven times the swing that lasts longer."""
    starts = np.arange(0, len(samples), HOP)
    if len(starts) < _LASTING:
        return samples
    peaks = np.array([np.maximum.reduceat(samples, starts), -np.minimum.reduceat(samples, starts)])
    # Padded with the lowest peak, so that a click at either end does not seem to last.
    joined = np.full((2, len(starts) + 2), peaks.min())
    joined[:, 1:-1] = morphology.dilation(peaks, _JOINED)
    lasting = morphology.opening(joined, _LASTING)[:, 1:-1]
    limits = lasting + (_MOST - 1) / 2 * lasting.sum(axis=0)
    if (peaks <= limits).all():
        return samples
    upper, lower = np.repeat(limits, HOP, axis=1)[:, : len(samples)]
    limited: Array = np.maximum(np.minimum(samples, upper), -lower)
    return limited
