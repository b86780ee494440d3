"""A detector: stages that end in a contour."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from morphviz.detectors.declare.assembly import joined_panels, joined_parameters, joined_stages
from morphviz.detectors.declare.cause import Cause, Explainer
from morphviz.detectors.declare.checks import check_panel_types, check_types
from morphviz.detectors.declare.guards import guarded, with_guards
from morphviz.detectors.declare.panels import Panel, Points
from morphviz.detectors.declare.parameters import Number, Parameter, in_words, unknown
from morphviz.detectors.declare.part import Part
from morphviz.detectors.declare.pipeline import Pipeline
from morphviz.detectors.declare.probe import Probe
from morphviz.detectors.declare.stages import Stage
from morphviz.errors import MorphvizError


class Source(NamedTuple):
    """A user's file, as it was when it ran."""

    path: Path
    code: bytes


@dataclass(frozen=True, eq=False, init=False)
class Detector(Pipeline):
    """A way to find pitch. Its last stage is `contour`: Hz a frame, NaN where unvoiced.

    `stages` may hold parts, such as `front_end()` and an ending, which bring their parameters,
    panels, decision and causes. An own stage, parameter or panel replaces a part's of the same
    name, and an own `explain` is asked before the ending's. Mistakes raise `MorphvizError`.
    """

    marks: str | None  # the `Marks` stage that holds one pitch mark a period, if any
    explain: Explainer | None  # asked only where the true pitch is inside fmin–fmax, or NaN
    outline: tuple[str, ...]  # the stages of a presentation's block diagram; all if empty
    # None for one that is installed, or was made in Python
    source: Source | None = field(default=None, init=False, repr=False)

    def __init__(
        self,
        name: str,
        stages: Sequence[Stage | Part],
        *,
        title: str = "",
        summary: str = "",
        parameters: Sequence[Parameter] = (),
        panels: Sequence[Panel] = (),
        panels_in_order: bool = False,
        decision: Callable[[Probe], str] | None = None,
        marks: str | None = None,
        explain: Explainer | None = None,
        outline: Sequence[str] = (),
    ) -> None:
        _check_arguments(name, stages, parameters, panels)
        parts = [item for item in stages if isinstance(item, Part)]
        ending = next((part for part in parts if part.is_ending), Part("", (), (), ()))
        joined = joined_stages([item for item in stages if isinstance(item, Stage)], parts, panels)
        names = [stage.name for stage in joined]
        if marks and marks not in names:
            raise unknown("stage for the marks", marks, names)
        if strays := [name for name in outline if name not in names]:
            raise unknown("stage for the outline", strays[0], names)
        super().__init__(
            name,
            title or in_words(name),
            summary,
            joined_parameters([_guarded_parameter(p) for p in parameters], joined, parts),
            joined,
            joined_panels(
                [_guarded_panel(panel) for panel in panels], joined, parts, panels_in_order
            ),
            guarded(decision, str) if decision else ending.decision or _voicing,
        )
        explain = _first_of(explain and guarded_explainer(explain), ending.explain)
        vars(self).update(marks=marks or ending.marks, explain=explain, outline=tuple(outline))

    def renamed(self, name: str = "", source: Source | None = None) -> "Detector":
        """A copy under another name, or with its file. A title that was the name follows it."""
        members = {each.name: getattr(self, each.name) for each in fields(self)}
        if name:
            title = in_words(name) if self.title == in_words(self.name) else self.title
            members |= {"name": name, "title": title}
        copy = object.__new__(Detector)
        vars(copy).update(members, source=source or self.source)
        return copy


def marks_stage(pipeline: Pipeline) -> str:
    """The name of the stage with the pitch marks; empty if there is none, as in an exhibit."""
    return (pipeline.marks or "") if isinstance(pipeline, Detector) else ""


def _check_arguments(name: object, stages: Any, parameters: Any, panels: Any) -> None:
    if not isinstance(name, str) or not re.fullmatch(r"\w[\w .+-]*", name):
        raise MorphvizError(f'A detector needs a name such as "my-idea", not {name!r}.')
    for item in stages if isinstance(stages, list | tuple) else ():
        if callable(item):
            called = getattr(item, "__name__", "")
            is_part = called.endswith(("_end", "_ending"))
            cure = f"call it: {called}(…)" if is_part else 'put @stage("Title") above it'
            raise MorphvizError(f"{called} is a function and not yet a stage; {cure}.")
    check_types("The stages", stages, Stage, Part)
    check_types("The parameters", parameters, Parameter)
    check_types("The panels", panels, Panel)
    for panel in panels:
        check_panel_types(panel)


def _guarded_parameter(parameter: Parameter) -> Parameter:
    of_number = ["unit_hz"] if isinstance(parameter, Number) else []
    return with_guards(parameter, "when", "meaning", *of_number)


def _guarded_panel(panel: Panel) -> Panel:
    layers = (
        replace(layer, source=guarded(layer.source, _checked_points))
        if callable(layer.source)
        else layer
        for layer in panel.layers
    )
    panel = replace(panel, layers=tuple(with_guards(layer, "when") for layer in layers))
    return with_guards(panel, "when", "limits", "y")


def _checked_points(points: object) -> Points | None:
    if points is not None and not isinstance(points, Points):
        raise MorphvizError("A layer's function must return Points(x, y), or None.")
    if points is not None and len(sizes := {np.size(column) for column in points} - {0}) > 1:
        raise MorphvizError(f"The x and y of Points must be equally long, not {sorted(sizes)}.")
    return points


def guarded_explainer(explain: Explainer) -> Explainer:
    return lambda probe, true: guarded(explain, partial(_checked_cause, probe))(probe, true)


def _checked_cause(probe: Probe, cause: object) -> Cause | None:
    if cause is None:
        return None
    if not isinstance(cause, Cause):
        raise MorphvizError('A cause must be Cause("sentence", "stage", "parameter"), or None.')
    if cause.parameter and cause.parameter not in probe.settings:
        raise unknown("parameter", cause.parameter, probe.settings)
    if cause.stage:
        probe.value(cause.stage)  # refuses a misspelt name
    return cause


def _first_of(own: Explainer | None, usual: Explainer | None) -> Explainer | None:
    if own and usual:
        return lambda probe, true: own(probe, true) or usual(probe, true)
    return own or usual


def _voicing(probe: Probe) -> str:
    return "unvoiced" if math.isnan(probe.at("contour")) else "voiced"
