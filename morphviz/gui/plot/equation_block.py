"""The equations of a figure's panels, side by side under them."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from morphviz.gui.theme import Theme
from morphviz.gui.typesetting import EquationDrawing, typeset

_GAP_ACROSS, _GAP_DOWN = 36, 6


class EquationBlock:
    def __init__(self, equations: list[str], theme: Theme, width: int) -> None:
        self._ink = theme.ink
        rows: list[list[EquationDrawing]] = []
        for equation in equations:
            typeset(equation)
            drawing = EquationDrawing(equation, theme.font(), width)
            if not rows or sum(d.width + _GAP_ACROSS for d in rows[-1]) + drawing.width > width:
                rows.append([])
            rows[-1].append(drawing)
        self._placed: list[tuple[EquationDrawing, QPointF]] = []
        top = 0.0
        for row in rows:
            left, baseline = 0.0, top + max(drawing.ascent for drawing in row)
            for drawing in row:
                self._placed.append((drawing, QPointF(left, baseline - drawing.ascent)))
                left += drawing.width + _GAP_ACROSS
                top = max(top, baseline - drawing.ascent + drawing.height + _GAP_DOWN)
        self.height = round(top)

    def paint(self, painter: QPainter, corner: QPointF) -> None:
        for drawing, place in self._placed:
            drawing.paint(painter, corner + place, self._ink)
