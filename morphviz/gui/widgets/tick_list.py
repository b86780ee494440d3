"""A list whose rows are ticked with the mouse or the keys, and may be dragged to another place."""

from collections.abc import Callable, Collection, Sequence

from PySide6.QtCore import QEvent, QKeyCombination, QPoint, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QListWidget, QListWidgetItem, QStyle

from morphviz.gui.widgets.basics import tip

_SCROLL_MS = 80
_ROW_PADDING = 5
_BOX_MARGIN = 8  # pixels around a row's box that count as the box


class TickList(QListWidget):
    """It only reports gestures. The owner decides, and calls `show_rows`.

    Qt's own dragging moves the selected rows, where this must move the ticked ones.
    """

    ticks_wanted = Signal(object)  # all the rows that are to be ticked
    row_wanted = Signal(int)
    row_opened = Signal()
    move_wanted = Signal(object, int)  # rows, and the row that they are to stand before

    def __init__(self, name: str, is_movable: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._is_movable = is_movable
        self._ticked: frozenset[int] = frozenset()
        self._anchor = 0  # where a range of ticks begins
        self._pressed: QPoint | None = None
        self._pressed_row = 0
        self._dragged_to: QPoint | None = None
        self._scroller = QTimer(self, interval=_SCROLL_MS)
        self._scroller.timeout.connect(self._scroll_at_the_edges)
        self.keys: dict[str, Callable[[], object]] = {
            "Space": lambda: self._toggle(self.currentRow()),
            "Ctrl+A": self._toggle_all,
            "Shift+Up": lambda: self._extend(-1),
            "Shift+Down": lambda: self._extend(1),
            "Return": self.row_opened.emit,
            "Enter": self.row_opened.emit,
        }

    def show_rows(self, texts: Sequence[str], ticked: Collection[int], current: int) -> None:
        self._ticked = frozenset(ticked)
        while self.count() > len(texts):
            self.takeItem(self.count() - 1)
        for row, text in enumerate(texts):
            item = self.item(row) or QListWidgetItem(self)
            item.setText(text)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + _ROW_PADDING))
            item.setToolTip(tip(text))
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
            item.setCheckState(Qt.CheckState.Checked if row in ticked else Qt.CheckState.Unchecked)
        if current != self.currentRow():  # or a tick far below would scroll back to it
            self.setCurrentRow(current)

    def event(self, event: QEvent) -> bool:
        """While the list has the focus, its keys come before those of the window's menus."""
        is_offer = event.type() == QEvent.Type.ShortcutOverride
        if is_offer and isinstance(event, QKeyEvent) and _key_name(event) in self.keys:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if command := self.keys.get(_key_name(event)):
            # A key that is held down may move on, but must not delete step after step.
            if not event.isAutoRepeat() or event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
                command()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Home, Qt.Key.Key_End):
            before = self.currentRow()
            super().keyPressEvent(event)
            if self.currentRow() != before:
                self._go_to(self.currentRow())
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self.indexAt(at := event.position().toPoint()).row()
        if row < 0 or event.button() != Qt.MouseButton.LeftButton:
            return
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            first, last = sorted((min(self._anchor, self.count() - 1), row))
            self.ticks_wanted.emit(self._ticked | set(range(first, last + 1)))
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier or self._is_on_box(at):
            self._toggle(row)
        else:
            self._pressed, self._pressed_row = at, row

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or not self._is_movable:
            return
        at = event.position().toPoint()
        is_far = (at - self._pressed).manhattanLength() >= QApplication.startDragDistance()
        if is_far or self._dragged_to is not None:
            self._dragged_to = at
            if not self._scroller.isActive():
                self._scroller.start()
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        was_pressed, target, row = self._pressed is not None, self._dragged_to, self._pressed_row
        self._pressed = self._dragged_to = None
        self._scroller.stop()
        self.viewport().update()
        if target is None:
            if was_pressed:
                self._go_to(row)
        elif (gap := self._gap_at(target)) is not None:
            self.move_wanted.emit(sorted(self._ticked) if row in self._ticked else [row], gap)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        if self._is_on_box(at) or event.modifiers() or self.indexAt(at).row() != self.currentRow():
            self.mousePressEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            self.row_opened.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._dragged_to is not None and (gap := self._gap_at(self._dragged_to)) is not None:
            row = self.visualItemRect(self.item(min(gap, self.count() - 1)))
            y = row.top() if gap < self.count() else row.bottom()
            with QPainter(self.viewport()) as painter:
                painter.fillRect(0, y - 1, self.viewport().width(), 3, self.palette().text())

    def _gap_at(self, point: QPoint) -> int | None:
        """The row that a drop would stand before. A drop beside the list moves nothing."""
        if not 0 <= point.x() < self.width():
            return None
        y = min(max(point.y(), 0), self.viewport().height())
        rows = (self.visualItemRect(self.item(row)) for row in range(self.count()))
        return sum(row.center().y() < y for row in rows)

    def _scroll_at_the_edges(self) -> None:
        if self._dragged_to is not None:
            y, edge, bar = self._dragged_to.y(), self.autoScrollMargin(), self.verticalScrollBar()
            bar.setValue(bar.value() + (y > self.viewport().height() - edge) - (y < edge))

    def _is_on_box(self, point: QPoint) -> bool:
        return (
            point.x() < self.style().pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth) + _BOX_MARGIN
        )

    def _go_to(self, row: int) -> None:
        self._anchor = row
        self.row_wanted.emit(row)

    def _toggle(self, row: int) -> None:
        if row >= 0:
            self._anchor = row
            self.ticks_wanted.emit(self._ticked ^ {row})

    def _toggle_all(self) -> None:
        self.ticks_wanted.emit(range(self.count() if len(self._ticked) < self.count() else 0))

    def _extend(self, direction: int) -> None:
        row = self.currentRow()
        if 0 <= row + direction < self.count():
            self.ticks_wanted.emit(self._ticked | {row, row + direction})
            self._go_to(row + direction)


def _key_name(event: QKeyEvent) -> str:
    modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier  # macOS sets it on arrows
    return QKeySequence(QKeyCombination(modifiers, Qt.Key(event.key()))).toString()
