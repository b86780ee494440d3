"""A pitch contour made audible."""

from collections.abc import Iterator

import numpy as np

from morphviz.dsp import Array

_HARMONICS = (0.2, 0.1, 0.06, 0.04, 0.02)  # a small loudspeaker cannot play a low fundamental alone
_CHUNK = 1 << 14


def hum(times: Array, f0: Array, rate: int) -> Array:
    """Float32 sound from time 0 that follows `f0`, and is silent where that is NaN or 0."""
    return np.concatenate([np.zeros(0, np.float32), *hum_chunks(times, f0, rate)])


def hum_chunks(
    times: Array, f0: Array, rate: int, start: float = 0.0, end: float | None = None
) -> Iterator[Array]:
    """The hum from `start` to `end` seconds, in pieces, so that an hour needs no memory.

    The phase is continuous, and the level fades between a voiced frame and an unvoiced one.
    """
    if not len(times):
        return
    if len(times) > 1:  # one silent frame at each end, to fade from and to
        times = np.concatenate([[2 * times[0] - times[1]], times, [2 * times[-1] - times[-2]]])
        f0 = np.pad(f0, 1)
    first, last = round(start * rate), round((times[-1] if end is None else end) * rate)
    voiced = np.nan_to_num(f0) > 0
    gate = voiced.astype(float)
    held = _hold_through_pauses(f0, voiced)
    phase = 0.0
    for offset in range(first, last, _CHUNK):
        t = np.arange(offset, min(offset + _CHUNK, last)) / rate
        pitch = np.interp(t, times, held)
        phases = phase + 2 * np.pi / rate * np.cumsum(pitch)
        phase = phases[-1] % (2 * np.pi)
        tone = np.zeros(len(t))
        for k, amplitude in enumerate(_HARMONICS, 1):
            below_nyquist = np.clip(10 * (1 - 2 * k * pitch / rate), 0, 1)
            tone += amplitude * below_nyquist * np.sin(k * phases)
        level = np.interp(t, times, gate, 0, 0) * np.minimum((t - first / rate) / 0.005, 1)
        yield (tone * np.sin(np.pi / 2 * level) ** 2).astype(np.float32)


def _hold_through_pauses(f0: Array, voiced: Array) -> Array:
    """Give each unvoiced frame the pitch of the nearest voiced one, so that fades do not chirp."""
    known = np.flatnonzero(voiced)
    if not len(known):
        return np.zeros(len(f0))
    nearest = np.interp(np.arange(len(f0)), known, np.arange(len(known))).round().astype(int)
    held: Array = f0[known[nearest]]
    return held
