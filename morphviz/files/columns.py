"""Which column of a table is the time, the pitch and the voicing: by heading, or else by values."""

import re
from dataclasses import replace

import numpy as np

from morphviz.dsp import Array
from morphviz.files.limits import HIGHEST_HZ, LOWEST_HZ
from morphviz.files.reading import Ambiguous, Columns
from morphviz.files.table import Table

SECONDS = {"s", "sec", "secs", "second", "seconds"}
MILLISECONDS = {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"}
_TIME = {"t", "time", "times", "timestamp", "timestamps", "timesteps"} | SECONDS | MILLISECONDS
_PITCH = {"f0", "fo", "fx", "pitch", "frequency", "freq", "fundamental", "hz", "hertz"}
_COUNTER = {"frame", "frames", "index"}
_FLAG = {"voiced", "voicing", "vuv", "is", "flag"}
_CONFIDENCE = {"confidence", "confidences", "conf", "periodicity", "harmonicity", "strength"}
_CONFIDENCE |= {"probability", "prob", "probs", "salience", "clarity", "voicing", "voiced", "pov"}
_CONFIDENCE |= {"certainty", "reliability", "score"}
# openSMILE has F0 in many headings: raw candidates, an envelope, levels relative to it.
_OPENSMILE_PITCH = re.compile(r"F0(final|semitoneFrom27\.5Hz)?_sma(3nz)?( .*)?", re.IGNORECASE)
# VoiceSauce has a column for each tracker that it runs; one that did not run is all zeros.
_VOICESAUCE_PITCH = re.compile(r"(str|s|p|shr|o|snack|praat|reaper)F0( .*)?", re.IGNORECASE)
_RECORDING = {"file", "filename"}
_LONGEST_FRAME_S = 0.05  # rows further apart may be notes, whose lengths would pass for confidence
_PESTO_STEPS_MS = 2, 50


def find_columns(table: Table, name: str) -> tuple[Columns, bool]:
    """The columns, and whether the pitch was told from its values alone."""
    headings = [words(heading) for heading in table.header]
    pitches, times = _pitch_headings(table), _matching(headings, _TIME)
    if not times and table.width > 2:  # openSMILE in Python gives each frame's start and end
        times = _matching(headings, {"start"})
    is_guess = False
    if len(pitches) == len(times) == 1 and pitches != times:
        if table.width > (width := len(headings)):
            row = next(row for row in table.rows if len(row.cells) > width)
            raise row.refusal(name, f"there are {len(row.cells)} cells under {width} headings")
        columns = Columns(pitches[0], times[0])
    elif table.width == 1:
        columns = Columns(0)
    elif table.width == 2 and not _is_pitch_and_voicing(table):
        columns = _two_columns(table, pitches, times)
    else:
        columns, is_guess = _by_values(table, pitches, name), not pitches
    if table.width > 2 or columns.time is None:
        columns = replace(columns, voicing=_voicing(table, columns, is_guess))
    return replace(columns, in_milliseconds=_is_in_milliseconds(table, columns)), is_guess


def words(heading: str) -> frozenset[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading).lower().replace("₀", "0")
    return frozenset(re.findall(r"f0|[^\W\d_]+\d*", spaced))


def counter_column(table: Table) -> int | None:
    """The first column, if it numbers the frames as the index of pandas or R does."""
    if table.width < 2 or not words(table.heading(0)) - {"unnamed"} <= _COUNTER:
        return None
    values = table.values(0)
    is_whole = _rises(values) and values[0] >= 0 and not (values % 1).any()
    is_named = bool(words(table.heading(0)))
    return 0 if is_whole and (is_named or np.median(np.diff(values)) == 1) else None


def recording_column(table: Table) -> int | None:
    headings = (heading.lower() for heading in table.header)
    return next((n for n, heading in enumerate(headings) if heading in _RECORDING), None)


def voicesauce_columns(table: Table) -> list[int]:
    """Those that hold a pitch, if the table is VoiceSauce's."""
    if not any(words(heading) == {"t", "ms"} for heading in table.header):
        return []
    named = [n for n, heading in enumerate(table.header) if _VOICESAUCE_PITCH.fullmatch(heading)]
    return [n for n in named if (table.values(n) > 0).any()] or named[:1]


def is_flag(values: Array) -> bool:
    return bool(np.isin(values, (0, 1)).all())


def _matching(headings: list[frozenset[str]], known: set[str]) -> list[int]:
    """The columns that are named by known words alone, or else those that have such a word."""
    exact = [index for index, found in enumerate(headings) if found and found <= known]
    return exact or [index for index, found in enumerate(headings) if found & known]


def _pitch_headings(table: Table) -> list[int]:
    if found := [i for i, title in enumerate(table.header) if _OPENSMILE_PITCH.fullmatch(title)]:
        return found
    if found := voicesauce_columns(table):
        return found[:1]
    headings = [words(heading) for heading in table.header]
    others = [frozenset() if found & _CONFIDENCE else found for found in headings]
    return _matching(others, _PITCH) or _matching(headings, _PITCH | {"midi"})


def _two_columns(table: Table, pitches: list[int], times: list[int]) -> Columns:
    if len(table.header) != 2:  # a title, not a header
        pitches, times = [], []
    if not pitches and not times and _rises(table.values(1)) and not _rises(table.values(0)):
        is_reversed = not _nearly_rises(table.values(0)) and not _is_pitch(table.values(1)[:20])
        times = [1] if is_reversed else []  # as pyworld returns them
    pitch = pitches[0] if len(pitches) == 1 else 0 if times == [1] else 1
    if pitch == 1:
        return Columns(1, None if counter_column(table) == 0 else 0)
    is_counter = words(table.heading(1)) <= _COUNTER and not (table.values(1) % 1).any()
    return Columns(0, None if is_counter else 1)


def _is_pitch_and_voicing(table: Table) -> bool:
    first, second = table.values(0), table.values(1)
    return _is_pitch(first) and not _rises(first) and _is_share(second) and bool(second.any())


def _by_values(table: Table, named_pitches: list[int], name: str) -> Columns:
    values = [table.values(column) for column in range(table.width)]
    if not named_pitches and _is_snack(values):
        return Columns(0)
    rising = [column for column, each in enumerate(values) if _rises(each)]
    timed = [c for c in rising if np.median(np.diff(values[c])) <= _LONGEST_FRAME_S]
    counter = counter_column(table)
    counted = [c for c in rising if (np.diff(values[c]) == 1).all() or c == counter]
    time = next(iter(timed or [c for c in rising if c not in counted and c == 0]), None)
    pitches = named_pitches or [
        c for c, each in enumerate(values) if c != time and c not in counted and _is_pitch(each)
    ]
    if len(pitches) > 1 and not named_pitches:  # beside a level or a formant, pitch has pauses
        pitches = [c for c in pitches if not (values[c] > 0).all()]
    has_notes = time is not None and not timed and not _has_frames_in_ms(values[time])
    has_spoilt_times = not rising and any(map(_nearly_rises, values))
    if len(pitches) != 1 or pitches == [time] or has_notes or has_spoilt_times:
        raise Ambiguous(
            f"{name} has {table.width} columns; name just one of them time_s and one f0_hz."
        )
    return Columns(pitches[0], time)


def _is_snack(values: list[Array]) -> bool:
    """Snack, WaveSurfer and PTDB-TUG write pitch, voicing, level and the correlation's peak."""
    pitch, voicing = values[0], values[1]
    agrees = _is_share(voicing) and ((pitch > 0) == (voicing > 0.5)).all()
    return bool(len(values) == 4 and agrees and (_is_pitch(pitch) or not pitch.any()))


def _voicing(table: Table, columns: Columns, is_guess: bool) -> int | None:
    """A column of yes and no, or else one of confidence."""
    others = [c for c in range(table.width) if c not in (columns.pitch, columns.time)]
    if is_guess:
        shares = [c for c in others if _is_share(table.values(c))]
        flags = [c for c in shares if _agrees_as_flag(table.values(c), table.values(columns.pitch))]
        shares = [c for c in shares if len(np.unique(table.values(c))) > 1]
        shares = [c for c in shares if not is_flag(table.values(c)) and not _rises(table.values(c))]
    else:
        headings = {c: words(table.heading(c)) for c in others}
        shares = [c for c in others if headings[c] & _CONFIDENCE]
        shares = [c for c in shares if _is_share(table.values(c), 100)]  # or in per cent
        flags = [c for c in others if headings[c] and headings[c] <= _FLAG]
        flags = [c for c in flags if is_flag(table.values(c))]
    return next(iter([*flags, *shares]), None)


def _agrees_as_flag(values: Array, pitch: Array) -> bool:
    return is_flag(values) and bool(values.any() and (pitch[values == 1] > 0).all())


def _is_in_milliseconds(table: Table, columns: Columns) -> bool:
    if columns.time is None:
        return False
    unit = words(table.heading(columns.time))
    if unit & (SECONDS | MILLISECONDS):
        return bool(unit & MILLISECONDS)
    # PESTO writes CREPE's header over milliseconds.
    is_plain = unit <= _TIME and columns.voicing is not None
    return is_plain and _has_frames_in_ms(table.values(columns.time))


def _has_frames_in_ms(times: Array) -> bool:
    return _rises(times) and _PESTO_STEPS_MS[0] <= np.median(np.diff(times)) <= _PESTO_STEPS_MS[1]


def _rises(values: Array) -> bool:
    """A few values may repeat, as times do in some trackers' output."""
    if len(values) < 2 or not np.isfinite(values).all():
        return False
    return bool((np.diff(values) >= 0).all()) and _nearly_rises(values)


def _nearly_rises(values: Array) -> bool:
    return bool(np.sum(values[1:] > values[:-1]) >= 0.9 * (len(values) - 1))


def _is_pitch(values: Array) -> bool:
    """A few odd values do not count against a column, so that their lines are named later."""
    voiced = values[values > 0]
    return bool(len(voiced) and np.mean((voiced >= LOWEST_HZ) & (voiced <= HIGHEST_HZ)) > 0.9)


def _is_share(values: Array, most: float = 1) -> bool:
    known = values[np.isfinite(values)]
    # A correlation may be negative, and rounding may carry it just beyond 1.
    return bool(len(known) > len(values) / 2 and np.abs(known).max() <= 1.01 * most)
