"""A map's panel. Pointing names a cell; a click, a drag or the arrows set the values."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from morphviz.detectors.declare import Setting
from morphviz.gui.plot.crosshair import REACH_PIXELS
from morphviz.gui.plot.gestures import Gesture
from morphviz.gui.plot.plot_view import PlotView
from morphviz.gui.widgets.readable_plot import Pointing
from morphviz.gui.widgets.stage_panel import StagePanel
from morphviz.scene.cells import Cell, Cells
from morphviz.sweeps.grid import Grid

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_STEPS = {
    _Key.Key_Up: (0, 1),
    _Key.Key_Down: (0, -1),
    _Key.Key_Right: (1, 1),
    _Key.Key_Left: (1, -1),
}


class MapPanel(StagePanel):
    chosen = Signal(object, object)  # the PanelChoice, and a Cell

    @property
    def cells(self) -> Cells | None:
        return self.canvas.plot.cells if self.canvas.plot else None

    def cell_at(self, place: QPointF) -> Cell | None:
        if not (self.cells and self.frame.map_area.contains(place)):
            return None
        x, y = self.frame.values_at(place)
        return self.cells.at(x if self.frame.data_area.contains(place) else None, y)

    def press_at(self, place: QPointF) -> None:
        if cell := self.cell_at(place):
            self.chosen.emit(self.shown, cell)
        elif self.frame.data_area.contains(place):
            super().press_at(place)

    def hint_at(self, place: QPointF) -> str:
        hint = super().hint_at(place)
        if self.cell_at(place):
            is_on_line = self._is_on_line(place)
            shape = Qt.CursorShape.SplitVCursor if is_on_line else Qt.CursorShape.CrossCursor
            self.viewport().setCursor(shape)
        return hint

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cells, key = self.cells, _Key(event.key())
        modifiers = event.modifiers() & ~_Modifier.KeypadModifier
        index, direction = _STEPS.get(key, (2, 0))
        if cells and index < len(cells.grid.axes) and not modifiers:
            self._step_value(cells.grid, index, direction)
        elif (
            cells
            and key in (_Key.Key_Return, _Key.Key_Enter)
            and modifiers & _Modifier.ShiftModifier
        ):
            if cell := self._cell_under_keys(self._pointing):
                self.chosen.emit(self.shown, cell)
        else:
            super().keyPressEvent(event)

    def _present(self, grid: Grid) -> list[Setting | None]:
        workspace = self._session.workspace
        now = Grid.of(grid.axes, workspace.settings_of(self.shown), workspace.stress)
        return [now.present(axis) for axis in grid.axes]

    def _step_value(self, grid: Grid, index: int, direction: int) -> None:
        """To the next value that the map has tried. With no noise, from the faintest."""
        present = self._present(grid)
        point = [a.values[-1] if v is None else v for a, v in zip(grid.axes, present, strict=True)]
        axis = grid.axes[index]
        place = math.inf if present[index] is None else axis.place(point[index])
        beyond = [v for v in axis.values[::direction] if (axis.place(v) - place) * direction > 0]
        if beyond:
            point[index] = beyond[0]
            self.chosen.emit(self.shown, Cell(tuple(point), ()))

    def _line_place(self) -> float:
        value = self._present(self.cells.grid)[0] if self.cells else None
        return (
            self.cells.grid.axes[0].place(value) if self.cells and value is not None else math.nan
        )

    def _is_on_line(self, place: QPointF) -> bool:
        is_single = self.cells is not None and len(self.cells.grid.axes) == 1
        return is_single and abs(self.frame.row_of(self._line_place()) - place.y()) <= REACH_PIXELS

    def _gesture_for(self, event: QMouseEvent) -> Gesture | None:
        place, is_plain = event.position(), not event.modifiers() & _Modifier.ControlModifier
        if not (event.button() == Qt.MouseButton.LeftButton and is_plain and self.cell_at(place)):
            return super()._gesture_for(event)
        assert self.cells
        grid, is_across = self.cells.grid, self.frame.data_area.contains(place)
        moves_cursor = self.is_wide and is_across and not self._is_on_line(place)
        present = self._present(grid)

        def move(to: QPointF) -> None:
            x, y = self.frame.values_at(to)
            point = [grid.axes[0].value_at(y)]
            for axis, now in zip(grid.axes[1:], present[1:], strict=True):
                point.append(axis.value_at(x) if is_across or now is None else now)
            self.chosen.emit(self.shown, Cell(tuple(point), (), x if moves_cursor else None))

        return _ValueDrag(self, place, self._session.set_dragging, move)

    def _point_at(self, place: QPointF) -> None:
        plot, cell = self.canvas.plot, self.cell_at(place)
        if not (plot and cell):
            super()._point_at(place)
            return
        self.hint_at(place)
        self._mouse, (x, y) = place, self.frame.values_at(place)
        places = {plot.y.link: y} if plot.y.link else {}
        if self.frame.data_area.contains(place):
            places[plot.x.link] = x
        self._session.pointed.emit(Pointing(places, self, words=cell.words))

    def _cell_under_keys(self, pointing: Pointing) -> Cell | None:
        """Where the crosshair meets the line of the present value."""
        plot, y = self.canvas.plot, self._line_place()
        if not (plot and plot.cells and plot.x.link in pointing.places) or math.isnan(y):
            return None
        return plot.cells.at(pointing.places[plot.x.link], y)

    def _words(self, pointing: Pointing) -> Sequence[str]:
        cell = None if pointing.words else self._cell_under_keys(pointing)
        return cell.words if cell else pointing.words


class _ValueDrag(Gesture):
    def __init__(
        self,
        view: PlotView,
        start: QPointF,
        hold: Callable[[bool], None],
        use: Callable[[QPointF], None],
    ) -> None:
        super().__init__(view, start)
        self._hold, self._use = hold, use

    def begin(self, place: QPointF) -> bool:
        self._hold(True)
        return True

    def move(self, place: QPointF) -> None:
        self._use(place)

    def end(self, place: QPointF) -> None:
        self._hold(False)
