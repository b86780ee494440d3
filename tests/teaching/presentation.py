"""A presentation on a projector, and the size of its type."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QFontInfo

PROJECTOR = QSize(1366, 768)


def present(user, monkeypatch):
    monkeypatch.setattr(type(user.window.screen()), "size", lambda _: PROJECTOR)
    monkeypatch.setattr(user.window, "showFullScreen", lambda: None)  # it would take the real size
    user.press("F11")


def pixels(widget):
    return QFontInfo(widget.font()).pixelSize()


def plot_pixels(user):
    return min(panel.canvas.frame.theme.font().pixelSize() for panel in user.panels.values())
