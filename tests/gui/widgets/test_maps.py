"""Maps, with the real mouse and keys."""

import csv
import re
import threading

import numpy as np
import pytest
import soundfile
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from morphviz.gui.plot.axes import ValueAxis
from morphviz.scoring.outcomes import Outcome
from morphviz.sweeps.pieces import Sweep
from tests.gui.user import RIGHT, along, grip
from tests.pulse import wait_until
from tests.signals import vowel


@pytest.fixture
def mapped(user, truth):
    user.drop(truth)
    user.press("S")
    return user


@pytest.fixture
def corpus(tmp_path):
    (folder := tmp_path / "corpus").mkdir()
    for pitch in (85, 240):
        soundfile.write(folder / f"{pitch}.wav", vowel(pitch, 0.5), 16_000)
        np.savetxt(folder / f"{pitch}.f0.csv", [(n / 100, pitch) for n in range(50)], "%g", ",")
    return folder


def the_map(user):
    (panel,) = [panel for shown, panel in user.window.stages.panels.items() if shown.over]
    return panel


def plot(user):
    return the_map(user).canvas.plot


def at(user, x, value):
    return the_map(user).point_of(x, plot(user).cells.grid.axes[0].place(value))


def beside(user, value):
    return QPoint(round(the_map(user).frame.map_area.right()) - 9, at(user, 0, value).y())


def pointed(user, place):
    handle, point = user._reach(the_map(user), place)
    for step in (1, 0):
        QTest.mouseMove(handle, point - QPoint(step, 0))
    return ", ".join(the_map(user).crosshair.readout.texts)


def said_ffe(user, place):
    return float(re.search(r"FFE (\S+) %", pointed(user, place))[1])


def shown_ffe(user):
    return round(user.session.scene.score.ffe, 1)


def colour(user, place):
    return the_map(user).grab().toImage().pixelColor(place)


def test_the_map_lines_up_with_the_contour_and_colours_each_frame(mapped):
    panel, theme = the_map(mapped), mapped.session.theme
    for time in (0.1, 1.5):
        assert panel.point_of(time).x() == mapped.contour.point_of(time).x()
    assert colour(mapped, at(mapped, 0.15, 3)) == theme.colour(Outcome.MISSED)
    assert colour(mapped, at(mapped, 0.15, 269)) == theme.colour(Outcome.RIGHT)
    assert pointed(mapped, at(mapped, 0.3, 3)).startswith("M = 3 samples, 0.30 s: missed")
    ((x, y),) = [(x, y) for label, x, y in panel.canvas.drawn if label == "one period"]
    assert 2 ** np.interp([0.3, 1.3], x, y) == pytest.approx([8000 / 110, 8000 / 200])
    mapped.press("S")
    assert "map" not in mapped.panels and not mapped.window.map_chooser.isVisible()


def test_a_click_sets_cursor_and_value_and_is_undone(mapped):
    expected = said_ffe(mapped, beside(mapped, 9))
    mapped.click(the_map(mapped), at(mapped, 1.25, 9))
    assert (mapped.workspace.active["M"], mapped.view.cursor) == (9, 1.25)
    assert shown_ffe(mapped) == expected
    mapped.press("Ctrl+Z")
    assert mapped.workspace.active["M"] == 91


def test_dragging_the_line_moves_the_value_alone_and_computes_no_map(mapped):
    cursor, image = mapped.view.cursor, plot(mapped).image
    mapped.drag(the_map(mapped), at(mapped, 1.2, 91), at(mapped, 1.4, 21))
    assert mapped.workspace.active["M"] == pytest.approx(21, abs=2)
    assert mapped.view.cursor == cursor and plot(mapped).image is image
    mapped.press("Ctrl+Z")
    assert mapped.workspace.active["M"] == 91


def test_the_keys_step_through_the_rows_and_take_the_best(mapped):
    mapped.press("Down", "Down", "Up")
    assert mapped.workspace.active["M"] == 81
    mapped.set("M", 5)
    mapped.press("Shift+S")
    assert plot(mapped).side.tags[0].text == (
        f"best: {mapped.workspace.active['M']} ({shown_ffe(mapped)} %)"
    )


def test_another_slider_marks_the_map_stale_until_it_is_let_go(mapped):
    slider, before = mapped.control("clip_ratio").slider, plot(mapped).image
    with mapped.holding(slider, grip(slider)) as move:
        move(along(slider, 0.98))
        wait_until(lambda: mapped.session.is_current)
        assert "out of date" in plot(mapped).title and plot(mapped).image.opacity < 1
    mapped.settle()
    assert plot(mapped).title == "Map of M" and plot(mapped).image != before
    mapped.press("S")
    assert plot(mapped).title == "Map of Clip ratio"


def test_a_map_follows_the_selection(mapped, tmp_path):
    whole = said_ffe(mapped, beside(mapped, 91))
    mapped.select(0.6, 0.9)
    assert said_ffe(mapped, beside(mapped, 91)) == shown_ffe(mapped) != whole
    mapped.click(the_map(mapped), at(mapped, 1, 9), RIGHT, waits=False)
    with mapped.answering(tmp_path / "map.csv"):
        mapped.menu("Export its numbers")
    rows = list(csv.DictReader((tmp_path / "map.csv").read_text().splitlines()))
    assert {int(row["frames"]) for row in rows} == {mapped.session.scene.score.frames}


def test_the_cells_leave_as_csv(mapped, corpus, tmp_path):
    def cells():
        mapped.click(the_map(mapped), beside(mapped, 9), RIGHT, waits=False)
        with mapped.answering(path := tmp_path / f"{the_map(mapped).shown.panel}.csv"):
            mapped.menu("Export its cells")
        return list(csv.DictReader(path.read_text().splitlines()))

    frame = cells()[30]
    assert (frame["time_s"], frame["M=3"], frame["M=91"]) == ("0.3", "missed", "right")
    mapped.controllers.maps.show_folder(corpus)
    mapped.settle()
    low, high = (row for row in cells() if row["M"] == "3")
    assert float(low["from_hz"]) < 85 < float(low["to_hz"]) < float(high["from_hz"])
    assert low["voiced_frames"] == low["wrong"] == "50"


def test_zooming_into_the_values_refines_them(mapped):
    mapped.wheel(the_map(mapped), QPoint(20, at(mapped, 0, 91).y()), 9)
    values = plot(mapped).cells.grid.axes[0].values
    assert set(np.diff(values)) == {2} and values[0] < 91 < values[-1]


def test_without_a_reference_the_title_says_what_stands_in(user):
    user.press("S")
    assert plot(user).title == "Map of M, against the estimate of consensus"
    assert user.session.scene.recording.reference is None
    user.tab("Consensus")
    user.press("S")
    assert "against its own contour" in plot(user).title and plot(user).cells.best is None
    assert "too high" not in plot(user).labels_of_curves
    assert "FFE" not in pointed(user, at(user, 0.3, 1)) + plot(user).side.x.label


def test_a_click_on_the_map_of_the_noise_level_switches_the_noise_on(mapped):
    mapped.choose(mapped.window.map_chooser.first, "Signal to noise (stress)")
    expected, image = said_ffe(mapped, beside(mapped, -20)), plot(mapped).image
    mapped.click(the_map(mapped), at(mapped, 0.3, -20))
    assert mapped.workspace.stress.description() == "white noise at -20 dB"
    assert shown_ffe(mapped) == expected > 50 and plot(mapped).image == image


def test_a_click_on_a_pair_adopts_both_values(user, truth):
    user.drop(truth)
    user.press("2", "S")
    user.choose(user.window.map_chooser.second, "P")
    place = at(user, np.log2(6), 7)
    expected = said_ffe(user, place)
    user.click(the_map(user), place)
    assert (user.workspace.active["M"], user.workspace.active["P"]) == (7, 6)
    assert shown_ffe(user) == expected
    user.press("Right", "Up")
    assert (user.workspace.active["M"], user.workspace.active["P"]) == (9, 7)
    user.choose(user.window.map_chooser.first, "P")
    assert plot(user).title == "Map of P × M"


def test_a_parameter_is_not_offered_as_its_own_second(mapped):
    chooser = mapped.window.map_chooser
    assert chooser.second.findText("M") < 0
    mapped.choose(chooser.second, "Clip ratio")
    mapped.choose(chooser.second, "M")
    assert plot(mapped).title == "Map of Clip ratio × M"
    assert (chooser.first.currentText(), chooser.second.currentText()) == ("Clip ratio", "M")


def test_the_options_of_a_choice_are_named_in_full(mapped):
    mapped.choose(mapped.window.map_chooser.first, "Clipper")
    axes = (item for item in the_map(mapped).scene().items() if isinstance(item, ValueAxis))
    names = {text for axis in axes for _, text in axis._tickLevels[0]}
    assert names == {"keep", "subtract", "three-level"}


def test_from_compare_the_key_returns_to_the_map_as_it_was(mapped):
    mapped.choose(mapped.window.map_chooser.first, "Clipper")
    mapped.tab("Compare")
    mapped.press("S")
    assert plot(mapped).title == "Map of Clipper"


def test_a_click_on_a_folders_map_opens_a_frame_of_that_cell(mapped, corpus):
    (corpus / "broken.wav").write_text("no sound")
    with mapped.answering(corpus):
        mapped.choose(mapped.window.map_chooser.scope, "a folder…", waits=False)
    assert plot(mapped).title.startswith("Map of M on corpus, 2 recordings. 1 left out: broken.wav")
    place, image = at(mapped, np.log2(85), 5), plot(mapped).image
    assert "a click opens 85.wav" in pointed(mapped, place)
    mapped.click(the_map(mapped), place)
    assert (mapped.workspace.recording.name, mapped.workspace.active["M"]) == ("85.wav", 5)
    assert not abs(mapped.session.scene.pitch - 85) < 17
    assert plot(mapped).image is image


def test_with_pin_on_the_last_recordings_curve_stays(start, corpus, tmp_path):
    user = start()
    user.drop(corpus / "85.wav")
    user.press("S")
    first = [said_ffe(user, beside(user, M)) for M in (9, 43)]
    user.push("Pin")
    user.drop(corpus / "240.wav")
    with user.answering(tmp_path / "saved.json"):
        user.press("Ctrl+S", waits=False)
    (fresh := start()).drop(tmp_path / "saved.json")
    for each in (user, fresh):
        drawn = the_map(each).canvas.side.drawn
        ((x, y),) = [(x, y) for label, x, y in drawn if label == "pinned: 85.wav"]
        assert np.interp(np.log2([9, 43]), y, x) == pytest.approx(first, abs=0.06)


def test_the_pinned_settings_curve_is_the_maps_at_the_time_of_pinning(mapped):
    before = plot(mapped).cells.ffe
    mapped.push("Pin")
    assert "pinned" not in plot(mapped).labels_of_curves
    mapped.set("clip_ratio", 0.98)
    (ghost,) = [x for label, x, _ in the_map(mapped).canvas.side.drawn if label == "pinned"]
    assert ghost == pytest.approx(before) != plot(mapped).cells.ffe


def test_an_unfinished_map_waits_while_its_slider_is_held(user, monkeypatch):
    go_on, pitch, calls = threading.Event(), Sweep._pitch, []

    def halting(*arguments):
        if threading.current_thread().name == "Mapping":
            calls.append(1)
            go_on.wait()
        return pitch(*arguments)

    monkeypatch.setattr(Sweep, "_pitch", halting)
    slider = user.control("M").slider
    try:
        user.press("S", waits=False)
        wait_until(lambda: calls)
        with user.holding(slider, grip(slider)) as move:
            go_on.set()
            for share in (0.3, 0.4, 0.5, 0.6):
                move(along(slider, share))
                wait_until(lambda: user.session.is_current)
            assert len(calls) == 1
    finally:
        go_on.set()
    user.settle()
    assert len(calls) == 32 and plot(user).cells.best


def test_a_presentation_keeps_two_panels_a_column_under_a_map(mapped):
    mapped.controllers.appearance.set_presenting(True)
    mapped.settle()
    assert set(mapped.panels) == {
        "map",
        "thresholds",
        "clipped",
        "clipped_frame",
        "autocorrelation",
    }
    mapped.press("S")
    assert len(mapped.panels) == 6


def test_a_users_detector_is_mapped_where_it_does_not_fail(user, truth, tmp_path):
    code = (
        "def pitch(samples, rate, *, hertz=110):\n"
        "    assert hertz < 200, 'too high for me'\n"
        "    return [0, len(samples) / rate], [hertz, hertz]\n"
    )
    (tmp_path / "steady.py").write_text(code)
    user.drop(truth)
    user.drop(tmp_path / "steady.py")
    user.press("S")
    assert plot(user).title.startswith("Map of Hertz") and "too high for me" in plot(user).title
    (axis,), ffe = plot(user).cells.grid.axes, plot(user).cells.ffe
    assert list(np.isnan(ffe)) == [value >= 200 for value in axis.values]
    assert not user.notices


def test_a_parameter_that_is_switched_off_has_no_best_value(mapped):
    mapped.choose(mapped.window.map_chooser.first, "Jump cost")
    assert "can have no effect" in plot(mapped).title and plot(mapped).cells.best is None


def test_a_cancelled_map_keeps_its_rows_and_can_be_taken_up(user, truth, monkeypatch):
    go_on, pitch, calls = threading.Event(), Sweep._pitch, []

    def halting(*arguments):
        calls.append(1)
        if len(calls) == 12:
            go_on.wait()
        return pitch(*arguments)

    user.drop(truth)
    monkeypatch.setattr(Sweep, "_pitch", halting)
    try:
        user.press("S", waits=False)
        wait_until(lambda: len(calls) == 12 and user.window.status.cancel.isVisible())
        user.click(user.window.status.cancel, waits=False)
    finally:
        go_on.set()
    user.settle()
    assert "stopped" in plot(user).title and plot(user).image and not plot(user).cells.best
    user.press("S")
    assert plot(user).title == "Map of M" and plot(user).cells.best
