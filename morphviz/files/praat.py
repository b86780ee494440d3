"""Praat's files as a stream of numbers and strings, which is the same in every layout.

The long text layout differs from the short one only by words that Praat itself skips.
"""

import math
import re
import struct
from abc import ABC, abstractmethod
from collections.abc import Iterator

from morphviz.errors import MorphvizError
from morphviz.files.text import decode

_BINARY_MARK = b"ooBinaryFile"
CHRONOLOGICAL = "chronological TextGrid"
COLLECTION = "Collection"
_MEMBERS = "Pitch 1", "PitchTier", "PointProcess", "Manipulation 5", "TextGrid"
_SAME_S = 0.1  # a lossy format pads a sound by less than this

_TEXT_MARK = re.compile(r'\s*(?:File type\s*=\s*)?"(?:ooTextFile|Praat chronological)')
_TOKEN = re.compile(
    r"""(?: \s | = | ![^\n]* | \[[^\]\n]*\] | [^\s"<\d+\-.=!][^\s="]* )*+  # comments and names
        ( "(?:[^"]|"")*+" | [^\s!]+ )""",
    re.VERBOSE,
)


class PraatFile(ABC):
    """Reads an object's fields in order. Field widths matter only in the binary layout."""

    kind: str  # Praat's class, such as "PitchTier"

    def __init__(self, name: str) -> None:
        self.name = name

    @abstractmethod
    def number(self) -> float: ...

    @abstractmethod
    def count(self, width: int = 4) -> int: ...

    @abstractmethod
    def text(self, width: int = 2) -> str: ...

    @abstractmethod
    def exists(self) -> bool: ...

    @abstractmethod
    def skip_numbers(self, count: int) -> None: ...

    @abstractmethod
    def _next_member(self) -> str | None:
        """Move past the class name of the next object that we can read, and return it."""

    def objects(self) -> Iterator[str]:
        """Yield each object's kind, with the file at its first field. A Collection has several.

        Objects of other kinds are passed over. So is the rest of one that is not read, which is
        safe for all but a TextGrid, whose labels may say anything.
        """
        if self.kind != COLLECTION:
            yield self.kind
            return
        while member := self._next_member():
            self.text()  # its name
            yield member.partition(" ")[0]

    def time(self) -> float:
        time = self.number()
        if not math.isfinite(time):
            raise self.damaged("a time is undefined")
        return time + 0.0  # turns -0 into 0

    def damaged(self, cause: str) -> MorphvizError:
        return MorphvizError(f"{self.name} is damaged: {cause}; save it from Praat again.")


def praat_or_text(data: bytes, name: str) -> PraatFile | str:
    """A Praat file, told by its contents, or else the file's plain text."""
    if data.startswith(_BINARY_MARK):
        return PraatBinary(name, data)
    text = decode(data, name)
    return PraatText(name, text) if _TEXT_MARK.match(text) else text


def start_to_remove(start: float, end: float, duration: float | None) -> float:
    """`start`, if the object was made from a sound of `duration` seconds that began there.

    Praat can cut out a part with its times preserved, but a sound file always begins at 0.
    """
    is_part = duration is not None and abs(end - start - duration) < min(_SAME_S, abs(start) / 2)
    return start if is_part else 0.0


class PraatText(PraatFile):
    def __init__(self, name: str, text: str) -> None:
        super().__init__(name)
        self._text, self._position = text, 0
        is_chronological = "chronological" in self.text()
        self.kind = CHRONOLOGICAL if is_chronological else self.text().partition(" ")[0]

    @property
    def is_finished(self) -> bool:
        return not _TOKEN.match(self._text, self._position)

    def number(self) -> float:
        token = self._next()
        try:
            return math.nan if token == "--undefined--" else float(token)
        except ValueError:
            raise self._unexpected(token, "a number") from None

    def count(self, width: int = 4) -> int:
        token = self._next()
        if not re.fullmatch("[0-9]{1,10}", token):
            raise self._unexpected(token, "a count")
        return int(token)

    def text(self, width: int = 2) -> str:
        token = self._next()
        if len(token) < 2 or token[0] != '"' or token[-1] != '"':
            raise self._unexpected(token, "text in quotes")
        return token[1:-1].replace('""', '"')

    def exists(self) -> bool:
        token = self._next()
        if token not in ("<exists>", "<absent>"):
            raise self._unexpected(token, "<exists>")
        return token == "<exists>"

    def skip_numbers(self, count: int) -> None:
        for _ in range(count):
            self._next()

    def _next_member(self) -> str | None:
        found = re.compile(f'"({"|".join(_MEMBERS)})"').search(self._text, self._position)
        self._position = found.end() if found else len(self._text)
        return found[1] if found else None

    def _next(self) -> str:
        match = _TOKEN.match(self._text, self._position)
        if not match:
            raise self.damaged("it ends too early")
        self._position = match.end()
        return match[1]

    def _unexpected(self, token: str, wanted: str) -> MorphvizError:
        line = self._text.count("\n", 0, self._position) + 1
        return self.damaged(f"line {line} has {token[:30]!r} in place of {wanted}")


class PraatBinary(PraatFile):
    def __init__(self, name: str, data: bytes) -> None:
        super().__init__(name)
        self._data, self._position = data, len(_BINARY_MARK)
        self.kind = self.text(1).partition(" ")[0]

    def number(self) -> float:
        return float(struct.unpack(">d", self._take(8))[0])

    def count(self, width: int = 4) -> int:
        return int.from_bytes(self._take(width))

    def text(self, width: int = 2) -> str:
        length = self.count(width)
        if length < 256**width - 1:
            return self._take(length).decode("latin-1")
        # The largest length announces UTF-16, counted in characters of one or two units.
        characters = []
        for _ in range(self.count(width)):
            unit = self._take(2)
            characters.append(unit + self._take(2) if 0xD8 <= unit[0] <= 0xDB else unit)
        return b"".join(characters).decode("utf-16-be", "replace")

    def exists(self) -> bool:
        return bool(self.count(1))

    def skip_numbers(self, count: int) -> None:
        self._take(8 * count)

    def _next_member(self) -> str | None:
        names = b"|".join(re.escape(bytes([len(name)]) + name.encode()) for name in _MEMBERS)
        found = re.compile(names).search(self._data, self._position)
        self._position = found.end() if found else len(self._data)
        return found[0][1:].decode() if found else None

    def _take(self, size: int) -> bytes:
        self._position += size
        if self._position > len(self._data):
            raise self.damaged("it ends too early")
        return self._data[self._position - size : self._position]
