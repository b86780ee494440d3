"""Checks to make before Qt starts. With no display or a missing library it aborts the process."""

import ctypes
import importlib
import os
import re
import socket
import sys
from contextlib import suppress
from pathlib import Path

from morphviz.errors import MorphvizError

# Debian names a library's package after it, as libEGL.so.1 is in libegl1, except for these.
_PACKAGES = {"libgthread-2.0.so.0": "libglib2.0-0", "libgssapi_krb5.so.2": "libgssapi-krb5-2"}
_WITHOUT_DISPLAY = "or save the window as a picture with `morphviz --screenshot OUT.png`"


def require_display() -> None:
    """Raise `MorphvizError` unless there is somewhere for a window to appear."""
    if _usable_platforms():
        return
    for variable in ("DISPLAY", "WAYLAND_DISPLAY"):
        if name := os.environ.get(variable):
            raise MorphvizError(
                f"The display {name!r} ({variable}) does not answer or refuses access; "
                f"run morphviz from a desktop or through `ssh -X`, {_WITHOUT_DISPLAY}."
            )
    raise MorphvizError(
        f"There is no display; run morphviz from a desktop or through `ssh -X`, {_WITHOUT_DISPLAY}."
    )


def use_no_display() -> None:
    """Draw in memory only. On other systems a display is always there, and has the fonts."""
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        with suppress(ImportError):  # `require_qt` explains that
            from PySide6.QtCore import qInstallMessageHandler

            qInstallMessageHandler(_print_unless_about_the_frame)


def _print_unless_about_the_frame(_kind: object, _context: object, message: str) -> None:
    """A window in memory has no frame to tell its size to, and Qt says so for every window."""
    if "propagateSizeHints" not in message:
        print(message, file=sys.stderr)


def require_qt() -> None:
    """Raise `MorphvizError` unless Qt's widgets and its plug-in for this display can load."""
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        raise MorphvizError(f"Qt cannot start: {explain_load_failure(error)}.") from error
    if sys.platform == "linux":
        failures = [_plugin_failure(platform) for platform in _usable_platforms()]
        if failures and all(failures):
            raise MorphvizError(f"Qt cannot open a window: {failures[-1]}.")


def explain_load_failure(error: ImportError | OSError) -> str:
    """The end of a sentence that names what is missing and how to install it."""
    if missing := re.search(r"(lib[\w.+-]+\.so[.\d]*): cannot open shared object", str(error)):
        library = missing[1]
        return (
            f"the system library {library} is missing; install it, on Debian or Ubuntu with "
            f"`sudo apt-get install {_debian_package(library)}`, or use `scripts/run`"
        )
    cause = " ".join(str(error).split())
    return f"{cause}; run `pip install --force-reinstall PySide6-Essentials PySide6-Addons`"


def _debian_package(library: str) -> str:
    name, _, version = library.lower().partition(".so.")
    return _PACKAGES.get(library, f"{name}-{version}" if name[-1].isdigit() else name + version)


def _usable_platforms() -> list[str]:
    """The platform plug-ins that Qt will try and that have something to draw on."""
    if sys.platform != "linux":
        return [sys.platform]
    asked = os.environ.get("QT_QPA_PLATFORM", "").lower().split(";")
    names = [re.split("[:-]", name)[0] for name in asked if name] or ["wayland", "xcb"]
    probes = {"xcb": _x11_answers, "wayland": _wayland_answers}
    return [name for name in names if name not in probes or probes[name]()]


def _x11_answers() -> bool:
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # there is no telling, and `require_qt` names the library
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return not failed


def _wayland_answers() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY")
    if not name:
        return False
    with socket.socket(socket.AF_UNIX) as compositor:
        try:
            compositor.connect(str(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))
        except OSError:
            return False
    return True


def _plugin_failure(platform: str) -> str | None:
    """Qt blames xcb-cursor whatever is missing; the system's loader names the real library."""
    from PySide6.QtCore import QLibraryInfo

    folder = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms")
    plugin = min(folder.glob(f"libq{platform}*.so"), key=lambda path: len(path.name), default=None)
    if plugin is None:
        return f"it has no platform {platform!r}; unset QT_QPA_PLATFORM"
    try:
        ctypes.CDLL(str(plugin))
    except OSError as error:
        return explain_load_failure(error)
    return None
