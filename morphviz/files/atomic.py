"""Saving that either succeeds or leaves the earlier file whole."""

import errno
import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from morphviz.errors import MorphvizError
from morphviz.files.paths import PathLike, cause_of

if sys.platform != "win32":
    import fcntl

_CAUSES = {
    errno.ENOSPC: "the disk is full; free some space or choose another disk",
    errno.EROFS: "the disk is read-only; choose another folder",
    errno.EACCES: "the file or its folder is read-only; choose another",
    errno.ENOENT: "its folder does not exist",
    errno.EBUSY: "it is open in another program; close it there, or choose another name",
    errno.EISDIR: "it is a folder; give a file name",
}
_RETRIES_S = 0.02, 0.1, 0.3
_DRAFT, _ABANDONED_S = ".morphviz-{}.part", 3600
_LOCK_TRIES, _LOCK_PAUSE_S = 400, 0.005


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a new file, which replaces `path` only once it is complete and on the disk."""
    path = Path(path)
    try:
        if path.exists() and not path.is_file():  # /dev/stdout or a pipe must not be replaced
            with path.open("wb") as file:
                yield file
        else:
            with _replacing(Path(os.path.realpath(path))) as file:  # a link stays a link
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0) or cause_of(error)
        raise MorphvizError(f"{path} was not saved: {cause}.") from None


@contextmanager
def folder_locked(folder: Path) -> Iterator[None]:
    """Keep other instances from reading and saving in between. The lock leaves no file behind.

    It is given up where folders have no locks, as on Windows, and if its holder has hung.
    """
    with ExitStack() as stack:
        if sys.platform != "win32":
            with suppress(OSError):
                stack.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
                for _ in range(_LOCK_TRIES):
                    with suppress(BlockingIOError):
                        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        break
                    time.sleep(_LOCK_PAUSE_S)
        yield


def remove_old_drafts(folder: Path) -> None:
    """A process that is killed while it saves leaves its draft behind."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFT.format("*")):
            if time.time() - draft.stat().st_mtime > _ABANDONED_S:
                draft.unlink()


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "read-only")
    draft = target.with_name(_DRAFT.format(secrets.token_hex(6)))
    try:
        with draft.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no earlier file, or the disk has no permissions
            shutil.copymode(target, draft)
        _replace(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    """Windows cannot replace an open file. A virus scanner lets go of one within moments."""
    for pause in (*_RETRIES_S, 0):
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    raise OSError(errno.EBUSY, "in use")  # not read-only: the file and its folder can be written
