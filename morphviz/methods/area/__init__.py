"""Pitch marks from the areas of the waveform's lobes.

M. Bae and S. Ann, "The High Speed Pitch Extraction of Speech Signals Using the Area Comparison
Method" (1984).
"""

from morphviz.methods.area import panels, stages
from morphviz.methods.area.animation import ANIMATED_PANELS
from morphviz.methods.area.causes import cause
from morphviz.methods.area.decision import decision
from morphviz.methods.area.parameters import PARAMETERS
from morphviz.plugin import Detector, front_end, periods_ending

_ENDING = periods_ending(
    stages.periods, stages.other_periods, cause=cause, decision=decision, median=(1, 5)
)

DETECTOR = Detector(
    name="area",
    title="Area",
    summary="The first lobe of each period has the largest area (Bae and Ann).",
    parameters=PARAMETERS,
    stages=(front_end(), *stages.STAGES, _ENDING),
    panels=(*panels.OVER_TIME, _ENDING.panel["contour"], *panels.POLARITY, *ANIMATED_PANELS),
    panels_in_order=True,
)
