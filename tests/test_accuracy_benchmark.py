"""The benchmark commands work on any folder: here, synthetic vowels of two speakers."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

from benchmarks import leave_one_out, page
from morphviz.errors import MorphvizError
from morphviz.methods.consensus import fitted
from tests.signals import vowel

ROOT = Path(__file__).parents[1]


@pytest.fixture
def folder(tmp_path):
    for name, hertz in (("low001", 110), ("high001", 220)):
        soundfile.write(tmp_path / f"{name}.wav", np.pad(vowel(hertz, 0.3), (0, 3200)), 16000)
        rows = [f"{frame / 100},{hertz}" for frame in range(5, 25)]
        rows += [f"{frame / 100},0" for frame in range(36, 50)]
        (tmp_path / f"{name}.f0.csv").write_text("\n".join(["time_s,f0_hz", *rows]))
    return tmp_path


@pytest.fixture
def field(tmp_path_factory, folder):
    place, random = tmp_path_factory.mktemp("field"), np.random.default_rng(0)
    room = np.r_[np.zeros(16), 0.9, 0.01 * random.standard_normal(200)]
    for name, samples in (("noise", 0.1 * random.standard_normal(4000)), ("rooms", room)):
        (place / name).mkdir()
        soundfile.write(place / name / "only.wav", samples, 16000)
    (place / "sung").mkdir()
    for suffix in (".wav", ".f0.csv"):
        shutil.copy(folder / f"high001{suffix}", place / "sung" / f"singer001{suffix}")
    return place


def run(name, *arguments, **environment):
    command = [sys.executable, "-m", f"benchmarks.{name}", *arguments]
    environment = os.environ | environment
    return subprocess.run(command, capture_output=True, text=True, env=environment, cwd=ROOT)


def test_every_table_is_made_and_a_missing_peer_is_skipped(folder, field):
    for module in ("pysptk", "swift_f0"):
        (folder / f"{module}.py").write_text("raise ImportError('not installed')")
    done = run("accuracy", folder, "--field", field, "--rounds", "1", PYTHONPATH=str(folder))
    assert done.returncode == 0, done.stderr
    assert "RAPT is skipped" in done.stderr
    assert "| `consensus` | 0.00 |" in done.stdout
    assert "| Praat | 0.00 |" in done.stdout
    made = {line[3:] for line in done.stdout.splitlines() if line.startswith("## ")}
    advice = run("advice", folder)
    assert advice.returncode == 0, advice.stderr
    made |= {line[3:] for line in advice.stdout.splitlines() if line.startswith("## ")}
    lines = page.PAGE.read_text("utf-8").splitlines()
    wanted = {line.split()[1][1:] for line in lines if line.startswith("<!-- /")}
    assert made == wanted - {"leave-one-out", "voices-left-out"}


def test_each_speaker_is_left_out_in_turn(folder):
    done = run("leave_one_out", folder, "--passes", "1")
    assert "| Speaker | Clean | White 0 dB | Telephone | Hum 20 dB | Mean |" in done.stdout
    for row in ("`high`", "`low`", "All, left out"):
        assert f"| {row} | 0.00 |" in done.stdout


def test_the_voicing_is_refitted_from_any_folder(folder):
    command = [sys.executable, "-m", "scripts.fit_voicing", folder, "--passes", "1"]
    subprocess.run([*command, "-o", folder / "weights.json"], check=True, cwd=ROOT)
    terms = fitted.read_terms(folder / "weights.json")
    assert not np.array_equal(terms["melody"].inner, fitted.shipped()["melody"].inner)
    f0 = leave_one_out.tracker_with(terms)(np.pad(vowel(170, 0.5), (0, 8000)), 16000).f0
    assert f0[5:45] == pytest.approx(170, rel=0.01)
    assert np.isnan(f0[55:]).all()


def test_a_folder_without_speech_gets_one_sentence(tmp_path):
    done = run("accuracy", tmp_path)
    assert done.returncode == 1
    assert done.stderr == f"{tmp_path} holds no sound with a reference such as NAME.f0.csv.\n"


def test_a_table_is_rewritten_between_its_markers(tmp_path):
    path = tmp_path / "page.md"
    path.write_text("before\n<!-- t -->\nold\n<!-- /t -->\nafter\n")
    page.rewrite({"t": page.table(("Name", "FFE"), [("a", 1.234)])}, path)
    assert page.read_table("t", path) == {"a": {"FFE": "1.23"}}
    written = path.read_text()
    assert written.startswith("before\n<!-- t -->\n| Name")
    assert written.endswith("|\n<!-- /t -->\nafter\n")
    with pytest.raises(MorphvizError, match="lacks the markers"):
        page.rewrite({"t": "new", "other": "new"}, path)
    assert path.read_text() == written
