"""What is in view: the cursor, the panels and the ghosts. Undo passes over all of it."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from morphviz.gui.controllers.appearance import Appearance
from morphviz.gui.session import Session
from morphviz.scene.scales import unzoomed
from morphviz.workspace.display import Display
from morphviz.workspace.pages import PanelChoice


class Navigation(QObject):
    stage_shown = Signal(object, str)  # the PanelChoice or None, and the stage to explain

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__(session)
        self._session, self._appearance = session, appearance

    def step(self, frames: int, selects: bool) -> None:
        self._session.move(lambda view: view.stepped(frames, selects))

    def show_stage(self, name: str) -> None:
        """Bring up the panel that shows a stage, and explain the stage."""
        workspace = self._session.workspace
        shown = workspace.panel_of(name)
        if shown and shown not in workspace.visible_panels():
            self._session.update(workspace.with_panel(shown, True))
        self.stage_shown.emit(shown, name)

    def toggle_panel(self, shown: PanelChoice) -> None:
        workspace = self._session.workspace
        self._session.update(workspace.with_panel(shown, shown not in workspace.chosen_panels))

    def show_usual_panels(self) -> None:
        workspace = self._session.workspace
        self._session.update(workspace.with_panels(workspace.usual_panels).with_checking(False))

    def toggle_contour(self) -> None:
        workspace = self._session.workspace
        self._session.update(replace(workspace, shows_contour=not workspace.shows_contour))

    def toggle_checking(self) -> None:
        workspace = self._session.workspace
        self._session.update(workspace.with_checking(not workspace.display.checking))

    def toggle_diagram(self) -> None:
        workspace = self._session.workspace
        self._session.update(replace(workspace, shows_diagram=not workspace.shows_diagram))

    def reset_zoom(self) -> None:
        if scene := self._session.scene:
            self._session.update(
                unzoomed(self._session.workspace, scene.pitch, scene.recording.duration)
            )

    def toggle_semitones(self) -> None:
        display = self._session.workspace.display
        self._show(replace(display, semitones=not display.semitones))

    def toggle_wide_band(self) -> None:
        workspace = self._session.workspace
        display = replace(workspace.display, wide_band=not workspace.display.wide_band)
        shows_contour = workspace.shows_contour or display.wide_band  # it lies under the contour
        self._session.update(replace(workspace, display=display, shows_contour=shows_contour))

    def toggle_curve(self, plot: str, label: str) -> None:
        self._show(self._session.workspace.display.with_curve_toggled(plot, label))

    def _show(self, display: Display) -> None:
        self._session.update(replace(self._session.workspace, display=display))

    def toggle_pin(self) -> None:
        workspace = self._session.workspace
        self._session.update(workspace.with_pin(not workspace.pin))

    def back_out(self) -> None:
        """Leave one thing: marking, an enlarged panel, the presentation, or the selection."""
        session = self._session
        if session.is_marking:
            session.set_marking(False)
        elif session.workspace.enlarged:
            session.update(replace(session.workspace, enlarged=None))
        elif self._appearance.is_presenting:
            self._appearance.set_presenting(False)
        else:
            session.move(lambda view: replace(view, selection=None))
