"""A parameter is declared once. Sliders, `--set`, validation and the docs all read it here."""

import difflib
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

from morphviz.errors import MorphvizError

Setting = float | bool | str
Condition = Callable[[Mapping[str, Any]], bool]  # from all settings

_SWITCH_WORDS = {"on": True, "true": True, "yes": True, "1": True}
_SWITCH_WORDS |= {"off": False, "false": False, "no": False, "0": False}


def unknown(kind: str, name: object, known: Iterable[str]) -> MorphvizError:
    """The error for a misspelt name, with the nearest known one."""
    names = {candidate.lower(): candidate for candidate in known}
    nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    choices = ", ".join(names.values())
    cure = f"did you mean {names[nearest[0]]}? (Known: {choices})" if nearest else f"use {choices}."
    return MorphvizError(f"There is no {kind} {name!r}; {cure}")


def as_name(text: str) -> str:
    """What is left of a file's or a function's name when it must serve as a detector's."""
    return re.sub(r"[^\w .+-]+", "", text).strip(" .+-") or "own"


def in_words(name: str) -> str:
    """A name as a label: `frame_length` gives "Frame length", and `M` stays."""
    words = name.replace("_", " ").replace("-", " ").strip()
    return words[:1].upper() + words[1:]


@dataclass(frozen=True)
class Parameter(ABC):
    name: str
    _: KW_ONLY
    label: str = ""  # the paper's symbol, or plain words; by default, the name
    help: str = ""
    default: Setting  # the value in the `paper` preset
    refined: Setting | None = None  # the value in the `refined` preset, if it differs
    main: bool = False  # shown first; the others fold away
    unit: str = ""
    # Says what a value means in the signal's terms, from (all settings, pitch at the cursor or NaN)
    meaning: Callable[[Mapping[str, Any], float], str] | None = None
    # False while other settings leave this one without effect
    when: Condition | None = None
    is_open: bool = False  # its range or options were guessed, so other values are valid too

    def __post_init__(self) -> None:
        if not self.label:
            object.__setattr__(self, "label", in_words(self.name))
        for value in (self.default, self.preset_value("refined")):
            self.parse(value)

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
    step: float = 0  # of the slider; by default 1 if all else is whole, else about a hundredth
    whole: bool = False
    odd: bool = False
    logarithmic: bool = False
    # For a map, which draws these beside the errors
    advice: tuple[float, float] | None = None  # the paper's, from and to
    advised_periods: float | None = None  # the paper's, for a length in samples or ms
    unit_hz: Callable[[Mapping[str, Any]], float] | None = None  # one unit in Hz, such as a bin

    def __post_init__(self) -> None:
        if not self.low < self.high:
            raise MorphvizError(f"The parameter {self.name} needs a low that is under its high.")
        if self.logarithmic and self.low <= 0:
            raise MorphvizError(f"The logarithmic parameter {self.name} needs a low above 0.")
        if not self.step:
            given = self.low, self.high, self.default, self.preset_value("refined")
            is_whole = self.whole or self.odd or all(isinstance(each, int) for each in given)
            fine = 10.0 ** math.floor(math.log10((self.high - self.low) / 100) + 1e-9)
            object.__setattr__(self, "step", 2 if self.odd else 1 if is_whole else fine)
            object.__setattr__(self, "whole", is_whole)
        super().__post_init__()
        for value in self.advice or ():
            self.parse(value)

    @property
    def allowed(self) -> str:
        kind = "an odd number" if self.odd else "a whole number" if self.whole else "a number"
        if self.is_open:
            return kind
        return f"{kind} from {self.low:g} to {self.high:g} {self.unit}".rstrip()

    def parse(self, value: object) -> float:
        try:
            number = float(str(value))
        except ValueError:
            raise self._refuse(repr(value)) from None
        if not (math.isfinite(number) if self.is_open else self.low <= number <= self.high):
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

    def __post_init__(self) -> None:
        if isinstance(self.options, str) or not all(isinstance(o, str) for o in self.options):
            raise MorphvizError(f'The options of {self.name} must be words, as in ("a", "b").')
        super().__post_init__()

    @property
    def allowed(self) -> str:
        return "any word" if self.is_open else "one of " + ", ".join(self.options)

    def parse(self, value: object) -> str:
        if str(value) in self.options:
            return str(value)
        for option in self.options:
            if option.lower() == str(value).lower():
                return option
        if self.is_open:
            return str(value)
        raise unknown(self.name, value, self.options)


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


def display_text(parameter: Parameter, value: Setting) -> str:
    """For reading, and not for parsing: a negative number has a true minus sign."""
    text = parameter.text(value)
    return text.replace("-", "−") if isinstance(parameter, Number) else text
