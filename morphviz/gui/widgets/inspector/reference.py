"""Where the true pitch comes from: a file, a channel, another detector, or the user's marks."""

from PySide6.QtWidgets import QComboBox, QSizePolicy

from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.basics import named
from morphviz.workspace.reference_choice import STAND_IN, ReferenceChoice


class ReferenceChooser(QComboBox):
    def __init__(self, controllers: Controllers) -> None:
        super().__init__()
        named(self, "Reference", by_tab=True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMaxVisibleItems(20)
        session = self._session = controllers.session
        self._references = controllers.references
        self._commands = {
            "The contour with your corrections…": controllers.corrector.make_reference,
            "Open a file…": self._references.ask_for_file,
        }
        self._choices: dict[str, ReferenceChoice] = {}
        self.textActivated.connect(self._choose)
        session.changed.connect(self._follow)
        session.jobs.changed.connect(self._follow_once_idle)
        self._follow()

    def _follow_once_idle(self) -> None:
        """A choice whose reading was cancelled or failed has not taken effect."""
        if not self._session.jobs.running and not self.view().isVisible():
            self._follow()

    def _follow(self) -> None:
        self._choices = {self._text(choice): choice for choice in self._references.offered()}
        texts = [*self._choices, *self._commands]
        if texts != [self.itemText(index) for index in range(self.count())]:
            self.clear()
            self.addItems(texts)
        self.setCurrentText(self._text(self._session.workspace.recording.reference))

    def _text(self, choice: ReferenceChoice) -> str:
        workspace = self._session.workspace
        if choice.kind == "none":
            alone = "Your marks alone" if workspace.recording.marks else "None"
            return alone if workspace.recording.path else "The voice lab's exact pitch"
        if choice.kind == "file":
            return f"File {choice.path.name if choice.path else ''}"
        if choice.kind == "channel":
            return f"Channel {choice.channel} (laryngograph)"
        return f"Estimate by {choice.detector or STAND_IN}"

    def _choose(self, text: str) -> None:
        if text in self._commands:
            self._commands[text]()
            self._follow_once_idle()
        else:
            self._references.choose(self._choices[text])
