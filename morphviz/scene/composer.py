"""From a frozen request to scenes: first what is in view, then the rest, block by block."""

import time
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from morphviz.detectors.declare import Settings
from morphviz.engine.analysis import Analysis
from morphviz.engine.evidence import GatherEvidence
from morphviz.engine.jobs import Progress, no_progress
from morphviz.engine.signal import Signal
from morphviz.engine.tasks import Result, Task
from morphviz.scene import recording_plots
from morphviz.scene.context import Context
from morphviz.scene.overlays import ContourOverlays, OverlayCache
from morphviz.scene.panels import placed_panels
from morphviz.scene.plots import CONTOUR, Plot
from morphviz.scene.ranges import Ranges
from morphviz.scene.scene import Request, Scene
from morphviz.scene.spectrograms import spectrogram, wide_band_spectrogram
from morphviz.scene.status import GAP, frame_status, selection_status
from morphviz.scoring.doubt.evidence import Evidence
from morphviz.workspace.analysed import (
    AnalysedRecording,
    Analyses,
    LastAnswers,
)
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.pages import COMPARE
from morphviz.workspace.state import Workspace

_AT_ONCE_BLOCKS = 3  # a range that needs more is filled in by later scenes
_REFRESH_S = 0.15
_REMEMBERED_RESULTS = 64
EVIDENCE = "evidence"  # the name of the task that doubt rests on


class Composer:
    """Holds all caches, so it belongs to one thread."""

    def __init__(self, ranges: Ranges | None = None) -> None:
        """The given `ranges` serve for as long as the requests hold the axes."""
        self._analyses = Analyses()
        self._answers, self._pinned_answers = LastAnswers(), LastAnswers()
        self._ranges = ranges or Ranges()
        self._picture: tuple[object, ...] = ()
        self._overlay_cache = OverlayCache()
        self._results: deque[Result[Any]] = deque(maxlen=_REMEMBERED_RESULTS)

    def analysed(self, request: Request) -> AnalysedRecording:
        workspace, _ = request.workspace, request.analysed_as  # stamps a noise file before its use
        self._analyses.keep_only(filter(None, (workspace, workspace.as_pinned)), request.recording)
        return self._analyses.of(workspace, request.recording)

    def final_scene(self, request: Request, progress: Progress = no_progress) -> Scene:
        """With nothing missing: the tasks that the window leaves to the background run here."""
        while True:
            scene = None
            for step in self.scenes(request):
                scene = step or scene
                progress(scene.progress if scene else 0)
            assert scene
            if not scene.pending:
                return scene
            done = {name: self._result(scene.tasks[name], progress) for name in scene.pending}
            request = replace(request, results={**request.results, **done})

    def _result(self, task: Task[Any], progress: Progress) -> Result[Any]:
        known = next((result for result in self._results if result.task == task), None)
        if known is None:
            self._results.append(known := Result(task, task.run(progress)))
        return known

    def scenes(self, request: Request) -> Iterator[Scene | None]:
        """Ever more complete scenes. None comes between small steps, for the caller to stop at."""
        context = self._context(request)
        analysis, view, wanted = context.analysis, context.view, _wanted_contours(context)
        for holder in {owner for owner, _ in wanted}:
            holder.hold_contours(settings for owner, settings in wanted if owner is holder)
        in_view = analysis.blocks(view.range.start - 0.02, view.range.end + 0.02)
        here = analysis.blocks(view.cursor, view.cursor)[0]
        for owner, settings in wanted:
            for block in in_view if len(in_view) <= _AT_ONCE_BLOCKS else [here]:
                owner.contour(settings, block)

        everything = analysis.blocks() if analysis.signal.is_complete else in_view
        if request.is_view_only:
            everything = range(here, here + 1)
        is_done = all(owner.has_contour(settings, everything) for owner, settings in wanted)
        yield self._scene(context, float(is_done), is_done)
        if is_done:
            return
        order = sorted(everything, key=lambda block: (block not in in_view, abs(block - here)))
        shown_at = time.monotonic()
        for done, block in enumerate(order):
            for owner, settings in wanted:
                owner.contour(settings, block, keep_stages=False)
                yield None
            if time.monotonic() - shown_at > _REFRESH_S:
                yield self._scene(context, (done + 1) / len(order), False)
                shown_at = time.monotonic()
        yield self._scene(context, 1, True)

    def _context(self, request: Request) -> Context:
        workspace, live = request.workspace, self.analysed(request)
        view = live.view_for(workspace)
        # Another picture starts afresh, so that it looks the same whatever came before it.
        picture = live.analysis.signal.identity, workspace.chosen_panels
        if not request.holds_axes and picture != self._picture:
            self._picture, self._ranges = picture, Ranges()
        ranges, pinned = self._ranges, None
        ranges.is_held = request.holds_axes
        if then := workspace.as_pinned:
            heard, answers = self._analyses.of(then, request.recording), self._pinned_answers
            pinned = Context(request, then, *_parts(heard), view, ranges, answers)
        return Context(request, workspace, *_parts(live), view, ranges, self._answers, pinned)

    def _scene(self, context: Context, progress: float, is_final: bool) -> Scene:
        request, workspace, view = context.request, context.workspace, context.view
        recording, analysis, settings = context.recording, context.analysis, workspace.active
        signal, width = analysis.signal, request.width
        score, pinned_score = context.score(), context.pinned.score() if context.pinned else None
        image = self._answers.get(
            "spectrogram",
            (signal, view.range),
            lambda: spectrogram(signal, view.range),
        )
        others = [other for other in _compared(workspace) if other is not settings]
        title = recording_plots.scored_title(settings.detector.title, view, score, pinned_score)
        pitch = analysis.probe(settings, context.frame_time).at("contour")
        is_complete = is_final and signal.is_complete and not request.is_view_only
        is_inspectable = is_complete and request.is_inspecting and not request.holds_axes
        evidence = _evidence(context)
        overlays = self._overlays(request, context, evidence)
        scene = Scene(
            request=request,
            view=view,
            recording=recording,
            unstressed=context.unstressed,
            overview=self._answers.get(
                "overview",
                (signal, recording.duration, width),
                lambda: recording_plots.overview_plot(signal, recording.duration, width),
            ),
            contour=recording_plots.contour_plot(
                context, None, title, width, others, image, overlays
            ).with_hidden(CONTOUR, workspace.display.hidden),
            wide_band=self._wide_band(context) if workspace.display.wide_band else None,
            tiers=self._answers.get(
                "tiers",
                (recording.tiers, view.range),
                lambda: recording_plots.tiers_plot(recording.tiers, view.range),
            )
            if recording.tiers
            else None,
            panels=placed_panels(context),
            pitch=pitch,
            status=self._status(context, workspace, pitch, overlays, is_final),
            score=score,
            pinned_score=pinned_score,
            track=analysis.track(settings) if is_inspectable else None,
            evidence=evidence,
            overlays=overlays,
            progress=progress,
            is_final=is_final,
            tasks=context.tasks,
            pending=tuple(context.pending),
        )
        return _with_side_room(scene)

    def _overlays(
        self, request: Request, context: Context, evidence: Evidence | None
    ) -> ContourOverlays:
        analysis, view, workspace = context.analysis, context.view, request.workspace
        if not (request.is_inspecting and analysis.signal.is_complete):
            return ContourOverlays(workspace.recording.corrections)
        overlay_cache, hurries = self._overlay_cache, request.holds_axes
        return ContourOverlays(
            workspace.recording.corrections,
            overlay_cache.doubt(analysis, workspace.active, evidence, view.range, hurries)
            if evidence
            else None,
            overlay_cache.candidates(analysis, view.selection),
            request.proposal,
            workspace.recording.confirmed,
        )

    def _wide_band(self, context: Context) -> Plot:
        inputs = context.analysis.signal, context.view.range
        image = self._answers.get("wide band", inputs, lambda: wide_band_spectrogram(*inputs))
        return recording_plots.wide_band_plot(image, context.view.range, context.display)

    def _status(
        self,
        context: Context,
        workspace: Workspace,
        pitch: float,
        overlays: ContourOverlays,
        is_final: bool,
    ) -> str:
        analysis, status = context.analysis, frame_status(context, workspace, pitch, overlays)
        if not (selection := context.view.selection):
            return status
        contour = analysis.signal, workspace.active, workspace.recording.corrections
        inputs = contour, selection, workspace.display.semitones, is_final
        return (
            status
            + GAP
            + self._answers.get(
                "selection", inputs, lambda: selection_status(analysis, workspace, selection)
            )
        )


def _parts(analysed: AnalysedRecording) -> tuple[LoadedRecording, Analysis, Signal]:
    return analysed.recording, analysed.analysis, analysed.unstressed


def _with_side_room(scene: Scene) -> Scene:
    """The plots over time end where a map does, so that their axes line up."""
    if not any(placed.plot.side for placed in scene.panels):
        return scene
    plots = {name: getattr(scene, name) for name in ("overview", "contour", "wide_band", "tiers")}
    return replace(scene, **{n: replace(p, has_side_room=True) for n, p in plots.items() if p})


def _evidence(context: Context) -> Evidence | None:
    """It is kept while Inspect is closed, as it takes long to gather."""
    signal, is_inspecting = context.analysis.signal, context.request.is_inspecting
    if context.reference is not None or not signal.is_complete:
        return None
    task = GatherEvidence(signal)
    result = context.result(EVIDENCE, task, is_needed=is_inspecting)
    return result.value if is_inspecting and result and result.task == task else None


def _wanted_contours(context: Context) -> list[tuple[Analysis, Settings]]:
    """Every sound and choice of settings whose contour is drawn."""
    rows = [shown for shown in context.workspace.visible_panels() if shown.kind.draws_contour]
    wanted = [
        (each.analysis, each.settings(shown))
        for each in filter(None, (context, context.pinned))
        for shown in (None, *rows)
    ]
    wanted += [(context.analysis, settings) for settings in _compared(context.workspace)]
    return list(dict.fromkeys(wanted))


def _compared(workspace: Workspace) -> list[Settings]:
    """The detectors that have a row in Compare. Their contours also lie on the main one."""
    rows = workspace.chosen_panels if workspace.page == COMPARE else ()
    names = dict.fromkeys(shown.detector for shown in rows if shown.kind.draws_contour)
    return [workspace.settings[name] for name in names]
