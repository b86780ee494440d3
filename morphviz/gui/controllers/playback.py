"""Playing, with a playhead that every panel follows, and the silent sweep of the cursor."""

from collections.abc import Hashable
from dataclasses import replace
from enum import Enum

from PySide6.QtCore import QObject, QVariantAnimation, Signal

from morphviz.detectors.declare import Settings
from morphviz.engine.jobs import Job
from morphviz.gui.audio.player import Player
from morphviz.gui.session import Session
from morphviz.scene.scene import Scene
from morphviz.workspace import listening
from morphviz.workspace.listening import Audio, FindWaveforms, waveform_key
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.view import Span, View

_SWEEP_MS = 7000
_LEAD_S, _AUDITION_S = 0.3, 4  # around a corrected stretch, and at most


class Heard(Enum):
    RECORDING = "The recording"
    HUM = "The pitch as a hum"
    BOTH = "The hum against the voice"


class Playback(QObject):
    changed = Signal()
    swept = Signal()  # the cursor has begun to run

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.heard = Heard.RECORDING
        self.is_looping = False
        self._start = 0.0
        self._is_auditioning = False
        self._view_before: View | None = None
        # By page: its panels, and whether the contour was shown
        self._before_watching: dict[str, tuple[tuple[PanelChoice, ...], bool]] = {}
        self._preparing: Job | None = None
        self._player = Player(self)
        self._player.moved.connect(self._follow)
        self._player.ended.connect(self._end)
        self._sweep = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_SWEEP_MS)
        self._sweep.valueChanged.connect(self._sweep_to)
        self._audible: dict[Hashable, list[str]] = {}
        self._searched: object = None
        self._unknown: FindWaveforms | None = None
        self._waveforms = session.latest(lambda: self._unknown, self._note_waveforms)
        session.scene_ready.connect(self._find_waveforms)
        session.opened.connect(self.stop)
        session.opened.connect(self._before_watching.clear)

    @property
    def is_playing(self) -> bool:
        return self._player.is_playing or self._preparing in self._session.jobs.running

    def audible_stages(self, settings: Settings) -> list[str]:
        """For the page and its panels. They are found out before a menu asks."""
        return self._audible.get(waveform_key(settings), [])

    def toggle(self) -> None:
        if self.is_playing:
            self.stop()
        else:
            self.play(self.heard)

    def toggle_looping(self) -> None:
        self.is_looping = not self.is_looping
        if self.is_playing:
            self.play(self.heard)
        self.changed.emit()

    def play(self, heard: Heard) -> None:
        self.heard = heard
        if not (scene := self._scene()):
            return
        span, workspace = self._span(scene), self._session.workspace
        sound = self._session.loaded.sound if self._session.loaded else None
        if heard is not Heard.RECORDING:
            audio = self._hum(scene, span, with_voice=heard is Heard.BOTH)
        elif sound and not workspace.stress.description():
            audio = listening.recording_audio(sound, span)
        else:
            audio = listening.signal_audio(scene.recording.signal, span)
        self._begin(audio, span)

    def play_stage(self, settings: Settings, name: str) -> None:
        if not (scene := self._scene()):
            return
        signal, span = scene.recording.signal, self._span(scene)
        self._preparing = self._session.jobs.start(
            "",
            lambda _: listening.stage_audio(signal, settings, name, span),  # it runs the stages
            lambda audio: self._begin(listening.no_louder_than(signal, audio), span),
            purpose="playing",
        )

    def audition(self, stretch: Span) -> None:
        """Hum a corrected stretch against the voice. The view stays, as the user works on."""
        if self._player.is_playing and not self._is_auditioning:
            if self.is_looping and self.heard is not Heard.RECORDING:
                self.play(self.heard)
        elif scene := self._scene():
            span = Span(stretch.start - _LEAD_S, stretch.end + _LEAD_S)
            span = Span(
                max(span.start, 0),
                min(span.end, span.start + _AUDITION_S, scene.recording.duration),
            )
            self._is_auditioning = True
            self._player.play(*self._hum(scene, span, with_voice=True))
            self.changed.emit()

    def stop(self) -> None:
        """The cursor stays where the sound stopped, so that this moment can be looked at."""
        self._view_before = None
        self._session.jobs.abandon("playing")
        self._sweep.stop()
        self._player.stop()

    def toggle_sweep(self) -> None:
        """Slide the cursor, and with it every animation, across the detail span."""
        if self._sweep.state() == QVariantAnimation.State.Running:
            self.stop()
        else:
            self.sweep()

    def sweep(self) -> None:
        self.stop()
        self._sweep.start()
        self.swept.emit()

    def toggle_watching(self) -> None:
        """Run the page's animated panels in place of the others, or bring those back."""
        self.stop()
        session, now = self._session, self._session.workspace
        if now.is_watching:
            panels, shows_contour = self._before_watching.pop(now.page, (now.usual_panels, True))
            kept = tuple(shown for shown in panels if now.has(shown.pipeline))
            session.update(replace(now.with_panels(kept), shows_contour=shows_contour))
            session.move(lambda view: view.run_to(0.5))  # to the frame that was watched
        elif now.animated_panels:
            self._before_watching[now.page] = now.chosen_panels, now.shows_contour
            session.update(now.watching())
            session.move(lambda view: view.centred_on(view.cursor))
            self._sweep.start()

    def _find_waveforms(self, scene: Scene) -> None:
        workspace = scene.request.workspace
        state = workspace.settings, workspace.page, workspace.panels
        if self._session.is_dragging or state == self._searched:
            return
        self._searched = state
        panels = (shown for shown in workspace.chosen_panels if shown.declaration)
        every = (workspace.on_page, *map(workspace.settings_of, panels))
        if unknown := [each for each in every if waveform_key(each) not in self._audible]:
            self._unknown = FindWaveforms.of(*unknown)
            self._waveforms.start()

    def _note_waveforms(self) -> None:
        self._audible |= self._waveforms.last or {}

    def _scene(self) -> Scene | None:
        self._session.jobs.abandon("playing")
        return None if self._session.is_live or self._session.has_failed else self._session.scene

    def _hum(self, scene: Scene, span: Span, with_voice: bool) -> Audio:
        now = self._session.workspace
        return listening.hum_audio(
            scene.recording.signal, now.active, now.recording.corrections, span, with_voice
        )

    def _span(self, scene: Scene) -> Span:
        view = self._session.workspace.view or scene.view
        to_the_end = Span(view.range.start, scene.recording.duration)
        return view.selection or (view.range if self.is_looping else to_the_end)

    def _begin(self, audio: Audio, span: Span) -> None:
        self._sweep.stop()
        if not self._player.is_playing or self._is_auditioning:
            self._view_before = self._session.workspace.view
        self._start, self._is_auditioning = span.start, False
        self._player.play(audio.chunks, audio.rate, self.is_looping)
        self.changed.emit()

    def _follow(self, seconds: float) -> None:
        if not self._is_auditioning:
            self._session.move(lambda view: view.centred_on(self._start + seconds))

    def _sweep_to(self, share: float) -> None:
        self._session.move(lambda view: view.run_to(share))

    def _end(self, failure: str) -> None:
        if before := self._view_before:
            self._session.move(lambda view: replace(before, selection=view.selection))
        self._view_before = None
        if failure and not self._is_auditioning:  # nobody asked for that sound
            self._session.noticed.emit(failure)
        self.changed.emit()
