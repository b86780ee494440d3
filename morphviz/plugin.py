"""All that a staged detector imports, ours or a user's. These names keep working in later releases.

`docs/own-detector.md` is the tutorial, and `docs/plugin.md` describes each name.
"""

from morphviz.contour import is_right
from morphviz.detectors.declare import (
    Axis,
    Cause,
    Choice,
    Curve,
    Detector,
    Fact,
    Frames,
    Layer,
    Marks,
    Number,
    Panel,
    Points,
    Probe,
    RecordingStats,
    Role,
    Segments,
    Style,
    Switch,
    fact,
    stage,
)
from morphviz.detectors.declare.cause import compared
from morphviz.detectors.declare.panels import in_proportion
from morphviz.detectors.parts.front_end import front_end
from morphviz.detectors.parts.handles import PERIOD_LIMITS, threshold_line
from morphviz.detectors.parts.levels import Levels
from morphviz.detectors.parts.marks_ending import marks_ending
from morphviz.detectors.parts.noise_floor import NoiseFloor
from morphviz.detectors.parts.path import Candidates, path_ending
from morphviz.detectors.parts.peak_ending import peak_ending
from morphviz.detectors.parts.peaks import Peaks, peak_layers
from morphviz.detectors.parts.periods_ending import Periods, periods_ending
from morphviz.detectors.parts.pitch_ending import pitch_ending
from morphviz.dsp import RATE

__all__ = [
    "PERIOD_LIMITS",
    "RATE",
    "Axis",
    "Candidates",
    "Cause",
    "Choice",
    "Curve",
    "Detector",
    "Fact",
    "Frames",
    "Layer",
    "Levels",
    "Marks",
    "NoiseFloor",
    "Number",
    "Panel",
    "Peaks",
    "Periods",
    "Points",
    "Probe",
    "RecordingStats",
    "Role",
    "Segments",
    "Style",
    "Switch",
    "compared",
    "fact",
    "front_end",
    "in_proportion",
    "is_right",
    "marks_ending",
    "path_ending",
    "peak_ending",
    "peak_layers",
    "periods_ending",
    "pitch_ending",
    "stage",
    "threshold_line",
]
