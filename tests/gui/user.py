"""Drives the real window. Events enter where the system's do, so a hidden control gets none."""

import time
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QLineEdit,
    QMenu,
    QScrollArea,
    QStyle,
    QStyleOptionSlider,
    QTabBar,
)

from morphviz.gui import app
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.window import Window
from tests import pulse
from tests.pulse import wait_until

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
PLAIN = Qt.KeyboardModifier.NoModifier


def plain(text):
    return text.replace("&&", "\0").replace("&", "").replace("\0", "&").removesuffix("…")


class User:
    def __init__(self):
        self.window = Window(Preferences.of_user())
        self.session, self.inspector = self.window.session, self.window.inspector
        self.controllers = self.window.controllers
        self.window.resize(app.SCREENSHOT_SIZE)
        self.window.show()
        self.activate(self.window)

    def leave(self):
        """End without the questions on closing."""
        self.controllers.close()
        self.window.hide()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    # What is on screen

    @property
    def workspace(self):
        return self.session.workspace

    @property
    def view(self):
        return self.session.scene.view

    @property
    def notices(self):
        return " ".join(self.window.banner.notices) if self.window.banner.isVisible() else ""

    @property
    def contour(self):
        return self.window.recording.contour

    @property
    def panels(self):
        return {shown.panel: panel for shown, panel in self.window.stages.panels.items()}

    @property
    def folder(self):
        return self.window.folder.pane

    def folder_column(self, column):
        table = self.folder.table
        for row in reversed(range(table.rowCount())):  # a row gets its cells as it comes in view
            table.verticalScrollBar().setValue(row)
        return [table.item(row, column).text() for row in range(table.rowCount())]

    @property
    def ffe(self):
        return float(self.inspector.scores.rows[0][0])

    def drawn(self):
        """The numbers in the graphics items of each plot."""
        return {
            name: [(label, x.tobytes(), y.tobytes()) for label, x, y in plot.canvas.drawn]
            for name, plot in (self.panels | {"contour": self.contour}).items()
        }

    def empty_panels(self):
        canvases = {name: panel.canvas for name, panel in self.panels.items()}
        return [name for name, c in canvases.items() if not (c.drawn or c.plot.image)]

    def drawn_pitch(self):
        """The contour's voiced frames, as {frame: Hz}."""
        ((x, y),) = [(x, y) for label, x, y in self.contour.canvas.drawn if label == "pitch"]
        y = 2**y if self.contour.canvas.plot.y.is_logarithmic else y
        return {round(100 * t): f0 for t, f0 in zip(x, y, strict=True) if np.isfinite(f0)}

    def control(self, name):
        """A parameter's control, unfolded if need be."""
        if self.window.lesson_pane.isVisible():
            return self.window.lesson_pane.controls[name]
        controls = self.window.sidebar.controls
        if name not in controls.controls:
            return self.window.sidebar.stress.list.controls[name]
        for fold in controls.folds.values():
            if not controls.controls[name].isVisible() and not fold.isChecked():
                self.click(fold)
        return controls.controls[name]

    # Waiting

    def settle(self):
        for _ in range(3):
            QApplication.processEvents()
            wait_until(lambda: self.session.is_settled)

    def activate(self, window):
        if not window.isActiveWindow():
            window.activateWindow()
            wait_until(window.isActiveWindow)

    # Keys

    def press(self, *keys, waits=True, on=None):
        on = on or QApplication.activeModalWidget() or self.window
        for key in keys:
            self.activate(on)
            combination = QKeySequence(key)[0]
            QTest.keyClick(on.windowHandle(), combination.key(), combination.keyboardModifiers())
            if waits:
                self.settle()

    def type(self, box, text, then="Return"):
        self.click(box, waits=False)
        self.press("Ctrl+A", "Backspace", waits=False, on=box.window())
        QTest.keyClicks(box, text)
        if then:
            self.press(then, waits=box.window() is self.window, on=box.window())

    def set(self, name, value):
        if name in ("fmin", "fmax"):
            self.type(self.control("fmin").boxes[name == "fmax"], str(value))
        else:
            self.type(self.control(name).box, str(value))

    # The mouse

    def _reach(self, widget, point=None):
        """The system's window that holds a widget, and a point of the widget in it."""
        assert widget.isVisible()
        top, parent = widget.window(), widget.parentWidget()
        while parent:
            if isinstance(parent, QScrollArea):
                parent.ensureWidgetVisible(widget, 0, 10)
            parent = parent.parentWidget()
        if not QApplication.activePopupWidget():
            self.activate(top)
        if point is None:
            point = QPoint(min(widget.width() // 2, 12), widget.height() // 2)
        return top.windowHandle(), widget.mapTo(top, point)

    def click(self, widget, point=None, button=LEFT, waits=True):
        handle, place = self._reach(widget, point)
        QTest.mouseMove(handle, place)
        QTest.mouseClick(handle, button, PLAIN, place)
        self.settle() if waits else QApplication.processEvents()

    def double_click(self, widget, point=None):
        handle, place = self._reach(widget, point)
        QTest.mouseDClick(handle, LEFT, PLAIN, place)
        self.settle()

    @contextmanager
    def holding(self, widget, point):
        """Yields a function that moves the mouse while its button is down."""
        handle, place = self._reach(widget, point)
        QTest.mouseMove(handle, place)
        QTest.mousePress(handle, LEFT, PLAIN, place)

        def move(to):
            nonlocal place
            place = widget.mapTo(widget.window(), to) if widget.isVisible() else place
            QTest.mouseMove(handle, place)

        yield move
        QTest.mouseRelease(handle, LEFT, PLAIN, place)

    def drag(self, widget, start, end, waits=True):
        with self.holding(widget, start) as move:
            for step in range(1, 5):
                move(start + (end - start) * step / 4)
        if waits:
            self.settle()

    def slide(self, name, share, waits=True):
        slider = self.control(name).slider
        self.drag(slider, grip(slider), along(slider, share), waits)

    def select(self, start, end):
        self.drag(self.contour, self.contour.point_of(start), self.contour.point_of(end))

    def wheel(self, widget, point, notches, modifiers=PLAIN):
        target = widget.viewport() if hasattr(widget, "viewport") else widget
        places = QPointF(point), QPointF(target.mapToGlobal(point))
        turn = QPoint(), QPoint(0, 120 * notches), Qt.MouseButton.NoButton, modifiers
        QApplication.sendEvent(target, QWheelEvent(*places, *turn, Qt.ScrollPhase.NoScrollPhase, 0))
        self.settle()

    def drop(self, *paths, waits=True):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        at, how = self.window.rect().center(), (Qt.DropAction.CopyAction, data, LEFT, PLAIN)
        for event in (QDragEnterEvent(at, *how), QDropEvent(QPointF(at), *how)):
            QApplication.sendEvent(self.window.windowHandle(), event)
        self.settle() if waits else QApplication.processEvents()

    def push(self, text, within=None, waits=True):
        buttons = (within or self.window).findChildren(QAbstractButton)
        (button,) = [b for b in buttons if b.isVisible() and plain(b.text()) == text]
        self.click(button, waits=waits)

    def tab(self, text):
        bars = [bar for bar in self.window.findChildren(QTabBar) if bar.isVisible()]
        tabs = [(b, i) for b in bars for i in range(b.count()) if b.tabText(i) == text]
        if not tabs:  # a detector that has none
            return self.menu("View", "Detector", "More", text)
        ((bar, index),) = tabs
        return self.click(bar, bar.tabRect(index).center())

    def choose(self, box, text, waits=True):
        """Pick an entry of a drop-down list."""
        row = box.findText(text)
        assert row >= 0, [box.itemText(index) for index in range(box.count())]
        self.click(box, waits=False)
        wait_until(box.view().isVisible)
        for key in (Qt.Key.Key_Home, *[Qt.Key.Key_Down] * row, Qt.Key.Key_Return):
            QTest.keyClick(box.view(), key)
        if waits:
            self.settle()

    def menu(self, *path, waits=True):
        """Click through the menus, from the one that is open or else from the bar."""
        for text in path:
            menu = QApplication.activePopupWidget() or self.window.menuBar()
            entries = {plain(action.text()): action for action in menu.actions()}
            action = entries[text]
            assert action.isEnabled(), text
            submenu = QMenu.menuInAction(action)
            self.click(menu, menu.actionGeometry(action).center(), waits=False)
            if submenu:
                wait_until(submenu.isVisible)
        if waits:
            self.settle()

    def entries(self, *path):
        """What a menu offers."""
        self.menu(*path)
        actions = QApplication.activePopupWidget().actions()
        texts = [plain(a.text()) for a in actions if a.isEnabled() and not a.isSeparator()]
        while popup := QApplication.activePopupWidget():
            popup.close()
        return texts

    def edit_steps(self, button):
        """Push a button in the list of steps, which is open for no longer than that."""
        self.menu("Lessons", "Edit the steps")
        self.push(button, self.window.step_list)
        self.push("Close", self.window.step_list)

    # Dialogs

    @contextmanager
    def answering(self, *answers):
        """Answer the dialogs that appear, in order, and yield the list of their questions.

        A path is typed, a text names a button, and a function gets the dialog.
        """
        waiting, asked, failures, seen = list(answers), [], [], {}

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog and dialog not in seen:
                seen[dialog] = time.monotonic()
                QTimer.singleShot(0, lambda: give(dialog))  # an answer may bring up another dialog
            elif dialog and time.monotonic() - seen[dialog] > pulse.PATIENCE_S:
                failures.append("the dialog did not take its answer")
                dialog.reject()

        def give(dialog):
            asked.append(dialog.text() if dialog.inherits("QMessageBox") else dialog.windowTitle())
            try:
                given = waiting.pop(0)
                if callable(given):
                    given(dialog)
                elif isinstance(given, str):
                    self.push(given, dialog, waits=False)
                else:
                    self.type_path(dialog, given)
            except Exception as error:
                failures.append(error)
                dialog.reject()

        timer = QTimer(interval=5)
        timer.timeout.connect(answer)
        timer.start()
        try:
            yield asked
            wait_until(lambda: not waiting or failures)
            self.settle()
        finally:
            timer.stop()
        assert not failures, (failures, asked)

    def type_path(self, dialog, path):
        box = dialog.findChild(QLineEdit, "fileNameEdit")
        box.setText(str(path))
        QTest.keyClick(box, Qt.Key.Key_Return)

    def export(self, path, *entries):
        with self.answering(path):
            self.menu("File", "Export", *entries)
        return path


def grip(slider):
    option = QStyleOptionSlider()
    slider.initStyleOption(option)
    parts = QStyle.ComplexControl.CC_Slider, option, QStyle.SubControl.SC_SliderHandle
    return slider.style().subControlRect(*parts, slider).center()


def along(slider, share):
    return QPoint(round(share * slider.width()), slider.height() // 2)


def cell(table, row, column=0):
    """For a click: the widget that shows a cell of a table or a list, and the cell's centre."""
    return table.viewport(), table.visualRect(table.model().index(row, column)).center()


def range_grip(slider, index):
    margin = 8  # half a handle
    share = slider.value()[index] / slider.maximum()
    return QPoint(round(margin + share * (slider.width() - 2 * margin)), slider.height() // 2)
