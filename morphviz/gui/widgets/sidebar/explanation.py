"""The equation and the explanation of the stages in the picked panel."""

import itertools

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from morphviz.gui.jobs import Jobs
from morphviz.gui.widgets.basics import column, label
from morphviz.gui.widgets.equation import EquationLabel
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.state import Workspace

_BETWEEN_PARAGRAPHS = 12


class _Paragraph(QWidget):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self.title, self.equation, self.words = label(bold=True), EquationLabel(jobs), label()
        self.words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        column(self, self.title, self.equation, self.words, margin=0).setSpacing(3)

    def fill(self, title: str, equation: str, words: str) -> None:
        self.title.setText(title)
        self.equation.set_equation(equation)
        self.equation.setVisible(bool(equation))
        self.words.setText(words)


class Explanation(QWidget):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__(accessibleName="Explanation of the picked stage")
        self._jobs = jobs
        self._paragraphs: list[_Paragraph] = []
        self._shown: list[tuple[str, str, str]] = []
        self._column = column(self, None, margin=8)
        self._column.setSpacing(_BETWEEN_PARAGRAPHS)

    @property
    def titles(self) -> list[str]:
        return [title for title, _, _ in self._shown]

    def explain(self, workspace: Workspace, shown: PanelChoice | None, first: str = "") -> None:
        """`first` is the stage to put on top; by default the panel's own."""
        if shown and not workspace.has(shown.pipeline):
            shown = None
        detector = shown.pipeline if shown else workspace.on_page.detector
        panel = shown.declaration if shown else None
        names = [first, *((panel.stage, *panel.also) if panel else ())]
        settings = workspace.settings[detector.name]
        stages = [
            detector.stage[n]
            for n in dict.fromkeys(names)
            if n in detector.stage and settings.is_on(n)
        ]
        about = (shown.kind.about if shown else "") or detector.summary
        title = shown.title(workspace.page) if shown and shown.over else detector.title
        texts = [(stage.title, stage.equation, stage.explanation) for stage in stages]
        self._show(texts or [(title, "", about)])

    def _show(self, texts: list[tuple[str, str, str]]) -> None:
        if texts == self._shown:
            return
        self._shown = texts
        while len(self._paragraphs) < len(texts):
            self._paragraphs.append(_Paragraph(self._jobs))
            self._column.insertWidget(len(self._paragraphs) - 1, self._paragraphs[-1])
        for paragraph, text in itertools.zip_longest(self._paragraphs, texts):
            if text:
                paragraph.fill(*text)
            paragraph.setVisible(bool(text))
