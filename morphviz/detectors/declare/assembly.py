"""Puts a detector's own stages and its ready-made parts together, and fills what is left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from morphviz.detectors.declare.checks import check_unique, stages_shown
from morphviz.detectors.declare.guards import guarded
from morphviz.detectors.declare.panels import Axis, Layer, Panel, Role, Style
from morphviz.detectors.declare.parameters import Parameter, Setting, Switch
from morphviz.detectors.declare.part import Part
from morphviz.detectors.declare.pitch_range import PITCH_RANGE
from morphviz.detectors.declare.stages import SOUND, Stage
from morphviz.detectors.declare.values import Value
from morphviz.errors import MorphvizError

_STYLES = {"Marks": Style.STEMS, "Segments": Style.BARS}


def joined_stages(
    own: Sequence[Stage], parts: Sequence[Part], panels: Sequence[Panel]
) -> tuple[Stage, ...]:
    """Each after those that it reads. An own stage replaces a part's of its name."""
    check_unique("stage", (stage.name for stage in own))
    endings = [part for part in parts if part.is_ending]
    if len(endings) > 1:
        raise MorphvizError("A detector has one ending; remove the others.")
    stages = {stage.name: stage for part in parts for stage in part.stages}
    ending = [stage.name for part in endings for stage in part.stages]
    stages |= {stage.name: stage for stage in own}
    stages |= {each.name: each for part in parts for each in _replacements(part, stages)}
    if "contour" not in stages:
        raise MorphvizError(
            "No stage gives the pitch: end the stages with peak_ending(…), marks_ending(…) or "
            "another ending, or with a stage called contour."
        )
    drawn = [name for panel in panels for name in stages_shown(panel)]
    wanted = [name for name in (*(s.name for s in own), *drawn, *ending) if name != "contour"]
    ordered: dict[str, Stage] = {}
    for name in (*wanted, "contour"):
        _add_with_inputs(name, stages, ordered)
    if list(ordered)[-1] != "contour":
        raise MorphvizError("The contour is the last stage, so no other stage can read it.")
    drawable = [p for part in parts for p in part.pictures if ordered.keys() >= set(p.inputs)]
    return _with_pictures([*ordered.values()], drawable)


def _replacements(part: Part, stages: dict[str, Stage]) -> Iterator[Stage]:
    """A user's stage may have a part's name by accident, so it is checked to fit in its place."""
    kept = [usual for usual in part.stages if stages[usual.name] is usual]
    for usual in (each for each in part.stages if each not in kept):
        own = stages[usual.name]
        if _reads_itself(own, stages):
            raise MorphvizError(f"Rename the stage {own.name}: {part.name} has one of that name.")
        if own.is_user_code and (part.is_ending or any(own.name in each.inputs for each in kept)):
            yield _returning(usual.returns, own, part)


def _reads_itself(stage: Stage, stages: dict[str, Stage]) -> bool:
    waiting = dict(stages)
    reached: dict[str, Stage] = {}
    for name in stage.inputs:
        _add_with_inputs(name, waiting, reached)
    return stage.name in reached


def _returning(kind: str, own: Stage, part: Part) -> Stage:
    def check(value: Value) -> Value:
        if kind not in (each.__name__ for each in type(value).__mro__):
            raise MorphvizError(
                f"The stage {own.name} replaces one of {part.name}, so it must return {kind}, "
                f"not {type(value).__name__}; or rename it."
            )
        return value

    return replace(own, function=guarded(own.function, check))


def _with_pictures(stages: list[Stage], pictures: list[Stage]) -> tuple[Stage, ...]:
    """Each right after the last stage that it reads."""
    for picture in reversed([each for each in pictures if each not in stages]):
        last = max(index for index, stage in enumerate(stages) if stage.name in picture.inputs)
        stages.insert(last + 1, picture)
    return tuple(stages)


def _add_with_inputs(name: str, waiting: dict[str, Stage], ordered: dict[str, Stage]) -> None:
    if stage := waiting.pop(name, None):  # unknown names and circles are left to `check_wiring`
        for source in stage.inputs:
            _add_with_inputs(source, waiting, ordered)
        ordered[name] = stage


def joined_parameters(
    declared: Sequence[Parameter], stages: Sequence[Stage], parts: Sequence[Part]
) -> tuple[Parameter, ...]:
    """The declared ones, then keyword defaults, the pitch range, and what the parts need."""
    check_unique("parameter", (parameter.name for parameter in declared))
    read = {name for stage in stages for name in stage.parameters}
    shared = {p.name: p for part in parts for p in part.parameters}
    own = {parameter.name: parameter for parameter in declared}
    for guess in (guess for stage in stages for guess in stage.guessed):
        if guess.name in shared and guess.name not in own:  # keeps its label, help and range
            guess = _with_default(shared[guess.name], guess.default, parts)
        own.setdefault(guess.name, guess)
    if not any(p.main for p in own.values() if p.name not in PITCH_RANGE):
        own = {name: replace(parameter, main=True) for name, parameter in own.items()}
    for name, usual in PITCH_RANGE.items():
        given = own.get(name) or shared.get(name, usual)
        # All detectors follow one pitch range, so each must accept the whole of it.
        own[name] = replace(usual, default=given.default, refined=given.refined, when=given.when)
    # No stage reads a switch that turns stages off, but their `when` does.
    switching = (part for part in parts if any(s.when and s in stages for s in part.stages))
    read |= {p.name for part in switching for p in part.parameters if isinstance(p, Switch)}
    needed = (p for p in shared.values() if p.name in read and p.name not in own)
    return (*own.values(), *needed)


def _with_default(shared: Parameter, default: Setting, parts: Sequence[Part]) -> Parameter:
    try:
        return replace(shared, default=default, refined=None)
    except MorphvizError as error:
        owner = next(part.name for part in parts if shared in part.parameters)
        raise MorphvizError(
            f"{error} It is a parameter of {owner}; if you mean another, rename yours."
        ) from None


def joined_panels(
    own: Sequence[Panel], stages: Sequence[Stage], parts: Sequence[Part], in_order: bool
) -> tuple[Panel, ...]:
    """The declared panels, those of the parts, and one for each stage that none of them shows.

    They follow their stages. `in_order` keeps the declared order, after any that must be added.
    """
    place = {name: index for index, name in enumerate((SOUND, *(s.name for s in stages)))}
    keys = {panel.key for panel in own}
    covered = {name for panel in own for name in stages_shown(panel)} if in_order else set()
    added = [
        panel
        for part in parts
        for panel in part.panels
        if panel.key not in keys
        and panel.stage not in covered
        and set(stages_shown(panel)) <= place.keys()
    ]
    shown = {name for panel in (*own, *added) for name in stages_shown(panel)}
    added += _usual_panels(stages, shown)
    if in_order or not added:
        return (*added, *own)
    return tuple(sorted((*own, *added), key=lambda panel: place.get(panel.stage, 0)))


def _usual_panels(stages: Sequence[Stage], shown: set[str]) -> Iterator[Panel]:
    per_frame = {"level", "contour"}
    for stage in stages:
        if stage.x or per_frame.intersection(stage.inputs[:1]):
            per_frame.add(stage.name)
        if not stage.is_fact and stage.name not in shown:
            yield usual_panel(stage, stage.name in per_frame)


def usual_panel(stage: Stage, is_per_frame: bool = False) -> Panel:
    """A frame's curve, a waveform or marks in detail, or one number a frame over seconds."""
    if stage.returns == "Frames" and stage.x is None:
        raise MorphvizError(
            f"The stage {stage.name} returns Frames, so say in @stage what their x is: "
            "x=Axis.PERIOD, Axis.FREQUENCY or Axis.FRAME_TIME."
        )
    layer = Layer(stage.title, stage.name, style=_STYLES.get(stage.returns, Style.LINE))
    y = f"value ({stage.unit})" if stage.unit else "value"
    if stage.x or not (is_per_frame or stage.unit == "Hz"):
        return Panel(stage.name, stage.title, (layer,), stage.x or Axis.TIME, y)
    if stage.unit != "Hz":
        return Panel(stage.name, stage.title, (layer,), y=y, wide=True)
    return Panel(
        stage.name,
        stage.title,
        (replace(layer, role=Role.PITCH, style=Style.DOTS),),
        y=Axis.LOG_FREQUENCY,
        limits=lambda settings: (settings["fmin"], settings["fmax"]),
        wide=True,
    )
