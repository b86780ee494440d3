"""Starts Qt, and runs the window or takes a picture of it."""

import gc
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QEventLoop, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from morphviz.bugs import uncaught_errors_to
from morphviz.files.atomic import atomic_write
from morphviz.files.examples import RESOURCES
from morphviz.gui.window import Window

SCREENSHOT_SIZE = QSize(1366, 768)

_SWITCH_INTERVAL_S = 0.001  # the default of 5 ms would let a worker hold up each repaint
_COLLECT_MS = 500


def application() -> QApplication:
    """The one application, which is made on the first call."""
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    app = QApplication(["morphviz"])
    app.setStyle("Fusion")  # it follows our palette on every system
    app.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    _collect_garbage_on_this_thread(app)
    return app


def run(window: Window) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a take is on disk, so Ctrl+C loses nothing
    window.controllers.appearance.show()
    QTimer.singleShot(0, window.controllers.offer_recovered)
    with errors_shown_in(window):
        return application().exec()


class _Messages(QObject):
    posted = Signal(str)


@contextmanager
def errors_shown_in(window: Window) -> Iterator[None]:
    """Qt would print an error in a slot to a terminal that nobody sees, and go on."""
    messages = _Messages()
    # Queued, because the error may come from another thread, or from the middle of a repaint.
    messages.posted.connect(window.session.noticed, Qt.ConnectionType.QueuedConnection)
    with uncaught_errors_to(messages.posted.emit):
        yield


def wait_until(is_done: Callable[[], bool]) -> None:
    ticker = QTimer(interval=20)
    ticker.start()
    while not is_done():
        application().processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def settle(window: Window) -> None:
    """Wait until nothing is being loaded, computed or laid out."""
    for _ in range(3):
        application().processEvents()
        wait_until(lambda: window.session.is_settled)


def save_screenshot(window: Window, path: Path) -> None:
    buffer = QBuffer()
    window.grab().save(buffer, "PNG")
    with atomic_write(path) as file:
        file.write(buffer.data().data())


def _collect_garbage_on_this_thread(app: QApplication) -> None:
    """A worker that set off a collection would destroy Qt objects on the wrong thread."""

    def collect() -> None:
        counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
        if due := [age for age, (count, most) in enumerate(counts) if count > most]:
            gc.collect(due[-1])

    gc.disable()
    gc.freeze()  # what the imports made need never be looked at again
    timer = QTimer(app, interval=_COLLECT_MS)
    timer.timeout.connect(collect)
    timer.start()
