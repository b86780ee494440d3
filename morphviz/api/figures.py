"""Figures for Python. All is computed here, and only the painting is left to another process."""

from collections.abc import Sequence
from pathlib import Path

from numpy.typing import ArrayLike

from morphviz.api.drawing_process import DrawingProcess
from morphviz.api.scores import ContourLike, reference_for
from morphviz.api.tracking import signal_of
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import Setting
from morphviz.detectors.registry import DetectorLike
from morphviz.errors import MorphvizError
from morphviz.exhibits import MORPHOLOGY
from morphviz.files.atomic import atomic_write
from morphviz.files.paths import PathLike
from morphviz.scene.composer import Composer
from morphviz.scene.figure_content import FigureContent, showing_stretch
from morphviz.scene.scene import Request
from morphviz.sweeps.grid import Grid
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.maps import with_map
from morphviz.workspace.pages import COMPARE, OPENING_DETECTOR
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.swept import parse_swept

_SUFFIXES = ".png", ".svg", ".pdf"
_SAMPLES = Recording(Path("The samples"))  # a caption begins with this name; no file is read

_drawing_process = DrawingProcess()


class Figure:
    """What `morphviz.figure` gives. It shows itself in Jupyter."""

    def __init__(self, content: FigureContent) -> None:
        self._content = content

    def save(self, path: PathLike) -> None:
        """As PNG, SVG or PDF, by the end of the name."""
        path = Path(path)
        if path.suffix.lower() not in _SUFFIXES:
            raise MorphvizError(f"{path.name} cannot be drawn: end its name in .png, .svg or .pdf.")
        drawn = _drawing_process.draw(self._content, path.suffix)
        with atomic_write(path) as file:
            file.write(drawn)

    def _repr_png_(self) -> bytes:
        return _drawing_process.draw(self._content, ".png")

    def __repr__(self) -> str:
        return f"<morphviz figure: {self._content.caption}>"


def figure(
    samples: ArrayLike,
    rate: float,
    detector: DetectorLike = OPENING_DETECTOR,
    preset: str = "paper",
    *,
    start: float | None = None,
    end: float | None = None,
    over: str | Sequence[str] | None = None,
    reference: ContourLike | None = None,
    **parameters: Setting,
) -> Figure:
    """The figure that `morphviz figure` draws: the contour, and the stages at one moment.

    A stretch from `start` to `end` of up to 0.25 s fills the waveforms, and a longer one the
    contour. `over`, a name or "NAME=FROM:TO", adds that parameter's map. `detector` is as for
    `track`, or "morphology" or "compare".
    """
    workspace = _on_page(detector)
    for name in workspace.detectors:
        workspace = workspace.with_preset(name, preset)
    workspace = workspace.with_values(workspace.on_page.detector.name, parameters)
    if over is not None:
        workspace = _with_map(workspace, over)
    signal = signal_of(samples, rate)
    truth = reference_for(signal, reference)
    request = Request(workspace, LoadedRecording(None, signal, signal.duration, truth))
    request = showing_stretch(request, start, end)
    return Figure(FigureContent.of(Composer().final_scene(request)))


def _on_page(wanted: DetectorLike) -> Workspace:
    workspace = Workspace(_SAMPLES)
    if isinstance(wanted, str) and wanted in (MORPHOLOGY.name, COMPARE):
        return workspace.with_page(wanted)
    detector = DETECTORS.find(wanted)
    if not workspace.has(detector):
        if DETECTORS.is_taken(detector.name):  # as with a student's own function `yin`
            detector = detector.renamed(f"my-{detector.name}")
        workspace = workspace.with_detector(detector)
    return workspace.with_page(detector.name)


def _with_map(workspace: Workspace, over: str | Sequence[str]) -> Workspace:
    texts = [over] if isinstance(over, str) else over
    if not (isinstance(texts, Sequence) and all(isinstance(text, str) for text in texts)):
        raise MorphvizError(
            'A figure takes over as a name or a range, such as "M" or "M=21:201", or a list of two.'
        )
    swept = parse_swept(texts, workspace.active.detector)
    Grid.over(swept, workspace.active, workspace.stress).check()
    return with_map(workspace, swept, is_of_folder=False)
