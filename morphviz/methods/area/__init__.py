"""Pitch marks from the areas of the waveform's lobes.

M. Bae and S. Ann, "The High Speed Pitch Extraction of Speech Signals Using the Area Comparison
Method" (1984).
"""

from morphviz.detectors.declare import Detector
from morphviz.detectors.parts.front_end import levels, signal
from morphviz.detectors.parts.median import contour
from morphviz.detectors.parts.periods import content, marks
from morphviz.methods.area import polarity, refinements, stages
from morphviz.methods.area.animation import ANIMATED_PANELS
from morphviz.methods.area.causes import explain
from morphviz.methods.area.decision import decision
from morphviz.methods.area.panels import PANELS
from morphviz.methods.area.parameters import PARAMETERS

DETECTOR = Detector(
    name="area",
    title="Area",
    summary="The first lobe of each period has the largest area (Bae and Ann).",
    parameters=PARAMETERS,
    stages=(
        levels,
        content,
        polarity.prominent,
        polarity.deciding_lobes,
        polarity.sign,
        polarity.other_sign,
        signal,
        refinements.low_passed,
        stages.lobes,
        stages.areas,
        stages.periods,
        refinements.irregularity,
        refinements.other_areas,
        refinements.other_periods,
        refinements.other_irregularity,
        refinements.switched,
        refinements.raw_contour,
        marks.reading("raw_contour", "periods", "other_periods"),
        contour,
    ),
    panels=PANELS + ANIMATED_PANELS,
    decision=decision,
    marks="marks",
    explain=explain,
)
