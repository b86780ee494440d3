"""What a drag in a plot can be, other than the plot's own: a pan, a box, or a parameter's."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPen

from morphviz.gui.plot.items import unstretched
from morphviz.gui.plot.plot_view import PlotView
from morphviz.gui.theme import translucent
from morphviz.scene.drag_handles import DragHandle
from morphviz.workspace.view import Span

ACROSS, UP = 0, 1

_THINNEST_BOX = 8  # pixels; a thinner box zooms along its length alone


class Gesture:
    """It begins only once the mouse has moved, so that a click stays a click."""

    def __init__(self, view: PlotView, start: QPointF) -> None:
        self.view, self.start = view, start

    def begin(self, place: QPointF) -> bool:
        """False leaves the drag to the plot."""
        return True

    def move(self, place: QPointF) -> None:
        raise NotImplementedError

    def end(self, place: QPointF) -> None:
        pass


class Pan(Gesture):
    def __init__(
        self, view: PlotView, start: QPointF, axes: Sequence[int], pan: Callable[[int, float], None]
    ) -> None:
        super().__init__(view, start)
        self._axes, self._pan, self._last = axes, pan, start

    def move(self, place: QPointF) -> None:
        area, step, self._last = self.view.frame.data_area, place - self._last, place
        shares = -step.x() / area.width(), step.y() / area.height()
        for axis in self._axes:
            self._pan(axis, shares[axis])


class BoxZoom(Gesture):
    def __init__(self, view: PlotView, start: QPointF, show: Callable[[int, Span], None]) -> None:
        super().__init__(view, start)
        self._show = show

    def move(self, place: QPointF) -> None:
        box, frame = self.view.canvas.box, self.view.frame
        box.rbScaleBox.setPen(unstretched(QPen(frame.theme.accent, 1), frame))
        box.rbScaleBox.setBrush(translucent(frame.theme.accent, 0.16))
        covered = self._covered(place).translated(-frame.data_area.topLeft())
        box.updateScaleBox(covered.topLeft(), covered.bottomRight())

    def end(self, place: QPointF) -> None:
        self.view.canvas.box.rbScaleBox.hide()
        frame, covered = self.view.frame, self._covered(place)
        lows, highs = frame.values_at(covered.bottomLeft()), frame.values_at(covered.topRight())
        is_narrower = (
            covered.width() < frame.data_area.width(),
            covered.height() < frame.data_area.height(),
        )
        for axis in (ACROSS, UP):
            if is_narrower[axis]:
                self._show(axis, Span(lows[axis], highs[axis]))

    def _covered(self, place: QPointF) -> QRectF:
        area, box = self.view.frame.data_area, QRectF(self.start, place).normalized()
        if box.width() < _THINNEST_BOX:
            box = QRectF(area.left(), box.top(), area.width(), box.height())
        if box.height() < _THINNEST_BOX:
            box = QRectF(box.left(), area.top(), box.width(), area.height())
        return box & area


class GripDrag(Gesture):
    def __init__(
        self,
        view: PlotView,
        start: QPointF,
        handle: DragHandle,
        value: float,
        hold: Callable[[bool], None],
        use: Callable[[float], None],
    ) -> None:
        """`hold` is told when the drag begins and ends, and `use` gets each new value."""
        super().__init__(view, start)
        self._handle, self._value, self._hold, self._use = handle, value, hold, use
        self._pixel = view.frame.pixel

    def begin(self, place: QPointF) -> bool:
        step = place - self.start
        if not self._handle.moves_across and abs(step.x()) > 2 * abs(step.y()):
            return False  # along the line, as when the cursor is dragged
        self._hold(True)
        return True

    def move(self, place: QPointF) -> None:
        step = place - self.start
        across, up = step.x() * self._pixel[ACROSS], -step.y() * self._pixel[UP]
        self._use(self._handle.moved(self._value, across if self._handle.moves_across else up))

    def end(self, place: QPointF) -> None:
        self._hold(False)
