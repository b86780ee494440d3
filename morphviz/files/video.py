"""Saving pictures as a GIF or an MP4."""

from collections.abc import Callable, Iterable
from pathlib import Path

from morphviz.dsp import Array
from morphviz.files.atomic import atomic_write

FORMATS = {".gif": "GIF animation", ".mp4": "MP4 video"}
TICKS_A_SECOND = 10  # a GIF counts in hundredths of a second, so this is exact there too

Shot = tuple[Array, int]  # RGB bytes of the shape (even height, even width, 3), and their ticks


def write_video(path: Path, shots: Iterable[Shot], check: Callable[[], None]) -> None:
    """`check` is called between pictures, and may raise to end the work."""
    from morphviz.files.video_encoder import encode  # FFmpeg takes a while to load

    with atomic_write(path) as file:
        encode(file, path, shots, TICKS_A_SECOND, check)
