"""Why a detector got one frame wrong, and how numbers are quoted for that."""

from collections.abc import Callable
from typing import NamedTuple

from morphviz.detectors.declare.probe import Probe

_MOST_DECIMALS = 5


class Cause(NamedTuple):
    """Worked out from the stages' own numbers, never from a comparison with the defaults."""

    text: str  # one sentence with the numbers that decided
    stage: str = ""  # where the true pitch was lost; a panel must show it
    parameter: str = ""  # the one that governs that decision


# From the wrong frame and its true pitch in Hz (NaN is unvoiced). None if the stages do not tell.
Explainer = Callable[[Probe, float], Cause | None]


def apart(value: float, threshold: float, decimals: int = 2) -> tuple[str, str]:
    """Both numbers, with more decimals if they would look equal and are not."""
    while decimals < _MOST_DECIMALS and value != threshold:
        if f"{value:.{decimals}f}" != f"{threshold:.{decimals}f}":
            break
        decimals += 1
    return f"{value:z.{decimals}f}", f"{threshold:z.{decimals}f}"


def compared(value: float, threshold: float, decimals: int = 2, is_strict: bool = False) -> str:
    """Such as "0.82 ≥ 0.30". With `is_strict`, a value must exceed the threshold to pass."""
    sign = "≥" if value >= threshold else "<"
    if is_strict:
        sign = ">" if value > threshold else "≤"
    return f" {sign} ".join(apart(value, threshold, decimals))
