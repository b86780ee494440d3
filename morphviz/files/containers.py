"""Finds where each recording in a file ends, and whether it is complete.

Decoders stop without an error at the end of the first of several joined recordings, and at a cut.
"""

import os
import re
from typing import BinaryIO, NamedTuple

_EBML, _SEGMENT, _CLUSTER = b"\x1a\x45\xdf\xa3", b"\x18\x53\x80\x67", b"\x1f\x43\xb6\x75"
_ASF, _ASF_PROPERTIES = b"\x30\x26\xb2\x75", b"\xa1\xdc\xab\x8c\x47\xa9\xcf\x11"
_FIRST_PAGE, _LAST_PAGE = 2, 4  # flags of an Ogg page
_FLAC_START = re.compile(rb"fLaC[\0\x80]\0\0\x22")
_SEARCHED_FLAC_BYTES = 1 << 27  # FLAC has no lengths to jump by, and opening must stay quick
_READ_BYTES = 1 << 22
_MOST_PARTS = 1000


class ByteRange(NamedTuple):
    start: int
    end: int
    is_cut_short: bool = False


def find_parts(file: BinaryIO) -> list[ByteRange]:
    """The recordings that lie one after another in a file. Nearly always there is one."""
    size = file.seek(0, os.SEEK_END)
    parts = [_part(file, 0, size)]
    while parts[-1].end < size and len(parts) < _MOST_PARTS:
        parts.append(_part(file, parts[-1].end, size))
    return parts


def _part(file: BinaryIO, start: int, size: int) -> ByteRange:
    head = _read(file, start, 12)
    walks = {b"OggS": _ogg, _EBML: _matroska, b"fLaC": _flac, b"caff": _caf}
    walks |= {b"RIFF": _chunk, b"FORM": _chunk, _ASF: _asf}
    walk = _mp4 if head[4:8] == b"ftyp" else walks.get(head[:4])
    if head[:1] == _read(file, start + 188, 1) == _read(file, start + 376, 1) == b"G":
        return ByteRange(start, size, (size - start) % 188 > 0)  # MPEG-TS has packets of one size
    return ByteRange(start, *walk(file, start, size)) if walk else ByteRange(start, size)


def _ogg(file: BinaryIO, start: int, size: int) -> tuple[int, bool]:
    """A link of a chain begins with the first page of each of its streams."""
    place, flags = start, _FIRST_PAGE
    while place < size:
        page = _read(file, place, 27 + 255)
        if not page.startswith(b"OggS"[: len(page)]):
            return size, not flags & _LAST_PAGE  # after the last page, a tag may follow
        if len(page) < 27:
            return size, True
        if page[5] & _FIRST_PAGE and not flags & _FIRST_PAGE:
            return place, False
        flags = page[5]
        place += 27 + page[26] + sum(page[27 : 27 + page[26]])
    return size, place > size or not flags & _LAST_PAGE


def _matroska(file: BinaryIO, start: int, size: int) -> tuple[int, bool]:
    """A browser gives no length to its segment and clusters, so these are entered."""
    place, is_complete = start, False
    while place < size:
        head = _read(file, place, 12)
        if head.startswith(_EBML) and place > start:
            return place, False
        if is_complete or not head.strip(b"\0"):
            return size, False
        name_width = 9 - head[0].bit_length()
        if name_width > 4 or len(head) <= name_width or not head[name_width]:
            return size, True
        width = 9 - head[name_width].bit_length()
        unknown = (1 << 7 * width) - 1
        length = int.from_bytes(head[name_width : name_width + width]) & unknown
        is_entered = length == unknown and head[:4] in (_SEGMENT, _CLUSTER)
        is_complete = head.startswith(_SEGMENT) and not is_entered
        place += name_width + width + (0 if is_entered else length)
    return size, place > size


def _mp4(file: BinaryIO, start: int, size: int) -> tuple[int, bool]:
    place, name = start, b""
    while place + 8 <= size:
        head = _read(file, place, 16)
        length = int.from_bytes(head[8:] if head[:4] == b"\0\0\0\1" else head[:4])
        if head[4:8] == b"ftyp" and place > start:
            return place, False
        is_trailer = place + length > size and head[4:8] not in (b"moov", b"moof", b"mdat")
        if length < 8 or is_trailer:  # the first means "to the end"; phones append the second
            return size, False
        name, place = head[4:8], place + length
    return size, place > size or name == b"moof"  # which announces samples


def _caf(file: BinaryIO, start: int, size: int) -> tuple[int, bool]:
    place = start + 8
    while place + 12 <= size:
        length = int.from_bytes(_read(file, place + 4, 8), signed=True)
        if length < 0:  # to the end
            return size, False
        place += 12 + length
    return size, place > size


def _asf(file: BinaryIO, start: int, size: int) -> tuple[int, bool]:
    properties = _read(file, start, 1 << 16).partition(_ASF_PROPERTIES)[2]
    return size, int.from_bytes(properties[32:40], "little") > size - start


def _chunk(file: BinaryIO, start: int, size: int) -> tuple[int, bool]:
    """WAV, AIFF and AVI. `headers` knows better whether the first two are cut short."""
    head = _read(file, start, 12)
    end = start + 8 + int.from_bytes(head[4:8], "little" if head[:4] == b"RIFF" else "big")
    following = _read(file, end, 12)
    is_joined = end > start + 44 and (following[:4], following[8:]) == (head[:4], head[8:])
    return end if is_joined else size, head[8:] == b"AVI " and size < end < start + 2**32


def _flac(file: BinaryIO, start: int, size: int) -> tuple[int, bool]:
    if size - start <= _SEARCHED_FLAC_BYTES:
        for place in range(start + 1, size, _READ_BYTES):
            if found := _FLAC_START.search(_read(file, place, _READ_BYTES + 8)):
                return place + found.start(), False
    return size, False


def _read(file: BinaryIO, place: int, count: int) -> bytes:
    file.seek(place)
    return file.read(count)
