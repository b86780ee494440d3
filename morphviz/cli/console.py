"""Messages and progress, all on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm


def complain(message: str) -> None:
    """One line, even if a file name holds a line break or a terminal's escape code."""
    line = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    tqdm.write(f"morphviz: {line}", file=sys.stderr)


def warn(message: str) -> None:
    complain(f"warning: {message}")


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the share done. The bar shows only on a terminal."""
    layout = "{desc} {percentage:3.0f}% |{bar}| {elapsed}, {remaining} left"
    with tqdm(desc=title, total=1, bar_format=layout, leave=False, disable=None) as bar:

        def show(done: float) -> None:
            bar.update(done - bar.n)

        yield show
