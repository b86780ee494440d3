"""A table of times and pitch as a reference. What is ambiguous is asked about, not guessed."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import numpy as np

from morphviz.contour import GROSS, Reference, Track
from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.columns import (
    MILLISECONDS,
    SECONDS,
    counter_column,
    find_columns,
    is_flag,
    recording_column,
    voicesauce_columns,
    words,
)
from morphviz.files.limits import HIGHEST_HZ, LONGEST_HOURS, LONGEST_S, LOWEST_HZ
from morphviz.files.pitch_points import (
    NO_VOICING,
    are_stylised,
    frame_step,
    frames_in_gaps,
    from_corners,
    from_points,
)
from morphviz.files.reading import Ambiguous, Columns, ReadOptions, StepNeeded
from morphviz.files.table import Table, number

CONFIDENT = 0.5

_OTHER_TIME_UNITS = {"sample", "samples", "min", "minutes", "us", "μs", "µs", "cs"}
_OTHER_PITCH_UNITS = {"st", "semitone", "semitones", "cent", "cents", "mel", "erb", "bark"}
_OTHER_PITCH_UNITS |= {"log", "khz", "period"}
_SUMMARIES = {"total", "sum", "mean", "average"}
_MIDI_OF_27_5_HZ = 21  # where openSMILE's semitones start
# openSMILE finds these in frames of 60 ms, each stamped with the time of its start.
_STAMPED_AT_START = re.compile(r"F0(final|semitoneFrom27\.5Hz)_sma(3nz)?( .*)?", re.IGNORECASE)
_HALF_FRAME_S = 0.03
_LONGEST_STEP_S = 0.9  # a longer one is more likely a count of frames or milliseconds
_LAST_PAUSE_S = 5  # if more sound follows the last row, the table covers only a part
_STRAY_ZEROS = 0.2  # of the doubtful frames: CREPE writes 0 in digital silence, and nowhere else


def read_pitch_table(
    table: Table,
    name: str,
    options: ReadOptions,
    duration: float | None = None,
    recording: Path | None = None,
) -> Reference:
    """The arguments are those of `read_reference`, which adds the offset."""
    notes: list[str] = []
    table = _rows_of(recording, table, name)
    _refuse_summary_row(table, name)
    columns = options.columns or _found_columns(table, name, notes.append)
    if options.columns and max(columns.pitch, columns.time or 0) >= table.width:
        raise Ambiguous(f"{name} no longer has the columns that were chosen; choose again.")
    values = _hertz(table, columns.pitch, name, options)
    if columns.time is None:
        times = _counted_times(table, name, options.step)
    else:
        times = _listed_times(table, columns, name, is_chosen=options.columns is not None)
    _check_times(times, name)
    kept = _first_of_each_time(times, values, name, notes.append)
    voiced = values > 0
    if columns.voicing is not None:
        has_voicing = options.columns is None and _has_pauses(times[kept])
        voiced &= _voicing(table, columns.voicing, voiced, has_voicing, name, notes.append)
    if np.any(values < 0) and columns.voicing is None:
        notes.append(f"{name} has negative pitch values, which are taken as unvoiced.")
    empty = np.array([not row.cell(columns.pitch) for row in table.rows])
    if empty.all():
        notes.append(f"{name} has an empty pitch column.")
    sure = _sure(table)
    if sure is None and np.any(~voiced & ~empty):
        sure = ~empty
    track = Track(times[kept], np.where(voiced, values, np.nan)[kept])
    end = (duration or 0) - options.offset
    if voicesauce_columns(table):
        reference = _with_unsure_gaps(track, end, name, notes.append)
    elif sure is not None:
        reference = Reference(track.times, track.f0, sure[kept])
    else:
        track = _with_gaps_filled(track, end, name, notes.append) if voiced.all() else track
        sure = np.ones(len(track.times), bool)
        reference = Reference(track.times, track.f0, sure, has_voicing=track.has_voicing)
    is_stamped_early = _STAMPED_AT_START.fullmatch(table.heading(columns.pitch))
    if is_stamped_early and options.may_shift:
        reference = replace(reference, times=reference.times + _HALF_FRAME_S, moved_s=_HALF_FRAME_S)
        notes.append(
            f"{name} is shifted by {_HALF_FRAME_S} s, to the middle of its frames: openSMILE "
            "stamps each with its start."
        )
    return replace(reference, name=name, notes=tuple(notes))


def check_length(sample: Table, count: int, name: str, options: ReadOptions) -> None:
    """Refuse a table of about `count` rows that is too long, from a sample that has the last."""
    try:
        columns = options.columns or _found_columns(sample, name, lambda note: None)
    except MorphvizError:
        return
    if columns.time is not None:
        times = sample.values(columns.time) / (1000 if columns.in_milliseconds else 1)
        # Times far apart are in an unknown unit, which is asked about later.
        if np.median(np.diff(times)) <= _LONGEST_STEP_S:
            _check_times(times, name)
    elif options.step:
        share = len(sample.rows) / (len(sample.rows) + len(sample.blank_lines))
        _check_times(np.array([0.99 * share * count * options.step]), name)


def _check_times(times: Array, name: str) -> None:
    if np.abs(times).max() > LONGEST_S + 1:
        raise MorphvizError(f"{name} has times beyond the limit of {LONGEST_HOURS} hours.")


def _rows_of(recording: Path | None, table: Table, name: str) -> Table:
    """VoiceSauce, openSMILE and `morphviz track` can write many recordings into one table."""
    column = recording_column(table)
    files = [] if column is None else list(dict.fromkeys(row.cell(column) for row in table.rows))
    if column is None or len(files := list(filter(None, files))) < 2:
        return table
    own = [f for f in files if recording and PureWindowsPath(f).stem == recording.stem]
    if len(own) > 1 and recording:
        own = [f for f in own if PureWindowsPath(f).parent.name == recording.absolute().parent.name]
    if len(own) != 1:
        whose = f"which are those of {recording.name}" if recording else "which to take"
        raise MorphvizError(
            f"{name} has the rows of {len(files)} recordings, and {table.title(column)} does not "
            f"tell {whose}; save them in a file of their own."
        )
    rows = [row for row in table.rows if row.cell(column) == own[0]]
    return Table(table.header, rows, table.width, [])


def _refuse_summary_row(table: Table, name: str) -> None:
    """Where every row starts with a name, a spreadsheet's last row would pass for a frame."""
    *above, last = table.rows[-2:]
    if last.cell(0).lower() in _SUMMARIES and above and above[0].cell(0) != last.cell(0):
        raise last.refusal(name, f"{last.cell(0)!r} is not a frame")


def _first_of_each_time(
    times: Array, values: Array, name: str, note: Callable[[str], None]
) -> Array:
    is_first: Array = np.concatenate([[True], np.diff(times) > 0])
    pitch = np.fmax(values, 0)
    differs = ~is_first[1:] & (np.abs(np.diff(pitch)) > GROSS * pitch[:-1])
    if differs.any():
        time = times[1:][differs][0]
        note(f"{name} gives more than one pitch for a time, as at {time:g} s; the first is used.")
    return is_first


def _with_unsure_gaps(
    track: Track, end: float, name: str, note: Callable[[str], None]
) -> Reference:
    """VoiceSauce measures only in labelled intervals, so a gap need not be a pause."""
    gaps = frames_in_gaps(track.times, min(end, LONGEST_S))
    if len(gaps):
        note(f"{name} has rows only in its labelled intervals; the pitch elsewhere is unknown.")
    times = np.concatenate([track.times, gaps])
    f0, order = np.pad(track.f0, (0, len(gaps)), constant_values=np.nan), times.argsort()
    return Reference(times[order], f0[order], order < len(track.times))


def _with_gaps_filled(track: Track, end: float, name: str, note: Callable[[str], None]) -> Track:
    """For a table in which every row is voiced."""
    times, gaps = track.times, np.diff(track.times)
    end = end if 0 < end - times[-1] < _LAST_PAUSE_S else times[-1]
    if len(gaps) > 1 and gaps.max() > 1.5 * gaps.min() and are_stylised(times):
        note(f"{name} {NO_VOICING}")
        return from_corners(times, track.f0, 0, end)
    if _has_pauses(times):
        note(f"{name} lists only voiced moments, so its gaps are taken as unvoiced.")
        return from_points(times, track.f0, 0, end)
    return track


def _found_columns(table: Table, name: str, note: Callable[[str], None]) -> Columns:
    columns, is_guess = find_columns(table, name)
    if len(table.header) == table.width and any(number(cell) is not None for cell in table.header):
        note(f"{name} has a word in its first row of numbers; it is taken as the header.")
    if is_guess and (table.header or columns.voicing is None):
        note(f"{name} names no pitch column; {table.title(columns.pitch)} is taken as the pitch.")
    if others := [table.header[column] for column in voicesauce_columns(table)[1:]]:
        note(
            f"{name}: {table.title(columns.pitch)} is taken as the pitch, not {', '.join(others)}."
        )
    if columns.time is not None:
        unit = words(table.heading(columns.time))
        if unit & _OTHER_TIME_UNITS:
            raise MorphvizError(f"{name}: convert {table.title(columns.time)} to s.")
        if columns.in_milliseconds and not unit & MILLISECONDS:
            note(f"{name} gives no unit of time; milliseconds are assumed, as PESTO writes them.")
    return columns


def _hertz(table: Table, column: int, name: str, options: ReadOptions) -> Array:
    """The column in Hz. What marks a frame as unvoiced stays as it is."""
    heading = table.heading(column)
    midi_of_zero = 0 if options.unit == "midi" else None
    if options.unit is None and "midi" in words(heading):
        midi_of_zero = 0
    elif options.unit is None and "semitonefrom27.5hz" in heading.lower():
        midi_of_zero = _MIDI_OF_27_5_HZ
    elif options.unit is None and words(heading) & _OTHER_PITCH_UNITS:
        raise Ambiguous(
            f"{name}: convert {table.title(column)} to Hz, or give --unit midi if it holds "
            "MIDI numbers."
        )
    values = np.empty(len(table.rows))
    for index, row in enumerate(table.rows):
        cell = row.cell(column)
        value = number(cell) if cell else math.nan
        if value and value > 0 and midi_of_zero is not None:
            value = 440 * 2 ** min((value + midi_of_zero - 69) / 12, 99)
        if value is None or 0 < value < LOWEST_HZ or value > HIGHEST_HZ:
            wanted = "a pitch in Hz" if midi_of_zero is None else "a pitch in semitones"
            raise row.refusal(name, f"{cell[:30]!r} is not {wanted}, or 0 for unvoiced")
        values[index] = value
    return values


def _voicing(
    table: Table,
    column: int,
    has_pitch: Array,
    has_pauses: bool,
    name: str,
    note: Callable[[str], None],
) -> Array:
    """A flag always counts. A confidence counts unless the tracker has marked the pauses itself."""
    values = table.values(column)
    if is_flag(values):
        return values > 0
    threshold = CONFIDENT * (100 if np.nanmax(values, initial=0) > 2 else 1)  # or in per cent
    doubtful = ~(values >= threshold)
    if has_pauses or np.sum(~has_pitch) >= _STRAY_ZEROS * doubtful.sum():
        return np.ones(len(values), bool)
    note(
        f"{name} has a pitch in every frame; those with a confidence under {threshold:g} in "
        f"{table.title(column)} are taken as unvoiced."
    )
    return ~doubtful


def _sure(table: Table) -> Array | None:
    for column, heading in enumerate(table.header):
        if words(heading) == {"sure"}:
            values = table.values(column)
            return values == 1 if is_flag(values) else np.ones(len(values), bool)
    return None


def _listed_times(table: Table, columns: Columns, name: str, is_chosen: bool) -> Array:
    assert columns.time is not None
    values: list[float] = []
    for row in table.rows:
        cell = row.cell(columns.time)
        time = number(cell)
        if time is None or not math.isfinite(time):
            raise row.refusal(name, f"{cell[:30]!r} is not a time in seconds")
        if values and time < values[-1]:
            raise row.refusal(name, f"the time {cell} is earlier than the one before it")
        values.append(time)
    times: Array = np.array(values) / (1000 if columns.in_milliseconds else 1)
    usual = float(np.median(np.diff(times))) if len(times) > 1 else 0
    has_unit = is_chosen or words(table.heading(columns.time)) & (SECONDS | MILLISECONDS)
    if usual > _LONGEST_STEP_S and not has_unit:
        raise Ambiguous(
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
        raise StepNeeded(f"{name} has no times; give --step SECONDS, the step between its values.")
    if not 0 < step <= 1:
        raise MorphvizError(f"The step must be in seconds, as in 0.01 for 10 ms, not {step:g}.")
    if (counter := counter_column(table)) is None:
        return np.arange(len(lines)) * float(step)
    # The numbers place the rows that are left when unvoiced ones were dropped. R counts from 1.
    numbers = table.values(counter)
    times: Array = (numbers - int(numbers[0] == 1)) * float(step)
    return times


def _has_pauses(times: Array) -> bool:
    if len(times) < 3:
        return False
    gaps, step = np.diff(times), frame_step(times)
    return bool(gaps.max() > (1.5 * step if step else 5 * np.median(gaps)))
