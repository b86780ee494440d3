"""A plot as a widget. It reports the mouse in the plot's own units and changes nothing itself."""

from collections.abc import Sequence
from dataclasses import replace

import pyqtgraph as pg
import shiboken6
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPixmapCache,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsScene, QSizePolicy, QWidget

from morphviz.gui.plot.canvas import Canvas
from morphviz.gui.plot.frame import Frame
from morphviz.gui.plot.highlights import Highlight
from morphviz.gui.theme import Theme
from morphviz.scene.plots import Plot

_PIXMAPS_KB = 100_000  # Qt's own limit would not hold the kept items of a large screen


class PlotView(pg.GraphicsView):  # type: ignore[misc]
    pressed = Signal(float, float)  # x and y
    dragged = Signal(float)
    released = Signal(float)
    hovered = Signal(float)
    double_clicked = Signal()
    resized = Signal()

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        self.canvas = Canvas()
        self.corner = 0
        self._theme = Theme()
        self._has_x_axis = True
        self._is_pressed = False
        self._shown: tuple[object, ...] = ()
        self._framed: tuple[object, ...] = ()  # all that decided the frame
        self._highlights: Sequence[Highlight] = ()
        super().__init__(parent, background=self._theme.ground)
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setInteractive(False)  # the ranges follow the workspace, so the items take no events
        self.setOptimizationFlag(self.OptimizationFlag.DontAdjustForAntialiasing)
        self.setAcceptDrops(False)
        self.viewport().setAcceptDrops(False)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.scene().addItem(self.canvas)
        QPixmapCache.setCacheLimit(max(QPixmapCache.cacheLimit(), _PIXMAPS_KB))

    def show_plot(
        self,
        plot: Plot,
        theme: Theme,
        highlights: Sequence[Highlight] = (),
        has_x_axis: bool = True,
    ) -> None:
        size, ratio = (self.width(), self.height()), self.devicePixelRatioF()
        shown = plot, theme, highlights, has_x_axis, size, ratio
        is_same, self._shown = shown == self._shown, shown
        if is_same:
            self.canvas.plot = plot  # it may differ in what is not drawn
            return
        if theme != self._theme:
            self.setBackground(theme.ground)
        self._theme, self._highlights, self._has_x_axis = theme, highlights, has_x_axis
        names = [(trace.label, trace.tone, trace.style, trace.opacity) for trace in plot.traces]
        header = plot.title, names, plot.hidden, plot.image and plot.image.label
        has_side = bool(plot.side or plot.has_side_room)
        framed = header, plot.x, plot.y, size, theme, has_x_axis, self.corner, ratio, has_side
        frame = self.canvas.frame
        if frame is None or framed != self._framed:
            self._framed = framed
            frame = Frame.around(plot, size, theme, has_x_axis, self.corner, ratio)
        self.canvas.show_plot(plot, frame, highlights)

    @property
    def frame(self) -> Frame:
        assert self.canvas.frame is not None
        return self.canvas.frame

    def point_of(self, x: float, y: float | None = None) -> QPoint:
        """Where a point of the plot lies in the widget; by default half-way up."""
        row = self.frame.data_area.center().y() if y is None else self.frame.row_of(y)
        return QPointF(self.frame.column_of(x), row).toPoint()

    @property
    def x_per_pixel(self) -> float:
        return self.frame.pixel[0]

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:  # pyqtgraph calls this too, while the widget is being made
            self.resized.emit()
            if self.canvas.plot:
                self.show_plot(self.canvas.plot, self._theme, self._highlights, self._has_x_axis)

    def press_at(self, place: QPointF) -> None:
        self._is_pressed = True
        self.pressed.emit(*self.frame.values_at(place))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.canvas.frame and event.button() == Qt.MouseButton.LeftButton:
            self.press_at(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.canvas.frame and not event.buttons():
            self.hovered.emit(self._x_at(event))
        elif self._is_pressed:
            self.dragged.emit(self._x_at(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._is_pressed and event.button() == Qt.MouseButton.LeftButton:
            self._is_pressed = False
            self.released.emit(self._x_at(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.double_clicked.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def leaveEvent(self, event: QEvent) -> None:
        """pyqtgraph would look for hovered items."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        event.ignore()

    def _x_at(self, event: QMouseEvent) -> float:
        return self.frame.values_at(event.position())[0]


def paint_plot(
    painter: QPainter,
    plot: Plot,
    place: QRectF,
    theme: Theme,
    highlights: Sequence[Highlight],
    has_x_axis: bool,
) -> None:
    """Into a figure, as shapes and text."""
    view, canvas = pg.GraphicsView(background=None), Canvas(is_figure=True)
    view.scene().addItem(canvas)
    plot = replace(plot, traces=tuple(t for t in plot.traces if t.label not in plot.hidden))
    frame = Frame.around(plot, (place.width(), place.height()), theme, has_x_axis)
    canvas.show_plot(plot, frame, highlights)
    view.scene().render(painter, place, QRectF(0, 0, place.width(), place.height()))
    view.close()
    shiboken6.delete(view)  # at once, since a command has no event loop to do it later
