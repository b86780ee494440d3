import json
import os
import shutil
from pathlib import Path

import pytest

from morphviz.files.examples import EXAMPLES, MAN
from tests.gui.mishaps import full_disk


def save(user, path, *more):
    with user.answering(path, *more):
        user.press("Ctrl+S")
    return path


def test_a_colleague_opens_exactly_this_picture(user, start, truth, tmp_path, tmp_path_factory):
    user.drop(truth)
    user.tab("Morph spectrum")
    user.press("P", "D")
    user.set("P", 12)
    user.select(0.75, 0.95)
    user.press("U", "Ctrl+1", "-")
    user.click(user.panels["residue"].hide_button)
    user.tab("Stress")
    user.choose(user.control("noise").box, "pink")
    save(user, tmp_path / "work.json")
    elsewhere = shutil.copytree(tmp_path, tmp_path_factory.mktemp("colleague") / "copy")
    colleague = start()
    colleague.drop(elsewhere / "work.json")
    assert colleague.workspace.recording.path == elsewhere / "speech.wav"
    assert colleague.workspace.settings == user.workspace.settings
    assert colleague.drawn()["contour"] == user.drawn()["contour"]
    assert colleague.drawn()["signal"] == user.drawn()["signal"]
    assert list(colleague.panels) == list(user.panels)
    assert (colleague.view, colleague.ffe) == (user.view, user.ffe)
    assert colleague.window.diagram.isVisible()
    assert colleague.window.close()  # with no question about the marks


def test_an_estimate_is_made_again_when_its_workspace_opens(user, speech, truth, tmp_path):
    user.tab("Inspect")
    user.choose(user.inspector.reference, "An estimate")
    user.choose(user.inspector.reference.estimator, "yin")
    drawn, saved = user.drawn()["contour"], save(user, tmp_path / "work.json")
    with user.answering(truth):
        user.choose(user.inspector.reference, "Open a file…")
    assert user.drawn()["contour"] != drawn
    user.drop(saved)
    assert user.drawn()["contour"] == drawn


def test_a_moved_recording_is_asked_for(user, speech, truth, tmp_path):
    user.drop(truth)
    drawn, saved = user.drawn(), save(user, tmp_path / "work.json")
    user.drop(EXAMPLES[1].path)
    (tmp_path / "moved").mkdir()
    for path in (speech, truth):
        path.rename(tmp_path / "moved" / path.name)
    with user.answering("Cancel") as asked:
        user.drop(saved)
    assert asked == ["Where is speech.wav now?"]
    assert "speech.wav" in user.notices
    assert user.workspace.recording.path == EXAMPLES[1].path
    with user.answering(tmp_path / "moved" / "speech.wav"):
        user.drop(saved)
    assert (user.drawn(), user.notices) == (drawn, "")


def test_a_window_that_has_nothing_to_show_falls_back_to_an_example(start, tmp_path):
    user = start()
    user.drop(tmp_path / "missing.wav")
    assert "missing.wav" in user.notices
    assert user.workspace.recording.path == MAN.path


def test_a_newer_version_is_refused_by_name(user, tmp_path):
    (path := tmp_path / "new.json").write_text('{"format": "morphviz-workspace", "version": 99}')
    before = user.workspace
    user.drop(path)
    assert "new.json is a morphviz-workspace of version 99" in user.notices
    assert user.workspace == before


def test_a_failed_save_leaves_the_earlier_file(user, tmp_path, monkeypatch):
    path = save(user, tmp_path / "work.json")
    user.set("M", 45)
    monkeypatch.setattr(os, "fsync", full_disk)
    user.press("Ctrl+S")
    assert "the disk is full" in user.notices
    assert json.loads(path.read_text())["settings"]["morph-time"]["M"] == 91
    assert {file.name for file in tmp_path.iterdir()} == {"speech.wav", "work.json"}


@pytest.mark.parametrize(
    "content",
    [
        "{",
        '{"format": "morphviz-preferences", "version": 1, "values": []}',
        '{"format": "morphviz-preferences", "version": 1, "values": {"theme": 3, "recent": [1],'
        ' "geometry": "é", "side": "AAAA", "panels": {"area": ["gone"]}}}',
        '{"format": "morphviz-preferences", "version": 2}',
    ],
)
def test_damaged_preferences_are_replaced_and_newer_ones_are_kept(start, speech, content):
    path = Path(os.environ["XDG_CONFIG_HOME"], "morphviz", "preferences.json")
    path.parent.mkdir(parents=True)
    path.write_text(content)
    user = start()
    user.drop(speech)
    assert user.notices == ""
    assert user.window.close()
    assert (path.read_text() == content) == ('"version": 2' in content)
