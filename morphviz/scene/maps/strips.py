"""The error along a slider: a sweep of its parameter, with the others as they are."""

from morphviz.detectors.declare import Detector
from morphviz.engine.stress import STRESS
from morphviz.scene.scene import Scene
from morphviz.sweeps.errors import CountErrors
from morphviz.sweeps.grid import Grid
from morphviz.sweeps.pieces import Source
from morphviz.sweeps.standard import Standard
from morphviz.workspace.swept import Swept
from morphviz.workspace.view import Span

_LONGEST_S = 30  # nobody has asked for this work, so it is bounded


def strip_task(scene: Scene, owner: str, name: str) -> CountErrors | None:
    """None where no error can be claimed. `owner` is a detector, or the stress."""
    workspace, recording, is_stress = scene.request.workspace, scene.recording, owner == STRESS
    settings = workspace.active if is_stress else workspace.settings.get(owner)
    if not (settings and isinstance(settings.detector, Detector) and recording.signal.is_complete):
        return None
    is_long = recording.duration > _LONGEST_S  # a stress would be applied to all of it
    if workspace.recording.contour(settings.detector.name) or (is_long and is_stress):
        return None
    if not (is_stress or name in settings):
        return None
    grid = Grid.over([Swept(name, is_stress)], settings, workspace.stress)
    standard = Standard.for_grid(grid, recording.reference, recording.reference_of.estimator)
    if standard.is_own or grid.without_effect or grid.present(grid.axes[0]) is None:
        return None
    span = scene.view.selection or (scene.view.range if is_long else None)
    if span and span.length > _LONGEST_S:
        span = Span.around(span.centre, _LONGEST_S)
    return CountErrors(grid, Source(scene.unstressed, standard, recording.signal), span)


def strip_scope(task: CountErrors) -> str:
    span = f" from {task.span.start:.2f} to {task.span.end:.2f} s" if task.span else ""
    return f"{span}, against {task.source.standard.name}"
