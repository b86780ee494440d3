"""The Inspect tab: the reference, the scores, the cause of one finding, and the list of all."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.basics import button, column, label, named, row
from morphviz.gui.widgets.inspector.cause import CauseCard
from morphviz.gui.widgets.inspector.findings import Arrangement, FindingList
from morphviz.gui.widgets.inspector.reference import ReferenceChooser
from morphviz.gui.widgets.inspector.scores import Scores

_LINES = 27  # what the tab takes from the sliders while it is open
_MOST_OF_WINDOW = 0.6


class InspectorPane(QWidget):
    correction_wanted = Signal(object)  # the place on screen for the menu

    def __init__(self, controllers: Controllers) -> None:
        super().__init__(accessibleName="Inspector")
        self._controllers = controllers
        session = self._session = controllers.session
        inspection, fixes = controllers.inspection, controllers.fixes
        self.reference, self.scores = ReferenceChooser(controllers), Scores(session)
        self.cause, self.arrangement = CauseCard(session, inspection), Arrangement(inspection)
        self.failures, self.effect = FindingList(session, inspection), label()
        self.fix_choice = named(QComboBox(), "Fixes", by_tab=True)
        self.fix_choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.apply = button("Apply", fixes.apply, "Make this change; Ctrl+Z undoes it (Shift+F)")
        self.search = button(
            "Find a fix", fixes.find, "The smallest change that mends this stretch (F)"
        )
        self.correct = button("Correct…", self._offer_corrections, "Put the selection right")
        maps = button("Map", controllers.maps.toggle, "Every value of a parameter at once (S)")
        folder = button(
            "Folder…",
            controllers.folder_scores.ask_for_folder,
            "Check or score every recording in a folder",
        )
        column(
            self,
            row(
                label("Reference", wraps=False),
                self.reference,
                self.reference.estimator,
                stretch=self.reference,
            ),
            self.scores,
            self.cause,
            self.arrangement,
            self.failures,
            row(self.fix_choice, self.apply, stretch=self.fix_choice),
            self.effect,
            row(self.search, self.correct, maps, folder),
            stretch=self.failures,
        )
        self.correct.hide()
        self.fix_choice.activated.connect(fixes.choose)
        for source in (inspection, fixes):
            source.changed.connect(self._follow)
        session.scene_ready.connect(self._follow_reference)
        session.jobs.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        most = round(_MOST_OF_WINDOW * self.window().height())
        self.setMinimumHeight(min(_LINES * self.fontMetrics().lineSpacing(), most))
        self._controllers.inspection.set_open(True)
        self._follow_reference()
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        self.setMinimumHeight(1)
        self._controllers.inspection.set_open(False)

    def _offer_corrections(self) -> None:
        self.correction_wanted.emit(self.correct.mapToGlobal(self.correct.rect().bottomLeft()))

    def _follow_reference(self) -> None:
        """With no reference there are no scores and no fixes; correcting takes their place."""
        has_reference = self._session.has_reference
        self.scores.setVisible(has_reference)
        self.search.setVisible(has_reference)
        self.correct.setVisible(not has_reference)

    def _follow(self) -> None:
        if not self.isVisible():
            return
        for part in (self.cause, self.arrangement, self.failures):
            part.follow()
        findings = self._controllers.inspection.findings.current
        self.search.setEnabled(bool(findings and findings.total))
        fixes, index = self._controllers.fixes.offered, self._controllers.fixes.index
        changes = [fix.change for fix in fixes or ()]
        if changes != [self.fix_choice.itemText(i) for i in range(self.fix_choice.count())]:
            self.fix_choice.clear()
            self.fix_choice.addItems(changes)
        self.fix_choice.setVisible(bool(fixes))
        self.apply.setVisible(bool(fixes))
        self.effect.setVisible(fixes is not None)
        if fixes:
            self.fix_choice.setCurrentIndex(index)
        none = "No change of one parameter mends half of this stretch."
        self.effect.setText(fixes[index].effect if fixes else none)
