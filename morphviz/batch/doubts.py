"""What is doubtful in a recording's contour, and a cache of that which outlasts the window.

It is the detector's own doubt. The user's work is taken off afterwards, and so costs no analysis.
"""

import hashlib
import os
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
import platformdirs

from morphviz.contour import Track
from morphviz.detectors.declare import Settings
from morphviz.detectors.registry import OURS
from morphviz.dsp import FRAME_RATE, Array
from morphviz.engine.analysis import Analysis
from morphviz.engine.evidence import gather_evidence
from morphviz.engine.jobs import Progress, part_of
from morphviz.engine.signal import Signal
from morphviz.files.examples import PACKAGE
from morphviz.files.paths import stamp
from morphviz.scoring.doubt.model import doubted
from morphviz.scoring.doubt.stretches import doubtful_stretches
from morphviz.workspace.work import Work

_TRACKING_SHARE = 0.15
_KEPT_S = 60 * 24 * 3600


@dataclass(frozen=True, eq=False)
class Doubts:
    channel: int
    f0: Array
    doubt: Array  # of each frame
    stretches: Array  # a row each: the first frame, and the one after the last
    fitting_range: str  # empty unless much of the voice lies outside Fmin–Fmax

    @classmethod
    def of(cls, signal: Signal, channel: int, settings: Settings, progress: Progress) -> "Doubts":
        analysis = Analysis(signal)
        track = analysis.track(settings, progress=part_of(progress, 0, _TRACKING_SHARE))
        evidence = gather_evidence(
            analysis, part_of(progress, _TRACKING_SHARE, 1 - _TRACKING_SHARE)
        )
        contour = doubted(track, evidence)
        found, _ = doubtful_stretches(contour, evidence, len(track.f0))
        stretches = np.array([(s.first, s.first + len(s.found)) for s in found], int).reshape(-1, 2)
        misfit = evidence.voice.misfit(settings["fmin"], settings["fmax"])
        return cls(
            channel, track.f0, contour.doubt, stretches, misfit.fitting_text if misfit else ""
        )

    def left_by(self, work: Work) -> tuple[float, int]:
        """The error that is still to be expected, in per cent, and the doubts that are open."""
        is_settled = work.settled(Track(np.arange(len(self.f0)) / FRAME_RATE, self.f0))
        before, (first, stop) = np.append(0, is_settled.cumsum()), self.stretches.T
        is_open = 2 * (before[stop] - before[first]) <= stop - first
        return 100 * float((self.doubt * ~is_settled).mean()), int(is_open.sum())


def cache_file(sound: Path, settings: Settings) -> Path | None:
    """Another as soon as the sound changes. None for a detector whose code may change unseen."""
    if settings.detector.name not in OURS:
        return None
    key = _code_stamp(), os.path.realpath(sound), stamp(sound), settings.detector.name
    name = hashlib.sha256(ascii((key, sorted(settings.items()))).encode()).hexdigest()[:32]
    return _folder() / f"{name}.npz"


def read_cached(file: Path) -> Doubts | None:
    try:
        with file.open("rb") as opened, np.load(opened) as kept:
            arrays = kept["f0"], kept["doubt"], kept["stretches"]
            return Doubts(int(kept["channel"]), *arrays, str(kept["fitting_range"]))
    except (OSError, ValueError, KeyError, EOFError, BadZipFile):  # it is merely computed again
        return None


def write_cached(file: Path, doubts: Doubts) -> None:
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        np.savez(file, **vars(doubts))


def prune_cache() -> None:
    with suppress(OSError):
        for file in _folder().glob("*.npz"):
            if time.time() - file.stat().st_mtime > _KEPT_S:
                file.unlink()


def _folder() -> Path:
    return platformdirs.user_cache_path("morphviz", appauthor=False) / "doubts"


@cache
def _code_stamp() -> str:
    """Another release, or an edited checkout, may find other doubts."""
    files = sorted(file for file in PACKAGE.rglob("*") if file.suffix in (".py", ".json"))
    return hashlib.sha256(ascii([stamp(file) for file in files]).encode()).hexdigest()
