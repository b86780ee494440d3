"""How each trace looks, in the plot and in its legend."""

from typing import NamedTuple

from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QLinearGradient, QPainter, QPen, QTransform

from morphviz.detectors.declare import Role, Style
from morphviz.gui.theme import Theme
from morphviz.scene.plots import Overlay, Tone, Trace
from morphviz.scene.traces import POINT_STYLES
from morphviz.scoring.failures import Kind
from morphviz.scoring.outcomes import Outcome

_KIND_SYMBOLS = {
    Kind.HALVING: "t",
    Kind.DOUBLING: "t1",
    Kind.GROSS: "d",
    Kind.MISSED: "s",
    Kind.FALSE: "x",
}
_FILL_OPACITY = {Style.FILL: 0.55, Style.BAND: 0.13}
_DOUBT_OPACITY = 0.34  # it lies over the spectrogram, and in three shades


class Look(NamedTuple):
    """All that decides a trace's pen, so that an unchanged one is not made again."""

    tone: Tone
    style: Style
    opacity: float
    is_dense: bool

    @classmethod
    def of(cls, trace: Trace) -> "Look":
        return cls(trace.tone, trace.style, trace.opacity, trace.is_dense)

    @property
    def is_halo(self) -> bool:
        """The reference lies under the contour as a broad, pale line."""
        return self.tone is Role.REFERENCE and self.style in (Style.BOLD, Style.LINE)

    def pen(self, theme: Theme) -> QPen:
        if self.style in _FILL_OPACITY:
            return QPen(Qt.PenStyle.NoPen)
        is_bold = self.style in (Style.BOLD, Style.RULER) or (
            self.tone in (Role.PITCH, Role.REFERENCE) and self.style is not Style.DASHED
        )
        is_bold |= self.tone is Overlay.CHOSEN
        width = 6 * theme.scale if self.is_halo else theme.line + is_bold
        if self.is_dense and not self.is_halo:
            width = 1
        opacity = self.opacity**0.7 if theme.line > 1 else self.opacity  # a projector washes out
        pen = QPen(theme.colour(self.tone, opacity), width)
        if self.is_halo:  # opaque, because the joints of a translucent line would show as beads
            pen.setColor(pen.color().darker(150) if theme.is_dark else pen.color().lighter(135))
            pen.setCapStyle(Qt.PenCapStyle.RoundCap)  # it is drawn in segments, with no joints
        if self.style in (Style.DASHED, Style.LEVEL) and self.tone is not Overlay.CHOSEN:
            pen.setDashPattern([4, 3])
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        return pen

    def brush(self, theme: Theme) -> QBrush:
        is_doubt = self.tone is Overlay.DOUBT and self.style is Style.BAND
        fill = _DOUBT_OPACITY if is_doubt else _FILL_OPACITY.get(self.style, 1)
        fill = 1 if isinstance(self.tone, Outcome) else fill
        return QBrush(theme.colour(self.tone, self.opacity * fill))

    @property
    def symbol(self) -> str:
        if isinstance(self.tone, Kind):
            return _KIND_SYMBOLS[self.tone]
        return "x" if self.style is Style.CROSSES else "o"

    def symbol_size(self, theme: Theme) -> int:
        usual, small = (7, 3.5) if self.symbol == "o" else (8, 6)
        return round((small if self.is_dense else usual) * theme.scale)


def paint_symbol(painter: QPainter, centre: QPointF, look: Look, theme: Theme) -> None:
    size = look.symbol_size(theme)
    place = QTransform().translate(centre.x(), centre.y()).scale(size, size)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillPath(place.map(Symbols[look.symbol]), look.brush(theme))


def paint_glyph(painter: QPainter, box: QRectF, look: Look, theme: Theme) -> None:
    """A sample of a trace, for the legend."""
    look = look._replace(is_dense=False)
    middle = box.center()
    pen = look.pen(theme)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)  # a cap would run into the label
    painter.setPen(pen)
    if look.style in POINT_STYLES:
        paint_symbol(painter, middle, look, theme)
    elif look.style in _FILL_OPACITY:
        inset = box.height() / 5
        painter.fillRect(box.adjusted(0, inset, 0, -inset), look.brush(theme))
    elif look.style is Style.IMAGE:
        ramp = QLinearGradient(box.topLeft(), box.topRight())
        colours = [theme.grid, theme.ink] if look.tone is Role.SIGNAL else theme.error_ramp
        ramp.setStops([(index / (len(colours) - 1), each) for index, each in enumerate(colours)])
        painter.fillRect(box.adjusted(0, box.height() / 5, -1, -box.height() / 5), ramp)
    elif look.style in (Style.RULE, Style.STEMS):
        painter.drawLine(QLineF(middle.x(), box.top() + 2, middle.x(), box.bottom() - 2))
    elif look.style is Style.RULER:
        left, right, reach = box.left() + 2, box.right() - 3, box.height() / 4
        ends = [QLineF(x, middle.y() - reach, x, middle.y() + reach) for x in (left, right)]
        painter.drawLines([QLineF(left, middle.y(), right, middle.y()), *ends])
    elif look.style is Style.ARCS:
        painter.drawArc(box.adjusted(0, 3, 0, box.height() - 9), 0, 180 * 16)
    else:
        painter.drawLine(QLineF(box.left() + 1, middle.y(), box.right() - 2, middle.y()))
