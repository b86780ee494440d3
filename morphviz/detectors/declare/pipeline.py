"""Stages with their parameters and panels, and one frozen choice of values for the parameters."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from morphviz.detectors.declare.checks import check_panels, check_wiring
from morphviz.detectors.declare.panels import Panel
from morphviz.detectors.declare.parameters import Parameter, Setting, unknown
from morphviz.detectors.declare.probe import Probe
from morphviz.detectors.declare.recording_stats import RECORDING_STATS
from morphviz.detectors.declare.stages import SOUND, Stage
from morphviz.errors import MorphvizError

PRESETS = ("paper", "refined")


@dataclass(frozen=True, eq=False)
class Pipeline:
    """What a page of the window shows: a detector, or an exhibit that finds no pitch."""

    name: str
    title: str
    summary: str
    parameters: tuple[Parameter, ...]
    stages: tuple[Stage, ...]  # each comes after those that it reads
    panels: tuple[Panel, ...]
    decision: Callable[[Probe], str]  # the frame's decision in words: "voiced: peak 0.82 ≥ 0.30"

    def __post_init__(self) -> None:
        check_wiring(self.stages, self.parameters)
        check_panels(self.panels, self.stages, self.parameters)
        for preset in PRESETS:
            self.preset(preset).changed({})

    @cached_property
    def stage(self) -> Mapping[str, Stage]:
        return {stage.name: stage for stage in self.stages}

    @cached_property
    def panel(self) -> Mapping[str, Panel]:
        return {panel.key: panel for panel in self.panels}

    def parameter(self, name: str) -> Parameter:
        for parameter in self.parameters:
            if parameter.name == name:
                return parameter
        raise unknown(f"{self.name} parameter", name, (p.name for p in self.parameters))

    def preset(self, name: str = "paper") -> "Settings":
        if name not in PRESETS:
            raise unknown("preset", name, PRESETS)
        return self._presets[name]

    @cached_property
    def _presets(self) -> Mapping[str, "Settings"]:
        return {
            name: Settings(self, {p.name: p.parse(p.preset_value(name)) for p in self.parameters})
            for name in PRESETS
        }


class Settings(Mapping[str, Any]):
    """Valid values for all parameters of one detector. Get one from `Pipeline.preset`."""

    def __init__(self, detector: Pipeline, values: dict[str, Setting]) -> None:
        self.detector = detector
        self._values = values

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Settings):
            return False
        return other.detector is self.detector and other._values == self._values

    def __hash__(self) -> int:
        return hash((self.detector.name, *self._values.values()))

    def __repr__(self) -> str:
        return f"Settings({self.detector.name}, {self._values})"

    def changed(self, changes: Mapping[str, object]) -> "Settings":
        """These settings with some values replaced. Values may be text, and are checked."""
        parsed = {name: self.detector.parameter(name).parse(changes[name]) for name in changes}
        changed = Settings(self.detector, self._values | parsed) if parsed else self
        if "fmin" in changed and changed["fmin"] >= changed["fmax"]:
            raise MorphvizError(
                f"fmin ({changed['fmin']:g} Hz) must be below fmax ({changed['fmax']:g} Hz); "
                f"each can be {self.detector.parameter('fmin').allowed}."
            )
        return changed

    def changed_where_valid(self, changes: Mapping[str, object]) -> "Settings":
        """As `changed`, for values from another version of the detector. The others are dropped."""
        with suppress(MorphvizError):  # together first, or a moved range could cross on the way
            return self.changed({name: changes[name] for name in changes if name in self})
        settings = self
        for name, value in changes.items():
            with suppress(MorphvizError):
                settings = settings.changed({name: value})
        return settings

    def carried_to(self, detector: Pipeline) -> "Settings":
        """For a new version. What the user has changed stays, and the rest follows its preset."""
        if detector is self.detector:
            return self
        preset, changes = self.nearest_preset()
        return detector.preset(preset).changed_where_valid(changes)

    def nearest_preset(self) -> tuple[str, dict[str, Setting]]:
        """The preset from which these settings differ least, and the values that differ."""
        mine = self._values
        differences = {
            name: {key: mine[key] for key, value in values.items() if value != mine[key]}
            for name, values in ((name, self.detector.preset(name)._values) for name in PRESETS)
        }
        name = min(PRESETS, key=lambda name: len(differences[name]))
        return name, differences[name]

    @cached_property
    def fingerprints(self) -> Mapping[str, int | None]:
        """For each stage, a number that changes only if its result can; None if it is off."""
        prints: dict[str, int | None] = {SOUND: 0, RECORDING_STATS: 1}
        for stage in self.detector.stages:
            is_on = stage.when is None or stage.when(self)
            recipe = stage.rounded(self), [prints[i] for i in stage.inputs]
            prints[stage.name] = hash((stage.function, repr(recipe))) if is_on else None
        return prints

    def is_on(self, stage: str) -> bool:
        if stage not in self.fingerprints:
            raise unknown("stage", stage, self.detector.stage)
        return self.fingerprints[stage] is not None
