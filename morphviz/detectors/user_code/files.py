"""A detector from a Python file. Reading one runs its code, so only do that when the user asks."""

import codecs
import importlib
import inspect
import itertools
import os
import sys
from pathlib import Path
from types import ModuleType

from morphviz.detectors.declare import Detector, Pipeline, Stage
from morphviz.detectors.declare.detector import Source
from morphviz.detectors.declare.guards import code_error
from morphviz.detectors.user_code.functions import detector_of
from morphviz.errors import MorphvizError

SUFFIX = ".py"

_LARGEST_BYTES = 10_000_000
_versions = itertools.count()
_neighbours: dict[Path, dict[str, Path]] = {}  # the modules beside a file that it has imported


def read_source(path: Path) -> Source:
    path = Path(os.path.realpath(path))  # one file has one name, however it is reached
    try:
        if path.is_file() and path.stat().st_size <= _LARGEST_BYTES:
            return Source(path, path.read_bytes())
        cause = "is no Python file of up to 10 MB" if path.exists() else "does not exist"
    except OSError as error:
        cause = f"cannot be read: {error.strerror}"
    raise MorphvizError(f"The detector {path} {cause}.")


def run_source(source: Source) -> Detector:
    """The detector that the code defines. Each run makes new stages, so no cache mixes them."""
    path = source.path
    module = ModuleType(f"morphviz_own_{next(_versions)}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses look their module up there
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))  # last, so that a file there hides no library
    for name in _neighbours.get(path, ()):
        sys.modules.pop(name, None)
    importlib.invalidate_caches()
    # Bytecode is dated to the second, so it could hide a quick edit of a file beside this one.
    before, wrote_none, sys.dont_write_bytecode = set(sys.modules), sys.dont_write_bytecode, True
    try:
        exec(compile(_text_or_bytes(source.code), path, "exec", dont_inherit=True), vars(module))
        return declared_in(module, path.stem).renamed(source=source)
    except (Exception, SystemExit) as error:
        raise code_error(error, str(path)) from error
    finally:
        sys.dont_write_bytecode = wrote_none
        del sys.modules[module.__name__]
        _neighbours.setdefault(path, {}).update(_imported_from(path.parent, before))


def _text_or_bytes(code: bytes) -> str | bytes:
    """Python reads the encodings that it knows by itself, but not Notepad's UTF-16."""
    is_utf16 = code.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return code.decode("utf-16") if is_utf16 else code


def file_of(pipeline: Pipeline) -> Path | None:
    """The file of a user's detector; None for anything else."""
    return pipeline.source.path if isinstance(pipeline, Detector) and pipeline.source else None


def watched_files(path: Path) -> list[Path]:
    """A detector's file, and the files beside it that it imported when it last ran."""
    return [path, *_neighbours.get(path, {}).values()]


def _imported_from(folder: Path, before: set[str]) -> dict[str, Path]:
    new = {name: sys.modules.get(name) for name in set(sys.modules) - before}
    files = {name: getattr(module, "__dict__", {}).get("__file__") for name, module in new.items()}
    paths = {name: Path(file) for name, file in files.items() if isinstance(file, str)}
    return {name: path for name, path in paths.items() if path.parent == folder}


def declared_in(module: ModuleType, name: str) -> Detector:
    """A module's `DETECTOR`, its only `Detector`, or its function `pitch`."""
    members = vars(module)
    staged = {member for member in members.values() if isinstance(member, Detector)}
    if isinstance(found := members.get("DETECTOR"), Detector):
        return found
    if len(staged) == 1:
        return staged.pop()
    if callable(function := members.get("pitch")) and not staged:
        return detector_of(function, name)
    raise MorphvizError(_what_is_missing(module, len(staged)))


def _what_is_missing(module: ModuleType, detectors: int) -> str:
    if detectors:
        return f"The file has {detectors} detectors; call the one to use DETECTOR."
    members = vars(module)
    if stages := [name for name, member in members.items() if isinstance(member, Stage)]:
        return (
            'The stages need a last line, such as DETECTOR = Detector("mine", '
            f"[front_end(), {', '.join(stages)}, peak_ending({stages[-1]})])."
        )
    functions = [
        name
        for name, member in members.items()
        if inspect.isfunction(member) and member.__module__ == module.__name__
    ]
    cure = f"; is {functions[-1]} meant to be pitch?" if functions else "."
    return f"The file must define def pitch(samples, rate, …), or DETECTOR = Detector(…){cure}"
