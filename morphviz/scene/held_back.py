"""A scene while a lesson's question is open, with nothing in it that gives the answer away."""

from dataclasses import replace

from morphviz.detectors.declare import Role
from morphviz.scene.plots import Plot, Trace
from morphviz.scene.scene import Placed, Scene
from morphviz.teaching.lessons import Step


def while_asking(scene: Scene, step: Step) -> Scene:
    """Axes stay as they are, so that the answer appears in place."""
    if (question := step.question) is None:
        return scene
    workspace, listed = scene.request.workspace, enumerate(step.workspace.chosen_panels, 1)
    waiting = [shown for number, shown in listed if number in question.panels]

    def panel(placed: Placed) -> Placed:
        if placed.shown in waiting:
            return replace(placed, plot=_blank(placed.plot, placed.shown.title(workspace.page)))
        return replace(placed, plot=_without(placed.plot, question.curves))

    contour = _without(scene.contour, question.curves)
    if question.contour:
        contour = _blank(contour, workspace.active.detector.title)
    return replace(scene, contour=contour, panels=tuple(map(panel, scene.panels)), status="")


def _blank(plot: Plot, title: str) -> Plot:
    """`title` has no score in it. A contour keeps its reference, as something to guess against."""
    is_contour = plot.x.is_time and plot.y.is_logarithmic and not plot.side
    kept = tuple(trace for trace in plot.traces if is_contour and trace.tone is Role.REFERENCE)
    image = plot.image if plot.image and plot.image.is_backdrop else None
    side = plot.side and Plot("", plot.side.x, plot.side.y)
    return replace(
        plot,
        title=f"{title}: ?",
        traces=kept,
        image=image,
        note="" if kept else "?",
        side=side,
        cells=None,
    )


def _without(plot: Plot, curves: tuple[str, ...]) -> Plot:
    def is_kept(trace: Trace) -> bool:
        return {trace.label, trace.raw and trace.raw.label}.isdisjoint(curves)

    return replace(plot, traces=tuple(filter(is_kept, plot.traces)))
