"""Opening whatever the user brings: sounds, references, labels, workspaces and lessons."""

import os
from dataclasses import replace
from pathlib import Path

from morphviz.errors import MorphvizError
from morphviz.exhibits import VOICE_LAB
from morphviz.files.companions import CONTOUR_SUFFIXES
from morphviz.files.documents import LESSON, SUFFIX, WORKSPACE, read_document
from morphviz.files.examples import MAN
from morphviz.gui.controllers import references
from morphviz.gui.controllers.lesson_editor import LessonEditor
from morphviz.gui.controllers.opener import WorkspaceOpener
from morphviz.gui.controllers.own_detectors import OwnDetectors
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.controllers.tracks import Tracks
from morphviz.gui.dialogs.questions import SOUNDS, Questions
from morphviz.gui.session import Session
from morphviz.teaching.lessons import Lesson, read_lesson
from morphviz.workspace.format import read_workspace
from morphviz.workspace.recording import Recording
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.state import Workspace
from morphviz.workspace.work_file import sound_of


class Documents:
    def __init__(
        self,
        session: Session,
        ask: Questions,
        preferences: Preferences,
        opener: WorkspaceOpener,
        references: references.References,
        lessons: LessonEditor,
        own_detectors: OwnDetectors,
        tracks: Tracks,
    ) -> None:
        self._session, self._ask, self._preferences = session, ask, preferences
        self._opener, self._references, self._lessons = opener, references, lessons
        self._own_detectors, self._tracks = own_detectors, tracks
        self._has_filled = False
        opener.failed.connect(self._fill_empty_window)

    def ask_to_open(self) -> None:
        if path := self._ask.file("Open", f"Sound, workspaces and lessons ({SOUNDS} *{SUFFIX})"):
            self.open(path)

    def open(self, *paths: Path) -> None:
        """Any one file that we read, or a sound together with its reference and labels."""
        by_kind = {_kind_of(path): path.absolute() for path in map(sound_of, reversed(paths))}
        reference = ReferenceChoice("file", by_kind.get("reference"))
        self._session.cleared.emit()
        if "detector" in by_kind:
            self._own_detectors.open(by_kind["detector"])
        if "document" in by_kind:
            self._open_document(by_kind["document"])
        elif "sound" in by_kind:
            sound = Recording(by_kind["sound"], labels=by_kind.get("labels"))
            sound = replace(sound, reference=reference) if reference.path else sound
            self._opener.open(self._opener.on(sound.with_companions()))
        else:
            if reference.path:
                self._tracks.note_drop(reference.path)
                self._references.choose(reference)
            if "labels" in by_kind:
                self._references.open_labels(by_kind["labels"])

    def open_workspace(self, workspace: Workspace, file: Path | None = None) -> None:
        if located := self._located([workspace]):
            self._opener.open(located[0], file=file)

    def open_lesson(
        self, lesson: Lesson, index: int = 0, own: Workspace | None = None, file: Path | None = None
    ) -> None:
        workspaces = [step.workspace for step in lesson.steps]
        if located := workspaces if own else self._located(workspaces):
            steps = (replace(s, workspace=w) for s, w in zip(lesson.steps, located, strict=True))
            self._lessons.begin(replace(lesson, steps=tuple(steps)), file, index, own)

    def choose_channel(self, channel: int) -> None:
        workspace, loaded = self._session.workspace, self._session.loaded
        reference = workspace.recording.reference
        if reference.channel == channel and loaded and loaded.sound:  # the two change places
            reference = replace(reference, channel=loaded.sound.channel)
        self._session.cleared.emit()
        self._opener.open_channel(
            workspace.with_recording_changed(channel=channel, reference=reference)
        )

    def open_voice_lab(self) -> None:
        if self._session.workspace.recording.path:
            self._opener.open(self._opener.on(Recording()).with_page(VOICE_LAB.name))
        else:
            self._session.turn_to(VOICE_LAB.name)

    def _open_document(self, path: Path) -> None:
        try:
            is_lesson = read_document(path, WORKSPACE, LESSON)[0] == LESSON
            document = (read_lesson if is_lesson else read_workspace)(
                path, self._own_detectors.permitted
            )
        except MorphvizError as error:
            self._session.noticed.emit(str(error))
            return
        self._preferences.remember(path)  # a moved recording is first sought beside it
        if isinstance(document, Lesson):
            self.open_lesson(document, file=path)
        else:
            self.open_workspace(document, path)

    def _located(self, workspaces: list[Workspace]) -> list[Workspace]:
        """Asks once for each recording that has moved. Empty if the user gives up."""
        for lost in dict.fromkeys(workspace.recording.path for workspace in workspaces):
            if lost is None or os.path.exists(lost):  # noqa: PTH110
                continue
            found = self._ask.file(f"Where is {lost.name} now?", f"Sound ({SOUNDS})")
            if found is None:
                self._session.noticed.emit(f"The recording {lost} is not there.")
                self._fill_empty_window()
                return []
            workspaces = [
                w.with_recording(w.recording.moved_to(found)) if w.recording.path == lost else w
                for w in workspaces
            ]
        return workspaces

    def _fill_empty_window(self) -> None:
        if self._session.loaded is None and self._ask.is_answered and not self._has_filled:
            self._has_filled = True
            self._opener.open(self._opener.on(Recording(MAN.path).with_companions()))


def _kind_of(path: Path) -> str:
    kinds = {SUFFIX: "document", ".textgrid": "labels", ".py": "detector"}
    kinds |= dict.fromkeys(map(str.lower, CONTOUR_SUFFIXES), "reference")
    return kinds.get(path.suffix.lower(), "sound")
