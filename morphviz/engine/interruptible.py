"""Waiting for a user's code only as long as its result is wanted. It may be slow, or never end."""

import ctypes
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from contextvars import ContextVar
from typing import Any, Self, TypeVar

from morphviz.engine.jobs import Cancelled

T = TypeVar("T")

_GRACE_S = 0.25  # a call this short is finished, or a drag would never show a picture
_POLL_S = 0.02
_current: ContextVar["InterruptibleRunner | None"] = ContextVar("runner", default=None)


class _Interrupt(BaseException):
    """Ends a call as Ctrl+C would."""


class _Call:
    def __init__(self, key: Hashable, work: Callable[[], Any]) -> None:
        self.key = key
        self.outcome: Future[Any] = Future()
        self._is_working, self._lock = True, threading.Lock()
        self._thread = threading.Thread(
            target=self._run, args=[work], name="user code", daemon=True
        )
        self._thread.start()

    def _run(self, work: Callable[[], Any]) -> None:
        try:
            try:
                self.outcome.set_result(work())
            except Exception as error:
                self.outcome.set_exception(error)
            finally:
                with self._lock:
                    self._is_working = False
        except _Interrupt:
            pass

    def interrupt(self) -> None:
        with self._lock:
            if self._is_working and self._thread.ident:
                thread = ctypes.c_ulong(self._thread.ident)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Interrupt))


class InterruptibleRunner:
    """Inside its `with` block, users' code runs on another thread, so that waiting can stop.

    A call that was cancelled goes on, because the next request often needs the same result. It is
    interrupted when a different call starts, or by `drop`.
    """

    def __init__(self, is_cancelled: Callable[[], bool]) -> None:
        self._is_cancelled = is_cancelled
        self._call: _Call | None = None

    def __enter__(self) -> Self:
        self._token = _current.set(self)
        return self

    def __exit__(self, *exception: object) -> None:
        _current.reset(self._token)
        self.drop()

    def drop(self) -> None:
        if self._call:
            self._call.interrupt()
        self._call = None

    def run(self, work: Callable[[], T], key: Hashable) -> T:
        if key is None or self._call is None or self._call.key != key:
            self.drop()
            self._call = _Call(key, work)
            wait([self._call.outcome], _GRACE_S)
        outcome: Future[T] = self._call.outcome
        while not wait([outcome], _POLL_S).done:
            if self._is_cancelled():
                raise Cancelled
        self._call = None
        return outcome.result()


def run_interruptibly(work: Callable[[], T], key: Hashable = None) -> T:
    """The result of `work`, or `Cancelled`. Equal keys promise equal results."""
    runner = _current.get()
    return runner.run(work, key) if runner else work()
