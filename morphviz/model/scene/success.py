"""The segment paper's Fig. 2: each recording's success, sorted, in three readings."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from morphviz.detectors.declare import Points, Role, Settings, Style
from morphviz.errors import MorphvizError
from morphviz.files.examples import EXAMPLES
from morphviz.files.references import find_reference, read_reference
from morphviz.files.sound import open_sound
from morphviz.model.analysis import Analysis
from morphviz.model.batch import find_sounds
from morphviz.model.scene.plots import Plot, Scale
from morphviz.model.scene.ranges import padded
from morphviz.model.scene.traces import Sketch, traces_of
from morphviz.model.signal import Signal
from morphviz.scoring.measures import tally

_READINGS = (
    ("without unvoiced frames", Role.DERIVED, Style.LINE),
    ("with the median", Role.PITCH, Style.BOLD),
    ("all frames, no median", Role.SIGNAL, Style.DASHED),
)
_REMEMBERED = 8


class SuccessCurves:
    def __init__(self) -> None:
        self._measured: dict[tuple[Settings, Path | None], list[tuple[float, float, float]]] = {}

    def measure(self, settings: Settings, folder: Path | None) -> Iterator[None]:
        """Score the folder's recordings, or the examples, yielding after each one."""
        if (settings, folder) in self._measured:
            return
        rows = []
        for path in find_sounds(folder) if folder else [example.path for example in EXAMPLES]:
            if row := _readings(path, settings):
                rows.append(row)
            yield
        self._measured = dict(list(self._measured.items())[-_REMEMBERED:])
        self._measured[settings, folder] = rows

    def plot(self, settings: Settings, folder: Path | None) -> Plot:
        rows = self._measured.get((settings, folder))
        curves = np.sort(np.reshape(rows or [], (-1, len(_READINGS))), axis=0)
        ranks = np.arange(1, len(curves) + 1)
        x = Scale("recordings, sorted", 0.5, len(curves) + 0.5 if rows else 1.5)
        y = Scale("success (%)", *padded(min(curves.min(initial=100), 90), 100))
        traces = [
            trace
            for (label, role, style), curve in zip(_READINGS, curves.T, strict=True)
            for trace in traces_of(Sketch.of(label, role, style, Points(ranks, curve)), x, y, 1000)
        ]
        note = "Scoring…" if rows is None else "" if rows else "No recording here has a reference."
        title = f"Success on {folder.name if folder else 'the synthetic examples'}"
        return Plot(title, x, y, tuple(traces), note=note)


def _readings(path: Path, settings: Settings) -> tuple[float, float, float] | None:
    """None for a recording that cannot be scored; `morphviz evaluate` tells why."""
    reference_path = find_reference(path)
    if reference_path is None:
        return None
    try:
        reference, sound = read_reference(reference_path), open_sound(path)
        analysis = Analysis(Signal.from_chunks(sound.chunks(), sound.rate, sound.frames))
    except MorphvizError:
        return None
    plain = settings.changed({"median": 1}) if "median" in settings else settings
    raw, smoothed = (tally(analysis.track(choice), reference) for choice in (plain, settings))
    if not raw.voiced:
        return None
    return 100 * raw.within_hz / max(raw.voiced - raw.missed, 1), smoothed.success, raw.success
