"""Everything that is written for other programs.

Each file is saved atomically. If it takes a reference's name, the reference is kept, and the
function returns a note for the user. So it does for a contour with an impossible pitch.
"""

import math
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import BinaryIO

import numpy as np

from morphviz.contour import Reference, Track, impossible_pitch
from morphviz.detectors.declare import Curve, Frames, Value
from morphviz.detectors.declare.parameters import unknown
from morphviz.dsp import Array
from morphviz.files.own_output import export
from morphviz.files.paths import PathLike
from morphviz.files.praat_exports import exact, hertz, marks_lines, pitch_lines, pitch_tier_lines
from morphviz.files.wave import write_wave

__all__ = [
    "contour_lines",
    "csv_line",
    "marks_lines",
    "write_contour",
    "write_lines",
    "write_marks",
    "write_reference",
    "write_stage_csv",
    "write_stages_npz",
    "write_table",
    "write_wave",
]

_FORMULA_STARTS = "=", "+", "-", "@", "\t", "\r"
_NEED_QUOTES = frozenset(',;\t"\r\n')
_ROWS_AT_ONCE = 4096
_PRAAT_FORMATS = {"pitchtier": pitch_tier_lines, "pitch": pitch_lines}


def write_contour(
    path: PathLike, track: Track, duration: float, format: str = "csv", is_corrected: bool = False
) -> str | None:
    """Write a contour as "csv" (0 is unvoiced), "pitchtier" (the voiced frames) or "pitch"."""
    kept = write_lines(path, contour_lines(track, duration, format), is_ours=not is_corrected)
    return _with_pitch_warning(kept, track.f0)


def write_marks(path: PathLike, times: Array, duration: float) -> str | None:
    """Write pitch marks as a Praat PointProcess."""
    return write_lines(path, marks_lines(times, duration))


def write_reference(path: PathLike, reference: Reference) -> str | None:
    """Write a reference as CSV: 0 is unvoiced, and an empty cell is unsure."""
    rows = zip(reference.times, np.nan_to_num(reference.f0), reference.sure, strict=True)
    header = ["time_s", "f0_hz", "sure"]
    # Without a 0 in the file, empty cells and gaps would read back as unvoiced.
    width = 2 if np.any(reference.sure & np.isnan(reference.f0)) else 3
    cells = ([exact(t), exact(f0) if sure else "", str(int(sure))] for t, f0, sure in rows)
    return write_lines(
        path, (",".join(row[:width]) for row in chain([header], cells)), reference.is_estimate
    )


def write_stage_csv(path: PathLike, value: Value, stage: str = "") -> str | None:
    """One row a sample, frame or event. A curve a frame has a column for each x."""
    header: list[str] = []
    columns = value.columns()
    for name, column in columns.items():
        if column.ndim == 1:
            header.append({"times": "time_s", "ends": "end_s", "values": "value"}.get(name, name))
        elif isinstance(value, Frames) and name == "values":
            header += [str(x) for x in value.x]
        else:
            header += [f"{name}_{index + 1}" for index in range(math.prod(column.shape[1:]))]
    kept = write_lines(path, map(",".join, chain([header], _stage_rows(list(columns.values())))))
    return _with_pitch_warning(kept, columns["values"]) if stage == "contour" else kept


def write_stages_npz(path: PathLike, stages: Mapping[str, Value]) -> str | None:
    """Every column of every stage, under keys such as "contour.times"."""

    def write(file: BinaryIO) -> None:
        with zipfile.ZipFile(file, "w") as archive:
            for stage, value in stages.items():
                shared = {"x": value.x} if isinstance(value, Frames) else {}
                for name, column in (value.columns() | shared).items():
                    plain = column.astype(str) if column.dtype.hasobject else column
                    with archive.open(f"{stage}.{name}.npy", "w", force_zip64=True) as member:
                        np.save(member, plain, allow_pickle=False)

    kept, contour = export(path, write), stages.get("contour")
    return _with_pitch_warning(kept, contour.values) if isinstance(contour, Curve) else kept


def write_table(
    path: PathLike, header: Sequence[str], rows: Iterable[Sequence[object]]
) -> str | None:
    """CSV for a spreadsheet. None and NaN are empty, and no text can run as a formula."""
    text = "\n".join(map(csv_line, chain([header], rows)))
    # Without a byte-order mark, Excel takes UTF-8 for its local code page.
    return write_lines(path, [text if text.isascii() else f"\ufeff{text}"])


def csv_line(values: Sequence[object]) -> str:
    return ",".join(map(_cell, values))


def contour_lines(track: Track, duration: float, format: str) -> Iterator[str]:
    if format == "csv":
        return _csv_lines(track)
    if format not in _PRAAT_FORMATS:
        raise unknown("contour format", format, ("csv", *_PRAAT_FORMATS))
    return _PRAAT_FORMATS[format](track, duration)


def write_lines(path: PathLike, lines: Iterable[str], is_ours: bool = True) -> str | None:
    encoded = (f"{line}\n".encode(errors="backslashreplace") for line in lines)
    return export(path, lambda file: file.writelines(encoded), is_ours)


def _with_pitch_warning(note: str | None, f0: Array) -> str | None:
    return " ".join(filter(None, (note, impossible_pitch(f0)))) or None


def _csv_lines(track: Track) -> Iterator[str]:
    header = "time_s,f0_hz"
    rows = (f"{exact(time)},{hertz(f0)}" for time, f0 in zip(track.times, track.f0, strict=True))
    if (doubt := track.doubt) is None:
        return chain([header], rows)
    return chain([f"{header},doubt"], map("{},{:.4f}".format, rows, doubt))


def _stage_rows(columns: list[Array]) -> Iterator[list[str]]:
    """A fact's fields may differ in length, so the shorter columns end in empty cells."""
    length = max(map(len, columns), default=0)
    for start in range(0, length, _ROWS_AT_ONCE):
        count = min(_ROWS_AT_ONCE, length - start)
        parts = []
        for column in columns:
            part = column[start : start + count].astype(str)
            part = part.reshape(len(part), math.prod(column.shape[1:]))
            parts.append(np.pad(part, ((0, count - len(part)), (0, 0)), constant_values=""))
        yield from np.hstack(parts).tolist()


def _cell(value: object) -> str:
    if value is None or (isinstance(value, float | np.floating) and math.isnan(value)):
        return ""
    text = str(value)
    if isinstance(value, str | Path) and text.lstrip(" ").startswith(_FORMULA_STARTS):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEED_QUOTES.intersection(text) else text
