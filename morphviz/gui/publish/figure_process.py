"""The process that draws for `morphviz.figure`. It ends when its standard input does.

Each request is a pickled `FigureContent` and a suffix. The answer is the file's bytes, or the
sentence that says why there are none.
"""

import gc
import os
import pickle
import signal
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from morphviz.bugs import explain
from morphviz.gui.display import require_qt, use_no_display
from morphviz.scene.figure_content import FigureContent


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is meant for the caller
    answers = os.fdopen(os.dup(1), "wb")
    with suppress(OSError):
        os.dup2(2, 1)  # what a library prints must not get among the answers
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        while True:
            content, suffix = pickle.load(sys.stdin.buffer)
            answer: bytes | str
            try:
                answer = _drawn(content, suffix)
            except Exception as error:
                answer = explain(error)
            pickle.dump(answer, answers)
            answers.flush()
            gc.collect()


@cache
def _application() -> object:
    use_no_display()
    require_qt()
    from PySide6.QtWidgets import QApplication

    return QApplication(["morphviz"])


def _drawn(content: FigureContent, suffix: str) -> bytes:
    _application()
    from morphviz.gui.plot.figure import Figure
    from morphviz.gui.publish.figures import draw_figures, encoded

    drawn = draw_figures(Path(f"figure{suffix}"), [Figure.of(content)])
    return drawn if isinstance(drawn, bytes) else encoded(drawn, "PNG")


if __name__ == "__main__":
    serve()
