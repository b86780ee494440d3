import os
import sys
from pathlib import Path

import platformdirs
import pytest
from hypothesis import settings

from morphviz import bugs

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("quick", max_examples=50, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def test_data():
    """The folder that holds `speech/` and `formats/`, which may not be redistributed."""
    folder = os.environ.get("MORPHVIZ_TEST_DATA")
    if not folder:
        pytest.skip("MORPHVIZ_TEST_DATA is not set")
    return Path(folder)


@pytest.fixture(scope="session", autouse=True)
def private_folders_between_tests(tmp_path_factory):
    """For fixtures that outlive a test."""
    with pytest.MonkeyPatch.context() as monkeypatch:
        _move_user_folders(tmp_path_factory.mktemp("home"), monkeypatch)
        yield from _failing_if_a_bug_is_logged()


@pytest.fixture(autouse=True)
def private_user_folders(tmp_path_factory, monkeypatch):
    """No test may touch the user's own preferences or unsaved takes."""
    _move_user_folders(tmp_path_factory.mktemp("home"), monkeypatch)
    yield from _failing_if_a_bug_is_logged()


@pytest.fixture
def bug_log(private_user_folders):
    """The log, for a test that provokes a bug on purpose."""
    yield (log := bugs.log_path())
    log.unlink(missing_ok=True)


def _failing_if_a_bug_is_logged():
    """The user would only get a sentence. Threads and other processes write to the log too."""
    log = bugs.log_path()
    yield
    if log.exists():
        pytest.fail(log.read_text("utf-8"), pytrace=False)


def _move_user_folders(home, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(home / "config"))
    monkeypatch.setenv("XDG_DATA_HOME", str(home / "data"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(home / "cache"))
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(home / "data"))
    if sys.platform == "darwin":
        monkeypatch.setenv("HOME", str(home))
    for folder in platformdirs.user_config_path(), platformdirs.user_data_path():
        if not folder.is_relative_to(home):
            pytest.exit(f"The tests would write to {folder}; upgrade platformdirs.", 1)
