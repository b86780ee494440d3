"""Draws each visible panel as its kind says, and gives it a column."""

from collections.abc import Callable
from dataclasses import replace

from morphviz.scene import recording_plots
from morphviz.scene.context import Context
from morphviz.scene.maps.folder import folder_map_plot
from morphviz.scene.maps.over_time import map_plot
from morphviz.scene.maps.pair import folder_pair_map_plot, pair_map_plot
from morphviz.scene.plots import Plot
from morphviz.scene.scene import Column, Placed
from morphviz.scene.stage_plots import shared_ranges, stage_plot
from morphviz.scene.success import success_plot
from morphviz.workspace import panel_kinds
from morphviz.workspace.pages import COMPARE, PanelChoice
from morphviz.workspace.snippets import DEFAULT_PRESET, preset_state

_LEFT_SHARE = 0.55


def _scored_contour_plot(context: Context, shown: PanelChoice, pixels: int) -> Plot:
    workspace = context.workspace
    name, is_compared = shown.title(workspace.page), workspace.page == COMPARE
    state = preset_state(context.settings(shown)) if is_compared else DEFAULT_PRESET
    name += "" if state in ("paper", DEFAULT_PRESET) else f" ({state})"
    title = recording_plots.scored_title(name, context.view, context.score(shown))
    plot = recording_plots.contour_plot(context, shown, title, pixels)
    shares_legend = is_compared and workspace.shows_contour and len(workspace.visible_panels()) > 1
    return recording_plots.without_error_names(plot) if shares_legend else plot


# Each takes the panel, and its width in pixels.
_PLOTTERS: dict[panel_kinds.PanelKind, Callable[[Context, PanelChoice, int], Plot]] = {
    panel_kinds.STAGE: stage_plot,
    panel_kinds.SCORED_CONTOUR: _scored_contour_plot,
    panel_kinds.SORTED_SUCCESS: success_plot,
    panel_kinds.MAP: map_plot,
    panel_kinds.FOLDER_MAP: folder_map_plot,
    panel_kinds.PAIR_MAP: pair_map_plot,
    panel_kinds.FOLDER_PAIR_MAP: folder_pair_map_plot,
}


def placed_panels(context: Context) -> tuple[Placed, ...]:
    workspace = context.workspace
    visible, marks = workspace.visible_panels(), workspace.recording.marks
    narrow = tuple(shown for shown in visible if not shown.kind.is_full_width)
    columns = dict(zip(narrow, _columns(narrow), strict=True))
    share = _LEFT_SHARE if len(set(columns.values())) > 1 else 1
    marked = next((s for s in visible if marks and s.time_axis == panel_kinds.DETAIL), None)
    placed = []
    for shown in visible:
        column = columns.get(shown, Column.FULL)
        pixels = round(context.request.width * (1 if column is Column.FULL else share))
        plot = _PLOTTERS[shown.kind](context, shown, pixels)
        if shown is marked:
            traces = plot.traces + recording_plots.marks_traces(marks, plot, pixels)
            plot = replace(plot, traces=traces)
        plot = plot.with_hidden(shown.key, workspace.display.hidden)
        score = context.score(shown) if shown.kind.draws_contour else None
        placed.append(Placed(shown, column, shown.height, plot, score))
    staged = {p.shown: p.plot for p in placed if p.shown.declaration}
    if not context.shared_ranges and (shared := shared_ranges(staged)):
        return placed_panels(replace(context, shared_ranges=shared))
    return tuple(placed)


def _columns(visible: tuple[PanelChoice, ...]) -> list[Column]:
    """Time on the left and frames on the right; many panels of one sort share both columns."""
    in_time = [bool(shown.time_axis) for shown in visible]
    if len(set(in_time)) > 1:
        return [Column.LEFT if is_time else Column.RIGHT for is_time in in_time]
    on_left = len(visible) if len(visible) <= (6 if all(in_time) else 3) else -(-len(visible) // 2)
    return [Column.LEFT if index < on_left else Column.RIGHT for index in range(len(visible))]
