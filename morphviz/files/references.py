"""The one reader of contours, be they references or under test. Contents tell the format."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from morphviz.contour import Reference
from morphviz.errors import MorphvizError
from morphviz.files import est
from morphviz.files.arrays import binary_columns
from morphviz.files.companions import contours_beside
from morphviz.files.own_output import is_own_output
from morphviz.files.paths import PathLike
from morphviz.files.pitch_table import check_length, read_pitch_table
from morphviz.files.praat import PraatFile, praat_or_text
from morphviz.files.praat_pitch import read_praat_pitch
from morphviz.files.reading import AS_WRITTEN, Ambiguous, ReadOptions
from morphviz.files.sonic_visualiser import is_layer, layer_columns
from morphviz.files.table import NamedColumns, Table, split_table, table_of
from morphviz.files.text import read_bytes

_MANY_ROWS = 50_000  # a longer table is sampled first, so that one beyond the limit fails at once
_SAMPLES, _SAMPLE_ROWS = 8, 200
_JSON_OBJECT = re.compile(r'[\s\[]*\{\s*"')


def read_reference(
    path: PathLike,
    options: ReadOptions = AS_WRITTEN,
    duration: float | None = None,
    *,
    recording: Path | None = None,
) -> Reference:
    """`duration` is the sound's, and `recording` picks its rows from a table of several.

    Times that are known to be off, as in a part cut out in Praat, are moved if the options allow.
    """
    path = Path(path)
    contents = open_reference(path, options)
    if isinstance(contents, Table):
        reference = read_pitch_table(contents, path.name, options, duration, recording)
    else:
        reference = read_praat_pitch(
            contents, duration if options.may_shift else None, is_own_output(path)
        )
        if options.unit == "midi":
            note = f"{path.name} is a Praat file, so its pitch is read in Hz."
            reference = replace(reference, notes=(*reference.notes, note))
    return replace(reference, times=reference.times + options.offset)


def open_reference(path: Path, options: ReadOptions = AS_WRITTEN) -> Table | PraatFile:
    data, name = read_bytes(path), path.name
    contents = binary_columns(data, name) or praat_or_text(data, name)
    if isinstance(contents, PraatFile):
        return contents
    if isinstance(contents, str) and is_layer(contents):
        contents = layer_columns(contents, name)
    if isinstance(contents, str) and _JSON_OBJECT.match(contents):
        raise MorphvizError(f"{name} is JSON; save its times and pitch as two columns of a CSV.")
    count = contents.count("\n") if isinstance(contents, str) else len(contents[0][1])
    if count > _MANY_ROWS and (sample := _sample(contents, name, count)):
        check_length(sample, count, name, options)
    return _text_table(contents, name) if isinstance(contents, str) else table_of(contents)


def find_reference(
    sound_path: PathLike,
    under_test: Collection[Path | None] = (),
    options: ReadOptions | None = None,
) -> Path | None:
    """The first of the usual files that can be read, or else the first, whose error will show.

    Without `options`, a file that needs some counts as readable, since the user can be asked.
    """
    tested = {path.resolve() for path in under_test if path}
    found = [path for path in contours_beside(Path(sound_path)) if path.resolve() not in tested]
    if len(found) < 2:
        return found[0] if found else None
    return next((path for path in found if not _refusal(path, options, Path(sound_path))), found[0])


def find_trusted_reference(
    sound_path: PathLike, under_test: Collection[Path | None] = ()
) -> Path | None:
    """Like `find_reference`, but never our own export, against which we would look faultless."""
    found = find_reference(sound_path, under_test)
    return None if found and is_own_output(found) else found


def passed_over(sound_path: Path, used: Path, options: ReadOptions) -> list[str]:
    """A note for each file that would be the sound's reference if it could be read."""
    found = contours_beside(sound_path)
    place = next((n for n, path in enumerate(found) if path.absolute() == used.absolute()), 0)
    refusals = (_refusal(path, options, sound_path) for path in found[:place])
    return [f"{refusal} {used.name} is used in its place." for refusal in refusals if refusal]


def _refusal(path: Path, options: ReadOptions | None, recording: Path) -> str | None:
    try:
        status = path.stat()
    except OSError:
        return f"{path.name} cannot be read."
    version = status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    error = _error(path.absolute(), version, options or AS_WRITTEN, recording)
    return None if error is None or (options is None and error[0]) else error[1]


@lru_cache(maxsize=4096)
def _error(
    path: Path, version: object, options: ReadOptions, recording: Path
) -> tuple[bool, str] | None:
    """Whether other options would help, and the message. A folder's files are asked about often."""
    try:
        read_reference(path, options, recording=recording)
    except MorphvizError as error:
        return isinstance(error, Ambiguous), str(error)
    return None


def _text_table(text: str, name: str, is_whole: bool = True) -> Table:
    if text[:1000].lstrip().startswith(est.MARK):
        return est.text_table(text, name, is_whole)
    return split_table(text, name)


def _sample(contents: str | NamedColumns, name: str, count: int) -> Table | None:
    """Some runs of rows, from the first to the last."""
    if not isinstance(contents, str):
        starts = np.linspace(0, count - _SAMPLE_ROWS, _SAMPLES).astype(int)
        rows = np.add.outer(starts, np.arange(_SAMPLE_ROWS)).ravel()
        return table_of([(title, values[rows]) for title, values in contents])
    size = _SAMPLE_ROWS * len(contents) // count
    runs = []
    for start in np.linspace(0, len(contents) - size, _SAMPLES).astype(int):
        first = contents.rfind("\n", 0, start) + 1
        runs.append(contents[first : contents.rfind("\n", first, start + size) + 1 or first])
    with suppress(MorphvizError):  # reading the whole will name the right line
        return _text_table("".join(runs), name, is_whole=False)
    return None
