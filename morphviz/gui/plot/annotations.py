"""Words within a plot: why it is empty, and the intervals of a TextGrid's tiers."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from morphviz.gui.plot.frame import Frame
from morphviz.gui.plot.parts import PlotPart, reports_errors, reset_svg_clip
from morphviz.scene.plots import Label, Plot

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter


class Annotations(PlotPart):
    def __init__(self, parent: PlotPart) -> None:
        super().__init__(parent)
        self._shown: tuple[Plot, Frame] | None = None
        self.hide()

    def show_plot(self, plot: Plot, frame: Frame) -> None:
        shown = (plot, frame) if plot.note or plot.rows else None
        if shown != self._shown:
            self._shown = shown
            self.setVisible(shown is not None)
            self.setGeometry(0, 0, frame.width, frame.height)
            self.update()

    @reports_errors
    def paint(self, painter: QPainter, *_: object) -> None:
        if self._shown is None:
            return
        plot, frame = self._shown
        reset_svg_clip(painter, self)
        area, theme = frame.data_area, frame.theme
        painter.setFont(theme.font())
        painter.setPen(theme.faint_ink)
        if plot.note:  # on a ground that hides the guides behind it
            flags = _CENTRE | Qt.TextFlag.TextWordWrap
            painter.fillRect(painter.boundingRect(area, flags, plot.note), theme.ground)
            painter.drawText(area, flags, plot.note)
        height = area.height() / max(len(plot.rows), 1)
        for row, name in enumerate(plot.rows):
            box = QRectF(2, area.top() + row * height, area.left() - 4, height)
            painter.drawText(box, _LEFT, theme.elided(name, box.width()))
        for label in plot.labels:
            _paint_label(painter, frame, label, height)


def _paint_label(painter: QPainter, frame: Frame, label: Label, height: float) -> None:
    area, theme = frame.data_area, frame.theme
    start, end = frame.column_of(label.start), frame.column_of(label.end)
    box = QRectF(start, area.top() + label.row * height, end - start, height)
    if label.start == label.end:
        painter.setPen(theme.ink)
        painter.drawLine(box.topLeft(), box.bottomLeft())
        box = box.adjusted(1, 0, theme.text_width(label.text) + 4, 0) & area
    else:
        box &= area
        painter.fillRect(box, theme.grid if label.text else theme.ground)
        painter.setPen(theme.rule)
        painter.drawRect(box)
    painter.setPen(theme.ink)
    painter.drawText(box, _CENTRE, theme.elided(label.text, box.width()))
