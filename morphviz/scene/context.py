"""What all plots of one scene share."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from morphviz.batch.folders import Folder, ScanFolder
from morphviz.contour import Reference, estimate_at
from morphviz.detectors.declare import Probe, Settings
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.engine.tasks import Result, Task
from morphviz.scene.ranges import Range, Ranges
from morphviz.scene.scene import Request
from morphviz.scoring.measures import ErrorCounts
from morphviz.scoring.trials import SettingsScorer
from morphviz.workspace.analysed import LastAnswers
from morphviz.workspace.display import Display
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span, View

T = TypeVar("T")

FOLDER = "folder"  # the name of the task that lists the workspace's folder

_WIDEST_S = 12.0  # a wide panel shows no more of the range than this


@dataclass(frozen=True)
class Context:
    """One analysis: a recording under a workspace's settings. The pinned curves are a second."""

    request: Request
    workspace: Workspace
    recording: LoadedRecording
    analysis: Analysis
    unstressed: Signal
    view: View
    ranges: Ranges
    answers: LastAnswers
    pinned: "Context | None" = None
    shared_ranges: Mapping[PanelChoice, Range] = field(default_factory=dict)
    probes: dict[tuple[Settings, Span | None, bool], Probe] = field(default_factory=dict)
    tasks: dict[Hashable, Task[Any]] = field(default_factory=dict)  # filled by `result`
    pending: list[Hashable] = field(default_factory=list)

    @property
    def reference(self) -> Reference | None:
        return self.recording.reference

    @property
    def display(self) -> Display:
        return self.workspace.display

    def settings(self, shown: PanelChoice | None = None) -> Settings:
        """A panel's, or else those of the main contour."""
        return self.workspace.settings_of(shown) if shown else self.workspace.active

    def ghost(self, shown: PanelChoice | None = None) -> "Context | None":
        """The pinned analysis, if it may differ from this one."""
        if (pinned := self.pinned) is None:
            return None
        is_same = pinned.analysis is self.analysis and pinned.settings(shown) == self.settings(
            shown
        )
        return None if is_same else pinned

    def result(self, name: Hashable, task: Task[T], is_needed: bool = True) -> Result[T] | None:
        """The last result under this name, which is stale unless its task equals this one.

        The task is run in the background if it is needed, and another scene follows.
        """
        result = self.request.results.get(name)
        self.tasks[name] = task
        has_ended = result is not None and result.is_final and result.task == task
        if is_needed and not has_ended and name not in self.pending:
            self.pending.append(name)
        return result

    def folder(self) -> Folder | None:
        """The workspace's, once it has been listed."""
        path = self.workspace.folder
        result = self.result(FOLDER, ScanFolder(path, self.request.file_revision))
        return result.value if result and result.value and result.value.path == path else None

    def score(self, shown: PanelChoice | None = None) -> ErrorCounts | None:
        """Of the selection or the whole recording. None until that contour is complete."""
        analysis, reference, selection = self.analysis, self.reference, self.view.selection
        if reference is None or not analysis.signal.is_complete:
            return None
        settings = self.settings(shown)
        reach = (selection.start - 0.02, selection.end + 0.02) if selection else (0, None)
        question, inputs = ("score", shown), (analysis.signal, reference, settings, selection)
        is_known = self.answers.knows(question, inputs)
        if not is_known and not analysis.has_contour(settings, analysis.blocks(*reach)):
            return None
        imported = self.workspace.recording.contour(settings.detector.name)
        scorer = SettingsScorer(
            (lambda *_: imported.track) if imported else analysis.track, reference
        )
        return self.answers.get(question, inputs, lambda: scorer.score(settings, selection))

    @cached_property
    def frame_time(self) -> float:
        """An animation works on one frame, while the cursor runs on."""
        return self.view.detail.centre if self.workspace.holds_frame else self.view.cursor

    @cached_property
    def true_pitch(self) -> float:
        if self.reference is None:
            return float("nan")
        return float(estimate_at(self.reference, np.array([self.frame_time]))[0])

    @property
    def wide_span(self) -> Span:
        shown = self.view.range
        return Span.around(self.view.cursor, min(shown.length, _WIDEST_S)).within(shown)
