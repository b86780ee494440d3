"""What a figure for a paper and an animation need to know before they are drawn."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from morphviz.detectors.declare import Number
from morphviz.engine.stress import STRESS
from morphviz.errors import MorphvizError
from morphviz.files.limits import WIDTHS_MM
from morphviz.gui.plot.figure_layout import Format
from morphviz.teaching.sliders import Slider, SliderRun
from morphviz.workspace.state import Workspace


class _Form(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = QFormLayout(self)
        self.caption = QCheckBox("With a &caption")

    def is_accepted(self) -> bool:
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.addRow("", self.caption)
        self.form.addRow(buttons)
        is_accepted = bool(self.exec())
        self.deleteLater()
        return is_accepted


class PaperDialog(_Form):
    def __init__(self, parent: QWidget, last: Format) -> None:
        super().__init__(parent, "Figure for a paper")
        self.millimetres = QSpinBox(minimum=WIDTHS_MM[0], maximum=WIDTHS_MM[1], suffix=" mm")
        self.millimetres.setValue(round(last.millimetres or 0))
        self.caption.setChecked(last.has_caption)
        self.form.addRow("&Width", self.millimetres)
        self.form.addRow("", QLabel("One column is about 85 mm, and two are 175 mm."))

    def ask(self) -> Format | None:
        if not self.is_accepted():
            return None
        return Format.for_paper(self.millimetres.value(), self.caption.isChecked())


class AnimationDialog(_Form):
    def __init__(self, parent: QWidget, workspace: Workspace, sliders: Sequence[Slider]) -> None:
        super().__init__(parent, "Animation")
        self._workspace, self._sliders = workspace, [None, *sliders]
        self.sweep: SliderRun | None = None  # None is the cursor's run
        self.moving, self.first, self.last = QComboBox(), QLineEdit(), QLineEdit()
        self.remark = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.moving.addItems(["The cursor", *map(self._name, sliders)])
        self.moving.currentIndexChanged.connect(self._follow)
        self.form.addRow("What &moves", self.moving)
        self.form.addRow("&First value", self.first)
        self.form.addRow("&Last value", self.last)
        self.form.addRow("", self.remark)
        self.moving.setMinimumWidth(45 * self.fontMetrics().averageCharWidth())
        self.form.setSizeConstraint(self.form.SizeConstraint.SetFixedSize)  # it follows its rows
        self.caption.setChecked(True)
        self._follow()

    def accept(self) -> None:
        slider = self._sliders[self.moving.currentIndex()]
        ends = self.first.text().strip(), self.last.text().strip()
        try:
            self.sweep = SliderRun.of(self._workspace, slider, *ends) if slider else None
        except MorphvizError as error:
            self.remark.setText(str(error))
        else:
            super().accept()

    def _name(self, slider: Slider) -> str:
        if slider.owner == self._workspace.on_page.detector.name:
            return slider.parameter.label
        is_stress = slider.owner == STRESS
        owner = "Stress" if is_stress else self._workspace.settings[slider.owner].detector.title
        return f"{owner}: {slider.parameter.label}"

    def _follow(self) -> None:
        slider = self._sliders[self.moving.currentIndex()]
        ends, words = ["", ""], "It runs across the close-up, as with the key A."
        if slider:
            values = slider.possible(self._workspace)
            ends = [slider.parameter.text(value) for value in (values[0], values[-1])]
            unit = slider.parameter.unit if isinstance(slider.parameter, Number) else ""
            words = f"In {unit}. " * bool(unit) + slider.parameter.help
        for box, text in zip((self.first, self.last), ends, strict=True):
            box.setText(text)
            self.form.setRowVisible(box, slider is not None)
        self.remark.setText(words)
