"""A thin strip along a slider, whose colour is the error at each value."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QObject, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QImage, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractSlider, QStyle, QToolTip, QWidget

from morphviz.detectors.declare import Number, Role
from morphviz.engine.tasks import Latest
from morphviz.gui.session import Session
from morphviz.gui.theme import Theme
from morphviz.gui.widgets.basics import tip
from morphviz.scene.maps.pictures import error_shades
from morphviz.scene.maps.setup import STALE_OPACITY
from morphviz.scene.maps.strips import strip_scope, strip_task
from morphviz.scene.plots import Palette
from morphviz.sweeps.errors import CountErrors, Errors, worth_marking

_IDLE_MS = 400
_COLUMNS = 256
_REACH = 0.02  # of the strip's length: so far beyond its colours, the last value is still meant
_LEAST_SPAN, _WIDEST_SPAN = 5, 25  # of the colours, in points of FFE


class Strip(QWidget):
    clicked = Signal(dict)

    def __init__(self, number: Number, slider: QAbstractSlider) -> None:
        super().__init__(accessibleName=f"Error at each value of {number.label}")
        self._number, self._slider = number, slider
        self.errors: Errors | None = None
        self.is_stale = False
        self._scope, self._theme = "", Theme()
        self._image = QImage()
        self._fit_to_font()

    def show_errors(self, errors: Errors | None, scope: str, is_stale: bool, theme: Theme) -> None:
        if errors is not None and np.isnan(errors.ffe).all():
            errors = None
        if (errors, is_stale, theme) != (self.errors, self.is_stale, self._theme):
            self.errors, self._scope, self.is_stale, self._theme = errors, scope, is_stale, theme
            self._image = self._drawn(errors) if errors else QImage()
            self.update()

    def _drawn(self, errors: Errors) -> QImage:
        (axis,), known = errors.grid.axes, ~np.isnan(errors.ffe)
        shares = np.array([self._number.fraction(float(value)) for value in axis.values])
        columns = np.linspace(0, 1, _COLUMNS)
        ffe = np.interp(columns, shares[known], errors.ffe[known], np.nan, np.nan)
        low = np.nanmin(errors.ffe)
        span = np.clip(np.nanmax(errors.ffe) - low, _LEAST_SPAN, _WIDEST_SPAN)
        shades = error_shades(ffe, low, low + span, is_finer_at_low=True)
        colours = self._theme.colours(Palette.ERRORS)[shades]
        pixels = np.column_stack([colours, np.where(shades, 255, 0)]).astype(np.uint8)
        return QImage(pixels.tobytes(), _COLUMNS, 1, QImage.Format.Format_RGBA8888).copy()

    @property
    def _track(self) -> QRectF:
        """Under the way that the middle of the slider's handle goes."""
        slider = self._slider
        half = slider.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength, None, slider) / 2
        return QRectF(self.rect()).adjusted(half, 1, -half, -1)

    def _index_at(self, errors: Errors, x: float) -> int | None:
        """None where the strip is blank, as Fmin's is above Fmax."""
        share = np.clip((x - self._track.left()) / self._track.width(), 0, 1)
        shares = np.array([self._number.fraction(float(v)) for v in errors.grid.axes[0].values])
        away = np.abs(shares - share)
        index = int(np.argmin(away))
        is_beyond = not shares.min() <= share <= shares.max() and away[index] > _REACH
        return None if is_beyond or np.isnan(errors.ffe[index]) else index

    def words_at(self, x: float) -> str:
        errors = self.errors
        if errors is None or self.is_stale or (index := self._index_at(errors, x)) is None:
            return ""
        value = errors.grid.words(errors.grid.points[index])
        return (
            f"{value}: FFE {errors.ffe[index]:.1f} %{self._scope}. For its map, click and press S."
        )

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FontChange:
            self._fit_to_font()
        elif isinstance(event, QHelpEvent) and (words := self.words_at(event.pos().x())):
            QToolTip.showText(event.globalPos(), tip(words), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self.errors or event.button() != Qt.MouseButton.LeftButton:
            return
        if (index := self._index_at(self.errors, event.position().x())) is not None:
            (value,) = self.errors.grid.points[index]
            self.clicked.emit({self._number.name: value})

    def paintEvent(self, event: QPaintEvent) -> None:
        if (errors := self.errors) is None:
            return
        track, (axis,) = self._track, errors.grid.axes
        with QPainter(self) as painter:
            painter.setOpacity(STALE_OPACITY if self.is_stale else 1)
            painter.drawImage(track, self._image)
            best = None if axis.is_stress or self.is_stale else worth_marking(errors.ffe)
            if best is not None:
                share = self._number.fraction(float(axis.values[best]))
                x, radius = track.left() + share * track.width(), self.height() / 2
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(self._theme.colour(Role.PITCH))
                painter.drawEllipse(QRectF(x - radius, 0, 2 * radius, 2 * radius))

    def _fit_to_font(self) -> None:
        self.setFixedHeight(round(0.4 * self.fontMetrics().height()) + 1)


class StripFiller(QObject):
    """Sweeps for the strips that are in view, one at a time, while the window is idle."""

    def __init__(
        self, session: Session, owner: str, strips: Mapping[str, Strip], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._session, self._owner, self._strips = session, owner, strips
        self._wanted: dict[str, CountErrors | None] = {}
        # The picture has reported any failure that matters at the present values.
        self._latest: dict[str, Latest[Errors]] = {
            name: Latest(
                session.idle_jobs,
                partial(self._wanted.get, name),
                partial(self._show, name),
                lambda error: None,
            )
            for name in strips
        }
        self._timer = QTimer(self, singleShot=True, interval=_IDLE_MS)
        self._timer.timeout.connect(self._start_next)
        session.scene_ready.connect(self.follow)
        session.jobs.changed.connect(self._wait)
        session.idle_jobs.changed.connect(self._go_on)
        self.destroyed.connect(partial(_abandon, list(self._latest.values())))

    def follow(self) -> None:
        session, scene = self._session, self._session.scene
        for name, strip in self._strips.items():
            can_go_stale = strip.errors is not None and not strip.is_stale
            if session.is_dragging and not can_go_stale and not self._latest[name].is_running:
                continue  # it is looked at again when the drag ends
            is_wanted = strip.isVisible() and not session.asking  # a question's answer may lie here
            self._wanted[name] = (
                strip_task(scene, self._owner, name) if scene and is_wanted else None
            )
            self._latest[name].check()
            self._show(name)
        self._wait()

    def _wait(self) -> None:
        if any(self._wanted.values()):
            self._timer.start()

    def _go_on(self) -> None:
        if not self._timer.isActive():
            self._start_next()

    def _start_next(self) -> None:
        session = self._session
        if not session.is_settled or session.is_dragging or session.loaded is None:
            return
        for latest in self._latest.values():
            if not session.idle_jobs.running:
                latest.start()

    def _show(self, name: str) -> None:
        strip, task, result = self._strips[name], self._wanted.get(name), self._latest[name].result
        is_current = bool(task and result and result.is_final and result.task == task)
        errors = strip.errors if task else None
        if is_current and result:
            errors = None if result.is_stopped else result.value
        scope = strip_scope(task) if task else ""
        strip.show_errors(errors, scope, bool(errors) and not is_current, self._session.theme)


def _abandon(every: list[Latest[Errors]]) -> None:
    for job in filter(None, (latest.job for latest in every)):
        job.abandon()
