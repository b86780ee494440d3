"""How large a figure is, and where its plots lie in it."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QTextLayout, QTextOption

from morphviz.gui.plot.frame import Frame
from morphviz.gui.plot.highlights import Highlight
from morphviz.gui.plot.plot_view import paint_plot
from morphviz.gui.theme import Theme
from morphviz.scene.plots import Plot
from morphviz.teaching.line_breaks import unbroken

THEME = Theme(scale=1.3, line=1.3, is_scalable=True)
MARGIN, WIDEST = 12, 1280
PIXELS_A_MM = 14 / (8 * 25.4 / 72)  # at which the theme's 14 px type is printed at 8 pt

_TWO_COLUMNS_FROM = 700
_LEFT_SHARE = 0.56
_DATA_HEIGHT, _LONGEST_AXIS_NAME = 92, 170


@dataclass(frozen=True)
class Format:
    width: int = WIDEST  # in pixels. Type keeps its size, so less width makes it look larger.
    millimetres: float | None = None  # the width in print
    has_caption: bool = True
    has_equations: bool = True
    has_cursor: bool = False
    stretch: float = 1  # of each plot's least height, where a page has room to spare

    @classmethod
    def for_paper(cls, millimetres: float | None, has_caption: bool = True) -> "Format":
        width = min(round(millimetres * PIXELS_A_MM), WIDEST) if millimetres else WIDEST
        return cls(width, millimetres, has_caption, has_equations=has_caption)

    @property
    def inner_width(self) -> int:
        return self.width - 2 * MARGIN

    @property
    def has_two_columns(self) -> bool:
        return self.width >= _TWO_COLUMNS_FROM

    def scaled(self, height: int) -> int:
        """A narrower figure is lower too, but by less."""
        return round(height * (1 + self.width / WIDEST) / 2)


@dataclass(frozen=True)
class Cell:
    """A plot in its place. A title that is too long for one line stands above it, wrapped."""

    plot: Plot
    box: QRect
    has_x_axis: bool = True
    highlights: Sequence[Highlight] = ()

    def paint(self, painter: QPainter) -> None:
        plot, title = self._parts()
        if title.height():
            paint_text(painter, title, self.plot.title, bold=True)
        place = QRectF(self.box.adjusted(0, title.height(), 0, 0))
        paint_plot(painter, plot, place, THEME, self.highlights, self.has_x_axis)

    def needed_height(self, data_height: float) -> int:
        """With room for the whole legend, and for the name of the value axis."""
        plot, title = self._parts()
        frame = self._roomy_frame(plot)
        around = frame.height - frame.data_area.height()
        name = min(THEME.text_width(plot.y.label) + 4, _LONGEST_AXIS_NAME)
        return title.height() + round(max(around + data_height, name))

    def _roomy_frame(self, plot: Plot) -> Frame:
        return Frame.around(plot, (self.box.width(), 10_000), THEME, self.has_x_axis)

    def _parts(self) -> tuple[Plot, QRect]:
        legend = self._roomy_frame(self.plot).legend
        if legend.title == self.plot.title:
            return self.plot, QRect()
        room = self.box.adjusted(round(legend.left), 2, 0, 0)
        room.setHeight(text_height(self.plot.title, room.width(), bold=True))
        return replace(self.plot, title=""), room


def wrapped(text: str, font: QFont, width: int) -> list[str]:
    """Its lines. None ends within "M = 91", yet the spaces stay plain, for a search to find."""
    lines, option = [], QTextOption()
    option.setWrapMode(option.WrapMode.WrapAtWordBoundaryOrAnywhere)  # for a long web address
    for written in text.splitlines():
        layout = QTextLayout(unbroken(written), font)
        layout.setTextOption(option)
        units = written.encode("utf-16-le", "replace")  # Qt counts in these
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            lines.append(units[2 * line.textStart() :][: 2 * line.textLength()].decode("utf-16-le"))
        layout.endLayout()
    return lines


def text_height(text: str, width: int, bold: bool = False) -> int:
    font = THEME.font(bold)
    return QFontMetrics(font).size(0, "\n".join(wrapped(text, font, width))).height() + 2


def paint_text(painter: QPainter, box: QRect, text: str, bold: bool = False) -> None:
    painter.setFont(font := THEME.font(bold))
    painter.setPen(THEME.ink)
    painter.drawText(box, Qt.TextFlag.TextDontClip, "\n".join(wrapped(text, font, box.width())))


def in_columns(columns: Sequence[Sequence[Cell]], room: QRect, stretch: float) -> list[Cell]:
    """Side by side and equally high: at least as high as `room`, and higher if they need it."""
    edges = [0, room.width()]
    if len(columns) > 1:
        is_alike = columns[0][0].plot.x.label == columns[1][0].plot.x.label
        edges.insert(1, round(room.width() * (0.5 if is_alike else _LEFT_SHARE)))
    columns = [
        [replace(cell, box=QRect(room.left() + left, 0, right - left, 0)) for cell in column]
        for column, (left, right) in zip(columns, itertools.pairwise(edges), strict=False)
    ]
    needs = [[cell.needed_height(stretch * _DATA_HEIGHT) for cell in column] for column in columns]
    height, placed = max([room.height(), *map(sum, needs)]), []
    for column, needed in zip(columns, needs, strict=True):
        top, spare = room.top(), (height - sum(needed)) // len(column)
        for cell, least in zip(column, needed, strict=True):
            box = QRect(cell.box.left(), top, cell.box.width(), least + spare)
            placed.append(replace(cell, box=box))
            top += box.height()
    return placed
