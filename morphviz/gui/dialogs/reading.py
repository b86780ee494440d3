"""Asks how a reference is to be read, and shows what each answer makes of its first rows."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from morphviz.errors import MorphvizError
from morphviz.files.limits import LONGEST_S
from morphviz.files.pitch_table import read_pitch_table
from morphviz.files.preview import Preview
from morphviz.files.reading import Columns, ReadOptions

_UNITS = {"As its heading says, or else Hz": None, "Hz": "hz", "MIDI numbers": "midi"}
_READ_AS = ["Read as s", "Read as Hz"]
_UNVOICED = "unvoiced"
_USUAL_STEP_S = 0.01


class ReadingDialog(QDialog):
    def __init__(self, parent: QWidget, preview: Preview, reading: ReadOptions) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"How to read {preview.name}")
        self._preview, table, columns = preview, preview.table, reading.columns or preview.columns
        names = [table.heading(n) or f"Column {n + 1}" for n in range(table.width)] if table else []
        self.pitch = _chooser(names, columns.pitch)
        self.unit = _chooser(list(_UNITS), list(_UNITS.values()).index(reading.unit))
        self.time = _chooser([*names, "None: count the rows"], columns.time)
        self.time_unit = _chooser(["Seconds", "Milliseconds"], int(columns.in_milliseconds))
        self.step = _number(1000 * (reading.step or _USUAL_STEP_S), 0.01, 999, " ms")
        self.voicing = _chooser([*names, "None"], columns.voicing)
        self.offset = _number(reading.offset, -LONGEST_S, LONGEST_S, " s")
        self.offset.setSingleStep(0.01)
        self._keeps_times = reading.keeps_times
        self.cells, self.frames = _table("In the file", names), _table("As read", _READ_AS)
        self.remark = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._ok, self._form = buttons.button(kinds.Ok), QFormLayout(self)
        if table:
            self._add_table_rows([row.cells for row in table.rows])
        self._form.addRow("&Offset of the times", self.offset)
        self._form.addRow(self.remark)
        self._form.addRow(buttons)
        self._follow()
        (self.step if table and columns.time is None else self.pitch).setFocus()

    def reading(self) -> ReadOptions:
        if not (table := self._preview.table):
            return ReadOptions(offset=self.offset.value(), keeps_times=self._keeps_times)
        time, voicing = (
            None if chooser.currentIndex() == table.width else chooser.currentIndex()
            for chooser in (self.time, self.voicing)
        )
        is_ms = time is not None and self.time_unit.currentIndex() == 1
        return ReadOptions(
            self.step.value() / 1000 if time is None else None,
            self.offset.value(),
            self.unit.currentData(),
            Columns(self.pitch.currentIndex(), time, voicing, is_ms),
            self._keeps_times,
        )

    def _add_table_rows(self, rows: list[list[str]]) -> None:
        _fill(self.cells, rows)
        self.cells.resizeColumnsToContents()
        self.frames.setFixedWidth(2 * self.frames.columnWidth(0) + 24)
        tables = QHBoxLayout()
        tables.addWidget(self.cells, 1)
        tables.addWidget(self.frames)
        self._form.addRow(tables)
        self._form.addRow("&Pitch", self.pitch)
        self._form.addRow("&Unit of the pitch", self.unit)
        self._form.addRow("&Voicing or confidence", self.voicing)
        self._form.addRow("&Time", self.time)
        self._form.addRow("U&nit of the time", self.time_unit)
        self._form.addRow("&Step between rows", self.step)
        for index, unit in enumerate(_UNITS.values()):
            self.unit.setItemData(index, unit)
        for chooser in self.pitch, self.unit, self.time, self.time_unit, self.voicing:
            chooser.currentIndexChanged.connect(self._follow)
        for number in self.step, self.offset:
            number.valueChanged.connect(self._follow)
        self.resize(640, 500)

    def _follow(self) -> None:
        if not (table := self._preview.table):
            return
        reading = self.reading()
        self._form.setRowVisible(self.step, reading.step is not None)
        self._form.setRowVisible(self.time_unit, reading.step is None)
        try:
            reference = read_pitch_table(table, self._preview.name, reading)
        except MorphvizError as error:
            rows, remark = [], str(error)
        else:
            pitches = (_UNVOICED if np.isnan(f0) else f"{f0:.1f}" for f0 in reference.f0)
            times = (f"{time + reading.offset:.3f}" for time in reference.times)
            rows = list(zip(times, pitches, strict=True))[: 2 * len(table.rows)]
            remark = " ".join(reference.notes)
        _fill(self.frames, rows)
        self.remark.setText(remark)
        self._ok.setEnabled(bool(rows))
        self._show_voice()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_voice()

    def _show_voice(self) -> None:
        """A recording begins with a pause, whose rows tell nothing."""
        pitches = (self.frames.item(row, 1) for row in range(self.frames.rowCount()))
        voiced = next((p.row() for p in pitches if p and p.text() != _UNVOICED), 0)
        for view in self.frames, self.cells:
            top = max(voiced - 2, 0) if view.rowCount() == self.frames.rowCount() else 0
            view.scrollTo(view.model().index(top, 0), QAbstractItemView.ScrollHint.PositionAtTop)


def ask_for_reading(parent: QWidget, preview: Preview, reading: ReadOptions) -> ReadOptions | None:
    dialog = ReadingDialog(parent, preview, reading)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    return dialog.reading() if is_accepted else None


def _chooser(texts: list[str], index: int | None) -> QComboBox:
    """An `index` of None chooses the last."""
    chooser = QComboBox()
    chooser.addItems(texts)
    chooser.setCurrentIndex(len(texts) - 1 if index is None else min(index, len(texts) - 1))
    return chooser


def _number(value: float, least: float, most: float, unit: str) -> QDoubleSpinBox:
    number = QDoubleSpinBox(decimals=4, minimum=least, maximum=most, suffix=unit)
    number.setValue(value)
    return number


def _table(name: str, headings: list[str]) -> QTableWidget:
    table = QTableWidget(0, len(headings))
    table.setAccessibleName(name)
    table.setHorizontalHeaderLabels(headings)
    table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setTabKeyNavigation(False)
    table.verticalHeader().hide()
    return table


def _fill(table: QTableWidget, rows: Sequence[Sequence[str]]) -> None:
    table.setRowCount(len(rows))
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            table.setItem(row, column, QTableWidgetItem(cell))
