"""Colours and sizes. One colour means one thing, and shape repeats what colour says."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPalette

from morphviz.detectors.declare import Role
from morphviz.dsp import Array
from morphviz.scene.plots import Overlay, Palette, Tone
from morphviz.scoring.failures import Kind
from morphviz.scoring.outcomes import Outcome

# (light, dark): after Okabe and Ito's palette, shifted until thin lines show on each ground.
_TONES: dict[Tone, tuple[str, str]] = {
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
    Overlay.CHOSEN: ("#0046e0", "#7aa7ff"),
    Outcome.RIGHT: ("#d3e9e2", "#27443f"),
}
# On a map, an error has the colour of its marker on the contour.
_TONES |= {
    Overlay.VOICE: _TONES[Role.REFERENCE],
    Outcome.TOO_HIGH: _TONES[Kind.DOUBLING],
    Outcome.TOO_LOW: _TONES[Kind.HALVING],
    Outcome.MISSED: ("#e6bd1e", "#c9b92c"),  # the marker's would be too heavy over a whole area
    Outcome.FALSE: _TONES[Kind.FALSE],
}
# (light, dark): from the least error to the most, ever further from the ground's lightness
_ERROR_RAMPS = (
    ("#fff8dc", "#fdd787", "#f79a4d", "#d1492f", "#7a1626"),
    ("#3a3f3c", "#5e4527", "#8f4f24", "#c4622a", "#f08c4a"),
)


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
        low, high = map(_channels, ends)
        table = low + np.linspace(0, 1, 256)[:, None] ** (2 if is_backdrop else 1.3) * (high - low)
        return np.asarray(table, np.uint8)

    @property
    def error_ramp(self) -> list[QColor]:
        return [QColor(name) for name in _ERROR_RAMPS[self.is_dark]]

    def colours(self, palette: Palette, is_backdrop: bool = False, opacity: float = 1) -> Array:
        """Red, green and blue for each of the 256 values of an image's pixels."""
        if palette is Palette.SHADES:
            return self.shades(is_backdrop)
        ground = _channels(self.ground)
        table = np.tile(ground, (256, 1))
        if palette is Palette.OUTCOMES:
            for outcome in (each for each in Outcome if each in _TONES):
                table[outcome] = _channels(self.colour(outcome))
        else:
            stops = np.array([_channels(colour) for colour in self.error_ramp])
            places = np.linspace(0, len(stops) - 1, 255)
            table[1:] = np.transpose([np.interp(places, range(len(stops)), c) for c in stops.T])
        return np.asarray(ground + opacity * (table - ground), np.uint8)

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


def _channels(colour: QColor) -> Array:
    return np.array([colour.red(), colour.green(), colour.blue()], float)


def translucent(colour: QColor, opacity: float) -> QColor:
    faded = QColor(colour)
    faded.setAlphaF(opacity)
    return faded
