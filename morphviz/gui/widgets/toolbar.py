"""Open, Record and Play, the detectors' tabs, the channel and Pin."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import Pipeline
from morphviz.gui.controllers import Controllers
from morphviz.gui.widgets.bars import LevelMeter
from morphviz.gui.widgets.basics import Tabs, menu_text, named, tip
from morphviz.workspace.pages import COMPARE, WITH_TABS


class Toolbar(QToolBar):
    def __init__(self, controllers: Controllers) -> None:
        super().__init__("Toolbar", movable=False)
        session, documents = controllers.session, controllers.documents
        self._session, self._recording = session, controllers.microphone
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.meter = LevelMeter(session)
        self.tabs = named(Tabs(drawBase=False, expanding=False), "Detector")
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.tabs.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        for name in WITH_TABS:
            self._add_tab(name, DETECTORS[name].title, DETECTORS[name].summary)
        self._add_tab(COMPARE, "Compare", "The contours of several detectors.")
        self._visitor: Pipeline | None = None  # any other page has a tab while it is on
        self.more = named(QToolButton(), "More detectors", by_tab=True)
        self.channel = named(QComboBox(), "Channel", by_tab=True)
        self.channel.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._channel_slot: QAction | None = None
        self.tabs.currentChanged.connect(self._turn_page)
        self.channel.activated.connect(lambda index: documents.choose_channel(index + 1))
        self._recording.recorder.level.connect(self.meter.show_level)

    def fill(
        self, actions: Mapping[str, QAction], microphones: QMenu, listen: QMenu, more: QMenu
    ) -> None:
        self._add_button(actions["Open"])
        self._add_button(actions["Record"], microphones)
        meter_slot = self.addWidget(self.meter)
        meter_slot.setVisible(False)
        self._recording.changed.connect(lambda: meter_slot.setVisible(self._recording.is_on))
        self._add_button(actions["Play"], listen)
        self.addSeparator()
        self.addWidget(self.tabs)
        self.more.setText("More  ")  # with room for the arrow
        self.more.setToolTip(tip("The baselines, and your own detectors"))
        self.more.setMenu(more)
        self.more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.addWidget(self.more)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.addWidget(gap)
        self._channel_slot = self.addWidget(self.channel)
        self._add_button(actions["Pin"])
        self._add_button(actions["Block diagram"])
        self._session.changed.connect(self._follow)
        self._follow()

    def _add_button(self, action: QAction, menu: QMenu | None = None) -> None:
        button = named(QToolButton(), action.iconText(), by_tab=True)
        button.setDefaultAction(action)
        if menu:
            button.setMenu(menu)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self.addWidget(button)

    def _add_tab(self, page: str, title: str, summary: str) -> None:
        index = self.tabs.addTab(menu_text(title))
        self.tabs.setTabData(index, page)
        self.tabs.setTabToolTip(index, tip(summary))

    def _turn_page(self, index: int) -> None:
        self._session.turn_to(self.tabs.tabData(index))

    def _follow(self) -> None:
        workspace, loaded = self._session.workspace, self._session.loaded
        pages = [*WITH_TABS, COMPARE]
        visitor = None if workspace.page in pages else workspace.on_page.detector
        with QSignalBlocker(self.tabs):
            if visitor is not self._visitor:
                self._visitor = visitor
                self.tabs.removeTab(len(pages))
                if visitor:
                    self._add_tab(visitor.name, visitor.title, visitor.summary)
                self.tabs.updateGeometry()  # Qt leaves this out while a presentation hides them
            self.tabs.setCurrentIndex([*pages, workspace.page].index(workspace.page))
        sound = loaded.sound if loaded else None
        names = [sound.channel_name(n + 1) for n in range(sound.channels)] if sound else []
        if names != [self.channel.itemText(n) for n in range(self.channel.count())]:
            self.channel.clear()
            self.channel.addItems(names)
            # Long titles of tracks show whole in the list, and do not push the tabs aside.
            self.channel.setMaximumWidth(34 * self.fontMetrics().averageCharWidth())
            self.channel.view().setMinimumWidth(self.channel.view().sizeHintForColumn(0) + 24)
        self.channel.setCurrentIndex(sound.channel - 1 if sound else 0)
        if self._channel_slot:
            self._channel_slot.setVisible(len(names) > 1)
