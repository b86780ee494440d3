import re
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QDesktopServices, QTextCursor

from morphviz.files.examples import MANUAL, PACKAGE
from morphviz.gui.widgets.manual import Manual
from morphviz.gui.widgets.manual_page import anchor_of
from tests.gui.user import cell

PAGES = sorted(MANUAL.rglob("*.md"))


@pytest.fixture
def manual(user):
    user.menu("Help", "Manual")
    manual = user.window.findChild(Manual)
    yield manual
    manual.close()


def turn_to(user, manual, name):
    title = (MANUAL / name).read_text("utf-8").partition("\n")[0].lstrip("# ")
    rows = [manual.contents.item(row).text() for row in range(manual.contents.count())]
    row = next(row for row, text in enumerate(rows) if text.removeprefix("Detector: ") == title)
    manual.contents.scrollToItem(manual.contents.item(row))
    user.click(*cell(manual.contents, row))


def follow(user, page, wanted):
    """Click the first link whose address has this form, and return the address."""
    cursor = QTextCursor(page.document())
    while not re.fullmatch(wanted, address := cursor.charFormat().anchorHref()):
        assert cursor.movePosition(cursor.MoveOperation.NextCharacter)
    page.setTextCursor(cursor)
    user.click(page.viewport(), page.cursorRect().center() - QPoint(2, 0))
    return address


def test_every_page_is_listed_and_fits_the_width(user, manual):
    assert manual.contents.count() == len(PAGES)
    for page in PAGES:
        turn_to(user, manual, page)
        assert manual.page.path == page
        assert manual.page.horizontalScrollBar().maximum() == 0, page.name
        assert not re.search(r"<!--|\]\(|\|-", manual.page.toPlainText()), page.name


def test_a_link_leads_to_its_heading_and_back(user, manual):
    turn_to(user, manual, "command-line.md")
    name, anchor = follow(user, manual.page, r"files\.md#.+").split("#")
    assert manual.page.path == MANUAL / name
    on_top = [manual.page.cursorForPosition(QPoint(30, y)).block().text() for y in (5, 15, 25)]
    assert anchor in map(anchor_of, on_top)
    assert manual.contents.currentItem().text() == "Files"
    user.push("◂ Back", manual)
    assert manual.page.path == MANUAL / "command-line.md"


def test_a_link_to_the_source_is_left_to_the_desktop(user, manual, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    turn_to(user, manual, "own-detector.md")
    follow(user, manual.page, r"\.\./morphviz/methods")
    assert [Path(url.toLocalFile()) for url in opened] == [PACKAGE / "methods"]


def test_the_search_keeps_the_pages_that_have_the_words(user, manual):
    user.type(manual.search, "pointprocess", then=None)
    shown = [row for row in range(len(PAGES)) if not manual.contents.isRowHidden(row)]
    having = [page for page in PAGES if "pointprocess" in page.read_text("utf-8").lower()]
    assert 0 < len(shown) == len(having) < len(PAGES)
    assert manual.page.path in having
    assert manual.page.textCursor().selectedText().lower() == "pointprocess"


@pytest.mark.parametrize("words", ["FFE", "(eq", ".csv"])
def test_the_search_takes_words_as_typed_and_not_from_the_middle_of_another(user, manual, words):
    user.type(manual.search, words, then=None)
    for _ in range(3):
        assert manual.page.textCursor().selectedText() == words
        user.press("Return", on=manual.search)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_stay_in_what_is_installed_and_name_real_headings(page):
    for name, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        target = (page.parent / name).resolve() if name else page
        assert target.is_relative_to(MANUAL) or target.is_relative_to(PACKAGE), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in map(anchor_of, headings), f"{name}#{anchor}"
