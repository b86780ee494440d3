"""Periods as the cheapest path through a graph of similar adjacent segments.

From a Czech paper on segmenting voiced speech, whose title and author are not known to us.
"""

from morphviz.detectors.declare import Detector
from morphviz.detectors.parts.front_end import levels, signal
from morphviz.detectors.parts.median import contour
from morphviz.detectors.parts.periods import content, marks
from morphviz.methods.segment_path import costs, mirror, stages
from morphviz.methods.segment_path.animation import ANIMATED_PANELS
from morphviz.methods.segment_path.causes import explain
from morphviz.methods.segment_path.decision import decision
from morphviz.methods.segment_path.panels import PANELS
from morphviz.methods.segment_path.parameters import PARAMETERS

DETECTOR = Detector(
    name="segment-path",
    title="Segment path",
    summary="The cheapest chain of segments that each resemble the next (a Czech paper).",
    parameters=PARAMETERS,
    stages=(
        levels,
        content,
        signal,
        stages.low_passed,
        costs.level,
        costs.skip,
        stages.points,
        stages.segments,
        stages.pairs,
        stages.candidates,
        stages.path,
        stages.periods,
        mirror.mirrored_points,
        mirror.mirrored_segments,
        mirror.mirrored_pairs,
        mirror.mirrored_path,
        mirror.mirrored_periods,
        mirror.raw_contour,
        marks.reading("raw_contour", "periods", "mirrored_periods"),
        contour,
    ),
    panels=PANELS + ANIMATED_PANELS,
    decision=decision,
    marks="marks",
    explain=explain,
)
