"""The error measures, live, with their change since the pinned settings."""

import math

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import tip
from morphviz.scene.scene import Scene

_SHOWN = {"ffe": "FFE", "gpe": "GPE", "vde": "VDE", "fpe": "FPE", "rpa": "RPA", "success": "±15 Hz"}
_UNITS = [" ct" if name == "fpe" else " %" for name in _SHOWN]
_NONE = "–"
_HELP = (
    "FFE: frames with either of the next two errors. GPE: voiced frames more than 20 % off. "
    "VDE: frames with the wrong voicing. FPE: the mean error of the others, in cents (ct). "
    "RPA: voiced frames within 50 cents. ±15 Hz: voiced frames that close. "
    "Pin shows how they change."
)


class Scores(QWidget):
    """Painted, because labels would lay out the whole window at every step of a drag."""

    def __init__(self, session: Session) -> None:
        super().__init__(accessibleName="Scores", toolTip=tip(_HELP))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._session = session
        self.rows: list[list[str]] = []  # the values, then their changes
        session.scene_ready.connect(self._follow)
        session.scene_failed.connect(self._follow)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() * (1 + max(len(self.rows), 1)))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, height = self._session.theme, self.fontMetrics().height()
        width = self.width() // len(_SHOWN)
        with QPainter(self) as painter:
            for line, texts in enumerate([list(_SHOWN.values()), *self.rows]):
                painter.setPen(theme.ink if line == 1 else theme.faint_ink)
                for index, text in enumerate(texts):
                    box = QRect(index * width, line * height, width, height)
                    unit = _UNITS[index] if line == 1 and text != _NONE else ""
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text + unit)

    def _follow(self, scene: Scene | None = None) -> None:
        now = [getattr(scene and scene.score, name, math.nan) for name in _SHOWN]
        # A fourth digit would touch the next column.
        rows = [[_number(value, ".1f" if value < 99.95 else ".0f") for value in now]]
        if scene and scene.request.workspace.pin:
            then = (getattr(scene.pinned_score, name, math.nan) for name in _SHOWN)
            rows.append([_number(a - b, "+z.1f") for a, b in zip(now, then, strict=True)])
        if rows != self.rows:
            is_taller, self.rows = len(rows) != len(self.rows), rows
            pairs = zip(_SHOWN.values(), rows[0], strict=True)
            self.setAccessibleDescription(", ".join(" ".join(pair) for pair in pairs))
            self.update()
            if is_taller:
                self.updateGeometry()


def _number(value: float, layout: str) -> str:
    return _NONE if math.isnan(value) else format(value, layout).replace("-", "−")
