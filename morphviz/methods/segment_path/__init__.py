"""Periods as the cheapest path through a graph of similar adjacent segments.

From a Czech paper on segmenting voiced speech, whose title and author are not known to us.
"""

from dataclasses import replace

from morphviz.methods.segment_path import panels, parameters, stages
from morphviz.methods.segment_path.animation import ANIMATED_PANELS
from morphviz.methods.segment_path.causes import explain
from morphviz.methods.segment_path.decision import decision
from morphviz.plugin import Detector, front_end, periods_ending

_FRONT = front_end()
_ENDING = periods_ending(
    stages.periods, stages.mirrored_periods, cause=explain, decision=decision, median=5
)

DETECTOR = Detector(
    name="segment-path",
    title="Segment path",
    summary="The cheapest chain of segments that each resemble the next (a Czech paper).",
    parameters=(
        parameters.C,
        *map(_FRONT.parameter, ("fmin", "fmax")),
        parameters.INTERPOLATION,
        replace(_ENDING.parameter("median"), main=True),
        *parameters.FURTHER,
    ),
    stages=(_FRONT, *stages.STAGES, _ENDING),
    panels=(
        *panels.OVER_TIME,
        replace(_ENDING.panel["contour"], optional=False),
        *panels.AT_THE_CURSOR,
        *ANIMATED_PANELS,
    ),
    panels_in_order=True,
)
