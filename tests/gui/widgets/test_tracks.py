"""Another tool's contour in the window."""

import shutil

import numpy as np
import pytest

from morphviz.cli import main
from morphviz.workspace.format import read_workspace, save_workspace
from tests.gui.doubtful import labels
from tests.gui.user import cell

NAME = "speech.tool.csv"


@pytest.fixture
def tool(tmp_path):
    """The pitch of `speech`, halved from 1.2 to 1.4 s."""
    f0 = [110] * 70 + [0] * 30 + [200] * 20 + [100] * 20 + [200] * 20
    np.savetxt(tmp_path / NAME, np.column_stack([np.arange(160) / 100, f0]), "%g", ",")
    return tmp_path / NAME


def test_a_dropped_contour_is_scored_compared_and_listed(user, truth, tool):
    user.drop(truth)
    user.drop(tool)
    user.push("Test it instead")
    assert (user.workspace.page, user.workspace.recording.reference.path) == (NAME, truth)
    assert not user.window.drop_offer.isVisible()
    user.press("N")
    assert user.ffe == 12.5
    assert user.inspector.failures.item(0).text().endswith("200 ms: halving")
    assert "stage" not in user.inspector.cause.text().lower()
    user.press("9")
    assert f"{NAME}: FFE 12.5 %" in [placed.plot.title for placed in user.session.scene.panels]


def test_a_line_without_voicing_is_not_marked_wrong_in_the_pause(user, truth, tmp_path):
    (line := tmp_path / "line.csv").write_text("time_s,f0\n0.1,110\n0.7,110\n1,200\n1.5,200\n")
    user.drop(truth)
    with user.answering(line):
        user.menu("File", "Open a contour to test")
    assert "holds no voicing" in user.notices and user.ffe == 0
    drawn = {trace.label for trace in user.session.scene.contour.traces}
    assert "reference" in drawn and "false voicing" not in drawn


def test_it_is_doubted_corrected_saved_and_goes_with_its_recording(user, speech, tool, tmp_path):
    with user.answering(tool):
        user.menu("File", "Open a contour to test")
    user.press("N", "Y")
    assert user.view.selection == pytest.approx((1.195, 1.395))
    exported = np.loadtxt(user.export(tmp_path / "out.csv", "Contour"), skiprows=1, delimiter=",")
    assert exported[100:, 1] == pytest.approx(200, rel=0.01)
    with user.answering(saved := tmp_path / "work.json"):
        user.press("Ctrl+S")
    user.drop(shutil.copy(speech, tmp_path / "other.wav"))
    assert NAME not in user.workspace.settings
    user.drop(saved)
    assert (user.workspace.page, "corrected" in labels(user)) == (NAME, True)

    tool.rename(away := tmp_path / "away")
    without = read_workspace(saved)
    assert without.notes == [f"{tool} cannot be read, so it is not shown."]
    save_workspace(saved, without)
    away.rename(tool)
    assert read_workspace(saved).recording.contour(NAME).track.f0[130] == 100


def test_the_folder_table_takes_the_same_tools_file_beside_each_sound(
    user, speech, truth, tool, tmp_path
):
    (folder := tmp_path / "corpus").mkdir()
    for name in "ab":
        shutil.copy(speech, folder / f"{name}.wav")
        shutil.copy(truth, folder / f"{name}.f0.csv")
    shutil.copy(tool, folder / "b.tool.csv")
    with user.answering(tool):
        user.menu("File", "Open a contour to test")
    user.drop(folder)
    table = user.folder.table
    last = len(table.sheet.headings) - 1
    assert table.sheet.headings[last] == "*.tool.csv\n12.5 (of 1)"
    assert user.folder_column(last) == ["–", "12.5"]
    table.scrollToItem(table.item(1, last))
    user.double_click(*cell(table, 1, last))
    assert (user.workspace.page, user.ffe) == ("b.tool.csv", 12.5)
    assert 1.2 < user.view.cursor < 1.4


def test_a_figure_shows_it_with_its_score(qapp, speech, truth, tool, tmp_path):
    figure = tmp_path / "tool.svg"
    words = ["figure", speech, "--reference", truth, "--track", ".tool.csv", "-o", figure]
    assert main(list(map(str, words))) == 0
    assert f"{NAME}: FFE 12.5 %" in figure.read_text("utf-8")


def test_its_corrections_outlive_its_page_and_come_back(user, speech, tool, tmp_path):
    with user.answering(tool):
        user.menu("File", "Open a contour to test")
    user.press("N", "Y")
    corrections = user.workspace.recording.corrections
    user.controllers.tracks.close_page()
    user.settle()
    assert (NAME in user.workspace.settings, user.workspace.recording.corrections) == (
        False,
        corrections,
    )
    user.drop(shutil.copy(speech, tmp_path / "other.wav"))
    user.drop(speech)
    assert (user.workspace.recording.path, user.workspace.recording.corrections) == (
        speech,
        corrections,
    )
