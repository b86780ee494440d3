"""How a long export reports progress and failures, and reaches the thread that may paint."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol, TypeVar

from morphviz.errors import MorphvizError

T = TypeVar("T")


class ExportProgress(Protocol):
    """What an export needs of its caller. The window's `Job` has these methods."""

    def report(self, progress: float) -> None:
        """Show the share that is done, from 0 to 1, and then `check`."""

    def check(self) -> None:
        """Raise if the user has cancelled the export."""

    def on_gui(self, call: Callable[[], T]) -> T:
        """Run `call` on the GUI thread, which alone may paint, and wait for its result."""

    def deliver(self, receiver: Callable[[], None]) -> None:
        """Like `on_gui`, but it does not wait, and is done after a cancel too."""


@dataclass(frozen=True)
class CommandProgress:
    """The `ExportProgress` of `morphviz figure`, which has one thread and ends on Ctrl+C."""

    show: Callable[[float], None]

    def report(self, progress: float) -> None:
        self.show(progress)

    def check(self) -> None:
        pass

    def on_gui(self, call: Callable[[], T]) -> T:
        return call()

    def deliver(self, receiver: Callable[[], None]) -> None:
        receiver()


@contextmanager
def at_step(number: int, of: int) -> Iterator[None]:
    """Put the step's number in front of an error, such as that its recording is missing."""
    try:
        yield
    except MorphvizError as error:
        raise MorphvizError(f"Step {number}: {error}" if of > 1 else str(error)) from None
