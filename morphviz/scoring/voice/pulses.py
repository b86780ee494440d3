"""Traits that are read from the periods: alternation, glides, formants and hiss."""

import math

import numpy as np

from morphviz.dsp import RATE
from morphviz.scoring.voice.description import Description, Trait
from morphviz.scoring.voice.excerpt import MS, Excerpt

_CLEAR = 0.7  # a correlation that noise does not reach
_SLACK = 0.1  # how far a period may lie from the one that was given

_ALTERNATION, _STILL_A_PERIOD = 0.2, 0.25
_GLIDE_STEP, _GLIDE_SEMITONES = 10 * MS, 2.5
_RINGING_DB = 15  # this far under the voice, what repeats may be the ringing of its last pulse
_DOMINANT, _RIVAL = 0.7, 0.4  # shares of the power in one harmonic
_LOWEST_FORMANT_HZ, _BETTER = 200, 0.05
_HISS_HZ, _HISS_SHARE = 1500, 0.5


def alternation(sound: Excerpt) -> Description | None:
    """Every second period is alike, but each still resembles its neighbour."""
    if not sound.has_pitch:
        return None
    length = max(3 * sound.period, 20 * MS)
    lag, twice = sound.best_lag(0, length, 2 * sound.period, _SLACK)
    once = sound.best_lag(0, length, lag / 2, _SLACK)[1]
    if twice < max(_CLEAR, once + _ALTERNATION) or once < _STILL_A_PERIOD:
        return None
    return Description(
        Trait.ALTERNATING,
        f"The pulses alternate: the wave repeats better after two periods ({twice:.2f} at "
        f"{lag / MS:.1f} ms) than after one ({once:.2f}).",
    )


def glide(sound: Excerpt) -> Description | None:
    """The period is followed for two steps both ways. It must be clear, and keep its direction.

    One outer step may be unclear, since the steepest part of a glide blurs the period.
    """
    if not sound.has_pitch:  # a formant that rings on may glide too
        return None
    length = max(sound.period, 6 * MS)
    found = {0: sound.best_lag(0, length, sound.period, _SLACK)}
    for step in (1, 2, -1, -2):
        near = found[step - (step > 0) + (step < 0)][0]
        found[step] = sound.best_lag(step * _GLIDE_STEP, length, near, 2 * _SLACK)
    steps = [step for step in sorted(found) if abs(step) < 2 or found[step][1] >= _CLEAR]
    if len(steps) < len(found) - 1:
        return None
    lags, likeness = np.array([found[step] for step in steps]).T
    semitones, changes = 12 * math.log2(lags[0] / lags[-1]), np.diff(lags)
    is_steady_slope = (changes < 0).all() or (changes > 0).all()
    reach = (step * _GLIDE_STEP // MS for step in (steps[0], steps[-1]))
    if np.ptp(sound.levels(*reach)) > _RINGING_DB:
        return None
    if likeness.min() < _CLEAR or abs(semitones) < _GLIDE_SEMITONES or not is_steady_slope:
        return None
    return Description(
        Trait.GLIDE,
        f"The pitch glides {'up' if semitones > 0 else 'down'} fast, from {RATE / lags[0]:.0f} to "
        f"{RATE / lags[-1]:.0f} Hz in {len(changes) * _GLIDE_STEP // MS} ms.",
    )


def formant(sound: Excerpt, rival: float = math.nan) -> Description | None:
    """One upper harmonic has most of the power. With `rival`, it must lie at that pitch."""
    if not sound.has_pitch:
        return None
    pitch = RATE / sound.period
    hertz, shares = sound.spectrum(max(4 * sound.period, 30 * MS))
    strongest = float(hertz[shares.argmax()])
    number, share = round(strongest / pitch), shares[np.abs(hertz - strongest) < pitch / 2].sum()
    is_on_harmonic = number >= 2 and abs(strongest / pitch - number) < 0.25
    is_telling = share >= _DOMINANT if math.isnan(rival) else abs(strongest / rival - 1) < _SLACK
    if not (is_on_harmonic and is_telling and share >= _RIVAL and strongest >= _LOWEST_FORMANT_HZ):
        return None
    whole, swing = (_repetition(sound, round(lag))[1] for lag in (sound.period, RATE / strongest))
    if whole < swing + _BETTER:  # nothing shows that it is a harmonic, and not the pitch itself
        return None
    return Description(
        Trait.FORMANT,
        f"A formant lifts harmonic {number}, at {strongest:.0f} Hz, to {100 * share:.0f} % of the "
        f"power, so the wave also swings every {1000 / strongest:.1f} ms.",
    )


def hiss(sound: Excerpt) -> Description | None:
    hertz, shares = sound.spectrum(20 * MS)
    share = shares[hertz > _HISS_HZ].sum()
    if share < _HISS_SHARE or _repetition(sound, sound.period)[1] >= _CLEAR:
        return None
    text = f"The sound is mostly hiss: {100 * share:.0f} % of its power is above 1.5 kHz."
    return Description(Trait.HISS, text)


def regularity(sound: Excerpt, rival: float) -> Description:
    """The fallback description: how well the wave repeats. Without a pitch, at that of `rival`."""
    has_rival = not sound.has_pitch and RATE / (40 * MS) <= rival <= RATE / 6
    lag, likeness = _repetition(sound, round(RATE / rival) if has_rival else sound.period)
    measure = f"(correlation {max(likeness, 0):.2f} at {lag / MS:.1f} ms)"
    if likeness >= _CLEAR:
        return Description(Trait.REGULAR, f"The wave repeats clearly {measure}.")
    how = "changes from one period to the next" if sound.has_pitch else "repeats only loosely"
    return Description(Trait.IRREGULAR, f"The wave {how} {measure}.")


def correlation(sound: Excerpt) -> float:
    """After one period. The stretch is the same for every pitch, so that two can be compared."""
    return max(sound.best_lag(0, 20 * MS, sound.period, _SLACK)[1], 0)


def _repetition(sound: Excerpt, period: int) -> tuple[int, float]:
    return sound.best_lag(0, max(2 * period, 20 * MS), period, _SLACK)
