"""Errors that nobody foresaw. The user gets one sentence, and the traceback goes to a file."""

import platform
import re
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import TracebackType

from morphviz.errors import MorphvizError

OPENING = "Something went wrong inside morphviz"

_LIBRARIES = "morphviz", "numpy", "scipy", "soundfile", "av", "PySide6-Essentials", "pyqtgraph"
_QT_PREFIX = re.compile(r"Error calling Python override of \S+ ")  # once for each caller
_LONGEST_MESSAGE = 200
_LARGEST_LOG_BYTES = 200_000
_SEPARATOR = "\n" + "-" * 40 + "\n"
_unsaved: list[str] = []  # the last report, if the log could not be written


def explain(error: BaseException) -> str:
    """One sentence for the user. If the error is a bug, its traceback is added to the log."""
    if isinstance(error, MorphvizError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory; close other programs, or split the recording."
    message = _QT_PREFIX.sub("", " ".join(str(error).split()))[:_LONGEST_MESSAGE]
    what = f"{type(error).__name__}: {message}" if message else type(error).__name__
    if _log("".join(traceback.format_exception(error))):
        return f"{OPENING} ({what}). The details are in {log_path()}."
    frames = traceback.extract_tb(error.__traceback__)[-1:]
    place = "".join(f", in {Path(frame.filename).name}, line {frame.lineno}" for frame in frames)
    return f"{OPENING} ({what}{place})."


def last_report() -> str:
    """The newest traceback, of this process or a worker, with the versions in use."""
    return _unsaved[0] if _unsaved else _logged().removesuffix(_SEPARATOR).split(_SEPARATOR)[-1]


def log_path() -> Path:
    import platformdirs

    return platformdirs.user_data_path("morphviz", appauthor=False) / "errors.txt"


@contextmanager
def uncaught_errors_to(show: Callable[[str], object]) -> Iterator[None]:
    """For errors with no caller to catch them, as in a Qt slot. Any thread may call `show`."""

    def on_error(kind: type[BaseException], error: BaseException, at: TracebackType | None) -> None:
        if isinstance(error, Exception):
            show(explain(error.with_traceback(at)))
        elif not isinstance(error, SystemExit):
            before[0](kind, error, at)

    def in_thread(raised: threading.ExceptHookArgs) -> None:
        if raised.exc_value:
            on_error(raised.exc_type, raised.exc_value, raised.exc_traceback)

    def in_destructor(raised: "sys.UnraisableHookArgs") -> None:
        if isinstance(raised.exc_value, Exception):
            explain(raised.exc_value)  # no command has failed, so it is only logged

    before = sys.excepthook, threading.excepthook, sys.unraisablehook
    sys.excepthook, threading.excepthook, sys.unraisablehook = on_error, in_thread, in_destructor
    try:
        yield
    finally:
        sys.excepthook, threading.excepthook, sys.unraisablehook = before


def _log(trace: str) -> bool:
    """Whether it is in the log now. An error that comes with every repaint is written once."""
    logged = _logged()
    _unsaved.clear()
    if logged.endswith(trace + _SEPARATOR):
        return True
    report = f"{time.strftime('%Y-%m-%d %H:%M:%S')}\n{_versions()}\n\n{trace}"
    try:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        mode = "w" if len(logged) > _LARGEST_LOG_BYTES else "a"
        with log_path().open(mode, encoding="utf-8", errors="backslashreplace") as file:
            file.write(report + _SEPARATOR)
    except OSError:
        _unsaved.append(report)
    return not _unsaved


def _logged() -> str:
    try:
        return log_path().read_text("utf-8", "replace")
    except OSError:
        return ""


def _versions() -> str:
    from importlib import metadata

    found = [platform.platform(), f"Python {platform.python_version()}"]
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found.append(f"{name} {metadata.version(name)}")
    return ", ".join(found)
