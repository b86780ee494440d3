"""The message banner, the status line and the level meter."""

import math

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QColor, QFontMetrics, QGuiApplication, QPainter, QPaintEvent
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar, QWidget

from morphviz import bugs
from morphviz.gui.keys import native
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import button, label, named, row, tip
from morphviz.scene.scene import Scene

_MOST_NOTICES = 3
_POLL_MS, _INFORMED_MS, _CLIP_LIGHT_MS = 200, 4000, 1500
_METER_RANGE_DB = 60
_AMBER = QColor(240, 168, 30, 70)
_MARKING = "Click once a period on a waveform. Esc ends it."


class Banner(QWidget):
    """Warnings and errors. It does not block, and stays until it is closed or outdated."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setAccessibleName("Messages")
        self.notices: list[str] = []
        self._text = label()
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._copy = button("Copy details", self._copy_details)
        layout = row(self._text, self._copy, button("Close", self.clear), stretch=self._text)
        layout.setContentsMargins(8, 3, 4, 3)
        self.setLayout(layout)
        self.hide()
        session.noticed.connect(self._add)
        session.cleared.connect(self.clear)

    def clear(self) -> None:
        self.notices = []
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        # Not a style sheet, which would cut the text off from the theme and the type size.
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), _AMBER)

    def _add(self, notice: str) -> None:
        self.notices = [*(n for n in self.notices if n != notice), notice][-_MOST_NOTICES:]
        self._text.setText("\n".join(self.notices))
        self._copy.setVisible(any(bugs.OPENING in each for each in self.notices))
        self.show()

    def _copy_details(self) -> None:
        QGuiApplication.clipboard().setText(bugs.last_report())


class _Line(QWidget):
    """Text that changes with every frame. A label would lay out the whole window each time."""

    text = ""

    def show_text(self, text: str) -> None:
        if text != self.text:
            self.text = text
            self.setAccessibleDescription(text)
            self.setToolTip(tip(text))
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        box = self.rect().adjusted(6, 0, 0, 0)
        text = QFontMetrics(self.font()).elidedText(
            self.text, Qt.TextElideMode.ElideRight, box.width()
        )
        with QPainter(self) as painter:
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)


class StatusLine(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session = session
        self.decision = _Line(accessibleName="The frame's decision")
        self._aside = label(faint=True, wraps=False)
        self._aside.setContentsMargins(0, 0, 6, 0)
        self.progress = named(QProgressBar(textVisible=False), "Progress")
        self.progress.setFixedSize(120, 12)
        self.cancel = button("Cancel", self._cancel)
        self.cancel.setFixedHeight(self.fontMetrics().height() + 2)
        self.addWidget(self.decision, 1)
        for widget in (self._aside, self.progress, self.cancel):
            self.addPermanentWidget(widget)
        self._news = ""
        self._news_timer = QTimer(self, singleShot=True, interval=_INFORMED_MS)
        self._news_timer.timeout.connect(self._show_work)
        # Polled, so that work which ends within a moment never flashes a bar.
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._show_work)
        session.jobs.changed.connect(self._watch)
        session.changed.connect(self._watch)
        session.scene_ready.connect(self._show_scene)
        session.scene_failed.connect(self._forget_scene)
        session.informed.connect(self._inform)
        self._show_work()

    def _show_scene(self, scene: Scene) -> None:
        self.decision.show_text(scene.status)
        self._watch()

    def _forget_scene(self) -> None:
        self.decision.show_text("")
        self._show_work()

    def _inform(self, news: str) -> None:
        self._news = native(news)
        self._news_timer.start()
        self._show_work()

    def _watch(self) -> None:
        if self._work() is None:
            self._show_work()
        elif not self._poll.isActive():
            self._poll.start()

    def _work(self) -> tuple[str, float] | None:
        scene = None if self._session.has_failed else self._session.scene
        if jobs := [job for job in self._session.jobs.running if job.title]:
            return jobs[-1].title, jobs[-1].progress
        return ("Computing the contour", scene.progress) if scene and not scene.is_final else None

    def _show_work(self) -> None:
        work, stress = self._work(), self._session.workspace.stress.description()
        self.progress.setVisible(work is not None)
        self.cancel.setVisible(work is not None)
        if work:
            self.progress.setValue(round(100 * work[1]))
        else:
            self._poll.stop()
        if stress and self._session.scene and not self._session.scene.recording.signal.is_complete:
            stress += ", once the recording is complete"
        mode = _MARKING if self._session.is_marking else stress and f"Stress: {stress}"
        idle = self._news if self._news_timer.isActive() else mode
        text = work[0] if work else idle
        room = self.width() * 2 // 5
        self._aside.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, room))

    def _cancel(self) -> None:
        if jobs := [job for job in self._session.jobs.running if job.title]:
            jobs[-1].cancel()
        else:
            self._session.ask(is_view_only=True)


class LevelMeter(QWidget):
    """The microphone's peak level from −60 dB to full scale, and a clipping light."""

    def __init__(self, session: Session) -> None:
        super().__init__(accessibleName="Input level and clipping light")
        self.setToolTip("Input level. The light on the right shows clipping.")
        self.setFixedSize(76, 14)
        self._session = session
        self.share = 0.0
        self._light = QTimer(self, singleShot=True, interval=_CLIP_LIGHT_MS)
        self._light.timeout.connect(self.update)

    @property
    def is_clipping(self) -> bool:
        return self._light.isActive()

    def show_level(self, peak: float, is_clipping: bool) -> None:
        self.share = min(max(1 + 20 * math.log10(max(peak, 1e-9)) / _METER_RANGE_DB, 0), 1)
        if is_clipping:
            self._light.start()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, height = self._session.theme, self.height()
        length = self.width() - height - 3
        with QPainter(self) as painter:
            painter.fillRect(0, 3, length, height - 6, theme.rule)
            painter.fillRect(0, 3, round(length * self.share), height - 6, theme.accent)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(Qt.GlobalColor.red if self.is_clipping else theme.rule)
            painter.drawEllipse(length + 3, 1, height - 2, height - 2)
