"""Decoding through FFmpeg (PyAV): M4A, WebM, MP3, the sound of a video, and damaged files."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, groupby
from typing import Any

import av
import numpy as np
from av.container import InputContainer
from av.stream import Disposition

from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.byte_range import ByteRange
from morphviz.files.timeline import Timeline, origin

_MEASURED = "mp3", "aac", "ogg", "mpegts", "mpeg"  # FFmpeg may only estimate their length
_SEEK_BEYOND_S = 5  # nearer than this, decoding from the start is quick and exact
_WARM_UP_S = 0.5  # a lossy decoder needs the packets before the wanted one
_OPTIONS = {"protocol_whitelist": "none"}  # a playlist must not open other files or the network
# Before version 19, PyAV refuses a tag that is not UTF-8 unless it is told otherwise.
_ANY_TAGS: dict[str, Any] = (
    {"metadata_errors": "ignore"} if int(av.__version__.partition(".")[0]) < 19 else {}
)
_TAGS = b"ID3", b"TAG", b"APETAG"  # between joined MP3 files


def open_tracks(source: ByteRange) -> "list[FFmpeg]":
    """The sound tracks that can be decoded, in the file's order."""
    with _opened(source) as container:
        count = len(container.streams.audio)
    tracks, errors = [], []
    for index in range(count):
        try:
            tracks.append(FFmpeg(source, index))
        except MorphvizError as error:
            errors.append(error)
    if not tracks:
        raise errors[0] if errors else MorphvizError(f"{source.path.name} holds no sound.")
    return tracks


class FFmpeg:
    def __init__(self, source: ByteRange, index: int) -> None:
        self._source, self._index = source, index
        with _opened(source) as container:
            stream = container.streams.audio[index]
            first = self._first_frame(container)
            self.rate, self.channels = first.sample_rate, first.layout.nb_channels
            self.title = _title(stream.metadata)
            self.is_default = Disposition.default in stream.disposition
            self._layout, self._format = first.layout, container.format.name.partition(",")[0]
            start = (container.start_time or 0) / av.time_base
            self._origin = origin(self._format, start, first.time or 0.0)
            self._can_seek = first.time is not None and stream.codec_context.name != "shorten"
            # Only a stream's own length tells of the sound: the picture may outlast it.
            own = float((stream.duration or 0) * (stream.time_base or 0))
            self.is_length_declared = own > 0 and self._format not in (*_MEASURED, "avi")
            seconds = own + (first.time or 0) - self._origin
            if own <= 0:
                seconds = (container.duration or 0) / av.time_base
        self.has_gaps = self._ends_midway = False  # known only once it is measured
        if seconds <= 0 or self._format in _MEASURED:
            seconds = self._measure()
        self.frames = max(round(seconds * self.rate), first.samples)
        self._end = math.inf if self._format in _MEASURED else self._origin + seconds + 1

    def blocks(self, start: int, size: int, on_damage: Callable[[], None]) -> Iterator[Array]:
        if self._ends_midway:
            on_damage()
        if self._can_seek and start > _SEEK_BEYOND_S * self.rate:
            with _opened(self._source) as container:
                frames = self._from_before(container, start / self.rate, on_damage)
                first = next(frames, None)
                time = math.inf if first is None or first.time is None else first.time
                if first and (lead := start - (time - self._origin) * self.rate) >= 0:
                    timed = self._timed(chain([first], frames), time)
                    yield from self._converted(timed, round(lead), size)
                    return
        with _opened(self._source) as container:
            frames = _decoded(self._packets(container, on_damage), on_damage)
            yield from self._converted(self._timed(frames, self._origin), start, size)

    def _first_frame(self, container: InputContainer) -> av.AudioFrame:
        name, errors = self._source.path.name, list[None]()
        codec: Any = container.streams.audio[self._index].codec_context
        if codec is not None:  # without one, PyAV before 18 crashes the process
            packets = self._packets(container, lambda: errors.append(None))
            if first := next(_decoded(packets, lambda: errors.append(None)), None):
                return first
            if not errors:
                raise MorphvizError(f"{name} has no samples.")
        raise MorphvizError(
            f"{name} is damaged, or has a form of its coding "
            f"({codec.codec.long_name if codec else 'unknown'}) that cannot be decoded; "
            "convert it to 16- or 24-bit WAV."
        )

    def _measure(self) -> float:
        """The length by the packets, without decoding. A browser's recording does not give one."""
        timeline = Timeline(self._format, self._origin)
        sizes: dict[bytes, int] = {}  # MP3 frames that begin alike are equally long
        with _opened(self._source) as container:
            # FFmpeg understates some of Vorbis's durations, which would add up to a gap.
            is_exact = container.streams.audio[self._index].codec_context.name != "vorbis"
            for packet in filter(
                lambda packet: packet.size, self._packets(container, lambda: None)
            ):
                seconds = float((packet.duration or 0) * packet.time_base)
                self.has_gaps |= timeline.silence_before(_time(packet), seconds, is_exact) > 0
                if self._format == "mp3":
                    head = bytes(memoryview(packet)[:3])
                    self._ends_midway = packet.size < sizes.get(head, 0)
                    sizes[head] = min(packet.size, sizes.get(head, packet.size))
        return timeline.seconds

    def _from_before(
        self, container: InputContainer, seconds: float, on_damage: Callable[[], None]
    ) -> Iterator[av.AudioFrame]:
        """Decoded frames from a little before `seconds`, or none if seeking fails."""
        time = self._origin + seconds - _WARM_UP_S
        packets = self._packets(container, on_damage)
        if self._format == "ogg":  # after a seek, FFmpeg would time a page with a gap differently
            packets = _from_last_before(packets, time)
        else:
            try:
                container.seek(int(time * av.time_base))
            except av.FFmpegError:
                return
        yield from _decoded(packets, on_damage, is_warm=False)

    def _packets(self, container: InputContainer, on_damage: Callable[[], None]) -> Iterator[Any]:
        try:
            yield from container.demux(container.streams.audio[self._index])
        except (av.FFmpegError, IndexError):  # the second, if damage makes a new stream appear
            on_damage()

    def _timed(self, frames: Iterable[av.AudioFrame], start: float) -> Iterator[Any]:
        """The frames, and between them the number of samples that are missing."""
        timeline = Timeline(self._format, start, self._end)
        for frame in frames:
            if gap := timeline.silence_before(frame.time, frame.samples / frame.sample_rate):
                yield round(gap * self.rate)
            self._can_seek &= timeline.is_steady
            yield frame

    def _converted(self, timed: Iterable[Any], skip: int, size: int) -> Iterator[Array]:
        # Joined files change their format midway, and a resampler takes only one.
        for format, alike in groupby(timed, _sample_format):
            for block in (
                self._resampled(alike, size) if format else self._silence(sum(alike), size)
            ):
                if skip < len(block):
                    yield block[skip:]
                skip = max(skip - len(block), 0)

    def _resampled(self, frames: Iterable[av.AudioFrame], size: int) -> Iterator[Array]:
        resampler = av.AudioResampler("flt", self._layout, self.rate, frame_size=size)
        for frame in chain(frames, [None]):
            if frame is not None:
                frame.pts = None
            for converted in resampler.resample(frame):
                samples = converted.to_ndarray().astype(np.float32, copy=False)
                yield samples.reshape(-1, self.channels)

    def _silence(self, frames: int, size: int) -> Iterator[Array]:
        for done in range(0, frames, size):
            yield np.zeros((min(size, frames - done), self.channels), np.float32)


@contextmanager
def _opened(source: ByteRange) -> Iterator[InputContainer]:
    with source.opened() as file:
        try:
            with av.open(file, "r", container_options=_OPTIONS, **_ANY_TAGS) as opened:
                yield opened
        except (av.FFmpegError, OSError):
            raise MorphvizError(
                f"{source.path.name} is not a sound file that can be read, or is damaged; "
                "WAV, FLAC, MP3, M4A, Ogg and WebM all open."
            ) from None


def _decoded(
    packets: Iterable[Any], on_damage: Callable[[], None], is_warm: bool = True
) -> Iterator[av.AudioFrame]:
    for packet in packets:
        try:
            yield from packet.decode()
        except av.FFmpegError:
            if is_warm and not bytes(packet).startswith(_TAGS):
                on_damage()
        else:
            is_warm = True


def _from_last_before(packets: Iterator[Any], time: float) -> Iterator[Any]:
    last = None
    for packet in packets:
        if (_time(packet) or 0) > time:
            yield from chain([] if last is None else [last], [packet], packets)
            return
        last = packet


def _time(packet: Any) -> float | None:
    return None if packet.pts is None else float(packet.pts * packet.time_base)


def _sample_format(frame: av.AudioFrame | int) -> tuple[str, str, int] | None:
    return None if isinstance(frame, int) else (frame.format.name, frame.layout.name, frame.rate)


def _title(tags: dict[str, str]) -> str:
    found = {key.lower(): value for key, value in tags.items()}
    words = found.get("title") or found.get("name"), found.get("language")
    return ", ".join(" ".join(word.split())[:40] for word in words if word and word != "und")
