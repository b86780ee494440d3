"""A stage is a pure function, and its signature is its wiring.

Positional arguments name the stages that it reads, and keyword-only arguments its parameters.
The name `sound` is the block of recording itself. The docstring is the explanation on screen.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from morphviz.detectors.declare.values import Value

SOUND = "sound"

Condition = Callable[[Mapping[str, Any]], bool]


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
        return {p: self.rounding.get(p, lambda same: same)(values[p]) for p in self.parameters}


def stage(
    title: str, equation: str, unit: str = "", when: Condition | None = None
) -> Callable[[Callable[..., Value]], Stage]:
    """Declare a function as a stage."""

    def declare(function: Callable[..., Value]) -> Stage:
        arguments = inspect.signature(function).parameters.values()
        return Stage(
            name=function.__name__,
            title=title,
            unit=unit,
            equation=equation,
            explanation=" ".join((function.__doc__ or "").split("\n\n")[0].split()),
            function=function,
            inputs=tuple(a.name for a in arguments if a.kind is not a.KEYWORD_ONLY),
            parameters=tuple(a.name for a in arguments if a.kind is a.KEYWORD_ONLY),
            when=when,
        )

    return declare


def fact(
    title: str, equation: str, unit: str = "", when: Condition | None = None
) -> Callable[[Callable[..., Value]], Stage]:
    """Declare a stage that runs once a recording, so that zoom and block edges cannot change it.

    It reads `survey` (a `Survey`) and other facts, and returns a `Fact`.
    """
    return lambda function: replace(stage(title, equation, unit, when)(function), is_fact=True)
