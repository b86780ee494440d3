"""Undo and redo over frozen states."""

import itertools
from collections import deque
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

T = TypeVar("T")

_DEPTH = 500
_clock = itertools.count(1)  # shared, so that the changes of two histories can be put in order


class History(Generic[T]):
    def __init__(self) -> None:
        self._past: deque[tuple[int, T]] = deque(maxlen=_DEPTH)
        self._future: list[T] = []
        self._gesture: Hashable = None

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @property
    def newest(self) -> int:
        """When the change that undo would take back was made; 0 if there is none."""
        return self._past[-1][0] if self._past else 0

    def record(self, before: T, gesture: Hashable = None) -> None:
        """Note the state before a change. All changes of one gesture, such as a drag, are one."""
        if gesture is None or gesture != self._gesture:
            self._past.append((next(_clock), before))
        self._gesture = gesture
        self._future.clear()

    def revise(self, change: Callable[[T], T]) -> None:
        """Change every state, past and future."""
        self._past = deque(((when, change(state)) for when, state in self._past), _DEPTH)
        self._future = [change(state) for state in self._future]

    def undo(self, now: T) -> T:
        self._gesture = None
        self._future.append(now)
        return self._past.pop()[1]

    def redo(self, now: T) -> T:
        self._gesture = None
        self._past.append((next(_clock), now))
        return self._future.pop()
