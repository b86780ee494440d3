"""The status line's text: the frame at the cursor, and the selection."""

import math

import numpy as np

from morphviz.contour import Reference, estimate_at
from morphviz.engine.analysis import Analysis
from morphviz.scene.context import Context
from morphviz.scene.overlays import ContourOverlays
from morphviz.scene.readouts import semitones
from morphviz.scene.stage_plots import reference_label
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span

GAP = "     "

_FURTHEST_S = 0.05  # a reference that has no value this near says nothing about the frame


def frame_status(
    context: Context, workspace: Workspace, pitch: float, overlays: ContourOverlays
) -> str:
    probe = context.analysis.probe(workspace.on_page, context.frame_time)
    parts = [f"{probe.time:.2f} s"]
    if not math.isnan(pitch):
        parts += pitch_text(pitch, workspace), f"{1000 / pitch:.2f} ms"
    if (reference := context.reference) is not None and len(reference.times):
        parts.append(f"{reference_label(reference)} {_truth(reference, probe.time, workspace)}")
    # A correction overrules the decision, so it has the last word.
    parts += workspace.on_page.detector.decision(probe), *overlays.status(probe.time)
    return GAP.join(parts)


def _truth(reference: Reference, time: float, workspace: Workspace) -> str:
    after = int(reference.times.searchsorted(time))
    around = range(max(after - 1, 0), min(after + 1, len(reference.times)))
    nearest = min(around, key=lambda frame: abs(reference.times[frame] - time))
    if not reference.sure[nearest] or abs(reference.times[nearest] - time) > _FURTHEST_S:
        return "unknown"
    return pitch_text(float(estimate_at(reference, np.array([time]))[0]), workspace)


def pitch_text(pitch: float, workspace: Workspace) -> str:
    if math.isnan(pitch):
        return "unvoiced"
    in_semitones = f" = {semitones(pitch):z.1f} st".replace("-", "−")
    return f"{pitch:.1f} Hz{in_semitones if workspace.display.semitones else ''}"


def selection_status(analysis: Analysis, workspace: Workspace, selection: Span) -> str:
    """The median follows once the selection's contour is complete."""
    text = f"selection {selection.start:.3f}–{selection.end:.3f} s ({selection.length:.3f} s)"
    blocks = analysis.blocks(*selection)
    if not analysis.has_contour(workspace.active, blocks):
        return text
    track = workspace.recording.corrections.over(analysis.known_track(workspace.active, blocks))
    f0 = track.f0[(track.times >= selection.start) & (track.times <= selection.end)]
    voiced = f0[~np.isnan(f0)]
    if not len(voiced):
        return f"{text}, unvoiced"
    return f"{text}, median {pitch_text(float(np.median(voiced)), workspace)}"
