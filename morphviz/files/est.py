"""EST tracks, from REAPER and the Edinburgh Speech Tools: time, perhaps voicing, the channels."""

import re
from collections.abc import Mapping

import numpy as np

from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.pitch_points import from_marks
from morphviz.files.table import NamedColumns, Row, Table, split_table, table_of

MARK, _END = "EST_File", "EST_Header_End"


def is_binary(data: bytes) -> bool:
    return data.startswith(MARK.encode()) and bool(re.search(rb"DataType\s+binary", data[:200]))


def text_table(text: str, name: str, is_whole: bool = True) -> Table:
    head, end, body = text.partition(_END)
    if not end:
        raise MorphvizError(f"{name} is damaged: its header has no line {_END}.")
    fields = _fields(head)
    table = split_table("\n" * head.count("\n") + body, name)  # messages keep the line numbers
    channels = _channels(fields)
    header = ["time_s", *(["voiced"] if table.width > len(channels) + 1 else []), *channels]
    rows = [*([Row(table.rows[0].line - 1, table.header)] if table.header else []), *table.rows]
    if short := next((row for row in rows if len(row.cells) != len(header)), None):
        raise MorphvizError(f"{name}, line {short.line}: a frame needs {len(header)} values.")
    declared = fields.get("NumFrames", "")
    if is_whole and declared.isdecimal() and int(declared) > len(rows):
        raise MorphvizError(f"{name} is cut short: it has {len(rows)} of its {declared} frames.")
    table = Table(header, rows, len(header), [])
    marks = header[1:2] == ["voiced"] and _of_marks(*map(table.values, range(3)))
    return table_of(marks) if marks else table


def binary_columns(data: bytes) -> NamedColumns:
    """Raises ValueError or KeyError for a damaged file."""
    head, _, body = data.partition(f"{_END}\n".encode())
    fields = _fields(head.decode("latin-1"))
    count, channels = int(fields["NumFrames"]), _channels(fields)
    if fields["DataType"] == "binary2":  # REAPER: all times, a byte a frame of voicing, all values
        flags = count if fields.get("VoicingEnabled") == "true" else 0
        times = np.frombuffer(body, "<f4", count)
        voiced = np.frombuffer(body, "u1", count, 4 * count) if flags else np.ones(count)
        values = np.frombuffer(body, "<f4", count * len(channels), 4 * count + flags)
    else:
        floats = np.frombuffer(body, ">f4" if fields.get("ByteOrder") == "10" else "<f4")
        frames = floats.reshape(count, -1)
        times, values = frames[:, 0], frames[:, -len(channels) :]
        voiced = frames[:, 1] if frames.shape[1] > len(channels) + 1 else np.ones(count)
    columns = list(zip(channels, values.reshape(count, -1).T, strict=True))
    marks = _of_marks(times.astype(float), voiced != 0, columns[0][1] if columns else np.zeros(0))
    return marks or [("time_s", times), ("voiced", voiced != 0), *columns]


def _fields(head: str) -> dict[str, str]:
    return dict(re.findall(r"(?m)^\s*(\w+)[ \t]+(\S+)", head))


def _channels(fields: Mapping[str, str]) -> list[str]:
    count = fields.get("NumChannels", "1")
    names = range(min(int(count), 999) if count.isdecimal() else 1)
    return [fields.get(f"Channel_{n}", f"channel {n}" if n else "f0_hz") for n in names]


def _of_marks(times: Array, voiced: Array, values: Array) -> NamedColumns | None:
    """REAPER's pitch marks are a track whose voiced frames have times but no values."""
    if (values > 0).any() or not (voiced == 1).any():
        return None
    if not (np.isfinite(times).all() and (np.diff(times) > 0).all() and times[-1] < 1e5):
        return None  # the table's reader names the line
    track = from_marks(times[voiced == 1], 0, times[-1])
    return [("time_s", track.times), ("f0_hz", track.f0)]
