"""What a sound file's header says that the decoders do not report."""

import math
import os
import re
from typing import BinaryIO, Literal, NamedTuple

_UNKNOWN_LENGTH = 0x7FFF_0000  # recorders that cannot seek write a length at least this large
_TAGS = b"ID3", b"TAG", b"APETAG"
_MPEG_IN_WAV = 0x50, 0x55
_MOST_CHUNKS = 1000
_PADDING = 4096
_HEAD_BYTES = 1024
_SPHERE_SIZES = b"sample_count", b"channel_count", b"sample_n_bytes"


class Header(NamedTuple):
    is_mpeg: bool = False
    is_cut_short: bool = False  # less sound follows than it declares
    is_broken: bool = False  # the file ends before any sound
    # If more sound follows than it declares: where the length stands, and the true one.
    true_length: tuple[int, bytes] | None = None


def inspect_header(file: BinaryIO) -> Header:
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    head = file.read(_HEAD_BYTES)
    if head.startswith(b"ID3") or (head[:1] == b"\xff" and head[1:2] >= b"\xe0"):
        return Header(is_mpeg=True, is_cut_short=_declared_mpeg_size(file, head) > size)
    if head[:4] in (b"RIFF", b"RIFX", b"RF64") and head[8:12] == b"WAVE":
        file.seek(12)
        return _inspect_wave(file, size, "big" if head[:4] == b"RIFX" else "little")
    return Header(is_cut_short=_declared_size(head) > size)


def _declared_size(head: bytes) -> int:
    """The least size of a whole AIFF, Wave64, AU or SPHERE file, and 0 for any other."""
    if head.startswith(b"FORM"):
        return int.from_bytes(head[4:8])
    if head.startswith(b"riff"):
        return int.from_bytes(head[16:24], "little")
    if head.startswith(b".snd") and (length := int.from_bytes(head[8:12])) < _UNKNOWN_LENGTH:
        return length
    if head.startswith(b"NIST_1A") and b"embedded" not in head:  # which means compressed
        sizes = (re.search(name + rb" -\w+ (\d+)", head) for name in _SPHERE_SIZES)
        return math.prod(int(found[1]) if found else 1 for found in sizes)
    return 0


def _declared_mpeg_size(file: BinaryIO, head: bytes) -> int:
    """Most encoders leave the count of frames and of bytes in a first, silent frame."""
    if head.startswith(b"ID3"):
        file.seek(10 + sum(byte << 7 * place for place, byte in enumerate(head[9:5:-1])))
        head = file.read(_HEAD_BYTES)
    found = re.search(rb"(?s)(?:Xing|Info)\0{3}[\3\7\x0b\x0f]....(....)", head[:64])
    return int.from_bytes(found[1]) if found else 0


def _inspect_wave(file: BinaryIO, size: int, order: Literal["big", "little"]) -> Header:
    long_field = None  # RF64 keeps the length in a chunk of its own
    for _ in range(_MOST_CHUNKS):
        name, length = file.read(4), int.from_bytes(file.read(4), order)
        if file.tell() >= size and name != b"data":
            return Header(is_broken=True)
        start, body = file.tell(), file.read(16)
        if name == b"ds64":
            long_field = start + 8, 8, int.from_bytes(body[8:], order)
        elif name == b"fmt " and int.from_bytes(body[:2], order) in _MPEG_IN_WAV:
            return Header(is_mpeg=True)
        elif name == b"data":
            place, width, length = long_field or (start - 4, 4, length)
            room = size - start
            if length <= room:
                end = file.seek(start + length + length % 2)
                has_more = size - end > (_PADDING if length else 0)
                if not has_more or _is_metadata(file.read(8), size - end, order):
                    return Header()
            elif long_field or length < _UNKNOWN_LENGTH:
                return Header(is_cut_short=True)
            # FFmpeg takes 0 to mean all the rest, which serves where the true length does not fit.
            true = room if room < 256**width else 0
            return Header(true_length=(place, true.to_bytes(width, order)))
        file.seek(start + length + length % 2)
    return Header()


def _is_metadata(head: bytes, room: int, order: Literal["big", "little"]) -> bool:
    is_named = re.match(rb"[\w ]{4}", head) is not None
    return head.startswith(_TAGS) or (is_named and int.from_bytes(head[4:], order) <= room)
