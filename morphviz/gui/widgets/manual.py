"""The manual: the pages of `docs/`, with a list of them and a search."""

from pathlib import Path

from PySide6.QtCore import QRegularExpression, Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QWidget

from morphviz.files.examples import MANUAL
from morphviz.gui.widgets.basics import button, column, named, row
from morphviz.gui.widgets.manual_page import ManualPage

# In the order of reading. Any other page follows these, and those of the detectors come last.
_FIRST = "exploring teaching figures inspecting doubt keys command-line python files own-detector"
_LIST_WIDTH = 230


def manual_pages() -> list[Path]:
    first = [MANUAL / f"{name}.md" for name in _FIRST.split()]
    found = sorted(MANUAL.rglob("*.md"), key=lambda page: (len(page.parts), page))
    return [page for page in first if page in found] + [p for p in found if p not in first]


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("morphviz manual")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._texts = {page: page.read_text("utf-8") for page in manual_pages()}
        self.search = named(QLineEdit(placeholderText="Search", clearButtonEnabled=True), "Search")
        self.contents, self.page = named(QListWidget(), "Pages"), ManualPage()
        for page, text in self._texts.items():
            title = text.partition("\n")[0].lstrip("# ")
            self.contents.addItem(title if page.parent == MANUAL else f"Detector: {title}")
        self.contents.setFixedWidth(_LIST_WIDTH)
        self.contents.setWordWrap(True)
        back = button("◂ Back", self.page.backward, "Alt+Left")
        back.setEnabled(False)
        self.page.backwardAvailable.connect(back.setEnabled)
        side = column(None, row(back, self.search), self.contents, margin=0)
        column(self, row(side, self.page, stretch=self.page))
        self.contents.currentRowChanged.connect(self._open_row)
        self.page.sourceChanged.connect(self._mark_row)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.resize(1100, 700)
        self.contents.setCurrentRow(0)
        self.page.setFocus()

    @classmethod
    def show_for(cls, window: QWidget) -> None:
        """There is one for each window, and it keeps its place when it is closed."""
        manual = window.findChild(cls) or cls(window)
        manual.show()
        manual.raise_()
        manual.activateWindow()

    def _open_row(self, index: int) -> None:
        if index >= 0 and (page := list(self._texts)[index]) != self.page.path:
            self.page.setSource(QUrl.fromLocalFile(page))
            self._find_next()

    def _mark_row(self) -> None:
        if self.page.path in self._texts:
            self.contents.setCurrentRow(list(self._texts).index(self.page.path))

    def _filter(self, words: str) -> None:
        """Only the pages that hold the words stay in the list."""
        pattern = _pattern_of(words)
        holds = [pattern.match(text).hasMatch() for text in self._texts.values()]
        for index, is_found in enumerate(holds):
            self.contents.setRowHidden(index, not is_found)
        if any(holds) and not holds[self.contents.currentRow()]:
            self.contents.setCurrentRow(holds.index(True))
        if words:
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(pattern)

    def _find_next(self) -> None:
        if (words := self.search.text()) and not self.page.find(_pattern_of(words)):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(_pattern_of(words))


def _pattern_of(words: str) -> QRegularExpression:
    """From the start of a word, so that FFE is not found in "affects"."""
    start = r"(?<![^\W_])" if words[:1].isalpha() else ""
    option = QRegularExpression.PatternOption
    return QRegularExpression(
        start + QRegularExpression.escape(words),
        option.CaseInsensitiveOption | option.UseUnicodePropertiesOption,
    )
