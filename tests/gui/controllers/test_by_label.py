"""The window exports the tables of `track --by` and `evaluate --by`."""

import json

import pytest

from morphviz.cli import main
from tests.cli.test_by_label import recording, rows_of


@pytest.fixture
def labelled(user, tmp_path):
    assert "Table by label" not in user.entries("File", "Export")
    recording(tmp_path / "a")
    user.drop(tmp_path / "a.wav")
    return [str(tmp_path / "a.wav"), "--detector", user.workspace.detector, "--by", "words"]


def export(user, path, fill):
    def answer(dialog):
        fill(dialog)
        user.push("OK", dialog, waits=False)

    with user.answering(answer, path):
        user.menu("File", "Export", "Table by label", waits=False)
    return rows_of(path.read_text())


def test_the_pitch_equals_the_commands_until_it_is_corrected(user, labelled, tmp_path, capsys):
    def with_points_and_doubt(dialog):
        dialog.points.setValue(3)
        dialog.doubt.setChecked(True)

    assert main(["track", *labelled, "--points", "3", "--doubt"]) == 0
    printed = [row | {"file": "a.wav"} for row in rows_of(capsys.readouterr().out)]
    assert export(user, tmp_path / "before.csv", with_points_and_doubt) == printed
    corrections = user.workspace.recording.corrections.with_pitches(119, [333.0] * 63)
    user.session.edit(user.workspace.with_recording_changed(corrections=corrections))
    first, _, corrected, _ = export(user, tmp_path / "after.csv", lambda dialog: None)
    assert first == printed[0]
    assert [float(corrected[c]) for c in ("corrected", "doubt", "point_3_hz")] == [1, 0, 333]


def test_the_errors_equal_the_commands(user, labelled, tmp_path, capsys):
    def errors(dialog):
        user.choose(dialog.contents, "The errors under each label", waits=False)
        assert not dialog.points.isEnabled()

    assert main(["evaluate", *labelled, "--json"]) == 0
    (printed,) = json.loads(capsys.readouterr().out)["detectors"].values()
    exported = export(user, tmp_path / "errors.csv", errors)
    assert [(row["label"], float(row["ffe"]), int(row["frames"])) for row in exported] == [
        (row["label"], round(row["ffe"], 3), row["frames"]) for row in printed["labels"]
    ]
