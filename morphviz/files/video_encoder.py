"""Encoding a GIF or an MP4 through FFmpeg."""

import itertools
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any, BinaryIO

import av
import numpy as np

from morphviz.dsp import Array
from morphviz.errors import MorphvizError

_Shots = Iterable[tuple[Array, int]]  # pictures, each with the number of frames that it lasts


def encode(file: BinaryIO, path: Path, shots: _Shots, rate: int, check: Callable[[], None]) -> None:
    """Fill the file that will be `path`, at `rate` frames a second."""
    kind = path.suffix[1:].lower()
    try:
        with av.open(file, "w", format=kind) as container:
            (_write_gif if kind == "gif" else _write_mp4)(container, shots, rate, check)
    except av.FFmpegError as error:
        raise MorphvizError(f"{path} was not saved: {error.strerror}.") from None


def _write_mp4(container: Any, shots: _Shots, rate: int, check: Callable[[], None]) -> None:
    """H.264 in 4:2:0 at a constant rate, which every slide program plays."""
    has_h264 = "libx264" in av.codecs_available
    stream = container.add_stream("libx264" if has_h264 else "mpeg4", rate)
    codec = stream.codec_context
    quality = {"crf": "18", "preset": "veryfast"} if has_h264 else {"b": "8M"}
    # FFmpeg converts by this matrix, and a player would guess another from the picture's size.
    codec.options, codec.pix_fmt = {**quality, "colorspace": "smpte170m"}, "yuv420p"
    for frame in _ticked(shots, rate):
        if frame.pts == 0:
            codec.width, codec.height = frame.width, frame.height
        container.mux(stream.encode(frame))
        check()
    container.mux(stream.encode(None))


def _write_gif(container: Any, shots: _Shots, rate: int, check: Callable[[], None]) -> None:
    """One palette for all pictures, so that nothing flickers and only changes are stored."""
    kept: list[tuple[bytes, int]] = []
    for pixels, ticks in shots:
        if not kept:
            shape, counting = pixels.shape, _colour_counter(pixels, rate)
        kept.append((zlib.compress(pixels.tobytes(), 1), ticks))
        counting.push(_frame(pixels, len(kept), rate))
        with suppress(BlockingIOError):  # it counts the colours, and has no answer before the end
            counting.pull()
    counting.push(None)
    palette = counting.pull()
    palette.pts = 0
    graph = av.filter.Graph()
    pictures = graph.add_buffer(None, shape[1], shape[0], "rgb24", time_base=Fraction(1, rate))
    colours = graph.add_buffer(None, 16, 16, palette.format.name, time_base=Fraction(1, rate))
    mapping = graph.add("paletteuse", "dither=none:diff_mode=rectangle")
    pictures.link_to(mapping, 0, 0)
    colours.link_to(mapping, 0, 1)
    mapping.link_to(graph.add("buffersink"))
    graph.configure()
    colours.push(palette)
    colours.push(None)
    stream = container.add_stream("gif", rate)
    codec = stream.codec_context
    codec.height, codec.width, codec.pix_fmt = *shape[:2], "pal8"
    unpacked = (
        (np.frombuffer(zlib.decompress(packed), np.uint8).reshape(shape), ticks)
        for packed, ticks in kept
    )
    for frame in itertools.chain(_ticked(unpacked, rate), [None]):
        pictures.push(frame)
        with suppress(BlockingIOError, EOFError):
            while True:
                container.mux(stream.encode(graph.pull()))
        check()
    container.mux(stream.encode(None))


def _colour_counter(pixels: Array, rate: int) -> Any:
    graph = av.filter.Graph()
    source = graph.add_buffer(
        None, pixels.shape[1], pixels.shape[0], "rgb24", time_base=Fraction(1, rate)
    )
    graph.link_nodes(source, graph.add("palettegen"), graph.add("buffersink")).configure()
    return graph


def _ticked(shots: _Shots, rate: int) -> Iterator[av.VideoFrame]:
    """A frame for each tick. One that repeats the last costs next to nothing in either format."""
    repeated = (pixels for pixels, ticks in shots for _ in range(ticks))
    return (_frame(pixels, tick, rate) for tick, pixels in enumerate(repeated))


def _frame(pixels: Array, tick: int, rate: int) -> av.VideoFrame:
    frame = av.VideoFrame.from_ndarray(pixels, "rgb24")
    frame.pts, frame.time_base = tick, Fraction(1, rate)
    return frame
