"""Plays a stream of samples. One thread pulls the source and another serves the loudspeaker."""

import atexit
import queue
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np
import soxr
from PySide6.QtCore import QObject, Signal, Slot

from morphviz.bugs import explain
from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.gui.audio.devices import output_device
from morphviz.gui.audio.pcm import Pcm
from morphviz.gui.audio.stream import PATIENCE_POLLS, POLL_S, Stream

if TYPE_CHECKING:
    from PySide6.QtMultimedia import QAudioDevice

Source = Callable[[], Iterator[Array]]

_BUFFER_S = 1.0  # rides out a stall that holds Python's lock
_TAIL_S = 0.2  # of silence, because stopping a device cuts what it has not yet played
_PIECE = 1 << 13
_PIECES_AHEAD = 16
_POLLS_A_MOVE = round(1 / 30 / POLL_S)


class Player(QObject):
    """`ended` follows the source's end, a failure or `stop`, but not a `play` that replaces it."""

    moved = Signal(float)  # seconds into the source
    ended = Signal(str)  # the failure, or ""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._playback: _Playback | None = None

    @property
    def is_playing(self) -> bool:
        return self._playback is not None

    def play(self, source: Source, rate: float, loop: bool = False) -> None:
        """`source` gives one channel in chunks. It is called on another thread, once a lap."""
        self._halt()
        try:
            self._playback = _Playback(output_device(), source, rate, loop)
        except MorphvizError as error:
            self.ended.emit(str(error))
            return
        self._playback.has_news.connect(self._pass_on_news)
        self._playback.start()

    def stop(self) -> None:
        if playback := self._halt():
            self.ended.emit(playback.failure)

    def _halt(self) -> "_Playback | None":
        playback, self._playback = self._playback, None
        if playback:
            playback.stop()
        return playback

    @Slot()
    def _pass_on_news(self) -> None:
        if playback := self._playback:
            playback.news_waiting = False
            if playback.stopping.is_set():
                self.stop()
            else:
                self.moved.emit(playback.position)


class _Playback(Stream):
    def __init__(self, device: "QAudioDevice", source: Source, rate: float, loop: bool) -> None:
        super().__init__()
        self.position = 0.0
        self._device = device
        self._pcm = Pcm.of(device.preferredFormat())
        self._feed = _Feed(source, rate, loop, self._pcm, self.stopping)

    def serve(self) -> None:
        from PySide6.QtMultimedia import QAudioSink

        pcm, name = self._pcm, self._device.description()
        self._feed.start()
        sink = QAudioSink(self._device, self._device.preferredFormat())
        sink.setBufferSize(round(_BUFFER_S * pcm.rate) * pcm.frame_bytes)
        port = sink.start()
        if not port:
            raise MorphvizError(f"The loudspeaker “{name}” cannot be opened.")
        waiting, written, played, idle_polls = b"", 0, 0, 0
        try:
            for poll, _ in enumerate(self.polls()):
                while waiting := waiting or self._feed.take():
                    if (count := port.write(waiting)) <= 0:
                        break
                    waiting, written = waiting[count:], written + count
                # On macOS, Qt 6.8 rounds its ring up to whole periods, but not `bufferSize`.
                queued = max(sink.bufferSize() - sink.bytesFree(), 0)
                if self._feed.is_spent and not waiting and not queued:
                    return
                idle_polls = idle_polls + 1 if queued and written - queued <= played else 0
                if idle_polls > PATIENCE_POLLS:
                    raise MorphvizError(f"Playback stopped because “{name}” no longer takes sound.")
                played = max(played, written - queued)
                if poll % _POLLS_A_MOVE == 0:
                    self.position = self._feed.in_source(played / pcm.frame_bytes / pcm.rate)
                    self.announce()
        finally:
            sink.reset()  # stop() would first play all that is queued


class _Feed(threading.Thread):
    """Turns the source into the device's bytes. Nothing waits for it, as the source may be slow."""

    def __init__(
        self, source: Source, rate: float, loop: bool, pcm: Pcm, stopping: threading.Event
    ) -> None:
        super().__init__(daemon=True)
        self.is_spent = False
        self._source, self._rate, self._loop = source, rate, loop
        self._pcm, self._stopping = pcm, stopping
        self._lap_s = np.inf  # until the source has ended once
        self._ready: queue.Queue[bytes | Exception | None] = queue.Queue(_PIECES_AHEAD)

    def take(self) -> bytes:
        """The next piece, which is empty if none is ready."""
        try:
            piece = self._ready.get_nowait()
        except queue.Empty:
            return b""
        if isinstance(piece, Exception):
            raise MorphvizError(f"Playback stopped: {explain(piece)}") from piece
        self.is_spent = piece is None
        return piece or b""

    def in_source(self, seconds: float) -> float:
        return seconds % self._lap_s if self._loop and self._lap_s else min(seconds, self._lap_s)

    def run(self) -> None:
        atexit.register(self._end)  # the resampler must be gone before Python shuts down
        try:
            for piece in self._resampled():
                if len(piece):
                    self._offer(self._pcm.encode(piece))
                if self._stopping.is_set():
                    return
            self._offer(None)
        except Exception as error:  # whatever the source raises, playback must end
            self._offer(error)
        finally:
            atexit.unregister(self._end)

    def _end(self) -> None:
        self._stopping.set()
        self.join()

    def _offer(self, piece: bytes | Exception | None) -> None:
        while not self._stopping.is_set():
            with suppress(queue.Full):
                return self._ready.put(piece, timeout=0.1)
        return None

    def _resampled(self) -> Iterator[Array]:
        if self._rate == self._pcm.rate:
            yield from self._laps()
        else:
            resampler = soxr.ResampleStream(self._rate, self._pcm.rate, 1)
            yield from map(resampler.resample_chunk, self._laps())
            yield resampler.resample_chunk(np.zeros(0, np.float32), last=True)
        yield np.zeros(round(_TAIL_S * self._pcm.rate), np.float32)

    def _laps(self) -> Iterator[Array]:
        while True:
            length = 0
            for chunk in self._source():
                length += len(chunk)
                for start in range(0, len(chunk), _PIECE):
                    piece = chunk[start : start + _PIECE].astype(np.float32)
                    yield np.nan_to_num(piece, posinf=0, neginf=0)
            self._lap_s = length / self._rate
            if not (self._loop and length):
                return
