"""pyqtgraph's axis, fitted to low panels: no number and no name is cut off."""

import html
from dataclasses import replace
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from morphviz.gui.plot.frame import Frame
from morphviz.gui.plot.parts import reports_errors, reset_svg_clip
from morphviz.gui.plot.ticks import ticks
from morphviz.gui.theme import Theme
from morphviz.scene.plots import Scale

_SMALLEST_NAME = 0.75  # of the usual type size


class Axis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, orientation: str, parent: pg.GraphicsWidget) -> None:
        self._bounds = QRectF()
        super().__init__(orientation, pen=QPen(Qt.PenStyle.NoPen), parent=parent)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickLength=2, tickAlpha=255, tickTextOffset=3)
        self.label.document().setDocumentMargin(0)
        self.shares: list[float] = []  # of the axis, where its grid lines lie
        self._shown: tuple[object, ...] = ()
        self._name: tuple[object, ...] = ()

    def show_frame(self, frame: Frame, scale: Scale) -> None:
        shown = scale, frame.data_area, frame.width, frame.height, frame.theme, frame.has_x_axis
        if shown != self._shown:
            self._shown = shown
            self.prepareGeometryChange()
            self.setCacheMode(self.cacheMode())  # or Qt repaints only what a grown pixmap gained
            self.style["tickFont"] = frame.theme.font()
            self.setRange(scale.low, scale.high)
            numbered = self._lay_out(frame)
            self.setTicks([[(scale.low + share * scale.size, text) for share, text in numbered]])

    def _lay_out(self, frame: Frame) -> list[tuple[float, str]]:
        """Take up a place and a name, and return the ticks that get a number."""
        raise NotImplementedError

    def _set_name(self, name: str, theme: Theme) -> None:
        if (name, theme) != self._name:
            self._name = name, theme
            self.label.setFont(theme.font())
            self.setTickPen(QPen(theme.rule, 1))
            self.setTextPen(QPen(theme.faint_ink))
            self.setLabel(html.escape(name))

    def boundingRect(self) -> QRectF:
        return self._bounds

    def resizeEvent(self, event: object = None) -> None:
        """`_lay_out` places the name."""

    @reports_errors
    def paint(self, painter: QPainter, *_: object) -> None:
        reset_svg_clip(painter, self)
        # Not by way of a QPicture, which would rescale the type in a figure.
        if specs := self.generateDrawSpecs(painter):
            self.drawPicture(painter, *specs)


def _shrunk(theme: Theme, length: float, room: float) -> Theme:
    """With type in which a text of this length fits, as far as that stays legible."""
    return replace(theme, scale=theme.scale * min(max(room / (length or 1), _SMALLEST_NAME), 1))


class ValueAxis(Axis):
    def __init__(self, parent: pg.GraphicsWidget) -> None:
        super().__init__("left", parent)
        self._foot = 0.0

    def _lay_out(self, frame: Frame) -> list[tuple[float, str]]:
        area, theme, line = frame.data_area, frame.theme, frame.theme.line_height
        self.setWidth(area.left())
        self.setGeometry(0, area.top(), area.left(), area.height())
        self._bounds = QRectF(0, -line, area.left(), area.height() + 2 * line)
        self._foot = area.height() + 3  # lower, a number would be cut off or meet the x axis's
        name, room = frame.y.label, frame.height - line
        if theme.text_width(name) > frame.height - 4 and name.endswith(")") and " (" in name:
            name = name[name.rindex("(") + 1 : -1]  # the unit alone
        smaller = _shrunk(theme, theme.text_width(name), room)
        name = smaller.elided(name, frame.height)
        self._set_name(name, smaller)
        length = smaller.text_width(name)
        start = min(max(area.center().y() + length / 2, length), frame.height)
        self.label.setPos(2, round(start - area.top()))
        found = ticks(frame.y, area.height(), 1.3 * line) if frame.y.label else []
        self.shares = [share for share, _ in found]
        if frame.y.names:  # pyqtgraph would leave out one that is too long
            room = area.left() - 7
            smaller = _shrunk(theme, max(map(theme.text_width, frame.y.names)), room)
            self.style["tickFont"] = smaller.font()
            return [(share, smaller.elided(text, room)) for share, text in found]
        return found

    def generateDrawSpecs(self, painter: QPainter) -> Any:
        specs = super().generateDrawSpecs(painter)
        for box, *_ in specs[2] if specs else ():  # the lowest number may stand at the very foot
            box.moveBottom(min(box.bottom(), self._foot))
        return specs


class BottomAxis(Axis):
    def __init__(self, parent: pg.GraphicsWidget) -> None:
        super().__init__("bottom", parent)
        self.setStyle(tickTextOffset=0)

    def _lay_out(self, frame: Frame) -> list[tuple[float, str]]:
        area, theme, line = frame.data_area, frame.theme, frame.theme.line_height
        self.setVisible(frame.has_x_axis)
        self.setHeight(2 * line)
        self.setGeometry(area.left(), area.bottom(), area.width(), 2 * line)
        self._bounds = QRectF(-area.left(), 0, frame.width, 2 * line)
        self._set_name(frame.x.label, theme)
        length, limit = theme.text_width(frame.x.label), frame.width - area.left()
        if frame.has_inline_label:
            self.label.setPos(round(area.width() - length), 2)
            limit = area.width() - length - 6
        else:
            self.label.setPos(round((area.width() - length) / 2), line)
        gap = 28 if frame.x.stops else 60 if frame.x.low > 99 else 45
        found = ticks(frame.x, area.width(), gap * theme.scale)
        self.shares = [share for share, _ in found] if frame.y.label else []
        return [t for t in found if t[0] * area.width() + theme.text_width(t[1]) / 2 <= limit]
