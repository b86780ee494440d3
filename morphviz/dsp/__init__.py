"""Arrays in, arrays out."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

RATE = 8000  # every detector works at this rate, so the papers' sample counts keep their meaning
FRAME_RATE = 100  # frame i is centred on i × 10 ms
HOP = RATE // FRAME_RATE
