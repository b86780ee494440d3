"""A lesson on A4 pages, with real text: each step's title, picture, text, equation and Try."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPageSize, QPainter, QPdfWriter

from morphviz.files.atomic import atomic_write
from morphviz.gui.plot.figure import Figure
from morphviz.gui.plot.figure_layout import MARGIN, PIXELS_A_MM, THEME, Format, wrapped
from morphviz.gui.publish.diagrams import ReadableDiagram
from morphviz.gui.publish.figures import DPI, MM_AN_INCH, content_of, new_buffer
from morphviz.gui.publish.progress import ExportProgress, at_step
from morphviz.gui.typesetting import EquationDrawing, typeset
from morphviz.scene.scene import Request, Scene
from morphviz.scene.series import Series
from morphviz.scene.step_text import step_text
from morphviz.teaching.lessons import Lesson, Step
from morphviz.workspace.state import Workspace

# In a figure's pixels, so that the type in the pictures is printed at 8 pt.
_SIDE, _TOP, _WIDTH, _HEIGHT = (round(mm * PIXELS_A_MM) for mm in (17, 15, 176, 264))
_BODY, _HEADING, _TITLE, _GAP = 17, 22, 32, 9
_TALLEST_PICTURE = 0.7 * _HEIGHT
_LEAST_ZOOM = 0.75  # of a picture that is shrunk so that its step fits on one page
_STRETCHES = 2, 1.75, 1.5, 1.25  # of the plots' height, where a page has room to spare


class _Block(NamedTuple):
    """A line, a picture or a gap, which no page break may cut. It paints from the top left."""

    height: float
    paint: Callable[[QPainter], None] | None = None  # None is a gap


_StepLayout = Callable[[float], list[_Block]]  # from a factor on its plots' height to its blocks


def save_handout(
    path: Path,
    lesson: Lesson,
    load: Callable[[Workspace], Request],
    has_caption: bool,
    progress: ExportProgress,
) -> None:
    with atomic_write(path) as file:  # first, so that a bad path is refused at once
        file.write(_handout(lesson, load, has_caption, progress))


def _handout(
    lesson: Lesson,
    load: Callable[[Workspace], Request],
    has_caption: bool,
    progress: ExportProgress,
) -> bytes:
    format = Format(_WIDTH + 2 * MARGIN, None, has_caption, has_equations=False)
    steps: list[_StepLayout] = []
    for number, step in enumerate(lesson.steps, 1):
        with at_step(number, len(lesson.steps)):
            series = Series(load(step.workspace), progress.check)
            scene = series.fit(series.start())
        if step.is_typeset:
            typeset(step.equation)
        heading = progress.on_gui(partial(_heading, lesson)) if number == 1 else []
        title = f"{number}. {step.title}" if len(lesson.steps) > 1 else step.title
        steps.append(cache(partial(_step, heading, title, step, scene, format)))
        progress.report(0.5 * number / len(lesson.steps))
    pages = progress.on_gui(partial(_pages, steps))
    printer = progress.on_gui(partial(_PdfPages, lesson.title, len(pages)))
    try:
        for number, page in enumerate(pages, 1):
            progress.on_gui(partial(printer.print, page, number))
            progress.report(0.5 + 0.5 * number / len(pages))
        return progress.on_gui(printer.finish)
    finally:
        progress.deliver(printer.close)


def _heading(lesson: Lesson) -> list[_Block]:
    title = _lines(lesson.title, _font(_TITLE, bold=True))
    return [*title, *_lines(lesson.summary, _font(), THEME.faint_ink), _Block(2 * _GAP)]


def _step(
    heading: list[_Block], title: str, step: Step, scene: Scene, format: Format, stretch: float
) -> list[_Block]:
    above = [*heading, *_lines(title, _font(_HEADING, bold=True))]
    words, workspace = step_text(step, scene), scene.request.workspace
    if step.question:
        above += _lines(f"Question: {words.question}", _font(bold=True), THEME.accent)
    if workspace.shows_diagram:  # apart from the plots, which may be shrunk
        diagram = ReadableDiagram(workspace.on_page, _WIDTH)
        above.append(_Block(diagram.height, diagram.paint))
        request = replace(scene.request, workspace=replace(workspace, shows_diagram=False))
        scene = replace(scene, request=request)
    below = [*_lines(words.text, _font()), *_equation(step)]
    below += _lines(words.task and f"Try: {words.task}", _font(italic=True))
    below += _lines(words.caveat, _font(), THEME.accent)
    figure = Figure.of_view(scene, replace(format, stretch=stretch))
    height, room = figure.size.height(), _HEIGHT - _height(above + below)
    shrunk = min(1, max(room / height, _LEAST_ZOOM), max(room, _TALLEST_PICTURE) / height)
    zoom = shrunk if stretch == 1 else 1

    def paint(painter: QPainter) -> None:
        painter.translate((_WIDTH - format.width * zoom) / 2, 0)
        painter.scale(zoom, zoom)
        figure.paint(painter)

    return [*above, _Block(int(height * zoom), paint), *below]


def _equation(step: Step) -> list[_Block]:
    if not (step.is_typeset and step.equation):
        return list(_lines(step.equation, _font()))
    indent = 3 * _GAP
    drawing = EquationDrawing(step.equation, _font(), _WIDTH - indent)
    paint = partial(drawing.paint, corner=QPointF(indent, 0), ink=THEME.ink)
    return [_Block(drawing.height, paint), _Block(_GAP)]


def _font(pixels: int = _BODY, bold: bool = False, italic: bool = False) -> QFont:
    font = THEME.font(bold)
    font.setPixelSize(pixels)
    font.setItalic(italic)
    return font


def _lines(text: str, font: QFont, ink: QColor = THEME.ink) -> Iterator[_Block]:
    """A block for each line, so that a long text can run over to the next page."""
    metrics = QFontMetricsF(font)

    def paint(words: str, painter: QPainter) -> None:
        painter.setFont(font)
        painter.setPen(ink)
        painter.drawText(QPointF(0, metrics.ascent()), words)

    for paragraph in filter(str.strip, text.split("\n\n")):
        for words in wrapped(paragraph, font, _WIDTH):
            yield _Block(1.15 * metrics.height(), partial(paint, words))
        yield _Block(_GAP)


def _height(blocks: Sequence[_Block]) -> float:
    return sum(block.height for block in blocks)


def _pages(steps: Sequence[_StepLayout]) -> list[list[_Block]]:
    """A step starts a new page unless it fits under the last. Plots take the room that is left."""
    groups: list[list[_StepLayout]] = []
    for step in steps:
        if groups and _height(_stacked([*groups[-1], step])) <= _HEIGHT:
            groups[-1].append(step)
        else:
            groups.append([step])
    pages: list[list[_Block]] = []
    for group in groups:
        taller = (_stacked(group, stretch) for stretch in _STRETCHES)
        pages.append([])
        for block in next((b for b in taller if _height(b) <= _HEIGHT), None) or _stacked(group):
            if _height([*pages[-1], block]) > _HEIGHT + _GAP and block.paint:
                pages.append([])
            pages[-1].append(block)
    return pages


def _stacked(steps: Sequence[_StepLayout], stretch: float = 1) -> list[_Block]:
    return [block for step in steps for block in (_Block(2 * _GAP), *step(stretch))][1:]


class _PdfPages:
    """Paints pages of blocks into a PDF in memory, each with a footer."""

    def __init__(self, title: str, pages: int) -> None:
        self._title, self._pages, self._buffer = title, pages, new_buffer()
        self._pdf = QPdfWriter(self._buffer)
        self._pdf.setTitle(title)
        self._pdf.setCreator("morphviz")
        self._pdf.setResolution(DPI)
        self._pdf.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        self._pdf.setPageMargins(QMarginsF())
        self._painter = QPainter(self._pdf)
        zoom = DPI / MM_AN_INCH / PIXELS_A_MM
        self._painter.scale(zoom, zoom)
        self._painter.translate(_SIDE, _TOP)

    def print(self, blocks: Sequence[_Block], number: int) -> None:
        painter, top = self._painter, 0.0
        if number > 1:
            self._pdf.newPage()
        for block in blocks:
            painter.save()
            painter.translate(0, top)
            if block.paint:
                block.paint(painter)
            painter.restore()
            top += block.height
        painter.setFont(THEME.font())
        painter.setPen(THEME.faint_ink)
        foot = QRectF(0, _HEIGHT + 2 * _GAP, _WIDTH, 2 * _BODY)
        painter.drawText(foot, THEME.elided(self._title, 0.8 * _WIDTH))
        painter.drawText(foot, Qt.AlignmentFlag.AlignRight, f"{number} of {self._pages}")

    def finish(self) -> bytes:
        self.close()
        return content_of(self._buffer)

    def close(self) -> None:
        """Also after a cancelled export: Qt must not destroy a file that is being painted."""
        if self._painter.isActive():
            self._painter.end()
