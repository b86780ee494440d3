"""Traits that are read from the level: onsets, drops, noise, echo and faintness."""

import math

import numpy as np

from morphviz.dsp import Array
from morphviz.scoring.voice.background import STEP_MS, Background
from morphviz.scoring.voice.description import Description, Trait
from morphviz.scoring.voice.excerpt import Excerpt

_STEEP_DB = 8
_BEFORE_MS, _AFTER_MS = 45, 25  # a detector's frame still feels what lies this far away
_AT_ONCE_MS = 12
_PARTS = 0.5, 0.98  # of a change: where it is dated, and where it counts as complete
_DEEPEST_DB = 50  # under the loud level; a fall into digital silence has no useful depth
_FAINT_DB = 18
_BURIED_DB = 7
_ECHO_MS, _ECHO_DB = 250, 5


def change(sound: Excerpt, background: Background) -> Description | None:
    """The steeper of a rise and a fall through this moment, or both if they enclose it."""
    levels = np.maximum(sound.levels(-_BEFORE_MS, _AFTER_MS), background.loud - _DEEPEST_DB)
    before, after = levels[: _BEFORE_MS + 1], levels[_BEFORE_MS:]
    recent = before[-_AFTER_MS - 1 :]
    rise, fall = after.max() - recent.min(), before.max() - after.min()
    if max(rise, fall) < _STEEP_DB:
        return None
    if (dip := min(before.max(), after.max()) - before[-1]) >= _STEEP_DB:
        return Description(Trait.DROP, f"The level dips by {dip:.0f} dB between louder sounds.")
    if (stands_out := after[0] - max(recent.min(), after.min())) >= _STEEP_DB:
        text = f"A short burst stands {stands_out:.0f} dB above the sound on both sides."
        return Description(Trait.BURST, text)
    if rise > fall:
        how = _course(levels, _BEFORE_MS - _AFTER_MS + int(recent.argmin()), rise)
        return Description(Trait.ONSET, f"A louder sound sets in: the level rises {how}.")
    return Description(
        Trait.DROP, f"The level drops {_course(-levels, int(before.argmax()), fall)}."
    )


def _course(levels: Array, start: int, rise: float) -> str:
    """How far and how fast `levels` rise from `start`, and when, unless that is at this moment."""
    half, whole = (int(np.argmax(levels[start:] >= levels[start] + part * rise)) for part in _PARTS)
    text = f"by {rise:.0f} dB within {max(math.ceil(whole / 10), 1) * 10} ms"
    later = start + half - _BEFORE_MS
    if abs(later) <= _AT_ONCE_MS:
        return text
    return f"{text}, about {round(abs(later) / 5) * 5} ms {'later' if later > 0 else 'earlier'}"


def noise(sound: Excerpt, background: Background) -> Description | None:
    if background.noise is None or (above := sound.level - background.noise) > _BURIED_DB:
        return None
    height = f"only {above:.0f} dB louder" if above >= 1.5 else "no louder"
    return Description(Trait.NOISE, f"There is noise: the sound is {height} than in the pauses.")


def echo(sound: Excerpt, background: Background) -> Description | None:
    """The tail of a louder sound, in a recording in which every sound decays slowly."""
    if background.fastest_fall is None:
        return None
    before, after = sound.levels(-_ECHO_MS, 0), sound.levels(0, _AFTER_MS)
    under = before.max() - sound.level
    is_fading = after.mean() < before[-STEP_MS:].mean()
    if under < _ECHO_DB or not is_fading:
        return None
    return Description(
        Trait.ECHO,
        f"A room seems to echo: a sound {under:.0f} dB louder is dying away, and nothing in the "
        f"recording fades by much over {background.fastest_fall:.0f} dB in {STEP_MS} ms.",
    )


def faintness(sound: Excerpt, background: Background) -> Description | None:
    under = background.loud - sound.level
    if under < _FAINT_DB:
        return None
    depth = f"{under:.0f}" if under < _DEEPEST_DB else f"more than {_DEEPEST_DB}"
    return Description(Trait.FAINT, f"The sound is faint, {depth} dB under loud speech.")
