"""An error that nobody foresaw is shown in the window, which goes on working."""

import threading

import pytest
from PySide6.QtWidgets import QApplication

from morphviz.cli import main
from morphviz.gui import app
from morphviz.gui.plot import axes
from morphviz.gui.plot.figure import Figure
from tests.pulse import wait_until


def faulty(*_):
    raise KeyError("sound")


def in_a_command(user, monkeypatch):
    monkeypatch.setattr(Figure, "image", faulty)
    user.press("Ctrl+Shift+C")


def in_a_plot(user, monkeypatch):
    monkeypatch.setattr(axes, "reset_svg_clip", faulty)
    user.press("Ctrl+D")


def in_a_thread(user, monkeypatch):
    threading.Thread(target=faulty).start()


def in_a_job(user, monkeypatch):
    user.session.jobs.start("Working", faulty)


def in_the_analysis(user, monkeypatch):
    monkeypatch.setattr(user.session.worker.composer, "scenes", faulty)
    user.press("Right")


@pytest.mark.parametrize(
    "provoke", [in_a_command, in_a_plot, in_a_thread, in_a_job, in_the_analysis]
)
def test_the_window_says_so_and_offers_the_details(user, provoke, bug_log, capsys):
    with app.errors_shown_in(user.window), pytest.MonkeyPatch.context() as monkeypatch:
        provoke(user, monkeypatch)
        wait_until(lambda: "KeyError: 'sound'" in user.notices)
    user.push("Copy details")
    assert "in faulty" in QApplication.clipboard().text()
    assert "Traceback" not in capsys.readouterr().err
    user.press("Escape", "2")
    assert user.session.current_scene and not user.notices


def test_a_figure_that_could_not_be_painted_is_a_failure(
    qapp, tmp_path, monkeypatch, bug_log, capsys
):
    monkeypatch.setattr(axes, "reset_svg_clip", faulty)
    assert main(["figure", "--no-caption", "-o", str(tmp_path / "a.png")]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "KeyError" in line
