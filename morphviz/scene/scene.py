"""What the window asks to see, and the answer."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any

from morphviz.contour import Track
from morphviz.engine.signal import Signal
from morphviz.engine.tasks import Result, Task
from morphviz.scene.overlays import ContourOverlays
from morphviz.scene.plots import Plot
from morphviz.scoring.doubt.evidence import Evidence
from morphviz.scoring.measures import ErrorCounts
from morphviz.workspace.loading import LoadedRecording, load_recording
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import View


class Column(Enum):
    FULL = auto()  # the whole width, above the other two
    LEFT = auto()
    RIGHT = auto()


@dataclass(frozen=True, eq=False)
class Request:
    workspace: Workspace
    recording: LoadedRecording = field(default_factory=LoadedRecording)
    width: int = 1000  # of the plots' area, in pixels
    holds_axes: bool = False
    is_inspecting: bool = False
    is_view_only: bool = False  # the user has cancelled the rest of the contour
    proposal: Track | None = None  # what the doubtful stretch at the cursor may be
    # Of the tasks that earlier scenes have named, by name. They may be stale.
    results: Mapping[Hashable, Result[Any]] = field(default_factory=dict)
    file_revision: int = 0  # goes up whenever files may have changed on disk

    @cached_property
    def analysed_as(self) -> object:
        """Requests for which this is equal have the same signal and reference in their scenes."""
        workspace, loaded = self.workspace, self.recording
        sound = workspace.lab_voice or loaded.signal
        return sound, workspace.stress.key, loaded.reference, workspace.recording.marks


def load_request(workspace: Workspace, warn: Callable[[str], None]) -> Request:
    """For a picture that needs no window: all that the workspace points to is read at once."""
    loaded = load_recording(replace(workspace.recording, reference=workspace.searched_reference))
    for note in (*loaded.notes, *workspace.notes):
        warn(note)
    return Request(workspace, loaded)


@dataclass(frozen=True)
class Placed:
    shown: PanelChoice
    column: Column
    height: int
    plot: Plot
    score: ErrorCounts | None = None  # that its title gives


@dataclass(frozen=True, eq=False)
class Scene:
    request: Request
    view: View
    recording: LoadedRecording  # as analysed: with the stress, and with the user's marks
    unstressed: Signal
    overview: Plot
    contour: Plot
    wide_band: Plot | None
    tiers: Plot | None
    panels: tuple[Placed, ...]
    pitch: float  # at the cursor
    status: str
    score: ErrorCounts | None  # of the selection or the file; None until its contour is complete
    pinned_score: ErrorCounts | None
    track: Track | None  # the whole contour, for the inspector, once it is complete
    evidence: Evidence | None  # of this signal, while it is inspected with no reference
    overlays: ContourOverlays
    progress: float  # the share of the contour that is known, or 0 if not yet counted
    is_final: bool  # no later scene answers the same request
    tasks: Mapping[Hashable, Task[Any]]  # whose results it shows, or may show again, by name
    pending: tuple[Hashable, ...]  # the names of those whose results it still lacks

    @property
    def is_complete(self) -> bool:
        return self.is_final and not self.pending
