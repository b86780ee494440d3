"""Centre clipping by morphological thresholds.

G. Y. Jiang and T. Y. Choi, "New Pitch Detectors Using Morphological Filters" (1995), Fig. 1-3.
"""

from morphviz.detectors.declare import Detector
from morphviz.detectors.parts import peaks
from morphviz.methods.morph_time.causes import explain
from morphviz.methods.morph_time.panels import PANELS
from morphviz.methods.morph_time.parameters import PARAMETERS
from morphviz.methods.morph_time.stages import STAGES

DETECTOR = Detector(
    name="morph-time",
    title="Morph time",
    summary="Centre clipping by morphological thresholds, then autocorrelation (Jiang and Choi).",
    parameters=PARAMETERS,
    stages=STAGES,
    panels=PANELS,
    decision=lambda probe: peaks.decision(probe, "gap"),
    explain=explain,
    outline=(
        "low_passed",
        "open_close",
        "close_open",
        "clipped",
        "gap",
        "autocorrelation",
        "raw_contour",
        "contour",
    ),
)
