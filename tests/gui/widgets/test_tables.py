"""Sweeps, and the table of a folder."""

import csv
import shutil
import threading

import numpy as np
import pytest
import soundfile
from PySide6.QtCore import QPoint

from morphviz.detectors import DETECTORS
from morphviz.scoring.trials import SettingsScorer
from tests.gui.user import cell
from tests.pulse import wait_until
from tests.signals import vowel


def test_a_click_on_a_sweep_adopts_that_value(user, truth):
    user.drop(truth)
    user.set("fmin", 130)
    user.press("S")
    dialog = user.inspector.sweep
    user.choose(dialog.first.box, "Fmin")
    _, x, errors = dialog.curve.canvas.drawn[0]
    user.click(dialog.curve, dialog.curve.point_of(x[errors.argmin()]))
    assert user.workspace.active["fmin"] < 115
    assert user.ffe == pytest.approx(errors.min(), abs=0.06)
    user.press("Ctrl+Z", on=dialog)
    assert user.workspace.active["fmin"] == 130


def test_a_click_on_the_heat_map_adopts_both_values(user, truth):
    user.drop(truth)
    user.press("2", "S")
    dialog = user.inspector.sweep
    user.choose(dialog.second.box, "P")
    table = dialog.table
    user.click(*cell(table, 5, 7))
    active = user.workspace.active
    assert table.horizontalHeaderItem(7).text() == str(active["M"]) != "5"
    assert table.verticalHeaderItem(5).text() == f"P = {active['P']}"
    assert float(table.item(5, 7).text()) == user.ffe
    assert table.item(5, 7).font().bold()


def test_a_sweep_takes_a_range_and_a_folder_and_never_one_parameter_twice(
    user, speech, truth, tmp_path
):
    (folder := tmp_path / "corpus").mkdir()
    for name in "ab":
        shutil.copy(speech, folder / f"{name}.wav")
        shutil.copy(truth, folder / f"{name}.f0.csv")
    user.set("M", 61)
    user.press("S")
    dialog = user.inspector.sweep
    assert dialog.second.box.findText("M") < 0 < dialog.second.box.findText("Fmin")
    for end, value in zip(dialog.first.ends, ("21", "25"), strict=True):
        user.type(end.lineEdit(), value)
    with user.answering(folder):
        user.choose(dialog.scope, "a folder…", waits=False)
    assert "2 of 2 recordings in corpus" in dialog.about.text()
    assert list(dialog.sweep.scores) == [(21,), (23,), (25,), (61,), (91,)]
    assert {score.frames for score in dialog.sweep.scores.values()} == {320}
    plot = dialog.curve.canvas.plot
    ends = np.array([plot.x.low, plot.x.high])
    assert (2**ends if plot.x.is_logarithmic else ends) == pytest.approx([21, 25])


def test_a_sweeps_boxes_stay_in_place_while_there_is_no_plot(user, truth):
    user.press("S")
    dialog = user.inspector.sweep
    assert not dialog.curve.isVisible()
    without = dialog.first.pos()
    user.drop(truth)
    assert dialog.curve.isVisible()
    assert dialog.first.pos() == without


def test_a_cancelled_sweep_keeps_its_points_and_can_be_taken_up(user, truth, monkeypatch):
    go_on, score, calls = threading.Event(), SettingsScorer.score, []

    def halting(*arguments):
        if threading.current_thread().name == "Sweeping":
            calls.append(1)
            if len(calls) == 4:
                go_on.wait()
        return score(*arguments)

    user.drop(truth)
    monkeypatch.setattr(SettingsScorer, "score", halting)
    try:
        user.press("S", waits=False)
        dialog = user.inspector.sweep
        wait_until(lambda: len(calls) == 4 and dialog.bar.isVisible())
        user.click(dialog.bar.cancel, waits=False)
    finally:
        go_on.set()
    user.settle()
    assert (len(calls), dialog.bar.isVisible()) == (4, False)
    assert 1 <= len(dialog.sweep.scores) <= 4
    user.choose(dialog.first.box, "M")
    assert len(dialog.sweep.scores) >= 40


def test_a_folder_is_scored_sorted_opened_and_exported(user, speech, truth, tmp_path):
    (folder := tmp_path / "corpus").mkdir()
    for name in ("=1+1", "wrong"):
        shutil.copy(truth, folder / f"{name}.f0.csv")
    shutil.copy(speech, folder / "=1+1.wav")
    soundfile.write(folder / "wrong.wav", vowel(110, 1.6), 16_000)
    (folder / "broken.wav").write_text("no sound")
    with user.answering(folder):
        user.menu("Inspect", "Score a folder")
    dialog = user.inspector.folder
    table, header = dialog.table, dialog.table.horizontalHeader()
    assert "1 could not be scored" in dialog.about.text()
    column = 1 + list(DETECTORS).index("yin")
    for _ in range(2):
        user.click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 20, 10))
    assert [table.item(row, 0).text() for row in range(3)] == [
        "wrong.wav",
        "=1+1.wav",
        "broken.wav",
    ]
    error = float(table.item(0, column).text())
    user.double_click(*cell(table, 0, column))
    assert (user.workspace.recording.name, user.workspace.page) == ("wrong.wav", "yin")
    assert user.ffe == error
    assert user.view.cursor > 1
    assert user.inspector.failures.currentRow() == 0
    user.press("Down", "Return", on=dialog)
    assert user.workspace.recording.name == "=1+1.wav"
    with user.answering(tmp_path / "scores.csv"):
        user.push("Export CSV", dialog)
    rows = list(csv.DictReader((tmp_path / "scores.csv").read_text("utf-8-sig").splitlines()))
    assert {row["file"] for row in rows} == {"'=1+1.wav", "wrong.wav", "broken.wav"}
    (wrong,) = [row for row in rows if (row["file"], row["detector"]) == ("wrong.wav", "yin")]
    assert float(wrong["ffe"]) == pytest.approx(error, abs=0.06)
    user.window.close()
    assert not dialog.isVisible()


def test_a_folder_without_sound_says_so(user, tmp_path):
    (tmp_path / "empty").mkdir()
    user.drop(tmp_path / "empty")
    assert user.inspector.folder.about.text() == "empty holds no sound files."
