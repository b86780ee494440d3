"""A look at a detector's stages around one moment: for panels, the status line and causes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple, TypeVar

from morphviz.contour import is_right
from morphviz.detectors.declare.values import Curve, Frames, Value
from morphviz.dsp import FRAME_RATE, Array

T = TypeVar("T")
V = TypeVar("V", bound=Value)

_OVERHANG_S = 0.07  # lines and arcs that start outside a panel still cross it


class Run(NamedTuple):
    """The cursor's way across the detail span, which is the clock of every animated panel."""

    start: float = 0
    end: float = 0
    now: float = 0

    @property
    def share(self) -> float:
        length = self.end - self.start
        return min(max((self.now - self.start) / length, 0), 1) if length else 1

    @property
    def surroundings(self) -> tuple[float, float]:
        return self.start - _OVERHANG_S, self.end + _OVERHANG_S


@dataclass(frozen=True)
class Probe:
    """Stages are computed when first asked for, and are the very values that gave the pitch."""

    value: Callable[[str], Value | None]  # None for a stage that is switched off
    settings: Mapping[str, Any]
    time: float  # the cursor; in a frame panel or a decision, the centre of its frame
    _retry: Callable[[Mapping[str, object]], "Probe"]
    _estimate: str  # the stage with the pitch before any median
    run: Run = field(default_factory=Run)  # for an animated panel, whose `time` holds still
    _answers: dict[object, Any] = field(default_factory=dict, init=False, compare=False)

    def once(self, question: Callable[["Probe"], T]) -> T:
        """What `question` finds, worked out once however many layers ask."""
        if question not in self._answers:
            self._answers[question] = question(self)
        answer: T = self._answers[question]
        return answer

    def get(self, name: str, kind: type[V]) -> V:
        """A stage that must be switched on, with its type."""
        value = self.value(name)
        if not isinstance(value, kind):
            raise TypeError(f"Stage {name} is {type(value).__name__}, not {kind.__name__}")
        return value

    def at(self, name: str) -> float:
        """A curve's value at the cursor."""
        return self.get(name, Curve).at(self.time)

    def row(self, name: str) -> Array | None:
        """The cursor's row of a `Frames` stage, or None if the frame was skipped."""
        return self.get(name, Frames).at(self.time)

    def near_run(self) -> "Probe":
        """With every stage cut down to the run's surroundings."""

        def cut(name: str) -> Value | None:
            value = self.value(name)
            return value and value.between(*self.run.surroundings)

        return replace(self, value=cache(cut))

    def retried(self, **changes: object) -> "Probe":
        """The stages near the cursor as they would be with other values of some parameters."""
        return self._retry(changes)

    def mends(self, true: float, **changes: object) -> bool:
        """Whether these values would make the cursor's frame right, before any median.

        With this, a cause is tested and not guessed.
        """
        return is_right(self.retried(**changes).at(self._estimate), true)

    def mends_nearby(self, true: float, **changes: object) -> bool:
        """As `mends`, but the two frames beside the cursor's must become right too.

        Where the evidence is poor, almost any change mends some single frame by chance.
        """
        pitches = self.retried(**changes).get(self._estimate, Curve)
        return all(is_right(pitches.at(self.time + step / FRAME_RATE), true) for step in (-1, 0, 1))
