"""A plot of the workspace: its axes zoom, its lines set parameters, its legend hides curves."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QWheelEvent

from morphviz.detectors.declare import Number
from morphviz.errors import MorphvizError
from morphviz.gui.plot.crosshair import REACH_PIXELS
from morphviz.gui.plot.gestures import ACROSS, UP, BoxZoom, Gesture, GripDrag, Pan
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import tip
from morphviz.gui.widgets.readable_plot import ReadablePlot
from morphviz.scene import scales
from morphviz.scene.drag_handles import DragHandle, handle_at
from morphviz.scene.plots import Scale
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.view import Span

_Key, _Modifier, _Shape = Qt.Key, Qt.KeyboardModifier, Qt.CursorShape
_WHEEL_NOTCH, _WHEEL_ZOOM, _KEY_ZOOM, _PAN_SHARE = 120, 0.8, 0.5, 0.1
_ARROWS = {
    _Key.Key_Left: (ACROSS, -1),
    _Key.Key_Right: (ACROSS, 1),
    _Key.Key_Down: (UP, -1),
    _Key.Key_Up: (UP, 1),
}


class LinkedPlot(ReadablePlot):
    touched = Signal()  # by any press

    def __init__(self, session: Session, name: str, shown: PanelChoice | None = None) -> None:
        """`shown` is the stage panel whose parameters can be dragged."""
        super().__init__(session, name)
        self._owner = shown
        self._gesture: Gesture | None = None
        self._has_begun = False

    def zoom(self, axis: int, factor: float, about: float | None = None) -> None:
        scale = self._scale(axis)
        span = scales.wanted_span(self._session.workspace, scale)
        if span.length > 0:
            about = span.centre if about is None else about
            self.show_span(axis, scales.scaled_span(span, scale, factor, about))

    def pan(self, axis: int, share: float) -> None:
        span = scales.wanted_span(self._session.workspace, self._scale(axis))
        self.show_span(axis, span.shifted(share * span.length))

    def show_span(self, axis: int, span: Span) -> None:
        if scene := self._session.scene:
            workspace, scale = self._session.workspace, self._scale(axis)
            self._session.update(scales.with_span(workspace, scale, span, scene.recording.duration))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not self.canvas.frame:
            return
        sideways, turn = (
            event.angleDelta().x() / _WHEEL_NOTCH,
            event.angleDelta().y() / _WHEEL_NOTCH,
        )
        is_up = (
            event.modifiers() & _Modifier.ControlModifier or self._axis_at(event.position()) == UP
        )
        axis = UP if is_up and self._scale(UP).key else ACROSS
        if abs(sideways) > abs(turn) or event.modifiers() & _Modifier.ShiftModifier:
            self.pan(axis, (_PAN_SHARE if axis == UP else -_PAN_SHARE) * (sideways or turn))
        else:
            scale, about = self._scale(axis), self.frame.values_at(event.position())[axis]
            self.zoom(axis, _WHEEL_ZOOM**turn, Span(scale.low, scale.high).clamp(about))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        arrow = _ARROWS.get(_Key(event.key()))
        if not (arrow and self.canvas.frame and event.modifiers() & _Modifier.AltModifier):
            super().keyPressEvent(event)
        elif event.modifiers() & _Modifier.ShiftModifier:
            self.zoom(arrow[0], _KEY_ZOOM ** arrow[1])
        else:
            self.pan(arrow[0], _PAN_SHARE * arrow[1])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self.canvas.frame or self._gesture:
            return
        self.clear_crosshair()
        if event.button() == Qt.MouseButton.LeftButton:
            self.touched.emit()
            if self._toggle_curve_at(event.position()):
                return
        self._gesture, self._has_begun = self._gesture_for(event), False
        if self._gesture is None:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        gesture, place = self._gesture, event.position()
        if gesture is None:
            super().mouseMoveEvent(event)
        elif self._has_begun:
            gesture.move(place)
        elif (place - gesture.start).manhattanLength() >= REACH_PIXELS - 1:
            self._has_begun = gesture.begin(place)
            if not self._has_begun:
                self._gesture = None
                self.press_at(gesture.start)
            self.mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.buttons():  # the button that began the drag may still be down
            return
        gesture, self._gesture = self._gesture, None
        if gesture and self._has_begun:
            gesture.end(event.position())
            return
        if gesture and event.button() == Qt.MouseButton.LeftButton and not isinstance(gesture, Pan):
            self.press_at(gesture.start)
        super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not (self.canvas.frame and self._toggle_curve_at(event.position())):
            super().mouseDoubleClickEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        """A key can turn the page in the middle of a drag, whose release then never comes."""
        gesture, self._gesture = self._gesture, None
        if gesture and self._has_begun:
            gesture.end(gesture.start)
        super().hideEvent(event)

    def hint_at(self, place: QPointF) -> str:
        """Also shapes the pointer after what a press there would do."""
        entry, held = self.frame.legend.entry_at(place), self._handle_at(place)
        self.setToolTip(tip(entry.label) if entry else "")  # it may have been shortened
        if entry:
            self.viewport().setCursor(_Shape.PointingHandCursor)
        elif held:
            is_across = held[0].moves_across
            self.viewport().setCursor(_Shape.SplitHCursor if is_across else _Shape.SplitVCursor)
        elif self._axis_at(place) is not None:
            self.viewport().setCursor(_Shape.OpenHandCursor)
        else:
            self.viewport().unsetCursor()
        return f"drag to set {held[1].label}" if held else ""

    def _scale(self, axis: int) -> Scale:
        assert self.canvas.plot is not None
        return self.canvas.plot.y if axis == UP else self.canvas.plot.x

    def _axis_at(self, place: QPointF) -> int | None:
        area = self.frame.data_area
        if place.y() > area.bottom() and self.frame.has_x_axis:
            return ACROSS
        return UP if place.x() < area.left() - 2 and self._scale(UP).key else None

    def _gesture_for(self, event: QMouseEvent) -> Gesture | None:
        place = event.position()
        if event.button() == Qt.MouseButton.MiddleButton:
            return Pan(self, place, (ACROSS, UP), self.pan)
        if event.button() != Qt.MouseButton.LeftButton:
            return None
        if (axis := self._axis_at(place)) is not None:
            return Pan(self, place, (axis,), self.pan)
        wants_box = bool(event.modifiers() & _Modifier.ControlModifier)
        if self._owner and not wants_box and (held := self._handle_at(place)):
            handle, number = held
            value = self._session.workspace.settings[self._owner.detector][number.name]
            use = partial(self._set, self._owner.detector, number)
            hold = partial(self._hold, self._owner.detector, number)
            return GripDrag(self, place, handle, value, hold, use)
        if wants_box or not self._scale(ACROSS).is_time:  # over time, a drag moves the cursor
            return BoxZoom(self, place, self.show_span)
        return None

    def _handle_at(self, place: QPointF) -> tuple[DragHandle, Number] | None:
        """A panel that fixes a parameter for itself cannot set it, nor can an idle one be set."""
        shown, plot, frame = self._owner, self.canvas.plot, self.frame
        if shown is None or plot is None or not frame.data_area.contains(place):
            return None
        across, up = frame.pixel
        handle = handle_at(
            plot, *frame.values_at(place), (REACH_PIXELS * across, REACH_PIXELS * up)
        )
        if handle is None or handle.parameter in dict(shown.changes):
            return None
        settings = self._session.workspace.settings_of(shown)
        number = next((p for p in settings.detector.parameters if p.name == handle.parameter), None)
        is_settable = isinstance(number, Number) and (number.when is None or number.when(settings))
        return (handle, number) if is_settable and isinstance(number, Number) else None

    def _hold(self, detector: str, number: Number, is_held: bool) -> None:
        self._session.set_dragging(is_held)
        if is_held and detector == self._session.workspace.on_page.detector.name:
            self._session.drag_began.emit(number.name)

    def _set(self, detector: str, number: Number, value: float) -> None:
        with suppress(MorphvizError):  # one edge of the search range stops at the other
            changes = {number.name: number.nearest(value)}
            self._session.edit(self._session.workspace.with_values(detector, changes))

    def _toggle_curve_at(self, place: QPointF) -> bool:
        entry, workspace = self.frame.legend.entry_at(place), self._session.workspace
        if entry and self.canvas.plot and entry.label in self.canvas.plot.labels_of_curves:
            display = workspace.display.with_curve_toggled(self.canvas.plot.key, entry.label)
            self._session.update(replace(workspace, display=display))
        return entry is not None
