"""Longer work in the background, with progress and cancel: loading, exports, searches."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEventLoop, QObject, Signal

from morphviz.bugs import explain
from morphviz.engine.interruptible import InterruptibleRunner
from morphviz.engine.jobs import Cancelled, Job


class Jobs(QObject):
    changed = Signal()
    failed = Signal(str)
    _posted = Signal(object, object)
    _ended = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._threads: dict[Job, threading.Thread] = {}
        self._by_purpose: dict[str, Job] = {}
        self._is_free = threading.Event()
        self._is_free.set()
        self._posted.connect(self._receive)
        self._ended.connect(self._forget)

    @property
    def running(self) -> list[Job]:
        return [job for job in self._threads if not job.is_abandoned]

    def start(
        self,
        title: str,
        work: Callable[[Job], Any],
        done: Callable[[Any], None] | None = None,
        failed: Callable[[Exception], None] | None = None,
        purpose: str = "",
    ) -> Job:
        """Run `work`. An earlier job with the same `purpose` is abandoned."""
        job = Job(title, self._posted.emit, self._is_free)

        def run() -> None:
            try:
                with InterruptibleRunner(lambda: job.is_cancelled):
                    result = work(job)
                if done:
                    job.deliver(done, result)
                job.has_succeeded = True
            except Cancelled:
                pass
            except Exception as error:
                job.deliver(failed or self.report_failure, error)
            self._ended.emit(job)

        if purpose:
            self.abandon(purpose)
            self._by_purpose[purpose] = job
        self._threads[job] = threading.Thread(target=run, name=title or purpose, daemon=True)
        self._threads[job].start()
        self.changed.emit()
        return job

    def complete(
        self, title: str, work: Callable[[Job], Any], done: Callable[[Any], None] | None = None
    ) -> bool:
        """For a save on whose outcome the next step depends."""
        return self.wait_for(self.start(title, work, done))

    def wait_for(self, job: Job) -> bool:
        """Whether it succeeds. The window goes on painting, and keeps keys and clicks for later."""
        flags = QEventLoop.ProcessEventsFlag
        while job in self._threads:
            QEventLoop().processEvents(flags.ExcludeUserInputEvents | flags.WaitForMoreEvents)
        return job.has_succeeded

    def set_busy(self, is_busy: bool) -> None:
        """Tasks that give way wait meanwhile, since all threads share one interpreter."""
        self._is_free.clear() if is_busy else self._is_free.set()

    def abandon(self, purpose: str) -> None:
        if job := self._by_purpose.pop(purpose, None):
            self.drop(job)

    def drop(self, job: Job) -> None:
        job.abandon()
        self.changed.emit()

    def report_failure(self, error: Exception) -> None:
        self.failed.emit(explain(error))

    def stop(self) -> None:
        for job in self._threads:
            job.abandon()
        for thread in self._threads.values():
            thread.join()

    def _receive(self, job: Job, call: Callable[[], None]) -> None:
        if not job.is_abandoned:
            call()

    def _forget(self, job: Job) -> None:
        self._threads.pop(job, None)
        self.changed.emit()
