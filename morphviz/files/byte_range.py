"""Some bytes of a file, which a decoder can read as if they were a whole file."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from morphviz.files.paths import reading


@dataclass(frozen=True)
class ByteRange:
    path: Path
    start: int = 0
    end: int | None = None  # None is the end of the file, even if it grows
    patch: tuple[int, bytes] = (0, b"")  # a place in the range, and the bytes that are read there

    @contextmanager
    def opened(self) -> Iterator[BinaryIO]:
        """What is yielded has no name, so the suffix cannot mislead a decoder."""
        with reading(self.path) as file:
            view: Any = _View(file, self)
            yield view
            if view.error:
                raise view.error


class _View(io.RawIOBase):
    def __init__(self, file: BinaryIO, source: ByteRange) -> None:
        self._file, self._source, self._position = file, source, 0
        self._size = (source.end or file.seek(0, io.SEEK_END)) - source.start
        self.error: OSError | None = None  # C libraries call us, and would swallow an exception

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max((0, self._position, self._size)[whence] + offset, 0)
        return self._position

    def readinto(self, buffer: Any) -> int:
        data = b""
        if self._position < self._size:
            try:
                self._file.seek(self._source.start + self._position)
                data = self._file.read(min(len(buffer), self._size - self._position))
            except OSError as error:
                self.error = error
        target = memoryview(buffer)
        target[: len(data)] = data
        place, patch = self._source.patch
        for index, byte in enumerate(patch, place - self._position):
            if 0 <= index < len(data):
                target[index] = byte
        self._position += len(data)
        return len(data)
