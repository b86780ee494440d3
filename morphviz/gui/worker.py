"""The one thread that computes scenes. It takes numbered requests, and the newest wins."""

import threading

from PySide6.QtCore import QObject, Signal

from morphviz.bugs import explain
from morphviz.engine.interruptible import InterruptibleRunner
from morphviz.engine.jobs import Cancelled
from morphviz.scene.composer import Composer
from morphviz.scene.scene import Request, Scene

# Background work waits this long, so that it does not fight the repaint for the interpreter.
_PAUSE_S = 0.04


class Worker(QObject):
    composed = Signal(int, object)  # the request's number, and a Scene
    failed = Signal(int, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.composer = Composer()
        self._waiting: tuple[int, Request] | None = None
        self._is_stopping = False
        self._wake = threading.Condition()
        self._thread = threading.Thread(target=self._serve, name="scenes", daemon=True)
        self._thread.start()

    def submit(self, number: int, request: Request) -> None:
        """A request that is still waiting is dropped, and one under way stops at its next step."""
        with self._wake:
            self._waiting = number, request
            self._wake.notify()

    def stop(self) -> None:
        with self._wake:
            self._is_stopping = True
            self._wake.notify()
        self._thread.join()

    def _is_superseded(self) -> bool:
        return self._waiting is not None or self._is_stopping

    def _serve(self) -> None:
        with InterruptibleRunner(self._is_superseded) as runner:
            self._serve_with(runner)

    def _serve_with(self, runner: InterruptibleRunner) -> None:
        while True:
            with self._wake:
                self._wake.wait_for(self._is_superseded)
                if self._is_stopping or self._waiting is None:
                    return
                (number, request), self._waiting = self._waiting, None
            try:
                self._answer(number, request)
            except Cancelled:
                continue
            except Exception as error:  # the thread must outlive a bug in one detector
                self.failed.emit(number, explain(error))
            if not self._is_superseded():
                runner.drop()  # no request wants what is still running

    def _answer(self, number: int, request: Request) -> None:
        for step, scene in enumerate(self.composer.scenes(request)):
            if isinstance(scene, Scene):
                self.composed.emit(number, scene)
            with self._wake:
                if self._wake.wait_for(self._is_superseded, 0 if step else _PAUSE_S):
                    return
