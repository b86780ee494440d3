"""Streams a sound file's samples: through libsndfile where it can, else through FFmpeg."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

import soundfile

from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.headers import Header, inspect_header
from morphviz.files.paths import reading

_UNKNOWN_FRAMES = 1 << 62  # libsndfile gives the largest integer for a stream without a length


class Decoder(Protocol):
    rate: int
    channels: int
    frames: int

    def blocks(self, start: int, size: int, on_damage: Callable[[], None]) -> Iterator[Array]:
        """Float32 blocks of the shape (about `size` frames, channels), from frame `start` on."""


def open_decoder(path: Path) -> tuple[Decoder, Header]:
    with reading(path) as file:
        if not file.read(1):
            raise MorphvizError(f"{path.name} is empty: it has no samples.")
        header = inspect_header(file)
    # libsndfile stops at a wrong length, and its MPEG decoder prints to standard error.
    if not (header.true_length or header.is_mpeg):
        try:
            decoder = _Libsndfile(path)
        except soundfile.SoundFileError:
            pass
        else:
            if 0 < decoder.frames < _UNKNOWN_FRAMES:
                return decoder, header
    if header.is_broken:
        raise MorphvizError(f"{path.name} has no samples: its WAV header is cut short or damaged.")
    return _ffmpeg(path, header.true_length), header


def _ffmpeg(path: Path, patch: tuple[int, bytes] | None = None) -> Decoder:
    from morphviz.files.ffmpeg import FFmpeg  # slow to import, and seldom needed

    return FFmpeg(path, patch or (0, b""))


class _Libsndfile:
    def __init__(self, path: Path) -> None:
        self._path = path
        with self._opened() as sound:
            self.rate: int = sound.samplerate
            self.channels: int = sound.channels
            self.frames: int = sound.frames

    def blocks(self, start: int, size: int, on_damage: Callable[[], None]) -> Iterator[Array]:
        position = start
        try:
            with self._opened() as sound:
                position = sound.seek(min(start, self.frames)) if sound.seekable() else 0
                while len(block := sound.read(size, "float32", always_2d=True)):
                    unwanted = max(start - position, 0)
                    position += len(block)
                    if unwanted < len(block):
                        yield block[unwanted:]
        except soundfile.SoundFileError:
            # libsndfile gives up at damage, and drops the block. FFmpeg reads on.
            yield from _ffmpeg(self._path).blocks(max(position, start), size, on_damage)

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        # By descriptor, so that the suffix cannot mislead; a copy, because a refusal closes it.
        with reading(self._path) as file, soundfile.SoundFile(os.dup(file.fileno())) as sound:
            yield sound
