"""A folder with no references, checked from end to end."""

import csv
import math
import shutil

import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call

from morphviz.batch import worklist
from morphviz.batch.folder_export import export_folder
from morphviz.batch.folders import ScanFolder
from morphviz.batch.worklist import ListDoubts
from morphviz.cli import main
from morphviz.detectors import configure
from tests.gui.doubtful import RATE, SQUEAK_HZ, labels, write_squeaky
from tests.gui.user import cell
from tests.signals import vowel
from tests.works import add_work, contents, correction

GRID = '"ooTextFile"\n"TextGrid"\n0 1.3 <exists> 1 "IntervalTier" "Word" 0 1.3 3\n'
GRID += '0 0.87 "long" 0.87 0.93 "" 0.93 1.3 "squeak"'


def write_short(path, pitch):
    """A vowel, and from 1 to 1.08 s a squeak above Fmax."""
    pause = np.zeros(round(0.1 * RATE))
    parts = pause, vowel(pitch, 0.8), pause, vowel(SQUEAK_HZ, 0.08), pause, pause, pause[:320]
    samples = np.concatenate(parts)
    soundfile.write(path, samples + 1e-4 * np.random.default_rng(0).normal(size=len(samples)), RATE)


@pytest.fixture
def corpus(tmp_path):
    (folder := tmp_path / "corpus").mkdir()
    write_squeaky(folder / "a.wav")
    soundfile.write(folder / "cry.wav", vowel(700, 1), RATE)
    (folder / "broken.wav").write_text("no sound")
    return folder


def row_of(user, name):
    place = user.folder_column(0).index(name)
    return [user.folder_column(column)[place] for column in range(1, 5)]


def test_twenty_recordings_are_checked_over_two_starts_and_praat_agrees(start, tmp_path):
    (folder := tmp_path / "corpus").mkdir(), (output := tmp_path / "out").mkdir()
    for number in range(20):
        write_short(folder / f"s{number:02}.wav", 110 + 5 * number)
        (folder / f"s{number:02}.TextGrid").write_text(GRID)
    seen = []

    def check(user, count):
        user.controllers.corrector.is_heard = False
        for _ in range(count):
            seen.append(user.workspace.recording.name)
            assert 1 <= user.view.cursor <= 1.1
            user.press("Y", "Ctrl+Return")

    (user := start()).drop(folder)
    user.set("fmin", 70)
    user.contour.setFocus()
    order, errors = user.folder_column(0), list(map(float, user.folder_column(1)))
    assert errors == sorted(errors, reverse=True)
    with user.answering():  # which fails at any dialog
        user.press("Ctrl+N")
        check(user, 9)
        user.press("Ctrl+Q")
        (user := start()).controllers.offer_recovered()
        assert order[9] in user.window.worklist_offer.text.text()
        user.press("Ctrl+N")
        assert (user.workspace.page, user.workspace.active["fmin"]) == ("consensus", 70)
        assert user.folder_column(4) == ["✓"] * 9 + [""] * 11
        check(user, 11)
    assert seen == order and "20 of 20 done" in user.folder.about.text()
    with user.answering(output):
        user.push("Export", user.folder)

    rows = list(csv.DictReader((output / "by-word.csv").read_text().splitlines()))
    assert len(rows) == 40 and "--" not in user.notices
    for row in rows:
        pitch = parselmouth.read(str(output / row["file"].replace(".wav", ".Pitch")))
        span = float(row["start_s"]), float(row["end_s"])
        measured = {
            "mean_hz": call(pitch, "Get mean", *span, "Hertz"),
            "median_hz": call(pitch, "Get quantile", *span, 0.5, "Hertz"),
            "min_hz": call(pitch, "Get minimum", *span, "Hertz", "None"),
            "max_hz": call(pitch, "Get maximum", *span, "Hertz", "None"),
        }
        assert {name: float(row[name]) for name in measured} == pytest.approx(measured, abs=1e-3)
        is_squeak = row["label"] == "squeak"
        assert (float(row["corrected"]) > 0) == is_squeak
        assert math.isclose(measured["median_hz"], SQUEAK_HZ, rel_tol=0.02) == is_squeak
    main(["track", str(folder), "--set=fmin=70", "--format=pitch", "-o", str(tmp_path / "cli")])
    assert all(
        path.read_bytes() == (output / path.name).read_bytes()
        for path in (tmp_path / "cli").iterdir()
    )


def test_a_folder_opens_under_the_settings_that_it_was_checked_under(start, corpus, tmp_path):
    other = shutil.copytree(corpus, tmp_path / "other")
    (user := start()).drop(corpus)
    assert user.workspace.active == configure("consensus") and user.contour.height() > 350
    user.press("Ctrl+N", "3")
    user.set("fmin", 70)
    checked = user.workspace.active
    user.press("Ctrl+Q")
    (user := start()).controllers.offer_recovered()
    assert user.window.worklist_offer.isVisible()
    user.drop(other)
    assert not user.window.worklist_offer.isVisible()
    user.press("Ctrl+N")
    assert user.workspace.active == configure("consensus")
    user.press("Ctrl+Q")
    (user := start()).drop(corpus)
    user.press("Ctrl+N")
    assert user.workspace.active == checked != configure("area")


def test_a_folder_leaves_the_settings_that_the_user_has_chosen(user, corpus):
    user.set("fmin", 70)
    chosen = user.workspace.active
    user.drop(corpus)
    assert user.workspace.active == chosen


def test_the_export_names_the_recordings_that_a_table_lacks(tmp_path):
    grids = {"a": GRID, "b": GRID.replace("Word", "wrod"), "c": GRID.replace("1.3", "9"), "d": ""}
    for name, grid in grids.items():
        write_short(tmp_path / f"{name}.wav", 120)
        if grid:
            (tmp_path / f"{name}.TextGrid").write_text(grid)
    problems = export_folder(tmp_path, tmp_path / "out", configure("yin"), lambda _: None).problems
    assert "No rows by 'word' for b.wav: the tiers there are 'wrod'." in problems
    assert "No rows by 'word', 'wrod' for d.wav: no TextGrid." in problems
    assert any("c.wav: the tier 'Word' has labels up to 9.00 s" in each for each in problems)


def test_a_doubt_that_is_marked_as_right_is_settled_for_that_pitch_alone(user, corpus):
    before = contents(corpus)
    user.press("5")
    user.drop(corpus)
    assert row_of(user, "cry.wav")[2] == row_of(user, "broken.wav")[3] == "⚠"
    user.double_click(*cell(user.folder.table, user.folder_column(0).index("a.wav")))
    assert list(user.panels) == ["waveform"] and user.contour.height() > 350
    error, doubts, *_ = row_of(user, "a.wav")
    assert int(doubts) == len(user.inspector.failures.rows) and contents(corpus) == before
    user.press("K")
    now = row_of(user, "a.wav")
    assert float(now[0]) < float(error) and int(now[1]) == int(doubts) - 1
    assert user.inspector.failures.item(0).text().endswith("✓") and "corrected" not in labels(user)
    user.press("Ctrl+Z")
    assert row_of(user, "a.wav") == [error, doubts, "", ""]
    user.press("Ctrl+Y")
    confirmed = user.workspace.recording.work
    user.set("fmax", 800)
    assert not confirmed.settled(user.session.scene.track)[174:181].any()
    user.push("Close", user.folder)
    assert len(user.panels) > 3


def test_our_own_exports_do_not_turn_the_worklist_into_scores(user, corpus):
    main(["track", str(corpus), "--format", "pitchtier", "-o", str(corpus)])
    user.drop(corpus)
    assert user.folder.view.currentText() == "To check"
    assert not ScanFolder(corpus).run().with_references
    user.controllers.folder_scores.show("ffe")
    user.settle()
    assert set(user.folder_column(1)) == {"–"}


def test_a_second_visit_analyses_only_what_has_changed(corpus, monkeypatch):
    def visit(earlier=None, **values):
        analysed.clear()
        folder, settings = ScanFolder(corpus).run(), configure("yin").changed(values)
        table = ListDoubts(folder, folder.work_stamps, settings, earlier).run()
        return table, {each.path.name: each.result.left for each in table.outcomes if each.result}

    analysed, read = [], worklist.read_signal
    monkeypatch.setattr(
        worklist, "read_signal", lambda s, p: analysed.append(s.path.name) or read(s, p)
    )
    table, first = visit()
    assert visit()[1] == first and not analysed
    add_work(corpus / "a.wav", correction(165, 640, 25))
    shutil.copy(corpus / "a.wav", corpus / "cry.wav")
    _, second = visit(table)
    assert analysed == ["cry.wav"] and second["a.wav"] < second["cry.wav"] == first["a.wav"]
    visit(table, fmin=80)
    assert analysed == ["a.wav", "cry.wav"]
