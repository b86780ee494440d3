"""The table of a folder."""

import csv
import shutil

import pytest
import soundfile
from PySide6.QtCore import QPoint

from morphviz.detectors import DETECTORS
from tests.gui.user import cell
from tests.signals import vowel


def test_a_folder_is_scored_sorted_opened_and_exported(user, speech, truth, tmp_path):
    (folder := tmp_path / "corpus").mkdir()
    for name in ("=1+1", "wrong"):
        shutil.copy(truth, folder / f"{name}.f0.csv")
    shutil.copy(speech, folder / "=1+1.wav")
    soundfile.write(folder / "wrong.wav", vowel(110, 1.6), 16_000)
    (folder / "broken.wav").write_text("no sound")
    with user.answering(folder):
        user.menu("Inspect", "Check or score a folder")
    dialog = user.folder
    table, header = dialog.table, dialog.table.horizontalHeader()
    assert "1 could not be scored" in dialog.about.text()
    column = 1 + list(DETECTORS).index("yin")
    for _ in range(2):
        user.click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 20, 10))
    assert user.folder_column(0) == ["wrong.wav", "=1+1.wav", "broken.wav"]
    error = float(user.folder_column(column)[0])
    user.double_click(*cell(table, 0, column))
    assert (user.workspace.recording.name, user.workspace.page) == ("wrong.wav", "yin")
    assert user.ffe == error
    assert user.view.cursor > 1
    assert user.inspector.failures.currentRow() == 0
    user.press("Down", "Return")
    assert user.workspace.recording.name == "=1+1.wav"
    with user.answering(tmp_path / "scores.csv"):
        user.push("Export", dialog)
    rows = list(csv.DictReader((tmp_path / "scores.csv").read_text("utf-8-sig").splitlines()))
    assert {row["file"] for row in rows} == {"'=1+1.wav", "wrong.wav", "broken.wav"}
    (wrong,) = [row for row in rows if (row["file"], row["detector"]) == ("wrong.wav", "yin")]
    assert float(wrong["ffe"]) == pytest.approx(error, abs=0.06)
    user.push("Close", dialog)
    assert not dialog.isVisible()


def test_a_folder_without_sound_says_so(user, tmp_path):
    (tmp_path / "empty").mkdir()
    user.drop(tmp_path / "empty")
    assert user.folder.about.text() == "empty holds no sound files."
