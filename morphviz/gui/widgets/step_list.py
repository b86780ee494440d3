"""The list of the lesson's steps, beside the plots, in which a teacher arranges them."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QMenu, QPushButton, QSizePolicy, QWidget

from morphviz.errors import MorphvizError
from morphviz.files.documents import SUFFIX
from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.basics import button, column, label, menu_text, named, row
from morphviz.gui.widgets.tick_list import TickList
from morphviz.teaching.lessons import Step, bundled_lessons, lesson_heading, read_lesson

_WIDTH_IN_LETTERS = 42


class StepList(QWidget):
    def __init__(self, controllers: Controllers) -> None:
        super().__init__(accessibleName="List of steps")
        editor = self._editor = controllers.lesson_editor
        self._classroom, self._appearance = controllers.classroom, controllers.appearance
        self.steps = TickList("Steps", is_movable=True)
        self.title = self._text_box("The lesson's title", editor.rename)
        self.summary = self._text_box("A line under the title, for handouts", editor.summarise)
        self.steps.ticks_wanted.connect(editor.tick)
        self.steps.row_wanted.connect(self._show_step)
        self.steps.row_opened.connect(editor.change_step)
        self.steps.move_wanted.connect(editor.move)
        self.steps.keys |= {
            "Del": editor.delete,
            "Backspace": editor.delete,
            "Alt+Up": partial(editor.shift, -1),
            "Alt+Down": partial(editor.shift, 1),
        }
        self._count = label(faint=True)
        self.other = OtherLesson(controllers)
        chosen = "the ticked steps, or else the one on screen"
        self._duplicate = button("&Duplicate", editor.duplicate, f"Copy {chosen}")
        self._delete = button("Delete", editor.delete, f"Delete {chosen} (Del)")
        self._keep = button("&Keep only", editor.keep_ticked, "Delete every step without a tick")
        add = button("&Add…", editor.add_step, "Make the picture on screen the next step")
        self._change = button("&Change…", editor.change_step, "The step on screen (Enter)")
        take = button("&Take…", lambda: self.other.choose(take), "Take steps from another lesson")
        self._save = button("Save…", self._save_lesson, "Save the lesson")
        close = button("Close", partial(editor.show_list, False), "Hide this list (E)")
        buttons = (
            _equal_row(self._duplicate, self._delete, self._keep),
            _equal_row(add, self._change, take),
            _equal_row(self._save, close),
        )
        layout = column(
            self, self.title, self.summary, self.steps, self._count, self.other, *buttons
        )
        layout.setStretchFactor(self.steps, 1)
        self.setFixedWidth(_WIDTH_IN_LETTERS * self.fontMetrics().horizontalAdvance("x"))
        self.other.closed.connect(self.steps.setFocus)
        editor.changed.connect(self._follow)
        self._appearance.presenting.connect(self._follow)
        self.hide()

    def _text_box(self, name: str, on_edit: Callable[[str], None]) -> QLineEdit:
        box = named(QLineEdit(placeholderText=name), name)
        box.textEdited.connect(on_edit)
        box.returnPressed.connect(self.steps.setFocus)
        return box

    def _save_lesson(self) -> None:
        self.steps.setFocus()  # or the next R or Space would be typed into the title
        self._editor.save()

    def _show_step(self, index: int) -> None:
        if index != self._classroom.index or self._classroom.is_away:
            self._classroom.go_to(index, is_answered=True)

    def _follow(self) -> None:
        editor, was_hidden = self._editor, self.isHidden()
        self.setVisible(editor.shows_list and not self._appearance.is_presenting)
        if self.isHidden():
            self.other.hide()
            return
        lesson, count = editor.lesson, len(editor.lesson.steps)
        for box, text in (self.title, lesson.title), (self.summary, lesson.summary):
            if box.text() != text:
                box.setText(text)
                box.setCursorPosition(0)
        self.steps.show_rows(_numbered(lesson.steps), editor.ticked, self._classroom.index)
        self._count.setText(_count_text(count, len(editor.ticked)))
        for part in self.title, self.summary, self._duplicate, self._change, self._save:
            part.setEnabled(count > 0)
        self._delete.setEnabled(editor.can_delete)
        self._keep.setEnabled(bool(editor.ticked) and editor.can_delete)
        if was_hidden:
            self.steps.setFocus()


class OtherLesson(QWidget):
    """The steps of another lesson, to be ticked and taken over."""

    closed = Signal()

    def __init__(self, controllers: Controllers) -> None:
        super().__init__()
        self._controllers = controllers
        self._offered: tuple[Step, ...] = ()
        self._ticked: list[int] = []
        self._title, self.steps = label(bold=True), TickList("Steps of the other lesson")
        self.steps.ticks_wanted.connect(lambda rows: self._show(rows, self.steps.currentRow()))
        self.steps.row_wanted.connect(lambda current: self._show(self._ticked, current))
        self.steps.row_opened.connect(self._take)
        self.steps.keys["Esc"] = self._close
        self._insert = button("", self._take, "The ticked steps, or else the highlighted one")
        buttons = row(self._insert, button("Cancel", self._close), stretch=self._insert)
        column(self, self._title, self.steps, buttons, margin=0).setContentsMargins(0, 0, 0, 10)
        controllers.classroom.changed.connect(self._name_place)
        self.hide()

    def choose(self, below: QWidget) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for number, path in enumerate(bundled_lessons().values(), 1):
            title = f"{number}. {menu_text(lesson_heading(path)[0])}"
            menu.addAction(title, partial(self._offer, path))
        menu.addSeparator()
        menu.addAction("A lesson's &file…", self._ask_for_file)
        menu.popup(below.mapToGlobal(below.rect().bottomLeft()))

    def _ask_for_file(self) -> None:
        if path := self._controllers.questions.file("Take steps from", f"Lessons (*{SUFFIX})"):
            self._offer(path)

    def _offer(self, path: Path) -> None:
        try:
            lesson = read_lesson(path, self._controllers.own_detectors.permitted)
        except MorphvizError as error:
            self._controllers.session.noticed.emit(str(error))
            return
        self._offered = lesson.steps
        self._title.setText(f"From “{lesson.title}”")
        self._show((), 0)
        self._name_place()
        self.show()
        self.steps.setFocus()

    def _show(self, ticked: Iterable[int], current: int) -> None:
        self._ticked = sorted(ticked)
        self.steps.show_rows(_numbered(self._offered), self._ticked, current)

    def _name_place(self) -> None:
        classroom = self._controllers.classroom
        place = f" after step {classroom.index + 1}" if classroom.lesson else ""
        self._insert.setText(f"Insert{place}")

    def _take(self) -> None:
        rows = self._ticked or [self.steps.currentRow()]
        self._close()
        self._controllers.lesson_editor.take_steps([self._offered[index] for index in rows])

    def _close(self) -> None:
        self.closed.emit()
        self.hide()


def _equal_row(*buttons: QPushButton) -> QHBoxLayout:
    for widget in buttons:
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return row(*buttons)


def _numbered(steps: Sequence[Step]) -> list[str]:
    return [f"{number}. {step.title or '(no title)'}" for number, step in enumerate(steps, 1)]


def _count_text(count: int, ticked: int) -> str:
    if not count:
        return "Set up a picture and add it, or take steps from another lesson."
    if ticked:
        return f"{ticked} of {count} ticked. Drag to move."
    return "One step." if count == 1 else f"{count} steps. Drag to move."
