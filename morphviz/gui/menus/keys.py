"""The Help menu. Its list of keys, and the one in the docs, come from the commands themselves."""

import html
from functools import partial

from PySide6.QtWidgets import QDialog, QMenu, QMessageBox, QTextBrowser

from morphviz import __version__
from morphviz.gui.keys import key_name, native
from morphviz.gui.menus.commands import Commands
from morphviz.gui.widgets.basics import column, named
from morphviz.gui.widgets.manual import Manual

_OTHER_KEYS = (
    ("Left, Right", "Step a frame; with Ctrl, ten frames; with Shift, select"),
    ("Tab", "Go to the next panel or control"),
    ("Alt+arrows", "Pan the plot that has the focus"),
    ("Alt+Shift+arrows", "Zoom it: Right and Left along x, Up and Down along its values"),
    ("Comma, Period", "Move its crosshair"),
    ("Up, Down", "In a map, take the next value; in one of two parameters, Left and Right too"),
    ("Shift+Enter", "In a map, click where the crosshair meets the present value"),
    ("Enter", "Enlarge or restore the panel that has the focus"),
    ("Delete or Backspace", "Hide that panel"),
    ("Esc", "Close a message; end marking, an enlarged panel or the presentation; deselect"),
)
_STEP_KEYS = (
    ("Up, Down", "Show that step; with Shift, tick it too"),
    ("Space, Ctrl+A", "Tick this step, or all; again to untick"),
    ("Alt+Up, Alt+Down", "Move the ticked steps, or else this one"),
    ("Delete", "Delete them"),
    ("Enter", "Change this step"),
)
_MOUSE = (
    ("Click on the contour", "Move the cursor and the detail span there"),
    ("Drag on the contour", "Select a stretch to play, score or export"),
    ("Drag the detail span or its edge", "Move or resize it"),
    ("Point at a plot", "Read its curves, and those of the plots with the same axis"),
    ("Wheel", "Zoom along x; with Ctrl or on the value axis, along that; with Shift, pan"),
    ("Drag with Ctrl", "Zoom into a box; in a panel of the frame, also without Ctrl"),
    ("Drag an axis, or with the middle button", "Pan"),
    ("Drag a threshold, the search range's edge or the element's end", "Set that parameter"),
    ("Click or drag in a map", "Set the value, and go to that frame; on the line, the value alone"),
    ("Click in a legend", "Hide or show that curve"),
    ("Click on a panel", "Explain its stage, and move the cursor"),
    ("Double click on a panel", "Enlarge or restore it"),
    ("Right click on a panel", "Export it, listen to it, or choose other panels"),
    ("Click on a label", "Select that interval"),
)


def fill_help(commands: Commands, menu: QMenu) -> None:
    about = f"morphviz {__version__} makes pitch detection visible."
    commands.add(menu, "&Manual", partial(Manual.show_for, commands.window), "Shift+F1")
    commands.add(menu, "&Keys and mouse", partial(_show_keys, commands), "F1")
    commands.add(menu, "&About", partial(QMessageBox.about, commands.window, "morphviz", about))


def key_tables(commands: Commands) -> dict[str, list[tuple[str, str]]]:
    """By menu, each key with what it does."""
    tables = {}
    # Not `heading.menu()`: before PySide6 6.11, that call costs the menu's actions their wrappers.
    for heading in commands.window.menuBar().actions():
        if menu := QMenu.menuInAction(heading):
            tables[heading.iconText()] = _keys_in(menu)
    tables |= {"List of steps": list(_STEP_KEYS), "Plots": list(_OTHER_KEYS)}
    tables |= {"Mouse": list(_MOUSE)}
    return {title: rows for title, rows in tables.items() if rows}


def _keys_in(menu: QMenu, prefix: str = "") -> list[tuple[str, str]]:
    rows = []
    for action in menu.actions():
        text = action.text().replace("&", "").removesuffix("…")
        if submenu := QMenu.menuInAction(action):
            rows += _keys_in(submenu, f"{text}: ")
        elif action.shortcuts():
            rows.append((" or ".join(map(key_name, action.shortcuts())), prefix + text))
    return rows


def _show_keys(commands: Commands) -> None:
    lines = []
    for title, rows in key_tables(commands).items():
        lines.append(f"<tr><td colspan=2><h3>{title}</h3></td></tr>")
        lines += (f"<tr><td><b>{html.escape(k)}</b></td><td>{what}</td></tr>" for k, what in rows)
    dialog = QDialog(commands.window)
    dialog.setWindowTitle("Keys and mouse")
    text = named(QTextBrowser(), "Keys and mouse")
    text.setHtml(f"<table cellpadding=2>{native(''.join(lines))}</table>")
    column(dialog, text)
    dialog.resize(620, 600)
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()
