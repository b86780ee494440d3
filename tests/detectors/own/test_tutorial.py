"""The tutorial's code and commands. Its detectors also take the tests for every detector."""

import re
import shlex
import shutil

import pytest

import morphviz
from morphviz.cli import main
from morphviz.detectors import configure
from morphviz.engine.analysis import Analysis
from morphviz.files.examples import UTTERANCE
from morphviz.files.references import read_reference
from morphviz.files.sound import open_sound
from morphviz.scoring.measures import count_errors
from morphviz.workspace.loading import read_signal
from tests.detectors.own import tutorial
from tests.signals import vowel

REFERENCE = UTTERANCE.path.with_suffix(".f0.csv")
COMMANDS = re.findall(r"^morphviz ((?:track|evaluate|figure|detectors) .*)", tutorial.PAGE, re.M)


@pytest.mark.parametrize(("name", "code"), [*tutorial.files()], ids=lambda text: text[:10])
def test_each_file_follows_an_utterance(tmp_path, name, code):
    (tmp_path / name).write_text(code, "utf-8")
    track = Analysis(read_signal(open_sound(UTTERANCE.path))).track(configure(tmp_path / name))
    assert count_errors(track, read_reference(REFERENCE)).ffe < 15


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_works(tmp_path, monkeypatch, command, qapp):
    monkeypatch.chdir(tmp_path)
    for name, code in tutorial.files():
        (tmp_path / name).write_text(code, "utf-8")
    (tmp_path / "corpus").mkdir()
    shutil.copy(UTTERANCE.path, "speech.wav")
    for path in (UTTERANCE.path, REFERENCE):
        shutil.copy(path, "corpus")
    assert main(shlex.split(command)) == 0


def test_the_example_on_the_reference_page_finds_the_pitch(tmp_path):
    page = (tutorial.ROOT / "docs" / "plugin.md").read_text("utf-8")
    (tmp_path / "plain.py").write_text(re.search(r"```python\n(.*?)```", page, re.S)[1], "utf-8")
    found = morphviz.track(vowel(140), 16000, tmp_path / "plain.py")
    assert found.f0[8:-8] == pytest.approx(140, rel=0.01)
