import json
import re
import shutil
from pathlib import Path

import pytest

from morphviz import MorphvizError
from morphviz.files.documents import JsonField
from morphviz.files.examples import EXAMPLES
from morphviz.scene.composer import Composer
from morphviz.scene.scene import load_request
from morphviz.teaching.lessons import read_lesson, save_lesson
from morphviz.workspace.format import (
    read_workspace,
    save_workspace,
    workspace_from_json,
)
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.work_file import read_entries

# Written by the first release. Every later one must open them, so they never change.
WORKSPACE = Path(__file__).with_name("version-1") / "workspace.json"
LESSON = WORKSPACE.with_name("lesson.json")


def written(folder, text="", **members):
    content = {"format": "morphviz-workspace", "version": 2, **members}
    (folder / "work.json").write_text(text or json.dumps(content))
    return folder / "work.json"


def test_a_workspace_of_version_1_opens():
    workspace = read_workspace(WORKSPACE)
    assert workspace.recording.path == EXAMPLES[0].path
    assert (workspace.page, workspace.active["P"], workspace.active["fmin"]) == (
        "morph-spectrum",
        12,
        70,
    )
    assert workspace.pin.settings["morph-spectrum"]["P"] == 8
    assert workspace.view.selection == (0.2, 1.4)
    assert workspace.recording.marks.unvoiced == ((1.0, 1.1),)
    assert workspace.stress.description() == "pink noise at 15 dB"
    scene = Composer().final_scene(load_request(workspace, pytest.fail))
    assert [placed.shown for placed in scene.panels] == [
        PanelChoice("morph-spectrum", "residue"),
        PanelChoice("morph-spectrum", "lpc_spectrum", (("P", 6),)),
        PanelChoice("area", "scored-contour"),
    ]
    assert scene.score.frames > 100


def test_a_lesson_of_version_1_opens_and_survives_saving(tmp_path):
    lesson = read_lesson(LESSON)
    first, second = lesson.steps
    assert (lesson.title, first.equation, first.task) == ("Two steps", "f = s ∘ B", "Drag M.")
    assert first.sliders == (("morph-time", "M"), ("stress", "clicks"))
    assert (first.workspace.active["M"], first.workspace.active["viterbi"]) == (21, True)
    assert (second.workspace.recording.path, second.workspace.on_page["f0"]) == (None, 150)
    for step in lesson.steps:
        assert Composer().final_scene(load_request(step.workspace, pytest.fail)).panels
    save_lesson(tmp_path / "again.json", lesson)
    assert read_lesson(tmp_path / "again.json") == lesson


@pytest.mark.parametrize("name", ["a.wav", "../é 声.wav", "example:a.wav", "caf\udce9.wav"])
def test_a_workspace_comes_back_the_same_and_travels_with_its_recording(tmp_path, name):
    (folder := tmp_path / "here" / "work").mkdir(parents=True)
    workspace = read_workspace(WORKSPACE).with_recording_changed(
        path=(folder / name).resolve(), channel=2
    )
    workspace = workspace.with_pin(True).with_values("stress", {"clicks": 3})
    save_workspace(folder / "work.json", workspace)
    assert read_workspace(folder / "work.json") == workspace
    moved = shutil.move(folder.parent, tmp_path / "there") / "work"
    assert read_workspace(moved / "work.json").recording.path == (moved / name).resolve()


def saved(folder, workspace):
    save_workspace(folder / "saved.json", workspace)
    return json.loads((folder / "saved.json").read_text("utf-8"))


def test_only_the_detectors_in_use_or_changed_are_stored_and_each_in_full(tmp_path):
    workspace = (
        Workspace(Recording(EXAMPLES[0].path)).with_page("area").with_values("area", {"fmin": 70})
    )
    workspace = workspace.with_values("morph-time", {"M": 21})
    content = saved(tmp_path, workspace)
    assert content["settings"] == {n: dict(workspace.settings[n]) for n in ("morph-time", "area")}
    assert len(content["panels"]["area"]) == len(workspace.chosen_panels)
    assert read_workspace(tmp_path / "saved.json") == workspace


def test_a_missing_detector_is_left_out_of_the_picture_and_kept_through_a_save(tmp_path):
    mine = {"depth": 3, "shape": "flat", "fmin": 80}
    path = written(
        tmp_path,
        page="mine",
        detector="mine",
        enlarged="odd",
        settings={"mine": mine},
        pinned={"mine": {"depth": 4}},
        reference={"kind": "detector", "detector": "mine"},
        panels={"mine": ["odd"], "yin": ["frame", {"detector": "mine", "panel": "odd"}]},
    )
    workspace = read_workspace(path)
    assert (workspace.page, workspace.active["fmin"]) == ("morph-time", 80)
    assert workspace.panels == {"yin": (PanelChoice("yin", "frame"),)}
    assert workspace.recording.reference.kind == "none"
    assert "mine is not installed" in workspace.notes[0]
    content = saved(tmp_path, workspace.with_values("morph-time", {"fmin": 90}))
    assert (content["settings"]["mine"], content["pinned"]["mine"]) == (mine, {"depth": 4})
    assert read_workspace(tmp_path / "saved.json").active["fmin"] == 90


def test_compare_of_version_1_keeps_the_detectors_that_it_showed(tmp_path):
    workspace = read_workspace(written(tmp_path, version=1, page="compare"))
    first_release = json.loads(WORKSPACE.read_text("utf-8"))["settings"]
    shown = [panel.detector for panel in workspace.chosen_panels]
    assert shown == [name for name in first_release if name not in ("morphology", "voice-lab")]


def test_every_member_may_be_left_out(tmp_path):
    assert read_workspace(written(tmp_path)) == Workspace()
    assert (
        read_workspace(written(tmp_path, reference={"path": "a.csv"})).recording.reference.kind
        == "file"
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_opens(tmp_path, encoding):
    (tmp_path / "a.json").write_text(LESSON.read_text("utf-8"), encoding, newline="\r\n")
    assert read_lesson(tmp_path / "a.json") == read_lesson(LESSON)


def test_a_code_page_is_not_guessed(tmp_path):
    (tmp_path / "a.json").write_text('{"title": "Výška řeči"}', "cp1250")
    with pytest.raises(MorphvizError, match="save it as UTF-8"):
        read_lesson(tmp_path / "a.json")


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"version": 99}, "version 99"),
        ({"version": "1"}, "no valid format version"),
        ({"format": "morphviz-lesson"}, "is a morphviz-lesson"),
        ({"setings": {}}, "did you mean settings"),
        ({"page": "Area"}, "did you mean area"),
        ({"settings": {"Morph_Time": {}}}, "did you mean morph-time"),
        ({"settings": {"mine": {"x": float("nan")}}}, "settings.mine.x"),
        ({"channel": "2"}, "channel must be a whole number"),
        ({"settings": {"morph-time": {"M": 90}}}, "an odd number"),
        ({"settings": {"area": {"fmin": 400}, "yin": {"fmax": 300}}}, "below fmax"),
        ({"view": {"range": [1, 1], "detail": [0, 1]}}, "view.range must be two numbers"),
        ({"view": {"range": [0, 1], "detail": [0, float("nan")]}}, "view.detail[1]"),
        ({"reference": {"kind": "file"}}, "reference.path"),
        ({"reference": {"kind": "channel"}}, "reference.channel"),
        ({"panels": {"area": ["thresholds"]}}, "no area panel"),
        ({"panels": {"yin": [{"panel": "frame", "changes": {"fmin": 900}}]}}, "below fmax"),
        ({"recording": "a\0.wav"}, "NUL"),
        ({"text": '{"format": "morphviz-workspace",\n}'}, "line 2"),
        ({"text": '{"page": "area", "page": "yin"}'}, "'page' twice"),
        ({"text": "[" * 100_000}, "nested too deeply"),
        ({"text": "9" * 5000}, "not a morphviz-workspace"),
    ],
)
def test_a_faulty_workspace_is_refused_with_its_cause(tmp_path, members, cause):
    with pytest.raises(MorphvizError, match=r"work\.json") as refusal:
        read_workspace(written(tmp_path, **members))
    assert cause in str(refusal.value)


def places(data, trail=()):
    yield trail
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    for key in keys:
        yield from places(data[key], (*trail, key))


@pytest.mark.parametrize("wrong", [None, True, -1, 1e308, "x", [[]], [2, 1], {"x": 1}], ids=repr)
def test_any_wrong_value_is_read_or_refused_in_a_sentence(wrong):
    content = json.loads(WORKSPACE.read_text("utf-8"))
    del content["format"], content["version"], content["pinned"]
    content["settings"] = {"area": content["settings"]["area"]}
    refused = 0
    for *trail, last in filter(None, list(places(content))):
        parent = content
        for key in trail:
            parent = parent[key]
        right, parent[last] = parent[last], wrong
        try:
            workspace_from_json(JsonField(content), WORKSPACE.parent)
        except MorphvizError:
            refused += 1
        parent[last] = right
    assert refused > 5


def test_the_examples_in_the_manual_open(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "workspaces.md").read_text("utf-8")
    work, workspace, lesson = re.findall(r"```json\n(.*?)```", page, re.DOTALL)
    assert read_entries(written(tmp_path, work))[0].work.is_done
    assert read_workspace(written(tmp_path, workspace)).active["P"] == 12
    assert read_lesson(written(tmp_path, lesson)).steps[0].workspace.active["M"] == 21
