"""The pitch from the ripple that is left when a morphological envelope is taken off the spectrum.

G. Y. Jiang and T. Y. Choi, "New Pitch Detectors Using Morphological Filters" (1995), Fig. 4, 5, 7.
"""

from morphviz.detectors.declare import Detector
from morphviz.methods.morph_spectrum.animation import ANIMATED_PANELS
from morphviz.methods.morph_spectrum.causes import explain
from morphviz.methods.morph_spectrum.panels import PANELS, decision
from morphviz.methods.morph_spectrum.parameters import PARAMETERS
from morphviz.methods.morph_spectrum.stages import STAGES

DETECTOR = Detector(
    name="morph-spectrum",
    title="Morph spectrum",
    summary="LPC of the ripple that a morphological envelope leaves behind (Jiang and Choi).",
    parameters=PARAMETERS,
    stages=STAGES,
    panels=PANELS + ANIMATED_PANELS,
    decision=decision,
    explain=explain,
    outline=(
        "level",
        "low_level",
        "log_spectrum",
        "opening",
        "closing",
        "envelope",
        "residue",
        "lpc_spectrum",
        "raw_contour",
    ),
)
