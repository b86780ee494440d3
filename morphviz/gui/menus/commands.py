"""Menu entries that follow the window's state."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from morphviz.detectors.declare import Settings
from morphviz.gui.controllers import Controllers
from morphviz.gui.keys import key_name
from morphviz.gui.widgets.basics import menu_text

Question = Callable[[], object]


class Commands:
    def __init__(self, window: QMainWindow, controllers: Controllers) -> None:
        self.window, self.controllers = window, controllers
        self.actions: dict[str, QAction] = {}
        self._states: list[Callable[[], None]] = []

    def add(
        self,
        menu: QMenu,
        text: str,
        command: Callable[[], object],
        keys: str = "",
        enabled: Question | None = None,
        checked: Question | None = None,
    ) -> QAction:
        """`keys` are alternatives, with spaces between them."""
        action = entry(menu, text, command, None if checked is None else False)
        action.triggered.connect(self.follow)
        if keys:
            action.setShortcuts([QKeySequence(key) for key in keys.split()])
            action.setToolTip(f"{action.iconText()} ({key_name(action.shortcut())})")
            self.window.addAction(action)  # so that the key works while the menu bar is hidden
        if enabled:
            self.keep(lambda: action.setEnabled(bool(enabled())))
            menu.aboutToShow.connect(self._states[-1])
        if checked:
            self.keep(lambda: action.setChecked(bool(checked())))
        self.actions[text.replace("&", "").removesuffix("…")] = action
        return action

    def list_stages(
        self, use: Callable[[Settings, str], None], menu: QMenu, only_waveforms: bool = False
    ) -> None:
        """An entry for each stage of the page that is switched on."""
        settings = self.controllers.session.workspace.on_page
        for name, stage in settings.detector.stage.items():
            is_left_out = only_waveforms and name not in self.controllers.playback.audible_stages(
                settings
            )
            if settings.is_on(name) and not is_left_out:
                entry(menu, menu_text(stage.title), partial(use, settings, name))

    def keep(self, update: Callable[[], None]) -> None:
        """Run `update` after every change."""
        self._states.append(update)

    def follow(self) -> None:
        for update in self._states:
            update()


def entry(
    menu: QMenu, text: str, command: Callable[[], object], checked: bool | None = None
) -> QAction:
    action = menu.addAction(text)
    action.setCheckable(checked is not None)
    action.setChecked(bool(checked))
    action.triggered.connect(lambda: command())
    return action


def listing(menu: QMenu, title: str, fill: Callable[[QMenu], None]) -> QMenu:
    """A submenu that is filled each time it opens."""
    submenu = menu.addMenu(title)

    def refill() -> None:
        submenu.clear()
        fill(submenu)
        if not submenu.actions():
            submenu.addAction("None").setEnabled(False)

    submenu.aboutToShow.connect(refill)
    return submenu
