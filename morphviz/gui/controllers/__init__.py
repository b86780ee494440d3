"""What each command does. A controller changes the session, and draws nothing."""

from PySide6.QtWidgets import QMainWindow

from morphviz.gui.controllers.appearance import Appearance
from morphviz.gui.controllers.classroom import Classroom
from morphviz.gui.controllers.corrector import Corrector
from morphviz.gui.controllers.documents import Documents
from morphviz.gui.controllers.editing import Editing
from morphviz.gui.controllers.exports import Exports
from morphviz.gui.controllers.fixes import Fixes
from morphviz.gui.controllers.folder_scores import FolderScores
from morphviz.gui.controllers.inspection import Inspection
from morphviz.gui.controllers.lesson_drafts import LessonDrafts
from morphviz.gui.controllers.lesson_editor import LessonEditor
from morphviz.gui.controllers.maps import Maps
from morphviz.gui.controllers.microphone import Microphone
from morphviz.gui.controllers.navigation import Navigation
from morphviz.gui.controllers.opener import WorkspaceOpener
from morphviz.gui.controllers.own_detectors import OwnDetectors
from morphviz.gui.controllers.playback import Playback
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.controllers.publisher import Publisher
from morphviz.gui.controllers.range_check import RangeCheck
from morphviz.gui.controllers.references import References
from morphviz.gui.controllers.saver import Saver
from morphviz.gui.controllers.scene_tasks import SceneTasks
from morphviz.gui.controllers.takes import Takes
from morphviz.gui.controllers.tracks import Tracks
from morphviz.gui.controllers.work_keeper import WorkKeeper
from morphviz.gui.controllers.worklist import Worklist
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session


class Controllers:
    """All of them, each made after those that it calls."""

    def __init__(self, window: QMainWindow, session: Session, preferences: Preferences) -> None:
        self.session, self.preferences = session, preferences
        ask = self.questions = Questions(window, lambda: preferences.folder)
        self.appearance = Appearance(window, session, preferences)
        self.navigation = Navigation(session, self.appearance)
        self.playback, self.scene_tasks = Playback(session), SceneTasks(session)
        self.exports = Exports(session, ask)
        self.references = References(session, ask)
        self.tracks, self.range_check = Tracks(session, ask, self.references), RangeCheck(session)
        self.takes = Takes(session, ask, preferences)
        keeper = self.work_keeper = WorkKeeper(session)
        self.saver = Saver(session, ask, preferences, self.takes, keeper)
        opener = self.opener = WorkspaceOpener(session, keeper, self.saver, self.takes)
        self.microphone = Microphone(session, ask, preferences, opener, self.takes)
        self.classroom = Classroom(session, opener, self.microphone, self.takes, self.playback)
        self.lesson_editor = LessonEditor(session, ask, self.saver, self.classroom, self.playback)
        self.publisher = Publisher(session, ask, self.exports, self.classroom)
        self.editing = Editing(session, ask, self.lesson_editor)
        self.own_detectors = OwnDetectors(session, ask, preferences)
        self.documents = Documents(
            session,
            ask,
            preferences,
            opener,
            self.references,
            self.lesson_editor,
            self.own_detectors,
            self.tracks,
        )
        self.lesson_drafts = LessonDrafts(
            session, ask, self.lesson_editor, self.documents, self.own_detectors.permitted
        )
        self.inspection = Inspection(session, opener, self.navigation, self.scene_tasks)
        self.fixes = Fixes(session, self.inspection)
        self.maps = Maps(session, ask, opener, self.scene_tasks)
        self.corrector = Corrector(session, ask, self.inspection, self.playback, self.references)
        self.folder_scores = FolderScores(session, ask, self.exports)
        self.worklist = Worklist(
            session,
            ask,
            preferences,
            self.folder_scores,
            opener,
            self.inspection,
            self.exports,
            keeper,
            self.own_detectors,
        )

    def offer_recovered(self) -> None:
        """What a crash, or yesterday's work on a folder, has left behind."""
        self.worklist.offer_to_go_on()
        self.lesson_drafts.offer_recovered()
        self.microphone.offer_recovered()

    def may_close(self) -> bool:
        """Takes come last, because discarding them cannot be cancelled by a later question."""
        self.microphone.stop()
        return (
            self.exports.finish()
            and self.lesson_editor.may_leave()
            and self.saver.may_close()
            and self.takes.may_close()
        )

    def close(self) -> None:
        self.microphone.stop()
        self.playback.stop()
        self.own_detectors.stop()
        self.lesson_drafts.discard()
        self.session.close()
