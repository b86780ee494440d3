"""An error that nobody foresaw gives one line, and its traceback is kept for a report."""

import subprocess
import sys
import threading

import pytest

from morphviz import bugs
from morphviz.cli import lessons, main


def faulty(*_):
    raise KeyError("sound")


def in_thread(_):
    thread = threading.Thread(target=faulty)
    thread.start()
    thread.join()
    return 0


@pytest.mark.parametrize("command", [faulty, in_thread])
def test_a_command_fails_with_one_line_that_says_where_the_details_are(
    command, monkeypatch, capsys, bug_log
):
    monkeypatch.setattr(lessons, "run", command)
    assert main(["lessons"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "KeyError: 'sound'" in line and str(bug_log) in line
    assert "in faulty" in bug_log.read_text() and "numpy 2." in bug_log.read_text()


def test_a_library_that_cannot_be_loaded_gets_one_line_too(tmp_path, bug_log):
    (tmp_path / "scipy.py").write_text("raise ImportError('built for another NumPy')")
    code = f"import sys; sys.path.insert(0, {str(tmp_path)!r}); import morphviz.cli as c; c.main()"
    done = subprocess.run([sys.executable, "-c", code, "detectors"], capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert "built for another NumPy" in line


def test_what_qt_puts_before_a_message_is_left_out(bug_log):
    message = "Error calling Python override of QWidget::paintEvent(): " * 9 + "no room"
    assert "(ValueError: no room)" in explained(ValueError(message))


def explained(error):
    try:
        raise error
    except Exception as raised:
        return bugs.explain(raised)


def test_a_repeated_error_is_logged_once_and_the_newest_is_reported(bug_log):
    for error in KeyError("first"), KeyError("first"), KeyError("first"), OSError("two\nlines"):
        assert "\n" not in explained(error)
    assert bug_log.read_text().count("Traceback") == 2
    assert "OSError" in bugs.last_report() and "first" not in bugs.last_report()


def test_without_a_log_the_line_names_the_place_and_the_details_can_still_be_copied(
    monkeypatch, tmp_path
):
    (tmp_path / "file").touch()
    monkeypatch.setattr(bugs, "log_path", lambda: tmp_path / "file" / "errors.txt")
    monkeypatch.setattr(bugs, "_unsaved", [])
    assert "in test_bugs.py, line" in explained(KeyError("sound"))
    assert "Traceback" in bugs.last_report()
