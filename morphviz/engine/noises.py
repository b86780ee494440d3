"""The sounds that a stress adds: a babble of synthetic talkers, or a noise that the user has."""

from collections.abc import Hashable, Iterator
from functools import cache, lru_cache
from pathlib import Path

from morphviz.dsp import RATE, Array
from morphviz.dsp.talkers import talker
from morphviz.engine.signal import Signal
from morphviz.errors import MorphvizError
from morphviz.files.paths import stamp
from morphviz.files.sound import Sound, open_sound

LONGEST_NOISE_S = 300

# Each talker repeats after a time of their own, so the babble as a whole does not.
_TALKERS_S = (5.3, 5.9, 6.7, 7.1, 7.9, 8.3)


@cache
def synthetic_talkers() -> tuple[Array, ...]:
    return tuple(talker(seconds, RATE, seed) for seed, seconds in enumerate(_TALKERS_S))


def read_noise(path: Path) -> Array:
    """Its first five minutes at 8 kHz. It is read again only when it has changed."""
    try:
        return _read(path, stamp(path))
    except MorphvizError as error:
        raise MorphvizError(f"The noise cannot be added: {error}") from None


@lru_cache(maxsize=2)  # a pinned stress may have another
def _read(path: Path, contents: Hashable) -> Array:
    sound = open_sound(path)
    samples = Signal.from_chunks(_beginning(sound), sound.rate).samples[: LONGEST_NOISE_S * RATE]
    if samples.min() == samples.max():
        raise MorphvizError(f"{path.name} is silent.")
    return samples


def _beginning(sound: Sound) -> Iterator[Array]:
    wanted = LONGEST_NOISE_S * sound.rate
    for chunk in sound.chunks():
        yield chunk
        if (wanted := wanted - len(chunk)) <= 0:
            return
