"""Plots as a figure for slides and papers: white ground, lettered panels and a caption."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRect, QSize
from PySide6.QtGui import QImage, QPainter

from morphviz.gui.plot.blocks import FittedDiagram
from morphviz.gui.plot.equation_block import EquationBlock
from morphviz.gui.plot.figure_layout import (
    MARGIN,
    THEME,
    Cell,
    Format,
    in_columns,
    paint_text,
    text_height,
)
from morphviz.gui.plot.highlights import Highlight
from morphviz.scene import arrangement
from morphviz.scene.figure_content import FigureContent, equations_of
from morphviz.scene.plots import Plot
from morphviz.scene.scene import Column, Scene
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.snippets import caption

_LEAST_HEIGHT, _CONTOUR_HEIGHT, _MAP_HEIGHT, _TIER_HEIGHT = 400, 175, 240, 24
_USUAL = Format()


@dataclass(frozen=True)
class Figure:
    cells: tuple[Cell, ...]
    caption: str
    equations: EquationBlock
    format: Format = _USUAL
    diagram: FittedDiagram | None = None

    @classmethod
    def of_view(cls, scene: Scene, format: Format = _USUAL) -> "Figure":
        return cls.of(FigureContent.of(scene), format)

    @classmethod
    def of(cls, content: FigureContent, format: Format = _USUAL) -> "Figure":
        width, top, diagram = format.inner_width, MARGIN, None
        if content.blocks:
            diagram = FittedDiagram(content.blocks, THEME, width)
            top += diagram.height + MARGIN
        cells = list(_recording_cells(content, format, top))
        top += sum(cell.box.height() for cell in cells)
        for plot in (placed.plot for placed in content.panels if placed.column is Column.FULL):
            cursor = _cursor(content, plot, format)
            cells.append(_full_width(plot, cursor, format, top, _MAP_HEIGHT))
            top += cells[-1].box.height()
        stacks = arrangement.stacks([p for p in content.panels if p.column is not Column.FULL])
        if stacks and not format.has_two_columns:
            stacks = [[placed for stack in stacks for placed in stack]]
        with_axis = arrangement.with_x_axis(stacks)
        columns = [
            [
                Cell(p.plot, QRect(), p.shown in with_axis, _cursor(content, p.plot, format))
                for p in stack
            ]
            for stack in stacks
        ]
        room = QRect(MARGIN, top, width, format.scaled(_LEAST_HEIGHT))
        cells += in_columns(columns, room, format.stretch)
        block = EquationBlock(content.equations if format.has_equations else [], THEME, width)
        text = content.caption if format.has_caption else ""
        return cls(tuple(cells), text, block, format, diagram)

    @classmethod
    def of_panel(cls, scene: Scene, shown: PanelChoice | None) -> "Figure":
        """One stage panel, or the contour."""
        workspace = scene.request.workspace
        plot = next((panel.plot for panel in scene.panels if panel.shown == shown), scene.contour)
        detector = shown.detector if shown else workspace.detector
        return cls._of_plot(scene, plot, [detector], shown)

    @classmethod
    def of_wide_band(cls, scene: Scene) -> "Figure":
        return cls._of_plot(scene, scene.wide_band or scene.contour, [])

    @classmethod
    def _of_plot(
        cls, scene: Scene, plot: Plot, detectors: list[str], shown: PanelChoice | None = None
    ) -> "Figure":
        workspace = scene.request.workspace
        box = QRect(MARGIN, MARGIN, _USUAL.inner_width, _LEAST_HEIGHT)
        equations = equations_of(workspace, [("", shown)] if shown else [])
        block = EquationBlock(equations, THEME, box.width())
        return cls((Cell(plot, box),), caption(workspace, scene.view, detectors), block)

    @property
    def size(self) -> QSize:
        box = self._caption_box()
        return QSize(self.format.width, box.bottom() + (MARGIN if self.caption else 1))

    def image(self, zoom: float = 2) -> QImage:
        image = QImage(self.size * zoom, QImage.Format.Format_RGB32)
        image.fill(THEME.ground)
        with QPainter(image) as painter:
            painter.scale(zoom, zoom)
            self.paint(painter)
        return image

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(QRect(0, 0, self.size.width(), self.size.height()), THEME.ground)
        if self.diagram:
            self.diagram.paint(painter, QPointF(MARGIN, MARGIN))
        for cell in self.cells:
            cell.paint(painter)
        self.equations.paint(painter, QPointF(MARGIN, self._under_plots()))
        paint_text(painter, self._caption_box(), self.caption)

    def _under_plots(self) -> int:
        return max(cell.box.bottom() for cell in self.cells) + MARGIN

    def _caption_box(self) -> QRect:
        width = self.format.inner_width
        height = text_height(self.caption, width) if self.caption else 0
        return QRect(MARGIN, self._under_plots() + self.equations.height, width, height)


def _recording_cells(content: FigureContent, format: Format, top: int) -> Iterator[Cell]:
    """The contour, the wide-band spectrogram and the labels, each over the whole width."""
    box = [Highlight(*content.close_ups, is_outlined=True)] if content.close_ups else []
    is_over_map = any(p.plot.side and p.plot.x.is_time for p in content.panels)
    for index, plot in enumerate(content.recording_plots):
        highlights = (box if index == 0 else []) + _cursor(content, plot, format)
        lined_up = replace(plot, has_side_room=is_over_map)
        yield (cell := _full_width(lined_up, highlights, format, top, _CONTOUR_HEIGHT))
        top += cell.box.height()


def _full_width(
    plot: Plot, highlights: list[Highlight], format: Format, top: int, data_height: int
) -> Cell:
    cell = Cell(plot, QRect(MARGIN, top, format.inner_width, 0), highlights=highlights)
    usual = format.stretch * format.scaled(data_height)
    height = cell.needed_height(_TIER_HEIGHT * len(plot.rows) or usual)
    return replace(cell, box=QRect(MARGIN, top, format.inner_width, height))


def _cursor(content: FigureContent, plot: Plot, format: Format) -> list[Highlight]:
    is_shown = format.has_cursor and plot.x.is_time
    return [Highlight(content.cursor, content.cursor)] if is_shown else []
