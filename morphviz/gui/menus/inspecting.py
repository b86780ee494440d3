"""The Inspect menu."""

from functools import partial

from PySide6.QtWidgets import QMenu

from morphviz.gui.controllers import Controllers
from morphviz.gui.menus.commands import Commands, entry, listing
from morphviz.gui.widgets.basics import menu_text


def fill_inspect(commands: Commands, menu: QMenu) -> QMenu:
    """Returns the menu of corrections, which the contour and the inspector offer too."""
    controllers, add = commands.controllers, partial(commands.add, menu)
    session, inspection, editing = controllers.session, controllers.inspection, controllers.editing
    add("&Next failure or doubt", partial(inspection.step, 1), "N")
    add("&Previous failure or doubt", partial(inspection.step, -1), "Shift+N")
    add("Find a &fix", controllers.fixes.find, "F")
    add("&Apply the fix", controllers.fixes.apply, "Shift+F")
    add("Fit the ran&ge to the voice", controllers.range_check.adopt, "G")
    corrections = menu.addMenu("Co&rrect")
    _fill_corrections(commands, corrections)
    menu.addSeparator()
    add("&Mark periods by clicking", editing.toggle_marking, "M", None, lambda: session.is_marking)
    add("Mark a period at the &cursor", editing.mark_cursor, "Shift+M")
    add("Mark the selection &unvoiced", editing.mark_unvoiced, "U")
    clear = "C&lear marks in the selection, or all"
    add(clear, editing.clear_marks, enabled=lambda: session.workspace.recording.marks)
    menu.addSeparator()
    maps = controllers.maps
    add("Map of a parameter'&s values", maps.toggle, "S", checked=lambda: maps.shown)
    add("Take the map's &best value", maps.take_best, "Shift+S", lambda: maps.shown)
    add("Map a fol&der…", maps.ask_for_folder)
    menu.addSeparator()
    worklist = controllers.worklist
    add("Check or score a f&older…", controllers.folder_scores.ask_for_folder)
    add("Ne&xt recording", partial(worklist.step, 1), "Ctrl+N")
    add("Pre&vious recording", partial(worklist.step, -1), "Ctrl+Shift+N")
    add("&Done, and on to the next", worklist.finish, "Ctrl+Return Ctrl+Enter")
    add(
        "&This one is done",
        worklist.toggle_done,
        checked=lambda: session.workspace.recording.is_done,
    )
    return corrections


def _fill_corrections(commands: Commands, menu: QMenu) -> None:
    controllers, add = commands.controllers, partial(commands.add, menu)
    corrector = controllers.corrector
    add("Take the &proposed pitch", corrector.accept, "Y")
    add("Ri&ght as it is", corrector.confirm, "K")
    add("An octave &up", partial(corrector.move_octaves, 1), "Ctrl+Up")
    add("An octave &down", partial(corrector.move_octaves, -1), "Ctrl+Down")
    add("U&nvoiced", corrector.unvoice, "X")
    add("The next &higher candidate", partial(corrector.step_candidate, 1), "Shift+Up")
    add("The next &lower candidate", partial(corrector.step_candidate, -1), "Shift+Down")
    listing(menu, "Take the &contour of", partial(_list_contours, controllers))
    menu.addSeparator()
    revert = "&Remove corrections in the selection, or all"
    add(revert, corrector.revert, "Shift+X", lambda: corrector.can_revert)
    listing(menu, "Use work that is set &aside", partial(_list_offers, controllers))
    add("H&ear each correction", corrector.toggle_hearing, checked=lambda: corrector.is_heard)
    add("Use the contour as the re&ference…", corrector.make_reference)


def _list_offers(controllers: Controllers, menu: QMenu) -> None:
    keeper = controllers.work_keeper
    for offer in keeper.offers:
        text = menu_text(f"From {offer.origin}: {offer.work.summary}")
        entry(menu, text, partial(keeper.answer, offer, True))


def _list_contours(controllers: Controllers, menu: QMenu) -> None:
    workspace = controllers.session.workspace
    for name, detector in workspace.detectors.items():
        take = partial(controllers.corrector.take_from, workspace.settings[name])
        entry(menu, menu_text(detector.title), take)
