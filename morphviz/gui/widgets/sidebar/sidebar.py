"""Sliders above, and below them the stage's explanation, the inspector and the stress."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QScrollArea, QSplitter, QStackedWidget, QTabWidget, QWidget

from morphviz.exhibits import VOICE_LAB
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import Tabs, named, scrolling
from morphviz.gui.widgets.sidebar.compared import ComparedDetectors
from morphviz.gui.widgets.sidebar.explanation import Explanation
from morphviz.gui.widgets.sidebar.parameters import DetectorControls, StressControls
from morphviz.workspace.pages import COMPARE

_LAYOUT_MS = 20


class Sidebar(QSplitter):
    def __init__(
        self, session: Session, inspector: QWidget, ask_for_noise: Callable[[], None]
    ) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._session = session
        self._stack = QStackedWidget()
        self._pages: dict[str, tuple[DetectorControls, QScrollArea]] = {}
        self._voice: QWidget | None = None
        self.inspector = inspector
        self.explanation = Explanation(session.jobs)
        self.stress = StressControls(session, ask_for_noise)
        self.tabs = named(QTabWidget(), "Tools")
        self.tabs.setTabBar(Tabs())
        self.tabs.setDocumentMode(True)
        self.tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.tabs.addTab(scrolling(self.explanation), "This stage")
        self.tabs.addTab(inspector, "Inspect")
        self.tabs.addTab(scrolling(self.stress), "Stress")
        self.compared = ComparedDetectors(session)
        self._compare_tab = scrolling(self.compared)
        self.tabs.addTab(self._compare_tab, "Detectors")
        self.addWidget(self._stack)
        self.addWidget(self.tabs)
        self.setChildrenCollapsible(False)
        self.setSizes([3000, 3800])
        session.changed.connect(self._follow)
        session.drag_began.connect(self.reveal)
        self._follow()

    @property
    def controls(self) -> DetectorControls:
        """The sliders of the page in view."""
        return self._pages[self._session.workspace.on_page.detector.name][0]

    def reveal(self, parameter: str) -> None:
        controls, area = self._pages[self._session.workspace.on_page.detector.name]
        control = controls.unfold(parameter)
        # Once the opened fold has been laid out
        QTimer.singleShot(_LAYOUT_MS, control, lambda: area.ensureWidgetVisible(control, 0, 4))

    def _follow(self) -> None:
        workspace = self._session.workspace
        name = workspace.on_page.detector.name
        gone = {n: page for n, page in self._pages.items() if not workspace.has(page[0].pipeline)}
        stays = name in self._pages and name not in gone
        focus = self.window().focusWidget()
        keeps_focus = stays and focus and self._pages[name][1].isAncestorOf(focus)
        if focus and self._stack.isAncestorOf(focus) and not keeps_focus:
            focus.clearFocus()  # or Qt hands it, and so the keys, to the preset or a text box
        for old, (_, area) in gone.items():
            del self._pages[old]
            self._stack.removeWidget(area)
            area.deleteLater()
        if name not in self._pages:  # made on first use, which keeps the start quick
            controls = DetectorControls(self._session, name)
            for title, fold in gone[name][0].folds.items() if name in gone else ():
                if title in controls.folds:
                    controls.folds[title].setChecked(fold.isChecked())
            self._pages[name] = controls, scrolling(controls)
            self._stack.addWidget(self._pages[name][1])
        self._stack.setCurrentWidget(self._pages[name][1])
        compare, is_compared = self.tabs.indexOf(self._compare_tab), workspace.page == COMPARE
        if self.tabs.isTabVisible(compare) != is_compared:  # each call lays out the whole window
            self.tabs.setTabVisible(compare, is_compared)
        has_voice = self._session.loaded and workspace.lab_voice and name != VOICE_LAB.name
        if has_voice and not self._voice:
            self._voice = scrolling(DetectorControls(self._session, VOICE_LAB.name))
            self.tabs.addTab(self._voice, "Voice")
        elif self._voice and not has_voice:
            self.tabs.removeTab(self.tabs.indexOf(self._voice))
            self._voice.deleteLater()
            self._voice = None
