"""The Inspect menu."""

from functools import partial

from PySide6.QtWidgets import QMenu

from morphviz.gui.menus.commands import Commands


def fill_inspect(commands: Commands, menu: QMenu) -> None:
    inspector, session = commands.window.inspector, commands.window.session
    add, marking = partial(commands.add, menu), inspector.marking
    add("&Next failure", partial(inspector.step, 1), "N")
    add("&Previous failure", partial(inspector.step, -1), "Shift+N")
    add("Find a &fix", inspector.find_fix, "F")
    add("&Apply the fix", inspector.apply_fix, "Shift+F")
    menu.addSeparator()
    add(
        "&Mark periods by clicking",
        lambda: session.set_marking(not session.is_marking),
        "M",
        checked=lambda: session.is_marking,
    )
    add("Mark a period at the &cursor", marking.mark_cursor, "Shift+M")
    add("Mark the selection &unvoiced", marking.mark_unvoiced, "U")
    add("C&lear marks in the selection, or all", marking.clear, "", lambda: session.workspace.marks)
    menu.addSeparator()
    add("&Sweep parameters…", inspector.show_sweep, "S")
    add("Score a f&older…", inspector.ask_for_folder)
