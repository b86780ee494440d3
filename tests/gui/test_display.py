import ctypes
import importlib
import os
import shutil
import socket
import subprocess
import sys

import pytest

from morphviz import MorphvizError
from morphviz.gui.display import require_display, require_qt

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="other systems always have a screen"
)
NOT_FOUND = "cannot open shared object file: No such file or directory"


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(variable, raising=False)


@pytest.fixture
def x_server(monkeypatch):
    if not shutil.which("Xvfb"):
        pytest.skip("Xvfb is not installed")
    # A number of its own, which no other server takes over once this one has ended.
    number = 1000 + os.getpid() % 30_000
    command = ["Xvfb", f":{number}", "-displayfd", "1", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        server.stdout.readline()
        monkeypatch.setenv("DISPLAY", f"unix/:{number}")
        yield server
        server.terminate()


def test_no_display_points_to_the_screenshot():
    with pytest.raises(MorphvizError, match=r"no display.*--screenshot"):
        require_display()


def test_drawing_offscreen_needs_no_display(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert require_display() is require_qt() is None


def test_a_screenshot_needs_no_display_and_prints_nothing(tmp_path):
    command = [sys.executable, "-m", "morphviz"]
    refused = subprocess.run(command, capture_output=True, text=True)
    assert refused.returncode == 1 and refused.stderr.startswith("morphviz: There is no display")
    drawn = subprocess.run([*command, "--screenshot", tmp_path / "a.png"], capture_output=True)
    assert (drawn.returncode, drawn.stderr) == (0, b"")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_an_x_server_is_accepted_until_it_ends(x_server):
    require_display()
    require_qt()
    x_server.terminate()
    x_server.wait()
    with pytest.raises(MorphvizError, match=r"\(DISPLAY\) does not answer"):
        require_display()


def test_a_compositor_is_accepted_until_it_ends(monkeypatch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(folder))
    monkeypatch.setenv("WAYLAND_DISPLAY", "w")
    with socket.socket(socket.AF_UNIX) as compositor:
        compositor.bind(str(folder / "w"))
        compositor.listen()
        require_display()
    with pytest.raises(MorphvizError, match=r"\(WAYLAND_DISPLAY\) does not answer"):
        require_display()


def test_a_library_that_the_x11_plugin_lacks_is_named(x_server, monkeypatch):
    def load(name, real=ctypes.CDLL):
        if name.endswith("libqxcb.so"):
            raise OSError(f"libxcb-icccm.so.4: {NOT_FOUND}")
        return real(name)

    monkeypatch.setattr(ctypes, "CDLL", load)
    with pytest.raises(MorphvizError, match=r"libxcb-icccm\.so\.4 .* install libxcb-icccm4`"):
        require_qt()


@pytest.mark.parametrize(
    ("message", "cure"),
    [
        (f"libEGL.so.1: {NOT_FOUND}", "install libegl1`"),
        (f"libdbus-1.so.3: {NOT_FOUND}", "install libdbus-1-3`"),
        (f"libgthread-2.0.so.0: {NOT_FOUND}", "install libglib2.0-0`"),
        ("No module named 'PySide6'", "pip install"),
    ],
)
def test_what_the_widgets_lack_is_named(monkeypatch, message, cure):
    def fail(name):
        raise ImportError(message)

    monkeypatch.setattr(importlib, "import_module", fail)
    with pytest.raises(MorphvizError, match=cure):
        require_qt()


def test_a_misspelt_platform_is_named(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "ofscreen")
    with pytest.raises(MorphvizError, match="'ofscreen'; unset QT_QPA_PLATFORM"):
        require_qt()
