"""The main window. It puts the controllers, the widgets and the menus together."""

import os
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow

from morphviz.gui.controllers import Controllers
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.menus import Menus
from morphviz.gui.session import Session
from morphviz.gui.widgets.bars import StatusLine
from morphviz.gui.widgets.layout import SIDEBAR_WIDTH, Layout
from morphviz.gui.widgets.presentation import larger_font
from morphviz.gui.widgets.toolbar import Toolbar
from morphviz.workspace.state import Workspace

_ARROWS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class Window(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        session = self.session = Session(self, Workspace(panels=preferences.panels))
        controllers = self.controllers = Controllers(self, session, preferences)
        parts = self._parts = Layout(controllers)
        self.banner, self.recording, self.stages = parts.banner, parts.recording, parts.stages
        self.diagram, self.sidebar = parts.diagram, parts.sidebar
        self.inspector, self.lesson_pane = parts.inspector, parts.lesson_pane
        self.range_offer, self.drop_offer = parts.range_offer, parts.drop_offer
        self.microphone_bar, self.step_list = parts.microphone_bar, parts.step_list
        self.work_offer, self.map_chooser = parts.work_offer, parts.map_chooser
        self.folder, self.worklist_offer = parts.folder, parts.worklist_offer
        self.toolbar, self.status = Toolbar(controllers), StatusLine(session)
        self.setCentralWidget(parts)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        menus = self.menus = Menus(self, controllers)
        self.toolbar.fill(
            menus.commands.actions, menus.microphones, menus.listen, menus.more_detectors
        )

        self.stages.menu_wanted.connect(lambda at: menus.of_panel(self.stages.current).popup(at))
        self.recording.menu_wanted.connect(lambda at: menus.of_panel(None).popup(at))
        self.recording.wide_band_menu_wanted.connect(lambda at: menus.of_wide_band().popup(at))
        self.inspector.correction_wanted.connect(lambda at: menus.corrections.popup(at))
        session.changed.connect(self._name_window)
        controllers.takes.changed.connect(self._name_window)
        controllers.appearance.presenting.connect(self._present)
        controllers.appearance.restore(parts.splitters)
        self.recording.contour.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Not shortcuts, so that a slider or a box with the focus keeps its own arrows.
        if direction := _ARROWS.get(Qt.Key(event.key())):
            frames = 10 if event.modifiers() & Qt.KeyboardModifier.ControlModifier else 1
            selects = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self.controllers.navigation.step(direction * frames, selects)
        elif event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self.banner.isVisible():
            self.banner.clear()
        else:
            self.controllers.navigation.back_out()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := [Path(u.toLocalFile()) for u in event.mimeData().urls() if u.isLocalFile()]:
            event.acceptProposedAction()
            # Afterwards, because a question asked here would freeze the program that dragged.
            QTimer.singleShot(0, self, lambda: self._open_dropped(paths))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.session.look_at_files()  # another program may have changed them meanwhile

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.session.ask(width=max(self.width() - SIDEBAR_WIDTH, 400))

    def closeEvent(self, event: QCloseEvent) -> None:
        controllers = self.controllers
        event.setAccepted(controllers.may_close())
        if event.isAccepted():
            # A lesson's panels are not the user's choice.
            controllers.appearance.remember(self._parts.splitters, not controllers.classroom.lesson)
            controllers.close()

    def _open_dropped(self, paths: list[Path]) -> None:
        if os.path.isdir(paths[0]):  # noqa: PTH112
            self.controllers.folder_scores.open(paths[0])
        else:
            self.controllers.documents.open(*paths)

    def _name_window(self) -> None:
        is_take = self.controllers.takes.is_open_take_unsaved
        name = "Unsaved take" if is_take else self.session.workspace.recording.name
        self.setWindowTitle(f"{name} – morphviz".replace("[*]", "[*][*]"))

    def _present(self, is_on: bool, scale: float) -> None:
        self.menuBar().setVisible(not is_on)
        self.toolbar.setVisible(not is_on)
        self.status.setFont(larger_font(scale))
