"""Decoding through FFmpeg (PyAV): M4A, WebM, MP3, the sound of a video, and damaged files."""

import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, groupby
from pathlib import Path

import av
import numpy as np
from av.container import InputContainer

from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.paths import reading

_GUESSED_LENGTH = "mp3", "aac"  # FFmpeg may only estimate theirs from the bit rate
_SEEK_BEYOND_S = 5  # nearer than this, decoding from the start is quick and exact
_WARM_UP_S = 0.5  # a lossy decoder needs the packets before the wanted one
_OPTIONS = {"protocol_whitelist": "none"}  # a playlist must not open other files or the network


class _Patched(io.FileIO):
    """A file read with some bytes replaced. It has no name, so the suffix cannot mislead."""

    def __init__(self, descriptor: int, place: int, patch: bytes) -> None:
        super().__init__(descriptor, closefd=False)
        self._place, self._patch = place, patch

    def read(self, size: int | None = -1) -> bytes:
        start, data = self.tell(), bytearray(super().read(size))
        for index, byte in enumerate(self._patch, self._place - start):
            if 0 <= index < len(data):
                data[index] = byte
        return bytes(data)


class FFmpeg:
    def __init__(self, path: Path, patch: tuple[int, bytes]) -> None:
        self._path, self._patch = path, patch
        with self._opened() as container:
            stream = container.streams.audio[0]
            errors: list[None] = []
            first = next(_decoded(container, lambda: errors.append(None)), None)
            if first is None and (errors or stream.codec_context is None):
                codec = stream.codec_context.codec.long_name if stream.codec_context else "unknown"
                raise MorphvizError(
                    f"{path.name} is damaged, or has a form of its coding ({codec}) that cannot "
                    "be decoded; convert it to 16- or 24-bit WAV."
                )
            if first is None:
                raise MorphvizError(f"{path.name} has no samples.")
            self.rate, self.channels = first.sample_rate, first.layout.nb_channels
            self._layout, self._origin = first.layout, first.time or 0.0
            self._can_seek = first.time is not None and stream.codec_context.name != "shorten"
            seconds = (container.duration or 0) / av.time_base
            if stream.duration and stream.time_base:
                seconds = float(stream.duration * stream.time_base)
            if seconds <= 0 or container.format.name in _GUESSED_LENGTH:
                seconds = self._last_time(container) - self._origin
            self.frames = max(round(seconds * self.rate), first.samples)

    def blocks(self, start: int, size: int, on_damage: Callable[[], None]) -> Iterator[Array]:
        if self._can_seek and start > _SEEK_BEYOND_S * self.rate:
            with self._opened() as container:
                if found := self._seek(container, start, on_damage):
                    position, frames = found
                    yield from self._converted(frames, start - position, size)
                    return
        with self._opened() as container:
            yield from self._converted(_decoded(container, on_damage), start, size)

    def _seek(
        self, container: InputContainer, start: int, on_damage: Callable[[], None]
    ) -> tuple[int, Iterator[av.AudioFrame]] | None:
        """Decoded frames from a little before `start`, and the position of the first."""
        try:
            container.seek(int((self._origin + start / self.rate - _WARM_UP_S) * av.time_base))
        except av.FFmpegError:
            return None
        frames = _decoded(container, on_damage, is_warm=False)
        first = next(frames, None)
        if first is None or first.time is None:
            return None
        position = round((first.time - self._origin) * self.rate)
        return (position, chain([first], frames)) if position <= start else None

    def _converted(self, frames: Iterable[av.AudioFrame], skip: int, size: int) -> Iterator[Array]:
        # Joined files change their format midway, and a resampler takes only one.
        for _, alike in groupby(frames, lambda f: (f.format.name, f.layout.name, f.sample_rate)):
            resampler = av.AudioResampler("flt", self._layout, self.rate, frame_size=size)
            for frame in chain(alike, [None]):
                if frame is not None:
                    frame.pts = None
                for converted in resampler.resample(frame):
                    block = converted.to_ndarray().reshape(-1, self.channels)
                    if skip < len(block):
                        yield block[skip:].astype(np.float32, copy=False)
                    skip = max(skip - len(block), 0)

    @staticmethod
    def _last_time(container: InputContainer) -> float:
        """Where the last packet ends. A browser's recording does not say how long it is."""
        stream, end = container.streams.audio[0], 0
        with suppress(av.FFmpegError):
            for packet in container.demux(stream):
                end = max(end, (packet.pts or 0) + (packet.duration or 0))
        return float(end * (stream.time_base or 0))

    @contextmanager
    def _opened(self) -> Iterator[InputContainer]:
        name = self._path.name
        with reading(self._path) as file:
            try:
                with (
                    _Patched(file.fileno(), *self._patch) as patched,
                    av.open(
                        patched, "r", container_options=_OPTIONS, metadata_errors="ignore"
                    ) as container,
                ):
                    if not container.streams.audio:
                        raise MorphvizError(f"{name} holds no sound.")
                    yield container
            except (av.FFmpegError, OSError):
                raise MorphvizError(
                    f"{name} is not a sound file that can be read, or is damaged; "
                    "WAV, FLAC, MP3, M4A, Ogg and WebM all open."
                ) from None


def _decoded(
    container: InputContainer, on_damage: Callable[[], None], is_warm: bool = True
) -> Iterator[av.AudioFrame]:
    try:
        for packet in container.demux(container.streams.audio[0]):
            try:
                yield from packet.decode()
            except av.FFmpegError:
                if is_warm:
                    on_damage()
            else:
                is_warm = True
    except av.FFmpegError:
        on_damage()
