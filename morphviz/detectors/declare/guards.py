"""Running a user's code, so that its mistakes come back as one sentence with a file and a line."""

import functools
import inspect
import os
import re
import sys
import traceback
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from morphviz.errors import MorphvizError

T = TypeVar("T")
D = TypeVar("D")

_PACKAGE = f"{Path(__file__).parents[2]}{os.sep}"
_HINTS = {
    "read-only": "A stage must not change what it reads; work on a .copy().",
    "'(Curve|Frames|Marks|Segments)'": "A stage's numbers are in its .values.",
    "^ModuleNotFoundError": f"Install it for the Python that runs morphviz, {sys.executable}.",
}


class CodeError(MorphvizError):
    """A mistake in a user's detector. The message starts with its file and line."""


def place_of(function: Callable[..., Any]) -> tuple[str, int] | None:
    """The file and line of a user's function. None for one of ours, whose errors are our bugs."""
    while isinstance(function, functools.partial):
        function = function.func
    code = getattr(inspect.unwrap(function), "__code__", None)
    code = code or getattr(type(function).__call__, "__code__", None)
    if code is None:
        return type(function).__name__, 0
    is_ours = code.co_filename.startswith(_PACKAGE)
    return None if is_ours else (code.co_filename, code.co_firstlineno)


def code_error(error: BaseException, file: str, line: int = 0) -> CodeError:
    """`error` at the last line of `file` that it passed through, or else at `line`."""
    if isinstance(error, CodeError):
        return error
    passed = [n for f, n in traceback.walk_tb(error.__traceback__) if f.f_code.co_filename == file]
    line, text = passed[-1] if passed else line, str(error)
    if isinstance(error, SyntaxError) and error.filename == file:
        line, text = error.lineno or line, error.msg
    if not isinstance(error, MorphvizError):
        text = f"{type(error).__name__}: {text}" if text else type(error).__name__
    text = " ".join(text.split())
    hint = next((f" {hint}" for sign, hint in _HINTS.items() if re.search(sign, text)), "")
    place = f"{Path(file).name}, line {line}" if line else Path(file).name
    is_ended = text.endswith((".", "?")) or (text.endswith(")") and not hint)
    return CodeError(f"{place}: {text if is_ended else text + '.'}{hint}")


def with_guards(declared: D, *members: str) -> D:
    """A dataclass with those of the named members guarded that are functions."""
    functions = {name: each for name in members if callable(each := getattr(declared, name))}
    guards: dict[str, Any] = {name: guarded(each) for name, each in functions.items()}
    return declared if guards == functions else replace(declared, **guards)  # type: ignore[type-var]


def guarded(
    function: Callable[..., T], check: Callable[[Any], T] | None = None
) -> Callable[..., T]:
    """A user's function that raises only `CodeError`. `check` vets what it returns."""
    place = place_of(function)
    if place is None:
        return function

    @functools.wraps(function)
    def run(*arguments: Any, **keywords: Any) -> T:
        try:
            result = function(*arguments, **keywords)
            return check(result) if check else result
        except (Exception, SystemExit) as error:
            raise code_error(error, *place) from error

    return run
