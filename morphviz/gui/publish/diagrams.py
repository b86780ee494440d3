"""A block diagram for a handout or a web page, where its type must stay readable."""

import itertools

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from morphviz.detectors.declare import Settings
from morphviz.gui.plot.blocks import BlockDrawing
from morphviz.gui.plot.figure_layout import MARGIN, THEME
from morphviz.scene.diagram import block_layout

_LEAST_TYPE = 12  # pixels, where the plots have 14
_WIDENING = 20


class ReadableDiagram:
    """All blocks if they fit, or else the main ones. What is still too wide runs on below."""

    def __init__(self, settings: Settings, width: int) -> None:
        self.blocks = block_layout(settings)
        if BlockDrawing(self.blocks, THEME, width).type_size < THEME.font().pixelSize():
            self.blocks = block_layout(settings, in_outline=True)
        drawings = (BlockDrawing(self.blocks, THEME, w) for w in itertools.count(width, _WIDENING))
        self._drawing = next(each for each in drawings if each.type_size >= _LEAST_TYPE)
        ends = sorted({box.right() + 2 for box in self._drawing.boxes.values()})
        # A line ends just after a column of blocks, so that the arrows begin the next one.
        self._edges = [0.0]
        for before, end in itertools.pairwise(ends):
            if end - self._edges[-1] > width - (0 if end == ends[-1] else MARGIN):
                self._edges.append(before)
        self._edges.append(ends[-1])
        self._line_height = self._drawing.height + MARGIN // 2
        self.height = self._line_height * (len(self._edges) - 1)

    @property
    def description(self) -> str:
        def words(name: str) -> str:
            inputs = " and ".join(self.blocks[source].title for source in self.blocks[name].inputs)
            return self.blocks[name].title + (f", from {inputs}" if inputs else "")

        return f"Block diagram: {'; '.join(map(words, self.blocks))}."

    def paint(self, painter: QPainter) -> None:
        for line, (left, right) in enumerate(itertools.pairwise(self._edges)):
            painter.save()
            painter.translate(-left, line * self._line_height)
            painter.setClipRect(QRectF(left, 0, right - left, self._line_height))
            self._drawing.paint(painter)
            painter.setClipping(False)
            if right < self._edges[-1]:
                self._paint_continuation(painter, right)
            painter.restore()

    def _paint_continuation(self, painter: QPainter, edge: float) -> None:
        """Dots on each wire that goes on in the next line."""
        painter.setPen(QPen(THEME.faint_ink, 1.5, Qt.PenStyle.DotLine))
        for wire in self._drawing.wiring.wires:
            for start, end in itertools.pairwise(self._drawing.corners(wire)):
                if start.x() <= edge < end.x():
                    painter.drawLine(QPointF(edge, start.y()), QPointF(edge + MARGIN, start.y()))
