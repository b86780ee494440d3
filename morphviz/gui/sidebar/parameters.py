"""The sliders of a detector, of the voice lab and of the stress, tied to the session."""

from collections.abc import Iterable
from dataclasses import asdict, replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QToolButton, QWidget

from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import PRESETS, Parameter
from morphviz.errors import MorphvizError
from morphviz.gui.session import Session
from morphviz.gui.sidebar.controls import Control, ControlList
from morphviz.gui.widgets import button, column, label, named, row
from morphviz.model.stress import STRESS, Stress
from morphviz.model.workspace import DECLARED, SHARED_PARAMETERS


class BoundControls(ControlList):
    """Controls that change the workspace and follow it. `owner` is a detector, or `STRESS`."""

    def __init__(self, session: Session, owner: str, parameters: Iterable[Parameter]) -> None:
        super().__init__(parameters)
        self._session, self._owner = session, owner
        self.edited.connect(self._edit)
        self.dragging.connect(session.set_dragging)
        session.changed.connect(self._follow)
        session.scene_ready.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        workspace, scene = self._session.workspace, self._session.scene
        if not self.isVisible():
            return
        if self._owner == STRESS:
            self.show_values(asdict(workspace.stress))
        else:
            self.show_values(
                workspace.settings[self._owner], scene.pitch if scene else float("nan")
            )

    def _edit(self, changes: dict[str, object]) -> None:
        try:
            self._session.edit(self._session.workspace.with_values(self._owner, changes))
        except MorphvizError as error:
            self._session.noticed.emit(str(error))


class DetectorControls(QWidget):
    """The paper's own parameters come first, then the refinements, and the others fold away."""

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session, self._name = session, name
        parameters = DECLARED[name].parameters
        self.preset = named(QComboBox(placeholderText="changed"), "Preset")
        self.preset.addItems(PRESETS)
        self.preset.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.preset.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.preset.textActivated.connect(self._choose_preset)
        self.reset = button("Reset", self.restore, "Back to the preset, Fmin and Fmax included")
        heading = label("Preset" if name in DETECTORS else DECLARED[name].title, wraps=False)
        layout = column(self, row(heading, self.preset, None, self.reset))
        self.preset.setVisible(name in DETECTORS)
        self._lists = [BoundControls(session, name, [p for p in parameters if p.main])]
        layout.addWidget(self._lists[0])
        folded = [p for p in parameters if not p.main]
        refinements = [p for p in folded if p.refined not in (None, p.default)]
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
        settings = self._session.workspace.settings[self._name]
        preset = settings.detector.preset(settings.nearest_preset()[0])
        self._session.edit(self._session.workspace.with_settings(preset))

    def _choose_preset(self, preset: str) -> None:
        self._session.edit(self._session.workspace.with_preset(self._name, preset))

    def _name_preset(self) -> None:
        preset, changes = self._session.workspace.settings[self._name].nearest_preset()
        is_changed = bool(changes.keys() - set(SHARED_PARAMETERS))
        self.preset.setCurrentIndex(-1 if is_changed else PRESETS.index(preset))
        self.reset.setEnabled(bool(changes))


class StressControls(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.list = BoundControls(session, STRESS, Stress.parameters)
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
