"""A stage is a pure function, and its signature is its wiring.

Positional arguments name the stages that it reads, and keyword-only arguments its parameters.
The name `sound` is the block of recording itself. The docstring is the explanation on screen.
"""

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from morphviz.detectors.declare.guards import guarded, place_of
from morphviz.detectors.declare.guessing import guessed_parameter
from morphviz.detectors.declare.panels import Axis
from morphviz.detectors.declare.parameters import Condition, Parameter
from morphviz.detectors.declare.results import checked_result
from morphviz.detectors.declare.values import Value
from morphviz.errors import MorphvizError

SOUND = "sound"

_LOST_BACKSLASH = re.compile(r"[\a\b\f\r\t\v]")  # what Python makes of \frac, \tau or \beta


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    title: str
    unit: str
    equation: str
    explanation: str
    function: Callable[..., Value]
    inputs: tuple[str, ...]
    parameters: tuple[str, ...]
    when: Condition | None = None  # while false, the stage is off and its readers get None
    is_fact: bool = False
    rounding: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    x: Axis | None = None  # of the `Frames` that it returns
    returns: str = ""  # the name of that type, if the function says it
    guessed: tuple[Parameter, ...] = ()  # from its keyword defaults
    is_user_code: bool = False  # so it may be slow, or raise

    def reading(self, *inputs: str, **changes: Any) -> "Stage":
        """The same function wired to other stages, perhaps under another name or title."""
        return replace(self, inputs=inputs, **changes)

    def in_steps(self, **rounding: Callable[[Any], Any]) -> "Stage":
        """The same stage with some parameters rounded first. It reruns only when a step changes."""

        def function(*inputs: Any, **parameters: Any) -> Value:
            return self.function(*inputs, **stepped.rounded(parameters))

        stepped = replace(self, function=function, rounding=rounding)
        return stepped

    def rounded(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """This stage's parameters as they take effect."""
        steps = self.rounding
        return {p: steps[p](values[p]) if p in steps else values[p] for p in self.parameters}


def stage(
    title: str,
    equation: str = "",
    unit: str = "",
    when: Condition | None = None,
    *,
    x: Axis | None = None,
) -> Callable[[Callable[..., Value]], Stage]:
    """Declare a function as a stage. One that returns `Frames` says with `x` what their x is."""
    if not isinstance(title, str):
        raise MorphvizError('A stage needs a title, as in @stage("Spectrum").')
    if not isinstance(equation, str):
        raise MorphvizError('After its title, a stage takes an equation: @stage("T", "$…$", x=…).')
    if _LOST_BACKSLASH.search(equation):
        raise MorphvizError('An equation with backslashes needs an r before it, as in r"$\\tau$".')
    if x is not None and (not isinstance(x, Axis) or x is Axis.TIME):
        raise MorphvizError("A stage's x must be Axis.PERIOD, Axis.FREQUENCY or Axis.FRAME_TIME.")

    def declare(function: Callable[..., Value]) -> Stage:
        name, signature = function.__name__, inspect.signature(function)
        inputs, parameters, guessed = _wiring(name, signature)
        returns = signature.return_annotation
        return Stage(
            name=name,
            title=title,
            unit=unit,
            equation=equation,
            explanation=first_paragraph(function.__doc__),
            function=guarded(function, partial(checked_result, name, x)),
            inputs=inputs,
            parameters=parameters,
            when=when and guarded(when),
            x=x,
            returns=getattr(returns, "__name__", str(returns)),
            guessed=guessed,
            is_user_code=place_of(function) is not None,
        )

    return declare


def first_paragraph(docstring: str | None) -> str:
    return " ".join((docstring or "").strip().split("\n\n")[0].split())


def _wiring(
    name: str, signature: inspect.Signature
) -> tuple[tuple[str, ...], tuple[str, ...], tuple[Parameter, ...]]:
    """The stages and the parameters that a function reads, and what its defaults suggest."""
    inputs, parameters, guessed = [], [], []
    for argument in signature.parameters.values():
        has_default = argument.default is not argument.empty
        if argument.kind is argument.VAR_KEYWORD:
            continue
        if argument.kind is argument.VAR_POSITIONAL:
            raise MorphvizError(f"The stage {name} must name its arguments; remove {argument}.")
        if argument.kind is not argument.KEYWORD_ONLY:
            if has_default and argument.default is not None:
                raise MorphvizError(
                    f"In the stage {name}, {argument.name} is a parameter, so put a * before it: "
                    f"def {name}(…, *, {argument})."
                )
            inputs.append(argument.name)
        elif guess := guessed_parameter(argument):
            parameters.append(argument.name)
            guessed.append(guess)
        elif not has_default or argument.default is None:
            parameters.append(argument.name)
    return tuple(inputs), tuple(parameters), tuple(guessed)


def fact(
    title: str, equation: str, unit: str = "", when: Condition | None = None
) -> Callable[[Callable[..., Value]], Stage]:
    """Declare a stage that runs once a recording, so that zoom and block edges cannot change it.

    It reads `recording_stats` (a `RecordingStats`) and other facts, and returns a `Fact`.
    """
    return lambda function: replace(stage(title, equation, unit, when)(function), is_fact=True)
