"""What a table by label is to hold."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from morphviz.workspace.by_label import MOST_POINTS

_PITCH, _ERRORS = "The pitch of each labelled interval", "The errors under each label"


class LabelTable(NamedTuple):
    tier: int = 0  # its place in the TextGrid
    has_errors: bool = False  # in place of the pitch
    points: int = 0
    has_doubt: bool = False


class LabelTableDialog(QDialog):
    def __init__(
        self, parent: QWidget, tiers: Sequence[str], has_reference: bool, last: LabelTable
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Table by label")
        self.tier, self.contents = QComboBox(), QComboBox()
        self.tier.addItems([name or f"Tier {n}" for n, name in enumerate(tiers, 1)])
        self.tier.setCurrentIndex(last.tier if last.tier < len(tiers) else 0)
        self.contents.addItems([_PITCH, _ERRORS] if has_reference else [_PITCH])
        self.points = QSpinBox(maximum=MOST_POINTS)
        self.points.setSpecialValueText("None")
        self.points.setValue(last.points)
        self.points.setToolTip("Adds the pitch at this many evenly spaced places in each interval")
        self.doubt = QCheckBox("With each interval's &doubt")
        self.doubt.setChecked(last.has_doubt)
        for pitch_option in self.points, self.doubt:
            self.contents.currentIndexChanged.connect(pitch_option.setDisabled)
        self.contents.setCurrentIndex(int(last.has_errors and has_reference))
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("&Tier", self.tier)
        form.addRow("&Rows", self.contents)
        form.addRow("&Points in each interval", self.points)
        form.addRow("", self.doubt)
        form.addRow(buttons)

    def ask(self) -> LabelTable | None:
        is_accepted, has_errors = self.exec(), self.contents.currentText() == _ERRORS
        self.deleteLater()
        chosen = self.tier.currentIndex(), has_errors, self.points.value(), self.doubt.isChecked()
        return LabelTable(*chosen) if is_accepted else None
