"""Every command of the window, with its key."""

from typing import TYPE_CHECKING

from morphviz.gui.menus import files, inspecting, keys, sound, teaching, view
from morphviz.gui.menus.commands import Commands

if TYPE_CHECKING:
    from morphviz.gui.window import Window


class Menus:
    def __init__(self, window: "Window") -> None:
        commands = self.commands = Commands(window)
        bar = window.menuBar()
        files.fill_file(commands, bar.addMenu("&File"))
        files.fill_edit(commands, bar.addMenu("&Edit"))
        view.fill_view(commands, bar.addMenu("&View"))
        self.listen = bar.addMenu("&Sound")
        self.microphones = sound.fill_sound(commands, self.listen)
        inspecting.fill_inspect(commands, bar.addMenu("&Inspect"))
        teaching.fill_examples(commands, bar.addMenu("E&xamples"))
        teaching.fill_lessons(commands, bar.addMenu("&Lessons"))
        keys.fill_help(commands, bar.addMenu("&Help"))
        stages, documents = window.stages, window.documents
        stages.menu_wanted.connect(lambda at: view.panel_menu(window, stages.current).popup(at))
        window.recording.menu_wanted.connect(lambda at: view.panel_menu(window, None).popup(at))
        for source in (window.session, window.playback, documents.takes, documents.classroom):
            source.changed.connect(commands.follow)
        commands.follow()
