"""pyqtgraph's items, each with the trace that it shows."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt

from morphviz.detectors.declare import Style
from morphviz.gui.plot.pens import Look
from morphviz.gui.theme import Theme
from morphviz.model.scene.plots import Trace
from morphviz.model.scene.traces import POINT_STYLES


class _FillsThePlot:
    """Measuring an item's own bounds took a third of each repaint, and the view clips it anyway."""

    plot_range = QRectF()

    def boundingRect(self) -> QRectF:
        return self.plot_range


class _Curve(_FillsThePlot, pg.PlotCurveItem):  # type: ignore[misc]  # pyqtgraph has no types
    pass


class _Points(_FillsThePlot, pg.ScatterPlotItem):  # type: ignore[misc]
    pass


class TraceItem:
    def __init__(self, is_points: bool, box: Any, pixel_ratio: float, is_figure: bool) -> None:
        self.item = _Points(pen=None) if is_points else _Curve()
        self.item.setAcceptHoverEvents(False)
        self.item.setExportMode(is_figure)  # shapes, not cached pixmaps
        self.trace: Trace | None = None
        self._symbol_zoom = pixel_ratio if is_figure else 1
        self._pixel_ratio, self._is_figure = pixel_ratio, is_figure
        self._dress: tuple[Look, Theme] | None = None
        box.addItem(self.item, ignoreBounds=True)

    def show(self, trace: Trace, theme: Theme, bounds: QRectF) -> None:
        """`bounds` is the plot's range in its own units."""
        if bounds != self.item.plot_range:
            self.item.prepareGeometryChange()
            self.item.plot_range = bounds
        look = Look.of(trace)
        is_new_look = self._dress != (look, theme)
        if trace == self.trace and not is_new_look:
            return
        self.trace, self._dress = trace, (look, theme)
        self.item.setVisible(len(trace.x) > 0)
        if is_new_look:
            self._put_on(look, theme)
        if trace.style in POINT_STYLES:
            self.item.setData(x=trace.x, y=trace.y)
            return
        fill = {Style.FILL: 0.0, Style.BAND: bounds.top()}.get(trace.style)
        connect = "finite" if fill is None else "all"
        is_straight = trace.style in (Style.RULE, Style.LEVEL, Style.BAND, Style.STEMS, Style.BARS)
        smooth = not (trace.is_dense or is_straight)
        self.item.setData(trace.x, trace.y, connect=connect, fillLevel=fill, antialias=smooth)

    def hide(self) -> None:
        if self.trace is not None:
            self.trace = None
            self.item.setVisible(False)

    def _put_on(self, look: Look, theme: Theme) -> None:
        if look.style in POINT_STYLES:
            size, brush = look.symbol_size(theme) * self._symbol_zoom, look.brush(theme)
            self.item.opts.update(symbol=look.symbol, size=size, brush=brush, antialias=True)
            return
        pen = look.pen(theme)
        if self._is_figure:
            pen.setCosmetic(False)
            pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        else:
            pen.setWidthF(pen.widthF() * self._pixel_ratio)  # cosmetic pens count device pixels
        self.item.setPen(pen if pen.style() != Qt.PenStyle.NoPen else None)
        self.item.setBrush(look.brush(theme))
        # A thick path is slow to stroke, but single segments would restart the dashes.
        is_solid = pen.style() == Qt.PenStyle.SolidLine
        is_slow = is_solid and pen.widthF() > 1 and not self._is_figure
        self.item.setSegmentedLineMode("on" if is_slow else "off")
