"""One channel of a sound file, streamed, with warnings about whatever is wrong with it."""

import threading
from collections.abc import Iterator
from itertools import islice
from numbers import Integral
from pathlib import Path

import numpy as np

from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files import limits
from morphviz.files.channels import has_voice, voice_channel
from morphviz.files.decoders import Decoder, open_decoder
from morphviz.files.paths import PathLike

_BLOCK_SAMPLES = 1 << 17  # over all channels
_PROBES, _PROBE_S, _PROBE_SAMPLES = 12, 0.5, 1 << 19
_SEARCHED_BLOCKS = 128  # three minutes of stereo at 48 kHz
_FRAME_S = 0.04
_MISSING_S = 0.25  # lossy formats give their length only to within a few packets
_FLAT_TOPS = 3
_CUT_SHORT = "is cut short or damaged; what could be read is used."
_UNFINISHED = (
    "has a wrong length in its header, as an interrupted recorder leaves it; "
    "the samples were recovered."
)


class Sound:
    """Get one from `open_sound`. It holds no samples and no open file."""

    def __init__(self, path: Path, decoder: Decoder, channel: int) -> None:
        self.path = path
        self.rate = decoder.rate
        self.frames = decoder.frames  # as the header has it, until the sound has been streamed
        self.channels = decoder.channels
        self.channel = channel  # from 1
        self.notes: list[str] = []  # streaming may add more
        self._decoder = decoder
        self._lock = threading.Lock()

    @property
    def duration(self) -> float:
        return self.frames / self.rate

    def chunks(self, start_s: float = 0.0) -> Iterator[Array]:
        """The channel as float32 pieces. Each call has its own handle, for use on any thread."""
        start = position = max(round(start_s * self.rate), 0)
        flat_tops, is_silent, others_sound = 0, True, False
        size = _BLOCK_SAMPLES // self.channels
        for block in self._decoder.blocks(start, size, lambda: self.note(_CUT_SHORT)):
            chunk = np.ascontiguousarray(block[:, self.channel - 1])
            if not np.isfinite(chunk).all():
                self.note("has NaN or infinite samples, which are treated as silence.")
                chunk = np.where(np.isfinite(chunk), chunk, np.float32(0))
            if flat_tops < _FLAT_TOPS <= (flat_tops := flat_tops + _count_flat_tops(chunk)):
                self.note("is clipped: its loudest peaks are cut flat.")
            if is_silent := is_silent and not chunk.any():
                others_sound = others_sound or bool(block.any())
            position += len(chunk)
            _check_length(self.path, position / self.rate)
            yield chunk
        if start == 0:
            self._settle_length(position)
            if is_silent and others_sound:
                self.note(f"is silent in channel {self.channel}; choose another channel.")

    def note(self, predicate: str) -> None:
        """Add a warning about this file, once."""
        sentence = f"{self.path.name} {predicate}"
        with self._lock:
            if sentence not in self.notes:
                self.notes.append(sentence)

    def _settle_length(self, frames: int) -> None:
        if not frames:
            raise MorphvizError(f"{self.path.name} has no samples that can be read.")
        if frames < self.frames - _MISSING_S * self.rate:
            self.note(_CUT_SHORT)
        self.frames = frames


def open_sound(path: PathLike, channel: int | None = None) -> Sound:
    """Read the header, and pick the channel with the voice unless `channel` (from 1) is given."""
    path = Path(path)
    decoder, header = open_decoder(path)
    _check_limits(path, decoder)
    count = decoder.channels
    if channel is not None and not (isinstance(channel, Integral) and 1 <= channel <= count):
        cure = f"choose from 1 to {count}" if count > 1 else "it has only channel 1"
        raise MorphvizError(f"{path.name} has no channel {channel!r}; {cure}.")
    sound = Sound(path, decoder, int(channel or 1))
    if header.true_length or header.is_cut_short:
        sound.note(_CUT_SHORT if header.is_cut_short else _UNFINISHED)
    if channel is None and count > 1:
        probes = list(_probes(decoder))
        if not any(has_voice(probe, decoder.rate) for probe in probes):
            probes += islice(_voiced_blocks(decoder), 1)
        if not all((probe == probe[:, :1]).all() for probe in probes):
            sound.channel = 1 + voice_channel(probes, decoder.rate, count)
            sound.note(f"has {count} channels; channel {sound.channel} is used.")
    if sound.duration < _FRAME_S:
        sound.note(f"lasts only {1000 * sound.duration:.3g} ms, which is shorter than a frame.")
    return sound


def _check_limits(path: Path, decoder: Decoder) -> None:
    if not limits.LOWEST_RATE <= decoder.rate <= limits.HIGHEST_RATE:
        raise MorphvizError(
            f"{path.name} is sampled at {decoder.rate / 1000:g} kHz; the limits are "
            f"{limits.LOWEST_RATE // 1000} and {limits.HIGHEST_RATE // 1000} kHz, so resample it."
        )
    if decoder.channels > limits.MOST_CHANNELS:
        raise MorphvizError(
            f"{path.name} has {decoder.channels} channels; the limit is {limits.MOST_CHANNELS}, "
            "so save the one with the voice by itself."
        )
    _check_length(path, decoder.frames / decoder.rate)


def _check_length(path: Path, seconds: float) -> None:
    if seconds > limits.LONGEST_S:
        raise MorphvizError(
            f"{path.name} is longer than the limit of {limits.LONGEST_HOURS} hours; "
            "split it into parts."
        )


def _probes(decoder: Decoder) -> Iterator[Array]:
    """Short excerpts of all channels, from all over the sound."""
    size = min(round(_PROBE_S * decoder.rate), _PROBE_SAMPLES // decoder.channels)
    for start in range(0, decoder.frames, max(size, -(-decoder.frames // _PROBES))):
        for block in decoder.blocks(start, size, lambda: None):
            yield block
            break


def _voiced_blocks(decoder: Decoder) -> Iterator[Array]:
    """Probes can all fall between a few words. The search is bounded, so that opening is quick."""
    blocks = decoder.blocks(0, _BLOCK_SAMPLES // decoder.channels, lambda: None)
    return (block for block in islice(blocks, _SEARCHED_BLOCKS) if has_voice(block, decoder.rate))


def _count_flat_tops(chunk: Array) -> int:
    """Runs of three samples at an extreme, at full scale or reached too steeply for a crest."""
    count = 0
    for extreme in (float(chunk.max()), float(chunk.min())):
        if abs(extreme) >= 0.1:
            at = np.flatnonzero(chunk[1:-2] == extreme) + 1
            at = at[(chunk[at + 1] == extreme) & (chunk[at + 2] == extreme)]
            rise = np.abs(extreme - chunk[at - 1].astype(np.float64))
            count += int(np.count_nonzero(rise > (0 if abs(extreme) > 0.97 else 0.02)))
    return count
