"""What the parts of a plot share."""

import functools
import sys
from collections.abc import Callable
from typing import ParamSpec

import pyqtgraph as pg
from PySide6.QtGui import QPaintEngine, QPainter, QPainterPath
from PySide6.QtWidgets import QGraphicsItem, QGraphicsWidget

P = ParamSpec("P")


class PlotPart(pg.GraphicsWidget):  # type: ignore[misc]
    """A rectangle of a plot. Qt asks for its bounds at every repaint, and finds them faster."""

    boundingRect = QGraphicsWidget.boundingRect
    shape = QGraphicsWidget.shape


def reports_errors(paint: Callable[P, None]) -> Callable[P, None]:
    """For an item's `paint`. PySide crashes the process if an error gets out of that."""

    @functools.wraps(paint)
    def guarded(*arguments: P.args, **keywords: P.kwargs) -> None:
        try:
            paint(*arguments, **keywords)
        except Exception:
            sys.excepthook(*sys.exc_info())

    return guarded


def keep_as_pixmap(item: QGraphicsItem, is_kept: bool = True) -> None:
    """For what is slow to paint and seldom changes with a slider."""
    modes = QGraphicsItem.CacheMode
    item.setCacheMode(modes.DeviceCoordinateCache if is_kept else modes.NoCache)


def reset_svg_clip(painter: QPainter, item: QGraphicsItem) -> None:
    """Qt's SVG writer keeps the clip of the item before, which would hide this one."""
    if painter.paintEngine().type() == QPaintEngine.Type.SVG:
        bounds = QPainterPath()
        bounds.addRect(item.boundingRect())
        painter.setClipPath(bounds)
