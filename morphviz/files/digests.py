"""Digests by which a sound is known again under another name, and a changed one is noticed."""

import hashlib
import os
from pathlib import Path

from morphviz.files.paths import reading
from morphviz.files.sound import Sound

_PIECES, _PIECE_BYTES = 128, 1 << 18
_MOST_SAMPLES = 1 << 22


def file_digest(path: Path) -> str:
    """Beyond 32 MiB only the size and evenly spread pieces count, so that an hour opens at once."""
    with reading(path) as file:
        size = os.fstat(file.fileno()).st_size
        if size <= _PIECES * _PIECE_BYTES:
            return hashlib.sha256(file.read()).hexdigest()
        digest = hashlib.sha256(str(size).encode())
        for piece in range(_PIECES):
            file.seek(piece * (size - _PIECE_BYTES) // (_PIECES - 1))
            digest.update(file.read(_PIECE_BYTES))
        return digest.hexdigest()


def samples_digest(sound: Sound) -> str | None:
    """Of one channel. None for a sound so long that decoding it would hold up the window."""
    if sound.frames > _MOST_SAMPLES:
        return None
    digest = hashlib.sha256(str(sound.rate).encode())
    for chunk in sound.chunks():
        digest.update(chunk.astype("<f4").tobytes())
    return digest.hexdigest()
