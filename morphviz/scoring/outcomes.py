"""How each frame of many contours has fared against one reference."""

from enum import IntEnum

import numpy as np

from morphviz.contour import GROSS, Reference
from morphviz.dsp import Array


class Outcome(IntEnum):
    """Those from `TOO_HIGH` on are the frames that FFE counts."""

    UNKNOWN = 0  # not scored, or not computed yet
    UNVOICED = 1  # in both
    RIGHT = 2
    TOO_HIGH = 3
    TOO_LOW = 4
    MISSED = 5
    FALSE = 6


WRONG = tuple(outcome for outcome in Outcome if outcome >= Outcome.TOO_HIGH)


def outcomes_of(found: Array, reference: Reference) -> Array:
    """`found` has a row for each contour, with its pitch at the reference's times."""
    true, is_found = reference.f0, ~np.isnan(found)
    if_found = np.where(np.isnan(true), Outcome.FALSE, Outcome.RIGHT).astype(np.uint8)
    missed = Outcome.MISSED if reference.has_voicing else Outcome.UNKNOWN
    if_not = np.where(np.isnan(true), Outcome.UNVOICED, missed).astype(np.uint8)
    outcomes: Array = np.where(is_found, if_found, if_not)
    outcomes[found - true > GROSS * true] = Outcome.TOO_HIGH
    outcomes[true - found > GROSS * true] = Outcome.TOO_LOW
    outcomes[:, ~reference.sure] = Outcome.UNKNOWN
    return outcomes


def totals(outcomes: Array) -> Array:
    """How often each outcome occurs in each row."""
    return np.array([np.bincount(row, minlength=len(Outcome)) for row in outcomes])
