"""One stage's panel, with its buttons and what a click in it does."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QKeyEvent, QPalette
from PySide6.QtWidgets import QToolButton, QWidget

from morphviz.gui.plot.highlights import Highlight, range_highlights
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import named, tip
from morphviz.gui.widgets.linked_plot import LinkedPlot
from morphviz.scene.plots import Plot
from morphviz.scene.scene import Scene
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.panel_kinds import DETAIL, RANGE

_BUTTON = 17
_MARK_REACH_PIXELS = 5


class StagePanel(LinkedPlot):
    picked = Signal()
    menu_wanted = Signal(object)  # the place on screen

    def __init__(self, session: Session, shown: PanelChoice, title: str) -> None:
        super().__init__(session, title, shown)
        self.shown = shown
        self.corner = 2 * _BUTTON
        self.enlarge_button = self._button("⤢", f"Enlarge or restore {title} (Enter)")
        self.hide_button = self._button("×", f"Hide {title} (Delete)")
        self.enlarge_button.clicked.connect(self.toggle_enlarged)
        self.hide_button.clicked.connect(self.dismiss)
        self.double_clicked.connect(self._enlarge_unless_marking)
        self.touched.connect(self.picked)
        self.resized.connect(self._place_buttons)
        self.picked_mark = QWidget(self, autoFillBackground=True)
        self.picked_mark.setBackgroundRole(QPalette.ColorRole.Highlight)
        self.picked_mark.setToolTip("This panel is the one that the sidebar explains.")
        self.picked_mark.hide()
        self.is_wide, self.is_detail = shown.time_axis == RANGE, shown.time_axis == DETAIL
        if self.is_wide:
            self.pressed.connect(self._centre)
            self.dragged.connect(self._centre)
        elif self.is_detail:
            self.pressed.connect(self._press_detail)
            self.dragged.connect(self._move_cursor)

    def draw(self, plot: Plot, scene: Scene, has_x_axis: bool) -> None:
        cursor = [Highlight(scene.view.cursor, scene.view.cursor)] if self.is_detail else []
        highlights = range_highlights(scene.view) if self.is_wide else cursor
        self.show_plot(plot, self._session.theme, highlights, has_x_axis)

    def toggle_enlarged(self) -> None:
        workspace = self._session.workspace
        enlarged = None if workspace.enlarged == self.shown else self.shown
        self._session.update(replace(workspace, enlarged=enlarged))

    def dismiss(self) -> None:
        self._session.update(self._session.workspace.with_panel(self.shown, False))

    def _place_buttons(self) -> None:
        self.picked_mark.setGeometry(0, 2, 2, self.height() - 4)
        self.enlarge_button.move(self.width() - 2 * _BUTTON, 0)
        self.hide_button.move(self.width() - _BUTTON, 0)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self.picked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.toggle_enlarged()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.dismiss()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.picked.emit()
        self.menu_wanted.emit(event.globalPos())

    def _button(self, glyph: str, name: str) -> QToolButton:
        button = named(QToolButton(self, autoRaise=True), name)
        button.setText(glyph)
        button.setToolTip(tip(name))
        button.setFixedSize(_BUTTON, _BUTTON)
        button.setFont(replace(self._session.theme, scale=1).font())
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return button

    def _enlarge_unless_marking(self) -> None:
        if not self._session.is_marking:
            self.toggle_enlarged()

    def _centre(self, x: float) -> None:
        self._session.move(lambda view: view.centred_on(view.range.clamp(x)))

    def _press_detail(self, x: float) -> None:
        workspace = self._session.workspace
        if self._session.is_marking and workspace.view and workspace.view.detail.holds(x):
            marks = workspace.recording.marks.toggled(x, _MARK_REACH_PIXELS * self.x_per_pixel)
            self._session.edit(workspace.with_recording_changed(marks=marks))
        self._move_cursor(x)

    def _move_cursor(self, x: float) -> None:
        self._session.move(lambda view: replace(view, cursor=view.detail.clamp(x)))
