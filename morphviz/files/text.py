"""Text as editors, spreadsheets and Praat save it."""

import codecs
import os
from pathlib import Path

from morphviz.errors import MorphvizError
from morphviz.files.limits import LARGEST_TEXT_MB
from morphviz.files.paths import PathLike, reading

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SNIFFED_BYTES = 400


def read_text(path: PathLike) -> str:
    """A text file's contents, with "\\n" for every kind of line end."""
    return decode(read_bytes(Path(path)), Path(path).name)


def read_bytes(path: Path) -> bytes:
    with reading(path) as file:
        size = os.fstat(file.fileno()).st_size / 1e6
        if size > LARGEST_TEXT_MB:
            raise MorphvizError(
                f"{path.name} has {size:.0f} MB; the limit for a text file is {LARGEST_TEXT_MB} MB."
            )
        return file.read()


def decode(data: bytes, name: str) -> str:
    """Unicode in any encoding, or else the Western code page of Windows."""
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a file with Ctrl+Z
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise MorphvizError(f"{name} is not a text file, or is damaged; save it as UTF-8 text.")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    head = data[:_SNIFFED_BYTES]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if head[offset::2].count(0) > len(head) / 4:
            return (encoding,)
    return "utf-8", "cp1252", "latin-1"
