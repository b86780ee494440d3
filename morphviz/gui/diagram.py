"""A detector's block diagram, drawn from its declared stages."""

import math

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from morphviz.detectors.declare import Settings
from morphviz.gui.session import Session
from morphviz.gui.theme import Theme, translucent
from morphviz.gui.widgets import tip
from morphviz.model.diagram import Block, block_layout

_ROW, _BLOCK_HEIGHT, _GAP, _WIDEST = 35, 28, 17, 150
_LIT_MS = 1500


class Diagram(QWidget):
    stage_clicked = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(accessibleName="Block diagram", mouseTracking=True)
        self._session = session
        self._settings: Settings = session.workspace.on_page
        self._theme: Theme | None = None
        self._blocks: dict[str, Block] = {}
        self._pointed_at = ""
        self.lit: set[str] = set()  # the stages that the last change made run again
        self._fade = QTimer(self, singleShot=True, interval=_LIT_MS)
        self._fade.timeout.connect(self._put_out)
        session.changed.connect(self._follow)
        self._follow()

    @property
    def _gap(self) -> float:
        return _GAP * math.sqrt(self._session.theme.scale)

    def box(self, stage: str) -> QRectF:
        block, scale = self._blocks[stage], self._session.theme.scale
        columns = 1 + max(other.column for other in self._blocks.values())
        pitch = min((self.width() - 4) / columns, _WIDEST * scale)
        left = (self.width() - columns * pitch + self._gap) / 2 + block.column * pitch
        return QRectF(
            left, (block.row * _ROW + 4) * scale, pitch - self._gap, _BLOCK_HEIGHT * scale
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._session.theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.ground)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for name, block in self._blocks.items():
                for source in block.inputs:
                    self._paint_arrow(painter, source, name)
            for name, block in self._blocks.items():
                self._paint_block(painter, name, block)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(self._stage_at(event.position()))
        stage = self._settings.detector.stage.get(self._pointed_at)
        self.setToolTip(tip(f"{stage.title}: {stage.equation}") if stage else "")
        self.setCursor(Qt.CursorShape.PointingHandCursor if stage else Qt.CursorShape.ArrowCursor)

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at("")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (name := self._stage_at(event.position())) in self._settings.detector.stage:
            self.stage_clicked.emit(name)

    def _point_at(self, stage: str) -> None:
        """The arrows of the block under the mouse stand out."""
        if stage != self._pointed_at:
            self._pointed_at = stage
            self.update()

    def _stage_at(self, place: QPointF) -> str:
        return next((name for name in self._blocks if self.box(name).contains(place)), "")

    def _follow(self) -> None:
        workspace, theme, before = self._session.workspace, self._session.theme, self._settings
        self.setVisible(workspace.shows_diagram)
        now = self._settings = workspace.on_page
        if not workspace.shows_diagram:
            self._theme = None
            return
        if now is before and theme == self._theme:
            return
        blocks, lit = block_layout(now), set()
        if now.detector is before.detector:
            lit = {name for name in blocks if now.fingerprints[name] != before.fingerprints[name]}
            self._fade.start()
        if (blocks, lit, theme) != (self._blocks, self.lit, self._theme):
            self._blocks, self.lit, self._theme = blocks, lit, theme
            rows = 1 + max(block.row for block in blocks.values())
            self.setFixedHeight(round((rows * _ROW + 4) * theme.scale))
            self.update()

    def _put_out(self) -> None:
        if self._session.is_dragging:
            self._fade.start()
        else:
            self.lit = set()
            self.update()

    def _paint_arrow(self, painter: QPainter, source: str, target: str) -> None:
        theme, start, end = self._session.theme, self.box(source), self.box(target)
        tail, head = (
            QPointF(start.right(), start.center().y()),
            QPointF(end.left(), end.center().y()),
        )
        path, scale = QPainterPath(tail), theme.scale
        arrow = head - QPointF(4 * scale, 0)
        if end.left() - start.right() > 2 * self._gap:  # past other blocks, between two rows
            lane = start.bottom() + (_ROW - _BLOCK_HEIGHT) * scale / 2
            _bend(path, QPointF(tail.x() + self._gap, lane))
            path.lineTo(head.x() - self._gap, lane)
        _bend(path, arrow)
        is_pointed_at = self._pointed_at in (source, target)
        colour = theme.accent if source in self.lit or is_pointed_at else theme.faint_ink
        painter.strokePath(path, QPen(colour, scale * (2 if is_pointed_at else 0.8)))
        tip_shape = QPainterPath()
        barbs = (head + QPointF(-5, side) * scale for side in (-3, 3))
        tip_shape.addPolygon(QPolygonF([head, *barbs]))
        painter.fillPath(tip_shape, colour)

    def _paint_block(self, painter: QPainter, name: str, block: Block) -> None:
        theme, box, is_lit = self._session.theme, self.box(name), name in self.lit
        outline = QPen(theme.accent if is_lit else theme.faint_ink, 2 if is_lit else 1)
        if not block.feeds_contour:
            outline.setStyle(Qt.PenStyle.DashLine)
        painter.setPen(outline)
        painter.setBrush(translucent(theme.accent, 0.35) if is_lit else theme.chrome)
        painter.drawRoundedRect(box, 3, 3)
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        font = theme.font()
        while font.pixelSize() > 6:  # the largest type in which the title fits
            painter.setFont(font)
            if box.adjusted(1, 0, -1, 0).contains(painter.boundingRect(box, flags, block.title)):
                break
            font.setPixelSize(font.pixelSize() - 1)
        painter.setPen(theme.ink)
        painter.drawText(box, flags, block.title)


def _bend(path: QPainterPath, end: QPointF) -> None:
    """A curve that leaves and arrives level."""
    start = path.currentPosition()
    middle = (start.x() + end.x()) / 2
    path.cubicTo(QPointF(middle, start.y()), QPointF(middle, end.y()), end)
