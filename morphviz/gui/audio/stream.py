"""What recording and playback share: a thread that serves one device until it is done."""

import atexit
import threading
from collections.abc import Iterator

from PySide6.QtCore import QCoreApplication, QThread, Signal

from morphviz.bugs import explain

POLL_S = 0.008
# A dead server raises no error: its data just stops. Polls are counted instead of seconds, so that
# a suspended or starved process does not blame the device.
PATIENCE_POLLS = round(3 / POLL_S)


class Stream(QThread):
    """Subclasses implement `serve`, and raise `MorphvizError` from it when the device fails."""

    has_news = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.failure = ""
        self.stopping = threading.Event()
        self.news_waiting = False  # the listener resets it before it reads
        atexit.register(self.stop)  # Qt aborts if a running thread is destroyed

    def serve(self) -> None:
        raise NotImplementedError

    def run(self) -> None:
        try:
            self.serve()
        except Exception as error:
            self.failure = explain(error)
        finally:
            self.stopping.set()
            self.has_news.emit()

    def polls(self) -> Iterator[None]:
        """Ticks until the stream is stopped, and once more for what has just arrived."""
        while True:
            is_last = self.stopping.wait(POLL_S)
            QCoreApplication.processEvents()
            yield
            if is_last:
                return

    def announce(self) -> None:
        """Only one announcement waits at a time, so a stalled window wakes to the latest state."""
        if not self.news_waiting:
            self.news_waiting = True
            self.has_news.emit()

    def stop(self) -> None:
        self.stopping.set()
        self.wait()
        atexit.unregister(self.stop)
