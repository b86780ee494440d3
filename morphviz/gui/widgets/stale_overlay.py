"""Covers plots that no longer show the workspace, because the new ones could not be computed."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from morphviz.gui.session import Session

_TEXT = "This picture is out of date, because the new one could not be computed."
_COVER = 0.8


class StaleOverlay(QWidget):
    def __init__(self, session: Session, plots: QWidget) -> None:
        super().__init__(plots, accessibleName=_TEXT)
        self._session = session
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        plots.installEventFilter(self)
        session.scene_ready.connect(self.hide)
        session.scene_failed.connect(self.show)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.resize(watched.size())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, centre = self._session.theme, Qt.AlignmentFlag.AlignCenter
        cover = QColor(theme.ground)
        cover.setAlphaF(_COVER)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), cover)
            box = painter.boundingRect(self.rect(), centre, _TEXT)
            painter.fillRect(box.adjusted(-12, -8, 12, 8), theme.ground)
            painter.setPen(theme.ink)
            painter.drawText(self.rect(), centre, _TEXT)
