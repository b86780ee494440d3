"""Reading a sound, and running a detector on it."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from morphviz.contour import Track, impossible_pitch
from morphviz.detectors import DEFAULT_DETECTOR, configure
from morphviz.detectors.declare import Setting, Value
from morphviz.detectors.registry import DetectorLike
from morphviz.engine.analysis import Analysis
from morphviz.engine.evidence import gather_evidence
from morphviz.engine.signal import Signal
from morphviz.errors import MorphvizError
from morphviz.files.examples import example_or_path
from morphviz.files.paths import PathLike
from morphviz.files.sound import open_sound
from morphviz.scoring.doubt.model import doubted


@dataclass(frozen=True, eq=False)
class LoadedSound:
    """One channel of a sound file: `samples` with full scale at ±1, and `rate` in Hz."""

    samples: NDArray[np.float32]
    rate: int
    channel: int  # the one that was read, from 1


def load(path: PathLike, channel: int | None = None) -> LoadedSound:
    """Read one channel of a sound file: `channel` (from 1), or else the one with the voice.

    Damage that can be worked around gives a `UserWarning`; other damage raises `MorphvizError`.
    """
    sound = open_sound(example_or_path(path), channel)
    samples = bytearray()  # grows in place, so the sound is never in memory twice
    for chunk in sound.chunks():
        samples += chunk.data
    for note in sound.notes:
        warnings.warn(note, stacklevel=2)
    return LoadedSound(np.frombuffer(samples, np.float32), sound.rate, sound.channel)


def track(
    samples: ArrayLike,
    rate: float,
    detector: DetectorLike = DEFAULT_DETECTOR,
    preset: str = "paper",
    *,
    doubt: bool = False,
    **parameters: Setting,
) -> Track:
    """Find the pitch of one channel of sound, every 10 ms.

    `detector` is a name, a Python file, a plain function or a `morphviz.plugin.Detector`.
    `parameters` override the preset; `morphviz detectors` lists them. The result has `times` in
    seconds and `f0` in Hz, NaN where unvoiced. With `doubt=True`, which takes several times as
    long, its `doubt` is each frame's chance of being wrong. Bad input raises `MorphvizError`.
    """
    with naming_the_default(detector):
        settings = configure(detector, preset, parameters)
    analysis = Analysis(signal_of(samples, rate))
    found = analysis.track(settings, keep_stages=doubt)
    if warning := impossible_pitch(found.f0):
        warnings.warn(warning, stacklevel=2)
    return doubted(found, gather_evidence(analysis)) if doubt else found


def analyse(
    samples: ArrayLike,
    rate: float,
    detector: DetectorLike = DEFAULT_DETECTOR,
    preset: str = "paper",
    **parameters: Setting,
) -> dict[str, Value]:
    """Return every stage of a detector by name, in order. The arguments are those of `track`.

    A stage has read-only `times` and `values`, unless it is a fact about the whole recording.
    `columns()` gives the arrays of any stage by name. One that is switched off is left out.
    """
    with naming_the_default(detector):
        settings = configure(detector, preset, parameters)
    stages = Analysis(signal_of(samples, rate)).stages(settings)
    if warning := impossible_pitch(stages["contour"].columns()["values"]):
        warnings.warn(warning, stacklevel=2)
    return stages


@contextmanager
def naming_the_default(detector: DetectorLike) -> Iterator[None]:
    """`figure` and the window start on another detector, whose M is not the default one's."""
    try:
        yield
    except MorphvizError as error:
        if not (isinstance(detector, str) and detector == DEFAULT_DETECTOR):
            raise
        whose = f"The detector is {DEFAULT_DETECTOR}; detector=NAME chooses another."
        raise MorphvizError(f"{error} {whose}") from None


def signal_of(samples: ArrayLike, rate: float) -> Signal:
    signal, array = Signal.of(samples, rate), np.asarray(samples)
    if not np.isfinite([array.min(), array.max()]).all():
        warnings.warn("NaN or infinite samples are treated as silence.", stacklevel=3)
    return signal
