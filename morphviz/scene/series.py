"""Scenes of one picture under changing settings, on axes that hold still yet fit them all."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import replace

import numpy as np

from morphviz.scene.composer import Composer
from morphviz.scene.plots import CONTOUR, Plot, Trace
from morphviz.scene.ranges import Range, Ranges, padded
from morphviz.scene.scene import Request, Scene
from morphviz.workspace.state import Workspace


class _WidestRanges(Ranges):
    """Each axis takes in all that it has learnt, and what the scene at hand needs."""

    is_learning = False

    def exact(self, axis: Hashable, wanted: Range | None) -> Range:
        known = self._last.get(axis)
        if not wanted:
            return known or (0, 1)
        low, high = wanted if wanted[1] > wanted[0] else padded(*wanted)
        if known:
            low, high = min(low, known[0]), max(high, known[1])
        if self.is_learning:
            self._last[axis] = low, high
        return low, high

    def holds(self, axis: Hashable) -> bool:
        return False

    def fitted(self, axis: Hashable, data: Range | None) -> Range:
        is_flat = data and data[0] == data[1]  # its padding would be arbitrary, and might be vast
        if data and is_flat and (known := self._last.get(axis)):
            return known if known[0] <= data[0] <= known[1] else self.exact(axis, padded(*data))
        return self.exact(axis, data and padded(*data))


class Series:
    """`fit` the workspaces that the axes must hold, then ask for each `scene`."""

    def __init__(self, request: Request, check: Callable[[], None]) -> None:
        """`check` is called between small steps, and may raise to end the work."""
        self._request = replace(
            request, holds_axes=True, is_inspecting=False, is_view_only=False, proposal=None
        )
        self._check, self._ranges = check, _WidestRanges()
        self._composer = Composer(self._ranges)
        self._named: defaultdict[Hashable, dict[str, Trace]] = defaultdict(dict)

    def start(self) -> Workspace:
        """The request's workspace with a view, which must not follow the changing pitch."""
        workspace, analysed = self._request.workspace, self._composer.analysed(self._request)
        return replace(workspace, view=analysed.view_for(workspace))

    def fit(self, workspace: Workspace) -> Scene:
        self._ranges.is_learning = True
        try:
            scene = self._composed(workspace)
        finally:
            self._ranges.is_learning = False
        for key, plot in [(CONTOUR, scene.contour), *((p.shown, p.plot) for p in scene.panels)]:
            for trace in (trace for trace in plot.traces if trace.label):
                bare = replace(trace, x=np.empty(0), y=np.empty(0), raw=None)
                self._named[key].setdefault(trace.label, bare)
        return self._with_all_names(scene)

    def scene(self, workspace: Workspace) -> Scene:
        return self._with_all_names(self._composed(workspace))

    def _with_all_names(self, scene: Scene) -> Scene:
        """A legend that gained or lost a line would shift the plot under it."""

        def named(key: Hashable, plot: Plot) -> Plot:
            return replace(plot, traces=(*self._named[key].values(), *plot.traces))

        panels = tuple(replace(p, plot=named(p.shown, p.plot)) for p in scene.panels)
        return replace(scene, contour=named(CONTOUR, scene.contour), panels=panels)

    def _composed(self, workspace: Workspace) -> Scene:
        """All that is drawn. Only a score needs the contour beyond the range in view."""
        request = replace(self._request, workspace=workspace)
        analysis = self._composer.analysed(request).analysis
        if any(shown.kind.has_task for shown in workspace.visible_panels()):
            return self._composer.final_scene(request, lambda _: self._check())
        for scene in self._composer.scenes(request):
            self._check()
            if scene is None:
                continue
            span = scene.view.range
            in_view = analysis.blocks(span.start - 0.02, span.end + 0.02)
            is_scored = scene.recording.reference is not None
            if scene.is_final or (
                not is_scored and analysis.has_contour(workspace.active, in_view)
            ):
                return scene
        raise AssertionError("the last scene is final")
