"""Opening and closing other tools' contours."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from morphviz.files.reading import AS_WRITTEN, Ambiguous, ReadOptions
from morphviz.gui.controllers.references import CONTOUR_PATTERNS, References
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session
from morphviz.workspace.loading import read_contour
from morphviz.workspace.pages import COMPARE
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.tracks import ImportedContour, TrackChoice

_ADJUST = "File ▸ Adjust this contour sets the unit and the offset."


class Tracks(QObject):
    def __init__(self, session: Session, ask: Questions, references: References) -> None:
        super().__init__(session)
        self._session, self._ask, self._references = session, ask, references
        self._drop: tuple[Path, ReferenceChoice] | None = None  # and the reference before it
        session.opened.connect(self._pass_on_notes)
        session.replaced.connect(self.forget_drop)

    @property
    def dropped(self) -> Path | None:
        """The file that has just become the reference by being dropped."""
        path = self._session.workspace.recording.reference.path
        return path if self._drop and self._drop[0] == path else None

    def note_drop(self, path: Path) -> None:
        workspace = self._session.workspace
        self._drop = (path, workspace.recording.reference) if workspace.recording.path else None

    def forget_drop(self) -> None:
        self._drop = None

    def test_instead(self) -> None:
        workspace = self._session.workspace
        if self._drop and (path := self.dropped):
            before, self._drop = self._drop[1], None
            self._session.cleared.emit()
            self._session.update(workspace.with_recording_changed(reference=before))
            self.open(path, workspace.recording.reference.reading)

    @property
    def is_on_page(self) -> bool:
        return self._session.workspace.page in self._session.workspace.recording.contour_names

    def ask_to_open(self) -> None:
        kinds = f"Contours ({CONTOUR_PATTERNS})"
        if path := self._ask.file("Open a contour to test", kinds):
            self._session.cleared.emit()
            self.open(path)

    def open(self, path: Path, reading: ReadOptions = AS_WRITTEN) -> None:
        """A file that is open already is read again, as the tool may have rewritten it."""
        session, workspace = self._session, self._session.workspace
        again = {each.name for each in workspace.recording.contours if each.choice.path == path}
        choice = TrackChoice.of(str(path), {*workspace.settings, COMPARE} - again, reading)

        def adopt(contour: ImportedContour) -> None:
            if session.workspace.recording.path == workspace.recording.path:
                session.update(session.workspace.with_contour(contour))
                self._pass_on_notes([contour])

        def refuse(error: Exception) -> None:
            if isinstance(error, Ambiguous) and self._ask.is_answered:
                self._references.ask_how_to_read(path, reading, partial(self.open, path))
            else:
                session.jobs.report_failure(error)

        session.jobs.start(
            f"Reading {path.name}",
            lambda _: read_contour(choice, workspace.recording),
            adopt,
            refuse,
        )

    def adjust(self) -> None:
        """Let the user set the columns, the unit and the offset of the contour on the page."""
        if (contour := self._session.workspace.imported) and (path := contour.choice.path):
            self._references.ask_how_to_read(path, contour.choice.reading, partial(self.open, path))

    def close_page(self) -> None:
        workspace = self._session.workspace
        self._session.update(
            workspace.with_recording(workspace.recording.without_contour(workspace.page))
        )

    def _pass_on_notes(self, contours: list[ImportedContour] | None = None) -> None:
        for contour in contours or self._session.workspace.recording.contours:
            for note in contour.notes:
                self._session.noticed.emit(f"{note} {_ADJUST}" if "--track-" in note else note)
