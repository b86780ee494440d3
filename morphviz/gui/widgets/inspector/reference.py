"""Where the true pitch comes from: a file, a channel, another detector, or the user's marks."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QSizePolicy

from morphviz.detectors import DETECTORS
from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.basics import named
from morphviz.workspace.reference_choice import STAND_IN, ReferenceChoice


class ReferenceChooser(QComboBox):
    def __init__(self, controllers: Controllers) -> None:
        super().__init__()
        named(self, "Reference", by_tab=True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.estimator = named(QComboBox(), "The detector that estimates", by_tab=True)
        self.estimator.addItems(sorted(DETECTORS, key=lambda name: name != STAND_IN))
        self.estimator.setMaxVisibleItems(20)
        session = self._session = controllers.session
        self._references = controllers.references
        self._commands = {
            "The contour with your corrections…": controllers.corrector.make_reference,
            "Open a file…": self._references.ask_for_file,
        }
        self._choices: dict[str, ReferenceChoice] = {}
        self.textActivated.connect(self._choose)
        self.estimator.textActivated.connect(self._choose_estimator)
        session.changed.connect(self._follow)
        session.jobs.changed.connect(self._follow_once_idle)
        self.estimator.hide()

    def _follow_once_idle(self) -> None:
        """A choice whose reading was cancelled or failed has not taken effect."""
        is_open = self.view().isVisible() or self.estimator.view().isVisible()
        if not self._session.jobs.running and not is_open:
            self._follow()

    def _follow(self) -> None:
        self._choices = {self._text(choice): choice for choice in self._references.offered()}
        texts, chosen = (
            [*self._choices, *self._commands],
            self._session.workspace.recording.reference,
        )
        if texts != [self.itemText(index) for index in range(self.count())]:
            self.clear()
            self.addItems(texts)
        self.setCurrentText(self._text(chosen))
        self.estimator.setCurrentText(chosen.estimator)
        if self.estimator.isHidden() == bool(chosen.estimator):
            self.estimator.setVisible(bool(chosen.estimator))

    def _text(self, choice: ReferenceChoice) -> str:
        workspace = self._session.workspace
        if choice.kind == "none":
            alone = "Your marks alone" if workspace.recording.marks else "None"
            return alone if workspace.recording.path else "The voice lab's exact pitch"
        if choice.kind == "file":
            return f"File {choice.path.name if choice.path else ''}"
        if choice.kind == "channel":
            return f"Channel {choice.channel} (laryngograph)"
        return "An estimate"

    def _choose(self, text: str) -> None:
        if text in self._commands:
            self._commands[text]()
            self._follow_once_idle()
        else:
            self._references.choose(self._choices[text])

    def _choose_estimator(self, name: str) -> None:
        self._references.choose(replace(ReferenceChoice.stand_in(), detector=name))
