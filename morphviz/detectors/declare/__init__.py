"""The vocabulary in which a detector declares its parameters, stages and panels."""

from morphviz.detectors.declare.cause import Cause
from morphviz.detectors.declare.detector import Detector
from morphviz.detectors.declare.panels import Axis, Layer, Panel, Points, Role, Style
from morphviz.detectors.declare.parameters import Choice, Number, Parameter, Setting, Switch
from morphviz.detectors.declare.pipeline import PRESETS, Pipeline, Settings
from morphviz.detectors.declare.probe import Probe
from morphviz.detectors.declare.recording_stats import RecordingStats
from morphviz.detectors.declare.stages import Stage, fact, stage
from morphviz.detectors.declare.values import Curve, Fact, Frames, Marks, Rows, Segments, Value

__all__ = [
    "PRESETS",
    "Axis",
    "Cause",
    "Choice",
    "Curve",
    "Detector",
    "Fact",
    "Frames",
    "Layer",
    "Marks",
    "Number",
    "Panel",
    "Parameter",
    "Pipeline",
    "Points",
    "Probe",
    "RecordingStats",
    "Role",
    "Rows",
    "Segments",
    "Setting",
    "Settings",
    "Stage",
    "Style",
    "Switch",
    "Value",
    "fact",
    "stage",
]
