"""A parameter is declared once. Sliders, `--set`, validation and the docs all read it here."""

import difflib
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from morphviz.errors import MorphvizError

Setting = float | bool | str

_SWITCH_WORDS = {"on": True, "true": True, "yes": True, "1": True}
_SWITCH_WORDS |= {"off": False, "false": False, "no": False, "0": False}


def unknown(kind: str, name: object, known: Iterable[str]) -> MorphvizError:
    """The error for a misspelt name, with the nearest known one."""
    names = {candidate.lower(): candidate for candidate in known}
    nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    choices = ", ".join(names.values())
    cure = f"did you mean {names[nearest[0]]}? (Known: {choices})" if nearest else f"use {choices}."
    return MorphvizError(f"There is no {kind} {name!r}; {cure}")


@dataclass(frozen=True, kw_only=True)
class Parameter(ABC):
    name: str
    label: str  # the paper's symbol, or plain words
    help: str
    default: Setting  # the value in the `paper` preset
    refined: Setting | None = None  # the value in the `refined` preset, if it differs
    main: bool = False  # shown first; the others fold away
    unit: str = ""
    # Says what a value means in the signal's terms, from (all settings, pitch at the cursor or NaN)
    meaning: Callable[[Mapping[str, Any], float], str] | None = None
    # False while other settings leave this one without effect
    when: Callable[[Mapping[str, Any]], bool] | None = None

    def preset_value(self, preset: str) -> Setting:
        return self.refined if preset == "refined" and self.refined is not None else self.default

    @property
    @abstractmethod
    def allowed(self) -> str:
        """The valid values in words."""

    @abstractmethod
    def parse(self, value: object) -> Setting:
        """Check a value or its text, and return it in the parameter's own type."""

    def text(self, value: Setting) -> str:
        """The text that `parse` turns back into `value`."""
        return str(value)

    def _refuse(self, value: object) -> MorphvizError:
        return MorphvizError(f"{self.name} must be {self.allowed}, not {value}.")


@dataclass(frozen=True, kw_only=True)
class Number(Parameter):
    low: float
    high: float
    step: float  # of the slider
    whole: bool = False
    odd: bool = False
    logarithmic: bool = False

    @property
    def allowed(self) -> str:
        kind = "an odd number" if self.odd else "a whole number" if self.whole else "a number"
        return f"{kind} from {self.low:g} to {self.high:g} {self.unit}".rstrip()

    def parse(self, value: object) -> float:
        try:
            number = float(str(value))
        except ValueError:
            raise self._refuse(repr(value)) from None
        if not self.low <= number <= self.high:
            raise self._refuse(value)
        if (self.odd and number % 2 != 1) or (self.whole and number % 1):
            raise self._refuse(value)
        return int(number) if self.odd or self.whole else number

    def text(self, value: Setting) -> str:
        return str(value).removesuffix(".0")

    def nearest(self, number: float) -> float:
        """The slider stop that is nearest to `number`."""
        stop = self.low + round((number - self.low) / self.step) * self.step
        return self.parse(round(min(max(stop, self.low), self.high), 9))

    def fraction(self, number: float) -> float:
        """How far along the slider `number` lies, from 0 to 1."""
        if self.logarithmic:
            return math.log(number / self.low) / math.log(self.high / self.low)
        return (number - self.low) / (self.high - self.low)

    def at_fraction(self, fraction: float) -> float:
        if self.logarithmic:
            return self.nearest(self.low * (self.high / self.low) ** fraction)
        return self.nearest(self.low + fraction * (self.high - self.low))


@dataclass(frozen=True, kw_only=True)
class Choice(Parameter):
    options: tuple[str, ...]

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.options)

    def parse(self, value: object) -> str:
        if str(value).lower() not in self.options:
            raise unknown(self.name, value, self.options)
        return str(value).lower()


@dataclass(frozen=True, kw_only=True)
class Switch(Parameter):
    @property
    def allowed(self) -> str:
        return "on or off"

    def parse(self, value: object) -> bool:
        if str(value).lower() not in _SWITCH_WORDS:
            raise self._refuse(repr(value))
        return _SWITCH_WORDS[str(value).lower()]

    def text(self, value: Setting) -> str:
        return "on" if value else "off"
