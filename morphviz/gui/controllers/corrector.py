"""The commands that correct the contour. Each can be undone, and is heard at once."""

from collections.abc import Callable
from functools import partial

import numpy as np

from morphviz.contour import Reference, Track
from morphviz.detectors.declare import Settings
from morphviz.detectors.parts.path import Candidates
from morphviz.dsp import FRAME_RATE, Array
from morphviz.engine.analysis import Analysis
from morphviz.engine.evidence import offered_candidates
from morphviz.engine.jobs import Job
from morphviz.errors import MorphvizError
from morphviz.files.exports import write_reference
from morphviz.gui.controllers.inspection import Inspection
from morphviz.gui.controllers.playback import Playback
from morphviz.gui.controllers.references import References
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session
from morphviz.scene.overlays import LONGEST_CHOICE_S
from morphviz.scoring.doubt.stretches import Stretch
from morphviz.workspace import correcting
from morphviz.workspace.corrections import Corrections, frames_in
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.view import Span

Change = Callable[[Array, int], Array]  # from the present pitches and their first frame


class Corrector:
    def __init__(
        self,
        session: Session,
        ask: Questions,
        inspection: Inspection,
        playback: Playback,
        references: References,
    ) -> None:
        self._session, self._ask, self._references = session, ask, references
        self._inspection, self._playback = inspection, playback
        self.is_heard = True

    @property
    def span(self) -> Span | None:
        """What a command corrects: the selection, or else the failure at the cursor."""
        view, finding = self._session.workspace.view, self._inspection.at_cursor
        if view and view.selection:
            return view.selection
        return Span(finding.start, finding.end) if finding else None

    @property
    def proposed(self) -> Stretch | None:
        finding = self._inspection.at_cursor
        return finding.source if finding and isinstance(finding.source, Stretch) else None

    @property
    def can_revert(self) -> bool:
        recording = self._session.workspace.recording
        return bool(recording.corrections or recording.confirmed)

    def toggle_hearing(self) -> None:
        self.is_heard = not self.is_heard

    def accept(self) -> None:
        if stretch := self.proposed:
            self._put(stretch.first, stretch.might_be)
        else:
            self._session.noticed.emit("No pitch is proposed here; N goes to the next doubt.")

    def confirm(self) -> None:
        """Mark the pitches as right. There is nothing new to hear, so the next doubt follows."""
        self._change(lambda f0, _: f0, put=self._put_confirmed)

    def move_octaves(self, octaves: int) -> None:
        self._change(lambda f0, _: correcting.by_octaves(f0, octaves))

    def unvoice(self) -> None:
        self._change(lambda f0, _: np.full(len(f0), np.nan))

    def take_from(self, settings: Settings) -> None:
        self._change(lambda f0, _: f0, settings)

    def take_candidate(self, time: float, pitch: float) -> None:
        """Follow the drawn candidates that lead through this one."""
        if (scene := self._session.scene) and (candidates := scene.overlays.candidates):
            frame = round(time * FRAME_RATE)
            self._change(lambda f0, first: correcting.through(f0, first, candidates, frame, pitch))

    def step_candidate(self, direction: int) -> None:
        """Follow the next candidate above or below the pitch at the cursor."""
        session, span = self._session, self._usable_span()
        if span is None or session.scene is None:
            return
        if span.length > LONGEST_CHOICE_S:
            session.noticed.emit(f"Select up to {LONGEST_CHOICE_S} s to follow a candidate.")
            return
        signal, view = session.scene.recording.signal, session.workspace.view or session.scene.view
        cursor = round((view.cursor if span.holds(view.cursor) else span.centre) * FRAME_RATE)

        def follow(candidates: Candidates, f0: Array, first: int) -> Array:
            frame = min(max(cursor, first), first + len(f0) - 1)
            here = candidates.at(frame / FRAME_RATE)
            pitch = correcting.next_candidate(here, f0[frame - first], direction)
            return correcting.through(f0, first, candidates, frame, pitch)

        self._start(
            lambda _: offered_candidates(Analysis(signal), *span),
            lambda candidates: self._change(partial(follow, candidates), span=span),
        )

    def revert(self) -> None:
        """In the selection, or else all."""
        workspace, span = self._session.workspace, self.span
        corrections, confirmed = (
            made.without(frames_in(span)) if span else Corrections()
            for made in (workspace.recording.corrections, workspace.recording.confirmed)
        )
        self._session.edit(
            workspace.with_recording_changed(corrections=corrections, confirmed=confirmed)
        )

    def make_reference(self) -> None:
        """It becomes a file, so that no slider moves it, and `evaluate` finds it too."""
        session, scene, workspace = self._session, self._session.scene, self._session.workspace
        if not (scene and session.is_read and workspace.recording.path):
            session.noticed.emit("A contour can become the reference once its recording is there.")
            return
        stem = workspace.recording.path.with_suffix(".f0")
        if not (path := self._ask.save("Save as a reference", stem, {".csv": "CSV"})):
            return

        def write(job: Job) -> str | None:
            found = Analysis(scene.recording.signal).track(workspace.active, progress=job.report)
            f0 = workspace.recording.corrections.over(found).f0.round(2)
            return write_reference(path, Reference(found.times, f0, np.ones(len(f0), bool)))

        def adopt(note: str | None) -> None:
            session.look_at_files()
            self._references.choose(ReferenceChoice("file", path))
            (session.noticed if note else session.informed).emit(note or f"Saved {path.name}.")

        self._start(write, adopt, f"Saving {path.name}")

    def _usable_span(self) -> Span | None:
        if not self._session.is_read:
            self._session.noticed.emit("Wait until the whole recording is there.")
        elif (span := self.span) and frames_in(span):
            return span
        else:
            self._session.noticed.emit("First drag over a stretch of the contour, or press N.")
        return None

    def _change(
        self,
        change: Change,
        settings: Settings | None = None,
        span: Span | None = None,
        put: Callable[[int, Array], None] | None = None,
    ) -> None:
        """With `settings`, `change` gets that detector's pitches and not the corrected ones."""
        session, scene = self._session, self._session.scene
        span = span or self._usable_span()
        if span is None or scene is None:
            return
        source, frames = settings or session.workspace.active, frames_in(span)

        def apply(track: Track) -> None:
            start = frames.start - round(track.times[0] * FRAME_RATE)
            part = Track(*(array[start : start + len(frames)] for array in (track.times, track.f0)))
            present = part if settings else session.workspace.recording.corrections.over(part)
            try:
                (put or self._put)(frames.start, change(present.f0, frames.start))
            except MorphvizError as error:
                session.informed.emit(str(error))

        shown = scene.request.workspace
        if scene.track and (shown.active, shown.stress) == (source, session.workspace.stress):
            apply(scene.track)
        else:
            self._start(
                lambda job: Analysis(scene.recording.signal).track(source, *span, job.report), apply
            )

    def _start(
        self, work: Callable[[Job], object], done: Callable[..., None], title: str = "Correcting"
    ) -> None:
        session, loaded = self._session, self._session.loaded

        def if_still_open(result: object) -> None:
            if session.loaded and loaded and session.loaded.signal is loaded.signal:
                done(result)

        session.jobs.start(title, work, if_still_open)

    def _put_confirmed(self, first: int, f0: Array) -> None:
        workspace, was_doubt = self._session.workspace, self.proposed is not None
        confirmed = workspace.recording.confirmed.with_pitches(first, f0)
        self._session.edit(workspace.with_recording_changed(confirmed=confirmed))
        if was_doubt and self._inspection.open_count:
            self._inspection.step(1)

    def _put(self, first: int, f0: Array) -> None:
        workspace = self._session.workspace
        corrections = workspace.recording.corrections.with_pitches(first, f0)
        self._session.edit(workspace.with_recording_changed(corrections=corrections))
        if self.is_heard:
            self._playback.audition(Span(first / FRAME_RATE, (first + len(f0)) / FRAME_RATE))
