"""Streams a sound file's samples: through libsndfile where it can, else through FFmpeg."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import soundfile

from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.byte_range import ByteRange
from morphviz.files.containers import find_parts
from morphviz.files.headers import Header, inspect_header
from morphviz.files.joined import Decoder, Joined
from morphviz.files.limits import LOWEST_RATE
from morphviz.files.paths import reading

if TYPE_CHECKING:
    from morphviz.files.ffmpeg import FFmpeg

_UNKNOWN_FRAMES = 1 << 62  # libsndfile gives the largest integer for a stream without a length


class Contents(NamedTuple):
    tracks: list[Decoder]
    is_cut_short: bool
    is_unfinished: bool  # more sound follows than a header declares


def open_contents(path: Path) -> Contents:
    with reading(path) as file:
        if not file.read(1):
            raise MorphvizError(f"{path.name} is empty: it has no samples.")
        parts = find_parts(file)
    opened: list[tuple[list[Decoder], Header]] = []
    errors = []
    for part in parts:
        try:
            opened.append(_open(ByteRange(path, part.start, part.end if len(parts) > 1 else None)))
        except MorphvizError as error:
            errors.append(error)
    if not opened:
        raise errors[0]
    tracks = opened[0][0]
    if len(opened) > 1:
        _check_rates(path, [track.rate for each, _ in opened for track in each])
        tracks = [
            Joined([each[min(index, len(each) - 1)] for each, _ in opened])
            for index in range(len(tracks))
        ]
    cuts = [part.is_cut_short for part in parts] + [header.is_cut_short for _, header in opened]
    return Contents(tracks, bool(errors) or any(cuts), any(h.true_length for _, h in opened))


def _check_rates(path: Path, rates: list[int]) -> None:
    if min(rates) < LOWEST_RATE:  # `open_sound` sees only the highest
        raise MorphvizError(f"{path.name} has a part that is sampled at only {min(rates)} Hz.")


def _open(source: ByteRange) -> tuple[list[Decoder], Header]:
    with source.opened() as file:
        header = inspect_header(file)
    # libsndfile stops at a wrong length, and its MPEG decoder prints to standard error.
    if not (header.true_length or header.is_mpeg):
        try:
            decoder = _Libsndfile(source)
        except soundfile.SoundFileError:
            pass
        else:
            if 0 < decoder.frames < _UNKNOWN_FRAMES:
                return (decoder.is_ogg and _timed_tracks(source)) or [decoder], header
    if header.is_broken:
        raise MorphvizError(
            f"{source.path.name} has no samples: its WAV header is cut short or damaged."
        )
    return [*_ffmpeg(replace(source, patch=header.true_length or source.patch))], header


def _timed_tracks(source: ByteRange) -> list[Decoder]:
    """An Ogg file's tracks, if it has several or a gap. libsndfile knows of neither."""
    try:
        tracks = _ffmpeg(source)
    except MorphvizError:
        return []
    return [*tracks] if len(tracks) > 1 or tracks[0].has_gaps else []


def _ffmpeg(source: ByteRange) -> "list[FFmpeg]":
    from morphviz.files.ffmpeg import open_tracks  # slow to import, and seldom needed

    return open_tracks(source)


class _Libsndfile:
    is_length_declared, title, is_default = True, "", True

    def __init__(self, source: ByteRange) -> None:
        self._source = source
        with self._opened() as sound:
            self.rate: int = sound.samplerate
            self.channels: int = sound.channels
            self.frames: int = sound.frames
            self.is_ogg: bool = sound.format == "OGG"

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
            on_damage()
            yield from _ffmpeg(self._source)[0].blocks(max(position, start), size, on_damage)

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        # Not by descriptor: on Windows libsndfile never closes one.
        with self._source.opened() as file, soundfile.SoundFile(file) as sound:
            yield sound
