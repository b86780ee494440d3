"""Runs one task a file on all cores, with progress and cancel."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from morphviz.bugs import explain
from morphviz.engine.jobs import Cancelled, Progress
from morphviz.errors import MorphvizError

T = TypeVar("T")
FileTask = Callable[[Path, Progress], T]

_POLL_S, _PAUSE_S = 0.1, 0.005
_RUNNING, _PAUSED, _CANCELLED = range(3)
_MOST_WORKERS = 61  # that Windows allows
_shared: dict[str, Any] = {}  # in a worker: what it shares with the parent


@dataclass(frozen=True)
class Outcome(Generic[T]):
    """A file's result, or else the sentence that says why it has none."""

    path: Path
    result: T | None = None
    error: str = ""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_files(
    task: FileTask[T], paths: Sequence[Path], workers: int, progress: Progress | None = None
) -> Iterator[Outcome[T]]:
    """Yield the outcomes in the order of `paths`. A bad file does not stop the rest.

    With several workers, `task` must be picklable.
    To cancel, raise `Cancelled` in `progress`, or close this.
    """

    def report(done: int, share: float) -> None:
        if progress:
            progress((done + share) / len(paths))

    if min(workers, len(paths)) <= 1:
        for index, path in enumerate(paths):
            yield _attempt(task, path, partial(report, index))
        return
    done, has_crashed = 0, False
    while done < len(paths):
        # A crash takes the whole pool down, so the next file runs alone to see if it is the cause.
        batch = paths[done : done + 1] if has_crashed else paths[done:]
        try:
            for outcome in _in_processes(task, batch, workers, partial(report, done)):
                done += 1
                yield outcome
        except BrokenProcessPool:
            if has_crashed:
                cause = "could not be analysed: the process crashed or ran out of memory."
                yield Outcome(paths[done], error=f"{paths[done].name} {cause}")
                done += 1
            has_crashed = not has_crashed
        else:
            has_crashed = False


def _attempt(task: FileTask[T], path: Path, progress: Progress) -> Outcome[T]:
    try:
        with redirect_stdout(sys.stderr):  # a user's print() must not end up among the results
            return Outcome(path, task(path, progress))
    except MorphvizError as error:
        return Outcome(path, error=str(error))
    except MemoryError:
        return Outcome(path, error=f"{path.name} does not fit in memory; split it into parts.")
    except Cancelled:
        raise
    except Exception as error:
        return Outcome(path, error=f"{path.name}: {explain(error)}")


def _in_processes(
    task: FileTask[T], paths: Sequence[Path], workers: int, report: Progress
) -> Iterator[Outcome[T]]:
    context = multiprocessing.get_context("spawn")  # a fork would copy Qt's threads half-way
    shares, state = context.RawArray("d", len(paths)), context.RawValue("b", _RUNNING)
    pool = ProcessPoolExecutor(
        min(workers, len(paths), _MOST_WORKERS), context, _start_worker, (shares, state)
    )
    try:
        with _interrupts_held():
            pending: list[Future[Outcome[T]]] = [
                pool.submit(_work, task, path, index) for index, path in enumerate(paths)
            ]
        pending.reverse()
        while pending:
            is_ready = bool(wait(pending[-1:], _POLL_S).done)
            state.value = _PAUSED  # `report` may wait, as it does while a slider is dragged
            report(sum(shares[:]))
            state.value = _RUNNING
            if is_ready:
                yield pending.pop().result()
    finally:
        state.value = _CANCELLED
        pool.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers inherit the signal mask, so Ctrl+C cannot catch one while it imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(shares: Any, state: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _shared.update(shares=shares, state=state)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(task: FileTask[T], path: Path, index: int) -> Outcome[T]:
    def progress(share: float) -> None:
        while _shared["state"].value == _PAUSED:
            time.sleep(_PAUSE_S)
        if _shared["state"].value == _CANCELLED:
            raise Cancelled
        _shared["shares"][index] = share

    outcome = _attempt(task, path, progress)
    progress(1)
    return outcome
