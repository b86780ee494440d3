"""The plots of a web page, each as an image of its own that is as narrow as a phone.

A phone stacks them, and a wide screen sets them in columns. A plot that a slider leaves alone is
stored once.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QImage, QPainter

from morphviz.gui.plot.figure import Figure
from morphviz.gui.plot.figure_layout import THEME, Cell, Format
from morphviz.gui.publish.diagrams import ReadableDiagram
from morphviz.gui.publish.figures import encoded
from morphviz.gui.publish.progress import ExportProgress
from morphviz.scene import arrangement
from morphviz.scene.plots import Plot, Scale
from morphviz.scene.readouts import position_text
from morphviz.scene.scene import Column, Scene
from morphviz.teaching.page import Media, Picture

WIDTH = 440  # on a screen of 390 px, the theme's 14 px type is then over 12 px high

_ZOOM = 2
_DATA_HEIGHTS = 230, 140, 110, 90  # for one plot in a column, for two, …


class StepPictures:
    """Draws the scenes of one step, so that each plot has the same size and place in all."""

    def __init__(
        self, scenes: Sequence[Scene], has_cursor: bool, quality: int, progress: ExportProgress
    ) -> None:
        """The first of `scenes` is the step's own."""
        self._format = Format(has_equations=False, has_cursor=has_cursor)
        self._quality, self._progress = quality, progress
        self._columns: dict[Hashable, int] = {}
        self._heights: dict[Hashable, int] = {}
        self._drawn: list[tuple[Hashable, Cell | None, Picture]] = []
        for scene in scenes:
            progress.on_gui(partial(self._make_room, scene))
        self._diagram = self._draw_diagram(scenes[0])

    def draw(self, scene: Scene) -> tuple[tuple[Picture, ...], str]:
        """The pictures, column by column, and the caption."""
        cells, caption = self._progress.on_gui(partial(self._cells, scene))
        keys = sorted(self._columns, key=self._columns.__getitem__)
        return (*self._diagram, *(self._picture(key, cells.get(key)) for key in keys)), caption

    def _cells(self, scene: Scene) -> tuple[dict[Hashable, Cell], str]:
        """The plots of the scene's figure, each at its own top left corner."""
        figure = Figure.of_view(scene, self._format)
        stacks = arrangement.stacks([p for p in scene.panels if p.column is not Column.FULL])
        above: list[tuple[Hashable, int]] = [
            (number, 0) for number in range(len(figure.cells) - sum(map(len, stacks)))
        ]
        places = above + [(p.shown, n) for n, stack in enumerate(stacks) for p in stack]
        cells = {}
        for (key, column), cell in zip(places, figure.cells, strict=True):
            self._columns.setdefault(key, column)
            narrow = replace(cell, box=QRect(0, 0, WIDTH, 0))
            height = narrow.needed_height(_DATA_HEIGHTS[min(len(places), len(_DATA_HEIGHTS)) - 1])
            cells[key] = replace(cell, box=QRect(0, 0, WIDTH, height))
        return cells, figure.caption

    def _make_room(self, scene: Scene) -> None:
        for key, cell in self._cells(scene)[0].items():
            self._heights[key] = max(self._heights.get(key, 0), cell.box.height())

    def _picture(self, key: Hashable, cell: Cell | None) -> Picture:
        """`cell` is None where a slider has switched the plot's stage off."""
        for other_key, other_cell, picture in self._drawn:
            if (other_key, other_cell) == (key, cell):
                return picture
        height = self._heights[key]

        def paint(painter: QPainter) -> None:
            if cell:  # at the foot, so that a title of two lines does not push the curves down
                painter.translate(0, height - cell.box.height())
                cell.paint(painter)

        description = _description(cell.plot) if cell else ""
        picture = Picture(self._image(height, paint), (WIDTH, height), description)
        self._drawn.append((key, cell, picture._replace(column=self._columns[key])))
        return self._drawn[-1][-1]

    def _draw_diagram(self, scene: Scene) -> list[Picture]:
        workspace = scene.request.workspace
        if not workspace.shows_diagram:
            return []
        diagram = self._progress.on_gui(partial(ReadableDiagram, workspace.on_page, WIDTH))
        image = self._image(diagram.height, diagram.paint)
        return [Picture(image, (WIDTH, diagram.height), diagram.description)]

    def _image(self, height: int, paint: Callable[[QPainter], None]) -> Media:
        image = QImage(QSize(WIDTH, height) * _ZOOM, QImage.Format.Format_RGB32)
        image.fill(THEME.ground)

        def fill() -> None:
            with QPainter(image) as painter:
                painter.scale(_ZOOM, _ZOOM)
                paint(painter)

        self._progress.on_gui(fill)
        if content := encoded(image, "WEBP", self._quality):
            return Media("image/webp", content)
        return Media("image/jpeg", encoded(image, "JPEG", self._quality))  # a Qt without WebP


def _description(plot: Plot) -> str:
    """The title, both axes with their ranges, and the names of the curves that are drawn."""

    def axis(scale: Scale) -> str:
        ends = (position_text(scale, end) for end in (scale.low, scale.high))
        return f"{scale.label.partition(' (')[0] or 'Values'} from {' to '.join(ends)}"

    curves = [plot.image.label] if plot.image and plot.image.label else []
    curves += dict.fromkeys(trace.label for trace in plot.traces if trace.label and len(trace.x))
    sentences = [
        plot.title,
        f"Up: {axis(plot.y)}. Across: {axis(plot.x)}",
        f"Shown: {', '.join(curves)}" if curves else plot.note,
        " ".join(label.text for label in plot.labels),
        ", ".join(tag.text for tag in plot.side.tags) if plot.side else "",
    ]
    return " ".join(f"{sentence.rstrip('.')}." for sentence in sentences if sentence)
