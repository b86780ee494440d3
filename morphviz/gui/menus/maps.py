"""What a map's own menu adds. The chooser beside the contour offers the same."""

from functools import partial

from PySide6.QtWidgets import QMenu

from morphviz.gui.controllers.maps import Maps
from morphviz.gui.menus.commands import entry
from morphviz.gui.widgets.basics import menu_text
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.swept import Swept


def fill_map(maps: Maps, shown: PanelChoice, menu: QMenu) -> None:
    maps.turn_to(shown)
    entry(menu, "Take the &best value", maps.take_best)
    chosen = [Swept(each.name, each.is_stress) for each in shown.over]
    for index, title in enumerate(("&Map of", "&And of")):
        submenu = menu.addMenu(title)
        if index:
            entry(submenu, "Nothing else", partial(maps.choose_axis, 1, None), len(chosen) == 1)
        for swept, text in maps.choices(index).items():
            choose = partial(maps.choose_axis, index, swept)
            entry(submenu, menu_text(text), choose, swept in chosen[index : index + 1])
    is_of_folder = shown.kind.is_of_folder
    entry(menu, "On this &recording", partial(maps.show, shown.over, False), not is_of_folder)
    entry(menu, "On a &folder…", maps.ask_for_folder, is_of_folder)
