"""A moving slider or a running cursor, as a GIF or an MP4 for slides."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter, QPen

from morphviz.dsp import Array
from morphviz.files.video import TICKS_A_SECOND, Shot, write_video
from morphviz.gui.plot.figure import Figure
from morphviz.gui.plot.figure_layout import MARGIN, THEME, Format
from morphviz.gui.publish.progress import ExportProgress
from morphviz.scene.scene import Request, Scene
from morphviz.scene.series import Series
from morphviz.scoring.trials import spread
from morphviz.teaching.sliders import LabelledWorkspace, SliderRun, cursor_at
from morphviz.workspace.state import Workspace

_PIXELS = 1600
_NARROW, _WIDE = 1024, 1280  # the figure's own width. The narrower has the larger type.
_TALLEST = 0.62  # of the width: about a slide's shape
_SECONDS, _MOST_STOPS = 7, 35
_BAR_HEIGHT = 44
_FITTING_SHARE = 0.3  # of the export's time, spent on finding axes that fit every picture


def save_animation(
    path: Path,
    request: Request,
    run: SliderRun | None,
    has_caption: bool,
    progress: ExportProgress,
) -> None:
    """It moves the slider of `run`, or else the cursor."""
    series = Series(request, progress.check)
    stops = _slider_stops(series.start(), run) if run else _cursor_stops(series.start())
    format = Format(_NARROW, None, has_caption, has_equations=False, has_cursor=run is None)
    if progress.on_gui(partial(_height, series.fit(stops[0][0]), format)) > _TALLEST * _NARROW:
        format = replace(format, width=_WIDE)
    height = 0
    for done, (workspace, _) in enumerate(stops):
        height = max(height, progress.on_gui(partial(_height, series.fit(workspace), format)))
        progress.report(_FITTING_SHARE * done / len(stops))
    size = QSize(_PIXELS, 2 * math.ceil((height + _BAR_HEIGHT) * _PIXELS / format.width / 2))
    ticks = min(round(_SECONDS * TICKS_A_SECOND / len(stops)), 2 * TICKS_A_SECOND)

    def shot(index: int) -> Shot:
        workspace, words = stops[index]
        share, scene = index / (len(stops) - 1), series.scene(workspace)
        image = progress.on_gui(partial(_picture, scene, format, size, words, share))
        progress.report(_FITTING_SHARE + (0.95 - _FITTING_SHARE) * share)
        return _pixels(image), max(ticks, TICKS_A_SECOND) if share in (0, 1) else ticks

    write_video(path, map(shot, range(len(stops))), progress.check)


def _slider_stops(start: Workspace, run: SliderRun) -> list[LabelledWorkspace]:
    values = spread(run.slider.parameter, _MOST_STOPS, (run.first, run.last))
    return [(run.slider.moved(start, value), run.slider.text(value)) for value in values]


def _cursor_stops(start: Workspace) -> list[LabelledWorkspace]:
    assert start.view is not None
    times = np.linspace(*start.view.detail, _SECONDS * TICKS_A_SECOND).tolist()
    return [cursor_at(start, time) for time in times]


def _height(scene: Scene, format: Format) -> int:
    return Figure.of_view(scene, format).size.height()


def _picture(scene: Scene, format: Format, size: QSize, words: str, share: float) -> QImage:
    """The figure, under a slider that says how far the animation has come."""
    image = QImage(size, QImage.Format.Format_RGB32)
    image.fill(THEME.ground)
    with QPainter(image) as painter:
        painter.scale(_PIXELS / format.width, _PIXELS / format.width)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        middle, level = format.width / 2, _BAR_HEIGHT / 2 + 4
        track = QLineF(middle + MARGIN, level, format.width - 3 * MARGIN, level)
        painter.setPen(QPen(THEME.rule, 5, c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(track)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(THEME.accent)
        painter.drawEllipse(track.pointAt(share), 9, 9)
        painter.setPen(THEME.ink)
        painter.setFont(replace(THEME, scale=2).font(bold=True))
        box = QRectF(QPointF(MARGIN, 0), QPointF(middle, 2 * level))
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, words)
        painter.restore()
        painter.translate(0, _BAR_HEIGHT)
        Figure.of_view(scene, format).paint(painter)
    return image


def _pixels(image: QImage) -> Array:
    rgb = image.convertToFormat(QImage.Format.Format_RGB888)
    rows = np.frombuffer(rgb.constBits(), np.uint8).reshape(rgb.height(), rgb.bytesPerLine())
    return rows[:, : 3 * rgb.width()].reshape(rgb.height(), rgb.width(), 3).copy()
