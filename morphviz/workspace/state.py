"""A recording, the settings and the view of them, as one frozen value.

The window shows one, a file stores one, a lesson's step sets one, and a figure draws one.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from morphviz.detectors.declare import Axis, Detector, Pipeline, Setting, Settings
from morphviz.detectors.declare.pitch_range import PITCH_RANGE
from morphviz.engine.stress import STRESS, Stress
from morphviz.exhibits import EXHIBITS, VOICE_LAB
from morphviz.workspace.display import Display
from morphviz.workspace.missing import MissingDetectors
from morphviz.workspace.pages import (
    COMPARE,
    DECLARED,
    FIRST_DETECTORS,
    OPENING_DETECTOR,
    WAVEFORM,
    PanelChoice,
    rebound,
)
from morphviz.workspace.panel_kinds import SCORED_CONTOUR
from morphviz.workspace.recording import Recording
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.tracks import ImportedContour
from morphviz.workspace.view import View
from morphviz.workspace.work import Work

SHARED_PARAMETERS = ("fmin", "fmax")

_USUAL_RANGE = {name: parameter.default for name, parameter in PITCH_RANGE.items()}


def default_settings() -> dict[str, Settings]:
    return {name: declared.preset() for name, declared in DECLARED.items()}


def pitch_range(settings: Settings) -> dict[str, Setting]:
    return {name: settings[name] for name in SHARED_PARAMETERS if name in settings}


def is_method_changed(changes: Mapping[str, Setting]) -> bool:
    """Whether these changes leave a preset. The pitch range describes the voice, so it does not."""
    return bool(changes.keys() - set(SHARED_PARAMETERS))


@dataclass(frozen=True)
class Pin:
    """The settings of a second analysis, whose curves are drawn as ghosts."""

    settings: Mapping[str, Settings]
    stress: Stress | None = None  # None follows the workspace's
    recording: Recording | None = None  # the one that was open before; a map keeps its curve


@dataclass(frozen=True)
class Workspace:
    recording: Recording = field(default_factory=Recording)
    page: str = OPENING_DETECTOR
    detector: str = OPENING_DETECTOR  # whose contour is shown, also on a page that has none
    settings: Mapping[str, Settings] = field(default_factory=default_settings)
    stress: Stress = field(default_factory=Stress)
    pin: Pin | None = None
    view: View | None = None  # None opens on a steady vowel
    folder: Path | None = None  # the recordings of the sorted-success panel; None is the examples
    panels: Mapping[str, tuple[PanelChoice, ...]] = field(default_factory=dict)  # if not the usual
    enlarged: PanelChoice | None = None
    shows_contour: bool = True
    shows_diagram: bool = False
    needs_reference: bool = False  # a recording that has none is scored against an estimate
    display: Display = field(default_factory=Display)
    missing: MissingDetectors = field(default_factory=MissingDetectors)

    @property
    def active(self) -> Settings:
        """The settings that give the contour."""
        return self.settings[self.detector]

    @property
    def on_page(self) -> Settings:
        """The settings whose stages and sliders are in view."""
        return self.settings.get(self.page, self.active)

    @property
    def imported(self) -> ImportedContour | None:
        """The contour that is shown, if another tool made it."""
        return self.recording.contour(self.detector)

    @property
    def lab_voice(self) -> Settings | None:
        """The voice lab's settings, if they make the sound."""
        return None if self.recording.path else self.settings[VOICE_LAB.name]

    @property
    def notes(self) -> list[str]:
        """What a stored workspace named, and cannot be shown."""
        lost = {each.name: each.path for each in self.recording.unreadable_contours}
        missing = {**self.missing.settings, **self.missing.pinned}
        return [self.missing.note(name) for name in missing if name not in lost] + [
            f"{path} cannot be read, so it is not shown." for path in lost.values()
        ]

    @property
    def chosen_panels(self) -> tuple[PanelChoice, ...]:
        return self.panels.get(self.page, self.usual_panels)

    @property
    def usual_panels(self) -> tuple[PanelChoice, ...]:
        if self.page == COMPARE:
            rows = self._compare_rows()
            return tuple(row for row in rows if row.own or row.detector in FIRST_DETECTORS)
        page = self.on_page.detector
        return tuple(PanelChoice.of(page, panel.key) for panel in page.panels if not panel.optional)

    @property
    def animated_panels(self) -> tuple[PanelChoice, ...]:
        """Those that show this page's algorithm at work, while the cursor runs."""
        panels = () if self.page == COMPARE else self.on_page.detector.panels
        return tuple(PanelChoice.of(self.on_page.detector, p.key) for p in panels if p.animated)

    @property
    def is_watching(self) -> bool:
        return bool(self.chosen_panels) and self.chosen_panels == self.animated_panels

    @property
    def holds_frame(self) -> bool:
        """Whether an animation of one frame is in view, so that the frame must not move on."""
        panels = (shown.declaration for shown in self.visible_panels())
        return any(panel and panel.animated and panel.x is not Axis.TIME for panel in panels)

    @property
    def resting_share(self) -> float:
        """How far an animation has run in a still picture. A search shows its period at the end."""
        panels = (shown.declaration for shown in self.visible_panels())
        return 1 if any(p and p.animated and p.x is Axis.PERIOD for p in panels) else 0.5

    @property
    def detectors(self) -> dict[str, Detector]:
        """The installed ones, then those that only this workspace has. No exhibits."""
        pipelines = ((name, settings.detector) for name, settings in self.settings.items())
        return {name: each for name, each in pipelines if isinstance(each, Detector)}

    def has(self, pipeline: Pipeline) -> bool:
        """False for a user's detector that has been closed, or has a newer version."""
        return pipeline.name in self.settings and self.settings[pipeline.name].detector is pipeline

    def _compare_rows(self) -> list[PanelChoice]:
        return [PanelChoice.of(each, SCORED_CONTOUR.key) for each in self.detectors.values()]

    @property
    def searched_reference(self) -> ReferenceChoice:
        """The choice, with its range widened to where Fmin or Fmax go beyond the usual one."""
        choice = self.recording.reference
        if choice.kind == "none" and self.needs_reference and self.recording.path:
            choice = ReferenceChoice.stand_in()
        if choice.kind not in ("channel", "detector"):
            return choice
        return choice.widened(
            *(self.active.get(name, usual) for name, usual in _USUAL_RANGE.items())
        )

    def with_recording(self, recording: Recording) -> "Workspace":
        """Nothing else changes, but that each imported contour has its page and no other has."""
        workspace, before = replace(self, recording=recording), self.recording
        staying = recording.contour_names
        for name in before.contour_names:
            if name not in staying:
                missing = workspace.missing.without(name)
                workspace = replace(workspace.without_detector(name), missing=missing)
        for contour in recording.contours:
            if not workspace.has(contour.page):
                workspace = workspace.with_detector(contour.page)
        return workspace

    def with_recording_changed(self, **changes: Any) -> "Workspace":
        return self.with_recording(replace(self.recording, **changes))

    def with_work(self, work: Work) -> "Workspace":
        return replace(self, recording=self.recording.with_work(work))

    def with_contour(self, contour: ImportedContour) -> "Workspace":
        """On its page."""
        return self.with_recording(self.recording.with_contour(contour)).with_page(contour.name)

    def opened_on(self, recording: Recording) -> "Workspace":
        """The same settings and panels, with another recording: unstressed, and unzoomed."""
        if recording.path:
            reference = self.recording.reference.carried_to(recording.reference)
            recording = replace(recording, reference=reference)
        moved = self.on_recording_of(Workspace(recording))
        # A pinned stress of None would let the ghosts follow a new one.
        pin = moved.pin and replace(moved.pin, stress=moved.pin.stress and Stress())
        now = self.recording
        if pin and now.path and now.path != recording.path:
            pin = replace(pin, recording=Recording(now.path, now.channel, now.reference))
        return replace(moved, stress=Stress(), pin=pin, display=self.display.unzoomed())

    def on_recording_of(self, other: "Workspace") -> "Workspace":
        """These settings and panels, with the other's recording and its view of that."""
        leaves_lab = other.recording.path is not None and self.page == VOICE_LAB.name
        picture = self.with_page(self.detector) if leaves_lab else self
        return replace(picture.with_recording(other.recording), view=other.view)

    def with_edits_of(self, other: "Workspace") -> "Workspace":
        """With all that undo restores. A user's detector may have come, gone or changed since."""
        shared, settings = pitch_range(other.active), {}
        for name, now in self.settings.items():
            then = other.settings.get(name, now).carried_to(now.detector)
            settings[name] = then if name in DECLARED else then.changed(shared)
        return replace(self.with_work(other.recording.work), settings=settings, stress=other.stress)

    def with_detector(self, detector: Detector) -> "Workspace":
        """With one more, or another version of one. Values, pin and panels carry over."""
        name, missing, pin = detector.name, self.missing, self.pin
        if before := self.settings.get(name):
            settings = before.carried_to(detector)
        else:
            settings = detector.preset().changed_where_valid(missing.settings.get(name, {}))
            if name in missing.settings or pitch_range(self.active) != _USUAL_RANGE:
                settings = settings.changed(pitch_range(self.active))
        if pin:
            then = pin.settings.get(name, settings).carried_to(detector)
            then = then.changed_where_valid(missing.pinned.get(name, {}))
            then = then.changed(pitch_range(pin.settings[OPENING_DETECTOR]))
            pin = replace(pin, settings={**pin.settings, name: then})
        panels = {page: rebound(row, name, detector) for page, row in self.panels.items()}
        if before and name in panels:  # a stage that the user has just written should show
            usual = (p.key for p in detector.panels if not p.optional)
            new = (key for key in usual if key not in before.detector.panel)
            panels[name] += tuple(PanelChoice.of(detector, key) for key in new)
        if not before and COMPARE in panels:
            panels[COMPARE] += (PanelChoice.of(detector, SCORED_CONTOUR.key),)
        enlarged = rebound((self.enlarged,) if self.enlarged else (), name, detector)
        return replace(
            self.with_settings(settings),
            pin=pin,
            panels=panels,
            enlarged=next(iter(enlarged), None),
            missing=missing.without(name),
        )

    def without_detector(self, name: str) -> "Workspace":
        def others(settings: Mapping[str, Settings]) -> dict[str, Settings]:
            return {other: each for other, each in settings.items() if other != name}

        now = self.with_page(OPENING_DETECTOR) if self.page == name else self
        return replace(
            now,
            detector=OPENING_DETECTOR if now.detector == name else now.detector,
            settings=others(now.settings),
            pin=now.pin and replace(now.pin, settings=others(now.pin.settings)),
            panels={p: rebound(row, name, None) for p, row in now.panels.items() if p != name},
            enlarged=None if now.enlarged and now.enlarged.detector == name else now.enlarged,
        )

    @property
    def in_use(self) -> set[str]:
        """The detectors and exhibits whose settings decide the picture."""
        names = {self.detector, self.page, *(shown.detector for shown in self.chosen_panels)}
        names |= set(filter(None, [self.recording.reference.estimator]))
        return (names if self.recording.path else names | {VOICE_LAB.name}) - {COMPARE}

    def settings_of(self, shown: PanelChoice) -> Settings:
        settings = self.settings[shown.detector]
        return settings.changed(dict(shown.changes)) if shown.changes else settings

    def visible_panels(self) -> tuple[PanelChoice, ...]:
        """The chosen panels whose stages are switched on, or the enlarged one alone."""
        if self.display.checking:
            return (PanelChoice.of(self.active.detector, WAVEFORM.key),)
        visible = tuple(shown for shown in self.chosen_panels if self.is_available(shown))
        return (self.enlarged,) if self.enlarged and self.enlarged in visible else visible

    def is_available(self, shown: PanelChoice) -> bool:
        panel, settings = shown.declaration, self.settings_of(shown)
        if panel is None:
            return True
        return settings.is_on(panel.stage) and (panel.when is None or panel.when(settings))

    def panel_of(self, stage: str) -> PanelChoice | None:
        """A panel that shows a stage: its own first, then one in view, then a usual one."""
        detector, chosen = self.on_page.detector, self.chosen_panels
        offered = {
            PanelChoice.of(detector, panel.key): panel
            for panel in detector.panels
            if stage in (panel.stage, *panel.also, *(layer.source for layer in panel.layers))
        }
        return min(
            filter(self.is_available, offered),
            key=lambda s: (offered[s].stage != stage, s not in chosen, offered[s].optional),
            default=None,
        )

    @property
    def as_pinned(self) -> "Workspace | None":
        """The workspace that the ghost curves show."""
        if (pin := self.pin) is None:
            return None
        return replace(self, settings=pin.settings, stress=pin.stress or self.stress, pin=None)

    def with_pin(self, is_on: bool) -> "Workspace":
        return replace(self, pin=Pin(self.settings, self.stress) if is_on else None)

    def with_page(self, page: str) -> "Workspace":
        detector = page if page in self.detectors else self.detector
        moved = replace(self, page=page, detector=detector, enlarged=None)
        is_done_watching = self.is_watching and not moved.is_watching
        return replace(moved, shows_contour=True) if is_done_watching else moved

    def with_settings(self, settings: Settings) -> "Workspace":
        """New settings for one detector. The others follow its Fmin and Fmax."""
        shared = pitch_range(settings)
        follows = any(self.active[name] != value for name, value in shared.items())
        others = {
            name: other.changed(shared) if follows and name not in EXHIBITS else other
            for name, other in self.settings.items()
        }
        return replace(self, settings=others | {settings.detector.name: settings})

    def with_values(self, owner: str, changes: Mapping[str, object]) -> "Workspace":
        """Change parameters of a detector, or of the stress."""
        if owner == STRESS:
            return replace(self, stress=self.stress.changed(changes))
        return self.with_settings(self.settings[owner].changed(changes))

    def with_preset(self, detector: str, preset: str) -> "Workspace":
        """A preset keeps the pitch range, which describes the voice and not the method."""
        now = self.settings[detector]
        return self.with_settings(now.detector.preset(preset).changed(pitch_range(now)))

    def with_reset(self, detector: str) -> "Workspace":
        """Back to the nearest preset, Fmin and Fmax included."""
        now = self.settings[detector]
        return self.with_settings(now.detector.preset(now.nearest_preset()[0]))

    def with_panel(self, shown: PanelChoice, is_shown: bool) -> "Workspace":
        chosen = [other for other in self.chosen_panels if other != shown]
        if is_shown:
            order = self.offered_panels()
            earlier = order[: order.index(shown)] if shown in order else chosen
            place = max((chosen.index(o) + 1 for o in earlier if o in chosen), default=0)
            chosen.insert(place, shown)
        return self.with_panels(tuple(chosen)).with_checking(False)

    def with_checking(self, is_on: bool) -> "Workspace":
        """The chosen panels are kept, for when it ends."""
        display = replace(self.display, checking=is_on)
        return replace(self, display=display, shows_contour=self.shows_contour or is_on)

    def watching(self) -> "Workspace":
        """With the animated panels alone, and the contour out of their way."""
        return replace(self.with_panels(self.animated_panels), shows_contour=False)

    def with_waveform(self) -> "Workspace":
        """With a waveform on top, unless one is in view."""
        panels = filter(None, (shown.declaration for shown in self.visible_panels()))
        if any(
            (panel.x, panel.y, panel.wide) == (Axis.TIME, WAVEFORM.y, False) for panel in panels
        ):
            return self
        waveform = PanelChoice.of(self.active.detector, WAVEFORM.key)
        return self.with_panels((waveform, *self.chosen_panels))

    def without_waveforms(self) -> "Workspace":
        """Without the panels that `with_waveform` has added, on any page."""
        return self._without(lambda shown: shown.declaration is WAVEFORM)

    def without_maps(self) -> "Workspace":
        return self._without(lambda shown: bool(shown.over))

    def _without(self, is_unwanted: Callable[[PanelChoice], bool]) -> "Workspace":
        panels = self.panels
        for page, chosen in self.panels.items():
            kept = tuple(shown for shown in chosen if not is_unwanted(shown))
            if kept != chosen:
                panels = replace(self, page=page, panels=panels).with_panels(kept).panels
        is_gone = self.enlarged and is_unwanted(self.enlarged)
        return replace(self, panels=panels, enlarged=None if is_gone else self.enlarged)

    def with_panels(self, chosen: tuple[PanelChoice, ...]) -> "Workspace":
        """These panels on the present page."""
        panels = {**self.panels, self.page: chosen}
        if chosen == self.usual_panels:
            del panels[self.page]
        changed = replace(self, panels=panels, enlarged=None)
        return changed if chosen == self.chosen_panels else changed.with_checking(False)

    def offered_panels(self) -> list[PanelChoice]:
        """Every panel of this page, in its place, then those that a lesson has added."""
        page = self.on_page.detector
        if self.page == COMPARE:
            own = self._compare_rows()
        else:
            own = [PanelChoice.of(page, panel.key) for panel in page.panels]
        return own + [shown for shown in self.chosen_panels if shown not in own]
