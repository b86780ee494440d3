"""Parse arguments and call what is below. Qt loads only for a window or a figure.

A command is a module of this package with `add_arguments(parser)` and `run(arguments) -> int`.
"""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from morphviz import __version__
from morphviz.bugs import explain, uncaught_errors_to
from morphviz.cli.console import complain
from morphviz.cli.importing import garbage_collection_paused
from morphviz.files.paths import matching

_DEFAULT = "window"
_COMMANDS = {
    "window": "open the window (the default)",
    "track": "write the pitch contour or the pitch marks of recordings",
    "evaluate": "score detectors against reference pitch",
    "sweep": "score every value of a parameter, or of two",
    "figure": "draw a figure or an animation, or a lesson's handout or web page",
    "detectors": "list the detectors and their parameters",
    "lessons": "list the lessons",
}
_FAILED, _MISUSED, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 130, 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        complain(f"{message}; see {self.prog} --help.")
        self.exit(_MISUSED)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Redirected output is a file like those of -o, whatever the system's code page is.
        # Not every terminal has Greek or CJK.
        encoding = None if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    uncaught: set[str] = set()

    def complain_once(message: str) -> None:
        if message not in uncaught:
            uncaught.add(message)
            complain(message)

    try:
        with uncaught_errors_to(complain_once):
            status = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:  # such as standard output on a full disk
        # To Windows, a closed pipe is an invalid argument.
        is_closed = error.errno in (errno.EPIPE, errno.EINVAL) and not error.filename
        if not is_closed:
            complain(f"{error.filename or 'Input or output failed'}: {error.strerror or error}.")
        _discard_output()
        return _PIPE_CLOSED if is_closed else _FAILED
    except Exception as error:
        complain(explain(error))
        return _FAILED
    return _FAILED if uncaught else status


def _run(words: list[str]) -> int:
    if words[:1] == ["--version"]:
        print(f"morphviz {__version__}")
        return 0
    if words and words[0] in _COMMANDS:
        name = words.pop(0)
        parser = _Parser(f"morphviz {name}", description=_COMMANDS[name], allow_abbrev=False)
    elif words and words[0].isalpha() and not os.path.lexists(words[0]):
        from morphviz.detectors.declare.parameters import unknown

        raise unknown("command or file", words[0], _COMMANDS)
    else:
        name, parser = _DEFAULT, _top_parser()
    with garbage_collection_paused():
        command = import_module(f"{__name__}.{name}")
        command.add_arguments(parser)
    arguments = parser.parse_intermixed_args(words)
    if hasattr(arguments, "files"):
        arguments.files = [match for path in arguments.files for match in matching(path)]
    status: int = command.run(arguments)
    return status


def _top_parser() -> _Parser:
    listing = "\n".join(f"  {name:<11}{summary}" for name, summary in _COMMANDS.items())
    parser = _Parser(
        "morphviz",
        description="Pitch detection made visible. Without a command, the window opens.",
        epilog=f"commands (morphviz COMMAND --help describes each):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"morphviz {__version__}")
    return parser


def _discard_output() -> None:
    """Python flushes standard output again on exit, and would report the same failure."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
