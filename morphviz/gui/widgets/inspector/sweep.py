"""The error against one parameter as a curve, or against two as a heat map."""

import math

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QComboBox, QDialog, QHeaderView, QTableWidget, QWidget

from morphviz.detectors.declare import Number
from morphviz.gui.controllers.sweeps import Sweeps
from morphviz.gui.plot.plot_view import PlotView
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import column, label, named, row
from morphviz.gui.widgets.inspector.sweep_axis import SweepAxis
from morphviz.gui.widgets.inspector.tables import JobBar, ScoreCell, limits_of, measure_chooser
from morphviz.scene.sweep_plot import sweep_plot
from morphviz.scoring.sweeps import Point, Sweep
from morphviz.scoring.trials import effective_parameters

_NEEDS_READING = "A sweep needs the whole recording, which has not been read yet."
_NEEDS_REFERENCE = (
    "A sweep needs a reference. Under Inspect, set Reference to a file or another detector's "
    "estimate; or sweep a folder whose sounds have theirs."
)


class SweepDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, sweeps: Sweeps) -> None:
        super().__init__(parent)
        self.setWindowTitle("Sweep")
        self._session, self._sweeps = session, sweeps
        self.first, self.second = SweepAxis("Parameter"), SweepAxis("Second parameter")
        self.scope = named(QComboBox(), "What is scored")
        self.scope.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.measure = measure_chooser()
        self.curve = PlotView("Error against the parameter")
        self.table = named(QTableWidget(), "Error against the parameters")
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setTabKeyNavigation(False)
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            header.setMinimumSectionSize(20)
        self.about, self.bar = label(faint=True), JobBar(session)
        of, against, also = (label(word, wraps=False) for word in ("of", "against", "and"))
        scored = row(self.measure, of, self.scope, None)
        swept = row(against, self.first, also, self.second, None)
        self._blank = QWidget()  # holds the plot's room, or the boxes would jump from the mouse
        views = self.curve, self.table, self._blank
        layout = column(self, scored, swept, *views, self.about, self.bar)
        for view in views:
            layout.setStretchFactor(view, 1)
        self.table.hide()
        self._blank.hide()
        self.resize(820, 500)
        self._detector: object = None
        self._drawn_for: tuple[object, ...] = ()
        for axis in (self.first, self.second):
            axis.chosen.connect(self._restart)
        self.scope.activated.connect(self._choose_scope)
        sweeps.failed.connect(self.about.setText)
        self.measure.activated.connect(self._draw)
        self.curve.pressed.connect(self._adopt_on_curve)
        self.table.clicked.connect(self._adopt_cell)
        self.table.activated.connect(self._adopt_cell)
        session.scene_ready.connect(self._follow)
        sweeps.changed.connect(self._draw)
        QShortcut(QKeySequence("Ctrl+Z"), self, session.undo)

    @property
    def sweep(self) -> Sweep | None:
        swept = self._sweeps.swept.current
        return swept.sweep if swept else None

    def showEvent(self, event: QShowEvent) -> None:
        self._restart()

    def hideEvent(self, event: QHideEvent) -> None:
        self._sweeps.choose({})

    def _restart(self) -> None:
        detector, folder = self._session.workspace.active.detector, self._sweeps.folder
        if detector is not self._detector:
            self._detector = detector
            self.first.offer(detector.parameters)
        self.second.offer(
            [None, *(p for p in detector.parameters if p is not self.first.parameter)]
        )
        self.scope.clear()
        self.scope.addItems(["this recording", *([folder.name] if folder else []), "a folder…"])
        self.scope.setCurrentIndex(1 if folder else 0)
        axes = self.first, self.second
        self._sweeps.choose({axis.parameter.name: axis.range for axis in axes if axis.parameter})

    def _choose_scope(self, index: int) -> None:
        if index == 0:
            self._sweeps.folder = None
        elif index == self.scope.count() - 1:
            self._sweeps.ask_for_folder()
        self._restart()

    def _follow(self) -> None:
        if not self.isVisible() or self._session.is_dragging:
            return
        if self._session.workspace.active.detector is not self._detector:
            self._restart()
        elif self._drawn_for != self._state():  # and not just the view, as in playback
            self._draw()

    def _state(self) -> tuple[object, ...]:
        return self._session.workspace.active, self._session.theme, self._sweeps.is_possible

    def _draw(self) -> None:
        swept, now = self._sweeps.swept.current, self._session.workspace.active
        self._drawn_for = self._state()
        self.bar.watch(self._sweeps.swept.job)
        self._blank.setVisible(swept is None)
        if swept is None:
            self.curve.hide()
            self.table.hide()
            needs = _NEEDS_READING if self._session.has_reference else _NEEDS_REFERENCE
            self.about.setText("" if self._sweeps.is_possible else needs)
            return
        sweep, scope = swept
        first, *second = sweep.parameters
        is_curve = isinstance(first, Number) and not second
        self.curve.setVisible(is_curve)
        self.table.setVisible(not is_curve)
        if isinstance(first, Number) and is_curve:
            plot = sweep_plot(sweep, first, self.measure.currentData(), now[first.name])
            self.curve.show_plot(plot, self._session.theme)
        else:
            self._fill_table(sweep)
        idle = [p.label for p in sweep.parameters if p not in effective_parameters(now)]
        self.about.setText(
            f"{self.measure.currentText()} of {scope}"
            + ("" if is_curve else f", {first.label} across; the present values are in bold")
            + ". A click adopts a point."
            + "".join(f" The other settings leave {name} without effect." for name in idle)
        )

    def _points(self, sweep: Sweep) -> dict[tuple[int, int], Point]:
        across, *down = sweep.axes
        rows = [(value,) for value in down[0]] if down else [()]
        return {(r, c): (x, *y) for r, y in enumerate(rows) for c, x in enumerate(across)}

    def _fill_table(self, sweep: Sweep) -> None:
        (first, *second), (across, *down) = sweep.parameters, sweep.axes
        rows = [f"{p.label} = {p.text(value)}" for p in second for value in down[0]]
        self.table.setColumnCount(len(across))
        self.table.setRowCount(len(rows) or 1)
        self.table.setHorizontalHeaderLabels([first.text(value) for value in across])
        self.table.setVerticalHeaderLabels(rows or [self.measure.currentText()])
        errors = {p: getattr(s, self.measure.currentData()) for p, s in sweep.scores.items()}
        limits = limits_of(list(errors.values()))
        now = tuple(self._session.workspace.active[p.name] for p in sweep.parameters)
        for place, point in self._points(sweep).items():
            cell = ScoreCell(errors.get(point, math.nan), limits, self._session.theme)
            if point == now:
                font = self.font()
                font.setBold(True)
                font.setUnderline(True)
                cell.setData(Qt.ItemDataRole.FontRole, font)
            self.table.setItem(*place, cell)

    def _adopt_on_curve(self, x: float) -> None:
        plot = self.curve.canvas.plot
        if self.sweep and self.sweep.scores and plot:
            value = 2**x if plot.x.is_logarithmic else x
            self._sweeps.adopt(
                min(self.sweep.scores, key=lambda point: abs(float(point[0]) - value))
            )

    def _adopt_cell(self, index: QModelIndex) -> None:
        if self.sweep:
            self._sweeps.adopt(self._points(self.sweep)[index.row(), index.column()])
