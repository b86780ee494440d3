"""The step dialog's menu of the fields that a text may hold."""

from functools import partial

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QLineEdit, QMenu, QPlainTextEdit, QPushButton

from morphviz.engine.stress import STRESS, Stress
from morphviz.scene import arrangement
from morphviz.scene.scene import Scene
from morphviz.scene.step_text import filled_in
from morphviz.teaching.fields import CONDITIONS, MEASURES, OF_A_MAP, Field, element_samples
from morphviz.workspace.state import Workspace

Editor = QLineEdit | QPlainTextEdit


class FieldButton(QPushButton):
    """Its menu writes a field into whichever of `editors` had the focus last."""

    def __init__(self, editors: list[Editor], picture: Workspace, scene: Scene | None) -> None:
        super().__init__("Insert a &number or a mark", autoDefault=False)
        self._editor, self._scene = editors[0], scene
        for editor in editors:
            editor.installEventFilter(self)
        self.fields = QMenu(self)
        self.setMenu(self.fields)
        swept = max((len(shown.over) for shown in picture.chosen_panels), default=0)
        applies = {
            "periods_in_M": element_samples(picture.on_page),
            **dict.fromkeys(OF_A_MAP, swept),
            "best_second_value": swept > 1,
        }
        for name, measure in MEASURES.items():
            if applies.get(name, True):
                self._offer(self.fields, measure.meaning, Field(name), measure.unit)
        letters = arrangement.letters(scene.panels) if scene else {}
        for panel in scene.panels if scene else ():
            if panel.score and (letter := letters[panel.shown] or "(a)"):
                self._offer(self.fields, f"FFE in {letter}", Field("ffe", letter[1]), "%")
        detector = picture.on_page.detector
        for title, prefix, parameters in (
            (f"A slider of {detector.title}", "", detector.parameters),
            ("A slider of the stress", f"{STRESS}.", Stress.parameters),
        ):
            self.fields.addMenu(sliders := QMenu(_literal(title), self.fields))
            for parameter in parameters:
                unit = "" if parameter.unit in ("samples", "bins") else parameter.unit
                self._offer(sliders, parameter.label, Field(prefix + parameter.name), unit)
        self.fields.addSection("Mark the selected words")
        for condition, meaning in CONDITIONS.items():
            self.fields.addAction(meaning, partial(self._mark, condition))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, Editor):
            self._editor = watched
        return False

    def _offer(self, menu: QMenu, meaning: str, field: Field, unit: str) -> None:
        now = f"\t{filled_in(field, self._scene)} {unit}" if self._scene else f"\t{unit}"
        menu.addAction(_literal(meaning + now), partial(self._insert, f"{field} {unit}".rstrip()))

    def _insert(self, text: str) -> None:
        if isinstance(self._editor, QLineEdit):
            self._editor.insert(text)
        else:
            self._editor.insertPlainText(text)
        self._editor.setFocus()

    def _mark(self, condition: str) -> None:
        """With nothing selected, the cursor ends up inside the new passage."""
        editor = self._editor
        if isinstance(editor, QLineEdit):
            words = editor.selectedText()
        else:
            words = editor.textCursor().selection().toPlainText()
        self._insert(f"{{{condition}: {words}}}")
        if not words and isinstance(editor, QLineEdit):
            editor.cursorBackward(False)
        elif not words and isinstance(editor, QPlainTextEdit):
            editor.moveCursor(editor.textCursor().MoveOperation.Left)


def _literal(text: str) -> str:
    """A menu would take an ampersand for the mark of a shortcut."""
    return text.replace("&", "&&")
