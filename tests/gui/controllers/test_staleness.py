"""What is derived from the workspace is current, or is marked as stale."""

import shutil

import numpy as np
import pytest
import soundfile

from morphviz.errors import MorphvizError
from morphviz.gui.widgets.stale_overlay import StaleOverlay
from tests.gui.user import cell
from tests.signals import vowel


def opened(user, path, pitch):
    soundfile.write(path, vowel(pitch), 16_000)
    user.drop(path)


def median_of(path):
    f0 = np.loadtxt(path, delimiter=",", skiprows=1)[:, 1]
    return np.median(f0[f0 > 0])


def test_an_estimate_follows_the_range_there_and_back(user, tmp_path):
    def estimate():
        return np.nanmedian(user.session.scene.recording.reference.f0)

    opened(user, tmp_path / "high.wav", 640)
    user.tab("Inspect")
    user.choose(user.inspector.reference, "An estimate")
    halved = estimate()
    assert halved < 500
    user.set("fmax", 1000)
    assert estimate() == pytest.approx(640, rel=0.01)
    user.press("Ctrl+Z")
    assert estimate() == halved


def test_the_folder_table_drops_the_scores_of_changed_settings(user, speech, truth, tmp_path):
    (folder := tmp_path / "corpus").mkdir()
    shutil.copy(speech, folder / "a.wav")
    shutil.copy(truth, folder / "a.f0.csv")
    user.drop(folder)
    dialog = user.folder

    def scores():
        return [user.folder_column(column)[0] for column in (1, 2)]

    first = scores()
    user.set("M", 21)
    assert scores() == ["–", first[1]] and "changed, so score again" in dialog.about.text()
    assert not dialog.export.isEnabled()
    user.press("Ctrl+Z")
    assert scores() == first and dialog.export.isEnabled()
    user.set("fmin", 130)
    assert scores() == ["–", "–"]
    user.push("Score again", dialog)
    assert float(scores()[0]) > float(first[0]) + 30 and dialog.export.isEnabled()


@pytest.fixture
def corpus(speech, truth, tmp_path):
    (folder := tmp_path / "corpus").mkdir()
    for name in "ab":
        shutil.copy(speech, folder / f"{name}.wav")
        shutil.copy(truth, folder / f"{name}.f0.csv")
    return folder


def test_the_folder_table_drops_the_row_whose_reference_was_replaced(user, corpus):
    user.drop(corpus / "a.wav")
    user.set("fmin", 130)
    user.drop(corpus)
    dialog = user.folder

    def scores():
        return user.folder_column(1)

    wrong = scores()
    with user.answering(corpus / "a.f0.csv", "Yes"):
        user.menu("Inspect", "Correct", "Use the contour as the reference")
    assert scores() == ["–", wrong[1]] and "files of a.wav have changed" in dialog.about.text()
    assert not dialog.export.isEnabled()
    user.push("Score again", dialog)
    assert scores() == ["0.0", wrong[1]] and float(wrong[0]) > 30


def test_a_folder_table_is_not_exported_once_a_file_has_changed_unseen(user, corpus, tmp_path):
    user.drop(corpus)

    def change_and_save(dialog):
        soundfile.write(corpus / "b.wav", vowel(300), 16_000)
        user.type_path(dialog, tmp_path / "scores.csv")

    with user.answering(change_and_save):
        user.push("Export", user.folder)
    assert not (tmp_path / "scores.csv").exists() and "b.wav have changed" in user.notices


@pytest.fixture
def inspector(user, truth):
    """With a failure in each vowel, and the first of them clicked."""
    user.drop(truth)
    user.set("fmin", 130)
    user.set("fmax", 180)
    user.tab("Inspect")
    user.click(*cell(user.inspector.failures, 0))
    return user.inspector


def test_a_cause_and_its_fix_leave_with_the_cursor(user, inspector):
    user.press("F")
    cause, time = inspector.cause.text(), user.view.cursor
    assert "130 Hz" in cause and inspector.apply.isVisible()
    user.click(user.contour, user.contour.point_of(0.85))
    assert "130 Hz" not in inspector.cause.text() and not inspector.apply.isVisible()
    user.press("Shift+F")
    assert user.workspace.active["fmin"] == 130
    user.click(user.contour, user.contour.point_of(time))
    assert inspector.cause.text() == cause


def test_the_focus_alone_goes_to_no_failure(user, inspector):
    user.tab("Consensus")
    user.press("Ctrl+Right")
    view = user.view
    with user.answering(lambda _: user.press("Esc", waits=False)):
        user.press("Ctrl+O")
    user.press("Tab", "Shift+Tab")
    assert inspector.failures.hasFocus() and inspector.failures.count() and user.view == view
    user.press("Down")
    assert user.view != view


def test_a_picture_that_fails_is_veiled_and_not_exported(user, tmp_path, monkeypatch):
    def fail(*_):
        raise MorphvizError("There is no picture.")

    stale_overlay = user.window.findChild(StaleOverlay)
    with monkeypatch.context() as patch:
        patch.setattr("morphviz.scene.composer.Composer.scenes", fail)
        opened(user, tmp_path / "other.wav", 300)
        assert stale_overlay.isVisible() and "There is no picture." in user.notices
        assert median_of(user.export(tmp_path / "f0.csv", "Contour")) == pytest.approx(300, 0.02)
        assert not user.export(tmp_path / "figure.png", "Figure").exists()
    user.slide("M", 0.2)
    assert not stale_overlay.isVisible()


def test_a_stress_is_named_in_an_export_and_ends_with_its_recording(user, tmp_path):
    user.tab("Stress")
    user.click(user.control("telephone").box)
    offered = []

    def save(dialog):
        offered.extend(dialog.selectedFiles())
        user.type_path(dialog, tmp_path / "f0.csv")

    with user.answering(save) as asked:
        user.menu("File", "Export", "Contour")
    assert asked == ["Export contour, with a telephone band"]
    assert offered[0].endswith("-stressed.csv")
    opened(user, tmp_path / "other.wav", 300)
    assert not user.workspace.stress.description() and not user.control("telephone").box.isChecked()
