"""Reference pitch, from a table or a Praat file. The contents tell which, not the name."""

import re
from pathlib import Path

import numpy as np

from morphviz.contour import Reference, Track
from morphviz.dsp import Array
from morphviz.errors import MorphvizError
from morphviz.files.limits import HIGHEST_HZ, LONGEST_HOURS, LONGEST_S, LOWEST_HZ
from morphviz.files.paths import PathLike, beside
from morphviz.files.pitch_points import from_marks, from_points
from morphviz.files.pitch_table import StepNeeded, read_pitch_table
from morphviz.files.praat import PraatFile, open_praat_or_text
from morphviz.files.text import read_text

__all__ = ["StepNeeded", "find_reference", "length_note", "read_reference"]

_PITCH_SUFFIXES = ".f0.csv .f0.tsv .f0.txt .f0 .f0ref .Pitch .PitchTier .PointProcess".split()  # noqa: SIM905
_GENERAL_SUFFIXES = ".csv", ".tsv", ".txt"
_NUMBERS_ONLY = re.compile(r"(?:[-+\d\s.,;|\"e]|nan?|undefined)+", re.IGNORECASE)
_LENGTH_SLACK_S, _LENGTH_SLACK = 0.25, 0.1


def read_reference(path: PathLike, step: float | None = None) -> Reference:
    """Read a reference. `step` is in seconds, and is used only if the file has no times."""
    path = Path(path)
    file = open_praat_or_text(path)
    if isinstance(file, str):
        return read_pitch_table(file, path.name, step)
    readers = {"Pitch": _pitch, "PitchTier": _pitch_tier, "PointProcess": _point_process}
    if file.kind not in readers:
        raise MorphvizError(
            f"{path.name} is a Praat {file.kind}, which holds no pitch; "
            "use a Pitch, a PitchTier or a PointProcess."
        )
    start, end = file.time(), file.time()
    _check_times(file, np.array([start, end]))
    track = readers[file.kind](file, start, end)
    return Reference(track.times, track.f0, np.ones(len(track.times), bool), path.name)


def find_reference(sound_path: PathLike) -> Path | None:
    """The reference that lies beside a recording and has its stem."""
    tables = filter(_holds_numbers, beside(sound_path, _GENERAL_SUFFIXES))
    return next(beside(sound_path, _PITCH_SUFFIXES), None) or next(tables, None)


def length_note(reference: Reference, duration: float) -> str | None:
    """A warning if the reference is much longer or shorter than a sound of `duration` seconds."""
    length = float(reference.times.max(initial=0))
    if abs(length - duration) <= max(_LENGTH_SLACK_S, _LENGTH_SLACK * duration):
        return None
    return (
        f"{reference.name or 'The reference'} lasts {length:.2f} s but the sound "
        f"{duration:.2f} s; check that they belong together."
    )


def _holds_numbers(path: Path) -> bool:
    """NAME.txt is as likely to be a transcript."""
    try:
        lines = [line for line in read_text(path).split("\n", 50)[:50] if line.strip()]
    except MorphvizError:
        return False
    return sum(bool(_NUMBERS_ONLY.fullmatch(line)) for line in lines) > len(lines) / 2


def _pitch(file: PraatFile, start: float, end: float) -> Track:
    frames, step, first, ceiling = file.count(), file.time(), file.time(), file.number()
    file.count(2)
    if not frames or first + step <= first:
        raise file.damaged("it has no frames, or no step between them")
    f0 = np.array([_chosen_candidate(file) for _ in range(frames)])
    _check_times(file, np.array([first, first + step * frames]))
    return Track(first + step * np.arange(frames), _voiced(file, f0, ceiling))


def _chosen_candidate(file: PraatFile) -> float:
    """A frame is its intensity, then pairs of frequency and strength, the chosen one first."""
    file.number()
    pairs = [file.number() for _ in range(2 * file.count())]
    return pairs[0] if pairs else 0


def _pitch_tier(file: PraatFile, start: float, end: float) -> Track:
    points = np.array([(file.time(), file.number()) for _ in range(file.count())]).reshape(-1, 2)
    times, first = np.unique(points[:, 0], return_index=True)
    _check_times(file, times)
    return from_points(times, _voiced(file, points[first, 1]), start, end)


def _voiced(file: PraatFile, values: Array, ceiling: float = np.inf) -> Array:
    f0 = np.where((values > 0) & (values < ceiling), values, np.nan)
    if len(odd := f0[(f0 < LOWEST_HZ) | (f0 > HIGHEST_HZ)]):
        raise MorphvizError(f"{file.name} has the value {odd[0]:g}, which is not a pitch in Hz.")
    return f0


def _point_process(file: PraatFile, start: float, end: float) -> Track:
    marks = np.unique([file.time() for _ in range(file.count())])
    _check_times(file, marks)
    return from_marks(marks, start, end)


def _check_times(file: PraatFile, times: Array) -> None:
    if np.abs(times).max(initial=0) > LONGEST_S + 1:
        raise MorphvizError(f"{file.name} has times beyond the limit of {LONGEST_HOURS} hours.")
    if np.any(np.diff(times) < 0):
        raise file.damaged("its times run backwards")
