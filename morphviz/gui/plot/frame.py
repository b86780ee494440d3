"""Where the parts of a plot lie: its header, its axes and its data."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from PySide6.QtCore import QPointF, QRectF

from morphviz.dsp import Array
from morphviz.gui.plot.legend import Legend, legend_of
from morphviz.gui.theme import Theme
from morphviz.scene.plots import Plot, Scale

Coordinate = TypeVar("Coordinate", float, Array)

# In pixels at scale 1. All plots have the same margins, so that linked axes line up.
_LEFT_MARGIN, _RIGHT_MARGIN, _LEAST_DATA_HEIGHT = 58, 10, 44
_FAR_PIXELS = 20_000  # a held axis may leave a curve far outside, where dashing it would take long
_SIDE, _SIDE_GAP, _MOST_FOR_SIDE = 200, 12, 0.27  # the last is a share of the width


def side_room(width: float, theme: Theme) -> int:
    return round(min(_SIDE * theme.scale, _MOST_FOR_SIDE * width))


@dataclass(frozen=True)
class Frame:
    width: float
    height: float
    theme: Theme
    legend: Legend
    x: Scale
    y: Scale
    has_x_axis: bool
    pixel_ratio: float | None  # of the screen; None in a figure
    side_room: int = 0  # kept free on the right, for a second plot
    area: QRectF | None = None  # of the data, in that second plot

    @classmethod
    def around(
        cls,
        plot: Plot,
        size: tuple[float, float],
        theme: Theme,
        has_x_axis: bool = True,
        corner: float = 0,
        pixel_ratio: float | None = None,
    ) -> "Frame":
        """`corner` is kept free at the top right, for buttons."""
        width, height = size
        room = height - _LEAST_DATA_HEIGHT * theme.scale - has_x_axis * theme.line_height
        lines = max(int(room // theme.line_height), 1)
        side = side_room(width, theme) if plot.side or plot.has_side_room else 0
        across = width - side * plot.has_side_room  # the window uses that room for controls
        legend = legend_of(plot, theme, round(_LEFT_MARGIN * theme.scale), across, corner, lines)
        return cls(width, height, theme, legend, plot.x, plot.y, has_x_axis, pixel_ratio, side)

    def of_side(self, side: Plot) -> "Frame":
        """It has the same corner, so that both read the mouse alike."""
        area = self.map_area
        area.setLeft(self.data_area.right() + round(_SIDE_GAP * self.theme.scale))
        return replace(self, legend=Legend("", 0, (), 0), x=side.x, y=side.y, area=area)

    @property
    def map_area(self) -> QRectF:
        """The data, and the plot at their side."""
        return self.data_area.adjusted(0, 0, self.side_room, 0)

    def is_placed_like(self, other: "Frame") -> bool:
        """Only the header's words differ, as a score does with every step of a slider."""
        return self is other or (
            self.legend.lines == other.legend.lines and replace(self, legend=other.legend) == other
        )

    @property
    def is_figure(self) -> bool:
        return self.pixel_ratio is None

    @property
    def has_inline_label(self) -> bool:
        """The x axis's name fits in the row of its numbers."""
        most = self.width / (9 if not self.side_room else 4)
        return self.area is not None or self.theme.text_width(self.x.label) < most

    @cached_property
    def data_area(self) -> QRectF:
        if self.area is not None:
            return self.area
        line = self.theme.line_height
        top = self.legend.lines * line + 3
        below = (1 if self.has_inline_label else 2) * line if self.has_x_axis else 3
        left, right = (round(margin * self.theme.scale) for margin in (_LEFT_MARGIN, _RIGHT_MARGIN))
        width = self.width - left - right - self.side_room
        return QRectF(left, top, max(width, 1), max(self.height - top - below, 1))

    def column_of(self, x: Coordinate) -> Coordinate:
        area = self.data_area
        return area.left() + (x - self.x.low) * (area.width() / self.x.size)

    def row_of(self, y: Coordinate) -> Coordinate:
        area = self.data_area
        return area.bottom() - (y - self.y.low) * (area.height() / self.y.size)

    @property
    def pixel(self) -> tuple[float, float]:
        """The width and height of a pixel in the plot's units."""
        return self.x.size / self.data_area.width(), self.y.size / self.data_area.height()

    def values_at(self, place: QPointF) -> tuple[float, float]:
        area, (across, up) = self.data_area, self.pixel
        return (
            self.x.low + (place.x() - area.left()) * across,
            self.y.low + (area.bottom() - place.y()) * up,
        )

    # On screen the items hold the plot's own values. In a figure they hold pixels, because a
    # file would round the values to six digits and stretch the pens with the axes.

    @cached_property
    def view_rect(self) -> QRectF:
        """What the view box shows, in the items' coordinates."""
        if self.is_figure:
            return self.data_area
        return QRectF(self.x.low, self.y.low, self.x.size, self.y.size)

    def item_x(self, x: Array) -> Array:
        return self.column_of(x).clip(-_FAR_PIXELS, _FAR_PIXELS) if self.is_figure else x

    def item_y(self, y: Array) -> Array:
        return self.row_of(y).clip(-_FAR_PIXELS, _FAR_PIXELS) if self.is_figure else y
