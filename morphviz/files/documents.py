"""Versioned JSON files: workspaces, lessons, preferences and a sound's work."""

import json
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from morphviz.detectors.declare.parameters import unknown
from morphviz.errors import MorphvizError
from morphviz.files.atomic import atomic_write
from morphviz.files.text import read_bytes

SUFFIX = ".json"
WORKSPACE, LESSON, PREFERENCES = "morphviz-workspace", "morphviz-lesson", "morphviz-preferences"
WORK = "morphviz-work"
VERSIONS = {WORKSPACE: 3, LESSON: 3, PREFERENCES: 1, WORK: 1}

T = TypeVar("T")
_LARGEST = 1e12
_KIND_WORDS = {str: "text", bool: "true or false", int: "a whole number", float: "a number"}


class NewerVersion(MorphvizError):
    pass


@dataclass(frozen=True)
class JsonField:
    """A part of a document that knows its place, so that a refusal can name it."""

    data: Any
    place: str = ""
    version: int = VERSIONS[WORKSPACE]  # of the file's format

    def __bool__(self) -> bool:
        return self.data is not None

    def __getitem__(self, key: str) -> "JsonField":
        """A member. One that is missing is null, and so are all of its own members."""
        data = self._container(dict, "an object").get(key)
        return JsonField(data, f"{self.place}.{key}".lstrip("."), self.version)

    def members(self) -> dict[str, "JsonField"]:
        return {key: self[key] for key in self._container(dict, "an object")}

    def allow_only(self, keys: Collection[str]) -> None:
        """A misspelt member must not pass for one that was left out."""
        if strangers := self.members().keys() - set(keys):
            where = f"In {self.place}: " if self.place else ""
            raise MorphvizError(f"{where}{unknown('member', min(strangers), keys)}")

    def elements(self) -> list["JsonField"]:
        return [
            JsonField(data, f"{self.place}[{index}]", self.version)
            for index, data in enumerate(self._container(list, "a list"))
        ]

    def plain(self) -> dict[str, Any]:
        return {key: member.data for key, member in self.members().items()}

    def required(self, kind: type[T]) -> T:
        data: Any = float(self.data) if kind is float and type(self.data) is int else self.data
        if isinstance(data, str) and "\0" in data:
            raise self.refusal("text without a NUL character")
        is_absurd = isinstance(data, float) and not abs(data) < _LARGEST
        if type(data) is not kind or is_absurd:
            raise self.refusal(_KIND_WORDS[kind])
        return data

    def optional(self, kind: type[T]) -> T | None:
        return self.required(kind) if self else None

    def pair(self) -> tuple[float, float]:
        numbers = [element.required(float) for element in self.elements()]
        if len(numbers) != 2 or numbers[0] >= numbers[1]:
            raise self.refusal("two numbers in rising order")
        return numbers[0], numbers[1]

    def refusal(self, wanted: str) -> MorphvizError:
        found = json.dumps(self.data, ensure_ascii=False)
        found = found if len(found) <= 40 else f"{found[:40]}…"
        return MorphvizError(f"{self.place or 'the file'} must be {wanted}, not {found}.")

    def _container(self, kind: type[T], words: str) -> T:
        if self.data is None:
            return kind()
        if not isinstance(self.data, kind):
            raise self.refusal(words)
        return self.data


def read_document(path: Path, *kinds: str) -> tuple[str, JsonField]:
    """The document's format, which must be one of `kinds`, and its content."""

    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, count in Counter(key for key, _ in pairs).items():
            if count > 1:
                raise MorphvizError(f"{path.name} gives {key!r} twice; remove one.")
        return dict(pairs)

    try:
        data = json.loads(read_bytes(path), object_pairs_hook=once_each, parse_int=_whole_number)
    except UnicodeDecodeError:  # to guess a code page would garble a lesson's text
        raise MorphvizError(f"{path.name} is not Unicode text; save it as UTF-8.") from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        cause = error.msg.removesuffix(" at")
        raise MorphvizError(f"{path.name} is not valid JSON: {cause} at {where}.") from None
    except RecursionError:
        raise MorphvizError(f"{path.name} is nested too deeply to be read.") from None
    kind = data.get("format") if isinstance(data, dict) else None
    if not isinstance(kind, str) or kind not in kinds:
        found = f"a {kind}, " if isinstance(kind, str) and kind in VERSIONS else ""
        raise MorphvizError(f"{path.name} is {found}not a {' or '.join(kinds)}.")
    version = data.get("version")
    if type(version) is not int or version < 1:
        example = f'"version": {VERSIONS[kind]}'
        raise MorphvizError(f"{path.name} has no valid format version, such as {example}.")
    if version > VERSIONS[kind]:
        raise NewerVersion(
            f"{path.name} is a {kind} of version {version}, and this morphviz reads up to "
            f"version {VERSIONS[kind]}; update morphviz."
        )
    content = {key: data[key] for key in data if key not in ("format", "version")}
    return kind, JsonField(content, version=version)


def _whole_number(digits: str) -> float:
    return int(digits) if len(digits) < 20 else float(digits)  # int() refuses thousands of digits


def write_document(
    path: Path, kind: str, content: Mapping[str, object], is_compact: bool = False
) -> None:
    """A compact file is one line, and is written several times as fast."""
    document = {"format": kind, "version": VERSIONS[kind], **content}
    indent = None if is_compact else 1
    text = json.dumps(document, indent=indent, ensure_ascii=False, allow_nan=False)
    with atomic_write(path) as file:
        # A file name that is not valid Unicode becomes a JSON escape, and so comes back the same.
        file.write(f"{text}\n".encode(errors="backslashreplace"))
