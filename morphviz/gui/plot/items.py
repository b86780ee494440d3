"""The pyqtgraph items that draw traces and images.

The scene sets the ranges, so no item measures its data or reports its bounds to the view box.
That halves the time of a repaint.
"""

from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import renderSymbol
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPixmap

from morphviz.detectors.declare import Style
from morphviz.dsp import Array
from morphviz.gui.plot.frame import Frame
from morphviz.gui.plot.parts import keep_as_pixmap, reports_errors
from morphviz.gui.plot.pens import Look
from morphviz.scene.plots import Image, Palette, Trace
from morphviz.scene.traces import POINT_STYLES

_STRAIGHT = (Style.RULE, Style.RULER, Style.LEVEL, Style.BAND, Style.STEMS, Style.BARS)
_REPAINTS_TO_SETTLE = 3  # a curve that stays the same while others change is then kept as a pixmap


def unstretched(pen: QPen, frame: Frame) -> QPen:
    """A pen that keeps its width whatever the ranges are."""
    if frame.pixel_ratio is not None:
        pen.setCosmetic(True)
        pen.setWidthF(pen.widthF() * frame.pixel_ratio)
    return pen


class TraceItem:
    """Shows one trace after another, and redoes only what differs from the last."""

    trace: Trace | None = None
    _bounds = QRectF()  # the view rectangle of the frame that it was laid out for
    _dress: tuple[object, ...] = ()
    _unchanged = 0  # repaints in a row

    def show_trace(self: Any, trace: Trace, frame: Frame) -> None:
        is_same = frame.view_rect is self._bounds and trace == self.trace
        self.trace, self._unchanged = trace, self._unchanged + 1 if is_same else 0
        if self._unchanged in (0, _REPAINTS_TO_SETTLE) and isinstance(self, Curve | Dots):
            keep_as_pixmap(self, is_same)
        if is_same:
            return
        if self._dress != (dress := (Look.of(trace), frame.theme, frame.pixel_ratio)):
            self._dress = dress
            self.put_on(dress[0], frame)
        if frame.view_rect is not self._bounds:
            self.prepareGeometryChange()
            self._bounds = frame.view_rect
        self.lay_out(frame.item_x(trace.x), frame.item_y(trace.y))

    def informViewBoundsChanged(self) -> None:
        pass


class Curve(TraceItem, pg.PlotCurveItem):  # type: ignore[misc]
    def put_on(self, look: Look, frame: Frame) -> None:
        pen = unstretched(look.pen(frame.theme), frame)
        self.setPen(pen if pen.style() != Qt.PenStyle.NoPen else None)
        self.setBrush(look.brush(frame.theme))
        # A thick path is slow to stroke, but single segments would restart the dashes.
        is_slow = pen.style() == Qt.PenStyle.SolidLine and pen.widthF() > 1
        self.setSegmentedLineMode("on" if is_slow and not frame.is_figure else "off")
        self.opts["antialias"] = frame.is_figure or not (look.is_dense or look.style in _STRAIGHT)
        self.opts["connect"] = "all" if look.style in (Style.FILL, Style.BAND) else "finite"
        self._style, self._zero = look.style, float(frame.item_y(np.zeros(1))[0])

    def lay_out(self, x: Array, y: Array) -> None:
        foot = float(y[0]) if self._style is Style.BAND else None
        self.opts["fillLevel"] = self._zero if self._style is Style.FILL else foot
        self.setData(x, y)

    def boundingRect(self) -> QRectF:
        return self._bounds

    def viewTransformChanged(self) -> None:
        pass


class Dots(TraceItem, pg.ScatterPlotItem):  # type: ignore[misc]
    """All its spots look alike, so one pixmap serves where pyqtgraph would look up each spot's."""

    data: Any  # pyqtgraph's table of spots
    _stamp: QPixmap | None = None

    def put_on(self, look: Look, frame: Frame) -> None:
        size, brush = look.symbol_size(frame.theme), look.brush(frame.theme)
        pen = QPen(Qt.PenStyle.NoPen)
        self.opts.update(symbol=look.symbol, size=size, brush=brush, pen=pen, useCache=False)
        if ratio := frame.pixel_ratio:
            self._stamp = QPixmap.fromImage(renderSymbol(look.symbol, size, pen, brush, dpr=ratio))

    def lay_out(self, x: Array, y: Array) -> None:
        spots: Any = np.empty(len(x), self.data.dtype)
        spots["x"], spots["y"], spots["size"], spots["visible"] = x, y, -1, True  # -1: as in `opts`
        self.data = spots
        self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    @reports_errors
    def paint(self, painter: QPainter, *others: object) -> None:
        scaling, stamp = painter.transform(), self._stamp
        if stamp is None:  # shapes, at the figure's size
            self._exportOpts = {"resolutionScale": scaling.m11()}
            super().paint(painter, *others)
            return
        (x, y), ratio, side = self.getData(), stamp.devicePixelRatio(), stamp.width()
        centres = np.column_stack(
            [x * scaling.m11() + scaling.dx(), y * scaling.m22() + scaling.dy()]
        )
        fragments = PrimitiveArray(QPainter.PixmapFragment, 10)
        fragments.resize(len(x))
        rows = fragments.ndarray()
        # On whole pixels of the screen, so that every dot has the same shape.
        rows[:, :2] = (np.rint(centres * ratio - side / 2) + side / 2) / ratio
        rows[:, 2:] = 0, 0, side, side, 1 / ratio, 1 / ratio, 0, 1  # source, scales, turn, opacity
        painter.resetTransform()
        painter.drawPixmapFragments(*fragments.drawargs(), stamp)  # type: ignore[call-arg]


class Level(TraceItem, pg.InfiniteLine):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(angle=0)

    def put_on(self, look: Look, frame: Frame) -> None:
        self.setPen(unstretched(look.pen(frame.theme), frame))

    def lay_out(self, x: Array, y: Array) -> None:
        self.setValue(float(y[0]))


class Region(pg.LinearRegionItem):  # type: ignore[misc]
    """It works out its bounds once for each move, and not for each repaint."""

    def __init__(self, outline: QPen | None = None) -> None:
        self._outline = outline
        self._extent: QRectF | None = None
        super().__init__(movable=False)
        for line in self.lines:
            line.hide()
        self.sigRegionChanged.connect(self.viewTransformChanged)

    def viewTransformChanged(self) -> None:
        super().viewTransformChanged()
        self._extent = None

    def boundingRect(self) -> QRectF:
        if self._extent is None:
            self._extent = super().boundingRect() if self.getViewBox() else QRectF()
        return self._extent

    @reports_errors
    def paint(self, painter: QPainter, *_: object) -> None:
        if self._outline is None:
            painter.fillRect(self.boundingRect(), self.currentBrush)
            return
        box = self.getViewBox()  # in its pixels, so that the outline stays inside the plot
        to_pixels = box.childGroup.transform()
        inside = to_pixels.mapRect(self.boundingRect()) & box.rect().adjusted(-2, 0, 2, 0)
        painter.setTransform(to_pixels.inverted()[0], True)
        painter.setPen(self._outline)
        painter.setBrush(self.currentBrush)
        painter.drawRect(QRectF(inside.toRect()).adjusted(0.25, 0.25, -0.75, -0.75))


class Band(TraceItem, Region):
    def put_on(self, look: Look, frame: Frame) -> None:
        self.setBrush(look.brush(frame.theme))

    def lay_out(self, x: Array, y: Array) -> None:
        self.setRegion((float(x[0]), float(x[-1])))


def item_kind(trace: Trace) -> Any:
    """Several levels or bands are one curve with breaks, which is quicker than an item each."""
    if trace.style in POINT_STYLES:
        return Dots
    if trace.style is Style.LEVEL and len(trace.y) == 3 and np.isfinite(trace.y[0]):
        return Level
    return Band if trace.style is Style.BAND and len(trace.x) == 4 else Curve


class Picture(pg.ImageItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(axisOrder="row-major")
        self._shown: tuple[object, ...] = ()
        self._is_smooth = True

    def show_image(self, image: Image, frame: Frame) -> None:
        if (image, frame.theme) == self._shown:
            return
        self._shown = image, frame.theme
        self._is_smooth = image.palette is Palette.SHADES
        colours = frame.theme.colours(image.palette, image.is_backdrop, image.opacity)
        self.setImage(image.pixels, autoLevels=False, lut=colours)
        (left, right), (first, last) = (
            frame.item_x(np.array(image.x)),
            frame.item_y(np.array(image.y)),
        )
        self.setRect(QRectF(QPointF(left, first), QPointF(right, last)))
        keep_as_pixmap(self, not frame.is_figure)

    @reports_errors
    def paint(self, painter: QPainter, *others: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, self._is_smooth)
        super().paint(painter, *others)
