"""What all maps share: the grid in view, its axes, the task's result, and the title."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from morphviz.detectors.declare import Number, Points, Style
from morphviz.dsp import Array
from morphviz.engine.jobs import Progress
from morphviz.engine.tasks import Task
from morphviz.files.paths import stamp
from morphviz.scene.context import Context
from morphviz.scene.plots import PINNED, Overlay, Plot, RawTrace, Scale, Tone, Trace
from morphviz.scene.scales import zoomable
from morphviz.scene.traces import traces_of
from morphviz.sweeps.axes import SweepAxis
from morphviz.sweeps.errors import CountErrors
from morphviz.sweeps.files import SweepFile
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.pieces import Focus, Source
from morphviz.sweeps.standard import Standard
from morphviz.sweeps.tables import Table, error_table, of_one_recording
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.swept import Swept

T = TypeVar("T")

STALE_OPACITY = 0.3
STILL_LOADING = "The map follows when the whole recording is there."


def task_name(shown: PanelChoice, role: str = "") -> Hashable:
    """Of a map's own task; or, with a `role`, of one for its ghost."""
    return shown, role


class Known(NamedTuple, Generic[T]):
    """A task's result as far as it has come, or else the last one, which is stale."""

    value: T | None = None
    is_stale: bool = False
    is_final: bool = False
    is_stopped: bool = False

    @property
    def is_complete(self) -> bool:
        return self.is_final and not (self.is_stale or self.is_stopped)

    @property
    def state(self) -> str:
        """For the title."""
        if self.is_stale and self.value is not None:
            return " (out of date)"
        return " (stopped; S goes on)" if self.is_stopped and not self.is_stale else ""


@dataclass(frozen=True, eq=False)
class Ghost:
    label: str
    grid: Grid
    ffe: Array

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Ghost)
            and (self.label, self.grid) == (other.label, other.grid)
            and np.array_equal(self.ffe, other.ffe, equal_nan=True)
        )


@dataclass(frozen=True)
class MapSetup:
    context: Context
    shown: PanelChoice
    grid: Grid
    scales: tuple[Scale, ...]  # one for each of the grid's axes

    @classmethod
    def of(cls, context: Context, shown: PanelChoice) -> "MapSetup":
        """Zooming into an axis narrows the values that are tried, which refines the map."""
        settings, stress = context.settings(shown), context.workspace.stress
        whole = Grid.over(shown.over, settings, stress)
        scales = tuple(_scale(context, shown, axis) for axis in whole.axes)
        over = tuple(map(_narrowed, shown.over, whole.axes, scales))
        grid = whole if over == shown.over else Grid.over(over, settings, stress)
        if len(over) > 1:  # its few cells are named by their values
            scales = tuple(map(_with_stops, scales, grid.axes))
        elif grid.axes[0].has_every_stop:
            scales = (_with_stops(scales[0], grid.axes[0]),)
        return cls(context, shown, grid, scales)

    def known(self, task: Task[T] | None, role: str = "") -> Known[T]:
        result = self.context.result(task_name(self.shown, role), task) if task else None
        if result is None:
            return Known()
        return Known(result.value, result.task != task, result.is_final, result.is_stopped)

    def source(self) -> Source | None:
        """None while the recording is loading, or is being made."""
        context = self.context
        if not context.analysis.signal.is_complete:
            return None
        estimator = context.recording.reference_of.estimator
        standard = Standard.for_grid(self.grid, context.reference, estimator)
        return Source(context.unstressed, standard, context.analysis.signal)

    def table(self) -> Callable[[Progress], Table]:
        """The open recording's errors with every measure, of the selection if there is one."""
        source, span = self.source(), self.context.view.selection
        name, grid = self.context.workspace.recording.name, self.grid

        def count(progress: Progress) -> Table:
            assert source
            errors = CountErrors(grid, source, span).run(progress)
            return error_table(of_one_recording(errors, name, source.standard))

        return count

    def focus(self) -> Focus:
        span = self.context.view.range
        focus = self.context.answers.get("focus", None, lambda: Focus(span))
        focus.span = span
        return focus

    def ghost(
        self,
        task_of: Callable[["MapSetup"], Task[Any] | None],
        errors_of: Callable[[Any], tuple[Grid, Array]],
        is_of_recording: bool = True,
    ) -> Ghost | None:
        """The errors under the pinned settings; on the last recording, if there has been one."""
        pinned, pin = self.context.pinned, self.context.workspace.pin
        if not (pinned and pin):
            return None
        grid = Grid.of(self.grid.axes, pinned.settings(self.shown), pinned.workspace.stress)
        if is_of_recording and (last := pin.recording) and last.path:
            swept = self.known(SweepFile(grid, last, stamp(last.path)), "last recording")
            if not (swept.value and swept.value.files and swept.is_complete):
                return None
            against = f" against {swept.value.standard}" if swept.value.is_estimate else ""
            return Ghost(f"{PINNED}: {last.name}{against}", grid, swept.value.pooled.ffe)
        # Named even while it equals the live task, whose result it then takes over for free.
        known = self.known(task_of(replace(self, context=pinned, grid=grid)), PINNED)
        if grid == self.grid or not known.is_complete:
            return None
        return Ghost(PINNED, *errors_of(known.value))

    def title(self, known: Known[Any], scope: str = "", against: str = "") -> str:
        idle = " and ".join(axis.parameter.label for axis in self.grid.without_effect)
        is_of_level = [axis.name for axis in self.grid.axes if axis.is_stress] == ["snr"]
        trial = next(filter(None, self.grid.trials), None) if is_of_level else None
        parts = [
            self.shown.title(self.context.workspace.page) + scope,
            f"with {trial.stress.noise_in_words()}" if trial else "",
            against and f"against {against}",
            idle and f"but with these settings {idle} can have no effect",
        ]
        return ", ".join(filter(None, parts)) + known.state

    def present_place(self, index: int = 0) -> float:
        axis = self.grid.axes[index]
        value = self.grid.present(axis)
        return math.nan if value is None else axis.place(value)

    def with_present(self, plot: Plot) -> Plot:
        """The only part that a drag of the swept parameter changes."""
        level = self.present_place()

        def line(on: Plot, label: str = "") -> tuple[Trace, ...]:
            """As a level, it repaints only the band that it lies in."""
            x, y = np.array([[on.x.low, on.x.high, np.nan], [level, level, np.nan]])
            return () if math.isnan(level) else (Trace(label, Overlay.CHOSEN, Style.LEVEL, x, y),)

        traces = line(plot, "present value" if len(self.scales) == 1 else "present values")
        if len(self.scales) > 1:
            across = Points([self.present_place(1)] * 2, [plot.y.low, plot.y.high])
            traces += drawn("", Overlay.CHOSEN, Style.BOLD, across, plot)
        side = plot.side and replace(plot.side, traces=plot.side.traces + line(plot.side))
        return replace(plot, traces=plot.traces + traces, side=side)


def drawn(
    label: str, tone: Tone, style: Style, points: Points, plot: Plot, pixels: int = 1000
) -> tuple[Trace, ...]:
    """The crosshair does not read these; a map's cells say more."""
    traces = traces_of(RawTrace.of(label, tone, style, points), plot.x, plot.y, pixels)
    return tuple(replace(trace, raw=None) for trace in traces)


def legend_entry(label: str, tone: Tone, style: Style, opacity: float = 1) -> Trace:
    return Trace(label, tone, style, np.empty(0), np.empty(0), opacity)


def _scale(context: Context, shown: PanelChoice, axis: SweepAxis) -> Scale:
    parameter, low, high = axis.parameter, float(axis.edges[0]), float(axis.edges[-1])
    if not isinstance(parameter, Number):
        names = tuple(map(axis.text, axis.values))
        return Scale(" ", low, high, names=names)  # the names need the label's room
    label = f"{parameter.label} ({parameter.unit})" if parameter.unit else parameter.label
    scale = Scale(label, low, high, axis.is_logarithmic)
    return zoomable(scale, f"{shown.detector}/map/{axis.name}", context.display, (low, high))


def _with_stops(scale: Scale, axis: SweepAxis) -> Scale:
    return scale if scale.names else replace(scale, stops=tuple(map(float, axis.values)))


def _narrowed(swept: Swept, axis: SweepAxis, scale: Scale) -> Swept:
    if not scale.key or (scale.low, scale.high) == scale.usual:
        return swept
    return replace(swept, ends=(float(axis.value_at(scale.low)), float(axis.value_at(scale.high))))
