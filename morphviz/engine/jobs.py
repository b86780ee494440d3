"""One run of background work: its progress, its cancelling, and its way back to the caller."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, Protocol, TypeVar

T = TypeVar("T")
Progress = Callable[[float], None]  # gets the share done, from 0 to 1, and may raise to cancel

_POLL_S = 0.05


class Cancelled(Exception):
    """Raised when the user or a newer request cancels the work."""


def no_progress(_share: float) -> None:
    pass


def part_of(progress: Progress, start: float, share: float) -> Progress:
    return lambda done: progress(start + share * done)


class Job:
    """The work gets this as its argument, and calls its methods from its own thread."""

    def __init__(
        self,
        title: str,
        post: Callable[["Job", Callable[[], None]], None],
        is_free: threading.Event | None = None,
    ) -> None:
        """`is_free` is cleared while more urgent work needs the interpreter."""
        self.title = title  # empty for work that the user need not hear of
        self.progress = 0.0
        self.is_cancelled = False
        self.is_abandoned = False
        self.has_succeeded = False
        self._post, self._is_free = post, is_free

    def cancel(self) -> None:
        """Ask the work to stop. What it still delivers is used."""
        self.is_cancelled = True

    def abandon(self) -> None:
        """Stop the work, and ignore whatever it still delivers."""
        self.is_cancelled = self.is_abandoned = True

    def report(self, progress: float) -> None:
        """Note the share that is done. Ends the work here if it has been cancelled."""
        self.progress = progress
        self.check()

    def report_and_give_way(self, progress: float) -> None:
        self.report(progress)
        while self._is_free and not self._is_free.wait(_POLL_S):
            self.check()

    def check(self, _progress: float = 0) -> None:
        """Like `report`, for a part of the work whose own progress is not the job's."""
        if self.is_cancelled:
            raise Cancelled

    def deliver(self, receiver: Callable[..., None], *values: object) -> None:
        """Call `receiver` on the GUI thread."""
        self._post(self, lambda: receiver(*values))

    def on_gui(self, call: Callable[[], T]) -> T:
        """Have the GUI thread make a call, such as one that paints, and wait for its result."""
        result: Future[T] = Future()

        def run() -> None:
            if result.set_running_or_notify_cancel():
                try:
                    result.set_result(call())
                except Exception as error:
                    result.set_exception(error)

        self.deliver(run)
        while not wait([result], _POLL_S).done:
            if self.is_cancelled and result.cancel():  # a closing window would never get to it
                raise Cancelled
        return result.result()


class JobRunner(Protocol):
    @property
    def running(self) -> list[Job]: ...

    def start(self, title: str, work: Callable[[Job], Any]) -> Job: ...

    def drop(self, job: Job) -> None:
        """Stop a job, and ignore whatever it still delivers."""

    def report_failure(self, error: Exception) -> None: ...
