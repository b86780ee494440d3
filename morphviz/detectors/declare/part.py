"""Ready-made stages that a detector takes in one line."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from morphviz.detectors.declare.cause import Explainer
from morphviz.detectors.declare.panels import Panel
from morphviz.detectors.declare.parameters import Parameter, Setting, unknown
from morphviz.detectors.declare.probe import Probe
from morphviz.detectors.declare.stages import Stage

Default = Setting | tuple[Setting, Setting]  # for both presets, or for `paper` and `refined`


@dataclass(frozen=True)
class Part:
    """Stages with all that belongs to them. A detector drops what it does not read."""

    name: str
    stages: tuple[Stage, ...]
    parameters: tuple[Parameter, ...]
    panels: tuple[Panel, ...]
    pictures: tuple[Stage, ...] = ()  # read by no stage, but kept along with what they read
    # An ending has these
    decision: Callable[[Probe], str] | None = None
    explain: Explainer | None = None
    marks: str | None = None

    @property
    def is_ending(self) -> bool:
        return self.decision is not None

    @property
    def stage(self) -> Mapping[str, Stage]:
        return {stage.name: stage for stage in self.stages}

    @property
    def panel(self) -> Mapping[str, Panel]:
        return {panel.key: panel for panel in self.panels}

    def parameter(self, name: str) -> Any:
        """A `Number`, a `Choice` or a `Switch`, for `dataclasses.replace` to change."""
        parameters = {parameter.name: parameter for parameter in self.parameters}
        if name not in parameters:
            raise unknown(f"{self.name} parameter", name, parameters)
        return parameters[name]

    def with_defaults(self, defaults: Mapping[str, Default]) -> "Part":
        parameters = {parameter.name: parameter for parameter in self.parameters}
        for name, value in defaults.items():
            paper, refined = value if isinstance(value, tuple) else (value, value)
            parameters[name] = replace(self.parameter(name), default=paper, refined=refined)
        return replace(self, parameters=tuple(parameters.values()))
