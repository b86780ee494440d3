"""One plot as graphics items. Only what differs from the last plot is touched."""

import traceback
from dataclasses import replace
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import (
    QGraphicsItem,
    QGraphicsRectItem,
    QGraphicsScene,
    QStyleOptionGraphicsItem,
    QWidget,
)

from morphviz.gui.plot.frame import Frame
from morphviz.gui.plot.items import TraceItem
from morphviz.gui.theme import Theme
from morphviz.model.scene.plots import Image, Plot, Scale
from morphviz.model.scene.traces import POINT_STYLES


class _FrameItem(QGraphicsRectItem):
    frame: Frame | None = None

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        try:
            if self.frame:
                self.frame.paint(painter)
        except Exception:  # one that left this method would crash PySide, and lose unsaved work
            traceback.print_exc()


class Canvas:
    def __init__(
        self, scene: QGraphicsScene, pixel_ratio: float = 1, is_figure: bool = False
    ) -> None:
        self.plot: Plot | None = None
        self._pixel_ratio = pixel_ratio
        self._root = _FrameItem()
        self._root.setPen(QPen(Qt.PenStyle.NoPen))
        self._root.setZValue(-1000)  # the grid lies behind the data
        self._is_figure = is_figure
        if not is_figure:
            self._root.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        scene.addItem(self._root)
        self._box = pg.ViewBox(enableMenu=False, enableMouse=False, defaultPadding=0)
        self._box.disableAutoRange()
        scene.addItem(self._box)
        self._picture = pg.ImageItem(axisOrder="row-major")
        self._picture.setZValue(-1)
        self._box.addItem(self._picture, ignoreBounds=True)
        self._shown_image: tuple[Image | None, Theme] | None = None
        self._items: dict[bool, list[TraceItem]] = {False: [], True: []}

    @property
    def frame(self) -> Frame | None:
        return self._root.frame

    @property
    def drawn(self) -> list[tuple[Any, ...]]:
        """The label, x and y of every visible item, read back from the items themselves."""
        items = (item for kind in self._items.values() for item in kind if item.item.isVisible())
        return [(item.trace.label, *item.item.getData()) for item in items if item.trace]

    def show(self, plot: Plot, frame: Frame) -> None:
        self.plot, before = plot, self._root.frame
        if self._is_figure:
            plot = _in_pixels(plot, frame.data_area)
        if frame != before:
            self._root.frame = frame
            self._root.setRect(0, 0, frame.width, frame.height)
            self._root.update()
            if before is None or before.data_area != frame.data_area:
                self._box.setGeometry(frame.data_area)
            if before is None or (before.x, before.y) != (frame.x, frame.y):
                x, y = (plot.x.low, plot.x.high), (plot.y.low, plot.y.high)
                self._box.setRange(xRange=x, yRange=y, padding=0)
            self._box.updateMatrix()
        self._show_image(plot.image, frame.theme)
        self._show_traces(plot, frame.theme)

    def _show_image(self, image: Image | None, theme: Theme) -> None:
        if (image, theme) == self._shown_image:
            return
        self._shown_image = image, theme
        self._picture.setVisible(image is not None)
        if image is not None:
            self._picture.setImage(
                image.pixels, autoLevels=False, lut=theme.shades(image.is_backdrop)
            )
            (left, right), (bottom, top) = image.x, image.y
            self._picture.setRect(QRectF(left, bottom, right - left, top - bottom))

    def _show_traces(self, plot: Plot, theme: Theme) -> None:
        bounds = QRectF(plot.x.low, plot.y.low, plot.x.high - plot.x.low, plot.y.high - plot.y.low)
        used = {False: 0, True: 0}
        for depth, trace in enumerate(plot.traces):
            is_points = trace.style in POINT_STYLES
            items = self._items[is_points]
            if used[is_points] == len(items):
                items.append(TraceItem(is_points, self._box, self._pixel_ratio, self._is_figure))
            item = items[used[is_points]]
            item.show(trace, theme, bounds)
            item.item.setZValue(depth)
            used[is_points] += 1
        for is_points, items in self._items.items():
            for spare in items[used[is_points] :]:
                spare.hide()


def _in_pixels(plot: Plot, area: QRectF) -> Plot:
    """Many programs that read SVG would stretch a pen along with the data's units."""
    across = area.width() / (plot.x.high - plot.x.low)
    up = area.height() / (plot.y.high - plot.y.low)
    traces = (replace(t, x=(t.x - plot.x.low) * across, y=t.y * up) for t in plot.traces)
    if image := plot.image:
        left, right = ((edge - plot.x.low) * across for edge in image.x)
        image = replace(image, x=(left, right), y=(image.y[0] * up, image.y[1] * up))
    x, y = Scale("", 0, area.width()), Scale("", plot.y.low * up, plot.y.high * up)
    return Plot(plot.title, x, y, tuple(traces), image)
