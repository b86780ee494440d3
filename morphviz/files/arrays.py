"""Trackers' binary files as columns of numbers: NumPy, PyTorch, SSFF and binary EST tracks."""

import io
import re
import tokenize
import zipfile
import zlib

import numpy as np

from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files import est
from morphviz.files.limits import LARGEST_TEXT_MB
from morphviz.files.table import NamedColumns

_TENSOR_TYPES = {b"FloatStorage": "<f4", b"DoubleStorage": "<f8", b"HalfStorage": "<f2"}
_MOST_COLUMNS = 16  # of an array; with more, its rows are the columns
_SSFF_MARK, _SSFF_END = b"SSFF -- (c) SHLRC", re.compile(rb"\n-{17}\r?\n")
_SSFF_TYPES = {"CHAR": "i1", "BYTE": "u1", "SHORT": "i2", "LONG": "i4", "FLOAT": "f4"}
_SSFF_TYPES |= {"DOUBLE": "f8"}
_SSFF_PITCH = re.compile("f0|pit", re.IGNORECASE)  # libassp goes by the start of the name too
_DAMAGE = ValueError, KeyError, EOFError, MemoryError, OverflowError, zipfile.BadZipFile, zlib.error
_BAD_NUMPY_HEADER = SyntaxError, TypeError, tokenize.TokenError  # NumPy parses it as Python


def binary_columns(data: bytes, name: str) -> NamedColumns | None:
    """None if the data is of none of these kinds."""
    try:
        columns = _columns(data, name)
        if columns is not None and not min((len(values) for _, values in columns), default=0):
            raise ValueError
    except MorphvizError:
        raise
    except _DAMAGE + _BAD_NUMPY_HEADER:
        raise MorphvizError(f"{name} is damaged, or holds no contour; save it as CSV.") from None
    return columns


def _columns(data: bytes, name: str) -> NamedColumns | None:
    if est.is_binary(data):
        return est.binary_columns(data)
    if data.startswith(_SSFF_MARK):
        return _of_ssff(data, name)
    if data.startswith(b"\x93NUMPY"):
        return _of_array(np.load(io.BytesIO(data)))
    if data.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(data)):
        return _of_archive(data)
    return None


def _of_ssff(data: bytes, name: str) -> NamedColumns:
    """wrassp and EMU: a header that lists the columns, then one record a frame."""
    head, body = _SSFF_END.split(data, maxsplit=1)
    lines = [line.split() for line in head.decode("latin-1").splitlines()]
    fields = {words[0]: words[1] for words in lines if len(words) > 1}
    order = ">" if fields.get("Machine") == "SPARC" else "<"
    declared = [words[1:4] for words in lines if words[:1] == ["Column"]]
    record = np.dtype([("", order + _SSFF_TYPES[kind], (int(n),)) for _, kind, n in declared])
    titles = [title for title, _, _ in declared]
    rate = float(fields["Record_Freq"])
    if not (record.names and record.itemsize and rate > 0):
        raise ValueError
    pitch = next((f for f, t in zip(record.names, titles, strict=True) if _SSFF_PITCH.match(t)), "")
    if not pitch:
        raise MorphvizError(f"{name} is an SSFF track of {', '.join(titles)}, with no F0.")
    f0 = np.frombuffer(body, record, len(body) // record.itemsize)[pitch][:, :1].ravel()
    times = float(fields.get("Start_Time", 0)) + np.arange(len(f0)) / rate
    return [("time_s", times), ("f0_hz", f0)]


def _of_archive(data: bytes) -> NamedColumns | None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {m.filename for m in archive.infolist() if m.file_size < LARGEST_TEXT_MB * 1e6}
        if pickled := next((m for m in members if m.endswith("/data.pkl")), None):
            # torchcrepe saves one tensor. Its numbers lie beside the pickle, which is never run.
            description = archive.read(pickled)
            (kind,) = (kind for mark, kind in _TENSOR_TYPES.items() if mark in description)
            (storage,) = (m for m in members if "/data/" in m)
            return _of_array(np.frombuffer(archive.read(storage), kind))
        names = [m for m in archive.namelist() if m in members and m.endswith(".npy")]
        arrays = {m[:-4]: np.load(io.BytesIO(archive.read(m))).squeeze() for m in names}
    if len(arrays) < 2:
        return _of_array(*arrays.values()) if arrays else None
    columns: NamedColumns = []
    for key, array in arrays.items():
        is_unnamed = re.fullmatch(r"arr_\d+", key)
        columns += _of_records(array) if array.dtype.names else [("" if is_unnamed else key, array)]
    length = max((len(values) for _, values in columns if values.ndim == 1), default=0)
    return [(title, values) for title, values in columns if values.shape == (length,)]


def _of_array(array: Array) -> NamedColumns:
    if array.dtype.names:
        return [(title, values) for title, values in _of_records(array) if values.ndim == 1]
    rows = np.atleast_2d(array.squeeze())
    if rows.ndim > 2 or min(rows.shape) > _MOST_COLUMNS:
        raise ValueError
    return [("", values) for values in (rows.T if len(rows) > _MOST_COLUMNS else rows)]


def _of_records(array: Array) -> NamedColumns:
    """Parselmouth's `to_array` has a row for each candidate, with the chosen one first."""
    chosen = array.squeeze()
    if chosen.ndim == 2 and chosen.size:
        chosen = chosen[0]
    return [(title, chosen[title]) for title in array.dtype.names or ()]
