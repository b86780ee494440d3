"""The reference and the labels: choosing them, and keeping what is loaded in step with them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject

from morphviz.contour import Reference
from morphviz.files.companions import CONTOUR_SUFFIXES
from morphviz.files.preview import Preview, read_preview
from morphviz.files.reading import Ambiguous, ReadOptions
from morphviz.files.textgrid import Tier
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.dialogs.reading import ask_for_reading
from morphviz.gui.session import Session
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.reference_choice import ReferenceChoice

CONTOUR_PATTERNS = " ".join(f"*{suffix}" for suffix in CONTOUR_SUFFIXES)
_CHOICE = "choice of reference"
_ADJUST = "File ▸ Adjust reference sets the unit and the offset."


class References(QObject):
    def __init__(self, session: Session, ask: Questions) -> None:
        super().__init__(session)
        self._session, self._ask = session, ask
        self._file: ReferenceChoice | None = None  # stays on offer while another is tried
        self._tried: ReferenceChoice | None = None  # so that a failure is not tried for ever
        self._tried_labels: Path | None = None
        session.replaced.connect(self._forget)
        session.changed.connect(self._follow)

    @property
    def is_file(self) -> bool:
        return self._session.workspace.recording.reference.kind == "file"

    def offered(self) -> list[ReferenceChoice]:
        workspace, loaded = self._session.workspace, self._session.loaded
        choices = [ReferenceChoice(), *([self._file] if self._file else [])]
        if sound := loaded and loaded.sound:
            others = (n for n in range(1, sound.channels + 1) if n != sound.channel)
            choices += [ReferenceChoice("channel", channel=n) for n in others]
        if workspace.recording.path:
            choices.append(ReferenceChoice.stand_in())
        return [*choices, workspace.recording.reference]

    def ask_for_file(self) -> None:
        kinds = f"References ({CONTOUR_PATTERNS})"
        if path := self._ask.file("Open a reference", kinds):
            self._session.cleared.emit()
            self.choose(ReferenceChoice("file", path))

    def adjust(self) -> None:
        """Let the user set the columns, the unit and the offset of the reference's file."""
        self._read_anew(self._session.workspace.recording.reference)

    def ask_for_labels(self) -> None:
        if path := self._ask.file("Open labels", "Praat TextGrid (*.TextGrid)"):
            self.open_labels(path)

    def choose(self, choice: ReferenceChoice) -> None:
        """The choice takes effect only once it has been read."""
        session = self._session
        if choice.kind == "detector" and not session.is_read:  # `_follow` will see to it
            session.update(session.workspace.with_recording_changed(reference=choice))
        else:
            self._read(choice, _CHOICE)

    def open_labels(self, path: Path | None) -> None:
        session = self._session

        def adopt(tiers: tuple[Tier, ...]) -> None:
            now = replace(session.loaded or LoadedRecording(), tiers=tiers, tiers_of=path)
            session.set_loaded(now, session.workspace.with_recording_changed(labels=path))

        loaded = session.loaded or LoadedRecording()
        session.jobs.start(
            "Reading labels",
            lambda _: loaded.with_labels(path).tiers,
            adopt,
            purpose="labels",
        )

    def ask_how_to_read(
        self, path: Path, now: ReadOptions, use: Callable[[ReadOptions], None]
    ) -> None:
        def ask(preview: Preview) -> None:
            if reading := ask_for_reading(self._ask.window, preview, now):
                self._session.cleared.emit()
                use(reading)

        self._session.jobs.start(
            f"Reading {path.name}", lambda _: read_preview(path), ask, purpose=_CHOICE
        )

    def _read_anew(self, choice: ReferenceChoice) -> None:
        if choice.path:
            self.ask_how_to_read(
                choice.path, choice.reading, lambda reading: self.choose(choice.read_as(reading))
            )

    def _read(self, choice: ReferenceChoice, purpose: str) -> None:
        session, loaded = self._session, self._session.loaded or LoadedRecording()
        searched = session.workspace.with_recording_changed(reference=choice).searched_reference

        def adopt(reference: Reference | None) -> None:
            session.jobs.abandon("reference")
            self._tried = None
            now = replace(
                session.loaded or LoadedRecording(), reference=reference, reference_of=searched
            )
            session.set_loaded(now, session.workspace.with_recording_changed(reference=choice))
            for note in reference.notes if reference else ():
                names_option = "--unit" in note or "--offset" in note
                session.noticed.emit(f"{note} {_ADJUST}" if names_option else note)

        def refuse(error: Exception) -> None:
            if isinstance(error, Ambiguous) and self._ask.is_answered:
                self._read_anew(choice)
            else:
                session.jobs.report_failure(error)

        session.jobs.start(
            "Reading the reference",
            lambda job: loaded.with_reference(searched, job.report).reference,
            adopt,
            refuse,
            purpose,
        )

    def _forget(self) -> None:
        self._file, self._tried, self._tried_labels = None, None, None
        for purpose in ("reference", _CHOICE, "labels"):
            self._session.jobs.abandon(purpose)

    def _follow(self) -> None:
        """Read what the workspace names and is not loaded, such as an estimate in a new range."""
        session, workspace, loaded = self._session, self._session.workspace, self._session.loaded
        if workspace.recording.reference.kind == "file":
            self._file = workspace.recording.reference
        if loaded is None or not session.is_read:
            return
        wanted = workspace.searched_reference
        if wanted == loaded.reference_of:
            self._tried = None
            session.jobs.abandon("reference")
        elif wanted != self._tried and not session.is_dragging:
            self._tried = wanted
            self._read(workspace.recording.reference, "reference")
        if workspace.recording.labels and workspace.recording.labels not in (
            loaded.tiers_of,
            self._tried_labels,
        ):
            self._tried_labels = workspace.recording.labels
            self.open_labels(workspace.recording.labels)
