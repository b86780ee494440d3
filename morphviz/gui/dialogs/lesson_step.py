"""A teacher's own lessons: the picture on screen becomes a step."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QRect, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QWidget,
)

from morphviz.engine.stress import STRESS, Stress
from morphviz.errors import MorphvizError
from morphviz.gui.dialogs.held_back import HeldBackList
from morphviz.gui.dialogs.questions import DISCARD, ask_choice
from morphviz.gui.dialogs.step_fields import FieldButton
from morphviz.gui.session import Session
from morphviz.scene.step_text import filled_in
from morphviz.teaching.lessons import Step

_KEEP, _GO_ON = "Keep the changes", "Go on writing"
_WIDTH, _MOST_HEIGHT, _TITLE_BAR = 320, 900, 30
_REPORT_MS = 500


class StepDialog(QDialog):
    edited = Signal(object)  # the step so far, whenever it has changed and could be accepted

    def __init__(self, parent: QWidget, draft: Step, session: Session) -> None:
        super().__init__(parent)
        shown = session.workspace
        self.setWindowTitle("Lesson step")
        self._draft, self._shown, self._scene = draft, shown, session.scene
        self.title = QLineEdit(draft.title)
        self.text = QPlainTextEdit(draft.text, tabChangesFocus=True)
        self.equation, self.task = QLineEdit(draft.equation), QLineEdit(draft.task)
        self.typeset = QCheckBox("T&ypeset the LaTeX between $ signs")
        self.typeset.setChecked(draft.is_typeset)
        self.question = QLineEdit(draft.question.text if draft.question else "")
        self.question.setPlaceholderText("The text then waits for the next click")
        self.held_back = HeldBackList(draft.question, shown, session.scene)
        self.held_back.setEnabled(draft.question is not None)
        self.question.textChanged.connect(lambda text: self.held_back.setEnabled(bool(text)))
        self.insert = FieldButton([self.text, self.task, self.question], shown, session.scene)
        self.preview = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.sliders = QListWidget()
        self.picture = QCheckBox("Give the step the &picture on screen")
        detector = shown.on_page.detector
        offered = {(detector.name, p.name): p.label for p in detector.parameters}
        offered |= {(STRESS, p.name): f"Stress: {p.label}" for p in Stress.parameters}
        offered |= {slider: ": ".join(slider) for slider in draft.sliders if slider not in offered}
        self._offered = list(offered)
        for slider, name in offered.items():
            state = Qt.CheckState.Checked if slider in draft.sliders else Qt.CheckState.Unchecked
            QListWidgetItem(name, self.sliders).setCheckState(state)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self._ok = buttons.button(kinds.Ok)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        form.setVerticalSpacing(3)
        form.addRow("Tit&le", self.title)
        form.addRow("&Text", self.text)
        form.addRow(self.insert)
        form.addRow(self.preview)
        form.addRow("&Equation", self.equation)
        form.addRow(self.typeset)
        form.addRow("To t&ry", self.task)
        form.addRow("Sl&iders", self.sliders)
        form.addRow("&Question", self.question)
        form.addRow("&Hold back", self.held_back)
        form.addRow(self.picture)
        # A step that opens on a steady vowel gets its view from the window.
        same = shown if draft.workspace.view else replace(shown, view=None)
        form.setRowVisible(self.picture, same != draft.workspace)
        form.addRow(buttons)
        for part in self.text, self.sliders, self.held_back:
            part.setMinimumHeight(3 * self.fontMetrics().height())
        self._lie_over_the_sidebar(parent.window().geometry())
        for changed in self.text.textChanged, self.task.textChanged, self.question.textChanged:
            changed.connect(self._check)
        self.picture.toggled.connect(self._check)
        self._check()
        for box in self.equation, self.task, self.question:
            box.setCursorPosition(0)  # or a long one would show only its end
        self._untouched = self._reported = self.step()
        self._reporter = QTimer(self, interval=_REPORT_MS)
        self._reporter.timeout.connect(self._report)
        self.finished.connect(self._reporter.stop)
        self._reporter.start()
        self.title.setFocus()

    def accept(self) -> None:
        if self._check():
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Cancel):
            self.close()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        """Esc is easily pressed once too often, and undo cannot bring back what was typed."""
        event.ignore()
        answers = [_KEEP, DISCARD, _GO_ON] if self._ok.isEnabled() else [_GO_ON, DISCARD]
        if self.step() == self._untouched:
            answer = DISCARD
        else:
            answer = ask_choice(self, "You have changed this step.", answers, escape=_GO_ON)
        if answer != _GO_ON:
            self.done(answer == _KEEP)

    def _report(self) -> None:
        step = self.step()
        if self.picture.isChecked():
            step = replace(step, workspace=self._shown)
        if self._ok.isEnabled() and step != self._reported:
            self._reported = step
            self.edited.emit(step)

    def _lie_over_the_sidebar(self, window: QRect) -> None:
        """So that the teacher sees the picture that the text is about."""
        width = max(_WIDTH, self.minimumSizeHint().width())
        height = max(min(window.height() - 2 * _TITLE_BAR, _MOST_HEIGHT), self.minimumHeight())
        self.setGeometry(window.right() + 1 - width, window.top() + _TITLE_BAR, width, height)

    def _check(self) -> bool:
        """Show the numbers that the fields stand for, or the mistake in one."""
        step = self.step()
        try:
            replace(
                step, workspace=self._shown if self.picture.isChecked() else step.workspace
            ).check_fields()
        except MorphvizError as error:
            self.preview.setText(str(error))
            self.preview.setForegroundRole(QPalette.ColorRole.Highlight)
            self._ok.setEnabled(False)
            return False
        values = (f"{f} is {filled_in(f, self._scene)}" for f in step.fields if self._scene)
        hint = "An inserted number follows the picture, on any recording and at any setting."
        self.preview.setText(", ".join(values) or hint)
        self.preview.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self._ok.setEnabled(True)
        return True

    def step(self) -> Step:
        states = (self.sliders.item(row).checkState() for row in range(self.sliders.count()))
        chosen = zip(self._offered, states, strict=True)
        sliders = tuple(slider for slider, state in chosen if state == Qt.CheckState.Checked)
        texts = self.title.text(), self.text.toPlainText(), self.equation.text(), self.task.text()
        draft, question = self._draft, self.held_back.question(self.question.text())
        is_typeset = self.typeset.isChecked()
        return Step(*texts, sliders, draft.workspace, is_typeset, question, draft.is_main)


def ask_for_step(
    parent: QWidget, draft: Step, session: Session, on_edit: Callable[[Step], None]
) -> tuple[Step, bool] | None:
    """The step, and whether its picture is to be replaced."""
    dialog = StepDialog(parent, draft, session)
    dialog.edited.connect(on_edit)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    if not is_accepted:
        return None
    return dialog.step(), dialog.picture.isChecked()
