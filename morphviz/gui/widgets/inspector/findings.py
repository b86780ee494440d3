"""The list of failures or doubts, and the two boxes that filter and order it."""

from collections import Counter

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFont, QIcon, QKeyEvent, QPainter, QPixmap, QResizeEvent
from PySide6.QtWidgets import QComboBox, QListWidget, QListWidgetItem, QSizePolicy, QWidget

from morphviz.detectors.declare import Role, Style
from morphviz.gui.controllers.inspection import Inspection
from morphviz.gui.plot.pens import Look, paint_glyph
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import named, row, tip
from morphviz.scene.plots import Overlay
from morphviz.scoring.doubt.stretches import Stretch
from morphviz.scoring.failures import Kind
from morphviz.scoring.findings import Filter, Finding, Order, Total, totals

_ICON = 14


class FindingList(QListWidget):
    """Only a click or a key goes to a finding: Qt also picks a row when the list gets the focus."""

    def __init__(self, session: Session, inspection: Inspection) -> None:
        super().__init__()
        self.setAccessibleName("Failures or doubts")
        self.setUniformItemSizes(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(3 * self.fontMetrics().height() + 8)
        self.setIconSize(QSize(_ICON, _ICON))
        self._session, self._inspection = session, inspection
        self.rows: list[Finding | None] = []  # None is the heading of a cause
        self._filled_for: object = None
        self._dressed_for: object = None
        self.clicked.connect(lambda index: self._go_to(index.row()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentRow()
        super().keyPressEvent(event)
        is_entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if self.currentRow() >= 0 and (is_entered or self.currentRow() != before):
            self._go_to(self.currentRow())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollTo(self.currentIndex())  # an offered fix takes its room from the list

    def keyboardSearch(self, search: str) -> None:
        """Digits and letters are the window's keys here too."""

    def follow(self) -> None:
        inspection, session = self._inspection, self._session
        content = inspection.listed, inspection.order
        look = (
            content,
            session.theme,
            session.workspace.recording.work,
            inspection.findings.current,
        )
        if content != self._filled_for:
            self._filled_for = content
            self._fill()
        if look != self._dressed_for:
            self._dressed_for = look
            self._dress()
        at = inspection.row
        self.setCurrentRow(self.rows.index(inspection.listed[at]) if at >= 0 else -1)

    def _go_to(self, row: int) -> None:
        if finding := self.rows[row]:
            self._inspection.go_to(finding)

    def _fill(self) -> None:
        self.clear()
        listed, self.rows = self._inspection.listed, []
        is_grouped = self._inspection.order is Order.CAUSE
        headings = {total.cause: total for total in totals(listed)} if is_grouped else {}
        for finding in listed:
            if total := headings.pop(finding.sound.kind, None):
                self._add_heading(total)
            length = round(1000 * (finding.end - finding.start))
            text = f"{finding.start:.2f} s, {length} ms: {finding.kind.value}"
            QListWidgetItem(text, self).setToolTip(tip(finding.sound.text))
            self.rows.append(finding)

    def _add_heading(self, total: Total) -> None:
        text = f"{total.cause.value.capitalize()}: {total.stretches}, {total.share:.0f} % of frames"
        heading, font = QListWidgetItem(text, self), QFont()
        font.setBold(True)
        heading.setFont(font)
        heading.setFlags(Qt.ItemFlag.NoItemFlags)
        heading.setToolTip(tip(f"{total.frames} of the listed frames, in {total.stretches} places"))
        self.rows.append(None)

    def _dress(self) -> None:
        theme = self._session.theme
        ink = theme.ink if self._inspection.findings.current else theme.faint_ink
        icons: dict[Look, QIcon] = {}
        for index, finding in enumerate(self.rows):
            self.item(index).setForeground(ink)
            if finding is None:
                continue
            is_settled = self._inspection.is_settled(finding)
            if is_settled:
                tone = Overlay.CORRECTED if self._inspection.is_corrected(finding) else Role.PITCH
                look = Look(tone, Style.BOLD, 1, False)
            elif isinstance(finding.source, Stretch):
                look = Look(Overlay.DOUBT, Style.DOTS, round(finding.source.doubt, 1), False)
            else:
                assert isinstance(finding.kind, Kind)
                look = Look(finding.kind, Style.DOTS, 1, False)
            if look not in icons:
                icons[look] = self._icon(look)
            self.item(index).setIcon(icons[look])
            text = self.item(index).text().removesuffix(" ✓")
            self.item(index).setText(f"{text} ✓" if is_settled else text)

    def _icon(self, look: Look) -> QIcon:
        pixmap = QPixmap(2 * _ICON, 2 * _ICON)
        pixmap.setDevicePixelRatio(2)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            # On a ground of its own, so that it also shows on the selected row
            painter.fillRect(QRectF(1, 1, _ICON - 2, _ICON - 2), self.palette().base())
            paint_glyph(painter, QRectF(0, 0, _ICON, _ICON), look, self._session.theme)
        icon = QIcon(pixmap)
        icon.addPixmap(pixmap, QIcon.Mode.Selected)
        return icon


class Arrangement(QWidget):
    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self._inspection = inspection
        self.only = named(QComboBox(), "Show only", by_tab=True)
        self.only.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.only.setMaxVisibleItems(24)
        self.order = named(QComboBox(), "Order of the list", by_tab=True)
        self.order.addItems([order.value for order in Order])
        self.setLayout(row(self.only, self.order, stretch=self.only))
        self._filters: dict[Filter, str] = {}
        self._offered_for: list[Finding] | None = None
        self.only.activated.connect(self._choose)
        self.order.activated.connect(self._choose)

    def follow(self) -> None:
        findings = self._inspection.findings.last
        worst = findings.worst if findings else []
        if worst != self._offered_for:
            self._offered_for = worst
            counts: dict[Filter, int] = {None: len(worst)}
            counts.update(Counter(finding.kind for finding in worst).most_common())
            counts.update((total.cause, total.stretches) for total in totals(worst))
            self._filters = {
                only: f"{only.value.capitalize() if only else 'All'} ({count})"
                for only, count in counts.items()
            }
            self.only.clear()
            self.only.addItems(list(self._filters.values()))
        self.only.setCurrentText(self._filters.get(self._inspection.only, ""))
        self.order.setCurrentText(self._inspection.order.value)

    def _choose(self) -> None:
        only = list(self._filters)[self.only.currentIndex()]
        self._inspection.arrange(only, Order(self.order.currentText()))
