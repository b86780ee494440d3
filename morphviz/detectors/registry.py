"""The installed detectors by name: ours, and those of packages with our entry point."""

import os
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from types import ModuleType
from typing import Any

from morphviz.detectors.declare import Detector
from morphviz.detectors.declare.parameters import unknown
from morphviz.detectors.user_code.files import SUFFIX, declared_in, read_source, run_source
from morphviz.detectors.user_code.functions import detector_of
from morphviz.errors import MorphvizError

GROUP = "morphviz.detectors"
# What a user can give for a detector: a name, a file or its module, a function, or the thing itself
DetectorLike = str | os.PathLike[str] | Callable[..., Any] | Detector | ModuleType

OURS = {
    "morph-time": "morphviz.methods.morph_time",
    "morph-spectrum": "morphviz.methods.morph_spectrum",
    "area": "morphviz.methods.area",
    "segment-path": "morphviz.methods.segment_path",
    "consensus": "morphviz.methods.consensus",
    "autoc": "morphviz.methods.autoc",
    "cepstrum": "morphviz.methods.cepstrum",
    "yin": "morphviz.methods.yin",
    "sift": "morphviz.methods.sift",
    "amdf": "morphviz.methods.amdf",
    "pproc": "morphviz.methods.pproc",
    "dard": "morphviz.methods.dard",
    "lpc": "morphviz.methods.lpc",
}
_NO_DETECTORS = ("compare", "morphology", "voice-lab", "stress")  # a workspace uses these names


class Registry(Mapping[str, Detector]):
    """Each is imported when it is first asked for. A package that is broken is left out."""

    def __init__(self) -> None:
        self._loaded: dict[str, Detector] = {}
        self._failures: dict[str, str] = {}

    def __getitem__(self, name: str) -> Detector:
        if name not in self._loaded and name not in self._failures:
            if name in OURS:
                self._loaded[name] = _loaded(EntryPoint(name, OURS[name], GROUP))
            else:
                self._load_package(self._packages[name])
        return self._loaded[name]

    def __iter__(self) -> Iterator[str]:
        yield from OURS
        yield from (name for name in self._packages if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def problems(self) -> list[str]:
        """Why packages were left out, a sentence each."""
        list(self)
        return list(self._failures.values())

    def is_taken(self, name: str) -> bool:
        return name in OURS or name in _NO_DETECTORS or name in self._packages

    def find(self, wanted: DetectorLike) -> Detector:
        """The detector that a user has given. A file is run, and is not kept here."""
        if isinstance(wanted, Detector):
            return wanted
        if isinstance(wanted, ModuleType):
            return declared_in(wanted, wanted.__name__.rpartition(".")[2])
        if callable(wanted):
            return detector_of(wanted)
        if is_file_name(wanted):
            detector = run_source(read_source(Path(wanted)))
            is_taken = self.is_taken(detector.name)  # as with a student's own yin.py
            return detector.renamed(detector.name + SUFFIX) if is_taken else detector
        if isinstance(wanted, tuple):
            raise MorphvizError("The detector must be the function, not its result: leave out (…).")
        if isinstance(wanted, str) and wanted in self:
            return self[wanted]
        if failure := self._failures.get(str(wanted)):
            raise MorphvizError(failure)
        if os.path.isfile(file := f"{wanted}{SUFFIX}"):  # noqa: PTH113  Path raises on a long name
            raise MorphvizError(f"There is no detector {wanted!r}; to run the file, write {file}.")
        raise unknown("detector", wanted, [*self, f"FILE{SUFFIX}"])

    @cached_property
    def _packages(self) -> dict[str, EntryPoint]:
        found: dict[str, EntryPoint] = {}
        for entry in sorted(entry_points(group=GROUP), key=lambda entry: entry.name):
            if entry.name in (*OURS, *_NO_DETECTORS, *found):
                self._leave_out(entry, entry.value, "its name is taken")
            else:
                found[entry.name] = entry
        return found

    def _load_package(self, entry: EntryPoint) -> None:
        try:
            self._loaded[entry.name] = _loaded(entry)
        except (Exception, SystemExit) as error:
            self._leave_out(entry, entry.name, f"{type(error).__name__}: {error}".rstrip("."))

    def _leave_out(self, entry: EntryPoint, key: str, cause: str) -> None:
        self._failures[key] = f"The detector {entry.name} ({entry.value}) is left out: {cause}."


def is_file_name(wanted: object) -> bool:
    is_text = isinstance(wanted, str) and wanted.lower().endswith(SUFFIX)
    return is_text or isinstance(wanted, os.PathLike)


def _loaded(entry: EntryPoint) -> Detector:
    """An entry point names a module, a `Detector` or a plain function."""
    found = entry.load()
    if isinstance(found, ModuleType):
        found = declared_in(found, entry.name)
    detector = found if isinstance(found, Detector) else detector_of(found, entry.name)
    return detector if detector.name == entry.name else detector.renamed(entry.name)
