"""Why a detector got one frame wrong."""

from collections.abc import Callable
from typing import NamedTuple

from morphviz.detectors.declare.probe import Probe


class Cause(NamedTuple):
    """Worked out from the stages' own numbers, never from a comparison with the defaults."""

    text: str  # one sentence with the numbers that decided
    stage: str = ""  # where the true pitch was lost; a panel must show it
    parameter: str = ""  # the one that governs that decision


# From the wrong frame and its true pitch in Hz (NaN is unvoiced). None if the stages do not tell.
Explainer = Callable[[Probe, float], Cause | None]
