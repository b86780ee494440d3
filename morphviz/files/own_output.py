"""Tells our own exports from references, so that an export never costs a user a reference.

A contour that someone has corrected by hand looks just like the export that it began as. So the
digest of every export is listed in the user's data folder, and any other file is kept.
"""

import filecmp
import hashlib
import re
import shutil
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

import platformdirs

from morphviz.files.atomic import atomic_write
from morphviz.files.paths import PathLike, is_file

_DIGEST_BYTES = 16
_MOST_DIGESTS = 100_000
_HEAD_BYTES = 1 << 16
# Nothing else writes these headings over shortest times and a pitch with up to six decimals.
_OUR_START = re.compile(
    rb"time_s,f0_hz(?:,doubt)?\r?\n0,[\d.,]+\r?\n0\.01,|"
    rb'File type = "ooTextFile"\r?\nObject class = "Pitch(?:Tier| 1)"\s+xmin = 0\r?\n'
)
_OUR_PITCH = re.compile(rb"(?m)(?:^[\d.]+,|value = |frequency = )[1-9]\d+(?:\.(\d+))?\b")


def export(path: PathLike, write: Callable[[BinaryIO], object], is_ours: bool = True) -> str | None:
    """Save atomically. If that would lose a reference, keep it, and return a note that says where.

    What is not `is_ours` is itself a reference, and will be kept in its turn.
    """
    path, note = Path(path), None
    with atomic_write(path) as file:
        write(file)
        file.flush()
        if _may_be_reference(path) and not filecmp.cmp(path, file.name, shallow=False):
            note = f"{path.name} may be a reference, so it is kept as {_keep(path).name}."
    if is_ours and is_file(path):
        _remember(path)
    return note


def _may_be_reference(path: Path) -> bool:
    """Even a file that we cannot read may be another program's, unless it has no digit in it."""
    if not is_file(path) or is_remembered(path):
        return False
    return re.search(rb"\d", _head(path)) is not None


def _keep(path: Path) -> Path:
    kept = kept_name(path)
    if kept.exists():  # the newest has the name that is found beside the sound
        numbered = (kept.with_stem(f"{kept.stem}-{number}") for number in count(2))
        kept.rename(next(name for name in numbered if not name.exists()))
    with atomic_write(kept) as copy, path.open("rb") as original:
        shutil.copyfileobj(original, copy)
    return kept


def _remember(path: Path) -> None:
    """List a file as our output. If that fails, it is merely kept when it is next replaced."""
    with suppress(OSError):
        digests, digest = _digests(), _digest(path)
        digests.parent.mkdir(parents=True, exist_ok=True)
        with digests.open("ab") as file:
            file.write(digest)
            is_full = file.tell() > 2 * _MOST_DIGESTS * _DIGEST_BYTES
        if is_full:
            digests.write_bytes(digests.read_bytes()[-_MOST_DIGESTS * _DIGEST_BYTES :])


def is_remembered(path: Path) -> bool:
    """Whether this user exported the file, and not a byte of it has changed since."""
    try:
        return _digest(path) in _digests().read_bytes()
    except OSError:
        return False


def is_own_output(path: Path) -> bool:
    """Whether a detector of ours wrote the file, as far as can be told: here, or anywhere else."""
    try:
        head = _head(path)
    except OSError:
        return False
    decimals = [len(found) for found in _OUR_PITCH.findall(head)]
    has_our_digits = max(decimals, default=0) == 6 and decimals.count(6) > len(decimals) / 2
    return bool(_OUR_START.match(head) and has_our_digits) or is_remembered(path)


def kept_name(path: Path) -> Path:
    """Where a reference goes when an export takes its name."""
    return path.with_name(f"{path.stem}.kept{path.suffix}")


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)


def _digests() -> Path:
    return platformdirs.user_data_path("morphviz", appauthor=False) / "exported-digests"


def _digest(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()[:_DIGEST_BYTES]
