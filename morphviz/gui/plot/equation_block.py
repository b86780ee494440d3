"""The equations of a figure's panels, side by side under them."""

from collections.abc import Iterable, Iterator

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from morphviz.detectors.declare import Stage
from morphviz.detectors.declare.equations import pieces
from morphviz.gui.theme import Theme
from morphviz.gui.typesetting import EquationDrawing, typeset
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.state import Workspace

_GAP_ACROSS, _GAP_DOWN = 36, 6
_RELATIONS = set("=≈<>≤≥")


def equations_of(workspace: Workspace, panels: Iterable[tuple[str, PanelChoice]]) -> list[str]:
    """Each equation once, after the letter of the first panel that shows its stage."""
    letters: dict[str, str] = {}
    for letter, shown in panels:
        for stage in _stages(workspace, shown):
            letters.setdefault(stage.equation, letter)
    return [f"{letter} {equation}".lstrip() for equation, letter in letters.items()]


def _stages(workspace: Workspace, shown: PanelChoice) -> Iterator[Stage]:
    """A panel's own stage and those that a paper numbers, if a formula states something."""
    panel, settings = shown.declaration, workspace.settings_of(shown)
    for name in filter(settings.is_on, (panel.stage, *panel.also) if panel else ()):
        if (stage := settings.detector.stage.get(name)) is None:
            continue  # the recording itself, which every detector can draw
        is_wanted = (panel and name == panel.stage) or "(eq. " in stage.equation
        if is_wanted and any(
            p.is_formula and _RELATIONS & set(p.text) for p in pieces(stage.equation)
        ):
            yield stage


class EquationBlock:
    def __init__(self, equations: list[str], theme: Theme, width: int) -> None:
        self._ink = theme.ink
        rows: list[list[EquationDrawing]] = []
        for equation in equations:
            typeset(equation)
            drawing = EquationDrawing(equation, theme.font(), width)
            if not rows or sum(d.width + _GAP_ACROSS for d in rows[-1]) + drawing.width > width:
                rows.append([])
            rows[-1].append(drawing)
        self._placed: list[tuple[EquationDrawing, QPointF]] = []
        top = 0.0
        for row in rows:
            left, baseline = 0.0, top + max(drawing.ascent for drawing in row)
            for drawing in row:
                self._placed.append((drawing, QPointF(left, baseline - drawing.ascent)))
                left += drawing.width + _GAP_ACROSS
                top = max(top, baseline - drawing.ascent + drawing.height + _GAP_DOWN)
        self.height = round(top)

    def paint(self, painter: QPainter, corner: QPointF) -> None:
        for drawing, place in self._placed:
            drawing.paint(painter, corner + place, self._ink)
