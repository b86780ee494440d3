"""Quicker imports, for a quicker start."""

import builtins
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def garbage_collection_paused() -> Iterator[None]:
    """Imports make objects that last, and searching them for garbage takes a tenth of the start."""
    was_enabled, modules = gc.isenabled(), len(sys.modules)
    gc.disable()
    try:
        yield
    finally:
        if len(sys.modules) > modules:
            gc.freeze()  # or the next collection would search them after all
        if was_enabled:
            gc.enable()


@contextmanager
def import_hook_undone() -> Iterator[None]:
    """For the first import of PySide, which would then read the source of every later module.

    It looks there for users of `from __feature__ import`, and we have none.
    """
    plain_import = builtins.__import__
    try:
        yield
    finally:
        builtins.__import__ = plain_import
