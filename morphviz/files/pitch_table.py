"""A table of times and pitch as a reference. What is ambiguous is refused, not guessed."""

import math
import re
from dataclasses import dataclass

import numpy as np

from morphviz.contour import Reference
from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.limits import HIGHEST_HZ, LONGEST_HOURS, LONGEST_S, LOWEST_HZ
from morphviz.files.pitch_points import frame_step, from_points
from morphviz.files.table import Row, Table, number, split_table

_SECONDS = {"s", "sec", "secs", "second", "seconds"}
_MILLISECONDS = {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"}
_TIME = {"t", "time", "times", "timestamp", "timestamps"} | _SECONDS | _MILLISECONDS
_PITCH = {"f0", "fo", "fx", "pitch", "frequency", "freq", "fundamental", "hz", "hertz"}
_COUNTER = {"frame", "frames", "index"}
_OTHER_TIME_UNITS = {"sample", "samples", "min", "minutes", "us", "μs", "µs", "cs"}
_OTHER_PITCH_UNITS = {"st", "semitone", "semitones", "cent", "cents", "mel", "erb", "bark"}
_OTHER_PITCH_UNITS |= {"midi", "log", "khz", "period"}
_VOICED = {"voiced", "voicing", "vuv", "is", "flag"}
_FLAGS = {"1": True, "1.0": True, "true": True, "0": False, "0.0": False, "false": False}
_LONGEST_STEP_S = 0.9  # a longer one is more likely a count of frames or milliseconds


class StepNeeded(MorphvizError):
    """The file has pitch values but no times, so the user must give the step between them."""


@dataclass(frozen=True)
class _Columns:
    pitch: int
    time: int | None = None
    time_words: frozenset[str] = frozenset()
    voiced: int | None = None
    sure: int | None = None


def read_pitch_table(text: str, name: str, step: float | None) -> Reference:
    table = split_table(text, name)
    columns = _columns(table, name)
    notes = []
    if len(table.header) == table.width and any(number(c) is not None for c in table.header):
        notes.append(f"{name} has a word in its first row of numbers; it is taken as the header.")
    values = np.array([_pitch(row, columns.pitch, name) for row in table.rows])
    if columns.time is None:
        times = _counted_times(table, name, step)
    else:
        times = _listed_times(table, columns.time, columns.time_words, name)
    if np.abs(times).max() > LONGEST_S + 1:
        raise MorphvizError(f"{name} has times beyond the limit of {LONGEST_HOURS} hours.")
    if np.any(values < 0):
        notes.append(f"{name} has negative pitch values, which are taken as unvoiced.")
    voiced = (values > 0) & _flags(table, columns.voiced)
    empty = np.array([not row.cell(columns.pitch) for row in table.rows])
    if empty.all():
        notes.append(f"{name} has an empty pitch column.")
    f0, sure = np.where(voiced, values, np.nan), _flags(table, columns.sure)
    if columns.sure is None and np.any(~voiced & ~empty):
        sure = ~empty
    elif columns.sure is None and voiced.all() and _has_pauses(times):
        track = from_points(times, f0, 0, times[-1])
        times, f0, sure = track.times, track.f0, np.ones(len(track.times), bool)
        notes.append(f"{name} lists only voiced moments, so its gaps are taken as unvoiced.")
    return Reference(times, f0, sure, name, notes=tuple(notes))


def _columns(table: Table, name: str) -> _Columns:
    headings = [_words(heading) for heading in table.header]
    pitch, time = _find(headings, _PITCH), _find(headings, _TIME)
    if pitch is not None and time is not None and pitch != time:
        width = len(headings)
        if table.width > width:
            row = next(row for row in table.rows if len(row.cells) > width)
            raise _refusal(name, row, f"there are {len(row.cells)} cells under {width} headings")
    elif table.width == 1:
        pitch, time = 0, None
    elif table.width > 2:
        raise MorphvizError(
            f"{name} has {table.width} columns; name just one of them time_s and one f0_hz."
        )
    elif len(headings) != 2:  # a title, not a header
        pitch, time, headings = 1, 0, []
    else:
        pitch = pitch if pitch is not None else 0 if time == 1 else 1
        time = 1 - pitch
        if headings[time] <= _COUNTER and not any("." in r.cell(time) for r in table.rows):
            time = None
    for column, units, wanted in (pitch, _OTHER_PITCH_UNITS, "Hz"), (time, _OTHER_TIME_UNITS, "s"):
        if column is not None and column < len(headings) and headings[column] & units:
            raise MorphvizError(f"{name}: convert the column {table.header[column]!r} to {wanted}.")
    return _Columns(
        pitch,
        time,
        headings[time] if headings and time is not None else frozenset(),
        voiced=next((i for i, words in enumerate(headings) if words and words <= _VOICED), None),
        sure=headings.index(frozenset({"sure"})) if {"sure"} in headings else None,
    )


def _words(heading: str) -> frozenset[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading).lower().replace("₀", "0")
    return frozenset(re.findall(r"f0|[^\W\d_]+\d*", spaced))


def _find(headings: list[frozenset[str]], known: set[str]) -> int | None:
    """The one column that is named by known words alone, or else the one that has such a word."""
    exact = [index for index, words in enumerate(headings) if words and words <= known]
    found = exact or [index for index, words in enumerate(headings) if words & known]
    return found[0] if len(found) == 1 else None


def _pitch(row: Row, column: int, name: str) -> float:
    cell = row.cell(column)
    value = number(cell) if cell else math.nan
    if value is None or 0 < value < LOWEST_HZ or value > HIGHEST_HZ:
        raise _refusal(name, row, f"{cell[:30]!r} is not a pitch in Hz, or 0 for unvoiced")
    return value


def _listed_times(table: Table, column: int, unit: frozenset[str], name: str) -> Array:
    values: list[float] = []
    for row in table.rows:
        cell = row.cell(column)
        time = number(cell)
        if time is None or not math.isfinite(time):
            raise _refusal(name, row, f"{cell[:30]!r} is not a time in seconds")
        if values and time <= values[-1]:
            raise _refusal(name, row, f"the time {cell} is not later than the one before it")
        values.append(time)
    times: Array = np.array(values) / (1000 if unit & _MILLISECONDS else 1)
    usual = float(np.median(np.diff(times))) if len(times) > 1 else 0
    if usual > _LONGEST_STEP_S and not unit & (_SECONDS | _MILLISECONDS):
        raise MorphvizError(
            f"{name} has times {usual:g} apart and no unit; head the columns time_ms,f0_hz "
            "or time_s,f0_hz."
        )
    return times


def _counted_times(table: Table, name: str, step: float | None) -> Array:
    lines = np.array([row.line for row in table.rows])
    # A blank line may be a frame without a value, unless every line has one after it.
    inner = [line for line in table.blank_lines if lines[0] < line < lines[-1]]
    if inner and table.width == 1 and (len(lines) < 3 or np.ptp(np.diff(lines))):
        raise MorphvizError(
            f"{name}, line {inner[0]}: without times, an empty line may or may not be a frame; "
            "write 0 there or remove it."
        )
    if step is None:
        raise StepNeeded(f"{name} has one value a line and no times; give the step between values.")
    if not 0 < step <= 1:
        raise MorphvizError(f"The step must be in seconds, as in 0.01 for 10 ms, not {step:g}.")
    return np.arange(len(lines)) * float(step)


def _flags(table: Table, column: int | None) -> Array:
    """A column of yes and no. Anything else there, such as a probability, says nothing."""
    cells = [row.cell(column).lower() for row in table.rows] if column is not None else []
    if cells and all(cell in _FLAGS for cell in cells):
        return np.array([_FLAGS[cell] for cell in cells])
    return np.ones(len(table.rows), bool)


def _has_pauses(times: Array) -> bool:
    if len(times) < 3:
        return False
    gaps, step = np.diff(times), frame_step(times)
    return bool(gaps.max() > (1.5 * step if step else 5 * np.median(gaps)))


def _refusal(name: str, row: Row, cause: str) -> MorphvizError:
    return MorphvizError(f"{name}, line {row.line}: {cause}; correct that line or remove it.")
