"""Mistakes in a declaration, each told in a sentence that says what to change."""

import difflib
from collections import Counter
from collections.abc import Iterable, Sequence

from morphviz.detectors.declare.panels import Axis, Layer, Panel, Role, Style
from morphviz.detectors.declare.parameters import Parameter, unknown
from morphviz.detectors.declare.recording_stats import RECORDING_STATS
from morphviz.detectors.declare.stages import SOUND, Stage
from morphviz.errors import MorphvizError

_FRONT_END = ("signal", "low_passed", "level", "frame")
_ARGUMENTS_OF_TRACK = ("samples", "rate", "detector", "preset", "doubt")


def check_wiring(stages: Sequence[Stage], parameters: Sequence[Parameter]) -> None:
    """Every stage reads earlier stages and declared parameters."""
    names, settable = [stage.name for stage in stages], [each.name for each in parameters]
    check_unique("stage", [SOUND, RECORDING_STATS, *names])
    check_unique("parameter", settable)
    for name in set(settable).intersection(_ARGUMENTS_OF_TRACK):
        raise MorphvizError(f"Rename the parameter {name}: morphviz.track has that argument.")
    for index, stage in enumerate(stages):
        for source in stage.inputs:
            if source not in (SOUND, RECORDING_STATS, *names[:index]):
                raise MorphvizError(_bad_input(stage.name, source, names, settable))
        for name in stage.parameters:
            if name not in settable:
                raise MorphvizError(_bad_parameter(stage.name, name, names, settable))


def _bad_input(stage: str, source: str, stages: list[str], parameters: list[str]) -> str:
    if source in stages:
        return f"The stage {stage} reads {source}, which cannot be computed before it."
    if source in parameters:
        return (
            f"In the stage {stage}, {source} is a parameter, so put a * before it: "
            f"def {stage}(…, *, {source})."
        )
    if source in _FRONT_END:
        return f"The stage {stage} reads {source}; put front_end() among the stages to get it."
    known = [SOUND, *stages, *_FRONT_END]
    cure = _nearest(source, known, "add it to the stages, or put a * before it")
    return f"The stage {stage} reads {source}, which is no stage; {cure}"


def _bad_parameter(stage: str, name: str, stages: list[str], parameters: list[str]) -> str:
    if name in (SOUND, *stages):
        return f"In the stage {stage}, {name} is a stage, so put it before the *."
    cure = _nearest(name, parameters, f"give it a default, as in {name}=1.0, or declare it")
    return f"The stage {stage} takes {name}, which is no parameter; {cure}"


def check_panels(
    panels: Sequence[Panel], stages: Sequence[Stage], parameters: Sequence[Parameter]
) -> None:
    """Every panel and layer names stages and parameters that exist."""
    settable = [parameter.name for parameter in parameters]
    names = [SOUND, *(stage.name for stage in stages)]
    for key, count in Counter(panel.key for panel in panels).items():
        if count > 1:
            raise MorphvizError(f'Two panels show {key}; give the second one a name="…".')
    for panel in panels:
        if panel.stage == SOUND:
            raise MorphvizError(f"Give the panel {panel.title!r} a stage; only layers show sound.")
        for layer in panel.layers:
            for name in [layer.drags] if isinstance(layer.drags, str) else layer.drags:
                if name and name not in settable:
                    raise unknown("parameter to drag", name, settable)
        for name in stages_shown(panel):
            if name not in names:
                cure = _nearest(name, names, f"use one of {', '.join(names)}")
                raise MorphvizError(
                    f"The panel {panel.title!r} shows {name!r}, which is no stage; {cure}"
                )


def check_panel_types(panel: Panel) -> None:
    check_types(f"The layers of the panel {panel.title!r}", panel.layers, Layer)
    if not isinstance(panel.x, Axis):
        raise MorphvizError(f"The x of the panel {panel.title!r} must be an Axis, as Axis.PERIOD.")
    for layer in panel.layers:
        has_source = isinstance(layer.source, str) or callable(layer.source)
        if not (has_source and isinstance(layer.role, Role) and isinstance(layer.style, Style)):
            raise MorphvizError(
                f"Write the layer {layer.label!r} as "
                'Layer("label", "name_of_stage", Role.…, Style.…).'
            )


def check_types(what: str, items: object, *kinds: type) -> None:
    if not isinstance(items, list | tuple):
        raise MorphvizError(f"{what} must be a list, as in [first, second].")
    for item in items:
        if not isinstance(item, kinds):
            raise MorphvizError(f"{what} must be of the type {kinds[0].__name__}, not {item!r}.")


def check_unique(kind: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise MorphvizError(f"The name {name} is taken by another {kind}; rename one.")


def stages_shown(panel: Panel) -> list[str]:
    drawn = (layer.source for layer in panel.layers if isinstance(layer.source, str))
    return [panel.stage, *panel.also, *drawn]


def _nearest(name: str, known: Sequence[str], otherwise: str) -> str:
    nearest = difflib.get_close_matches(str(name), known, n=1, cutoff=0.75)
    return f"did you mean {nearest[0]}?" if nearest else f"{otherwise}."
