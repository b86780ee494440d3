"""Steps that a class holds against one another differ only in what they name."""

import itertools
from dataclasses import asdict

import pytest

from morphviz.teaching.lessons import bundled_lessons, find_lesson
from tests.teaching.picture import changes

# lesson, an earlier step, a later one, and each difference with the later one's words for it
COMPARED = [
    ("morphology", "Opening", "Closing", {}),
    ("choosing-m", "A period and a half", "Too short", {"morph-time.M": "M = {M}"}),
    ("envelope-and-residue", "The ripple's frequency is a time", "An octave higher", {}),
    ("against-autoc", "Two contours", "In noise", {"stress.noise": "With noise"}),
    ("against-autoc", "In noise", "Another voice", {"recording": "On this voice"}),
    (
        "against-autoc",
        "In noise",
        "Was it a fair race?",
        {"morph-time.clip_ratio": "{clip_ratio}", "autoc.clip_ratio": "{autoc.clip_ratio}"},
    ),
    ("cheapest-path", "The distance of two segments", "Mismatch and skip cost", {}),
    (
        "state-of-the-art",
        "A hard case",
        "Clip more gently",
        {"morph-time.clip_ratio": "{clip_ratio}"},
    ),
    (
        "state-of-the-art",
        "Clip more gently",
        "Choose a path, not a peak",
        {"morph-time.viterbi": "Viterbi"},
    ),
    (
        "state-of-the-art",
        "Choose a path, not a peak",
        "Ask less of each frame",
        {"morph-time.voicing": "from 0.3. At {voicing}"},
    ),
    ("state-of-the-art", "A hard case", "Three refinements", {}),
    ("state-of-the-art", "Take off the noise", "Let the cues vote", {}),
    ("state-of-the-art", "Let the cues vote", "Voiced or not", {}),
    ("state-of-the-art", "Ask less of each frame", "What comes out", {}),
]


def conditions(workspace):
    owners = {**workspace.settings, "stress": asdict(workspace.stress)}
    values = {f"{owner}.{name}": own[name] for owner, own in owners.items() for name in own}
    return values | {"recording": (workspace.recording.path, workspace.recording.reference)}


@pytest.mark.parametrize(("name", "earlier", "later", "named"), COMPARED)
def test_only_what_is_named_changes(name, earlier, later, named):
    steps = {step.title: step for step in find_lesson(name).steps}
    before, after = steps[earlier].workspace, steps[later].workspace
    assert changes(conditions(before), conditions(after)).keys() == named.keys()
    assert all(words in steps[later].text for words in named.values())
    if after.pin:
        assert conditions(after.as_pinned) == conditions(before)


def test_the_last_lesson_keeps_one_condition():
    workspaces = [step.workspace for step in find_lesson("state-of-the-art").steps]
    assert (
        len(
            {
                (w.recording.path, w.recording.reference, w.stress, w.view.selection)
                for w in workspaces
            }
        )
        == 1
    )


@pytest.mark.parametrize("name", bundled_lessons())
def test_panels_of_one_detector_name_their_differences(name):
    for step in find_lesson(name).steps:
        workspace = step.workspace
        for pair in itertools.combinations(workspace.chosen_panels, 2):
            if pair[0].detector == pair[1].detector:
                titles = " ".join(shown.title(workspace.page) for shown in pair)
                for differs in changes(*map(workspace.settings_of, pair)):
                    assert f"{pair[0].pipeline.parameter(differs).label} = " in titles, step.title
