"""Larger type, check boxes and slider handles for presentation mode."""

from functools import cache

from PySide6.QtGui import QFont, QFontInfo
from PySide6.QtWidgets import QApplication, QProxyStyle, QStyle, QStyleOption, QWidget

_METRIC = QStyle.PixelMetric
_HANDLES = (
    _METRIC.PM_IndicatorWidth,
    _METRIC.PM_IndicatorHeight,
    _METRIC.PM_SliderLength,
    _METRIC.PM_SliderThickness,
    _METRIC.PM_SliderControlThickness,
)


def larger_font(scale: float) -> QFont:
    font = QFont()
    font.setPointSizeF(font.pointSizeF() * scale)
    return font


def fit_handles(widget: QWidget, font: QFont) -> None:
    """Make a box or a slider's handle grow with the type. Qt's styles keep them at one size."""
    scale = round(QFontInfo(font).pixelSize() / QFontInfo(QApplication.font()).pixelSize(), 1)
    style = _style(scale) if scale > 1 else QApplication.style()
    if widget.style() is not style:
        widget.setStyle(style)


class _LargeHandles(QProxyStyle):
    def __init__(self, scale: float) -> None:
        super().__init__("Fusion")
        self.setParent(QApplication.instance())
        self._scale = scale

    def pixelMetric(
        self,
        metric: QStyle.PixelMetric,
        option: QStyleOption | None = None,
        widget: QWidget | None = None,
    ) -> int:
        size = super().pixelMetric(metric, option, widget)
        return round(size * self._scale) if metric in _HANDLES else size


_style = cache(_LargeHandles)
