"""The crosshair of one plot, and the box that says what it reads."""

from collections.abc import Mapping, Sequence

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from morphviz.detectors.declare import Style
from morphviz.gui.plot.canvas import Canvas
from morphviz.gui.plot.frame import Frame
from morphviz.gui.plot.items import unstretched
from morphviz.gui.plot.parts import PlotPart, reports_errors
from morphviz.gui.plot.pens import Look, paint_glyph
from morphviz.gui.theme import Theme, translucent
from morphviz.scene.plots import Plot
from morphviz.scene.readouts import position_text, readings

REACH_PIXELS = 4  # how near a dot is read, or a line is drag_began

_GLYPH, _GAP, _PADDING = 17, 8, 3  # in pixels at scale 1
_ON_TOP = 2000
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter

Row = tuple[Look | None, str]


class Crosshair:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self.upright, self.level = pg.InfiniteLine(angle=90), pg.InfiniteLine(angle=0)
        for line in (self.upright, self.level):
            line.setZValue(_ON_TOP)
            line.hide()
            canvas.box.addItem(line, ignoreBounds=True)
        self.readout = Readout(canvas)
        self._dress: tuple[object, ...] = ()

    def show(
        self, places: Mapping[str, float], is_own: bool, hint: str = "", words: Sequence[str] = ()
    ) -> None:
        """`places` are by the axes' links. A plot that only echoes them says less.

        `words` stand in for what the curves read.
        """
        plot, frame = self._canvas.plot, self._canvas.frame
        if plot is None or frame is None:
            return
        x, y = places.get(plot.x.link), places.get(plot.y.link)
        for line, place, scale in ((self.upright, x, plot.x), (self.level, y, plot.y)):
            line.setVisible(place is not None and bool(scale.low <= place <= scale.high))
            if line.isVisible():
                line.setValue(place)
        if self._dress != (dress := (frame.theme, frame.pixel_ratio)):
            self._dress = dress
            pen = QPen(translucent(frame.theme.ink, 0.6), round(frame.theme.scale))
            pen.setDashPattern([1, 2])
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
            for line in (self.upright, self.level):
                line.setPen(unstretched(QPen(pen), frame))
        if words:
            rows: list[Row] = [(None, text) for text in words]
            self.readout.show_rows([(rows, 0), (rows, 1)], frame, plot.x.low if x is None else x)
        elif x is None or not self.upright.isVisible():
            self.readout.hide()
        else:
            self._read(plot, frame, x, y if is_own else None, is_own, hint)

    def _read(
        self, plot: Plot, frame: Frame, x: float, y: float | None, is_own: bool, hint: str
    ) -> None:
        found = readings(plot, x, REACH_PIXELS * frame.pixel[0])
        if not is_own:
            found = [r for r in found if r.trace.style is not Style.LEVEL and not r.trace.group]
        where: list[Row] = [(None, position_text(plot.x, x))] if is_own else []
        if y is not None:
            where.append((None, f"at {position_text(plot.y, y)}"))
        where += [(None, hint)] if hint else []
        named: list[Row] = [(Look.of(r.trace), f"{r.label} {r.text}".rstrip()) for r in found]
        brief: list[Row] = [(Look.of(r.trace), r.text or r.label) for r in found]
        if is_own:  # a column is easiest to read, and names are dropped last
            choices = [(where + rows, share) for rows in (named, brief) for share in (0, 0.45)]
            self.readout.show_rows([*choices, (where + brief, 1)], frame, x)
        else:
            self.readout.show_rows([(brief, 1)], frame, x)


class Readout(PlotPart):
    def __init__(self, parent: PlotPart) -> None:
        super().__init__(parent)
        self.setZValue(_ON_TOP)
        self.hide()
        self._placed: list[tuple[Row, QRectF]] = []
        self._theme = Theme()

    @property
    def texts(self) -> list[str]:
        return [text for (_, text), _ in self._placed] if self.isVisible() else []

    def show_rows(self, choices: Sequence[tuple[list[Row], float]], frame: Frame, x: float) -> None:
        """In the upper corner that is further from `x`, the first choice that is low enough.

        A choice is some rows, and the share of the plot's width within which they flow.
        """
        area, self._theme = frame.data_area, frame.theme
        for rows, share in choices:
            if (size := self._flow(rows, share * area.width())).height() <= area.height():
                break
        is_left = frame.column_of(x) > area.center().x()
        left = area.left() + 1 if is_left else area.right() - size.width()
        self.setGeometry(round(left), area.top() + 1, size.width(), size.height())
        self.setVisible(bool(self._placed))
        self.update()

    def _flow(self, rows: Sequence[Row], width: float) -> QRectF:
        theme, self._placed, size = self._theme, [], QRectF()
        x, line = _PADDING, 0
        for look, text in rows:
            length = round(theme.text_width(text) + (look is not None) * (_GLYPH + 2) * theme.scale)
            if x > _PADDING and x + length > width:
                x, line = _PADDING, line + 1
            box = QRectF(x, line * theme.line_height, length + _PADDING, theme.line_height)
            self._placed.append(((look, text), box))
            size |= box.adjusted(-_PADDING, 0, 0, 0)
            x += length + round(_GAP * theme.scale)
        return size

    @reports_errors
    def paint(self, painter: QPainter, *_: object) -> None:
        theme, glyph = self._theme, _GLYPH * self._theme.scale
        painter.fillRect(self.rect(), translucent(theme.chrome, 0.92))
        painter.setFont(theme.font())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for (look, text), box in self._placed:
            if look:
                paint_glyph(painter, QRectF(box.x(), box.y(), glyph, box.height()), look, theme)
            painter.setPen(theme.ink)
            painter.drawText(box.adjusted(glyph + 2 if look else 0, 0, 9, 0), _LEFT, text)
