"""The theme, the presentation, and the layout that the next start takes up."""

import math
from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QByteArray, QObject, QSize, Signal
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter

from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.session import Session
from morphviz.workspace.stored_settings import panels_to_json

_LARGEST_AT_FIRST = QSize(1600, 1000)
_FRAME = QSize(20, 40)  # the title bar and borders, which are not known until the window shows
_LOWEST_SCREEN = 768
# By how much type grows on that screen. Plots then have 18 px, unless they are many.
_CONTROLS_SCALE, _FEW_PLOTS_SCALE, _MANY_PLOTS_SCALE = 1.4, 1.64, 1.3
_FEW_PLOTS = 4
_ZOOM_STEP, _ZOOM_STEPS = 1.1, range(-3, 5)


class Appearance(QObject):
    presenting = Signal(bool, float)  # whether, and by how much the controls' type grows

    def __init__(self, window: QMainWindow, session: Session, preferences: Preferences) -> None:
        super().__init__(session)
        self._window, self._session, self._preferences = window, session, preferences
        self._before_presenting: QByteArray | None = None
        self._zoom = 0
        self._needs_whole_screen = False
        session.scene_ready.connect(self._scale_plots)

    @property
    def is_presenting(self) -> bool:
        return self._before_presenting is not None

    def set_dark(self, is_dark: bool) -> None:
        theme = replace(self._session.theme, is_dark=is_dark)
        self._preferences["theme"] = "dark" if is_dark else "light"
        QApplication.setPalette(theme.palette())
        self._session.set_theme(theme)

    def set_presenting(self, is_on: bool) -> None:
        """Full screen, large type, thick lines, and nothing but the plots and the sliders."""
        if is_on == self.is_presenting:
            return
        window = self._window
        if self._before_presenting is None:
            self._before_presenting = window.saveGeometry()
            self.presenting.emit(True, _CONTROLS_SCALE * self._growth)
            window.resize(window.screen().size())
            window.showFullScreen()
        else:
            geometry, self._before_presenting = self._before_presenting, None
            window.showNormal()
            window.restoreGeometry(geometry)
            self.presenting.emit(False, 1)
        self._scale_plots()

    def zoom_type(self, steps: int) -> None:
        if self.is_presenting and self._zoom + steps in _ZOOM_STEPS:
            self._zoom += steps
            self.presenting.emit(True, _CONTROLS_SCALE * self._growth)
            self._scale_plots()

    @property
    def _growth(self) -> float:
        return (
            max(self._window.screen().size().height() / _LOWEST_SCREEN, 1) * _ZOOM_STEP**self._zoom
        )

    def _scale_plots(self) -> None:
        session, scale = self._session, 1.0
        if self.is_presenting:
            workspace = session.workspace
            is_few = len(workspace.visible_panels()) + workspace.shows_contour <= _FEW_PLOTS
            scale = (_FEW_PLOTS_SCALE if is_few else _MANY_PLOTS_SCALE) * self._growth
        if scale != session.theme.scale:
            session.set_theme(replace(session.theme, scale=scale, line=math.ceil(scale)))

    def restore(self, splitters: Mapping[str, QSplitter]) -> None:
        def stored(name: str) -> QByteArray:
            return QByteArray.fromBase64(self._preferences.text(name).encode(errors="ignore"))

        self.set_dark(self._preferences.text("theme") == "dark")
        if not self._window.restoreGeometry(stored("geometry")):
            room, framed = self._window.screen().availableSize(), _LARGEST_AT_FIRST + _FRAME
            self._window.resize(room.boundedTo(_LARGEST_AT_FIRST))
            self._needs_whole_screen = room.boundedTo(framed) != framed
        for name, splitter in splitters.items():
            splitter.restoreState(stored(name))

    def show(self) -> None:
        """Maximised at first on a small screen, or the title bar pushes the status line off it."""
        if self._needs_whole_screen and not self.is_presenting:
            self._window.showMaximized()
        else:
            self._window.show()

    def remember(self, splitters: Mapping[str, QSplitter], with_panels: bool) -> None:
        self.set_presenting(False)
        states = {name: splitter.saveState() for name, splitter in splitters.items()}
        for name, state in (states | {"geometry": self._window.saveGeometry()}).items():
            self._preferences[name] = bytes(state.toBase64().data()).decode()
        if with_panels:
            panels = self._session.workspace.without_maps().panels  # no start should wait for one
            self._preferences["panels"] = panels_to_json(panels)
        self._preferences.save()
