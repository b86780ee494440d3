"""Figures as PNG, SVG and PDF files."""

import html
import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QRect, QSizeF
from PySide6.QtGui import QFontInfo, QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from morphviz.files.atomic import atomic_write
from morphviz.gui.plot.figure import Figure
from morphviz.gui.plot.figure_layout import THEME

FORMATS = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF document"}
DPI, MM_AN_INCH = 96, 25.4

_PRINT_DPI = 600  # what journals ask of line drawings
_PAGE_HEIGHT_MM, _LEAST_POINTS = 250, 5  # of the text on a journal's page, and of its lettering


def save_figures(path: Path, figures: Sequence[Figure]) -> str | None:
    """A PDF holds them all, one a page. The other formats hold the first."""
    write_drawn(path, draw_figures(path, figures))
    return print_warning(path, figures)


def print_warning(path: Path, figures: Sequence[Figure]) -> str | None:
    """A warning if a figure is too high for a page, or its diagram too small to read."""
    notes = []
    for figure in (figure for figure in figures if figure.format.millimetres):
        inches = _inches_a_pixel(figure)
        if (height := figure.size.height() * inches * MM_AN_INCH) > _PAGE_HEIGHT_MM:
            notes.append(f"is {height:.0f} mm high, more than a page takes; show fewer panels")
        if figure.diagram and (size := figure.diagram.type_size * inches * 72) < _LEAST_POINTS:
            notes.append(f"has {size:.1f} pt type in its block diagram; widen it or hide that")
    return f"{path.name} {'. It '.join(notes[:2])}." if notes else None


def draw_figures(path: Path, figures: Sequence[Figure]) -> QImage | bytes:
    """Paint them in the format of `path`. Unlike writing, this needs the GUI thread."""
    if path.suffix.lower() == ".png":
        return _picture(figures[0])
    return _svg(figures[0]) if path.suffix.lower() == ".svg" else _pdf(figures)


def write_drawn(path: Path, drawn: QImage | bytes) -> None:
    content = encoded(drawn, "PNG") if isinstance(drawn, QImage) else drawn
    with atomic_write(path) as file:
        file.write(content)


def encoded(image: QImage, kind: str, quality: int = -1) -> bytes:
    buffer = QBuffer()
    image.save(buffer, kind, quality)  # type: ignore[call-overload]  # the stubs want bytes
    return content_of(buffer)


def new_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer


def content_of(buffer: QBuffer) -> bytes:
    return bytes(buffer.data().data())


def _inches_a_pixel(figure: Figure) -> float:
    millimetres = figure.format.millimetres
    return millimetres / MM_AN_INCH / figure.format.width if millimetres else 1 / DPI


def _picture(figure: Figure) -> QImage:
    if figure.format.millimetres is None:
        return figure.image()
    image = figure.image(_PRINT_DPI * _inches_a_pixel(figure))
    dots = round(_PRINT_DPI / MM_AN_INCH * 1000)
    image.setDotsPerMeterX(dots)
    image.setDotsPerMeterY(dots)
    return image


def _svg(figure: Figure) -> bytes:
    buffer = new_buffer()
    svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the default version cannot clip
    svg.setOutputDevice(buffer)
    svg.setResolution(DPI)
    svg.setSize(figure.size)
    svg.setViewBox(QRect(QPoint(), figure.size))
    svg.setTitle("morphviz figure")
    svg.setDescription("")
    with QPainter(svg) as painter:
        figure.paint(painter)
    size = QSizeF(figure.size) * _inches_a_pixel(figure) * MM_AN_INCH
    text = re.sub(
        r'<svg width="[^"]*" height="[^"]*"',
        f'<svg width="{size.width():g}mm" height="{size.height():g}mm"',
        content_of(buffer).decode(),
        count=1,
    )
    # Qt writes the name that it was asked for, such as "Sans Serif", which no other program knows.
    family = html.escape(QFontInfo(THEME.font()).family())
    named = f"""font-family="'{family}', Arial, sans-serif\""""
    return re.sub(r'font-family="[^"]*"', lambda _: named, text).encode()


def _pdf(figures: Sequence[Figure]) -> bytes:
    buffer = new_buffer()
    pdf, painter = QPdfWriter(buffer), QPainter()
    pdf.setResolution(DPI)
    for figure in figures:
        inches = _inches_a_pixel(figure)
        size = QSizeF(figure.size) * inches
        pdf.setPageSize(
            QPageSize(size, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        pdf.setPageMargins(QMarginsF())
        if painter.isActive():
            pdf.newPage()
        else:
            painter.begin(pdf)
        painter.resetTransform()
        painter.scale(inches * DPI, inches * DPI)
        figure.paint(painter)
    painter.end()
    return content_of(buffer)
