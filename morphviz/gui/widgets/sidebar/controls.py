"""Sliders, boxes and switches, generated from the declared parameters."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import (
    QAbstractSlider,
    QApplication,
    QCheckBox,
    QComboBox,
    QLineEdit,
    QSizePolicy,
    QSlider,
    QVBoxLayout,
    QWidget,
)
from superqt import QRangeSlider

from morphviz.detectors.declare import Choice, Number, Parameter
from morphviz.gui.widgets.basics import column, label, named, row, tip
from morphviz.gui.widgets.presentation import fit_handles
from morphviz.gui.widgets.sidebar.strips import Strip

_LOGARITHMIC_STOPS = 600
_HOLDS = {
    QEvent.Type.MouseButtonPress: True,
    QEvent.Type.MouseButtonDblClick: True,
    QEvent.Type.MouseButtonRelease: False,
}


class Control(QWidget):
    edited = Signal(dict)  # parameter names and values, which may be unchecked text
    dragging = Signal(bool)

    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self.parameter = parameter
        self.strips: dict[str, Strip] = {}
        self._is_held = False
        self.setToolTip(tip(f"{parameter.help} ({parameter.name}: {parameter.allowed})"))

    def show_values(self, values: Mapping[str, Any], pitch: float) -> None:
        self.setEnabled(self.parameter.when is None or self.parameter.when(values))

    def _with_strips(self, slider: QAbstractSlider, *numbers: Number) -> QVBoxLayout:
        self.strips = {number.name: Strip(number, slider) for number in numbers if number.main}
        for strip in self.strips.values():
            strip.clicked.connect(self.edited)
        layout = column(None, slider, *self.strips.values(), margin=0)
        layout.setSpacing(0)
        return layout

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Scrolling the list must not change what passes under the mouse.
        if event.type() == QEvent.Type.Wheel and QApplication.focusWidget() is not watched:
            event.ignore()
            return True
        # Not `sliderPressed`, which comes after the first change if the press was off the handle.
        if isinstance(watched, QAbstractSlider) and event.type() in _HOLDS and watched.isEnabled():
            self._hold(_HOLDS[event.type()])
        return False

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            for part in (*self.findChildren(QAbstractSlider), *self.findChildren(QCheckBox)):
                fit_handles(part, self.font())
        super().changeEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._hold(False)  # a key can turn the page in the middle of a drag

    def _hold(self, is_held: bool) -> None:
        if is_held != self._is_held:
            self._is_held = is_held
            self.dragging.emit(is_held)


class _Box(QLineEdit):
    typed = Signal(dict)

    def __init__(self, parameter: Number) -> None:
        super().__init__(alignment=Qt.AlignmentFlag.AlignRight)
        self._parameter, self._shown = parameter, ""
        self.setAccessibleName(f"{parameter.label}, typed")
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.editingFinished.connect(self._commit)
        self.returnPressed.connect(self.clearFocus)  # so that Ctrl+Z and R reach the window again

    def sizeHint(self) -> QSize:
        return QSize(
            self.fontMetrics().horizontalAdvance("0.0000") + 8, super().sizeHint().height()
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setText(self._shown)
            self.clearFocus()
        else:
            super().keyPressEvent(event)

    def show_value(self, value: float) -> None:
        if (text := self._parameter.text(value)) != self._shown:
            self._shown = text
            self.setText(text)

    def _commit(self) -> None:
        if (text := self.text()) != self._shown:
            self.setText(self._shown)  # it stays so if the value is refused
            self.typed.emit({self._parameter.name: text.replace(",", ".").replace("−", "-")})


def _stops(number: Number) -> int:
    even = round((number.high - number.low) / number.step)
    return min(even, _LOGARITHMIC_STOPS) if number.logarithmic else even


def _hint(number: Number, value: float, meaning: str) -> str:
    """A unit stands with its own number, so that it cannot be taken for that of the meaning."""
    if not (number.unit and meaning):
        return meaning or (number.unit and f"in {number.unit}")
    unit = number.unit.removesuffix("s") if value == 1 and len(number.unit) > 2 else number.unit
    return f"{number.text(value)} {unit} · {meaning}"


class NumberControl(Control):
    def __init__(self, number: Number) -> None:
        super().__init__(number)
        self._number = number
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_stops(number))
        self.slider.setPageStep(max(_stops(number) // 10, 1))
        self.slider.setAccessibleName(number.label)
        self.slider.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.box = _Box(number)
        self._meaning = label(faint=True, wraps=False)
        self._meaning.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        name = label(number.label, bold=number.main, wraps=False)
        heading = row(name, self._meaning, stretch=self._meaning)
        column(
            self, heading, row(self._with_strips(self.slider, number), self.box), margin=0
        ).setSpacing(0)
        self.slider.valueChanged.connect(lambda: self.edited.emit({number.name: self._value()}))
        self.slider.installEventFilter(self)
        self.box.typed.connect(self.edited)

    def show_values(self, values: Mapping[str, Any], pitch: float) -> None:
        super().show_values(values, pitch)
        number, value = self._number, values[self._number.name]
        self.box.show_value(value)
        meaning = number.meaning(values, pitch) if number.meaning else ""
        self._meaning.setText(_hint(number, value, meaning))
        if self._value() != value:
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(number.fraction(value) * self.slider.maximum()))

    def _value(self) -> float:
        return self._number.at_fraction(self.slider.value() / self.slider.maximum())


class RangeControl(Control):
    """Fmin and Fmax on one slider, so that they cannot cross."""

    def __init__(self, low: Number, high: Number) -> None:
        super().__init__(low)
        self._low, self._high = low, high
        self.slider = QRangeSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(0, _stops(low))
        self.slider.setValue((0, _stops(low)))
        self.slider.setAccessibleName("Fmin and Fmax")
        self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the boxes are its keyboard
        self.boxes = _Box(low), _Box(high)
        self._meaning = label(faint=True, wraps=False)
        self._meaning.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._shown: tuple[float, float] = (low.low, high.high)
        self._positions = self.slider.value()
        heading = row(
            label("Fmin–Fmax", bold=True, wraps=False), self._meaning, stretch=self._meaning
        )
        sliders = row(self.boxes[0], self._with_strips(self.slider, low, high), self.boxes[1])
        sliders.setStretch(1, 1)
        column(self, heading, sliders, margin=0).setSpacing(0)
        self.setToolTip(tip("The range in which the pitch is searched. All detectors share it."))
        self.slider.valueChanged.connect(self._slide)
        self.slider.installEventFilter(self)
        for box in self.boxes:
            box.typed.connect(self.edited)

    def show_values(self, values: Mapping[str, Any], pitch: float) -> None:
        wanted = values[self._low.name], values[self._high.name]
        for box, value in zip(self.boxes, wanted, strict=True):
            box.show_value(value)
        self._meaning.setText(f"in Hz · periods {1000 / wanted[1]:.1f}–{1000 / wanted[0]:.1f} ms")
        if wanted != self._shown:
            stops = _stops(self._low)
            low, high = (round(self._low.fraction(value) * stops) for value in wanted)
            self._shown, self._positions = (
                wanted,
                (min(low, stops - 1), max(high, min(low + 1, stops))),
            )
            with QSignalBlocker(self.slider):
                self.slider.setValue(self._positions)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:  # superqt's style sheet keeps the old colours
            self.slider.setStyleSheet(self.slider.styleSheet())
        super().changeEvent(event)

    def _slide(self) -> None:
        positions = self.slider.value()
        # The handle that has not moved keeps its exact, perhaps typed, value.
        low, high = (
            value if new == old else self._low.at_fraction(new / _stops(self._low))
            for new, old, value in zip(positions, self._positions, self._shown, strict=True)
        )
        self._positions = positions
        if low < high:
            self._shown = low, high
            self.edited.emit({self._low.name: low, self._high.name: high})


class ChoiceControl(Control):
    def __init__(self, choice: Choice) -> None:
        super().__init__(choice)
        self.box = named(QComboBox(), choice.label)
        self.box.addItems(choice.options)
        self.box.installEventFilter(self)
        self.box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.box.setEditable(choice.is_open)
        if typed := self.box.lineEdit():
            typed.returnPressed.connect(self.box.clearFocus)  # so that keys reach the window again
            self.box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setLayout(row(label(choice.label, bold=choice.main, wraps=False), None, self.box))
        self.box.textActivated.connect(lambda text: self.edited.emit({choice.name: text}))

    def show_values(self, values: Mapping[str, Any], pitch: float) -> None:
        super().show_values(values, pitch)
        self.box.setCurrentText(values[self.parameter.name])


class SwitchControl(Control):
    def __init__(self, switch: Parameter) -> None:
        super().__init__(switch)
        self.box = named(QCheckBox(switch.label), switch.label)
        self.box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(row(self.box))
        self.box.clicked.connect(lambda: self.edited.emit({switch.name: self.box.isChecked()}))

    def show_values(self, values: Mapping[str, Any], pitch: float) -> None:
        super().show_values(values, pitch)
        self.box.setChecked(values[self.parameter.name])


def control_for(parameter: Parameter, fmax: Parameter | None) -> Control:
    if not isinstance(parameter, Number):
        return (
            ChoiceControl(parameter) if isinstance(parameter, Choice) else SwitchControl(parameter)
        )
    if parameter.name == "fmin" and isinstance(fmax, Number):
        return RangeControl(parameter, fmax)
    return NumberControl(parameter)
