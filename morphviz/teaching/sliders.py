"""A slider as an animation or a web page moves it: through a few of its values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from morphviz.detectors.declare import Choice, Parameter, Setting
from morphviz.detectors.declare.parameters import display_text, unknown
from morphviz.engine.stress import STRESS, Stress
from morphviz.errors import MorphvizError
from morphviz.exhibits import VOICE_LAB
from morphviz.scoring.trials import spread
from morphviz.teaching.lessons import slider_parameter
from morphviz.workspace.state import Workspace

_FINE = 97  # stops, among which halves, thirds and quarters of the slider are found

LabelledWorkspace = tuple[Workspace, str]  # the label says where the slider stands


@dataclass(frozen=True)
class Slider:
    """A parameter, and whose it is."""

    owner: str  # a detector, an exhibit or STRESS
    parameter: Parameter
    whose: str = ""  # stands before the label, if another detector in the picture has that too

    def value(self, workspace: Workspace) -> Setting:
        value: Setting = self._values(workspace)[self.parameter.name]
        return value

    def has_effect(self, workspace: Workspace) -> bool:
        return self.parameter.when is None or self.parameter.when(self._values(workspace))

    def moved(self, workspace: Workspace, value: Setting) -> Workspace:
        return workspace.with_values(self.owner, {self.parameter.name: value})

    def allows(self, workspace: Workspace, value: Setting) -> bool:
        """Fmin, for one, cannot pass Fmax."""
        try:
            self.moved(workspace, value)
        except MorphvizError:
            return False
        return True

    def possible(self, workspace: Workspace) -> list[Setting]:
        """Values over the whole slider, without those that other settings forbid."""
        return [v for v in spread(self.parameter, _FINE) if self.allows(workspace, v)]

    @property
    def name(self) -> str:
        return f"{self.whose}{self.parameter.label}"

    @property
    def changes_sound(self) -> bool:
        return self.owner in (STRESS, VOICE_LAB.name)

    def value_text(self, value: Setting) -> str:
        return f"{display_text(self.parameter, value)} {self.parameter.unit}".rstrip()

    def text(self, value: Setting) -> str:
        return f"{self.name} = {self.value_text(value)}"

    @property
    def options(self) -> tuple[Setting, ...]:
        """Of a choice or a switch."""
        return self.parameter.options if isinstance(self.parameter, Choice) else (False, True)

    def _values(self, workspace: Workspace) -> Mapping[str, Any]:
        return vars(workspace.stress) if self.owner == STRESS else workspace.settings[self.owner]


@dataclass(frozen=True)
class SliderRun:
    """The values between which an animation moves a slider."""

    slider: Slider
    first: Setting
    last: Setting

    @classmethod
    def of(cls, workspace: Workspace, slider: Slider, first: object, last: object) -> "SliderRun":
        """Refuses what would not move, or could not be computed."""
        parameter = slider.parameter
        sweep = cls(slider, parameter.parse(first), parameter.parse(last))
        if sweep.first == sweep.last:
            raise MorphvizError(f"A sweep of {parameter.name} needs two different values.")
        if not slider.has_effect(workspace):
            raise MorphvizError(f"{parameter.name} has no effect under the other settings.")
        for end in (sweep.first, sweep.last):
            slider.moved(workspace, end)
        return sweep


def cursor_at(workspace: Workspace, time: float) -> LabelledWorkspace:
    assert workspace.view is not None
    return replace(workspace, view=replace(workspace.view, cursor=time)), f"Cursor at {time:.3f} s"


def step_sliders(workspace: Workspace, named: Iterable[tuple[str, str]]) -> list[Slider]:
    found = ((owner, slider_parameter(workspace, owner, name)) for owner, name in named)
    return [Slider(owner, p, _whose(workspace, owner, p)) for owner, p in found if p]


def _whose(workspace: Workspace, owner: str, parameter: Parameter) -> str:
    others = {shown.detector for shown in workspace.visible_panels()} - {owner}
    labels = (p.label for other in others for p in workspace.settings[other].detector.parameters)
    if parameter.label not in labels:
        return ""
    return f"{'Stress' if owner == STRESS else workspace.settings[owner].detector.title}: "


def offered_sliders(workspace: Workspace, of_step: Iterable[tuple[str, str]] = ()) -> list[Slider]:
    """All that decide the picture: a lesson's own first, then those of the page."""
    owners = [workspace.on_page.detector.name, *sorted(workspace.in_use & set(workspace.settings))]
    named = [(o, p.name) for o in owners for p in workspace.settings[o].detector.parameters]
    named += [(STRESS, parameter.name) for parameter in Stress.parameters]
    return step_sliders(workspace, dict.fromkeys([*of_step, *named]))


def find_slider(sliders: Iterable[Slider], name: str) -> Slider:
    """By its parameter's name, or as OWNER.NAME where several have that."""
    known = []
    for slider in sliders:
        if name in (slider.parameter.name, f"{slider.owner}.{slider.parameter.name}"):
            return slider
        known.append(slider.parameter.name)
    raise unknown("slider", name, known)
