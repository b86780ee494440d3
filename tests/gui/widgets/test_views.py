import pytest
from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import QApplication, QLabel, QTextBrowser

from morphviz.detectors import DETECTORS
from morphviz.gui.menus.keys import key_tables
from tests.gui.user import RIGHT, along, grip
from tests.pulse import wait_until

# In the order of the number keys
RELEASED = ["morph-time", "morph-spectrum", "area", "segment-path"]
RELEASED += ["consensus", "autoc", "cepstrum", "yin"]


def test_a_file_opens_on_eight_periods_of_a_vowel(user):
    pitch = user.session.scene.pitch
    assert min(abs(pitch - 110), abs(pitch - 200)) < 1
    assert user.view.detail.length * pitch == pytest.approx(8, abs=0.1)
    assert f"{pitch:.1f} Hz" in user.window.status.decision.text
    assert user.window.windowTitle() == "speech.wav – morphviz"


def test_every_page_draws_all_its_panels_and_keeps_the_view(user):
    user.click(user.contour, user.contour.point_of(0.4))
    view = user.view
    for number, name in enumerate(DETECTORS, 1):
        user.press(str(number)) if name in RELEASED else user.tab(DETECTORS[name].title)
        assert (user.workspace.page, user.view, user.notices) == (name, view, "")
        tabs = user.window.toolbar.tabs
        assert tabs.tabData(tabs.currentIndex()) == name and tabs.count() == 6 + (number > 5)
        assert user.empty_panels() == []
        assert user.drawn_pitch()[40] == pytest.approx(110, rel=0.06)
    user.press("9")
    assert [shown.detector for shown in user.window.stages.panels] == RELEASED
    assert user.view == view


def test_in_compare_the_sliders_follow_a_click(user):
    user.press("3")
    user.tab("Compare")
    assert user.window.stages.current.detector == "area"
    yin = list(user.window.stages.panels.values())[-1]
    user.click(yin, yin.rect().center())
    assert user.control("dip").isVisible()
    user.choose(user.window.sidebar.controls.preset, "refined")
    assert (user.workspace.page, yin.canvas.plot.title[:13]) == ("compare", "YIN (refined)")


def test_keys_step_select_and_zoom(user):
    user.click(user.contour, user.contour.point_of(0.5))
    user.press("Right", "Right", "Left", "Ctrl+Right")
    assert user.view.cursor == 0.61
    assert user.window.status.decision.text.startswith("0.61 s")
    user.press("Ctrl+Shift+Left", "Ctrl+Shift+Left", "Shift+Right", "Ctrl+E")
    assert user.view.selection == user.view.range == (0.42, 0.61)
    user.press("Ctrl+3", "Esc")
    assert (user.view.range.length, user.view.selection) == (pytest.approx(0.38), None)
    user.press("Ctrl+F", "Ctrl+1")
    assert user.view.range.length == pytest.approx(0.8)
    detail = user.view.detail.length
    user.press("-", "-", "+")
    assert user.view.detail.length == pytest.approx(2 * detail)
    user.press(*["Ctrl+1", "+"] * 12, *["Ctrl+Left"] * 6, waits=False)
    user.settle()
    assert (user.view.cursor, user.notices) == (0, "")


def test_the_mouse_moves_the_view(user):
    contour, overview = user.contour, user.window.recording.overview
    user.click(contour, contour.point_of(0.3))
    user.drag(contour, contour.point_of(0.3), contour.point_of(0.5))
    assert user.view.detail.centre == pytest.approx(0.5, abs=0.005)
    user.select(0.8, 1.2)
    assert user.view.selection == pytest.approx((0.8, 1.2), abs=0.005)
    user.wheel(contour, contour.point_of(0.5), 3)
    assert user.view.range.length == pytest.approx(1.6 * 0.8**3)
    start = user.view.range.start
    user.wheel(contour, contour.point_of(0.5), -1, Qt.KeyboardModifier.ShiftModifier)
    assert user.view.range.start > start
    user.click(overview, overview.point_of(1.5))
    assert user.view.range.end == pytest.approx(1.6)


def test_the_cursor_can_be_animated(user):
    cursors = set()
    user.press("A", waits=False)
    wait_until(lambda: cursors.add(user.view.cursor) or len(cursors) > 3)
    user.press("A")
    assert all(map(user.view.detail.holds, cursors))


def test_panels_are_explained_enlarged_hidden_and_brought_back(user):
    usual = list(user.panels)
    panel = user.panels["autocorrelation"]
    user.click(panel, panel.rect().center())
    title = user.workspace.active.detector.stage["autocorrelation"].title
    assert title in user.window.sidebar.explanation.titles
    user.press("Return")
    assert list(user.panels) == ["autocorrelation"]
    assert panel.width() > 900
    user.press("Esc")
    user.double_click(user.panels["clipped"], user.panels["clipped"].rect().center())
    assert list(user.panels) == ["clipped"]
    user.click(user.panels["clipped"].enlarge_button)
    user.click(user.panels["thresholds"].hide_button)
    user.click(user.panels["clipped"], user.panels["clipped"].rect().center())
    user.press("Delete")
    assert set(usual) - set(user.panels) == {"thresholds", "clipped"}
    user.menu("View", "Panels", "Thresholds")
    assert "thresholds" in user.panels
    while user.panels:
        user.click(next(iter(user.panels.values())).hide_button)
    user.click(user.contour, user.contour.rect().center(), RIGHT)
    user.menu("Panels", "The usual ones")
    assert set(user.panels) == set(usual)
    user.press("C")
    assert not user.contour.isVisible()


def test_the_theme_the_layout_and_the_panels_are_remembered(user, start, speech):
    def lightness(window):
        picture = window.grab().toImage()
        return [picture.pixelColor(x, 300).lightness() for x in (2, picture.width() - 4)]

    assert min(lightness(user.window)) > 200
    user.set("M", 2)
    user.press("Ctrl+D")
    assert user.window.banner.findChild(QLabel).palette().windowText().color().lightness() > 200
    user.press("Esc")
    assert max(lightness(user.window)) < 80
    user.click(user.panels["conventional"].hide_button)
    handle, height = user.window.sidebar.handle(1), user.window.sidebar.tabs.height()
    with user.holding(handle, QPoint(50, 2)) as move:
        move(QPoint(50, -80))
    user.settle()
    assert user.window.sidebar.tabs.height() > height + 50
    height = user.window.sidebar.tabs.height()
    user.press("Ctrl+Q", waits=False)
    assert not user.window.isVisible()
    later = start()
    later.menu("File", "Open recent", f"speech.wav  ({speech.parent.name})")
    assert later.workspace.recording.path == speech
    assert max(lightness(later.window)) < 80
    assert set(later.panels) == set(user.panels)
    assert later.window.sidebar.tabs.height() == pytest.approx(height, abs=3)


def test_the_diagram_shows_a_stage_and_lights_what_a_slider_affects(user):
    user.press("2", "D")
    diagram = user.window.diagram
    user.click(user.panels["residue"].hide_button)
    user.click(diagram, diagram.box("residue").center().toPoint())
    assert user.window.stages.current.panel == "residue"
    assert user.panels["residue"].isVisible()
    slider = user.control("P").slider
    with user.holding(slider, grip(slider)) as move:
        move(along(slider, 0.8))
        assert {"lpc_spectrum", "contour"} <= diagram.lit
        assert not {"envelope", "residue"} & diagram.lit


@pytest.mark.parametrize("name", DETECTORS)
def test_a_click_on_any_block_explains_it(user, name):
    user.tab(DETECTORS[name].title)
    if user.window.sidebar.controls.preset.isVisible():
        user.choose(user.window.sidebar.controls.preset, "refined")
    user.push("Diagram")
    diagram, settings = user.window.diagram, user.workspace.active
    for stage in filter(settings.is_on, settings.detector.stage):
        user.click(diagram, diagram.box(stage).center().toPoint(), waits=False)
        assert user.window.sidebar.explanation.titles[0] == settings.detector.stage[stage].title
    user.settle()
    assert user.notices == ""


def test_the_voice_lab_feeds_a_detector(user):
    user.menu("Examples", "Voice lab")
    user.set("f0", 150)
    assert user.empty_panels() == []
    user.tab("YIN")
    assert user.session.scene.pitch == pytest.approx(150, rel=0.02)
    user.tab("Inspect")
    assert user.ffe < 10
    user.tab("Voice")
    user.menu("Examples", "Morphological filters")
    assert user.empty_panels() == []
    user.menu("Examples", "Synthetic low-pitched vowel, 85 Hz")
    assert user.session.scene.pitch == pytest.approx(85, rel=0.05)


def test_help_lists_every_key_and_no_key_has_two_meanings(user):
    keys = [key.toString() for action in user.window.actions() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
    tables = key_tables(user.window.menus.commands).values()
    assert set(keys) <= {key for rows in tables for row in rows for key in row[0].split(" or ")}
    user.press("F1")
    assert "Zoom to selection" in user.window.findChild(QTextBrowser).toPlainText()


def test_tab_reaches_the_panels_and_the_sliders(user):
    reached = set()
    for _ in range(40):
        user.press("Tab", waits=False)
        reached.add(QApplication.focusWidget())
    assert {*user.panels.values(), user.control("M").slider, *user.control("fmin").boxes} <= reached


@pytest.mark.parametrize(
    ("room", "is_maximised"), [((1366, 768), True), ((1920, 1010), True), ((2560, 1400), False)]
)
def test_the_first_window_leaves_room_for_its_title_bar(start, monkeypatch, room, is_maximised):
    monkeypatch.setattr(QScreen, "availableSize", lambda _: QSize(*room))
    user = start()
    user.controllers.appearance.show()
    assert user.window.isMaximized() == is_maximised


def test_a_size_that_the_user_chose_is_not_maximised_again(user, start):
    user.press("Ctrl+Q", waits=False)
    later = start()
    later.controllers.appearance.show()
    assert not later.window.isMaximized()


@pytest.mark.parametrize("touched", ["slider", "panel"])
def test_the_arrows_step_the_cursor_once_the_detector_that_had_the_focus_is_left(user, touched):
    if touched == "slider":
        user.slide("M", 0.5)
    else:
        user.click(user.panels["autocorrelation"])
    user.press("2")
    settings, cursor = user.workspace.active, user.view.cursor
    user.press("Right", "Down")
    assert user.workspace.active == settings
    assert user.view.cursor == pytest.approx(cursor + 0.01, abs=0.005)
