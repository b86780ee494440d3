"""What the sound does at one moment, as a kind and a sentence."""

from enum import Enum
from typing import NamedTuple


class Trait(Enum):
    """Each value is a short name for lists and totals."""

    CREAK = "creak"
    ALTERNATING = "alternating pulses"
    GLIDE = "fast glide"
    FORMANT = "formant on a harmonic"
    ONSET = "onset"
    DROP = "drop in level"
    BURST = "short burst"
    NOISE = "noise"
    ECHO = "echo"
    HISS = "hiss"
    FAINT = "faint sound"
    IRREGULAR = "irregular sound"
    REGULAR = "no cause in the sound"
    REFERENCE = "reference may be wrong"  # a trait of the reference, so `describe` never gives it


class Description(NamedTuple):
    kind: Trait
    text: str  # whole sentences, with the numbers that were measured
