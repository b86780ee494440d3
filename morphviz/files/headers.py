"""What a sound file's header says that the decoders pass over in silence."""

import os
import re
from enum import Enum, auto
from typing import BinaryIO, Literal

_UNKNOWN_LENGTH = 0x7FFF_0000  # recorders that cannot seek write a length at least this large
_TAGS = b"ID3", b"TAG", b"APETAG"
_MPEG_IN_WAV = 0x50, 0x55
_MOST_CHUNKS = 1000
_PADDING = 4096


class Header(Enum):
    ORDINARY = auto()
    MPEG = auto()
    UNFINISHED = auto()  # more sound follows than it declares
    CUT_SHORT = auto()  # less sound follows than it declares
    BROKEN = auto()  # the file ends before any sound


def inspect_header(file: BinaryIO) -> Header:
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    head = file.read(12)
    if head.startswith(b"ID3") or (head[:1] == b"\xff" and head[1:2] >= b"\xe0"):
        return Header.MPEG
    if head[:4] in (b"RIFF", b"RIFX", b"RF64") and head[8:] == b"WAVE":
        return _inspect_wave(file, size, "big" if head[:4] == b"RIFX" else "little")
    if head[:4] == b"FORM" and int.from_bytes(head[4:8]) > size:  # AIFF
        return Header.CUT_SHORT
    return Header.ORDINARY


def _inspect_wave(file: BinaryIO, size: int, order: Literal["big", "little"]) -> Header:
    long_length = None
    for _ in range(_MOST_CHUNKS):
        name, length = file.read(4), int.from_bytes(file.read(4), order)
        if file.tell() >= size and name != b"data":
            return Header.BROKEN
        start, body = file.tell(), file.read(16)
        if name == b"ds64":
            long_length = int.from_bytes(body[8:], order)
        elif name == b"fmt " and int.from_bytes(body[:2], order) in _MPEG_IN_WAV:
            return Header.MPEG
        elif name == b"data":
            length = length if long_length is None else long_length
            if length > size - start:
                is_unknown = long_length is None and length >= _UNKNOWN_LENGTH
                return Header.UNFINISHED if is_unknown else Header.CUT_SHORT
            end = file.seek(start + length + length % 2)
            has_more = size - end > (_PADDING if length else 0)
            is_sound = has_more and not _is_metadata(file.read(8), size - end, order)
            return Header.UNFINISHED if is_sound else Header.ORDINARY
        file.seek(start + length + length % 2)
    return Header.ORDINARY


def _is_metadata(head: bytes, room: int, order: Literal["big", "little"]) -> bool:
    is_named = re.match(rb"[\w ]{4}", head) is not None
    return head.startswith(_TAGS) or (is_named and int.from_bytes(head[4:], order) <= room)
