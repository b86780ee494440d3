"""The header of a plot: its title and legend, flowing in lines above the data.

pyqtgraph's own legend is a grid over the data, which would cover most of a low panel.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from morphviz.detectors.declare import Role, Style
from morphviz.gui.plot.parts import PlotPart, reports_errors, reset_svg_clip
from morphviz.gui.plot.pens import Look, paint_glyph
from morphviz.gui.theme import Theme
from morphviz.scene.plots import Palette, Plot
from morphviz.scoring.failures import Kind
from morphviz.scoring.outcomes import Outcome

_GLYPH, _GAP = 17, 8  # in pixels at scale 1
_SHORTEST_TEXT = 30
_HIDDEN_OPACITY = 0.45
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Entry(NamedTuple):
    label: str
    text: str  # the label, or what fits of it
    look: Look
    is_hidden: bool
    box: QRectF


class Legend(NamedTuple):
    title: str
    left: float
    entries: tuple[Entry, ...]
    lines: int

    def entry_at(self, place: QPointF) -> Entry | None:
        return next((entry for entry in self.entries if entry.box.contains(place)), None)


def looks_by_label(plot: Plot) -> dict[str, Look]:
    # The reference is drawn first, so that it lies behind, but the stage's own curves lead.
    traces = sorted(plot.traces, key=lambda t: (isinstance(t.tone, Kind), t.tone is Role.REFERENCE))
    named = {t.label: Look(t.tone, t.style, t.opacity, False) for t in traces if t.label}
    if plot.image and plot.image.label and not plot.image.is_backdrop:
        tone = Role.SIGNAL if plot.image.palette is Palette.SHADES else Outcome.MISSED
        return {plot.image.label: Look(tone, Style.IMAGE, 1, False)} | named
    return named


def legend_of(
    plot: Plot, theme: Theme, left: float, width: float, corner: float, most_lines: int
) -> Legend:
    named = tuple(looks_by_label(plot).items())
    return _fitted(plot.title, named, plot.hidden, theme, left, width, corner, most_lines)


@lru_cache(maxsize=200)
def _fitted(
    title: str,
    named: tuple[tuple[str, Look], ...],
    hidden: frozenset[str],
    theme: Theme,
    left: float,
    width: float,
    corner: float,
    most_lines: int,
) -> Legend:
    """Where the lines run out, the longest names are shortened first."""
    title_lines = _wrapped(title, width - left - corner, theme, most_lines)
    title = "\n".join(title_lines)
    glyph, gap, height = (_GLYPH + 2) * theme.scale, _GAP * theme.scale, theme.line_height
    longest = max((theme.text_width(label) for label, _ in named), default=0)
    while True:
        x = left + theme.text_width(title_lines[-1], bold=True) + gap
        line, entries = len(title_lines) - 1, []
        for label, look in named:
            text = _shortened(label, longest, theme)
            length = glyph + theme.text_width(text)
            if x + length > width - 2 - (0 if line else corner):
                x, line = left, line + 1
            box = QRectF(x, 1 + line * height, length, height)
            entries.append(Entry(label, text, look, label in hidden, box))
            x += length + gap
        if line < most_lines or longest < _SHORTEST_TEXT * theme.scale:
            return Legend(title, left, tuple(entries), line + 1 if title or named else 0)
        longest *= 0.9


def _wrapped(title: str, width: float, theme: Theme, most_lines: int) -> list[str]:
    """A title's last values and its score take a second line, if there is one to spare."""
    if theme.text_width(title, bold=True) > width and most_lines > 2:
        for found in reversed(list(re.finditer("[,:] ", title))):
            first, second = title[: found.start() + 1], title[found.end() :]
            if theme.text_width(first, bold=True) <= width:
                return [first, theme.elided(second, width, bold=True)]
    return [theme.elided(title, width, bold=True)]


def _shortened(label: str, width: float, theme: Theme) -> str:
    """A name such as "opening γ(x)" keeps its symbol."""
    if theme.text_width(label) <= width:
        return label
    last = label.rpartition(" ")[2]
    is_symbol = "(" in last[1:]
    return last if is_symbol else theme.elided(label, width)


class Header(PlotPart):
    def __init__(self, parent: PlotPart) -> None:
        super().__init__(parent)
        self._legend, self._theme = Legend("", 0, (), 0), Theme()

    def show_legend(self, legend: Legend, theme: Theme, width: float) -> None:
        if (legend, theme, width) != (self._legend, self._theme, self.width()):
            self._legend, self._theme = legend, theme
            self.setGeometry(0, 0, width, legend.lines * theme.line_height + 1)
            self.update()

    @reports_errors
    def paint(self, painter: QPainter, *_: object) -> None:
        legend, theme = self._legend, self._theme
        reset_svg_clip(painter, self)
        painter.setPen(theme.ink)
        painter.setFont(theme.font(bold=True))
        for line, text in enumerate(legend.title.split("\n")):
            top = 1 + line * theme.line_height
            painter.drawText(QRectF(legend.left, top, 1e4, theme.line_height), _LEFT, text)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        font, glyph = theme.font(), _GLYPH * theme.scale
        for entry in legend.entries:
            box = entry.box
            font.setStrikeOut(entry.is_hidden)
            painter.setFont(font)
            painter.setOpacity(_HIDDEN_OPACITY if entry.is_hidden else 1)
            paint_glyph(painter, QRectF(box.x(), box.y(), glyph, box.height()), entry.look, theme)
            painter.setPen(theme.ink)
            painter.drawText(box.adjusted(glyph + 2, 0, 99, 0), _LEFT, entry.text)
