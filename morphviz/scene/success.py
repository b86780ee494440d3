"""The segment paper's Fig. 2: each recording's success, sorted, counted in three ways."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from morphviz import bugs
from morphviz.batch.folders import Folder
from morphviz.batch.picklable import PicklableSettings
from morphviz.batch.pool import run_files
from morphviz.batch.recordings import workers_for
from morphviz.batch.scores import load_with_reference
from morphviz.detectors.declare import Points, Role, Settings, Style
from morphviz.dsp import Array
from morphviz.engine.analysis import Analysis
from morphviz.engine.jobs import Progress
from morphviz.engine.stress import Stress
from morphviz.engine.tasks import Task
from morphviz.errors import MorphvizError
from morphviz.scene.context import Context
from morphviz.scene.plots import Plot, RawTrace, Scale
from morphviz.scene.ranges import padded
from morphviz.scene.scales import zoomable
from morphviz.scene.stage_plots import GHOST_OPACITY
from morphviz.scene.traces import traces_of
from morphviz.scoring.measures import count_errors
from morphviz.workspace.pages import PanelChoice

_COUNTS = (
    ("frames with a pitch", Role.DERIVED, Style.LINE),
    ("all frames, with the median", Role.PITCH, Style.BOLD),
    ("all frames", Role.SIGNAL, Style.DASHED),
)
_EXPECTED = 1  # the count that the paper calls the one to expect in practice
_GOOD = 90  # per cent; the paper counts the recordings above it
_NO_CURVES = np.empty((len(_COUNTS), 0))


@dataclass(frozen=True)
class MeasureSuccess(Task[Array]):
    """For each way of counting, the success of the recordings from worst to best."""

    folder: Folder
    settings: Settings
    stress_key: Hashable
    stress: Stress = field(compare=False)

    def steps(self, progress: Progress) -> Iterator[Array]:
        sent, paths = PicklableSettings(self.settings), self.folder.with_references
        work, workers = partial(_successes, sent, self.stress), workers_for(paths, [sent], 2)
        outcomes = list(run_files(work, paths, workers, progress))
        if bug := next((each.error for each in outcomes if bugs.OPENING in each.error), None):
            raise MorphvizError(bug)
        # `morphviz evaluate` tells why a recording cannot be scored.
        rows = [each.result for each in outcomes if each.result]
        yield np.sort(np.reshape(rows, (-1, len(_COUNTS))), axis=0).T


def success_plot(context: Context, shown: PanelChoice, pixels: int) -> Plot:
    """Until the scores are in, the last curves stay, faint, so that a drag does not flicker."""
    workspace, folder = context.workspace, context.folder()
    title, stress = f"Success on {Folder(workspace.folder, ()).name}", workspace.stress
    task = MeasureSuccess(folder, context.settings(shown), stress.key, stress) if folder else None
    result = context.result(shown, task) if task else None
    curves = result.value if result else None
    plot = _plot(title, _NO_CURVES if curves is None else curves, pixels)
    if curves is None or (result and result.task != task):
        faint = tuple(replace(trace, opacity=GHOST_OPACITY) for trace in plot.traces)
        note = "Scoring…" if context.pending else "The recordings have not been scored."
        plot = replace(plot, title=title, traces=faint, note=note)
    x = zoomable(plot.x, "recordings", workspace.display, (plot.x.low, plot.x.high))
    low, high = context.ranges.exact((shown, "y"), (plot.y.low, plot.y.high))
    y = zoomable(replace(plot.y, low=low, high=high), shown.key, workspace.display)
    return replace(plot, x=x, y=y)


def _plot(title: str, curves: Array, pixels: int) -> Plot:
    x = Scale("recordings, worst first (%)", 0, 100)
    y = Scale("success (%)", *padded(curves.min(initial=_GOOD), 100))
    count = curves.shape[1]
    if not count:
        return Plot(title, x, y, note="No recording here has a reference.")
    edges = np.repeat(np.linspace(0, 100, count + 1), 2)[1:-1]  # one stair a recording
    raw_traces = [
        RawTrace.of(label, role, style, Points(edges, np.repeat(curve, 2)))
        for (label, role, style), curve in zip(_COUNTS, curves, strict=True)
    ]
    raw_traces.append(RawTrace.of(f"{_GOOD} %", Role.THRESHOLD, Style.LEVEL, Points(y=[_GOOD])))
    traces = tuple(trace for raw in raw_traces for trace in traces_of(raw, x, y, pixels))
    good = np.count_nonzero(curves[_EXPECTED] > _GOOD)
    return Plot(f"{title}: {good} of {count} above {_GOOD} %", x, y, traces)


def _successes(
    sent: PicklableSettings, stress: Stress, path: Path, progress: Progress
) -> tuple[float, float, float] | None:
    loaded, reference = load_with_reference(path, progress)
    settings, analysis = sent.settings, Analysis(stress.applied_to(loaded.signal))
    plain = settings.changed({"median": 1}) if "median" in settings else settings
    raw, smoothed = (
        count_errors(analysis.track(choice), reference) for choice in (plain, settings)
    )
    if not raw.voiced:
        return None
    return 100 * raw.within_hz / max(raw.voiced - raw.missed, 1), smoothed.success, raw.success
