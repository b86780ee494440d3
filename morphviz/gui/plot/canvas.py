"""A plot as pyqtgraph items: a view box between two axes, under a header.

It stands in for `PlotItem`, whose layout gives each plot other margins, and whose menus would take
longer to build than a page takes to compute.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from morphviz.dsp import Array
from morphviz.gui.plot.annotations import Annotations
from morphviz.gui.plot.axes import BottomAxis, ValueAxis
from morphviz.gui.plot.frame import Frame
from morphviz.gui.plot.highlights import Highlight, Highlights
from morphviz.gui.plot.items import Picture, item_kind
from morphviz.gui.plot.legend import Header
from morphviz.gui.plot.parts import PlotPart, keep_as_pixmap, reports_errors
from morphviz.scene.plots import Plot


class Box(pg.ViewBox):  # type: ignore[misc]
    """A view box that only follows the scene, and paints nothing itself."""

    def __init__(self, parent: PlotPart, is_figure: bool) -> None:
        self._bounds = QRectF()
        super().__init__(parent, enableMouse=False, invertY=is_figure, enableMenu=False)
        self.setFlag(self.GraphicsItemFlag.ItemHasNoContents)
        self.borderRect.hide()  # half of its line would be clipped, so the canvas draws one
        self.disableAutoRange()
        self.setZValue(0)

    def show_frame(self, frame: Frame) -> None:
        self.prepareGeometryChange()
        self._bounds = QRectF(QPointF(), frame.data_area.size())
        self.setGeometry(frame.data_area)
        self.setRange(frame.view_rect, padding=0)
        self.updateMatrix()  # now, or the repaint would set off another

    def boundingRect(self) -> QRectF:
        return self._bounds


class Canvas(PlotPart):
    """A figure's canvas shows one plot only."""

    def __init__(self, is_figure: bool = False) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self.frame: Frame | None = None
        self.annotations = Annotations(self)
        self.box = Box(self, is_figure)
        self.x_axis, self.y_axis, self.header = BottomAxis(self), ValueAxis(self), Header(self)
        for part in (self.x_axis, self.x_axis.label, self.y_axis, self.y_axis.label, self.header):
            keep_as_pixmap(part, not is_figure)
        self.trace_items: list[Any] = []  # in the order of the plot's traces
        self._pools: defaultdict[type, list[Any]] = defaultdict(list)
        self._picture: Picture | None = None
        self.side: Canvas | None = None
        self._is_figure = is_figure
        self._highlights = Highlights(self.box)
        self._placed: Frame | None = None  # the frame, but for a header that has changed since
        self._grid: list[QLineF] = []
        self._grid_pen, self._border_pen, self._border = QPen(), QPen(), QRectF()

    @property
    def drawn(self) -> list[tuple[str, Array, Array]]:
        """The name and the points of each item in view."""
        return [(item.trace.label, item.trace.x, item.trace.y) for item in self.trace_items]

    def show_plot(self, plot: Plot, frame: Frame, highlights: Sequence[Highlight] = ()) -> None:
        self.header.show_legend(frame.legend, frame.theme, frame.width)
        if self._placed is None or not frame.is_placed_like(self._placed):
            self._placed = frame
            self._lay_out(frame)
        self.plot, self.frame, frame = plot, frame, self._placed
        self._show_image(plot, frame)
        self._show_traces(plot, frame)
        self._highlights.show(highlights, frame)
        self.annotations.setZValue(1 if plot.note or plot.tags else -1)  # the cursor crosses a tier
        self.annotations.show_plot(plot, frame)
        self._show_side(plot.side, frame)

    def _show_side(self, side: Plot | None, frame: Frame) -> None:
        if side and self.side is None:
            self.side = Canvas(self._is_figure)
            self.side.setParentItem(self)
        if self.side is not None:
            self.side.setVisible(side is not None)
            if side:
                self.side.show_plot(side, frame.of_side(side))

    @reports_errors
    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setPen(self._grid_pen)
        painter.drawLines(self._grid)
        painter.setPen(self._border_pen)
        painter.drawRect(self._border)

    def _lay_out(self, frame: Frame) -> None:
        area = frame.data_area
        self.setGeometry(0, 0, frame.width, frame.height)
        self.box.show_frame(frame)
        self.x_axis.show_frame(frame, frame.x)
        self.y_axis.show_frame(frame, frame.y)
        columns = (int(area.left() + share * area.width()) for share in self.x_axis.shares)
        rows = (int(area.bottom() - share * area.height()) for share in self.y_axis.shares)
        self._grid_pen, self._border_pen = QPen(frame.theme.grid, 1), QPen(frame.theme.rule, 1)
        self._border = area.adjusted(-0.5, -0.5, 0.5, 0.5)
        self._grid = [QLineF(x, area.top(), x, area.bottom()) for x in columns]
        self._grid += (QLineF(area.left(), y, area.right(), y) for y in rows)
        self.update()

    def _show_image(self, plot: Plot, frame: Frame) -> None:
        if plot.image and self._picture is None:
            self._picture = Picture()
            self.box.addItem(self._picture, ignoreBounds=True)
        if self._picture is not None:
            self._picture.setVisible(plot.image is not None)
            if plot.image:
                self._picture.show_image(plot.image, frame)

    def _show_traces(self, plot: Plot, frame: Frame) -> None:
        """Items are used again, because making one takes longer than painting it."""
        spare = {kind: iter(pool.copy()) for kind, pool in self._pools.items()}
        items = []
        for trace in (trace for trace in plot.traces if len(trace.x)):
            kind = item_kind(trace)
            if (item := next(spare.get(kind, iter(())), None)) is None:
                item = kind()
                self._pools[kind].append(item)
                self.box.addItem(item, ignoreBounds=True)
            item.show_trace(trace, frame)
            items.append(item)
        if items != self.trace_items:
            for item in set(self.trace_items) - set(items):
                item.hide()
            for depth, item in enumerate(items, 1):
                item.setZValue(depth)
                item.show()
            self.trace_items = items
