"""Shows, in presentation mode, that the microphone is on."""

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.bars import LevelMeter
from morphviz.gui.widgets.basics import label, row

_RED = QColor(230, 40, 40, 90)


class MicrophoneBar(QWidget):
    """Stands in for the toolbar's lit button and its meter, which a presentation hides."""

    def __init__(self, controllers: Controllers) -> None:
        super().__init__(accessibleName="The microphone is on")
        self._recording, self._appearance = controllers.microphone, controllers.appearance
        self.meter = LevelMeter(controllers.session)
        words = label("● The microphone is on. R stops it.", bold=True, wraps=False)
        layout = row(words, None, self.meter)
        layout.setContentsMargins(8, 3, 8, 3)
        self.setLayout(layout)
        self.hide()
        self._recording.recorder.level.connect(self.meter.show_level)
        self._recording.changed.connect(self._follow)
        self._appearance.presenting.connect(self._follow)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), _RED)

    def _follow(self) -> None:
        height = self.fontMetrics().height()
        self.meter.setFixedSize(12 * height, height)
        self.setVisible(self._recording.is_on and self._appearance.is_presenting)
