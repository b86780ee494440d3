"""Going through a folder: the next recording, the export at the end, and going on another day."""

import hashlib
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.batch.folder_export import Exported, export_folder
from morphviz.detectors import DEFAULT_DETECTOR
from morphviz.detectors.declare import Settings
from morphviz.errors import MorphvizError
from morphviz.files.documents import WORKSPACE, read_document
from morphviz.files.paths import is_file, is_folder
from morphviz.gui.controllers.exports import Exports
from morphviz.gui.controllers.folder_scores import WORKLIST, FolderScores
from morphviz.gui.controllers.folder_sheets import Row
from morphviz.gui.controllers.inspection import Inspection
from morphviz.gui.controllers.opener import WorkspaceOpener
from morphviz.gui.controllers.own_detectors import OwnDetectors
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.controllers.work_keeper import WorkKeeper
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session
from morphviz.workspace.format import read_workspace, save_workspace
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.stored_names import path_from_json

_MOST_PROBLEMS = 2


class Worklist(QObject):
    offer_changed = Signal()

    def __init__(
        self,
        session: Session,
        ask: Questions,
        preferences: Preferences,
        folder: FolderScores,
        opener: WorkspaceOpener,
        inspection: Inspection,
        exports: Exports,
        keeper: WorkKeeper,
        own_detectors: OwnDetectors,
    ) -> None:
        super().__init__(session)
        self._session, self._ask, self._folder, self._opener = session, ask, folder, opener
        self._inspection, self._exports, self._keeper = inspection, exports, keeper
        self._permit = own_detectors.permitted
        self._place = preferences.beside("checking.json")  # a workspace, where the user stopped
        self._places = preferences.beside("checked")  # one such workspace for each folder
        self._noted: object = None
        self._wanted: Path | None = None  # the recording that was last asked for
        self._was_listing = False
        self.is_detector_named = False  # on the command line, so that no other takes its place
        self.offer = ""  # to go on from last time
        self._offered: Path | None = None  # its folder
        session.changed.connect(self._note_place)
        folder.view_changed.connect(self._follow_view)

    def open_row(self, row: Row, detector: str = "") -> None:
        self._wanted = row.sound
        self._inspection.open_at(row.sound, detector or self._session.workspace.detector, row.time)

    def step(self, direction: int) -> None:
        """Forward it passes over those that are done."""
        sheet, session = self._folder.sheet(), self._session
        now = self._wanted if self._opener.is_opening else session.workspace.recording.path
        at = next((n for n, row in enumerate(sheet.rows) if row.sound == now), None)
        rows = [*sheet.rows] if at is None else [*sheet.rows[at + 1 :], *sheet.rows[:at]]
        if ahead := [row for row in rows if row.is_pending] if direction > 0 else rows[::-1]:
            self.open_row(ahead[0])
        elif self.offer and self._folder.path is None:
            self.go_on()
        elif self._folder.path is None:
            session.noticed.emit("First open a folder, or drop one on the window.")
        elif sheet.rows:
            session.informed.emit("No other recording is left to check; Export writes them all.")

    def toggle_done(self) -> None:
        workspace = self._session.workspace
        self._session.edit(
            workspace.with_recording_changed(is_done=not workspace.recording.is_done)
        )

    def finish(self) -> None:
        """A second press must not pass a recording that has not been seen."""
        if not self._opener.is_opening:
            recording = self._session.workspace.recording
            if recording.path and self._folder.path in recording.path.parents:
                self._session.edit(self._session.workspace.with_recording_changed(is_done=True))
            self.step(1)

    def export(self) -> None:
        session, folder, settings = self._session, self._folder.path, self._session.workspace.active
        if session.workspace.imported:
            session.noticed.emit("Turn to the detector whose contours are to be exported.")
            return
        if not (folder and (chosen := self._ask.folder("Export every contour to", folder))):
            return
        # Beside the sounds, the contours would take the names of references.
        output = folder / "corrected" if chosen.resolve() == folder.resolve() else chosen

        def tell(exported: Exported) -> None:
            counts = f"{exported.recordings} contours with {exported.corrections} corrections"
            session.informed.emit(f"Saved {counts} in {output.name}.")
            problems, more = exported.problems, len(exported.problems) - _MOST_PROBLEMS
            for problem in problems[:_MOST_PROBLEMS]:
                session.noticed.emit(problem)
            if more > 0:
                session.noticed.emit(f"There are {more} more warnings; morphviz track lists all.")

        if self._keeper.secure():
            self._exports.start(
                f"Exporting {folder.name}",
                lambda job: export_folder(folder, output, settings, job.report),
                tell,
            )

    def offer_to_go_on(self) -> None:
        """Only its two paths are read now, as a user's detector may run only once it is wanted."""
        with suppress(MorphvizError):
            if self._place and self._noted is None:
                node = read_document(self._place, WORKSPACE)[1]
                folder, sound = (
                    path_from_json(node[name], self._place.parent)
                    for name in ("folder", "recording")
                )
                if folder and sound and is_folder(folder) and self._folder.path in (None, folder):
                    self._offered, detector = folder, node["detector"].required(str)
                    self._set_offer(
                        f"Last time you checked {folder.name} with {detector}, up to {sound.name}."
                    )

    def go_on(self) -> None:
        self._set_offer("")
        try:
            assert self._place
            workspace = read_workspace(self._place, self._permit)
        except MorphvizError as error:
            self._session.noticed.emit(str(error))
            return
        sound, folder = workspace.recording.path, workspace.folder
        is_there = sound and is_file(sound)
        recording = workspace.recording if is_there else self._session.workspace.recording

        def show() -> None:
            if folder:
                self._folder.open(folder, WORKLIST)
                self._inspection.go_to_first()

        self._opener.open(workspace.opened_on(recording.with_companions()), then=show)

    def forget_place(self) -> None:
        self._set_offer("")
        if self._place:
            with suppress(OSError):
                self._place.unlink()

    def _set_offer(self, text: str) -> None:
        self.offer = text
        self.offer_changed.emit()

    def _follow_view(self) -> None:
        """The worklist comes with the layout for checking, and takes it along."""
        is_listing, workspace = self._folder.view == WORKLIST, self._session.workspace
        if self.offer and self._folder.path not in (None, self._offered):
            self._set_offer("")
        if is_listing != self._was_listing:
            self._was_listing = is_listing
            self._session.update(workspace.with_checking(is_listing))
            if is_listing:
                self._choose_settings()
        if is_listing:
            self._inspection.wanted.emit()

    def _choose_settings(self) -> None:
        """Those that the folder was checked under, or else `track`'s. The user's own stay."""
        session, now, untouched = self._session, self._session.workspace, Workspace()
        last = self._last_settings()
        wanted = last or now.settings[DEFAULT_DETECTOR]
        name = wanted.detector.name
        may_turn = now.page == untouched.page and not self.is_detector_named
        is_untouched = now.active == untouched.settings.get(now.detector)
        if is_untouched and (may_turn or now.page == name) and wanted != now.active:
            session.update(now.with_page(name))
            session.edit(session.workspace.with_settings(wanted))
            whose = "as last time" if last else "as morphviz track does"
            session.informed.emit(f"The folder uses {wanted.detector.title}, {whose}.")

    def _last_settings(self) -> Settings | None:
        """A user's own detector is not run unasked, so it counts as none."""
        with suppress(MorphvizError):
            if self._folder.path and (place := self._place_of(self._folder.path)):
                last = read_workspace(place)
                return None if last.missing.settings else last.active
        return None

    def _place_of(self, folder: Path) -> Path | None:
        digest = hashlib.sha256(os.fsencode(os.path.realpath(folder))).hexdigest()
        return self._places and self._places / f"{digest[:16]}.json"

    def _note_place(self) -> None:
        """At each step, so that it also outlasts a crash."""
        session, folder = self._session, self._folder.path
        workspace, sound = session.workspace, session.workspace.recording.path
        place = folder, sound, workspace.active
        if not (self._place and self._was_listing and sound and folder and folder in sound.parents):
            return
        if place != self._noted and not session.is_dragging:
            self._noted = place
            self._set_offer("")
            with suppress(OSError, MorphvizError):  # a read-only home must not stop the work
                bare = workspace.opened_on(Recording(sound, workspace.recording.channel))
                for file in filter(None, (self._place, self._place_of(folder))):
                    file.parent.mkdir(parents=True, exist_ok=True)
                    save_workspace(file, replace(bare, folder=folder))
