"""The changes of one parameter that would mend the failure at the cursor."""

from PySide6.QtCore import QObject, Signal

from morphviz.engine.findings import FindFixes
from morphviz.gui.controllers.inspection import Inspection
from morphviz.gui.session import Session
from morphviz.scoring.causes import Diagnosis
from morphviz.scoring.fixes import Fix


class Fixes(QObject):
    changed = Signal()

    def __init__(self, session: Session, inspection: Inspection) -> None:
        super().__init__(session)
        self._session, self._inspection = session, inspection
        self.index = 0
        self.found = session.latest(self._finding, self.changed.emit)

    @property
    def offered(self) -> list[Fix] | None:
        return self.found.current if self._inspection.at_cursor else None

    def find(self) -> None:
        self._inspection.when_listed(self._search)

    def choose(self, index: int) -> None:
        self.index = index
        self.changed.emit()

    def apply(self) -> None:
        if fixes := self.offered:
            fix, workspace = fixes[self.index], self._session.workspace
            change = {fix.parameter.name: fix.new}
            self._session.edit(workspace.with_values(workspace.detector, change))
            if workspace.page == workspace.detector:
                self._inspection.parameter_blamed.emit(fix.parameter.name)
            self._session.informed.emit(f"{fix.change}. Ctrl+Z undoes it.")

    def _search(self) -> None:
        inspection, scene = self._inspection, self._session.scene
        if scene is None or scene.recording.reference is None:
            self._session.noticed.emit(
                "A fix needs a reference. Under Inspect, set Reference to a file, another "
                "detector's estimate, or the contour with your corrections."
            )
            return
        if inspection.at_cursor is None and inspection.listed:
            inspection.go_to(inspection.listed[max(inspection.row, 0)])
        self.index = 0
        self.found.restart()

    def _finding(self) -> FindFixes | None:
        analysed, finding = self._session.analysed, self._inspection.at_cursor
        if analysed and analysed.reference and finding and isinstance(finding.source, Diagnosis):
            settings = self._session.workspace.active
            return FindFixes(analysed.signal, settings, analysed.reference, finding.source)
        return None
