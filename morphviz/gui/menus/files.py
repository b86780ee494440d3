"""The File and Edit menus."""

from functools import partial

from PySide6.QtWidgets import QMenu

from morphviz.detectors.declare.detector import marks_stage
from morphviz.gui.menus.commands import Commands, entry, listing
from morphviz.gui.plot.figure import Figure
from morphviz.gui.widgets.basics import menu_text
from morphviz.workspace import snippets


def fill_file(commands: Commands, menu: QMenu) -> None:
    controllers, add = commands.controllers, partial(commands.add, menu)
    documents, references, takes = controllers.documents, controllers.references, controllers.takes

    def list_recent(submenu: QMenu) -> None:
        for path in controllers.preferences.recent:
            text = menu_text(f"{path.name}  ({path.parent.name})")
            entry(submenu, text, partial(documents.open, path))

    def list_takes(submenu: QMenu) -> None:
        for take in takes.unsaved:
            entry(submenu, menu_text(take.stem), partial(controllers.microphone.open_take, take))

    add("&Open…", documents.ask_to_open, "Ctrl+O")
    listing(menu, "Open &recent", list_recent)
    add("Open re&ference…", references.ask_for_file, "Ctrl+R")
    add("Ad&just reference…", references.adjust, "", lambda: references.is_file)
    add("Open a contour to test…", controllers.tracks.ask_to_open)
    add(
        "Adjust this contour…",
        controllers.tracks.adjust,
        enabled=lambda: controllers.session.workspace.imported,
    )
    add(
        "Close this contour",
        controllers.tracks.close_page,
        enabled=lambda: controllers.tracks.is_on_page,
    )
    add("Open &labels…", references.ask_for_labels)
    close_labels = partial(references.open_labels, None)
    add(
        "&Close labels",
        close_labels,
        enabled=lambda: controllers.session.workspace.recording.labels,
    )
    menu.addSeparator()
    add("&New detector…", controllers.own_detectors.new)
    add("Open &detector…", controllers.own_detectors.ask_to_open)
    menu.addSeparator()
    add("&Save workspace", controllers.saver.save_workspace, "Ctrl+S")
    add("Save workspace &as…", controllers.saver.save_workspace_as)
    add("Save &take…", takes.save_open, "Ctrl+Shift+S", lambda: takes.is_open_take_unsaved)
    listing(menu, "&Unsaved takes", list_takes)
    _fill_export(commands, menu.addMenu("&Export"))
    menu.addSeparator()
    add("&Quit", commands.window.close, "Ctrl+Q")


def _fill_export(commands: Commands, menu: QMenu) -> None:
    exports, session = commands.controllers.exports, commands.controllers.session
    add = partial(commands.add, menu)
    add("&Figure…", partial(exports.figure, Figure.of_view), "Ctrl+Shift+E")
    publisher, classroom = commands.controllers.publisher, commands.controllers.classroom
    add("Figure for a &paper…", publisher.figure_for_paper)
    add("A&nimation…", publisher.animation)
    add("Lesson as &handout…", publisher.handout, enabled=lambda: classroom.lesson)
    add("Lesson as &web page…", publisher.web_page, enabled=lambda: classroom.lesson)
    menu.addSeparator()
    maps = commands.controllers.maps

    def export_map() -> None:
        if maps.shown:
            exports.map(maps.shown)

    add("The map's &errors…", export_map, enabled=lambda: maps.shown)
    add("&Contour…", exports.contour)
    folder, worklist = commands.controllers.folder_scores, commands.controllers.worklist
    add("Every contour of the fol&der…", worklist.export, enabled=lambda: folder.path)
    add(
        "Pitch &marks…",
        exports.marks,
        enabled=lambda: marks_stage(session.workspace.active.detector),
    )
    add(
        "&Table by label…",
        exports.by_label,
        enabled=lambda: session.loaded and session.loaded.tiers,
    )
    add("&Reference…", exports.reference, enabled=lambda: session.has_reference)
    listing(menu, "&Stage as CSV", partial(commands.list_stages, exports.stage))
    sounds = partial(commands.list_stages, exports.waveform, only_waveforms=True)
    listing(menu, "Stage as s&ound", sounds)
    add("&All stages as NPZ…", exports.all_stages)


def fill_edit(commands: Commands, menu: QMenu) -> None:
    controllers, add = commands.controllers, partial(commands.add, menu)
    session, editing, exports = controllers.session, controllers.editing, controllers.exports
    add("&Undo", editing.undo, "Ctrl+Z", lambda: editing.can_undo)
    add("&Redo", editing.redo, "Ctrl+Shift+Z Ctrl+Y", lambda: editing.can_redo)
    add("Re&set parameters", editing.reset_parameters, "Ctrl+0")
    toggle_pin = controllers.navigation.toggle_pin
    pin = add("&Pin", toggle_pin, "P", checked=lambda: session.workspace.pin)
    pin.setToolTip("Keep these curves as ghosts while you move a slider (P)")
    menu.addSeparator()
    add("Copy &figure", partial(exports.copy_figure, Figure.of_view), "Ctrl+Shift+C")
    add("Copy as P&ython", partial(exports.copy_snippet, snippets.as_python))
    add("Copy as &command", partial(exports.copy_snippet, snippets.as_command))
