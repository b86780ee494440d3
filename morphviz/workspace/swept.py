"""A parameter that a map runs through: a detector's, or else the stress's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from morphviz.detectors.declare import Number, Parameter, Pipeline, Setting
from morphviz.detectors.declare.parameters import unknown
from morphviz.engine.stress import STRESS, Stress
from morphviz.errors import MorphvizError

_PREFIX = f"{STRESS}."  # needed only where the detector has a parameter of the same name


@dataclass(frozen=True)
class Swept:
    name: str
    is_stress: bool = False
    ends: tuple[float, float] | None = None  # of a number; by default, its slider's

    @classmethod
    def parse(cls, text: str, detector: Pipeline) -> "Swept":
        """From NAME or NAME=FROM:TO, as `--over` and a stored workspace have it."""
        name, has_ends, ends = (part.strip() for part in text.partition("="))
        swept = cls.named(name, detector)
        if not has_ends:
            return swept
        parameter = swept.parameter(detector)
        if not isinstance(parameter, Number):
            raise MorphvizError(f"{name} is {parameter.allowed}, so give it without a range.")
        return cls(swept.name, swept.is_stress, _range(parameter, ends))

    @classmethod
    def named(cls, name: str, detector: Pipeline) -> "Swept":
        own, stress = ([p.name for p in each.parameters] for each in (detector, Stress))
        if name in own:
            return cls(name)
        if name.removeprefix(_PREFIX) in stress:
            return cls(name.removeprefix(_PREFIX), is_stress=True)
        raise unknown(f"{detector.name} parameter", name, [*own, *stress])

    @property
    def text(self) -> str:
        ends = "={!r}:{!r}".format(*self.ends) if self.ends else ""
        return f"{_PREFIX if self.is_stress else ''}{self.name}{ends}"

    def parameter(self, detector: Pipeline) -> Parameter:
        return Stress.parameter(self.name) if self.is_stress else detector.parameter(self.name)


def parse_swept(texts: Sequence[str], detector: Pipeline) -> tuple[Swept, ...]:
    return checked_swept([Swept.parse(text, detector) for text in texts])


def checked_swept(over: Sequence[Swept]) -> tuple[Swept, ...]:
    if not 1 <= len(over) <= 2:
        raise MorphvizError(f"A map is over one parameter or two, not {len(over)}.")
    if len({(swept.name, swept.is_stress) for swept in over}) < len(over):
        raise MorphvizError(f"{over[0].name} cannot be swept against itself; name two parameters.")
    return tuple(over)


def with_stress_values(stress: Stress, changes: Mapping[str, Setting]) -> Stress:
    """A noise's level or pitch would do nothing without the noise, so that is switched on."""
    needed = {}
    if "hum" in changes:
        needed = {"noise": "hum"}
    elif "snr" in changes and stress.noise == "none":
        needed = {"noise": "white"}
    return stress.changed({**needed, **changes})


def _range(number: Number, text: str) -> tuple[float, float]:
    valid = f"{number.name}={number.text(number.low)}:{number.text(number.high)}"
    try:
        low, high = map(float, text.split(":"))
    except ValueError:
        raise MorphvizError(f"Write a range as FROM:TO, as in {valid}, not {text!r}.") from None
    is_inside = number.low <= low and high <= number.high
    if not (is_inside or (number.is_open and abs(high - low) < float("inf"))):
        raise MorphvizError(f"{number.name}={text} goes beyond the valid range, {valid}.")
    first, last = valid_ends(number, low, high) if low <= high else (low, high)
    if not first <= last:
        raise MorphvizError(
            f"The range {number.name}={text} is empty; {number.name} must be {number.allowed}, "
            f"with FROM below TO, as in {valid}."
        )
    return first, last


def valid_ends(number: Number, low: float, high: float) -> tuple[float, float]:
    """The first and the last valid value in a range. They cross if it holds none."""
    if not (number.whole or number.odd):
        return low, high
    first, last = -int(-low // 1), int(high // 1)
    return (first | 1, (last - 1) | 1) if number.odd else (first, last)
