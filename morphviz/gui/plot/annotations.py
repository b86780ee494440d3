"""Words within a plot: why it is empty, its tags, and the intervals of a TextGrid's tiers."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from morphviz.gui.plot.frame import Frame
from morphviz.gui.plot.parts import PlotPart, reports_errors, reset_svg_clip
from morphviz.scene.plots import Label, Plot, Tag

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter


class Annotations(PlotPart):
    def __init__(self, parent: PlotPart) -> None:
        super().__init__(parent)
        self._shown: tuple[Plot, Frame] | None = None
        self.hide()

    def show_plot(self, plot: Plot, frame: Frame) -> None:
        words = Plot(
            "", plot.x, plot.y, (), None, plot.note, plot.rows, plot.labels, tags=plot.tags
        )
        shown = (words, frame) if plot.note or plot.rows or plot.tags else None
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
        _paint_tags(painter, frame, plot.tags)


def _paint_tags(painter: QPainter, frame: Frame, tags: Sequence[Tag]) -> None:
    """Each as near to its point's height as the earlier ones allow, with a line to that point."""
    area, theme, line = frame.data_area, frame.theme, frame.theme.line_height
    taken: list[float] = []
    for tag in (tag for tag in tags if frame.y.low <= tag.y <= frame.y.high):
        row = frame.row_of(tag.y)
        wanted = (row - line / 2, *(other + side * line for other in taken for side in (-1, 1)))
        tops = (min(max(top, area.top()), area.bottom() - line) for top in wanted)
        free = [top for top in tops if all(abs(top - other) > line - 1 for other in taken)]
        if not free:
            continue
        taken.append(top := min(free, key=lambda top: abs(top + line / 2 - row)))
        column = frame.column_of(tag.x)
        has_room = theme.text_width(tag.text) + 10 < area.right() - column
        text = theme.elided(tag.text if has_room else tag.short_text, area.width() - 6)
        width = theme.text_width(text) + 6
        box = QRectF(area.right() - width, top, width, line)
        painter.setPen(QPen(theme.colour(tag.tone, 0.6), 1))
        if column < box.left():
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.drawLine(QLineF(column, row, box.left(), box.center().y()))
        painter.fillRect(box.adjusted(0, 1, 0, -1), theme.ground)
        painter.setPen(theme.colour(tag.tone))
        painter.drawText(box, _CENTRE, text)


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
