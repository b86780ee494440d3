"""Every command of the window, with its key."""

from PySide6.QtWidgets import QMainWindow, QMenu

from morphviz.gui.controllers import Controllers
from morphviz.gui.menus import files, inspecting, keys, sound, teaching, view
from morphviz.gui.menus.commands import Commands
from morphviz.gui.plot.figure import Figure
from morphviz.workspace.pages import PanelChoice


class Menus:
    def __init__(self, window: QMainWindow, controllers: Controllers) -> None:
        commands = self.commands = Commands(window, controllers)
        bar = window.menuBar()
        files.fill_file(commands, bar.addMenu("&File"))
        files.fill_edit(commands, bar.addMenu("&Edit"))
        self.more_detectors = view.fill_view(commands, bar.addMenu("&View"))
        self.listen = bar.addMenu("&Sound")
        self.microphones = sound.fill_sound(commands, self.listen)
        self.corrections = inspecting.fill_inspect(commands, bar.addMenu("&Inspect"))
        teaching.fill_examples(commands, bar.addMenu("E&xamples"))
        teaching.fill_lessons(commands, bar.addMenu("&Lessons"))
        keys.fill_help(commands, bar.addMenu("&Help"))
        c = controllers
        for source in (c.session, c.playback, c.takes, c.microphone, c.classroom):
            source.changed.connect(commands.follow)
        commands.follow()

    def of_panel(self, shown: PanelChoice | None) -> QMenu:
        """None is the contour."""
        menu = view.panel_menu(self.commands, shown)
        if shown is None:
            corrections = QMenu(self.corrections.title(), menu)  # it goes when `menu` does
            corrections.addActions(self.corrections.actions())
            menu.insertMenu(menu.actions()[0], corrections)
        return menu

    def of_wide_band(self) -> QMenu:
        return view.plot_menu(self.commands, Figure.of_wide_band)
