"""The contour's failures, or with no reference its doubts, and the one that is being looked at."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.contour import Track
from morphviz.engine.evidence import GatherEvidence
from morphviz.engine.findings import ListFindings
from morphviz.errors import MorphvizError
from morphviz.gui.controllers.navigation import Navigation
from morphviz.gui.controllers.opener import WorkspaceOpener
from morphviz.gui.controllers.scene_tasks import SceneTasks
from morphviz.gui.session import Session
from morphviz.scene.composer import EVIDENCE
from morphviz.scene.scene import Scene
from morphviz.scoring.causes import Diagnosis
from morphviz.scoring.doubt.stretches import Stretch
from morphviz.scoring.findings import Filter, Finding, Order, arranged
from morphviz.workspace.loading import read_contour
from morphviz.workspace.recording import Recording
from morphviz.workspace.view import Span


class Inspection(QObject):
    changed = Signal()
    wanted = Signal()  # a command needs the inspector in view
    parameter_blamed = Signal(str)

    def __init__(
        self, session: Session, opener: WorkspaceOpener, navigation: Navigation, tasks: SceneTasks
    ) -> None:
        super().__init__(session)
        self._session, self._opener, self._navigation = session, opener, navigation
        self._tasks = tasks
        self.only: Filter = None
        self.order = Order.WORST
        self.listed: list[Finding] = []  # the last findings, filtered and ordered
        self._visited: Finding | None = None  # may belong to an earlier list
        self._detector = session.workspace.detector
        self._once_listed: Callable[[], None] | None = None
        self.findings = session.latest(self._listing, self._notice_list)
        session.changed.connect(self._follow)
        session.opened.connect(self._forget)
        session.scene_ready.connect(self._list)

    @property
    def row(self) -> int:
        """Of the finding that was last gone to, also while sliders move. −1 if there is none."""
        if (visited := self._visited) is None:
            return -1
        if visited in self.listed:  # findings of different kinds may overlap
            return self.listed.index(visited)
        return next((row for row, each in enumerate(self.listed) if _holds(each, visited.time)), -1)

    @property
    def at_cursor(self) -> Finding | None:
        """That finding, for as long as it is one and the cursor stays in it."""
        view, row = self._session.workspace.view, self.row
        if view and row >= 0 and self.findings.current and _holds(self.listed[row], view.cursor):
            return self.listed[row]
        return None

    @property
    def is_mended(self) -> bool:
        """The cursor is where a finding was, and is no more."""
        view, visited, now = self._session.workspace.view, self._visited, self.findings.current
        if not (view and visited and now) or view.cursor != visited.time:
            return False
        return not any(_holds(finding, view.cursor) for finding in now.worst)

    @property
    def is_cancelled(self) -> bool:
        return self._tasks.is_stopped(EVIDENCE)

    @property
    def open_count(self) -> int:
        return sum(not self.is_settled(finding) for finding in self.listed)

    def is_corrected(self, finding: Finding) -> bool:
        corrections = self._session.workspace.recording.corrections
        return corrections.covers(Span(finding.start, finding.end))

    def is_settled(self, finding: Finding) -> bool:
        """Most of it is corrected; or, if it is a doubt, marked as right."""
        work, source = self._session.workspace.recording.work, finding.source
        if not (isinstance(source, Stretch) and work.confirmed):
            return self.is_corrected(finding)
        return bool(work.settled(Track(source.proposed.times, source.found)).mean() > 0.5)

    def set_open(self, is_open: bool) -> None:
        if is_open:
            self._tasks.resume()
            self._session.ask(is_inspecting=True, is_view_only=False)
        else:
            self._once_listed = None
            self._session.ask(is_inspecting=False)
            self._session.update(self._session.workspace.without_waveforms())

    def arrange(self, only: Filter, order: Order) -> None:
        self.only, self.order = only, order
        self._notice_list()

    def step(self, direction: int) -> None:
        """Forward it passes over those that are settled, as long as any is open."""

        def go() -> None:
            if self.listed:
                row = (max(self.row, -1 if direction > 0 else 0) + direction) % len(self.listed)
                ahead = self.listed[row:] + self.listed[:row]
                self.go_to(self._first_open(ahead) if direction > 0 else ahead[0])

        self.when_listed(go)

    def go_to_first(self, time: float | None = None) -> None:
        """To the finding at `time`, or else to the worst that is open."""
        self.only = None
        self.when_listed(partial(self._go_to_time, time))

    def go_to(self, finding: Finding) -> None:
        """A doubt is selected, ready to be corrected. A failure is not, as scores would follow."""
        if not self.findings.current:
            return
        session, source, span = self._session, finding.source, Span(finding.start, finding.end)
        self._visited, selection = finding, span if isinstance(source, Stretch) else None
        session.update(session.workspace.with_page(session.workspace.detector).with_waveform())
        session.move(
            lambda v: replace(v.zoomed_to(span, finding.time, finding.pitch), selection=selection)
        )
        if isinstance(source, Diagnosis):
            if source.cause.stage:
                self._navigation.show_stage(source.cause.stage)
            if source.cause.parameter:
                self.parameter_blamed.emit(source.cause.parameter)

    def open_at(self, recording: Path, detector: str, time: float | None = None) -> None:
        """Open a recording at a detector's failure at `time`, or else at its worst."""
        self._session.cleared.emit()
        now = self._session.workspace
        workspace = now.opened_on(Recording(recording).with_companions())
        page = detector if detector in workspace.settings else None
        for contour in now.recording.contours:  # the same tools' files, beside that recording
            choice = contour.choice.for_folder(now.recording.path or Path())
            if choice and choice.file_for(recording):
                try:
                    sibling = read_contour(choice, workspace.recording)
                except MorphvizError as error:
                    self._session.noticed.emit(str(error))
                    continue
                workspace = workspace.with_contour(sibling)
                page = sibling.name if detector in (contour.name, choice.name) else page
        workspace = workspace.with_page(page or workspace.detector)
        self._opener.open(workspace, then=partial(self.go_to_first, time))

    def when_listed(self, action: Callable[[], None]) -> None:
        self.wanted.emit()
        if self.findings.current:
            action()
        else:
            self._once_listed = action
            self._tasks.resume()
            self._session.ask(is_view_only=False)  # a cancelled contour is needed after all

    def _listing(self) -> ListFindings | None:
        session, analysed, scene = self._session, self._session.analysed, self._session.scene
        if analysed is None or scene is None:
            return None
        workspace, gathered = session.workspace, session.request.results.get(EVIDENCE)
        against = analysed.reference
        if against is None and gathered and gathered.task == GatherEvidence(analysed.signal):
            against = gathered.value
        known = scene.track if scene.request.workspace.active == workspace.active else None
        if workspace.imported and analysed.reference:
            known = workspace.imported.track
        return ListFindings(analysed.signal, workspace.active, against, known) if against else None

    def _list(self, scene: Scene) -> None:
        if self._session.is_current and scene.track:
            self.findings.start()

    def _notice_list(self) -> None:
        worst = self.findings.last.worst if self.findings.last else []
        if not arranged(worst, self.only, Order.WORST):
            self.only = None
        self.listed = arranged(worst, self.only, self.order)
        self._follow()
        if self._once_listed and self.findings.current:
            action, self._once_listed = self._once_listed, None
            action()

    def _follow(self) -> None:
        if self._detector != self._session.workspace.detector:
            self._forget()
        finding = self.at_cursor
        source = finding.source if finding and not self.is_settled(finding) else None
        proposal: Track | None = source.proposed if isinstance(source, Stretch) else None
        if proposal is not self._session.request.proposal:
            self._session.ask(proposal=proposal)
        self.changed.emit()

    def _forget(self) -> None:
        self._detector = self._session.workspace.detector
        self._visited = self._once_listed = None
        self.findings.clear()

    def _go_to_time(self, time: float | None) -> None:
        if (findings := self.findings.current) and findings.worst:
            there = (finding for finding in findings.worst if finding.time == time)
            self.go_to(next(there, None) or self._first_open(findings.worst))

    def _first_open(self, findings: list[Finding]) -> Finding:
        return next((each for each in findings if not self.is_settled(each)), findings[0])


def _holds(finding: Finding, time: float) -> bool:
    """The frame that stands for a short failure may lie just outside it."""
    return finding.start <= time <= finding.end or time == finding.time
