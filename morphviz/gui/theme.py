"""Colours and sizes. One colour means one thing, and shape repeats what colour says."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPalette

from morphviz.detectors.declare import Role
from morphviz.dsp import Array
from morphviz.scene.plots import Overlay, Tone
from morphviz.scoring.failures import Kind

# (light, dark): after Okabe and Ito's palette, shifted until thin lines show on each ground.
_TONES: Mapping[Tone, tuple[str, str]] = {
    Role.SIGNAL: ("#1d2126", "#e8eaed"),
    Role.CONTEXT: ("#9aa0a8", "#747b85"),
    Role.LOWER: ("#1683d0", "#56b4e9"),
    Role.UPPER: ("#dd8800", "#f0a81e"),
    Role.DERIVED: ("#5b2d9e", "#c3a6ff"),
    Role.THRESHOLD: ("#857a1e", "#d9d178"),
    Role.PITCH: ("#d81b60", "#ff5c93"),
    Role.REFERENCE: ("#009e73", "#2fd3a0"),
    Overlay.DOUBT: ("#ffb000", "#ffc233"),
    Overlay.CORRECTED: ("#0046e0", "#7aa7ff"),
    Kind.HALVING: ("#7a4510", "#d2a06b"),
    Kind.DOUBLING: ("#00839e", "#5fe3ff"),
    Kind.GROSS: ("#26327f", "#9fb0ff"),
    Kind.MISSED: ("#b99400", "#fff23d"),
    Kind.FALSE: ("#e8500a", "#ff8a47"),
}


@dataclass(frozen=True)
class Theme:
    is_dark: bool = False
    scale: float = 1  # above 1 for a projector
    line: float = 1  # the width of an ordinary curve
    is_scalable: bool = False  # type keeps its proportions at any size, as a figure needs

    @property
    def ground(self) -> QColor:
        return self._pick("#ffffff", "#16181c")

    @property
    def chrome(self) -> QColor:
        return self._pick("#f1f2f4", "#24272d")

    @property
    def ink(self) -> QColor:
        return self.colour(Role.SIGNAL)

    @property
    def faint_ink(self) -> QColor:
        return self._pick("#565d66", "#aab0b8")

    @property
    def rule(self) -> QColor:
        return self._pick("#c9cdd3", "#454a52")

    @property
    def grid(self) -> QColor:
        return self._pick("#eceef0", "#262a30")

    @property
    def accent(self) -> QColor:
        """Marks what the user has picked: the view, the selection, the focus."""
        return self._pick("#3d6a99", "#6f9fd0")

    def colour(self, tone: Tone, opacity: float = 1) -> QColor:
        return translucent(self._pick(*_TONES[tone]), opacity)

    def font(self, bold: bool = False) -> QFont:
        font = QFont()
        font.setPixelSize(round(11 * self.scale))
        font.setBold(bold)
        if self.is_scalable:
            font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        return font

    @property
    def line_height(self) -> int:
        return round(15 * self.scale)

    def text_width(self, text: str, bold: bool = False) -> float:
        return _text_width(self, text, bold)

    def elided(self, text: str, width: float, bold: bool = False) -> str:
        if self.text_width(text, bold) <= width:
            return text
        return QFontMetricsF(self.font(bold)).elidedText(text, Qt.TextElideMode.ElideRight, width)

    def shades(self, is_backdrop: bool) -> Array:
        """256 colours from the ground on. A backdrop ends in a grey on which every tone shows."""
        ends = self.ground, self._pick("#6b737d", "#868f9b") if is_backdrop else self.ink
        low, high = (np.array([end.red(), end.green(), end.blue()]) for end in ends)
        table = low + np.linspace(0, 1, 256)[:, None] ** (2 if is_backdrop else 1.3) * (high - low)
        return np.asarray(table, np.uint8)

    def palette(self) -> QPalette:
        palette = QPalette(self._pick("#f7f8f9", "#343840"), self.chrome)
        role = QPalette.ColorRole
        for text in (role.WindowText, role.Text, role.ButtonText, role.ToolTipText):
            palette.setColor(text, self.ink)
            palette.setColor(QPalette.ColorGroup.Disabled, text, self.colour(Role.CONTEXT))
        for base in (role.ToolTipBase, role.HighlightedText):
            palette.setColor(base, self.ground)
        palette.setColor(role.Base, self._pick("#ffffff", "#3a3f48"))  # an unticked box must show
        palette.setColor(role.AlternateBase, self.grid)
        palette.setColor(role.Highlight, self.accent)
        palette.setColor(role.Accent, self.accent)
        palette.setColor(role.PlaceholderText, self.faint_ink)
        return palette

    def _pick(self, light: str, dark: str) -> QColor:
        return QColor(dark if self.is_dark else light)


@lru_cache(maxsize=2000)
def _text_width(theme: Theme, text: str, bold: bool) -> float:
    return QFontMetricsF(theme.font(bold)).horizontalAdvance(text)


def translucent(colour: QColor, opacity: float) -> QColor:
    faded = QColor(colour)
    faded.setAlphaF(opacity)
    return faded
