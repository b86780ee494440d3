"""The top of the window: the overview, the spectrogram with its contour, and the labels."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from morphviz.gui.plot.highlights import Highlight, range_highlights
from morphviz.gui.session import Session
from morphviz.gui.widgets.linked_plot import LinkedPlot
from morphviz.scene.scene import Scene
from morphviz.workspace.view import Span, View

_OVERVIEW_HEIGHT, _TIER_HEIGHT, _MOST_TIER_ROWS = 32, 17, 6
_LEAST_HEIGHT, _HALF_HEIGHT = 80, 125  # of the contour: alone, and over a wide-band spectrogram
_EDGE_PIXELS = 4  # how near an edge grabs it, and how far the mouse moves before it drags
_CANDIDATE_PIXELS = 7

Drag = Callable[[View, float], View]


class RecordingArea(QWidget):
    menu_wanted = Signal(object)  # the place on screen
    wide_band_menu_wanted = Signal(object)
    candidate_clicked = Signal(float, float)  # its time and pitch

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.overview = LinkedPlot(session, "Overview of the whole recording")
        self.contour = LinkedPlot(session, "Spectrogram and pitch contour")
        self.wide_band = LinkedPlot(session, "Wide-band spectrogram")
        self.wide_band.hide()
        self.tiers = LinkedPlot(session, "Labels")
        self.overview.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tiers.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tiers.hide()
        for strip in (self.overview, self.tiers):
            strip.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            strip.setFixedHeight(_OVERVIEW_HEIGHT)
        self.contour.setMinimumHeight(_LEAST_HEIGHT)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for view, stretch in (
            (self.overview, 0),
            (self.contour, 1),
            (self.wide_band, 1),
            (self.tiers, 0),
        ):
            layout.addWidget(view, stretch)
        self._drag: Drag | None = None
        self._pressed_at: float | None = None  # until the press turns out to be a drag
        self._candidate: tuple[float, float] | None = None  # the one under that press

        self.overview.pressed.connect(self._press_overview)
        self.overview.dragged.connect(self._continue_drag)
        for view in (self.contour, self.wide_band):
            view.pressed.connect(self._press_contour)
            view.dragged.connect(self._drag_contour)
            view.released.connect(self._release_contour)
            view.hovered.connect(self._show_handle)
        self.tiers.pressed.connect(self._select_interval)
        session.scene_ready.connect(self._draw)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        band = self.wide_band
        is_wide_band = band.isVisible() and band.geometry().contains(event.pos())
        (self.wide_band_menu_wanted if is_wide_band else self.menu_wanted).emit(event.globalPos())

    def _draw(self, scene: Scene) -> None:
        theme, view = self._session.theme, scene.view
        cursor = Highlight(view.cursor, view.cursor)
        shown = [Highlight(*view.range, is_outlined=True), cursor]
        self.overview.setFixedHeight(round(_OVERVIEW_HEIGHT * theme.scale))
        self.overview.show_plot(scene.overview, theme, shown, has_x_axis=False)
        self.contour.show_plot(scene.contour, theme, range_highlights(view), not scene.wide_band)
        self.wide_band.setVisible(scene.wide_band is not None)
        if scene.wide_band:
            for half in (self.contour, self.wide_band):
                half.setMinimumHeight(round(_HALF_HEIGHT * theme.scale))
            self.wide_band.show_plot(scene.wide_band, theme, range_highlights(view))
        else:
            self.contour.setMinimumHeight(_LEAST_HEIGHT)
        self.tiers.setVisible(scene.tiers is not None)
        if scene.tiers:
            rows = min(len(scene.tiers.rows), _MOST_TIER_ROWS)
            self.tiers.setFixedHeight(round(rows * _TIER_HEIGHT * theme.scale) + 6)
            selected = [Highlight(*view.selection)] if view.selection else []
            self.tiers.show_plot(scene.tiers, theme, [*selected, cursor], has_x_axis=False)

    def _press_overview(self, x: float, _y: float) -> None:
        view = self._session.workspace.view
        if view is None:
            return
        is_whole = (
            self._session.scene and view.range.length >= self._session.scene.recording.duration
        )
        handle = x - view.range.centre if view.range.holds(x) else 0
        if is_whole:
            self._drag = lambda v, to: v.centred_on(v.range.clamp(to))
        else:
            self._drag = lambda v, to: v.with_range(Span.around(to - handle, v.range.length))
        self._continue_drag(x)

    def _continue_drag(self, x: float) -> None:
        if drag := self._drag:
            self._session.move(lambda view: drag(view, x))

    def _handle(self, x: float) -> str | None:
        """Which part of the detail span lies at `x`."""
        view, reach = self._session.workspace.view, _EDGE_PIXELS * self.contour.x_per_pixel
        if view is None or not view.detail.start - reach <= x <= view.detail.end + reach:
            return None
        if view.detail.holds(x) or view.detail.length < reach:
            return "body"
        return "start" if x < view.detail.start else "end"

    def _show_handle(self, x: float) -> None:
        shapes = {None: Qt.CursorShape.IBeamCursor, "body": Qt.CursorShape.OpenHandCursor}
        for view in (self.contour, self.wide_band):
            view.setCursor(shapes.get(self._handle(x), Qt.CursorShape.SizeHorCursor))

    def _candidate_at(self, x: float, y: float) -> tuple[float, float] | None:
        scene = self._session.scene
        found = scene.overlays.candidates if scene and self.sender() is self.contour else None
        if found is None or not len(found.times):
            return None
        across, up = self.contour.frame.pixel
        distances = np.hypot((found.times - x) / across, (np.log2(found.values) - y) / up)
        nearest = distances.argmin()
        is_hit = distances[nearest] <= _CANDIDATE_PIXELS
        return (float(found.times[nearest]), float(found.values[nearest])) if is_hit else None

    def _press_contour(self, x: float, y: float) -> None:
        view, handle = self._session.workspace.view, self._handle(x)
        if view is None:
            return
        self._pressed_at, self._candidate = x, self._candidate_at(x, y)
        fixed = view.detail.end if handle == "start" else view.detail.start
        if handle == "body":
            self._drag = lambda v, to: v.centred_on(v.range.clamp(view.detail.centre + to - x))
        elif handle:
            self._drag = lambda v, to: v.with_detail(Span(*sorted((fixed, to))))
        else:
            self._drag = lambda v, to: replace(v, selection=Span(*sorted((x, to))))

    def _drag_contour(self, x: float) -> None:
        reach = _EDGE_PIXELS * self.contour.x_per_pixel
        if self._pressed_at is None or abs(x - self._pressed_at) >= reach:
            self._pressed_at = None
            self._continue_drag(x)

    def _release_contour(self, x: float) -> None:
        if self._pressed_at is not None and self._candidate:
            self.candidate_clicked.emit(*self._candidate)
        elif self._pressed_at is not None:
            self._session.move(lambda v: replace(v.centred_on(v.range.clamp(x)), selection=None))
        self._drag = self._pressed_at = None

    def _select_interval(self, x: float, y: float) -> None:
        tiers = self._session.loaded.tiers if self._session.loaded else ()
        row = int(len(tiers) - y)
        if not 0 <= row < len(tiers) or not tiers[row].intervals:
            return
        nearest = min(tiers[row].intervals, key=lambda i: max(i.start - x, x - i.end))
        span = Span(nearest.start, nearest.end)
        self._session.move(
            lambda v: replace(v.centred_on(v.range.clamp(span.centre)), selection=span)
        )
