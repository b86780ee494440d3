"""Settings that can go to another process, which a detector's functions cannot."""

from functools import cache, cached_property
from typing import Any

from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import Detector, Settings
from morphviz.detectors.declare.detector import Source
from morphviz.detectors.user_code.files import run_source


class PicklableSettings:
    """An installed detector travels by name, and a user's as its code, as it was when it ran."""

    def __init__(self, settings: Settings) -> None:
        detector = settings.detector
        self._name, self._values = detector.name, dict(settings)
        self._source = detector.source if isinstance(detector, Detector) else None
        self.is_picklable = self._source is not None or DETECTORS.get(detector.name) is detector
        self.settings = settings

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "settings"}

    @cached_property
    def settings(self) -> Settings:
        """Built on arrival, inside the task, so that a failure is reported like any other."""
        return _detector(self._name, self._source).preset().changed(self._values)


@cache
def _detector(name: str, source: Source | None) -> Detector:
    return run_source(source).renamed(name) if source else DETECTORS.find(name)
