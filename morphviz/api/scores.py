"""References, and a contour's errors against one."""

import os
import warnings
from numbers import Real
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from morphviz.contour import Reference, Track
from morphviz.detectors.declare.parameters import unknown
from morphviz.engine.signal import Signal
from morphviz.errors import MorphvizError
from morphviz.files.examples import example_or_path
from morphviz.files.limits import LONGEST_S
from morphviz.files.paths import PathLike
from morphviz.files.reading import ReadOptions, StepNeeded, Unit
from morphviz.files.references import read_reference
from morphviz.scoring.fit import lengths_agree
from morphviz.scoring.measures import count_errors
from morphviz.workspace.checking import mismatch, under_test

ContourLike = Track | tuple[ArrayLike, ArrayLike]


def load_reference(
    path: PathLike,
    *,
    step: float | None = None,
    offset: float | None = None,
    unit: Unit | None = None,
) -> Reference:
    """Read a pitch contour in any layout that the window reads.

    The result has `times` in seconds, `f0` in Hz with NaN where unvoiced, and `sure`, which is
    false for frames that are not to be scored. A file without times needs their `step` in seconds.
    `offset` is added to the times, and `unit="midi"` reads note numbers.
    """
    if not (step is None or (isinstance(step, Real) and 0 < step < 1)):
        raise MorphvizError(f"step must be seconds, as in 0.01 for 10 ms, not {step!r}.")
    if not (offset is None or (isinstance(offset, Real) and abs(offset) <= LONGEST_S)):
        raise MorphvizError(f"offset must be seconds, as in 0.02 or -1.5, not {offset!r}.")
    if unit not in (None, *get_args(Unit)):
        raise unknown("unit", unit, get_args(Unit))
    options = ReadOptions(step, offset or 0, unit, keeps_times=offset == 0)
    try:
        reference = read_reference(example_or_path(path), options)
    except StepNeeded as error:
        raise MorphvizError(str(error).replace("--step SECONDS", "step=SECONDS")) from None
    for note in reference.notes:
        warnings.warn(note, stacklevel=2)
    return reference


def score(track: ContourLike, reference: ContourLike) -> dict[str, float | None]:
    """The error measures of `morphviz evaluate --json`, and the number of `frames` that count.

    Each contour is what `track` or `load_reference` gives, or a pair `(times, f0)` with 0 or NaN
    where unvoiced. `fpe` is in cents and the others in per cent; None if no frame counts for it.
    """
    if isinstance(track, Reference) or not isinstance(track, Track):
        track = under_test(as_reference(track, "track"))
    truth = as_reference(reference)
    ends = [float(each.times.max(initial=0)) for each in (track, truth)]
    if not lengths_agree(*ends):
        warnings.warn(
            f"The track ends at {ends[0]:.2f} s but the reference at {ends[1]:.2f} s; "
            "check that they belong together, and that both times are in seconds.",
            stacklevel=2,
        )
    return count_errors(track, truth).as_json()


def reference_for(signal: Signal, given: ContourLike | None) -> Reference | None:
    """With the commands' warning if it cannot be this sound's pitch."""
    if given is None:
        return None
    reference = as_reference(given)
    if warning := mismatch(reference, signal, prefix=""):
        warnings.warn(warning, stacklevel=3)
    return reference


def as_reference(given: ContourLike, role: str = "reference") -> Reference:
    """`role` names the argument in a refusal."""
    if isinstance(given, Reference):
        return given
    times, f0 = (given.times, given.f0) if isinstance(given, Track) else _checked_pair(given, role)
    return Reference(times, f0, np.ones(len(times), bool), f"the given {role}")


def _checked_pair(given: object, role: str) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    wanted = f"The {role} must be a pair (times, f0), or what track or load_reference gives"
    if isinstance(given, str | os.PathLike):
        raise MorphvizError(f"{wanted}; load_reference reads a file.")
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise MorphvizError(f"{wanted}, not this {type(given).__name__}.")
    try:
        times, f0 = (np.asarray(part).astype(np.float64, casting="same_kind") for part in given)
    except (TypeError, ValueError):
        raise MorphvizError(f"The {role}'s times and f0 must be arrays of real numbers.") from None
    if times.ndim != 1 or times.shape != f0.shape or not len(times):
        raise MorphvizError(
            f"The {role}'s times and f0 must be two rows of one length, at least 1, "
            f"not of the shapes {times.shape} and {f0.shape}."
        )
    if not np.isfinite(times).all() or (np.diff(times) <= 0).any():
        raise MorphvizError(f"The {role}'s times must be seconds in rising order.")
    if np.isinf(f0).any():
        raise MorphvizError(f"The {role}'s f0 must be Hz, with 0 or NaN where unvoiced, not inf.")
    return times, np.where(f0 > 0, f0, np.nan)
