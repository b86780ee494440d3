"""The sliders of a detector, of the voice lab and of the stress, tied to the session."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QToolButton, QWidget

from morphviz.contour import estimate_at
from morphviz.detectors.declare import PRESETS, Parameter
from morphviz.detectors.parts import denoising
from morphviz.engine.stress import STRESS, Stress
from morphviz.errors import MorphvizError
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import button, column, label, named, row
from morphviz.gui.widgets.sidebar.controls import Control, control_for
from morphviz.gui.widgets.sidebar.strips import StripFiller
from morphviz.scene.scene import Scene
from morphviz.workspace.snippets import has_presets
from morphviz.workspace.state import is_method_changed

# Refinements, although both presets have them alike
_AGAINST_NOISE = {"fitted", *(parameter.name for parameter in denoising.PARAMETERS)}


class BoundControls(QWidget):
    """One control a parameter. They change the workspace, and follow it."""

    noise_wanted = Signal()  # the user has chosen "file" as the stress's noise

    def __init__(self, session: Session, owner: str, parameters: Iterable[Parameter]) -> None:
        """`owner` is a detector, or `STRESS`."""
        super().__init__()
        self._session, self._owner = session, owner
        self._shown: tuple[Mapping[str, Any], str] | None = None
        self._has_refused = False
        self.controls: dict[str, Control] = {}
        by_name = {parameter.name: parameter for parameter in parameters}
        layout = column(self, margin=0)
        for name, parameter in by_name.items():
            if name == "fmax" and "fmin" in by_name:
                continue
            control = self.controls[name] = control_for(parameter, by_name.get("fmax"))
            control.edited.connect(self._edit)
            control.dragging.connect(session.set_dragging)
            layout.addWidget(control)
        strips = {n: strip for each in self.controls.values() for n, strip in each.strips.items()}
        self._filler = StripFiller(session, owner, strips, self)
        session.changed.connect(self._follow)
        session.scene_ready.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()
        self._filler.follow()

    def _follow(self) -> None:
        workspace, scene, owner = self._session.workspace, self._session.scene, self._owner
        if not self.isVisible():
            return
        values = asdict(workspace.stress) if owner == STRESS else workspace.settings.get(owner, {})
        if not all(name in values for name in self.controls):
            return  # a user's detector has changed or gone, and these controls will follow it
        pitch = _pitch_for_hints(scene) if scene else math.nan
        if (values, f"{pitch:.0f}") != self._shown:
            self._shown = values, f"{pitch:.0f}"
            for control in self.controls.values():
                control.show_values(values, pitch)

    def _edit(self, changes: dict[str, object]) -> None:
        if self._owner not in (STRESS, *self._session.workspace.settings):
            return
        if self._owner == STRESS and changes.get("noise") == "file":
            self._shown = None
            self._follow()  # the box shows the noise in use until a file has been read
            self.noise_wanted.emit()
            return
        try:
            self._session.edit(self._session.workspace.with_values(self._owner, changes))
        except MorphvizError as error:
            self._has_refused = True
            self._session.noticed.emit(str(error))
            return
        if self._has_refused:
            self._has_refused = False
            self._session.cleared.emit()


def _pitch_for_hints(scene: Scene) -> float:
    """The reference's if there is one, since at a failure the detector's own is the wrong one."""
    if scene.recording.reference is None:
        return scene.pitch
    return float(estimate_at(scene.recording.reference, np.array([scene.view.cursor]))[0])


class DetectorControls(QWidget):
    """The paper's own parameters come first, then the refinements, and the others fold away."""

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session, self._name = session, name
        self.pipeline = session.workspace.settings[name].detector
        parameters = self.pipeline.parameters
        self.preset = named(QComboBox(placeholderText="changed"), "Preset")
        self.preset.setToolTip("Preset: the method as published, or with our refinements")
        self.preset.addItems(PRESETS)
        self.preset.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.preset.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.preset.textActivated.connect(self._choose_preset)
        self.reset = button("Reset", self.restore, "Back to the preset, Fmin and Fmax included")
        heading = label(self.pipeline.title, wraps=False)
        layout = column(self, row(heading, self.preset, None, self.reset))
        self.preset.setVisible(has_presets(self.pipeline))
        self._lists = [BoundControls(session, name, [p for p in parameters if p.main])]
        layout.addWidget(self._lists[0])
        folded = [p for p in parameters if not p.main]
        refinements = [
            p for p in folded if p.refined not in (None, p.default) or p.name in _AGAINST_NOISE
        ]
        self.folds: dict[str, QToolButton] = {}
        for title, group in (
            ("Refinements", refinements),
            ("More", [p for p in folded if p not in refinements]),
        ):
            if group:
                self._lists.append(BoundControls(session, name, group))
                self.folds[title] = _fold(title, self._lists[-1])
                layout.addWidget(self.folds[title])
                layout.addWidget(self._lists[-1])
        layout.addStretch(1)
        session.changed.connect(self._name_preset)
        self._name_preset()

    @property
    def controls(self) -> dict[str, Control]:
        return {name: control for part in self._lists for name, control in part.controls.items()}

    def restore(self) -> None:
        self._session.edit(self._session.workspace.with_reset(self._name))

    def unfold(self, name: str) -> Control:
        """The control of a parameter, taken out of its fold."""
        control = self.controls.get(name) or self.controls["fmin"]  # which Fmax shares
        for fold, part in zip(self.folds.values(), self._lists[1:], strict=True):
            if part.isAncestorOf(control):
                fold.setChecked(True)
        return control

    def _choose_preset(self, preset: str) -> None:
        self._session.edit(self._session.workspace.with_preset(self._name, preset))

    def _name_preset(self) -> None:
        if not self._session.workspace.has(self.pipeline):  # these controls are on their way out
            return
        preset, changes = self._session.workspace.settings[self._name].nearest_preset()
        self.preset.setCurrentIndex(-1 if is_method_changed(changes) else PRESETS.index(preset))
        self.reset.setEnabled(bool(changes))


class StressControls(QWidget):
    def __init__(self, session: Session, ask_for_noise: Callable[[], None]) -> None:
        super().__init__()
        self.list = BoundControls(session, STRESS, Stress.parameters)
        self.list.noise_wanted.connect(ask_for_noise)
        clear = button("Reset", lambda: session.edit(replace(session.workspace, stress=Stress())))
        about = label("Spoils what is analysed and played, never the file.", faint=True)
        column(self, row(about, clear, stretch=about), self.list, None)


def _fold(title: str, content: QWidget) -> QToolButton:
    toggle = named(QToolButton(autoRaise=True), title, by_tab=True)
    toggle.setText(f"▸ {title}")
    toggle.setCheckable(True)
    toggle.toggled.connect(content.setVisible)
    toggle.toggled.connect(lambda is_open: toggle.setText(f"{'▾' if is_open else '▸'} {title}"))
    content.hide()
    return toggle
