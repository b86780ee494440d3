"""Recording with live stages, and opening a take."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.engine import signal as analysis_signal
from morphviz.files.takes import claim_take, unsaved_takes
from morphviz.gui.audio.devices import microphones
from morphviz.gui.audio.recorder import Recorder
from morphviz.gui.controllers.opener import WorkspaceOpener
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.controllers.takes import Takes, count_in_words
from morphviz.gui.dialogs.questions import DISCARD, Questions
from morphviz.gui.session import Session
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span, View

_LIVE = Path("Recording…")  # stands for the take until it is whole
_LIVE_RANGE_S = 4.0
_LIVE_DETAIL_S = 0.06


class Microphone(QObject):
    changed = Signal()

    def __init__(
        self,
        session: Session,
        ask: Questions,
        preferences: Preferences,
        opener: WorkspaceOpener,
        takes: Takes,
    ) -> None:
        super().__init__(session)
        self._session, self._ask, self._preferences = session, ask, preferences
        self._opener, self._takes = opener, takes
        self._before: Workspace | None = None  # what was open, once the live view has replaced it
        self.recorder = Recorder(self)
        self.recorder.grew.connect(self._show_live)
        self.recorder.finished.connect(self._finish)

    @property
    def is_on(self) -> bool:
        return self.recorder.is_recording

    def toggle(self) -> None:
        if self.is_on:
            self.stop()
        else:
            self._session.cleared.emit()
            chosen = self._preferences.text("microphone")
            self.recorder.start(next((m for m in microphones() if m.id == chosen), None))
            self.changed.emit()

    def stop(self) -> None:
        self.recorder.stop()

    def choose_microphone(self, identifier: str) -> None:
        self._preferences["microphone"] = identifier

    def open_take(self, take: Path) -> None:
        if take != self._session.workspace.recording.path:
            self._opener.open(self._opener.on(Recording(take)))

    def offer_recovered(self) -> None:
        """Takes from a crash, or that were kept for later."""
        if recovered := [take for take in unsaved_takes() if claim_take(take)]:
            self._takes.add(*reversed(recovered))
            question = (
                f"{count_in_words(recovered)} from last time can be opened, "
                "now or from File ▸ Unsaved takes."
            )
            answer = self._ask.choice(question, ["Open", DISCARD, "Later"])
            if answer == "Open":
                self.open_take(recovered[0])
            elif answer == DISCARD:
                self._takes.discard(recovered)

    def _show_live(self, signal: analysis_signal.Signal) -> None:
        session, now = self._session, signal.duration
        last = session.workspace.view if session.is_live else None  # the user may have zoomed it
        length = last.range.length if last else _LIVE_RANGE_S
        end = max(now, length)
        detail = Span(now - (last.detail.length if last else _LIVE_DETAIL_S), now)
        view = View(Span(end - length, end), detail, detail.centre).within(end)
        loaded = LoadedRecording(signal=signal, duration=end)
        if session.is_live:
            session.set_loaded(loaded, replace(session.workspace, view=view))
        else:
            self._before, session.is_live = session.workspace, True
            self._opener.open_live(replace(self._opener.on(Recording(_LIVE)), view=view), loaded)

    def _finish(self, take: Path | None, failure: str) -> None:
        session, before = self._session, self._before
        self._before, session.is_live = None, False
        if take:
            self._takes.add(take)
        if take and before and session.loaded:
            session.rename(take, session.loaded)  # the live view stays until the take is read
            self._opener.open(replace(session.workspace, view=None))
        elif take:
            self.open_take(take)
        elif before:
            self._opener.open(replace(before, settings=session.workspace.settings))
        if failure:
            session.noticed.emit(failure)
        self.changed.emit()
