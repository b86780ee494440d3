"""Results on standard output; messages and progress on standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from unicodedata import category

from tqdm import tqdm

_LINES_AT_ONCE = 10_000


def write_out(lines: Iterable[str]) -> None:
    """Print lines without running into a progress bar."""
    remaining = iter(lines)
    while batch := list(islice(remaining, _LINES_AT_ONCE)):
        tqdm.write("\n".join(batch), file=sys.stdout)


def printable(text: str) -> str:
    """One line, even if a file name holds a line break or a terminal's escape code."""
    return "".join(repr(c)[1:-1] if category(c) == "Cc" else c for c in text)


def complain(message: str) -> None:
    tqdm.write(f"morphviz: {printable(message)}", file=sys.stderr)


def warn(message: str) -> None:
    complain(f"warning: {message}")


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the share done. The bar shows only on a terminal."""
    layout = "{desc} {percentage:3.0f}% |{bar}| {elapsed}, {remaining} left"
    with tqdm(desc=title, total=1, bar_format=layout, leave=False, disable=None) as bar:

        def show(done: float) -> None:
            bar.update(min(done, 1) - bar.n)

        yield show
