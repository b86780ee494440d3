"""A plot as a widget. It reports the mouse in the plot's own units and changes nothing itself."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsRectItem, QGraphicsScene, QGraphicsView, QSizePolicy, QWidget

from morphviz.gui.plot.canvas import Canvas
from morphviz.gui.plot.frame import Frame
from morphviz.gui.theme import Theme, translucent
from morphviz.model.scene.plots import Plot

_WHEEL_NOTCH = 120

if TYPE_CHECKING:  # pyqtgraph has no types, so the checker is shown Qt's part of its view
    _View = QGraphicsView
else:
    _View = pg.GraphicsView


class Highlight(NamedTuple):
    """A stretch of the x axis that is marked over the data. Without length it is the cursor."""

    start: float
    end: float
    is_outlined: bool = False


class PlotView(_View):
    pressed = Signal(float, float)  # x and y
    dragged = Signal(float)
    released = Signal(float)
    hovered = Signal(float)
    double_clicked = Signal()
    resized = Signal()
    zoomed = Signal(float, float)  # the factor, and the x to keep still
    panned = Signal(float)  # by this share of the width

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self._scene = self.scene()
        self._scene.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.setInteractive(False)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.BoundingRectViewportUpdate)
        self.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        self.setAcceptDrops(False)
        self.viewport().setAcceptDrops(False)
        self.viewport().setMouseTracking(True)
        self.canvas = Canvas(self._scene, self.devicePixelRatioF())
        self.corner = 0
        self._theme = Theme()
        self._has_x_axis = True
        self._highlights: Sequence[Highlight] = ()
        self._highlight_items: list[QGraphicsRectItem] = []

    def show_plot(
        self,
        plot: Plot,
        theme: Theme,
        highlights: Sequence[Highlight] = (),
        has_x_axis: bool = True,
    ) -> None:
        is_marked_alike = highlights == self._highlights
        self._theme, self._highlights, self._has_x_axis = theme, highlights, has_x_axis
        frame = Frame.around(plot, (self.width(), self.height()), theme, has_x_axis, self.corner)
        is_same_frame = frame == self.canvas.frame
        self.canvas.show(plot, self.canvas.frame if is_same_frame and self.canvas.frame else frame)
        if not is_same_frame:
            self.setBackgroundBrush(theme.ground)
        if not (is_same_frame and is_marked_alike):
            self._place_highlights()

    def point_of(self, x: float, y: float | None = None) -> QPoint:
        """Where a point of the plot lies in the widget; by default half-way up."""
        frame = self._frame()
        share = 0.5 if y is None else (y - frame.y.low) / (frame.y.high - frame.y.low)
        height = frame.data_area.bottom() - share * frame.data_area.height()
        return QPointF(self._pixel_of(x), height).toPoint()

    @property
    def x_per_pixel(self) -> float:
        frame = self._frame()
        return (frame.x.high - frame.x.low) / frame.data_area.width()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        if event is None:  # pyqtgraph's own call, for a central item that is not used here
            return
        self.setSceneRect(0, 0, self.width(), self.height())
        QGraphicsView.resizeEvent(self, event)  # one unit stays one pixel
        self.resized.emit()
        if self.canvas.plot:
            self.show_plot(self.canvas.plot, self._theme, self._highlights, self._has_x_axis)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.canvas.frame and event.button() == Qt.MouseButton.LeftButton:
            frame, area = self._frame(), self._frame().data_area
            share = (area.bottom() - event.position().y()) / area.height()
            self.pressed.emit(self._x_at(event), frame.y.low + share * (frame.y.high - frame.y.low))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.canvas.frame:
            is_down = event.buttons() & Qt.MouseButton.LeftButton
            (self.dragged if is_down else self.hovered).emit(self._x_at(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.canvas.frame and event.button() == Qt.MouseButton.LeftButton:
            self.released.emit(self._x_at(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.double_clicked.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not self.canvas.frame:
            return
        across, along = event.angleDelta().x() / _WHEEL_NOTCH, event.angleDelta().y() / _WHEEL_NOTCH
        if abs(across) > abs(along) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.panned.emit(-0.1 * (across or along))
        else:
            self.zoomed.emit(0.8**along, self._x_at(event))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore()  # the arrows belong to the window, which steps the cursor

    def _frame(self) -> Frame:
        assert self.canvas.frame is not None
        return self.canvas.frame

    def _x_at(self, event: QMouseEvent | QWheelEvent) -> float:
        frame = self._frame()
        return frame.x.low + (event.position().x() - frame.data_area.left()) * self.x_per_pixel

    def _pixel_of(self, x: float) -> float:
        return self._frame().data_area.left() + (x - self._frame().x.low) / self.x_per_pixel

    def _place_highlights(self) -> None:
        area, theme = self._frame().data_area, self._theme
        while len(self._highlight_items) < len(self._highlights):
            self._highlight_items.append(self._scene.addRect(QRectF()))
            self._highlight_items[-1].setZValue(1)
        for item in self._highlight_items[len(self._highlights) :]:
            item.setRect(QRectF())
        for item, (start, end, is_outlined) in zip(
            self._highlight_items, self._highlights, strict=False
        ):
            left, right = (round(min(max(self._pixel_of(x), -9), 1e5)) for x in (start, end))
            width = max(right - left, round(theme.scale))
            item.setRect(QRectF(left, area.top(), width, area.height()) & area)
            item.setBrush(translucent(theme.accent, 0.9 if start == end else 0.16))
            item.setPen(QPen(theme.accent, 1) if is_outlined else QPen(Qt.PenStyle.NoPen))
