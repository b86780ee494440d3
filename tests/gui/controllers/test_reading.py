"""An ambiguous table gets a dialog, and a track is chosen like a channel."""

import numpy as np
import pytest

from morphviz.files.reading import Columns
from morphviz.workspace.format import read_workspace, save_workspace
from tests.files.phrase import midi, table
from tests.files.test_containers import mux, vowels

F0 = np.repeat([110.0, 0, 200], [70, 30, 60])
TIMES = np.arange(160) / 100


def test_the_step_of_a_reference_without_times_is_asked_for(user, tmp_path):
    (path := tmp_path / "bare.f0").write_text(table("", F0.repeat(2)))
    with user.answering("Cancel"):
        user.drop(path, waits=False)
    assert user.session.scene.recording.reference is None
    with user.answering(lambda dialog: user.type(dialog.step.lineEdit(), "5")):
        user.drop(path, waits=False)
    assert (user.workspace.recording.reference.step, user.notices) == (0.005, "")
    assert user.ffe < 5


def test_columns_are_chosen_with_a_preview_and_saved(user, tmp_path):
    def choose(dialog):
        assert [dialog.frames.item(1, n).text() for n in (0, 1)] == ["0.010", "55.0"]
        user.choose(dialog.pitch, "<b>mine</b>", waits=False)
        assert dialog.frames.item(1, 1).text() == "110.0"
        user.choose(dialog.unit, "MIDI numbers", waits=False)
        assert "line 102" in dialog.remark.text() and not dialog.frames.rowCount()
        user.choose(dialog.unit, "Hz", waits=False)
        user.push("OK", dialog, waits=False)

    (path := tmp_path / "two.csv").write_text(
        table("at,theirs,<b>mine</b>", TIMES * 1000, F0 / 2, F0)
    )
    with user.answering(choose) as asked:
        user.drop(path, waits=False)
    assert asked == ["How to read two.csv"] and user.ffe < 5
    assert user.workspace.recording.reference.columns == Columns(2, 0, None, in_milliseconds=True)
    save_workspace(tmp_path / "work.json", user.workspace)
    assert (
        read_workspace(tmp_path / "work.json").recording.reference
        == user.workspace.recording.reference
    )


def test_a_warning_leads_to_the_unit_and_the_offset(user, tmp_path):
    def adjust(dialog):
        user.choose(dialog.unit, "MIDI numbers", waits=False)
        user.type(dialog.offset.lineEdit(), "-0.03")

    (path := tmp_path / "notes.csv").write_text(table("", TIMES + 0.03, midi(F0)))
    user.drop(path)
    assert "Adjust reference" in user.notices
    with user.answering(adjust):
        user.menu("File", "Adjust reference", waits=False)
    assert user.ffe < 5 and user.notices == ""


def test_an_export_keeps_the_reference_whose_name_it_takes(user, truth):
    before = truth.read_text()
    with user.answering(truth, "Yes"):
        user.menu("File", "Export", "Contour", waits=False)
    assert "kept as truth.kept.csv" in user.notices
    assert truth.with_stem("truth.kept").read_text() == before != truth.read_text()


def test_another_track_is_chosen_by_its_name(user, tmp_path):
    user.drop(mux(tmp_path / "film.webm", "webm", vowels(hertz=110), vowels(hertz=220)))
    assert "track 2 (eng) is used" in user.notices
    user.choose(user.window.toolbar.channel, "Channel 1 of 2: track 1 (ces)")
    assert np.median([*user.drawn_pitch().values()]) == pytest.approx(110, rel=0.02)


def test_a_contour_under_test_has_its_offset_set_in_the_window(user, tmp_path):
    (right := tmp_path / "right.csv").write_text(table("", TIMES, F0))
    (late := tmp_path / "late.csv").write_text(table("", TIMES + 0.15, F0))
    user.drop(right)
    with user.answering(late):
        user.menu("File", "Open a contour to test", waits=False)
    assert "Adjust this contour" in user.notices and user.ffe > 10
    with user.answering(lambda dialog: user.type(dialog.offset.lineEdit(), "-0.15")):
        user.menu("File", "Adjust this contour", waits=False)
    assert user.ffe == 0 and user.notices == ""
    assert user.workspace.recording.contour_names == ["late.csv"]
