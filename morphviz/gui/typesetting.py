"""An equation as a drawing: words in the given font, and formulas set by ziamath."""

import hashlib
import re
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter
from PySide6.QtSvg import QSvgRenderer

from morphviz.detectors.declare.equations import latex, pieces, plain_formula

_EM = 100  # the size at which a formula is set; it is scaled when it is drawn
_INK = "#010203"  # stands for the colour until the formula is drawn
_ENLARGED = 1.2  # the formulas' typeface looks smaller than the window's at the same size
_LEADING = 0.25  # between lines, as a share of the font's height
_WORD = re.compile(r"\n|\([^()\n]*\)\S*|\S+|[^\S\n]+")  # no line breaks within "(eq. 5, 7)"
_WHOLE_SVG = re.compile(r'<svg [^>]*viewBox="(\S+) (\S+) (\S+) (\S+)".*</svg>', re.S)


class _Formula(NamedTuple):
    svg: str
    bounds: QRectF  # with the baseline at y = 0


_formulas: dict[str, _Formula | None] = {}  # None for one that ziamath cannot set
_one_at_a_time = threading.Lock()


def is_typeset(equation: str) -> bool:
    return all(_is_known(piece.text) for piece in pieces(equation) if piece.is_formula)


def typeset(equation: str) -> None:
    """Set the formulas and keep them. The first new one takes 0.2 s: not for the GUI thread."""
    with _one_at_a_time:
        for formula, is_formula in pieces(equation):
            if is_formula and not _is_known(formula):
                _formulas[formula] = _set(formula)


def formula_svg(formula: str, ink: QColor) -> tuple[str, QRectF] | None:
    """The drawing and its bounds in em, with the baseline at y = 0. None if it cannot be set."""
    typeset(f"${formula}$")
    if (found := _formulas.get(formula)) is None:
        return None
    scale = _ENLARGED / _EM
    return found.svg.replace(_INK, ink.name()), QRectF(
        found.bounds.topLeft() * scale, found.bounds.size() * scale
    )


def _set(formula: str) -> _Formula | None:
    # Only now, so that the window starts without it
    from ziamath.config import config
    from ziamath.zmath import Latex

    config.svg2 = False  # Qt cannot draw SVG 2's symbols
    try:
        svg = Latex(latex(formula), size=_EM, color=_INK).svg()
    except Exception:  # bad LaTeX raises errors of many kinds; the formula then stays as text
        return None
    with suppress(OSError):
        _cache_path(formula).parent.mkdir(parents=True, exist_ok=True)
        _cache_path(formula).write_text(svg, "utf-8")
    return _parsed(svg)


def _is_known(formula: str) -> bool:
    """Looks in the cache on disk too, which spares most starts the loading of ziamath."""
    if formula not in _formulas:
        with suppress(OSError, ValueError):
            if cached := _parsed(_cache_path(formula).read_text("utf-8")):
                _formulas[formula] = cached
    return formula in _formulas


def _cache_path(formula: str) -> Path:
    key = hashlib.sha256(ascii((latex(formula), _EM, _INK)).encode()).hexdigest()[:32]
    return user_cache_path("morphviz", appauthor=False) / "formulas" / f"{key}.svg"


def _parsed(svg: str) -> _Formula | None:
    """None for a drawing that was cut short."""
    found = _WHOLE_SVG.fullmatch(svg)
    return _Formula(svg, QRectF(*map(float, found.groups()))) if found else None


class _Box(NamedTuple):
    content: str | _Formula
    bounds: QRectF


class EquationDrawing:
    """An equation in lines of at most `width`. A formula that is not yet typeset stands as text."""

    def __init__(self, equation: str, font: QFont, width: float) -> None:
        self._font, self._metrics, self._room = font, QFontMetricsF(font), max(width, 1)
        self._placed: list[tuple[_Box, QPointF]] = []  # each with the start of its baseline
        self.width = self.height = 0.0
        for line in self._lines(equation):
            if self._placed:
                self.height += _LEADING * self._metrics.height()
            baseline, x = self.height - min(box.bounds.top() for box in line), 0.0
            for box in line:
                self._placed.append((box, QPointF(x, baseline)))
                x += box.bounds.width()
            self.width = max(self.width, x)
            self.height = baseline + max(box.bounds.bottom() for box in line)
        self.ascent = self._placed[0][1].y() if self._placed else 0.0  # down to the first baseline

    def paint(self, painter: QPainter, corner: QPointF, ink: QColor) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self._font)
        painter.setPen(ink)
        for (content, bounds), place in self._placed:
            if isinstance(content, str):
                painter.drawText(corner + place, content)
            else:
                svg = content.svg.replace(_INK, ink.name()).encode()
                QSvgRenderer(svg).render(painter, bounds.translated(corner + place))
        painter.restore()

    def _lines(self, equation: str) -> list[list[_Box]]:
        lines: list[list[_Box]] = [[]]
        for box in self._boxes(equation):
            filled = sum(earlier.bounds.width() for earlier in lines[-1])
            if box.content == "\n" or filled + box.bounds.width() > self._room:
                lines.append([])
            if lines[-1] or not (isinstance(box.content, str) and box.content.isspace()):
                lines[-1].append(box)
        return [line for line in lines if line]

    def _boxes(self, equation: str) -> Iterator[_Box]:
        for text, is_formula in pieces(equation):
            if is_formula and (formula := _formulas.get(text)):
                yield self._scaled(formula)
                continue
            for word in _WORD.findall(plain_formula(text) if is_formula else text):
                size = self._metrics.horizontalAdvance(word), self._metrics.height()
                yield _Box(word, QRectF(0, -self._metrics.ascent(), *size))

    def _scaled(self, formula: _Formula) -> _Box:
        """At the font's size, or smaller if the line is too short for that."""
        natural, bounds = _ENLARGED * QFontInfo(self._font).pixelSize() / _EM, formula.bounds
        scale = min(natural, self._room / bounds.width())
        return _Box(formula, QRectF(QPointF(0, bounds.top() * scale), bounds.size() * scale))
