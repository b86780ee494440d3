"""The Export menu's commands.

Each works in the background, from the workspace as it is and never from an earlier picture.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from morphviz.detectors.declare import Marks, Settings
from morphviz.detectors.declare.detector import marks_stage
from morphviz.dsp import Array
from morphviz.engine.evidence import gather_evidence
from morphviz.engine.jobs import Job
from morphviz.errors import MorphvizError
from morphviz.files import exports
from morphviz.files.wave import write_wave
from morphviz.gui.dialogs.by_label import LabelTable, LabelTableDialog
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.plot.figure import Figure
from morphviz.gui.publish.figures import FORMATS, draw_figures, print_warning, write_drawn
from morphviz.gui.session import Session
from morphviz.scene.composer import Composer
from morphviz.scene.scene import Scene
from morphviz.scoring.doubt.model import doubted
from morphviz.workspace import by_label
from morphviz.workspace.analysed import AnalysedRecording
from morphviz.workspace.listening import stage_audio
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span

_LONGEST_STAGES_S = 600  # all stages of ten minutes take about a gigabyte
_CSV = {".csv": "CSV"}

# It returns a note if it had to keep a reference under another name.
Writer = Callable[[Job, Path, AnalysedRecording], str | None]


class Exports:
    def __init__(self, session: Session, ask: Questions) -> None:
        self._session, self._ask = session, ask
        self._folder: Path | None = None  # of the last export, since the next often belongs there
        self._under_way: list[Job] = []
        self._label_table = LabelTable()  # the last choice, since the next file needs the same

    def contour(self) -> None:
        settings, corrections = (
            self._session.workspace.active,
            self._session.workspace.recording.corrections,
        )

        def write(job: Job, path: Path, sound: AnalysedRecording) -> str | None:
            track = corrections.over(sound.analysis.track(settings, progress=job.report))
            kind = path.suffix[1:].lower()
            return exports.write_contour(
                path, track, sound.recording.duration, kind, bool(corrections)
            )

        kinds = _CSV | {".PitchTier": "Praat PitchTier", ".Pitch": "Praat Pitch"}
        tag = "corrected" if corrections else Path(settings.detector.name).name
        what = "corrected contour" if corrections else "contour"
        self._export(what, tag, kinds, write, bears_stress=not self._session.workspace.imported)

    def marks(self) -> None:
        settings = self._session.workspace.active

        def write(job: Job, path: Path, sound: AnalysedRecording) -> str | None:
            marks = sound.analysis.stage(settings, marks_stage(settings.detector))
            assert isinstance(marks, Marks)
            job.report(1)
            return exports.write_marks(path, marks.times, sound.recording.duration)

        kinds = {".PointProcess": "Praat PointProcess"}
        self._export("pitch marks", settings.detector.name, kinds, write)

    def by_label(self) -> None:
        session, workspace = self._session, self._session.workspace
        if not (self.is_sound_there() and session.loaded):
            return
        tiers, recording, imported = session.loaded.tiers, workspace.recording, workspace.imported
        names, last = [tier.name for tier in tiers], self._label_table
        if not (
            chosen := LabelTableDialog(self._ask.window, names, session.has_reference, last).ask()
        ):
            return
        self._label_table, tier, settings = chosen, tiers[chosen.tier], workspace.active

        def write(job: Job, path: Path, sound: AnalysedRecording) -> str | None:
            track = sound.analysis.track(settings, progress=job.report)
            if not chosen.has_errors:
                if chosen.has_doubt:
                    track = doubted(track, gather_evidence(sound.analysis, job.report))
                header = by_label.pitch_header(chosen.has_doubt, chosen.points)
                rows = list(
                    by_label.pitch_rows(
                        recording.name, tier, track, recording.corrections, chosen.points
                    )
                )
            elif reference := sound.recording.reference:
                by_label.require_intervals(tier, recording.name)
                errors = by_label.errors_by_label(
                    imported.track if imported else track, reference, tier
                )
                header, rows = by_label.error_table(settings.detector.name, errors)
            else:
                raise MorphvizError(f"{path.name} was not saved: there is no reference just now.")
            notes = by_label.tier_notes(tier, recording.name, sound.recording.duration)
            return " ".join(filter(None, [exports.write_table(path, header, rows), *notes]))

        tag = "errors-by-label" if chosen.has_errors else "by-label"
        self._export("table by label", tag, _CSV, write, bears_stress=not imported)

    def reference(self) -> None:
        def write(job: Job, path: Path, sound: AnalysedRecording) -> str | None:
            if sound.recording.reference is None:
                raise MorphvizError(f"{path.name} was not saved: there is no reference just now.")
            return exports.write_reference(path, sound.recording.reference)

        self._export("reference", "reference", _CSV, write, bears_stress=False)

    def stage(self, settings: Settings, name: str) -> None:
        span = self._span()

        def write(job: Job, path: Path, sound: AnalysedRecording) -> str | None:
            value = sound.analysis.stage(settings, name, *span(sound))
            assert value is not None
            job.report(0.5)
            return exports.write_stage_csv(path, value, name)

        if self._is_short_enough():
            self._export(f"stage{self._of_selection()}", name, _CSV, write)

    def all_stages(self) -> None:
        settings, span = self._session.workspace.on_page, self._span()

        def write(job: Job, path: Path, sound: AnalysedRecording) -> str | None:
            stages = sound.analysis.stages(settings, *span(sound))
            job.report(0.5)
            return exports.write_stages_npz(path, stages)

        if self._is_short_enough():
            what = f"all stages{self._of_selection()}"
            self._export(what, settings.detector.name, {".npz": "NumPy arrays"}, write)

    def waveform(self, settings: Settings, name: str) -> None:
        span = self._span()

        def write(job: Job, path: Path, sound: AnalysedRecording) -> None:
            audio = stage_audio(sound.analysis.signal, settings, name, span(sound))

            def chunks() -> Iterator[Array]:
                samples = 0
                for chunk in audio.chunks():
                    samples += len(chunk)
                    job.report(samples / audio.rate / span(sound).length)
                    yield chunk

            write_wave(path, chunks(), audio.rate)

        self._export(f"sound{self._of_selection()}", name, {".wav": "WAV"}, write)

    def figure(self, make: Callable[[Scene], Figure]) -> None:
        def save(path: Path, scene: Scene) -> None:
            figures = [make(scene)]
            drawn, note = draw_figures(path, figures), print_warning(path, figures)

            def write(_: Job) -> str | None:
                write_drawn(path, drawn)
                return note

            self.save(path, write)

        if self._session.loaded and (
            path := self.ask_by_recording("figure", self._session.workspace.page, FORMATS)
        ):
            self._with_final_scene(partial(save, path))

    def table(self, stem: str, write: Callable[[Path], str | None]) -> None:
        if path := self.ask_for_path("scores", stem, _CSV):
            self.save(path, lambda _: write(path))

    def map(self, shown: PanelChoice, of_cells: bool = False) -> None:
        """The error at each of its values; or what each cell shows, where that is more."""

        def save(path: Path, scene: Scene) -> None:
            if cells := next((p.plot.cells for p in scene.panels if p.shown == shown), None):
                table = cells.cell_table if of_cells and cells.cell_table else cells.table
                self.save(path, lambda job: exports.write_table(path, *table(job.report)))
            else:
                self._session.noticed.emit(f"{path.name} was not saved: the map is empty.")

        what = "cells" if of_cells else "errors"
        tag = "-".join([*(swept.name for swept in shown.over), what])
        if self.is_sound_there() and (
            path := self.ask_by_recording(f"the map's {what}", tag, _CSV)
        ):
            self._with_final_scene(partial(save, path))

    def copy_figure(self, make: Callable[[Scene], Figure]) -> None:
        def copy(scene: Scene) -> None:
            QGuiApplication.clipboard().setImage(make(scene).image())
            self._session.informed.emit("The figure is on the clipboard.")

        if self._session.loaded:
            self._with_final_scene(copy)

    def copy_snippet(self, write: Callable[[Workspace], str]) -> None:
        workspace = self._session.workspace
        if workspace.imported:
            self._session.noticed.emit("Another tool made this contour, so it has no settings.")
            return
        QGuiApplication.clipboard().setText(write(workspace))
        but = ", without your corrections" if workspace.recording.corrections else ""
        self._session.informed.emit(f"The settings are on the clipboard{but}.")
        if workspace.lab_voice or workspace.stress.description():
            self._session.noticed.emit(
                "The copy holds the settings, but neither the stress nor the voice lab; "
                "File ▸ Export ▸ Stage as sound saves what the detector hears."
            )

    def finish(self) -> bool:
        """Wait for what is being exported. False if that fails, so that the user gets to know."""
        jobs, outcomes = self._session.jobs, []
        while running := [job for job in self._under_way if job in jobs.running]:
            outcomes += [jobs.wait_for(job) for job in running]
        return all(outcomes)

    def is_sound_there(self) -> bool:
        if not self._session.is_read:
            self._session.noticed.emit("Wait until the whole recording is there.")
        return self._session.is_read

    def ask_by_recording(self, what: str, tag: str, kinds: Mapping[str, str]) -> Path | None:
        recording = self._session.workspace.recording
        path = self.ask_for_path(what, f"{recording.stem}-{tag}", kinds)
        if path and recording.path and path.resolve() == recording.path.resolve():
            self._session.noticed.emit(f"{path.name} is the open recording; choose another name.")
            return None
        return path

    def ask_for_path(self, what: str, stem: str, kinds: Mapping[str, str]) -> Path | None:
        folder = self._folder or self._ask.start_folder()
        if path := self._ask.save(f"Export {what}", folder / stem, kinds):
            self._folder = path.parent
        return path

    def save(self, path: Path, write: Callable[[Job], str | None], remark: str = "") -> None:
        def tell(note: str | None) -> None:
            self._session.look_at_files()
            self._session.informed.emit(f"Saved {path.name}{remark}.")
            if note:
                self._session.noticed.emit(note)

        self.start(f"Saving {path.name}", write, tell)

    def _export(
        self,
        what: str,
        tag: str,
        kinds: Mapping[str, str],
        write: Writer,
        bears_stress: bool = True,
    ) -> None:
        session = self._session
        stress = session.workspace.stress.description() if bears_stress else ""
        if not self.is_sound_there():
            return
        under, request = stress and f", with {stress}", session.request
        if path := self.ask_by_recording(what + under, tag + (stress and "-stressed"), kinds):
            self.save(path, lambda job: write(job, path, Composer().analysed(request)), under)

    def _with_final_scene(self, use: Callable[[Scene], None]) -> None:
        request = self._session.request
        if (scene := self._session.current_scene) and scene.is_complete:
            use(scene)
        else:
            self.start(
                "Completing the figure",
                lambda job: Composer().final_scene(request, job.report),
                use,
            )

    def start(self, title: str, work: Callable[[Job], object], done: Callable[..., None]) -> None:
        jobs = self._session.jobs
        self._under_way = [job for job in self._under_way if job in jobs.running]
        self._under_way.append(jobs.start(title, work, done))

    def _selection(self) -> Span | None:
        view = self._session.workspace.view
        return view.selection if view else None

    def _span(self) -> Callable[[AnalysedRecording], Span]:
        selection = self._selection()
        return lambda sound: selection or Span(0, sound.recording.duration)

    def _of_selection(self) -> str:
        return " of the selection" if self._selection() else ""

    def _is_short_enough(self) -> bool:
        if (
            self._selection() or Span(0, self._session.request.recording.duration)
        ).length > _LONGEST_STAGES_S:
            minutes = _LONGEST_STAGES_S // 60
            self._session.noticed.emit(f"Select up to {minutes} minutes to export stages.")
            return False
        return True
