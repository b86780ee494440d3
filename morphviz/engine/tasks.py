"""Whatever takes longer than a frame is a task, and a task is its own key.

A command calls `Task.run`. The window keeps a `Latest`, which runs the same task in the background.
"""

import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Generic, TypeVar

from morphviz.engine.jobs import Cancelled, Job, JobRunner, Progress, no_progress

T = TypeVar("T")

_REFRESH_S = 0.2


class Task(ABC, Generic[T]):
    """A frozen dataclass whose fields hold all that the result depends on.

    Equal tasks give equal results, so a result is stale when the wanted task is another. A task
    that reads files has their stamps among its fields. A field with `compare=False` may only save
    work, as a contour does that is known already.
    """

    title: ClassVar[str] = ""  # in the status line; empty for work that the user need not hear of
    finishes_when_stale: ClassVar[bool] = False  # for minutes of work, as a slider may be put back
    is_kept_when_stale: ClassVar[bool] = True  # false if it is large, and of no use any more
    gives_way: ClassVar[bool] = False  # it pauses for a drag, and for a picture that is on its way
    is_of_recording: ClassVar[bool] = True  # false if it goes on when another is opened

    @abstractmethod
    def steps(self, progress: Progress) -> Iterator[T]:
        """Ever more complete results; at least one."""

    def run(self, progress: Progress = no_progress) -> T:
        return deque(self.steps(progress), maxlen=1)[0]


@dataclass(frozen=True, eq=False)
class Result(Generic[T]):
    task: Task[T]
    value: T | None  # as far as the task has come
    is_final: bool = True  # no more of it will come
    is_stopped: bool = False  # it was cancelled, or it failed


class Latest(Generic[T]):
    """The result of whichever task is `wanted` now. Call `check` when that may have changed."""

    def __init__(
        self,
        jobs: JobRunner,
        wanted: Callable[[], Task[T] | None],
        on_change: Callable[[], None],
        on_failure: Callable[[Exception], None] | None = None,
    ) -> None:
        """`on_change` hears that a result has come, has gone stale, or is current again."""
        self._jobs, self._wanted, self._on_change = jobs, wanted, on_change
        self._on_failure = on_failure or jobs.report_failure
        self.result: Result[T] | None = None
        self.job: Job | None = None
        self._started: Task[T] | None = None
        self._was_current = False

    @property
    def last(self) -> T | None:
        """It may be stale; for what is shown as such."""
        return self.result.value if self.result else None

    @property
    def current(self) -> T | None:
        return self.last if self.result and self.result.task == self._wanted() else None

    @property
    def is_running(self) -> bool:
        return self.job in self._jobs.running

    @property
    def is_stopped(self) -> bool:
        """The wanted task was cancelled, or has failed. Only `restart` takes it up again."""
        return bool(self.result and self.result.is_stopped and self.result.task == self._wanted())

    def start(self) -> None:
        """Run the wanted task, unless it is under way or has come to an end."""
        task, result = self._wanted(), self.result
        has_ended = result is not None and result.is_final and result.task == task
        if task is not None and task != self._started and not has_ended:
            self._stop()
            self._started = task
            self.job = self._jobs.start(task.title, lambda job: self._work(task, job))

    def take_over(self, result: Result[T]) -> None:
        """A final result of the wanted task, which has been run elsewhere."""
        if result is not self.result:
            self._stop()
            self._receive(result)

    def restart(self) -> None:
        self.clear()
        self.start()

    def resume(self) -> None:
        """Like `start`, and a cancelled task runs again. Its last result stays meanwhile."""
        if self.result and self.is_stopped:
            self._stop()
            self.result = replace(self.result, is_final=False, is_stopped=False)
        self.start()

    def clear(self) -> None:
        self._stop()
        self._receive(None)

    def check(self) -> None:
        wanted, started, result = self._wanted(), self._started, self.result
        if started is not None and started != wanted and not started.finishes_when_stale:
            self._stop()
        if result and not result.task.is_kept_when_stale and result.task != wanted:
            self._receive(None)
        elif self._was_current != (self.current is not None):
            self._receive(result)

    def _stop(self) -> None:
        job, self.job, self._started = self.job, None, None
        if job:
            self._jobs.drop(job)

    def _receive(self, result: Result[T] | None) -> None:
        self.result = result
        self._was_current = self.current is not None
        self._on_change()

    def _work(self, task: Task[T], job: Job) -> None:
        result, shown_at = Result(task, None, is_final=False), time.monotonic()
        try:
            for value in task.steps(job.report_and_give_way if task.gives_way else job.report):
                is_due = result.value is None or time.monotonic() - shown_at > _REFRESH_S
                result = Result(task, value, is_final=False)
                if is_due:
                    job.deliver(self._receive, result)
                    shown_at = time.monotonic()
        except Exception as error:
            job.deliver(self._receive, replace(result, is_final=True, is_stopped=True))
            if not isinstance(error, Cancelled):
                job.deliver(self._on_failure, error)
        else:
            job.deliver(self._receive, replace(result, is_final=True))
