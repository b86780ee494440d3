"""What a figure shows, as plain data that another process can lay out and paint."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from morphviz.detectors.declare import Stage
from morphviz.detectors.declare.equations import pieces
from morphviz.errors import MorphvizError
from morphviz.scene import arrangement
from morphviz.scene.composer import Composer
from morphviz.scene.diagram import Block, block_layout
from morphviz.scene.plots import Plot
from morphviz.scene.scene import Placed, Request, Scene
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.snippets import caption
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span, View

_LONGEST_DETAIL_S = 0.25  # a longer stretch is the contour's range, since periods would smear
_LEAST_RANGE_S = 1.0
_RELATIONS = set("=≈<>≤≥")


@dataclass(frozen=True)
class FigureContent:
    blocks: Mapping[str, Block]  # of the diagram, if that is shown
    recording_plots: tuple[Plot, ...]  # the contour, the wide-band spectrogram and the labels
    panels: tuple[Placed, ...]  # with their letters
    close_ups: Span | None  # the stretch that the panels show, to be marked on the contour
    cursor: float
    equations: list[str]
    caption: str

    @classmethod
    def of(cls, scene: Scene) -> "FigureContent":
        workspace, letters = scene.request.workspace, arrangement.letters(scene.panels)
        has_contour = workspace.shows_contour or not scene.panels
        declared = (panel.shown.declaration for panel in scene.panels)
        has_close_ups = workspace.shows_contour and any(p and not p.wide for p in declared)
        names = [workspace.detector] if workspace.shows_contour else []
        names = list(dict.fromkeys(names + [panel.shown.detector for panel in scene.panels]))
        note = " The box on the contour marks the close-ups." if has_close_ups else ""
        plots = (scene.contour, scene.wide_band, scene.tiers) if has_contour else ()
        return cls(
            blocks=block_layout(workspace.on_page) if workspace.shows_diagram else {},
            recording_plots=tuple(filter(None, plots)),
            panels=tuple(
                replace(placed, plot=arrangement.lettered(placed.plot, letters[placed.shown]))
                for placed in scene.panels
            ),
            close_ups=scene.view.detail if has_close_ups else None,
            cursor=scene.view.cursor,
            equations=equations_of(workspace, ((text, shown) for shown, text in letters.items())),
            caption=caption(workspace, scene.view, names) + note,
        )


def showing_stretch(
    request: Request, start: float | None, end: float | None, prefix: str = ""
) -> Request:
    """A short stretch fills the waveforms, and a long one the contour.

    `prefix` stands before the names `start` and `end` in a refusal.
    """
    if start is None and end is None:
        return request
    workspace, analysed = request.workspace, Composer().analysed(request)
    duration = analysed.recording.duration
    try:
        span = Span(float(start or 0), min(math.inf if end is None else float(end), duration))
    except (TypeError, ValueError):
        span = Span(0, 0)
    if not 0 <= span.start < span.end:
        raise MorphvizError(
            f"{prefix}start must lie before {prefix}end, from 0 to {duration:.2f} s."
        )
    if span.length > _LONGEST_DETAIL_S:
        view = analysed.opening_view(workspace.active, span)
    else:
        view = View(Span.around(span.centre, _LEAST_RANGE_S), span, span.centre)
    return replace(request, workspace=replace(workspace, view=view))


def equations_of(workspace: Workspace, panels: Iterable[tuple[str, PanelChoice]]) -> list[str]:
    """Each equation once, after the letter of the first panel that shows its stage."""
    letters: dict[str, str] = {}
    for letter, shown in panels:
        for stage in _stages(workspace, shown):
            letters.setdefault(stage.equation, letter)
    return [f"{letter} {equation}".lstrip() for equation, letter in letters.items()]


def _stages(workspace: Workspace, shown: PanelChoice) -> Iterator[Stage]:
    """A panel's own stage and those that a paper numbers, if a formula states something."""
    panel, settings = shown.declaration, workspace.settings_of(shown)
    for name in filter(settings.is_on, (panel.stage, *panel.also) if panel else ()):
        if (stage := settings.detector.stage.get(name)) is None:
            continue  # the recording itself, which every detector can draw
        is_wanted = (panel and name == panel.stage) or "(eq. " in stage.equation
        if is_wanted and any(
            p.is_formula and _RELATIONS & set(p.text) for p in pieces(stage.equation)
        ):
            yield stage
