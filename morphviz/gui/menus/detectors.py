"""The detectors' keys, and the one menu for those that have no tab."""

from functools import partial

from PySide6.QtWidgets import QMenu

from morphviz.detectors import DETECTORS
from morphviz.detectors.user_code.files import file_of
from morphviz.gui.menus.commands import Commands, entry
from morphviz.gui.widgets.basics import menu_text
from morphviz.workspace.own import own_files
from morphviz.workspace.pages import COMPARE, FIRST_DETECTORS, WITH_TABS


def fill_detectors(commands: Commands, menu: QMenu) -> QMenu:
    """Returns the submenu of the baselines and the user's own, which the toolbar shows too."""
    session, own = commands.controllers.session, commands.controllers.own_detectors
    keys = {page: str(number) for number, page in enumerate((*FIRST_DETECTORS, COMPARE), 1)}

    def add(menu: QMenu, page: str) -> None:
        title = menu_text(DETECTORS[page].title) if page != COMPARE else "Compare"
        commands.add(menu, title, partial(session.turn_to, page), keys.get(page, ""))

    for page in (*WITH_TABS, COMPARE):
        add(menu, page)
    more = menu.addMenu("&More")
    for page in DETECTORS:
        if page not in WITH_TABS:
            add(more, page)
    installed = more.actions()

    def list_own() -> None:
        for action in more.actions()[len(installed) :]:
            more.removeAction(action)
            action.deleteLater()
        workspace = session.workspace
        more.addSeparator()
        for name, detector in workspace.detectors.items():
            if name not in DETECTORS:
                entry(more, menu_text(detector.title), partial(session.turn_to, name))
        for file, detector in own.versions.items():
            if file not in own_files(workspace):
                entry(more, menu_text(detector.title), partial(own.show, file))
        more.addSeparator()
        entry(more, "&New detector…", own.new)
        entry(more, "&Open detector…", own.ask_to_open)
        if on_page := file_of(workspace.on_page.detector):
            entry(more, f"&Close {menu_text(on_page.name)}", own.close_page)

    more.aboutToShow.connect(list_own)
    return more
