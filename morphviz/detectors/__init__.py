"""The detectors: one file a method, and one line here."""

from collections.abc import Mapping
from importlib import import_module

from morphviz.detectors.declare import Detector, Settings
from morphviz.detectors.declare.parameters import unknown

_MODULES = (
    "morph_time",
    "morph_spectrum",
    "area",
    "segment_path",
    "consensus",
    "autoc",
    "cepstrum",
    "yin",
)

DETECTORS: Mapping[str, Detector] = {
    detector.name: detector
    for detector in (import_module(f"{__name__}.{module}").DETECTOR for module in _MODULES)
}
DEFAULT_DETECTOR = "consensus"


def configure(
    detector: str, preset: str = "paper", changes: Mapping[str, object] | None = None
) -> Settings:
    """Settings from names and values as a user gives them."""
    if detector not in DETECTORS:
        raise unknown("detector", detector, DETECTORS)
    return DETECTORS[detector].preset(preset).changed(changes or {})
