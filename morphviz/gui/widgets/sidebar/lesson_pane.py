"""A lesson's step: its question, its text, its equation, something to try, and its few sliders."""

import itertools
from dataclasses import replace

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QWidget

from morphviz.detectors.declare import Parameter
from morphviz.engine.stress import STRESS
from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.basics import button, column, label, row
from morphviz.gui.widgets.equation import EquationLabel
from morphviz.gui.widgets.presentation import fit_handles
from morphviz.gui.widgets.sidebar.controls import Control
from morphviz.gui.widgets.sidebar.filled_page import FilledPage
from morphviz.gui.widgets.sidebar.parameters import BoundControls
from morphviz.scene.scene import Scene
from morphviz.scene.step_text import StepText, step_text
from morphviz.teaching.lessons import Step, slider_parameter
from morphviz.teaching.line_breaks import unbroken


class LessonPane(QWidget):
    def __init__(self, controllers: Controllers) -> None:
        super().__init__(accessibleName="Lesson")
        classroom = self._classroom = controllers.classroom
        self._session, self._documents = controllers.session, controllers.documents
        self._opener = controllers.opener
        self._editing, self._appearance = controllers.editing, controllers.appearance
        self._heading, self.title = label(faint=True), label(bold=True)
        self.text, self._equation, self._task = label(), label(), label()
        self.question = label()
        self.question.setForegroundRole(QPalette.ColorRole.Highlight)
        self.formulas = EquationLabel(self._session.jobs)
        serif, italic = QFont(), QFont()
        serif.setFamilies(["DejaVu Serif", "Cambria", "Times New Roman", "serif"])
        italic.setItalic(True)
        self._equation.setFont(serif)
        self._task.setFont(italic)
        self.caveat = label(faint=True)
        self._coming = label(faint=True)
        self._away = label()
        self.again = button("Show this step's picture", lambda: classroom.advance(0))
        head = self.title, self._away, self.again
        body = self.question, self.text, self._equation, self.formulas, self._task, self.caveat
        self.page = FilledPage(*head, *body, None)
        self.formulas.reshaped.connect(self.page.fit)
        self.setAutoFillBackground(True)  # faint text is too weak on a tab's own ground
        self._sliders = column(None, margin=2)
        self._lists: list[QWidget] = []
        self._shown: Step | None = None
        self._words: StepText | None = None
        self._written_for: Scene | None = None
        self._is_fitted = True
        self._offered: list[tuple[str, Parameter]] = []
        self.own = QCheckBox("On our own recording")
        self.own.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.own.setToolTip("Run the lesson on the recording that you opened or made last.")
        self.own.clicked.connect(self._switch_recording)
        self.back = button("◂ Back", lambda: classroom.advance(-1), "Page Up")
        self.next = button("Next ▸", lambda: classroom.advance(1), "Page Down")
        end = button("End", controllers.lesson_editor.end, "Leave the lesson")
        buttons = self.back, self.next, end
        for widget in buttons:
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        foot = self._sliders, self.own, self._coming, row(*buttons)
        column(self, self._heading, self.page, *foot, stretch=self.page)
        self._appearance.presenting.connect(self._present)
        classroom.changed.connect(self._follow)
        self._session.changed.connect(self._follow_code)
        self._session.changed.connect(self._name_next)
        self._session.scene_ready.connect(self._follow_scene)

    @property
    def controls(self) -> dict[str, Control]:
        lists = (part for part in self._lists if isinstance(part, BoundControls))
        return {name: control for part in lists for name, control in part.controls.items()}

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            fit_handles(self.own, self.font())
        super().changeEvent(event)

    def _present(self, is_on: bool) -> None:
        self.page.set_filling(is_on)
        self._follow()

    def _name_next(self) -> None:
        is_asking, waits_to_run = self._classroom.is_asking, self._classroom.waits_to_run
        self.next.setText("Answer ▸" if is_asking else "Run ▸" if waits_to_run else "Next ▸")

    def _follow(self) -> None:
        lesson, step, index = self._classroom.lesson, self._classroom.step, self._classroom.index
        if lesson is None or step is None:
            return
        self._heading.setText(f"{lesson.title}, {index + 1} of {len(lesson.steps)}")
        self.own.setChecked(self._classroom.uses_own)
        is_presenting = self._appearance.is_presenting  # then the text needs the room
        is_offered = self._classroom.has_own or not is_presenting
        self.own.setVisible(step.workspace.recording.path is not None and is_offered)
        is_away, now = self._classroom.is_away, self._session.workspace
        self._away.setText(f"This step is about {step.workspace.recording.name}.")
        self._away.setVisible(is_away)
        self.again.setVisible(is_away)
        following = self._classroom.lesson_beyond(1)
        self.back.setEnabled(self._classroom.can_advance(-1))
        self.next.setEnabled(self._classroom.can_advance(1))
        self._name_next()
        self._coming.setText(f"Next lesson: {following.title}" if following else "")
        self._coming.setVisible(following is not None and not is_presenting)
        if is_away and now.page != step.workspace.page:  # the text would speak of other panels
            step = replace(step, text="", equation="", task="", sliders=(), question=None)
        if step is not self._shown:
            self._shown, self._written_for = step, None
            self._offer_sliders(step)
        self._write(step)
        self.page.fit()

    def _write(self, step: Step) -> None:
        is_asking = self._classroom.is_asking and step.question is not None
        step = step if is_asking else replace(step, question=None)
        words = self._words = step_text(step, self._scene_for_numbers(), is_asking=is_asking)
        equation = "" if is_asking else step.equation
        plain, marked = ("", equation) if step.is_typeset else (equation, "")
        if marked != self.formulas.equation:
            self.formulas.set_equation(marked)
        self.formulas.setVisible(bool(marked))
        caveat = "" if self._classroom.is_away else words.caveat  # `_away` says more
        task = words.task and f"Try: {words.task}"
        texts = step.title, words.question, words.text, plain, task, caveat
        widgets = self.title, self.question, self.text, self._equation, self._task, self.caveat
        for widget, text in zip(widgets, texts, strict=True):
            widget.setText(unbroken(text))
            widget.setVisible(bool(text))

    def _scene_for_numbers(self) -> Scene | None:
        """The scene on screen. While a panel is enlarged, the others' numbers are still wanted."""
        scene, last = None if self._opener.is_opening else self._session.scene, self._written_for
        if scene and last and scene.request.workspace.enlarged:
            whole = replace(scene.request.workspace, enlarged=None, view=scene.view)
            if whole == replace(last.request.workspace, view=last.view):
                return last
        self._written_for = scene
        return scene

    def _follow_scene(self) -> None:
        if self._shown and self._classroom.lesson:
            before = self._words
            self._write(self._shown)
            self._is_fitted &= self._words == before
            if not (self._is_fitted or self._session.is_dragging):  # or the type would jitter
                self._is_fitted = True
                self.page.fit()

    def _follow_code(self) -> None:
        """A new version of a user's detector may give a slider another range, or take it away."""
        if (
            self._shown
            and self._classroom.lesson
            and self._sliders_of(self._shown) != self._offered
        ):
            self._offer_sliders(self._shown)

    def _sliders_of(self, step: Step) -> list[tuple[str, Parameter]]:
        now = self._session.workspace
        found = ((owner, slider_parameter(now, owner, name)) for owner, name in step.sliders)
        return [(owner, parameter) for owner, parameter in found if parameter]

    def _offer_sliders(self, step: Step) -> None:
        for old in self._lists:
            old.hide()
            old.deleteLater()
        self._lists, self._offered = [], self._sliders_of(step)
        owners = {owner for owner, _ in self._offered} - {STRESS}
        for owner, sliders in itertools.groupby(self._offered, key=lambda slider: slider[0]):
            if len(owners) > 1 and owner in owners:
                title = self._session.workspace.settings[owner].detector.title
                self._lists.append(label(title, faint=True))
            controls = BoundControls(self._session, owner, [parameter for _, parameter in sliders])
            controls.noise_wanted.connect(self._editing.ask_for_noise)
            self._lists.append(controls)
        for part in self._lists:
            self._sliders.addWidget(part)

    def _switch_recording(self, uses_own: bool) -> None:
        self._classroom.use_own(uses_own)
        if uses_own and not self._classroom.uses_own:
            self._documents.ask_to_open()
