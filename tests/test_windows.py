"""The rules of Windows, imposed on whatever system runs the tests."""

import ast
import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile
from platformdirs.macos import MacOS
from platformdirs.windows import Windows

import morphviz
from morphviz.batch import pool
from morphviz.cli import launcher, main
from morphviz.files.exports import write_lines
from morphviz.files.takes import TakeWriter, discard_take, unsaved_takes
from morphviz.files.wave import write_wave
from morphviz.workspace.recording import Recording
from morphviz.workspace.snippets import as_command
from morphviz.workspace.state import Workspace
from tests.signals import vowel

ROOT = Path(__file__).parents[1]


@pytest.fixture
def sounds(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "řeč [1].wav", "音声.wav":
        soundfile.write(name, np.column_stack([vowel(120, 0.1), vowel(120, 0.1)]), 16_000)


def refuse(*_, **__):
    raise PermissionError(errno.EACCES, "The file is being used by another process")


def test_no_descriptor_is_left_to_libsndfile(sounds, monkeypatch):
    def next_descriptor():
        os.close(descriptor := os.open(os.devnull, os.O_RDONLY))
        return descriptor

    def never_closing(self, file, *arguments, **options):
        real(self, file, *arguments, **options | {"closefd": False})

    real, before = soundfile.SoundFile.__init__, next_descriptor()
    monkeypatch.setattr(soundfile, "info", lambda file: soundfile.SoundFile(file))
    monkeypatch.setattr(soundfile.SoundFile, "__init__", never_closing)
    write_wave("copy.wav", [morphviz.load("音声.wav").samples], 16_000)
    assert next_descriptor() <= before


def test_a_file_that_another_program_holds_is_not_called_read_only(tmp_path, monkeypatch):
    (tmp_path / "a.csv").write_text("earlier")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(morphviz.MorphvizError, match="open in another program"):
        write_lines(tmp_path / "a.csv", ["new"])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_saving_outwaits_a_virus_scanner(tmp_path, monkeypatch):
    attempts = iter([refuse, refuse, Path.replace])
    monkeypatch.setattr(Path, "replace", lambda *paths: next(attempts)(*paths))
    write_lines(tmp_path / "a.csv", ["new"])
    assert (tmp_path / "a.csv").read_text() == "new\n"


def test_a_take_that_is_discarded_while_it_plays_does_not_come_back(monkeypatch):
    take = TakeWriter(8000, 1, 16)
    take.append(vowel(120)[:, None])
    with take.path.open("rb"), monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", refuse)
        discard_take(take.path)
    assert unsaved_takes() == []
    os.utime(take.path, (0, 0))
    assert unsaved_takes() == [] and not take.path.exists()


def test_wildcards_are_expanded_and_redirected_output_is_utf_8(sounds):
    command = [sys.executable, "-m", "morphviz", "track", "* [1].wav", "??.wav"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONPATH": str(ROOT)}
    rows = subprocess.check_output(command, env=environment).decode().splitlines()[1:]
    assert {row.rpartition(",")[2] for row in rows} == {"řeč [1].wav", "音声.wav"}


def test_a_closed_pipe_ends_a_command_quietly(sounds, monkeypatch, capsys):
    class ClosedPipe(io.StringIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

        def fileno(self):
            return spare.fileno()

    with Path("spare").open("w") as spare, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", ClosedPipe())
        assert main(["track", "音声.wav"]) == 141
    assert capsys.readouterr().err == ""


def test_a_pool_has_at_most_61_workers(monkeypatch):
    def executor(workers, *_, **__):
        raise LookupError(workers)

    monkeypatch.setattr(pool, "ProcessPoolExecutor", executor)
    with pytest.raises(LookupError, match="61"):
        next(pool.run_files(print, [Path("a.wav")] * 200, workers=128))


def test_a_copied_command_has_the_quotes_of_cmd(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    command = as_command(Workspace(Recording(Path(r"C:\Ann's voice & more.wav"))))
    assert command.startswith(r"""morphviz track "C:\Ann's voice & more.wav" --detector """)


def test_the_launcher_needs_no_console_and_shows_why_it_failed(sounds, monkeypatch):
    shown = []
    monkeypatch.setattr(launcher, "_show", shown.append)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None), patch.setattr(sys, "stderr", None)
        patch.setattr(sys, "argv", ["morphviz-window", "音声.wav", "--screenshot", "a.png"])
        assert launcher.main() == 0 and Path("a.png").exists() and not shown
        patch.setattr(sys, "argv", ["morphviz-window", "lost.wav"])
        assert launcher.main() == 1
    assert "lost.wav does not exist" in shown[0]


def test_the_tests_keep_out_of_the_users_folders_on_every_system(tmp_path_factory):
    override = os.environ["WIN_PD_OVERRIDE_LOCAL_APPDATA"]
    assert Path(override).is_relative_to(tmp_path_factory.getbasetemp())
    assert Path(MacOS().user_data_dir).is_relative_to(tmp_path_factory.getbasetemp())
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", r"C:\private")
        assert Windows().user_config_dir == Windows().user_data_dir == r"C:\private"


@pytest.mark.parametrize("folder", ["morphviz", "tests", "scripts", "benchmarks"])
def test_no_module_needs_what_windows_lacks_to_be_imported(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for statement in ast.parse(path.read_bytes()).body:
            names = {name.name for name in statement.names} if type(statement) is ast.Import else ()
            assert not {"resource", "fcntl", "pwd", "grp", "termios", "pty"} & set(names), path


def test_the_product_never_leaves_an_encoding_to_the_system():
    for path in (ROOT / "morphviz").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
                needed = {"read_text": 1, "write_text": 2}.get(node.func.attr, 0)
                assert len(node.args) + len(node.keywords) >= needed, f"{path}:{node.lineno}"
