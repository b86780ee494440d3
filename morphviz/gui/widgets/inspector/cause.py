"""The cause of the finding at the cursor, set large; or else what the list holds."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QWidget

from morphviz.engine.findings import Findings
from morphviz.gui.controllers.inspection import Inspection
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import column, label
from morphviz.scoring.causes import Diagnosis
from morphviz.scoring.doubt.stretches import Stretch
from morphviz.scoring.findings import Finding
from morphviz.workspace.tracks import ImportedContour

_LINES = 11
_HEADLINE_SCALE = 1.35
_KEYS = "Y takes that, K keeps this, N goes on.\nCtrl+↑↓ moves an octave, and X unvoices."


class CauseCard(QScrollArea):
    """Its height is fixed, so that the list below does not jump from one finding to the next."""

    def __init__(self, session: Session, inspection: Inspection) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Cause")
        self._session, self._inspection = session, inspection
        self.headline, self.body, self.aside = label(bold=True), label(), label(faint=True)
        self.body.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        content = QWidget()
        column(content, self.headline, self.body, self.aside, None, margin=0)
        self.setWidget(content)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)

    def text(self) -> str:
        return " ".join(filter(None, (part.text() for part in (self.headline, self.body))))

    def sizeHint(self) -> QSize:
        return QSize(0, _LINES * self.fontMetrics().lineSpacing())

    def follow(self) -> None:
        findings = self._inspection.findings.current
        # Greyed and not replaced during a drag, because new text would lay out the whole window.
        self.setEnabled(findings is not None)
        if finding := self._inspection.at_cursor:
            self._show(*self._of_finding(finding))
        elif findings:
            self._show(*self._of_list(findings))
        elif self._inspection.is_cancelled:
            self._show("", "The search for doubts was cancelled. N takes it up again.", "")
        elif not self._session.is_dragging:
            self._show("", "The list comes once the whole contour is known.", "")

    def _show(self, *texts: str) -> None:
        font = QFont(self.font())
        font.setBold(True)
        font.setPixelSize(round(_HEADLINE_SCALE * self.fontInfo().pixelSize()))
        self.headline.setFont(font)
        for part, text in zip((self.headline, self.body, self.aside), texts, strict=True):
            part.setText(text)
            part.setVisible(bool(text))
        self.setAccessibleDescription(self.text())

    def _of_finding(self, finding: Finding) -> tuple[str, str, str]:
        source = finding.source
        if isinstance(source, Stretch):
            if self._inspection.is_settled(finding):
                state = "Corrected" if self._inspection.is_corrected(finding) else "Marked as right"
                left = f"{self._inspection.open_count or 'None'} left to check."
                keys = "N goes to the next, and Shift+X takes this back."
                return state, f"{finding.sound.text} {left}", keys
            doubt = f"Doubt:\u00a0{100 * source.doubt:.0f}\u00a0%."
            why = finding.sound.text, source.reason, self._out_of_range(source), doubt
            return source.proposal, " ".join(filter(None, why)), _KEYS
        return finding.sound.kind.value.capitalize(), source.cause.text, self._where(source)

    def _out_of_range(self, stretch: Stretch) -> str:
        settings = self._session.workspace.active
        sides = {
            f"above Fmax ({settings['fmax']:g} Hz)": stretch.might_be > settings["fmax"],
            f"below Fmin ({settings['fmin']:g} Hz)": stretch.might_be < settings["fmin"],
        }
        is_searched = not isinstance(settings.detector, ImportedContour)
        where = [side for side, is_there in sides.items() if is_there.mean() > 0.5]
        return f"It lies {where[0]}." if where and is_searched else ""

    def _where(self, diagnosis: Diagnosis) -> str:
        cause, detector = diagnosis.cause, self._session.workspace.active.detector
        where = [f"Stage: {detector.stage[cause.stage].title}."] if cause.stage else []
        if cause.parameter:
            where.append(f"Parameter: {detector.parameter(cause.parameter).label}.")
        return " ".join(where)

    def _of_list(self, findings: Findings) -> tuple[str, str, str]:
        count, listed, scene = findings.total, len(findings.worst), self._session.scene
        noun = "failure" if findings.doubt is None else "doubtful stretch"
        plural = "" if count == 1 else "es" if noun.endswith("ch") else "s"
        notes = []
        if self._inspection.is_mended:
            was = "wrong" if findings.doubt is None else "in doubt"
            notes.append(f"The frame at the cursor is no longer {was}.")
        if findings.doubt is not None:
            notes.append(
                f"With no reference, about {100 * findings.doubt:.0f}\u00a0% of the frames are "
                "expected to be wrong. The deeper the shading, the likelier."
            )
        elif scene and scene.recording.reference and scene.recording.reference.is_estimate:
            workspace = self._session.workspace
            is_own = workspace.recording.reference.detector == workspace.detector
            which = "is this detector's own" if is_own else "may itself be wrong"
            notes.append(f"They are counted against an estimate, which {which}.")
        if findings.doubt is not None and (left := self._inspection.open_count) < len(
            self._inspection.listed
        ):
            notes.append(f"{left or 'None'} left to check.")
        if listed < count:
            notes.append(f"The worst {listed} are listed.")
        keys = "Click one, or press N, to go there." if count else ""
        return f"{count or 'No'} {noun}{plural}", " ".join(notes), keys
