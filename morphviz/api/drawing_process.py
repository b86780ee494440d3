"""Has figures drawn by a process of its own, which starts with the first and serves the rest.

Qt allows one application a process, on one thread and one platform. Were ours made here, a user's
own could not follow it, and one that is running could not be used from another thread.
"""

import atexit
import io
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from morphviz.detectors.declare import Pipeline
from morphviz.errors import MorphvizError
from morphviz.files.examples import PACKAGE
from morphviz.scene.cells import Cells
from morphviz.scene.figure_content import FigureContent
from morphviz.scene.plots import RawTrace

_MODULE = "morphviz.gui.publish.figure_process"


class _Pickler(pickle.Pickler):
    def reducer_override(self, part: object) -> Any:
        """Leaves out what painting does not need. It may hold a notebook's functions."""
        return (type(None), ()) if isinstance(part, RawTrace | Cells | Pipeline) else NotImplemented


class DrawingProcess:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        atexit.register(self.stop)
        if hasattr(os, "register_at_fork"):  # two processes must not talk through one pipe
            os.register_at_fork(after_in_child=self._forget)

    def draw(self, content: FigureContent, suffix: str) -> bytes:
        """The contents of a .png, .svg or .pdf file."""
        request = io.BytesIO()
        _Pickler(request).dump((content, suffix))
        with self._lock:
            try:
                answer = self._ask(request.getvalue())
            except (OSError, EOFError, pickle.UnpicklingError) as error:
                self.stop()
                raise MorphvizError(
                    "The process that draws figures has failed; `morphviz figure -o test.png` "
                    "may say why."
                ) from error
            except BaseException:  # after Ctrl+C, its answer would be taken for the next figure's
                self.stop()
                raise
        if isinstance(answer, str):
            raise MorphvizError(answer)
        return answer

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:  # closes the pipes, and waits
                process.kill()

    def _forget(self) -> None:
        self._lock = threading.Lock()
        self._process = None

    def _ask(self, request: bytes) -> bytes | str:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = _start()
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(request)
        self._process.stdin.flush()
        answer: bytes | str = pickle.load(self._process.stdout)
        return answer


def _start() -> subprocess.Popen[bytes]:
    # Not the working folder, in which a student's signal.py would hide the library's.
    folders = [folder for folder in sys.path if folder not in ("", os.getcwd())]  # noqa: PTH109
    if str(PACKAGE.parent) not in folders:
        folders.insert(0, str(PACKAGE.parent))  # this morphviz, and no other that is installed
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(map(str, folders)),
        "QT_MAC_DISABLE_FOREGROUND_APPLICATION_TRANSFORM": "1",  # no icon in the Dock
    }
    environment.pop("QT_QPA_PLATFORM_PLUGIN_PATH", None)  # OpenCV points it to its own Qt
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, "-P", "-m", _MODULE], stdin=pipe, stdout=pipe, env=environment
    )
