"""A map's cells as an image. They differ in size, and the pixels of an image do not."""

import numpy as np

from morphviz.dsp import Array
from morphviz.scene.maps.setup import STALE_OPACITY
from morphviz.scene.plots import Image, Palette, Plot, Scale

ROWS = 360  # so many that a cell's edge lies within a pixel of its place


def pixel_centres(scale: Scale, count: int) -> Array:
    centres: Array = scale.low + (np.arange(count) + 0.5) * (scale.size / count)
    return centres


def spread_over(cells: Array, edges: Array, scale: Scale, count: int = ROWS) -> Array:
    """One row of `cells` for each of `count` pixels along an axis; zeros beyond the edges."""
    blank = np.zeros((1, *cells.shape[1:]), cells.dtype)
    rows: Array = np.concatenate([blank, cells, blank])[
        np.searchsorted(edges, pixel_centres(scale, count))
    ]
    return rows


def with_gaps_filled(cells: Array) -> Array:
    """While a map is coarse, a row that is not known yet shows its nearest neighbour."""
    filled = cells.copy()
    for _ in range(2):
        for target, source in ((filled[1:], filled[:-1]), (filled[:-1], filled[1:])):
            np.copyto(target, source.copy(), where=target == 0)
    return filled


def error_shades(errors: Array, low: float, high: float, is_finer_at_low: bool = False) -> Array:
    """For `Palette.ERRORS`, in which 0 is a cell with no error known."""
    share = np.clip((errors - low) / (high - low), 0, 1) ** (0.6 if is_finer_at_low else 1)
    return np.where(np.isnan(share), 0, 1 + 254 * np.nan_to_num(share)).astype(np.uint8)


def image_of(plot: Plot, pixels: Array, palette: Palette, is_stale: bool, label: str = "") -> Image:
    x, y, opacity = (plot.x.low, plot.x.high), (plot.y.low, plot.y.high), 1.0
    if is_stale:
        opacity = STALE_OPACITY
    return Image(label, np.ascontiguousarray(pixels), x, y, palette=palette, opacity=opacity)
