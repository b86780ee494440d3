"""The level of the phrase that each frame belongs to."""

import numpy as np

from morphviz.dsp import Array, morphology

OVER_NOISE = 30  # a phrase is at least this loud, so that a long pause does not pass for a soft one

_CLICK, _PAUSE = 9, 141  # frames
_OVER_OWN = 50  # under 1 / silence, so that a lasting sound over the noise is never skipped


def phrase_levels(levels: Array) -> Array:
    """The opening drops clicks. The closing bridges pauses, but follows a fade or a step."""
    lasting = morphology.opening(levels.astype(np.float32), _CLICK)
    phrases: Array = np.minimum(morphology.closing(lasting, _PAUSE), _OVER_OWN * lasting)
    return phrases
