"""A user's detector in a workspace, and in the files that store one."""

from dataclasses import replace

import pytest

from morphviz.detectors import DETECTORS
from morphviz.files.examples import UTTERANCE
from morphviz.teaching.lessons import Lesson, Step, read_lesson, save_lesson
from morphviz.workspace.format import read_workspace, save_workspace
from morphviz.workspace.own import with_own
from morphviz.workspace.recording import Recording
from morphviz.workspace.snippets import as_command
from morphviz.workspace.state import Workspace

CODE = "def pitch(samples, rate, *, fmin={}, a=1.0, {}=2.0):\n    return [], []"


def written(path, fmin=60, second="b"):
    path.parent.mkdir(exist_ok=True)
    path.write_text(CODE.format(fmin, second))
    return DETECTORS.find(path)


def run_all(document, files):
    return {file: DETECTORS.find(file) for file in files}


@pytest.fixture
def workspace(tmp_path):
    workspace, name = with_own(Workspace(Recording(UTTERANCE.path)), written(tmp_path / "yin.py"))
    return workspace.with_page(name).with_pin(True).with_values(name, {"a": 3, "b": 4})


def test_its_own_range_holds_unless_the_user_has_set_one(tmp_path):
    detector = written(tmp_path / "mine.py", fmin=75)
    assert {s.get("fmin", 75) for s in with_own(Workspace(), detector)[0].settings.values()} == {75}
    moved = Workspace().with_values("yin", {"fmin": 90})
    assert with_own(moved, detector)[0].settings["mine"]["fmin"] == 90


def test_two_files_of_one_name_stand_side_by_side(tmp_path):
    workspace = Workspace()
    for folder in "abc":
        workspace, _ = with_own(workspace, written(tmp_path / folder / "mine.py"))
    assert list(workspace.detectors)[-3:] == ["mine", "mine.py", "c/mine.py"]


def test_a_copied_command_names_the_file(workspace, tmp_path):
    assert str(tmp_path / "yin.py") in as_command(workspace)


def test_it_is_stored_and_opens_although_its_code_has_changed(workspace, tmp_path):
    save_workspace(tmp_path / "saved.json", replace(workspace, enlarged=workspace.chosen_panels[0]))
    written(tmp_path / "yin.py", second="c")
    opened = read_workspace(tmp_path / "saved.json", run_all)
    assert (opened.page, opened.enlarged) == ("yin.py", opened.chosen_panels[0])
    assert opened.active.items() >= {"fmin": 60, "fmax": 500, "a": 3, "c": 2}.items()
    assert "b" not in opened.active
    assert opened.pin.settings["yin.py"]["a"] == 1


def test_one_that_is_not_used_is_not_stored_and_so_raises_no_question(tmp_path):
    save_workspace(tmp_path / "saved.json", with_own(Workspace(), written(tmp_path / "mine.py"))[0])
    assert not read_workspace(tmp_path / "saved.json", pytest.fail).notes


def test_a_lesson_keeps_its_sliders_whether_or_not_the_code_runs(workspace, tmp_path):
    step = Step("", "", "", "", (("yin.py", "b"),), workspace)
    save_lesson(tmp_path / "lesson.json", Lesson("Mine", "", (step, step)))
    first, second = read_lesson(tmp_path / "lesson.json", run_all).steps
    assert first.workspace.active["b"] == second.workspace.active["b"] == 4
    save_lesson(tmp_path / "again.json", read_lesson(tmp_path / "lesson.json"))
    again = read_lesson(tmp_path / "again.json", run_all).steps[0]
    assert again.sliders == step.sliders and again.workspace.settings["yin.py"]["b"] == 4
