"""A plot with a crosshair, which every plot with the same axis echoes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QFocusEvent, QHideEvent, QKeyEvent, QMouseEvent

from morphviz.gui.plot.crosshair import Crosshair
from morphviz.gui.plot.highlights import Highlight
from morphviz.gui.plot.plot_view import PlotView
from morphviz.gui.session import Session
from morphviz.gui.theme import Theme
from morphviz.scene.plots import Plot
from morphviz.scene.readouts import snapped

_STEPS = {Qt.Key.Key_Comma: -1, Qt.Key.Key_Period: 1}


class Pointing(NamedTuple):
    """Not part of the workspace, so moving the crosshair asks for no scene."""

    places: Mapping[str, float]  # by the axes' links
    source: object = None
    hint: str = ""
    words: Sequence[str] = ()  # in place of what the curves read


class ReadablePlot(PlotView):
    def __init__(self, session: Session, name: str) -> None:
        super().__init__(name)
        self._session = session
        self.crosshair = Crosshair(self.canvas)
        self._pointing = Pointing({})
        self._mouse: QPointF | None = None  # while it points here; None for the keys' crosshair
        session.pointed.connect(self._follow)

    def show_plot(
        self,
        plot: Plot,
        theme: Theme,
        highlights: Sequence[Highlight] = (),
        has_x_axis: bool = True,
    ) -> None:
        super().show_plot(plot, theme, highlights, has_x_axis)
        if self._mouse is not None:  # the plot may have moved under it
            self._point_at(self._mouse)
        elif self._pointing.places:
            self._follow(self._pointing)

    def hint_at(self, place: QPointF) -> str:
        """What the mouse can do there."""
        return ""

    def clear_crosshair(self) -> None:
        self._mouse = None
        if self._pointing.source is self:
            self._session.pointed.emit(Pointing({}))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self.canvas.frame and not event.buttons():
            self._point_at(event.position())

    def leaveEvent(self, event: QEvent) -> None:
        self.clear_crosshair()

    def hideEvent(self, event: QHideEvent) -> None:
        self.clear_crosshair()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if self._mouse is None:
            self.clear_crosshair()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.canvas.plot and (direction := _STEPS.get(Qt.Key(event.key()))):
            self._step(self.canvas.plot, direction)
        elif event.key() == Qt.Key.Key_Escape and self._pointing.source is self and not self._mouse:
            self.clear_crosshair()
        else:
            super().keyPressEvent(event)

    def _point_at(self, place: QPointF) -> None:
        plot, hint = self.canvas.plot, self.hint_at(place)
        if plot is None or not self.frame.data_area.contains(place):
            self.clear_crosshair()
            return
        self._mouse, (x, y) = place, self.frame.values_at(place)
        places = {plot.y.link: y} if plot.y.link else {}
        self._session.pointed.emit(Pointing(places | {plot.x.link: snapped(plot, x)}, self, hint))

    def _step(self, plot: Plot, direction: int) -> None:
        """To the next sample that lies a pixel or more away; at first, to the middle."""
        self._mouse, x = None, self._pointing.places.get(plot.x.link)
        if x is None or not plot.x.low <= x <= plot.x.high:
            x = snapped(plot, (plot.x.low + plot.x.high) / 2)
        else:
            pixels = range(1, round(self.frame.data_area.width()))
            tried = (snapped(plot, x + direction * n * self.x_per_pixel) for n in pixels)
            beyond = next((place for place in tried if (place - x) * direction > 0), x)
            x = min(max(beyond, plot.x.low), plot.x.high)
        self._session.pointed.emit(Pointing({plot.x.link: x}, self))

    def _words(self, pointing: Pointing) -> Sequence[str]:
        return pointing.words

    def _follow(self, pointing: Pointing) -> None:
        self._pointing, is_own = pointing, pointing.source is self
        if not is_own:
            self._mouse = None
        hint, words = (pointing.hint, self._words(pointing)) if is_own else ("", ())
        self.crosshair.show(pointing.places, is_own, hint, words)
        if is_own:
            self.setAccessibleDescription(", ".join(self.crosshair.readout.texts))
